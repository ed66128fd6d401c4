"""From plans to results: run every job, then let each study judge its own."""

import json
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

from benchmarks.case import Case, Section
from benchmarks.errors import InputError
from benchmarks.findings import Findings
from benchmarks.job import as_json
from benchmarks.output import claim
from benchmarks.problem import find_problem
from benchmarks.provenance import machine, package_versions
from benchmarks.report.publish import REPORT_FILES, outcome_of, publish
from benchmarks.results import Input, JobRecord, Outcome, Results
from benchmarks.running.pool import job_calls, result_of
from benchmarks.running.store import run_jobs
from benchmarks.running.worker import Crash, Finished, crash_of, perform
from benchmarks.study import Plan, file_name


def run_plans(
    plans: Sequence[Plan], folder: Path, *, workers: int | None = None, scheduler: str | None = None
) -> Results:
    """Solve, compare and write the report. A crashed job is recorded and the rest finish."""
    start = time.perf_counter()
    claim(folder, REPORT_FILES)
    jobs = run_jobs((job for plan in plans for job in plan.jobs.values()), folder, workers=workers, scheduler=scheduler)
    outcomes = []
    files: dict[str, bytes] = {}
    for plan in plans:
        outcome, own_files = _judge(plan, {name: jobs[job.key] for name, job in plan.jobs.items()})
        outcomes.append(outcome)
        files |= own_files
    results = Results(benchmarks=outcomes, seconds=round(time.perf_counter() - start, 1))
    publish(results, folder, files=files, workers=workers)
    refusals = [job.message for job in jobs.values() if isinstance(job, Crash) and job.bad_input]
    if refusals:
        raise InputError("\n".join(dict.fromkeys(refusals)))
    return results


def assess_here(plan: Plan) -> Findings:
    """Run a plan's jobs in this process and judge them, raising whatever goes wrong."""
    calls = zip(plan.jobs, job_calls(list(plan.jobs.values())), strict=True)
    return plan.study.assess(plan.case, plan.settings, {name: result_of(perform(*call)) for name, call in calls})


def inputs_of(case: Case, *settings: Section) -> list[Input]:
    """The physical inputs of a case and the settings of its study, defaults included."""
    shared = tuple(Case.model_fields)
    rows = [row for row in case.described() if row[0].partition(".")[0] not in shared]
    rows += [row for section in settings for row in section.described()]
    return [Input(key=key, value=value, unit=unit) for key, value, unit in rows]


def _judge(plan: Plan, jobs: Mapping[str, Finished | Crash]) -> tuple[Outcome, dict[str, bytes]]:
    finished = {name: job.result for name, job in jobs.items() if isinstance(job, Finished)}
    crashes = {f"job '{name}'": job for name, job in jobs.items() if isinstance(job, Crash)}
    findings, sketch = Findings(comparisons=()), None
    try:
        findings = plan.study.assess(plan.case, plan.settings, finished)
        sketch = findings.sketch or (find_problem(plan.case.problem).sketch(plan.case) if plan.case.problem else None)
    except Exception as error:
        # A study that lacks a job's result may well raise; the job's crash is then the whole story.
        crashes = crashes or {"the comparison": crash_of(error)}
    for what, crash in crashes.items():
        if not crash.bad_input:
            print(f"{plan.name}: {what} crashed\n{crash.trace or crash.message}", file=sys.stderr)
    fields = {name: content for result in finished.values() for name, content in result.get("files", {}).items()}
    outcome, files = outcome_of(plan.name, plan.title, findings, fields)
    if findings.summary is not None and not crashes and not outcome.failed:
        summary = json.dumps(findings.summary, default=as_json, indent=1, ensure_ascii=False, allow_nan=False)
        files[f"summaries/{file_name(plan.name)}.json"] = f"{summary}\n".encode()
    context = {
        "source": plan.source,
        "problem": plan.case.problem,
        "inputs": inputs_of(plan.case, plan.settings),
        "jobs": [_record(plan, name, job) for name, job in jobs.items()],
        "crashes": [f"{what}: {crash.message}" for what, crash in crashes.items()],
        "sketch": sketch,
    }
    return outcome.model_copy(update=context), files


def _record(plan: Plan, name: str, ended: Finished | Crash) -> JobRecord:
    job = plan.jobs[name]
    inputs = json.loads(json.dumps(job.inputs, default=as_json))
    record = JobRecord(name=name, key=job.key, inputs=inputs, version=job.version)
    if isinstance(ended, Crash):
        return record
    elsewhere = ended.environment != {"machine": machine(), "packages": package_versions()}
    return record.model_copy(update={"seconds": ended.seconds, "environment": ended.environment if elsewhere else None})
