"""`sweep`: a case solved over one or two of its keys."""

import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from benchmarks.core.case import Case, match_name
from benchmarks.core.errors import InputError, misspelt
from benchmarks.core.findings import Findings
from benchmarks.core.formula import Formula, Named
from benchmarks.core.judge import Judge
from benchmarks.core.options import read_jobs, several
from benchmarks.core.problem import Problem
from benchmarks.core.results import JobRecord, inputs_of
from benchmarks.core.text import squash
from benchmarks.report.publish import publish_findings
from benchmarks.report.report import Report
from benchmarks.running.progress import with_progress
from benchmarks.tasks.inputs import FilePath, as_case, output_folder, problem_of
from benchmarks.tasks.judging import Judging, judge_cases
from benchmarks.tasks.solve import CLOSED_FORM, model_name, with_tolerances
from benchmarks.tasks.sweeping.axes import Axis, Vary, corners_of, curve_axis, labels_of, parse_axes, points_of
from benchmarks.tasks.sweeping.findings import SolvedGrid, sweep_findings
from benchmarks.tasks.sweeping.formulas import swept_formulas
from benchmarks.tasks.sweeping.grid_values import bounded_name, units_of
from benchmarks.tasks.sweeping.methods import (
    Changes,
    Method,
    PointResult,
    formula_result,
    model_result,
    solve_in_jobs,
)

_CLOSED_FORM_SECONDS = 0.002
_POINTS_WORTH_PROCESSES = 1000
_POINTS_TRIED = 12
_SECONDS_FOR_SMOOTH_CURVES = 5
"""The longest that a user's formula may be kept solving between the points of a coarse sweep."""


@dataclass(frozen=True)
class SweepPoints:
    """The points of a sweep, and where and by how many processes its jobs are run."""

    problem: Problem
    case: Case
    changes: Sequence[Changes]
    cases: Sequence[Case]
    labels: Sequence[str]
    folder: Path | None
    workers: int | None

    def only(self, indices: Sequence[int]) -> "SweepPoints":
        return replace(
            self,
            changes=[self.changes[index] for index in indices],
            cases=[self.cases[index] for index in indices],
            labels=[self.labels[index] for index in indices],
        )

    def in_jobs(self, model: str, seconds: float, formula: str | None = None) -> list[PointResult]:
        return solve_in_jobs(
            self.case,
            self.changes,
            model=model,
            formula=formula,
            seconds=seconds,
            folder=self.folder,
            workers=self.workers,
        )


def sweep(
    case: Case | FilePath,
    *,
    vary: Vary,
    model: str | Sequence[str] = CLOSED_FORM,
    formula: Named | Sequence[Named] | None = None,
    quantity: str | Sequence[str] = (),
    out: FilePath | None = None,
    jobs: int | None = None,
) -> Report:
    """Solve a case over one or two keys, by the closed form or each `formula`, and by each `model`.

    `vary` maps a key to its numbers or choices as a case file would hold them, or to "FROM:TO:N". The report's table
    "sweep" holds every point, and there is a figure for each `quantity`. With a model, the report has answers too.
    With `out`, they are written to that folder.
    """
    started = time.perf_counter()
    case = as_case(case)
    problem = problem_of(case)
    models = dict.fromkeys(model_name(case, name) for name in _names(model))
    judges = [problem.judge(name) for name in models if name != CLOSED_FORM]
    axes = parse_axes(vary, case)
    changes = points_of(axes)
    cases = _cases(with_tolerances(case), changes)
    formulas = swept_formulas(problem, _names(formula), cases)
    points = SweepPoints(problem, case, changes, cases, labels_of(axes), output_folder(out), read_jobs(jobs))
    wanted, first_jobs = _quantities(_names(quantity), points, axes, formulas.tabulated.values(), judges)

    results = {}
    quick_formulas = {}
    for method, tabulated in formulas.tabulated.items():
        begun = time.perf_counter()
        results[method] = _formula_results(tabulated, points, is_judged=bool(judges))
        seconds_per_point = (time.perf_counter() - begun) / len(cases)
        if not tabulated.problem or seconds_per_point * len(points_of(_smooth(axes))) < _SECONDS_FOR_SMOOTH_CURVES:
            quick_formulas[method] = tabulated
    judging, model_results = _run_models(judges, points)
    results |= model_results
    _refuse_if_unsolved(results, judging, models)
    evaluation = formulas.evaluate(judging.cases, name=case.name)

    varied = [axis.key for axis in axes]
    smooth = _between_points(case, axes, quick_formulas)
    which = Findings(statements=formulas.default_sentences(cases))
    published = publish_findings(
        case.name,
        f"{case.benchmark.title or case.name} over {' and '.join(varied)}",
        sweep_findings(problem, SolvedGrid(axes, results), smooth, evaluation, wanted) + which,
        points.folder,
        keep_earlier=True,
        started=started,
        problem=case.problem,
        inputs=[row for row in inputs_of(case) if row.key not in varied],
        jobs=[_as_first_run(record, first_jobs) for record in judging.records],
        crashes=[*judging.crashes, *_failures(results, are_answers=bool(judges))],
        formulas=list(dict.fromkeys(f.name for f in formulas.named or map(formulas.default_for, cases))),
    )
    return Report(published, points.folder)


