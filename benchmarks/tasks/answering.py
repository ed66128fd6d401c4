"""What a case file asks of `run`: its formulas against its judges, in one case, on a grid, or on saved maps."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from benchmarks.core.case import Case, match_name
from benchmarks.core.errors import InputError
from benchmarks.core.evaluation import Evaluation, evaluate
from benchmarks.core.figure_guard import figures_or_warning, findings_or_warning
from benchmarks.core.findings import Findings
from benchmarks.core.formula import Formula, Named
from benchmarks.core.job import Job
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.map_cases import map_of
from benchmarks.core.problem import Problem
from benchmarks.core.summary import summaries
from benchmarks.report import sentences
from benchmarks.report.answer_figures import grid_figures, single_figures
from benchmarks.running.worker import Crash, Finished
from benchmarks.tasks.inputs import problem_of
from benchmarks.tasks.judging import JudgePlan, plan_judge
from benchmarks.tasks.maps import rate, saved_cases

_MOST_CASES = 5000


@dataclass(frozen=True)
class EvaluationPlan:
    """The formulas to be judged, and the judges' work."""

    problem: Problem
    formulas: Sequence[Formula]
    required: Sequence[str]
    """What `--require` is about: the formulas that were named, or else the default one."""
    judge_plans: Mapping[str, JudgePlan]
    """By the words that start the names of their jobs."""
    is_grid: bool = False
    saved: Sequence[str] = ()
    """The saved maps that stand in for the judges' work."""

    @property
    def jobs(self) -> dict[str, Job]:
        return {prefix + name: job for prefix, plan in self.judge_plans.items() for name, job in plan.jobs.items()}


def plan_evaluation(case: Case, named: Sequence[Named]) -> EvaluationPlan:
    """The named formulas, or every one that claims some case, against every judge that the case file allows."""
    problem = _with_quantities(problem_of(case), case.benchmark.quantities)
    cases = _grid(case)
    formulas = _named_formulas(problem, named) or list(problem.formulas)
    if not case.benchmark.saved:
        formulas = _claiming(problem, formulas, list(cases.values()), named=bool(named))
    names = [formula.name for formula in formulas]
    required = names if named else names[:1]
    if case.benchmark.saved:
        return EvaluationPlan(problem, formulas, required, {}, saved=case.benchmark.saved)
    judge_plans = {}
    for judge in [problem.judge(name) for name in case.benchmark.judges] or problem.judges:
        for number, (label, grid_case) in enumerate(cases.items(), start=1):
            prefix = f"{judge.name} {number}: " if len(cases) > 1 else f"{judge.name}: "
            judge_plans[prefix] = plan_judge(problem, judge, grid_case, label, detailed=len(cases) == 1)
    return EvaluationPlan(problem, formulas, required, judge_plans, is_grid=len(cases) > 1)


def _with_quantities(problem: Problem, written: Sequence[str]) -> Problem:
    """The problem with only these of its quantities, if any are named."""
    wanted = [match_name(name, list(problem.quantities), "quantity") for name in written]
    return problem.restricted_to(wanted) if wanted else problem


def _named_formulas(problem: Problem, named: Sequence[Named]) -> list[Formula]:
    formulas: dict[str, Formula] = {}
    for formula in map(problem.formula, named):
        if formulas.setdefault(formula.name, formula) is not formula:
            raise InputError("two of the formulas have the same name; give one another with `name=` in its decorator")
    return list(formulas.values())


def _claiming(problem: Problem, formulas: Sequence[Formula], cases: Sequence[Case], *, named: bool) -> list[Formula]:
    """Those that claim some case. To name one that claims none is bad input."""
    claiming = [formula for formula in formulas if not all(map(formula.declines, cases))]
    for formula in formulas:
        if formula not in claiming and named:
            raise InputError(f"the formula '{formula.name}' does not claim this case: {formula.declines(cases[0])}")
    # Where no formula of the problem claims anything, the default one's gaps say why.
    return claiming or list(problem.formulas[:1])


def _grid(case: Case) -> dict[str, Case]:
    """By their labels, the case at every combination in `[benchmark.vary]`, the last key changing fastest."""
    vary = case.benchmark.vary
    if not vary:
        return {"": case}
    known = [*case.numeric_inputs(), *(key for key, _, _ in case.described())]
    keys = [match_name(key, known, "key of benchmark.vary") for key in vary]
    count = math.prod(map(len, vary.values()))
    if not 0 < count <= _MOST_CASES:
        raise InputError(f"benchmark.vary gives {count:,} cases; it must give from 1 to the limit of {_MOST_CASES:,}")
    cases = {}
    for values in itertools.product(*vary.values()):
        changes = dict(zip(keys, values, strict=True))
        cases[", ".join(f"{key} = {value}" for key, value in changes.items())] = case.changed(changes, si=False)
    return cases


def evaluation_findings(plan: EvaluationPlan, name: str, outcomes: Mapping[str, Finished | Crash]) -> Findings:
    """The answers and the gaps, with their sentences and figures. `outcomes` are those of the plan's jobs."""
    if plan.saved:
        return _saved_findings(plan, name)
    judged_cases = [
        judge_plan.judged_case({job: outcomes[prefix + job] for job in judge_plan.jobs})
        for prefix, judge_plan in plan.judge_plans.items()
    ]
    evaluation = evaluate(plan.formulas, judged_cases, name=name)
    warnings = sentences.gap_sentences(evaluation.gaps, evaluation.answers)
    warnings += [warning for judged in judged_cases for warning in judged.judgement.warnings]
    findings = Findings(answers=evaluation.answers, gaps=evaluation.gaps, warnings=warnings)
    if plan.is_grid:
        return findings + _grid_findings(evaluation, judged_cases)
    return findings + _single_findings(evaluation, judged_cases)


def _single_findings(evaluation: Evaluation, judged_cases: Sequence[JudgedCase]) -> Findings:
    findings = Findings(
        statements=[sentences.case_sentence(summary) for summary in summaries(evaluation.answers, unjudged=True)],
        warnings=[warning for trial in evaluation.trials for warning in trial.reply.warnings],
    )
    findings += figures_or_warning("of the answers", lambda: single_figures(evaluation.answers))
    for judged in judged_cases:
        if judged.judgement.findings:
            findings += findings_or_warning(f"of {judged.judge_title}", judged.judgement.findings)
    return findings


def _grid_findings(evaluation: Evaluation, judged_cases: Sequence[JudgedCase]) -> Findings:
    solved = [judged for judged in judged_cases if judged.judgement.quantities]
    by_first_judge = [judged for judged in solved if judged.judge is solved[0].judge]
    return figures_or_warning("of the answers", lambda: grid_figures(evaluation.answers)) + Findings(
        statements=[sentences.summary_sentence(summary) for summary in summaries(evaluation.answers)],
        saved_map=map_of(by_first_judge) if solved else None,
    )


def _saved_findings(plan: EvaluationPlan, name: str) -> Findings:
    judged_cases = [*saved_cases(plan.problem, plan.saved), *plan.problem.measurements()]
    evaluation = rate(plan.formulas, judged_cases, name=name)
    practical = [answer for answer in evaluation.answers if answer.practical] or evaluation.answers
    origin = "The formulas were evaluated now, against saved results that ship with tunnelcheck."
    return figures_or_warning("of the answers", lambda: grid_figures(practical)) + Findings(
        statements=[origin, *map(sentences.summary_sentence, summaries(practical))],
        answers=evaluation.answers,
        gaps=evaluation.gaps,
    )
