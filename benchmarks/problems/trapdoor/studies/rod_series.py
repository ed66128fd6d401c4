"""Rod beds at a series of covers, against Terzaghi and eq. 28 for a lowered door or Tamura for a rising one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from pydantic import Field

from benchmarks.core.case import Section
from benchmarks.core.findings import Findings
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure
from benchmarks.core.study import Study
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.dem_table import MaterialName
from benchmarks.problems.trapdoor.rods import charts, pictures, result_tables, saved, statements, stresses
from benchmarks.problems.trapdoor.rods.comparisons import block_comparisons, door_comparisons, even_at_rest, wall_gain
from benchmarks.problems.trapdoor.rods.formulas import DoorFormulas
from benchmarks.problems.trapdoor.rods.observations import observe
from benchmarks.problems.trapdoor.rods.runs import PlannedBeds, Run, plan_beds
from benchmarks.problems.trapdoor.rods.samples import BiaxialSamples, sample_jobs
from benchmarks.problems.trapdoor.rods.series import CoverSeries
from benchmarks.problems.trapdoor.rods.setup import (
    ChosenRods,
    angle_warnings,
    grading_warnings,
    materials_of,
    size_warnings,
    why_no_arching,
)
from benchmarks.problems.trapdoor.rods.verdicts import SELF_CHECK, SOUNDNESS

TOLERANCES = ("door_pressure", "block_pressure", *SOUNDNESS)

_FEWEST_COVERS_FOR_OBSERVATIONS = 4


class Settings(Section):
    runs: list[Run] = Field(min_length=1)
    materials: list[MaterialName] = Field(default_factory=list)
    """By default, the case's own."""
    frames: int = Field(default=1, ge=1, le=40)
    """More than one makes an animation."""
    biaxial_seeds: int = Field(default=0, ge=0, le=100)
    observations: bool = False
    """Judge Adachi's four observations."""
    summary: bool = False
    """Write the results as a saved map."""


def _planned_beds(case: TrapdoorCase, settings: Settings) -> list[PlannedBeds]:
    planned = []
    for rods in materials_of(case, settings.materials):
        runs = [run for run in settings.runs if not run.materials or rods.name in run.materials]
        if not runs:
            raise ValueError(f"benchmark.settings.runs has no run of the '{rods.name}' rods")
        planned.append(plan_beds(case, rods, runs, frames=settings.frames))
    return planned


def _sample_jobs(rods: ChosenRods, settings: Settings) -> dict[str, Job]:
    return sample_jobs(rods.name, rods.material, range(settings.biaxial_seeds))


def plan(case: TrapdoorCase, settings: Settings) -> dict[str, Job]:
    listed = {rods.name for rods in materials_of(case, settings.materials)}
    if strays := {name for run in settings.runs for name in run.materials} - listed:
        raise ValueError(f"benchmark.settings.runs names '{min(strays)}', which is not in benchmark.settings.materials")
    if reason := why_no_arching(case):
        raise ValueError(f"rods cannot be compared with this case: {reason}")
    planned = _planned_beds(case, settings)
    enough = all(len(beds.boxes) >= _FEWEST_COVERS_FOR_OBSERVATIONS for beds in planned)
    if settings.observations and not (enough and case.door.direction == "down"):
        raise ValueError(
            f"benchmark.settings.observations needs a lowered door and {_FEWEST_COVERS_FOR_OBSERVATIONS} or more covers"
        )
    jobs: dict[str, Job] = {}
    for beds in planned:
        jobs |= beds.jobs | _sample_jobs(beds.rods, settings)
    return jobs


