"""The error that the outer boundary causes, against its distance and its kind."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from benchmarks.core.case import Section
from benchmarks.core.convergence import observed_order
from benchmarks.core.findings import Basis, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Layer, Level, Markers, Panel
from benchmarks.core.study import Study
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import (
    ANGLES,
    worst_errors,
)
from benchmarks.problems.lining.formulas import closed_form
from benchmarks.problems.lining.judge import run_fem
from benchmarks.problems.lining.studies._against_fem import in_words

_DISTANCES = (3, 5, 10, 30, 100, 300, 1000, 10000)
_FIELDS = ("thrust", "moment", "wall_displacement")
_DECAY = -2
"""A disturbance with no resultant has stresses that fall as 1/r², whatever the opening."""


def move_boundary(*, arguments: dict[str, Any], kind: str) -> Result:
    """The ring with a boundary of this kind at each distance."""
    rings = []
    for distance in _DISTANCES:
        settings = {"outer_distance": distance, "outer_boundary": kind}
        rings.append(run_fem(arguments, settings, estimate=False).ring(angle=ANGLES))
    return {"rings": rings}


def plan(case: LiningCase, settings: Section) -> dict[str, Job]:
    kinds = ("traction", "fixed")
    return {kind: Job(move_boundary, {"arguments": case.arguments(), "kind": kind}, seconds=0.3) for kind in kinds}


def _sentence(kind: str, errors: Mapping[int, Mapping[str, float]]) -> str:
    percent = {distance: 100 * np.max(list(of_fields.values())) for distance, of_fields in errors.items()}
    return (
        f"A {kind} boundary causes an error of {percent[5]:.1f} % of the peak at 5 radii, {percent[10]:.1f} % at 10 "
        f"and {percent[100]:.3f} % at 100."
    )


def assess(case: LiningCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    closed = {name: getattr(closed_form(case), name)(angle=ANGLES) for name in _FIELDS}
    comparisons = []
    statements = []
    rows = []
    error_curves: dict[str, list[Layer]] = {name: [] for name in _FIELDS}
    crown_curves: list[Layer] = [Level(y=1)]
    for kind, result in results.items():
        rings = dict(zip(_DISTANCES, result["rings"], strict=True))
        errors = {distance: worst_errors(ring, closed, case.arguments()) for distance, ring in rings.items()}
        rows += [[kind, distance, *errors[distance].values()] for distance in _DISTANCES]
        for name in _FIELDS:
            series = [errors[distance][name] for distance in _DISTANCES]
            order = observed_order(sizes=_DISTANCES, errors=series)
            comparisons.append(
                verify(f"{kind} {name} order", value=order, reference=_DECAY, tolerance=case.tolerances["order"])
            )
            error_curves[name].append(Markers(x=_DISTANCES, y=series, label=kind, joined=True))
        crown = [ring["wall_displacement"][0] / closed["wall_displacement"][0] for ring in result["rings"]]
        crown_curves.append(Markers(x=_DISTANCES, y=crown, label=kind, joined=True))
        statements.append(_sentence(kind, errors))
    axis: dict[str, Any] = {"x_label": "distance / b", "x_log": True}
    panels = [
        Panel(layers=curves, title=in_words(name), y_label="largest error / peak", y_log=True, **axis)
        for name, curves in error_curves.items()
    ]
    panels.append(Panel(layers=crown_curves, title="crown displacement", y_label="FEM / exact", **axis))
    caption = "The error caused by an outer circle that keeps its initial traction, or is fixed."
    figure = Figure(name="errors", caption=caption, panels=panels, columns=2)
    table = Table(name="errors", caption=caption, columns=["boundary", "distance [b]", *_FIELDS], rows=rows)
    return Findings(comparisons, statements, [figure], [table])


STUDY = Study(plan=plan, assess=assess, tolerances=["order"], basis=Basis("self", "FEM"))
