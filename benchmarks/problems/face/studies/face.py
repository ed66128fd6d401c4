"""Murayama's closed form for any face case, against polygons and a search of their own."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from analytic import face
from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Findings, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Level, Markers, Panel
from benchmarks.core.study import Study
from benchmarks.problems._limit.case import unless_dry_and_uniform
from benchmarks.problems.face.case import FaceCase, face_inputs
from benchmarks.problems.face.formulas import trial_angles
from benchmarks.problems.face.sketch import force_panel, mechanism_panel

_TRIAL_COUNT = 15


def polygons(*, heading: dict[str, float], toe_angles: list[float]) -> Result:
    """The force and slip width of each trial spiral, and of the worst."""
    from benchmarks.problems.face.statics import FaceGround

    model = FaceGround(**heading)
    return {"trials": [model.balance(angle) for angle in toe_angles], "worst": model.worst()}


def plan(case: FaceCase, settings: Section) -> dict[str, Job]:
    return {
        "polygons": Job(
            polygons, {"heading": face_inputs(case), "toe_angles": trial_angles(case, _TRIAL_COUNT).tolist()}
        )
    }


def assess(case: FaceCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    worst = face.murayama(**face_inputs(case))
    trials = face.murayama(**face_inputs(case), toe_angle=trial_angles(case, _TRIAL_COUNT))
    trial_forces, _ = np.transpose(results["polygons"]["trials"])
    worst_force, worst_width = results["polygons"]["worst"]
    peak = np.abs(trial_forces).max()
    check_force = partial(verify, scale=peak, scale_name="peak", unit="N/m", tolerance=case.tolerances["statics"])
    comparisons = [
        check_force("trial spirals against polygons", value=trials.support_force, reference=trial_forces),
        check_force("support force", value=worst.support_force, reference=worst_force),
    ]
    # In a fluid every spiral is as bad as the next.
    if case.ground.friction_angle or case.ground.cohesion:
        comparisons.append(
            verify(
                "slip width",
                value=worst.slip_width,
                reference=worst_width,
                scale=case.face.height,
                scale_name="H",
                unit="m",
                tolerance=case.tolerances["location"],
            )
        )
    figures = [
        Figure(name="mechanism", caption="The worst spiral, to scale.", panels=[mechanism_panel(worst)]),
        _force_figure(case, worst, trials, results["polygons"]),
    ]
    statement = (
        f"The worst spiral needs {worst.support_force / 1e3:.4g} kN/m. It is {worst.slip_width:.3g} m wide, meets the "
        f"toe at {worst.spiral.toe_angle:.1f}° and carries a loosening pressure of "
        f"{worst.loosening_pressure / 1e3:.4g} kPa."
    )
    return Findings(comparisons, [statement], figures, warnings=worst.warnings)


def _force_figure(case: FaceCase, worst: face.FaceSupport, trials: face.FaceSupport, by_polygons: Result) -> Figure:
    forces, widths = np.transpose(by_polygons["trials"])
    curve = face.murayama(**face_inputs(case), toe_angle=trial_angles(case, 89))
    upper = force_panel(curve, worst, Markers(x=widths, y=forces / 1e3, label="polygons", color=0))
    differences = (trials.support_force - forces) / np.abs(forces).max()
    lower = Panel(
        layers=[Level(y=0), Markers(x=widths, y=differences, color=0)],
        x_label=upper.x_label,
        y_label="difference / peak",
        height=0.5,
    )
    panels = [upper.model_copy(update={"x_label": ""}), lower]
    return Figure(name="force", caption="The force that each trial spiral needs.", panels=panels, share_x=True)


STUDY = Study(
    plan=plan,
    assess=assess,
    tolerances=["statics", "location"],
    title="Murayama's face support against polygon integration",
    source="Murayama's method, after Terzaghi and Peck",
    basis=Basis("coding", "Murayama", "its own statics"),
    declines=unless_dry_and_uniform,
)
