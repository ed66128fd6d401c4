"""Kirsch's unlined opening against the FEM."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from analytic import lining
from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Comparison, Findings, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Panel, comparison_panels, side_by_side
from benchmarks.core.study import Study
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import Fields
from benchmarks.problems.lining.judge import run_fem
from benchmarks.problems.lining.studies._against_fem import scales_of

_RADII = np.linspace(1, 5, 49)[:, None]
"""In radii of the opening. A field has a row for each of these, and a column for each angle."""
_ANGLES = np.linspace(0, 90, 25)
_GROUND = ("ground_modulus", "ground_poisson_ratio", "vertical_stress", "lateral_ratio", "loading")


def unlined_ground(*, arguments: dict[str, Any]) -> Result:
    return dict(run_fem(arguments, {}, estimate=False).ground(radius=_RADII * arguments["outer_radius"], angle=_ANGLES))


def _unlined(case: LiningCase) -> dict[str, Any]:
    return case.arguments() | {"thickness": 0.0}


def plan(case: LiningCase, settings: Section) -> dict[str, Job]:
    return {"fem": Job(unlined_ground, {"arguments": _unlined(case)})}


def assess(case: LiningCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    arguments = _unlined(case)
    wall = arguments["outer_radius"]
    ground = {key: arguments[key] for key in _GROUND}
    kirsch = asdict(lining.kirsch(opening_radius=wall, radius=_RADII * wall, angle=_ANGLES, **ground))
    model = {name: np.array(results["fem"][name]) for name in kirsch}
    thick_ring = asdict(lining.solve(**arguments).ground(radius=_RADII * wall, angle=_ANGLES))
    scales = scales_of(kirsch, arguments)

    def against_kirsch(title: str, fields: Fields, names: list[str], **options: Any) -> Comparison:
        return verify(
            title,
            value=[fields[name] for name in names],
            reference=[kirsch[name] for name in names],
            scale=np.reshape([scales[name] for name in names], (-1, 1, 1)),
            scale_name="peak",
            **options,
        )

    stresses = [name for name in kirsch if "stress" in name]
    displacements = [name for name in kirsch if "displacement" in name]
    comparisons = [
        against_kirsch("stresses", model, stresses, unit="Pa", tolerance=case.tolerances["fields"]),
        against_kirsch("displacements", model, displacements, unit="m", tolerance=case.tolerances["fields"]),
        against_kirsch(
            "thick ring with no thickness",
            thick_ring,
            list(kirsch),
            tolerance=case.tolerances["limit"],
            basis=Basis("coding", "Kiyama", "Kirsch"),
        ),
    ]
    return Findings(comparisons, figures=[_figure(kirsch, model, scales, arguments["vertical_stress"])])


def _figure(kirsch: Fields, model: Fields, scales: Mapping[str, float], stress: float) -> Figure:
    def panels(name: str, unit: float, y_label: str, *, round_the_wall: bool) -> tuple[Panel, Panel]:
        line = np.s_[0, :] if round_the_wall else np.s_[:, -1]
        return comparison_panels(
            x=_ANGLES if round_the_wall else _RADII[:, 0],
            reference=kirsch[name][line] / unit,
            model=model[name][line] / unit,
            scale=scales[name] / unit,
            x_label="angle from the crown [deg]" if round_the_wall else "r / b, at the springline",
            y_label=y_label,
            difference_label="difference / peak",
        )

    columns = [
        panels("hoop_stress", stress, "hoop stress at the wall / p", round_the_wall=True),
        panels("hoop_stress", stress, "hoop stress / p", round_the_wall=False),
        panels("radial_displacement", 1e-3, "wall displacement [mm]", round_the_wall=True),
    ]
    return side_by_side("fields", "The ground around an unlined opening.", columns)


STUDY = Study(
    plan=plan, assess=assess, tolerances=["fields", "limit"], basis=Basis("model", "Kirsch", "FEM", swapped=True)
)
