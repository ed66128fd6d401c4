"""`sweep`: a case solved over one or two of its keys."""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from benchmarks.core.case import Case, match_name
from benchmarks.core.errors import InputError
from benchmarks.core.job import Result
from benchmarks.core.options import read_jobs
from benchmarks.core.results import inputs_of
from benchmarks.report.publish import publish_findings
from benchmarks.report.report import Report
from benchmarks.tasks.inputs import FilePath, as_case, output_folder, problem_of
from benchmarks.tasks.solve import CLOSED_FORM, model_name
from benchmarks.tasks.sweeping.axes import Axis, curve_axis, parse_axes, points_of
from benchmarks.tasks.sweeping.findings import Answers, sweep_findings
from benchmarks.tasks.sweeping.grid import Points, Source, answers_at, impossible, solve_grid

Values = str | Iterable[Any]
Named = str | Callable[..., Any]

_POINTS_TRIED = 12


def sweep(
    case: Case | FilePath,
    *,
    vary: Mapping[str, Values] | Sequence[tuple[str, Values]],
    model: str | Sequence[str] = CLOSED_FORM,
    formula: Named | Sequence[Named] | None = None,
    quantity: str | Sequence[str] = (),
    out: FilePath | None = None,
    jobs: int | None = None,
) -> Report:
    """Solve a case over one or two keys, by the closed form or each `formula`, and by each `model`.

    `vary` maps a key to its numbers or choices as a case file would hold them, or to "FROM:TO:N". The report's table
    "sweep" holds every point, and there is a figure for each `quantity`. With `out`, they are written to that folder.
    """
    started, case = time.perf_counter(), as_case(case)
    jobs = read_jobs(jobs)
    asked = [model_name(case, name) for name in _several(model)]
    axes = parse_axes(list(vary.items()) if isinstance(vary, Mapping) else vary, case)
    points = points_of(axes)
    if reason := impossible(case, points):
        raise InputError(f"--vary reaches {reason}")
    formulas = _formulas(case, _several(formula), points)
    models = [Source(name, problem_of(case).judge(name).title, name) for name in asked if name != CLOSED_FORM]
    sources = list(dict.fromkeys([*formulas, *models]))
    wanted = _quantities(case, _several(quantity), sources, points)
    folder = output_folder(out)
    answers = solve_grid(case, points, sources, folder, jobs)
    for source, own in answers.items():
        if source.model in asked and all(answer.get("refused") for answer in own):
            raise InputError(f"the {source.name} model cannot solve this case: {own[0]['error']}")
    crashes = {f"{s.name}: {a['error']}" for s, own in answers.items() for a in own if not a.get("refused", True)}
    varied = [axis.key for axis in axes]
    results = publish_findings(
        case.name,
        f"{case.benchmark.title or case.name} over {' and '.join(varied)}",
        sweep_findings(problem_of(case), axes, answers, wanted, _curves(case, axes, formulas)),
        folder,
        keep_earlier=True,
        started=started,
        problem=case.problem,
        inputs=[row for row in inputs_of(case) if row.key not in varied],
        crashes=sorted(crashes),
    )
    return Report(results, folder)


def _several(given: Any) -> list[Any]:
    items = [given] if isinstance(given, str) or callable(given) else given or ()
    return [part for item in items for part in (item.split(",") if isinstance(item, str) else [item])]


def _formulas(case: Case, given: Sequence[Any], points: Points) -> list[Source]:
    """Those named, each of which must claim some point, or with "all" every one that does."""
    problem, sources = problem_of(case), dict[str, Source]()
    for item in given:
        for each in [formula.name for formula in problem.formulas] if item == "all" else [item]:
            formula = problem.formula(each)
            source = Source(formula.name, formula.name, formula=formula.name if isinstance(each, str) else each)
            if any(not formula.declines(case.changed(changes)) for changes in points):
                if sources.setdefault(formula.name, source) != source:
                    raise InputError(f"two formulas are called '{formula.name}'; rename one")
            elif item != "all":
                reason = formula.declines(case.changed(points[0]))
                raise InputError(f"the formula '{formula.name}' claims no point of this sweep: {reason}")
    return list(sources.values()) or [Source(CLOSED_FORM, "closed form")]


def _quantities(case: Case, given: Sequence[str], sources: Sequence[Source], points: Points) -> list[str]:
    """Their proper names. A formula is asked what it gives, at a few points; a model has said so beforehand."""
    problem, known = problem_of(case), list[str]()
    tried = [*points[:: max(1, len(points) // _POINTS_TRIED)], *points[1:2], *points[-2:]]
    for source in sources if given else ():
        if source.is_formula:
            answers = answers_at(case, tried, source.model, source.formula)
            known += [name for answer in answers for name in answer.get("quantities", ())] or problem.quantities
        else:
            known += [*problem.quantities, *problem.judge(source.model).extras]
    return list(dict.fromkeys(match_name(name, list(dict.fromkeys(known)), "--quantity") for name in given))


def _curves(case: Case, axes: Sequence[Axis], formulas: Sequence[Source]) -> tuple[Sequence[Axis], Answers]:
    """The formulas between the points of a coarse sweep, unless its key takes only whole numbers."""
    fine = [axis.smooth() if index == curve_axis(axes) else axis for index, axis in enumerate(axes)]
    answers: dict[Source, list[Result]] = {}
    if fine != list(axes) and not impossible(case, points := points_of(fine)):
        answers = {source: answers_at(case, points, source.model, source.formula) for source in formulas}
    return fine, answers
