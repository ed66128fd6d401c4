"""The rule that set the measured rods, carried out again, and the door loads of all three of its candidates."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from pydantic import Field

from benchmarks.core.case import Section, Tolerance
from benchmarks.core.findings import Basis, Comparison, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.study import Study
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.rods import charts
from benchmarks.problems.trapdoor.rods.columns import CollapsedColumns, column_jobs
from benchmarks.problems.trapdoor.rods.formulas import DoorFormulas
from benchmarks.problems.trapdoor.rods.runs import PlannedBeds, Run, plan_beds
from benchmarks.problems.trapdoor.rods.samples import sample_jobs
from benchmarks.problems.trapdoor.rods.setup import (
    TWO_ANGLES,
    grading_warnings,
    named_rods,
)
from benchmarks.problems.trapdoor.rods.statistics import error_span
from benchmarks.problems.trapdoor.rods.verdicts import SOUNDNESS
from dem import Material, measured

_COLUMN_SEEDS = 2
_ROUNDED = Tolerance(value=5e-4, reason="The frozen value is the rule's, rounded to three decimals.")
_SAME = Tolerance(value=0, reason="The frozen material is the one that the rule picks.")


class Settings(Section):
    runs: list[Run] = Field(min_length=1)
    frames: int = Field(default=0, ge=0, le=40)
    """The pictures of the measured rods' first bed at H/D 1. As many as the campaign takes make it the same job."""


def _name(candidate: Material) -> str:
    return f"friction {candidate.friction:g}"


def _samples(candidate: Material, rolling: float) -> dict[str, Job]:
    return sample_jobs(f"{_name(candidate)}, rolling {rolling:g}", replace(candidate, rolling_resistance=rolling), [0])


def _beds(case: TrapdoorCase, settings: Settings, candidate: Material) -> PlannedBeds:
    kept = named_rods("measured")
    rods = replace(kept, name=_name(candidate), material=measured.at_adachis_density(candidate))
    return plan_beds(case, rods, settings.runs, frames=settings.frames if rods.material == kept.material else 0)


def plan(case: TrapdoorCase, settings: Settings) -> dict[str, Job]:
    groups = []
    for candidate in measured.CANDIDATES:
        groups += [_samples(candidate, rolling) for rolling in measured.ROLLING_BRACKET]
        groups.append(column_jobs(_name(candidate), candidate, measured.COLUMNS, _COLUMN_SEEDS))
        groups.append(_beds(case, settings, candidate).jobs)
    return {name: job for jobs in groups for name, job in jobs.items()}


def _rule(results: Mapping[str, Result]) -> Findings:
    """Steps 3 and 4 of the rule in `dem.measured`, against what was frozen."""
    least, most = measured.ROLLING_BRACKET
    checks = []
    rows = []
    misfits = {}
    for candidate in measured.CANDIDATES:
        name = _name(candidate)
        low, high = (
            float(np.mean([results[key]["friction_angle"] for key in _samples(candidate, rolling)]))
            for rolling in (least, most)
        )
        rolling = least + (most - least) * (measured.FRICTION_ANGLE - low) / (high - low)
        frozen = candidate.rolling_resistance
        checks.append(verify(f"{name}: rolling resistance", value=frozen, reference=rolling, tolerance=_ROUNDED))
        columns = CollapsedColumns.gather(name, name, measured.COLUMNS, _COLUMN_SEEDS, results)
        misfits[candidate.friction] = columns.misfit
        errors = [error_span(columns.errors(quantity)) for quantity in ("final_height", "reach")]
        angles = f"{low:.1f} and {high:.1f}"
        rows.append([candidate.friction, candidate.solid_fraction, angles, frozen, *errors, round(columns.misfit, 3)])
    best = min(misfits, key=lambda friction: misfits[friction])
    kept = named_rods("measured").material.friction
    checks.append(verify("the friction that is kept", value=kept, reference=best, tolerance=_SAME))
    bracket = " and ".join(f"{rolling:g}" for rolling in measured.ROLLING_BRACKET)
    headings = ["friction", "solid fraction", f"φ at {bracket} [deg]", "rolling resistance"]
    caption = f"Each candidate, set to φ = {measured.FRICTION_ANGLE:g}°, and its columns against the measured laws."
    table = Table(name="rule", caption=caption, columns=[*headings, "final height", "reach", "misfit"], rows=rows)
    by_friction = ", ".join(f"{100 * misfit:.0f} % with {friction:g}" for friction, misfit in misfits.items())
    statement = f"The columns' root-mean-square misfit is {by_friction}, so the rule keeps a friction of {best:g}."
    return Findings(comparisons=checks, statements=[statement, TWO_ANGLES], tables=[table])


def _spread(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    """The door loads of all three candidates."""
    formulas = DoorFormulas.of(case)
    all_series = []
    checks: list[Comparison] = []
    warnings = []
    for candidate in measured.CANDIDATES:
        beds = _beds(case, settings, candidate)
        checked = beds.check(results)
        checks += checked.checks
        warnings += checked.warnings + grading_warnings(beds.rods.material, list(beds.boxes))
        if checked.series and len(checked.series.covers) == len(beds.boxes):
            all_series.append(replace(checked.series, stands_for_tests=True))
    if not all_series:
        return Findings(comparisons=checks, warnings=warnings)
    statements = []
    rows = []
    for index, cover in enumerate(all_series[0].covers):
        loads = [series.door[index] for series in all_series]
        reference = float(formulas.door(cover.ratio))
        errors = [load.mean / reference - 1 for load in loads]
        statements.append(
            f"At {cover.name}, the {len(loads)} materials that fit the same measurements carry "
            f"{', '.join(load.text() for load in loads)} γH: {error_span(errors)} from {formulas.name}'s load."
        )
        rows.append([cover.ratio, cover.count, *(load.text() for load in loads), round(reference, 3)])
    columns = ["H/D", "beds", *(series.rods.name for series in all_series), formulas.name]
    table = Table(name="spread", caption="The door load over γH, with 90 % intervals.", columns=columns, rows=rows)
    figure = charts.load_against_cover(all_series, formulas, case.tolerances["door_pressure"].value)
    return Findings(comparisons=checks, statements=statements, figures=[figure], tables=[table], warnings=warnings)


def assess(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    return _spread(case, settings, results) + _rule(results)


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["door_pressure", *SOUNDNESS],
    title="How the measured rods were set",
    basis=Basis("self", "rods", "the rule"),
)
