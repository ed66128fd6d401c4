"""`run`: every job of some cases, then each case's answers and its study's findings."""

import sys
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.figure_guard import sketch_or_warning
from benchmarks.core.findings import Findings
from benchmarks.core.formula import Named
from benchmarks.core.options import read_jobs
from benchmarks.core.results import Outcome, Results, inputs_of
from benchmarks.core.text import file_name
from benchmarks.files.maps import map_bytes
from benchmarks.report.publish import outcome_of, publish
from benchmarks.report.report import Report
from benchmarks.report.wording import listed
from benchmarks.running.pool import result_of
from benchmarks.running.records import record_of
from benchmarks.running.store import run_jobs
from benchmarks.running.worker import Crash, Finished, crash_of
from benchmarks.tasks.answering import evaluation_findings
from benchmarks.tasks.inputs import FilePath, output_folder, problem_of
from benchmarks.tasks.judging import run_here
from benchmarks.tasks.named_formulas import formulas_named
from benchmarks.tasks.plans import Plan, select_plans


def run(
    *cases: Case | FilePath,
    formula: Named | Sequence[Named] = (),
    suite: str | None = None,
    out: FilePath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Report:
    """Set every formula that claims each case, or each named `formula`, against every judge that can take it.

    A bundled benchmark's name may stand for a case. With no case, the `suite` is run: "quick" or "full". With `out`,
    the report is written to that folder and the jobs saved there are reused. `jobs` is the number of processes, and
    `scheduler` the address of a dask cluster. A job that crashes is recorded, and the rest finish.
    """
    started = time.perf_counter()
    jobs = read_jobs(jobs)
    named = formulas_named(formula)
    plans = select_plans(cases, suite, named)
    folder = output_folder(out)
    every_job = [job for plan in plans for job in plan.jobs.values()]
    ended = run_jobs(every_job, folder, workers=jobs, scheduler=scheduler)
    outcomes = []
    files: dict[str, bytes] = {}
    refusals = []
    for plan in plans:
        plan_jobs = {name: ended[job.key] for name, job in plan.jobs.items()}
        outcome, its_files = _outcome(plan, plan_jobs)
        outcomes.append(outcome)
        files |= its_files
        study_jobs = [plan_jobs[name] for name in plan.study_jobs]
        refusals += [job.message for job in study_jobs if isinstance(job, Crash) and job.bad_input]
    results = Results(benchmarks=outcomes, seconds=round(time.perf_counter() - started, 1))
    if folder:
        publish(results, folder, files=files, workers=jobs)
    # Bad input is reported last, so that the other cases' results are not lost.
    if refusals:
        raise InputError("\n".join(dict.fromkeys(refusals)))
    return Report(results, folder)


def assess_here(plan: Plan) -> Findings:
    """Run a plan's jobs in this process and judge them, raising whatever goes wrong."""
    jobs = run_here(plan.jobs)
    for job in jobs.values():
        if isinstance(job, Crash):
            result_of(job)
    return _answers(plan, jobs) + _study(plan, jobs)


def _answers(plan: Plan, jobs: Mapping[str, Finished | Crash]) -> Findings:
    return evaluation_findings(plan.evaluation, plan.name, jobs) if plan.evaluation else Findings()


def _study(plan: Plan, jobs: Mapping[str, Finished | Crash]) -> Findings:
    results = {name: job.result for name in plan.study_jobs if isinstance(job := jobs[name], Finished)}
    findings = plan.study.assess(plan.case, plan.settings, results)
    basis = plan.study.basis
    return replace(findings, comparisons=basis.on(findings.comparisons)) if basis else findings


def _map_file(name: str, findings: Findings) -> dict[str, bytes]:
    """The saved map by its path, unless a failed check puts its points in doubt."""
    saved = findings.saved_map
    failed = {comparison.name for comparison in findings.comparisons if comparison.verdict == "FAIL"}
    if saved is None or failed - set(saved.left_out) or any(answer.verdict == "FAIL" for answer in findings.answers):
        return {}
    return {f"summaries/{file_name(name)}.json": map_bytes(saved)}


def _title(plan: Plan, findings: Findings) -> str:
    """The case file's own, or else one that names the formulas and the judges that they really met."""
    if plan.case.benchmark.title or not plan.evaluation:
        return plan.title
    titles = [formula.words for formula in plan.evaluation.formulas]
    formulas = listed(titles) if len(titles) <= 2 else f"{len(titles)} formulas"
    judges = listed(list(dict.fromkeys(answer.judge_title for answer in findings.answers)))
    return f"{plan.name}: {formulas} against {judges}" if judges else f"{plan.name}: {formulas}, with no judge"


def _sources(plan: Plan) -> str:
    """Where the formulas come from, for a case file that names no source of its own."""
    formulas = plan.evaluation.formulas if plan.evaluation else ()
    return "; ".join(f"for {formula.name}, {formula.source.rstrip('.')}" for formula in formulas if formula.source)


def _outcome(plan: Plan, jobs: Mapping[str, Finished | Crash]) -> tuple[Outcome, dict[str, bytes]]:
    """One benchmark as it is saved, and its files by their paths."""
    # A judge that refuses a case has not crashed: a gap says why it gave no answer.
    crashes = {
        f"job '{name}'": job
        for name, job in jobs.items()
        if isinstance(job, Crash) and (name in plan.study_jobs or not job.bad_input)
    }
    problem = problem_of(plan.case) if plan.case.problem else None
    findings = Findings()
    try:
        findings = _answers(plan, jobs)
        findings += _study(plan, jobs)
        if problem and problem.sketch and not findings.sketch:
            findings += sketch_or_warning(partial(problem.sketch, plan.case))
    except Exception as error:
        # A study that lacks a job's result may well raise; the job's crash is then the whole story.
        crashes = crashes or {"the comparison": crash_of(error)}
    for what, crash in crashes.items():
        if not crash.bad_input:
            print(f"{plan.name}: {what} crashed\n{crash.trace or crash.message}", file=sys.stderr)
    job_results = [job.result for job in jobs.values() if isinstance(job, Finished)]
    fields = {name: content for result in job_results for name, content in result.get("files", {}).items()}
    outcome, files = outcome_of(plan.name, _title(plan, findings), findings, fields)
    if not crashes:
        files |= _map_file(plan.name, findings)
    is_rating = bool(plan.case.benchmark.saved)
    practical = problem.space.practical if problem and is_rating else None
    context = {
        "source": plan.source or _sources(plan),
        "problem": plan.case.problem,
        "jobs": [record_of(name, job, jobs[name]) for name, job in plan.jobs.items()],
        "inputs": () if is_rating else inputs_of(plan.case, plan.settings),
        "crashes": [f"{what}: {crash.message}" for what, crash in crashes.items()],
        "formulas": plan.evaluation.required if plan.evaluation else (),
        "practical_cases": practical.words if practical else "",
    }
    return outcome.model_copy(update=context), files
