"""`tunnelcheck solve --model dem`: one bed of rods."""

import sys
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from benchmarks.core.findings import Table
from benchmarks.core.job import Result
from benchmarks.core.plots import Figure, Level, Line, Panel
from benchmarks.core.solution import Details, Quantity, Solution
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.rods.jobs import bed_job
from benchmarks.problems.trapdoor.rods.pictures import bed_figure
from benchmarks.problems.trapdoor.rods.setup import (
    ChosenRods,
    angle_warnings,
    apparatus_of,
    grading_warnings,
    rods_of,
    size_warnings,
    solver_of,
    table_of,
)
from benchmarks.problems.trapdoor.rods.verdicts import failed_checks
from benchmarks.running.pool import results_of
from dem import Apparatus

_SECONDS_WORTH_ANNOUNCING = 30
_UNITS = {"door_pressure": "Pa", "solid_fraction": "", "rod_count": "", "weight_balance": "", "overlap": ""}


def solve(case: TrapdoorCase) -> Solution:
    apparatus = apparatus_of(case)
    rods = rods_of(case)
    solver = solver_of(case, rods.material, apparatus)
    job = bed_job(rods.material, apparatus, seed=table_of(case).seed, solver=solver, pictures=1)
    if job.seconds > _SECONDS_WORTH_ANNOUNCING:
        print(f"The rods will take about {job.seconds / 60:.1f} minutes.", file=sys.stderr)
    # In a child process, since a failed assertion in pymunk aborts the interpreter.
    (bed,) = results_of([job])
    unsound = [
        f"This bed is unsound, so do not use its load. {check.name} is {check.value:.4g}, and must be within "
        f"{check.tolerance:g} of {check.reference:.4g}."
        for check in failed_checks(rods, bed, case.tolerances)
    ]
    provenance = f"One bed of {rods.label} rods. Loads scatter between seeds: `tunnelcheck run` gives an interval."
    quantities = {name: Quantity(bed[name], unit) for name, unit in _UNITS.items()}
    warnings = [*unsound, *_warnings(case, rods), provenance]
    settings = job.inputs["solver"] | job.inputs["material"] | {"seed": job.inputs["seed"], "basis": rods.basis}
    settings |= {"contact_solver": bed["contact_solver"], "model_version": job.version}
    return Solution(quantities, warnings, lambda: replace(_details(bed, apparatus, rods), settings=settings))


def mean_of_beds(case: TrapdoorCase, beds: Sequence[Result]) -> Solution:
    """The same quantities, as the means of the judge's sound beds."""
    rods = rods_of(case)
    quantities = {name: Quantity(np.mean([bed[name] for bed in beds]), unit) for name, unit in _UNITS.items()}
    return Solution(quantities, [*_warnings(case, rods), f"The mean of {len(beds)} beds of {rods.label} rods."])


def _warnings(case: TrapdoorCase, rods: ChosenRods) -> list[str]:
    return angle_warnings(case, rods) + size_warnings(case) + grading_warnings(rods.material, [apparatus_of(case)])


def _details(bed: Result, apparatus: Apparatus, rods: ChosenRods) -> Details:
    travel = 1e3 * np.array(bed["travel"])
    door = np.array(bed["door_pressures"]) / 1e3
    edges = 1e3 * np.array(bed["block_edges"])
    blocks = np.array(bed["block_pressures"]) / 1e3
    late = blocks[bed["second_half_from"] :].mean(axis=0)
    profiles = [
        Table(
            name="door-pressure",
            caption="The door's mean pressure against its travel.",
            columns=["travel [mm]", "pressure [kPa]"],
            rows=np.column_stack([travel, door]),
        ),
        Table(
            name="block-pressure",
            caption="The pressure on each block, at rest and over the second half of the travel.",
            columns=["from [mm]", "to [mm]", "at rest [kPa]", "pressure [kPa]"],
            rows=np.column_stack([edges[:-1], edges[1:], blocks[0], late]),
        ),
    ]
    weight = Level(y=bed["bed_pressure"] / 1e3, label="the bed's weight")
    steps = Line(x=np.repeat(edges, 2)[1:-1], y=np.repeat(late, 2))
    panels = [
        Panel(layers=[weight, Line(x=travel, y=door)], x_label="door travel [mm]", y_label="door pressure [kPa]"),
        Panel(layers=[weight, steps], x_label="from the door's centre [mm]", y_label="block pressure [kPa]"),
    ]
    caption = "The door's pressure against its travel, and each block's over the second half of the travel."
    loads = Figure(name="loads", caption=caption, panels=panels, columns=2)
    return Details(profiles=profiles, figures=[loads, bed_figure(bed, apparatus, rods)])
