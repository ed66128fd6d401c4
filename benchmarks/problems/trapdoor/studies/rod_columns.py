"""Column collapses of the rod materials, against laws measured on rods of Adachi's sizes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import Field

from benchmarks.core.case import Length, Section, Tolerance
from benchmarks.core.findings import Basis, Comparison, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.study import Study
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.dem_table import MaterialName
from benchmarks.problems.trapdoor.rods import column_figures
from benchmarks.problems.trapdoor.rods.columns import (
    LEAST_FOR_REACH,
    QUANTITIES,
    CollapsedColumns,
    Size,
    column_jobs,
    job_name,
    measured,
)
from benchmarks.problems.trapdoor.rods.jobs import column_job
from benchmarks.problems.trapdoor.rods.setup import materials_of
from benchmarks.problems.trapdoor.rods.statistics import error_span
from benchmarks.problems.trapdoor.rods.verdicts import compare_mean
from dem import Apparatus, Material, Solver
from dem.measured import COLUMNS

_SETTLED = Tolerance(value=0, reason="A deposit that is still moving has no final height.")
_ENDS = {"0.99": "99 % of the weight", "0.999": "99.9 % of the weight", "1": "the last rod"}
_Side = Annotated[Length, Field(gt=0)]


class Settings(Section):
    materials: list[MaterialName] = Field(default_factory=list)
    """By default, the case's own. The first is filmed, and its reach is examined."""
    columns: list[tuple[_Side, _Side]] = Field(default_factory=lambda: list(COLUMNS), min_length=1)
    """Widths and heights."""
    seeds: int = Field(default=2, ge=1, le=100)
    frames: int = Field(default=12, ge=2, le=40)


def _sizes(settings: Settings) -> list[Size]:
    return sorted(set(settings.columns), key=lambda size: size[1] / size[0])


def _examined(settings: Settings) -> Size:
    """The column that is filmed and varied: the nearest to twice as high as wide."""
    return min(_sizes(settings), key=lambda size: abs(size[1] / size[0] - 2))


def _suspects(material: Material) -> dict[str, tuple[Material, dict[str, float]]]:
    """What might shorten the reach, each taken away in turn."""
    step = Solver.suited_to(material, Apparatus(cover=0.1)).step
    suspects = {
        "half the step": (material, {"step": step / 2}),
        "a restitution of 0.5": (material, {"restitution": 0.5}),
    }
    if material.rolling_resistance:
        suspects["no rolling resistance"] = (replace(material, rolling_resistance=0.0), {})
    return suspects


def plan(case: TrapdoorCase, settings: Settings) -> dict[str, Job]:
    materials = materials_of(case, settings.materials)
    size = _examined(settings)
    jobs: dict[str, Job] = {}
    for rods in materials:
        jobs |= column_jobs(rods.name, rods.material, _sizes(settings), settings.seeds)
    first = materials[0]
    for change, (material, options) in _suspects(first.material).items():
        jobs |= column_jobs(f"{first.name} with {change}", material, [size], settings.seeds, **options)
    filmed = column_job(first.material, width=size[0], height=size[1], seed=0, frames=settings.frames)
    return jobs | {job_name(first.name, size, 0): filmed}


def _comparisons(columns: CollapsedColumns, band: Tolerance) -> list[Comparison]:
    comparisons = []
    for quantity, title in QUANTITIES.items():
        for (width, height), mean in columns.means(quantity).items():
            law = measured(quantity, (width, height))
            has_law = quantity != "reach" or height / width >= LEAST_FOR_REACH
            comparison = compare_mean(
                f"{columns.label}: {title}, {1e3 * width:g} × {1e3 * height:g} mm",
                mean,
                reference=law,
                scale=law,
                scale_name="measured law",
                unit="m",
                band=band,
                withheld="" if has_law else "No law of reach is given for so squat a column.",
            )
            comparisons.append(comparison)
    return comparisons


def _reach_findings(columns: CollapsedColumns, changed: Sequence[CollapsedColumns], size: Size) -> Findings:
    ends = {
        title: [
            np.mean([test["reach_of"][share] for test in tests]) / measured("reach", column_size) - 1
            for column_size, tests in columns.tests.items()
        ]
        for share, title in _ENDS.items()
    }
    variants = [CollapsedColumns("unchanged", {size: columns.tests[size]}), *changed]
    rows = [[variant.label, *(error_span(variant.errors(quantity)) for quantity in QUANTITIES)] for variant in variants]
    column = f"{1e3 * size[0]:g} × {1e3 * size[1]:g} mm column"
    statements = [
        f"The tests' definition of the reach is not known. That of the {columns.label} rods is "
        f"{error_span(columns.errors('reach'))} off where the deposit is thinner than one layer of rods, "
        + ", ".join(f"{error_span(errors)} at {title}" for title, errors in ends.items())
        + ".",
        f"The {column}'s reach and height are "
        + "; ".join(f"{reach} and {height} off with {label}" for label, height, reach in rows[1:])
        + f". Unchanged, they are {rows[0][2]} and {rows[0][1]} off.",
    ]
    caption = f"The {column} of {columns.label} rods against the measured laws, with one thing changed at a time."
    table = Table(name="reach", caption=caption, columns=["change", *QUANTITIES.values()], rows=rows)
    return Findings(comparisons=(), statements=statements, tables=[table])


def _table(all_columns: Sequence[CollapsedColumns]) -> Table:
    rows = [
        [
            columns.label,
            *(1e3 * side for side in size),
            *(
                round(1e3 * value, 1)
                for quantity in QUANTITIES
                for value in (columns.means(quantity)[size].mean, measured(quantity, size))
            ),
        ]
        for columns in all_columns
        for size in columns.tests
    ]
    sizes = ["width", "height", "final height", "measured final height", "reach", "measured reach"]
    columns = ["material", *(f"{name} [mm]" for name in sizes)]
    return Table(name="columns", caption="Means over the seeds, beside the measured laws.", columns=columns, rows=rows)


def assess(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    materials = materials_of(case, settings.materials)
    size = _examined(settings)
    seeds = settings.seeds
    all_columns = [
        CollapsedColumns.gather(rods.name, rods.label, _sizes(settings), seeds, results) for rods in materials
    ]
    first = materials[0]
    band = case.tolerances["column"]
    changed = [
        CollapsedColumns.gather(f"{first.name} with {change}", change, [size], seeds, results)
        for change in _suspects(first.material)
    ]
    moving = sum(not test["settled"] for test in results.values())
    settled = verify("columns not at rest", value=moving, tolerance=_SETTLED, basis=Basis("self", "rods"))
    statements = [
        f"{columns.label}: the final height differs from the measured law by "
        f"{error_span(columns.errors('final_height'))}, and the reach by {error_span(columns.errors('reach'))}."
        for columns in all_columns
    ]
    if any(rods.is_named("measured") for rods in materials):
        statements.append(
            "The measured rods' rolling resistance comes from the published angle alone, but these columns chose their "
            "friction from three values: rod-measured gives the columns of all three."
        )
    film = column_figures.animation(all_columns[0].tests[size][0], size, first.label)
    main = Findings(
        comparisons=[*(comparison for columns in all_columns for comparison in _comparisons(columns, band)), settled],
        statements=statements,
        figures=[column_figures.against_the_laws(all_columns, band.value), film],
        tables=[_table(all_columns)],
        sketch=column_figures.sketch(),
    )
    return main + _reach_findings(all_columns[0], changed, size)


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["column"],
    title="Column collapses of the rods",
    basis=Basis("measurement", "rods", "the measured law"),
)