def _names(given: Any) -> list[Any]:
    """The values of an option that may be repeated, or list several with commas."""
    return [part for item in several(given) for part in (item.split(",") if isinstance(item, str) else [item])]


def _cases(case: Case, points: Sequence[Changes]) -> list[Case]:
    cases = []
    for changes in points:
        try:
            cases.append(case.changed(changes))
        except InputError as error:
            point = ", ".join(f"{key} = {value}" for key, value in changes.items())
            raise InputError(f"--vary reaches {point}: {error}") from error
    return cases


def _formula_results(formula: Formula, points: SweepPoints, *, is_judged: bool) -> list[PointResult]:
    """In this process if a verdict needs them too, or if the formula is a user's, which no worker can import."""
    if is_judged or formula.problem or len(points.cases) < _POINTS_WORTH_PROCESSES:
        return [formula_result(formula, case) for case in with_progress(f"points of {formula.name}", points.cases)]
    return points.in_jobs(CLOSED_FORM, _CLOSED_FORM_SECONDS, None if formula.name == CLOSED_FORM else formula.name)


def _run_models(judges: Sequence[Judge], points: SweepPoints) -> tuple[Judging, dict[Method, list[PointResult]]]:
    """Each point is solved once, for both the verdict and the table."""
    judging = judge_cases(points.problem, judges, points.cases, points.folder, points.workers, points.labels)
    results = {}
    for judge in judges:
        its_results = [model_result(judged) for judged in judging.cases if judged.judge is judge]
        # A model may solve a case that it will not judge, as rods of another friction angle do.
        declined = [index for index, case in enumerate(points.cases) if judge.declines(case)]
        for index, result in zip(declined, points.only(declined).in_jobs(judge.name, judge.seconds), strict=True):
            its_results[index] = result
        results[Method(judge.name, judge.title, is_formula=False)] = its_results
    return judging, results


def _refuse_if_unsolved(
    results: Mapping[Method, Sequence[PointResult]], judging: Judging, asked: Iterable[str]
) -> None:
    """A model that takes no point at all is bad input."""
    for method, its_results in results.items():
        tried = any(judged.judgement.failure for judged in judging.cases if judged.judge.name == method.name)
        if method.name in asked and not tried and all(result.error and not result.failed for result in its_results):
            raise InputError(f"the {method.name} model cannot solve this case: {its_results[0].error}")


def _failures(results: Mapping[Method, Sequence[PointResult]], *, are_answers: bool) -> list[str]:
    """The methods' own errors, but for those of formulas where they stand among the answers as a FAIL."""
    failures = {
        f"{method.name}: {result.error}"
        for method, its_results in results.items()
        for result in its_results
        if result.failed and not (are_answers and method.is_formula)
    }
    return sorted(failures)


def _quantities(
    given: Sequence[str],
    points: SweepPoints,
    axes: Sequence[Axis],
    formulas: Iterable[Formula],
    judges: Sequence[Judge],
) -> tuple[list[str], Sequence[JobRecord]]:
    """Their proper names, settled before the grid is solved, and any jobs that this took."""
    if not given:
        return [], []
    records: Sequence[JobRecord] = []
    count = len(points.cases)
    tried = points.only(sorted({*range(0, count, max(1, count // _POINTS_TRIED)), *corners_of(axes)}))
    known = list(units_of([formula_result(formula, case) for formula in formulas for case in tried.cases]))
    if judges or not known:
        known += points.problem.quantities
    # Only a model can say what else it gives, and its corners are then not solved again. A slip needs no asking.
    strange = [name for name in given if squash(bounded_name(str(name))) not in map(squash, known)]
    if judges and strange and not any(misspelt(name, known) for name in strange):
        judging, model_results = _run_models(judges, points.only(corners_of(axes)))
        records = judging.records
        for results in model_results.values():
            known += units_of(results)
    known = list(dict.fromkeys(map(bounded_name, known)))
    return list(dict.fromkeys(match_name(bounded_name(str(name)), known, "--quantity") for name in given)), records


def _as_first_run(record: JobRecord, earlier: Sequence[JobRecord]) -> JobRecord:
    """A job that this sweep has itself just run does not count as reused."""
    return next(
        (first.model_copy(update={"name": record.name}) for first in earlier if first.key == record.key), record
    )


def _smooth(axes: Sequence[Axis]) -> list[Axis]:
    return [axis.smooth() if index == curve_axis(axes) else axis for index, axis in enumerate(axes)]


def _between_points(case: Case, axes: Sequence[Axis], formulas: Mapping[Method, Formula]) -> SolvedGrid:
    """The formulas between the points of a coarse sweep, so that their curves are smooth."""
    smooth = _smooth(axes)
    if smooth == list(axes):
        return SolvedGrid(axes, {})
    try:
        cases = _cases(case, points_of(smooth))
    except InputError:
        # A key such as a count takes only whole numbers.
        return SolvedGrid(axes, {})
    results = {method: [formula_result(formula, case) for case in cases] for method, formula in formulas.items()}
    return SolvedGrid(smooth, results)
