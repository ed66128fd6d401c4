"""The fit of a material's friction to a door load, carried out again, and what a measured angle would have chosen."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated

from pydantic import Field

from benchmarks.core.case import Number, Section, Tolerance
from benchmarks.core.findings import Comparison, Findings, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.study import Study
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.rods import result_tables
from benchmarks.problems.trapdoor.rods.comparisons import door_comparisons
from benchmarks.problems.trapdoor.rods.fitting import FrictionLadder, JobsByFriction, door_ladder, ladder_jobs
from benchmarks.problems.trapdoor.rods.formulas import DoorFormulas
from benchmarks.problems.trapdoor.rods.runs import PlannedBeds, Run, plan_beds
from benchmarks.problems.trapdoor.rods.samples import BiaxialSamples, sample_jobs
from benchmarks.problems.trapdoor.rods.setup import TWO_ANGLES, rods_of, table_of
from benchmarks.problems.trapdoor.rods.statements import door_statement
from benchmarks.problems.trapdoor.rods.verdicts import SELF_CHECK, SOUNDNESS
from dem import FrictionFit, measured

_ROUNDED = Tolerance(value=5e-3, reason="The friction is the fit's, rounded to two decimals.")
_SAMPLE_SEEDS = 2
_Friction = Annotated[Number, Field(gt=0, le=10)]


class Settings(Section):
    frictions: list[_Friction] = Field(min_length=2)
    """Those at which the case's door is run."""
    seeds: int = Field(ge=2, le=100)
    """Beds at each of them."""
    angle_frictions: list[_Friction] = Field(min_length=2)
    """Those at which biaxial samples are run."""
    angle_friction: _Friction
    """The one that gives the published 21.9°. The study checks it, and runs its doors."""
    runs: list[Run] = Field(min_length=1)


def _door_jobs(case: TrapdoorCase, settings: Settings) -> JobsByFriction:
    return ladder_jobs(case, rods_of(case), settings.frictions, beds=settings.seeds, first_seed=table_of(case).seed)


def _sample_jobs(case: TrapdoorCase, settings: Settings) -> JobsByFriction:
    groups = {}
    for place, friction in enumerate(settings.angle_frictions):
        first = table_of(case).seed + place * _SAMPLE_SEEDS
        material = replace(rods_of(case).material, friction=friction)
        groups[friction] = sample_jobs(f"friction {friction:g}", material, range(first, first + _SAMPLE_SEEDS))
    return groups


def _angle_beds(case: TrapdoorCase, settings: Settings) -> PlannedBeds:
    rods = rods_of(case)
    by_angle = replace(
        rods,
        name=f"friction {settings.angle_friction:g}",
        material=replace(rods.material, friction=settings.angle_friction),
        basis="blind",
        fitted_cover=None,
    )
    return plan_beds(case, by_angle, settings.runs)


def plan(case: TrapdoorCase, settings: Settings) -> dict[str, Job]:
    groups = [*_door_jobs(case, settings).values(), *_sample_jobs(case, settings).values()]
    return {name: job for jobs in groups for name, job in jobs.items()} | _angle_beds(case, settings).jobs


def assess(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    rods = rods_of(case)
    formulas = DoorFormulas.of(case)
    target = float(formulas.door(case.door.cover / case.door.width)) * case.ground.unit_weight * case.door.cover
    doors = door_ladder(case, rods, _door_jobs(case, settings), results)
    angles = _angle_ladder(case, settings, results)
    checks = [
        _is_the_fit(f"{rods.label}: friction", rods.material.friction, doors.fit(target)),
        _is_the_fit("friction for the published angle", settings.angle_friction, angles.fit(measured.FRICTION_ANGLE)),
    ]
    findings = Findings(comparisons=checks) + doors.findings(target) + angles.findings(measured.FRICTION_ANGLE)
    return findings + _angle_loads(case, settings, results) + Findings(statements=[TWO_ANGLES, rods.describe()])


def _is_the_fit(name: str, friction: float, fit: FrictionFit | None) -> Comparison:
    return verify(name, value=friction, reference=fit.friction if fit else float("nan"), tolerance=_ROUNDED)


def _angle_ladder(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> FrictionLadder:
    angles = {}
    checks = []
    for friction, jobs in _sample_jobs(case, settings).items():
        samples = BiaxialSamples.gather(f"samples of friction {friction:g}", rods_of(case).material, jobs, results)
        checks += samples.soundness(case.tolerances)
        if values := samples.sound(case.tolerances).values("friction_angle"):
            angles[friction] = values
    return FrictionLadder("biaxial angle", "deg", 1.0, angles, checks)


def _angle_loads(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    """The doors of the rods that the published angle alone would have chosen."""
    checked = _angle_beds(case, settings).check(results)
    findings = Findings(comparisons=checked.checks, warnings=checked.warnings)
    if checked.series is None:
        return findings
    series = replace(checked.series, stands_for_tests=True)
    formulas = DoorFormulas.of(case)
    loads = Findings(
        comparisons=door_comparisons(series, formulas, case.tolerances),
        statements=[door_statement(series, formulas, case.tolerances["door_pressure"].value)],
        tables=[result_tables.load_table([series], formulas)],
    )
    return loads + findings


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["door_pressure", *SOUNDNESS],
    title="How the rods' friction was fitted",
    basis=SELF_CHECK,
)
