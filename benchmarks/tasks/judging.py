"""From cases to judged cases: a judge names its jobs, they are run, and it reads their results."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.job import Job
from benchmarks.core.judge import Judge, Judgement
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.problem import Problem
from benchmarks.core.results import JobRecord
from benchmarks.running.pool import job_calls
from benchmarks.running.records import record_of
from benchmarks.running.store import run_jobs
from benchmarks.running.worker import Crash, Finished, perform, unpack

QUICK_SECONDS = 0.1
"""A job that takes less is not worth saving by itself, nor listing in the results."""
_SECONDS_WORTH_PROCESSES = 1.0
_SECONDS_WORTH_SAVING = 2.5
"""For many quick jobs together. A user who mends a formula checks it again on the same sample."""
_MOST_REMEMBERED = 4096
_remembered: dict[str, Finished] = {}
"""Results by their jobs' keys, since a user's test suite checks many formulas on one sample."""


@dataclass(frozen=True)
class JudgePlan:
    """One judge's jobs for one case, or why it cannot take the case."""

    problem: Problem
    case: Case
    judge: Judge
    label: str = ""
    jobs: Mapping[str, Job] = field(default_factory=dict)
    refusal: str = ""

    def judged_case(self, outcomes: Mapping[str, Finished | Crash]) -> JudgedCase:
        """From the outcome of each of its jobs, by name."""
        judgement = self._judgement(outcomes)
        return JudgedCase(self.problem, judgement.case or self.case, self.judge, judgement, self.label)

    def _judgement(self, outcomes: Mapping[str, Finished | Crash]) -> Judgement:
        if self.refusal:
            return Judgement(refusal=self.refusal)
        results = {}
        for name, outcome in outcomes.items():
            if isinstance(outcome, Crash):
                return Judgement(refusal=outcome.message) if outcome.bad_input else Judgement(failure=outcome.message)
            results[name] = outcome.result
        judgement = self.judge.measure(self.case, results)
        if lacking := judgement.not_finite:
            return Judgement(failure=f"its {lacking[0]} is not a finite number")
        return judgement


def plan_judge(problem: Problem, judge: Judge, case: Case, label: str = "", *, detailed: bool = False) -> JudgePlan:
    """`detailed` is for a case that gets a report of its own."""
    plan = judge.detailed_plan if detailed and judge.detailed_plan else judge.plan
    if refusal := judge.declines(case):
        return JudgePlan(problem, case, judge, label, refusal=refusal)
    try:
        return JudgePlan(problem, case, judge, label, plan(case))
    except InputError as error:
        return JudgePlan(problem, case, judge, label, refusal=str(error))


@dataclass(frozen=True)
class Judging:
    """What came of running some judges on some cases."""

    cases: Sequence[JudgedCase]
    """One for each judge and case, in that order."""
    records: Sequence[JobRecord]
    """Of the jobs that were slow enough to save."""
    crashes: Sequence[str]
    """Errors of a model itself, as distinct from input that it refused."""


def judge_cases(
    problem: Problem,
    judges: Sequence[Judge],
    cases: Sequence[Case],
    folder: Path | None = None,
    workers: int | None = None,
    labels: Sequence[str] = (),
) -> Judging:
    """Run every judge on every case. Slow jobs are saved in the `folder` as they finish, and found there again."""
    labelled = list(zip(cases, labels or [""] * len(cases), strict=True))
    plans = [plan_judge(problem, judge, case, label) for judge in judges for case, label in labelled]
    # A saved job is reused only if the model's source is unchanged. The full suite alone trusts a version number.
    planned = [{name: replace(job, by_version=False) for name, job in plan.jobs.items()} for plan in plans]
    keys = [{name: job.key for name, job in jobs.items()} for jobs in planned]
    distinct = {keys[index][name]: job for index, jobs in enumerate(planned) for name, job in jobs.items()}
    outcomes = _outcomes(distinct, folder, workers)
    slow = [key for key, job in distinct.items() if job.seconds >= QUICK_SECONDS]
    crashes = [outcome.message for outcome in outcomes.values() if isinstance(outcome, Crash) and not outcome.bad_input]
    return Judging(
        cases=[
            plan.judged_case({name: outcomes[key] for name, key in plan_keys.items()})
            for plan, plan_keys in zip(plans, keys, strict=True)
        ],
        records=[record_of(f"job {number}", distinct[key], outcomes[key]) for number, key in enumerate(slow, 1)],
        crashes=list(dict.fromkeys(crashes)),
    )


def _outcomes(jobs: Mapping[str, Job], folder: Path | None, workers: int | None) -> dict[str, Finished | Crash]:
    if len(_remembered) > _MOST_REMEMBERED:
        _remembered.clear()
    costs = [job.seconds for job in jobs.values()]
    saving = folder if max(costs, default=0) >= QUICK_SECONDS or sum(costs) >= _SECONDS_WORTH_SAVING else None
    pending = {key: job for key, job in jobs.items() if saving or key not in _remembered}
    if saving or sum(job.seconds for job in pending.values()) >= _SECONDS_WORTH_PROCESSES:
        outcomes = run_jobs(pending.values(), saving, workers=workers)
    else:
        outcomes = run_here(pending)
    _remembered.update({key: outcome for key, outcome in outcomes.items() if isinstance(outcome, Finished)})
    return {key: outcomes.get(key) or _remembered[key] for key in jobs}


def run_here(jobs: Mapping[str, Job]) -> dict[str, Finished | Crash]:
    """The outcome of each job under its name, from this process and with nothing saved."""
    outcomes: dict[str, Finished | Crash] = {}
    for name, call in zip(jobs, job_calls(list(jobs.values())), strict=True):
        packed = perform(*call)
        outcomes[name] = packed if isinstance(packed, Crash) else unpack(packed)
    return outcomes
