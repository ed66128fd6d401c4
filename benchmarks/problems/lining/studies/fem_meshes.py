"""Each kind of cell that a user's mesh may have, from a Gmsh file to the lining's forces."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from analytic import lining
from benchmarks.core.case import Section
from benchmarks.core.convergence import observed_order
from benchmarks.core.findings import Basis, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Layer, Markers, Panel
from benchmarks.core.study import Study
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import (
    ring_fields,
    worst_errors,
)
from benchmarks.problems.lining.studies._against_fem import in_words

_KINDS = ("triangle", "quad", "triangle6", "quad8", "quad9")
_SECTORS = (8, 16, 32, 64)
_FIELDS = ("thrust", "moment", "wall_displacement")
_THEORETICAL_ORDER = 2
"""Forces found by statics converge as the energy does, which for linear cells is the square of the size."""


def refine_mesh(*, shape: dict[str, float], physics: dict[str, Any], kind: str) -> Result:
    """The error of each field on finer and finer meshes of one kind of cell."""
    from benchmarks.problems.lining.studies._fem_plain_meshes import read_ring
    from fem import mesh

    arguments: dict[str, Any] = shape | physics
    errors = []
    unknowns = []
    for sectors in _SECTORS:
        result = mesh.solve(mesh=read_ring(shape, kind=kind, sectors=sectors, reach=1e4), **physics, estimate=False)
        closed = ring_fields(lining.solve(**arguments), result.profile["angle"])
        errors.append(worst_errors(result.profile, {name: closed[name] for name in _FIELDS}, arguments))
        unknowns.append(result.unknowns)
    return {"unknowns": unknowns, **{name: [of_mesh[name] for of_mesh in errors] for name in _FIELDS}}


def plan(case: LiningCase, settings: Section) -> dict[str, Job]:
    shared = {"shape": case.shape(), "physics": case.physics()}
    return {kind: Job(refine_mesh, shared | {"kind": kind}, seconds=2.0) for kind in _KINDS}


def assess(case: LiningCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    check = partial(verify, reference=_THEORETICAL_ORDER, side="at least", tolerance=case.tolerances["order"])
    comparisons = []
    panels = []
    for name in _FIELDS:
        layers: list[Layer] = []
        for kind, result in results.items():
            order = observed_order(sizes=[1 / count for count in _SECTORS], errors=result[name])
            comparisons.append(check(f"{kind} {name} order", value=order))
            layers.append(Markers(x=result["unknowns"], y=result[name], label=kind, joined=True))
        title = in_words(name)
        panels.append(
            Panel(
                layers=layers, title=title, x_label="unknowns", y_label="largest error / peak", x_log=True, y_log=True
            )
        )
    rows = [
        [kind, sectors, *(result[key][index] for key in ("unknowns", *_FIELDS))]
        for kind, result in results.items()
        for index, sectors in enumerate(_SECTORS)
    ]
    caption = "A quarter model's largest difference from the closed form, over the field's peak."
    table = Table(
        name="errors", caption=caption, columns=["cells", "cells to a quarter", "unknowns", *_FIELDS], rows=rows
    )
    statements = [
        f"With {_SECTORS[-2]} {kind} cells to a quarter the moment is off by {100 * result['moment'][-2]:.2f} % of "
        "its peak."
        for kind, result in results.items()
    ]
    figure = Figure(name="errors", caption=caption, panels=panels, columns=3)
    return Findings(comparisons, statements, [figure], [table])


STUDY = Study(plan=plan, assess=assess, tolerances=["order"], basis=Basis("self", "FEM"))
