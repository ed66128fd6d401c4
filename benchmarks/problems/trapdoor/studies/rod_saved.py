"""The saved rod campaign, judged again from its beds' loads, with a few new beds as a check on it."""

from collections.abc import Mapping
from typing import TypeVar

from pydantic import Field

from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Comparison, Findings, Headline, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure
from benchmarks.core.study import Study
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.rods import charts, pictures, result_tables, saved, statements
from benchmarks.problems.trapdoor.rods.formulas import DoorFormulas
from benchmarks.problems.trapdoor.rods.observations import observe
from benchmarks.problems.trapdoor.rods.runs import PlannedBeds, Run, plan_beds
from benchmarks.problems.trapdoor.rods.series import CoverBeds, CoverSeries
from benchmarks.problems.trapdoor.rods.setup import apparatus_of, rods_of
from benchmarks.problems.trapdoor.rods.verdicts import SELF_CHECK
from benchmarks.problems.trapdoor.studies.rod_series import TOLERANCES

_SAVED = "Saved campaign, not run here."

Captioned = TypeVar("Captioned", Figure, Table)


class Settings(Section):
    seeds: int = Field(default=3, ge=1, le=100)
    """How many beds of the case's own material, cover and box to run."""


def _saved_cover(case: TrapdoorCase) -> tuple[CoverSeries, int]:
    """The saved series of the case's material, and the place of the case's cover in it."""
    box = apparatus_of(case)
    for series in saved.saved_series("down", case.ground.friction_angle):
        boxes = [cover.apparatus for cover in series.covers]
        if series.rods == rods_of(case) and box in boxes:
            return series, boxes.index(box)
    raise ValueError("the saved campaign has no beds of this case's material, door and box to check")


def _new_beds(case: TrapdoorCase, settings: Settings) -> PlannedBeds:
    series, index = _saved_cover(case)
    return plan_beds(case, series.rods, [Run(cover_ratio=series.covers[index].ratio, seeds=settings.seeds)], frames=1)


def plan(case: TrapdoorCase, settings: Settings) -> dict[str, Job]:
    return _new_beds(case, settings).jobs


def assess(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    series, index = _saved_cover(case)
    checked = _new_beds(case, settings).check(results)
    findings = _campaign(case, series)
    if checked.series:
        findings += _repeat(case, checked.series.covers[0], series, index)
    return findings + Findings(comparisons=checked.checks, warnings=checked.warnings)


def _campaign(case: TrapdoorCase, series: CoverSeries) -> Findings:
    formulas = DoorFormulas.of(case)
    band = case.tolerances["door_pressure"].value
    observed = observe(series, formulas, case.tolerances)
    figures = [charts.door_loads(series, formulas, band), charts.overview(series, formulas, band)]
    tables = [
        result_tables.observation_table(series, observed, formulas, "observations"),
        result_tables.load_table([series], formulas),
        result_tables.block_table([series], formulas),
        result_tables.older_table(saved.series_in(saved.older_campaign(), formulas.friction_angle), formulas),
    ]
    return Findings(
        comparisons=[_noted(comparison) for comparison in observed.comparisons],
        statements=[
            f"From the saved campaign, {statements.door_statement(series, formulas, band)}",
            statements.observation_statement(series, observed),
            *statements.conflicts(series, formulas),
            series.rods.describe(),
            statements.FORMULAS_STAND_FOR_DATA,
        ],
        figures=[_captioned(figure) for figure in figures],
        tables=[_captioned(table) for table in tables],
        warnings=saved.unsound_beds(series.rods),
        headline=Headline(
            heading="Adachi's trapdoor: rods against the tests",
            sentence=statements.headline(series, observed, formulas),
            table="observations",
            figure="load-against-cover",
        ),
    )


def _repeat(case: TrapdoorCase, new: CoverBeds, series: CoverSeries, index: int) -> Findings:
    """The new beds against the saved ones of their cover."""
    formulas = DoorFormulas.of(case)
    new_load = new.door_loads.mean()
    saved_load = series.door[index]
    check = verify(
        f"{series.rods.label}: new beds against the saved, {new.name}",
        value=new_load * new.overburden,
        reference=saved_load.mean * new.overburden,
        scale=formulas.door(new.ratio) * new.overburden,
        scale_name=formulas.name,
        unit="Pa",
        tolerance=case.tolerances["repeat"],
        basis=Basis("self", "new beds", "the saved campaign"),
    )
    statement = (
        f"As a check on the saved campaign, {new.count} new beds of {new.beds[0]['rod_count']:,} {series.rods.name} "
        f"rods at {new.name} carry {new_load:.3f} γH, where the saved ones carry {saved_load.text()} γH."
    )
    figures = [pictures.bed_figure(bed, new.apparatus, series.rods) for bed in new.beds if bed["rods"]]
    return Findings(comparisons=[check], statements=[statement], figures=figures)


def _noted(comparison: Comparison) -> Comparison:
    return comparison.model_copy(update={"note": f"{_SAVED} {comparison.note}"})


def _captioned(shown: Captioned) -> Captioned:
    return shown.model_copy(update={"caption": f"{_SAVED} {shown.caption}"})


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["repeat", *TOLERANCES],
    title="The saved rod campaign, and a check on it",
    basis=SELF_CHECK,
)
