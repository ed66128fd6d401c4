"""The rods as the door's judge: the mean loads of several beds."""

from collections.abc import Mapping
from dataclasses import replace

from benchmarks.core.case import validate
from benchmarks.core.job import Job, Result
from benchmarks.core.judge import Judgement
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.rods.runs import PlannedBeds, plan_beds
from benchmarks.problems.trapdoor.rods.saved import judgement
from benchmarks.problems.trapdoor.rods.setup import rods_of
from benchmarks.problems.trapdoor.rods.solve import mean_of_beds
from benchmarks.problems.trapdoor.studies.trapdoor import Settings, as_series


def _planned(case: TrapdoorCase) -> PlannedBeds:
    """The very beds that the case's default study runs, so that `run` lays them once."""
    settings = validate(Settings, {} if case.benchmark.study else case.benchmark.settings, within="benchmark.settings")
    series = as_series(case, settings)
    return plan_beds(case, rods_of(case), series.runs, frames=series.frames)


def plan(case: TrapdoorCase) -> dict[str, Job]:
    return _planned(case).jobs


def measure(case: TrapdoorCase, results: Mapping[str, Result]) -> Judgement:
    series = _planned(case).check(results).series
    if series is None or series.covers[0].count < 2:
        return Judgement(failure="an interval needs two sound beds")
    beds = series.covers[0].beds
    return replace(judgement(series, 0, case.tolerances), solution=lambda: mean_of_beds(case, beds))
