"""What `tunnelcheck run` does with a trapdoor case: the closed forms against rods, wherever rods can model it."""

from collections.abc import Mapping
from dataclasses import replace

from pydantic import Field

from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Findings
from benchmarks.core.job import Job, Result
from benchmarks.core.study import Study
from benchmarks.problems._limit.case import unless_dry_and_uniform
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.rods.runs import Run
from benchmarks.problems.trapdoor.rods.setup import apparatus_of, rods_of, same_ground, why_no_arching, why_not_rods
from benchmarks.problems.trapdoor.studies import rod_series
from benchmarks.problems.trapdoor.studies.trapdoor_statics import check_closed_form
from dem.apparatus import require_feasible, rod_count

_UNASKED_BOX = 4
"""The box's width, in door widths, for a case that does not size its bed."""
_MOST_UNASKED_RODS = 50_000


class Settings(Section):
    seeds: int = Field(default=4, ge=1, le=1000)


def _is_sized(case: TrapdoorCase) -> bool:
    """Whether the case file asks for a bed of its own size. The template's table only names the rods."""
    if case.dem is None:
        return False
    return case.dem.material != "adachi" or bool(case.dem.model_fields_set & {"box_width", "grain_scale"})


def declines(case: TrapdoorCase) -> str | None:
    """Why the rods will not run. A case that sizes its bed and is too large is refused instead, with the remedy."""
    if (reason := why_not_rods(case) or why_no_arching(case)) or _is_sized(case):
        return reason
    rods = rods_of(case)
    box_width = _UNASKED_BOX * case.door.width
    count = rod_count(rods.material, width=box_width, height=case.door.cover)
    if count > _MOST_UNASKED_RODS:
        return (
            f"it would take {count:,.0f} of Adachi's rods. A [dem] table with grain_scale and box_width asks for others"
        )
    # Such beds would take minutes and then get no verdict.
    if rods.friction_angle and not same_ground(rods.friction_angle, case.ground.friction_angle):
        return (
            f"the {rods.name} rods stand for a friction angle near {rods.friction_angle:g}°, not the case's "
            f"{case.ground.friction_angle:g}°. `tunnelcheck calibrate` gives a [dem] table for rods that have it"
        )
    try:
        require_feasible(rods.material, apparatus_of(case, box_width=box_width))
    except ValueError as error:
        return str(error)
    return None


def as_series(case: TrapdoorCase, settings: Settings) -> rod_series.Settings:
    apparatus = apparatus_of(case, box_width=None if _is_sized(case) else _UNASKED_BOX * case.door.width)
    run = Run(cover_ratio=apparatus.cover / apparatus.door_width, seeds=settings.seeds)
    return rod_series.Settings(runs=[run.model_copy(update={"box_width": apparatus.box_width})])


def plan(case: TrapdoorCase, settings: Settings) -> dict[str, Job]:
    return {} if declines(case) else rod_series.plan(case, as_series(case, settings))


def assess(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    statics = check_closed_form(case)
    if declines(case):
        return statics
    rods = rod_series.assess(case, as_series(case, settings), results)
    comparisons, warnings = [*rods.comparisons, *statics.comparisons], [*rods.warnings, *statics.warnings]
    return replace(rods, comparisons=comparisons, warnings=warnings)


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["statics", *rod_series.TOLERANCES],
    title="Trapdoor: the closed forms against their judges",
    source="Terzaghi's and Tamura's door pressures and eq. 28, as given by Kikumoto, Kimura, Kishida and Tamura",
    basis=Basis("coding", "the formula", "its own statics"),
    declines=unless_dry_and_uniform,
)
