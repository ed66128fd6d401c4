"""Cases as a problem's first judge finds them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.job import Job
from benchmarks.core.problem import Problem
from benchmarks.core.results import JobRecord
from benchmarks.running.pool import job_calls
from benchmarks.running.records import record_of
from benchmarks.running.store import run_jobs
from benchmarks.running.worker import Crash, Finished, perform, unpack
from benchmarks.tasks.checking.function import inputs_text
from benchmarks.tasks.checking.legacy_answer import Point

QUICK_SECONDS = 0.1
"""A judge that takes less for a case is asked freely, and its results are not worth saving."""
_WORTH_PROCESSES = 1.0
_MOST_KEPT = 4096
_kept: dict[str, Finished] = {}
"""Results by their jobs' keys, since a test suite checks many formulas on one sample."""


@dataclass(frozen=True)
class Judged:
    points: Sequence[Point | None]
    """One for each case; None where the judge refused it."""
    refusals: Sequence[str] = ()
    records: Sequence[JobRecord] = ()


def seconds_for(problem: Problem, case: Case) -> float:
    return sum(job.seconds for job in problem.judges[0].plan(case).values())


def judged(problem: Problem, cases: Sequence[Case], folder: Path | None = None, workers: int | None = None) -> Judged:
    """Slow jobs are saved in the `folder` as they finish, and found there again."""
    judge, plans = problem.judges[0], [_plan(problem, case) for case in cases]
    jobs = {job.key: job for plan in plans if not isinstance(plan, str) for job in plan.values()}
    ended = _outcomes(jobs, folder, workers)
    points: list[Point | None] = []
    refusals = []
    for case, plan in zip(cases, plans, strict=True):
        own = {} if isinstance(plan, str) else {name: ended[job.key] for name, job in plan.items()}
        crashes = [each for each in own.values() if isinstance(each, Crash)]
        if refusal := plan if isinstance(plan, str) else next((crash.message for crash in crashes), ""):
            refusals.append(f"{refusal.rstrip('.')} ({inputs_text(problem.space.arguments_of(case))})")
            if not all(crash.bad_input for crash in crashes):
                raise RuntimeError(f"{judge.title} cannot solve a case: {refusals[-1]}")
        results = {name: each.result for name, each in own.items() if isinstance(each, Finished)}
        points.append(None if refusal else Point(problem, case, judge, judge.measure(case, results)))
    slow = [(key, job) for key, job in jobs.items() if job.seconds >= QUICK_SECONDS]
    return Judged(
        points, refusals, [record_of(f"{judge.name} {n}", job, ended[k]) for n, (k, job) in enumerate(slow, 1)]
    )


def _plan(problem: Problem, case: Case) -> dict[str, Job] | str:
    """The jobs of a case, or why the judge cannot take it."""
    judge = problem.judges[0]
    try:
        return judge.declines(case) or {name: replace(job, by_version=False) for name, job in judge.plan(case).items()}
    except ValueError as error:
        return str(error)


def _outcomes(jobs: dict[str, Job], folder: Path | None, workers: int | None) -> dict[str, Finished | Crash]:
    if len(_kept) > _MOST_KEPT:
        _kept.clear()
    saving = folder if any(job.seconds >= QUICK_SECONDS for job in jobs.values()) else None
    new = {key: job for key, job in jobs.items() if saving or key not in _kept}
    ended: dict[str, Finished | Crash]
    if not saving and sum(job.seconds for job in new.values()) < _WORTH_PROCESSES:
        packed = (perform(*call) for call in job_calls(list(new.values())))
        ended = {key: each if isinstance(each, Crash) else unpack(each) for key, each in zip(new, packed, strict=True)}
    else:
        ended = run_jobs(new.values(), saving, workers=workers)
    _kept.update({key: each for key, each in ended.items() if isinstance(each, Finished)})
    return {key: ended.get(key) or _kept[key] for key in jobs}


def solved(found: Judged, title: str, *, others: bool = False) -> list[str]:
    """Refuse if no case was solved and there are no `others`, and else say how many were not."""
    if found.refusals and not (others or any(found.points)):
        raise InputError(f"{title} can solve none of the cases: {found.refusals[0]}")
    count = f"{len(found.refusals)} of {len(found.points)}"
    return [f"{count} cases are left out, as {title} cannot solve them: {each}." for each in found.refusals[:1]]
