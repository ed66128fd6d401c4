"""The four lining cases on scikit-fem's quadratic cells, against the closed form and against the high-order solver."""

import itertools
from collections.abc import Mapping
from typing import Any

from pydantic import Field, StrictInt

from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Comparison, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.study import Study
from benchmarks.problems._shared.comparisons import furthest_off
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import (
    RING_UNITS,
    Fields,
    scale_of,
    unit_of,
)
from benchmarks.problems.lining.figures import ANGLE_LABEL, Curves, comparison_figure
from benchmarks.problems.lining.judge import run_fem
from benchmarks.problems.lining.studies._against_fem import in_words, ring_curves

_CASES: dict[str, dict[str, Any]] = {
    f"{interface} {loading}": {"interface": interface, "loading": loading}
    for loading, interface in itertools.product(("excavation", "external"), ("no-slip", "full-slip"))
}
_REFERENCES = {
    "closed form": Basis("model", "Kiyama", "plain FEM", swapped=True),
    "high order": Basis("self", "plain FEM", "high-order FEM"),
}
_REFERENCE_TITLES = {"closed form": "the closed form", "high order": "the high-order solver"}


class Settings(Section):
    """The mesh of nine-node cells."""

    sectors: StrictInt = Field(default=80, ge=2, le=256)
    """Cells to a quarter."""
    layers: StrictInt = Field(default=6, ge=1, le=64)
    """Through the lining."""
    rings: StrictInt = Field(default=36, ge=4, le=256)
    """Through the ground."""


def solve_plain(*, shape: dict[str, float], physics: dict[str, Any], cells: dict[str, int]) -> Result:
    from benchmarks.problems.lining.studies._fem_plain_meshes import read_ring
    from fem import mesh

    plain = mesh.solve(mesh=read_ring(shape, kind="quad9", **cells), **physics, estimate=False)
    high = run_fem(shape | physics, {}, estimate=False).ring(angle=plain.profile["angle"])
    return {"plain": plain.profile, "high order": high, "unknowns": plain.unknowns}


def plan(case: LiningCase, settings: Settings) -> dict[str, Job]:
    shared = {"shape": case.shape(), "cells": settings.model_dump()}
    return {
        name: Job(solve_plain, shared | {"physics": case.physics() | changes}, seconds=1.0)
        for name, changes in _CASES.items()
    }


def _compare(case: LiningCase, ring: Curves, reference: str, fields: Fields) -> list[Comparison]:
    """Each field of the plain model in one case against a reference's, over the closed form's scale."""
    comparisons = []
    for field, closed in ring.closed.items():
        scale, scale_name = scale_of(field, closed, case.arguments())
        comparisons.append(
            verify(
                f"{ring.label} {field}, {reference}",
                value=ring.model[field],
                reference=fields[field],
                scale=scale,
                scale_name=scale_name,
                unit=unit_of(field),
                tolerance=case.tolerances["plain"],
                basis=_REFERENCES[reference],
            )
        )
    return comparisons


def _sentence(reference: str, comparisons: list[Comparison]) -> str:
    worst = furthest_off(comparisons)
    interface, loading, field = worst.name.removesuffix(f", {reference}").split()
    return (
        f"It differs from {_REFERENCE_TITLES[reference]} by at most {abs(worst.error):.2g} of the scale. That is in "
        f"the {in_words(field)}, with {interface.replace('-', ' ')} and {loading} loading."
    )


def assess(case: LiningCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    if not results:
        return Findings(())
    against: dict[str, list[Comparison]] = {reference: [] for reference in _REFERENCES}
    rings = []
    rows = []
    for name, result in results.items():
        ring = ring_curves(name, case.arguments() | _CASES[name], result["plain"]["angle"], result["plain"])
        rings.append(ring)
        for reference, fields in (("closed form", ring.closed), ("high order", result["high order"])):
            comparisons = _compare(case, ring, reference, fields)
            against[reference] += comparisons
            rows.append([name, reference, *(abs(comparison.error) for comparison in comparisons)])

    unknowns = max(result["unknowns"] for result in results.values())
    statements = [f"The mesh has {settings.sectors} nine-node cells to a quarter, and {unknowns:,} unknowns."]
    statements += [_sentence(reference, comparisons) for reference, comparisons in against.items()]
    caption = "The plain model's largest difference on the ring, over the field's scale."
    table = Table(name="differences", caption=caption, columns=["case", "from", *RING_UNITS], rows=rows)
    caption = "The plain model in the four cases. The differences are closed form minus FEM."
    figure = comparison_figure("ring", caption, ("thrust", "moment"), rings, ANGLE_LABEL)
    return Findings([*against["closed form"], *against["high order"]], statements, [figure], [table])


STUDY = Study(plan=plan, assess=assess, settings=Settings, tolerances=["plain"], basis=_REFERENCES["closed form"])
