"""The rods as the door's judge: the mean load of several beds."""

from collections.abc import Mapping

from benchmarks.core.case import validate
from benchmarks.core.job import Job, Result
from benchmarks.core.judge import Interval, Judgement
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.rods.series import Cover, Series
from benchmarks.problems.trapdoor.rods.setup import apparatus_of, mismatches, rods_of
from benchmarks.problems.trapdoor.rods.solve import mean_of_beds
from benchmarks.problems.trapdoor.rods.verdicts import is_sound
from benchmarks.problems.trapdoor.studies import rod_series
from benchmarks.problems.trapdoor.studies.trapdoor import Settings, as_series


def plan(case: TrapdoorCase) -> dict[str, Job]:
    settings = validate(Settings, {} if case.benchmark.study else case.benchmark.settings, within="benchmark.settings")
    return rod_series.plan(case, as_series(case, settings))


def measure(case: TrapdoorCase, results: Mapping[str, Result]) -> Judgement:
    rods = rods_of(case)
    beds = [bed for bed in results.values() if is_sound(bed, rods.material.solid_fraction, case.tolerances)]
    if len(beds) < 2:
        return Judgement(failure="an interval needs two sound beds")
    apparatus = apparatus_of(case, box_width=as_series(case, Settings()).runs[0].box_width)
    cover = Cover.of(apparatus, case.ground.unit_weight, beds)
    series = Series(rods, [cover], case.ground.friction_angle)
    return Judgement(
        {"door_pressure": Interval(series.door[0].low * cover.overburden, series.door[0].high * cover.overburden)},
        label=f"{rods.name} rods ({rods.basis})",
        withheld=series.withheld(cover),
        band=case.tolerances["door_pressure"],
        solution=lambda: mean_of_beds(rods, beds, mismatches(case, rods)),
    )