def assess(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    soundness = Findings(warnings=size_warnings(case))
    left_out: dict[str, Sequence[str]] = {}
    all_series = []
    for beds in _planned_beds(case, settings):
        rods = beds.rods
        checked = beds.check(results)
        left_out |= checked.left_out
        warnings = checked.warnings + grading_warnings(rods.material, list(beds.boxes))
        if not settings.observations:
            warnings += angle_warnings(case, rods)
        soundness += Findings(comparisons=checked.checks, warnings=warnings)
        if checked.series:
            samples = BiaxialSamples.gather(rods.label, rods.material, _sample_jobs(rods, settings), results)
            samples = samples.sound(case.tolerances)
            biaxial = samples.angles if samples.tests else None
            all_series.append(replace(checked.series, stands_for_tests=settings.observations, biaxial=biaxial))
    if not all_series:
        return soundness + Findings(statements=["No bed was sound, so no load is reported."])

    formulas = DoorFormulas.of(case)
    findings = Findings()
    for series in all_series:
        findings += _verdicts(case, series, formulas, is_alone=len(all_series) == 1)
    findings += _description(case, all_series, formulas)
    if settings.summary:
        findings += Findings(saved_map=saved.saved_map(all_series, case.tolerances, left_out))
    return findings + soundness


def _verdicts(case: TrapdoorCase, series: CoverSeries, formulas: DoorFormulas, *, is_alone: bool) -> Findings:
    """One material against the formulas, or against the four observations if it stands for Adachi's rods."""
    tolerances = case.tolerances
    findings = Findings(warnings=statements.wall_warnings(series))
    # At a single cover, the answers and the tables already say all that this sentence would.
    if len(series.covers) > 1:
        findings += Findings(
            statements=[statements.door_statement(series, formulas, tolerances["door_pressure"].value)]
        )
    if not series.stands_for_tests or len(series.tested) < _FEWEST_COVERS_FOR_OBSERVATIONS - 1:
        loads = door_comparisons(series, formulas, tolerances) + block_comparisons(series, formulas, tolerances)
        return findings + Findings(comparisons=loads)
    observed = observe(series, formulas, tolerances)
    table_name = "observations" if is_alone else f"observations-{series.rods.name}"
    return findings + Findings(
        comparisons=[*observed.comparisons, wall_gain(series), even_at_rest(series)],
        statements=[statements.observation_statement(series, observed), *statements.conflicts(series, formulas)],
        tables=[result_tables.observation_table(series, observed, formulas, table_name)],
    )


def _description(case: TrapdoorCase, all_series: Sequence[CoverSeries], formulas: DoorFormulas) -> Findings:
    """The figures, tables and sentences that carry no verdict."""
    first = all_series[0]
    band = case.tolerances["door_pressure"].value
    sentences = []
    for series in all_series:
        if len(series.covers) > 1:
            sentences += stresses.statements(series, formulas)
        angle = f" Their biaxial φ is {series.true_angle:g}°." if series.biaxial else ""
        sentences.append(series.rods.describe() + angle)
    sentences.append(statements.scope_statement(all_series))
    figures = []
    if first.stands_for_tests:
        sentences.append(statements.FORMULAS_STAND_FOR_DATA)
        figures += [charts.overview(first, formulas, band), charts.first_block(first, formulas)]
    figures += [
        charts.load_against_cover(all_series, formulas, band),
        charts.load_against_travel(all_series, formulas),
        charts.block_loads(all_series, formulas),
    ]
    if any(len(series.covers) > 1 for series in all_series):
        figures.append(charts.lateral_ratios(all_series, formulas))
    return Findings(
        statements=sentences,
        figures=[*figures, *stresses.figures(all_series, formulas), *_bed_pictures(all_series)],
        tables=[
            result_tables.load_table(all_series, formulas),
            result_tables.block_table(all_series, formulas),
            *stresses.tables(all_series, formulas),
        ],
    )


def _bed_pictures(all_series: Sequence[CoverSeries]) -> list[Figure]:
    """Every bed that took pictures, and an animation of the first."""
    pictured = [
        (bed, cover.apparatus, series.rods)
        for series in all_series
        for cover in series.covers
        for bed in cover.beds
        if bed["rods"]
    ]
    figures = [pictures.bed_figure(bed, apparatus, rods) for bed, apparatus, rods in pictured]
    if pictured:
        bed, apparatus, rods = pictured[0]
        if len(bed["chains"]) > 1:
            figures.append(pictures.arch_animation(bed, apparatus, rods))
    return figures


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=TOLERANCES,
    title="Rod beds against the formulas",
    basis=SELF_CHECK,
)
