"""Which formulas a sweep tabulates, and which it sets against its models."""

from collections.abc import Sequence
from dataclasses import dataclass

from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.evaluation import Evaluation, try_formula
from benchmarks.core.formula import Formula, Named
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.problem import Problem
from benchmarks.running.progress import with_progress
from benchmarks.tasks.named_formulas import formula_named
from benchmarks.tasks.solve import CLOSED_FORM
from benchmarks.tasks.solving_once import solving_once
from benchmarks.tasks.sweeping.methods import Method


@dataclass(frozen=True)
class SweptFormulas:
    """The named formulas, or else what `solve` gives, for which each point's default formula is judged."""

    named: Sequence[Formula]
    ours: Sequence[Formula]
    """All of the problem's, the default first."""
    problem: Problem

    def default_for(self, case: Case) -> Formula:
        return next((formula for formula in self.ours if not formula.declines(case)), self.ours[0])

    def default_sentences(self, cases: Sequence[Case]) -> list[str]:
        """Which formula "the closed form" is, where the user named none."""
        if self.named or self.problem.overview:
            return []
        titles = dict.fromkeys(formula.words for formula in map(self.default_for, cases))
        return [f"The closed form is {' or '.join(titles)}."]

    @property
    def tabulated(self) -> dict[Method, Formula]:
        if self.named:
            return {Method(formula.name, formula.name, is_formula=True): formula for formula in self.named}
        method = Method(CLOSED_FORM, "closed form", is_formula=True)
        if self.problem.overview:
            return {method: Formula(CLOSED_FORM, self.problem.overview)}
        return {
            method: Formula(
                CLOSED_FORM,
                solve=lambda case: self.default_for(case).solve(case),
                declines=lambda case: self.default_for(case).declines(case),
            )
        }

    def evaluate(self, judged_cases: Sequence[JudgedCase], *, name: str) -> Evaluation:
        pairs = [
            (formula, judged) for judged in judged_cases for formula in self.named or [self.default_for(judged.case)]
        ]
        return Evaluation(name, [try_formula(*pair) for pair in with_progress("verdicts", pairs)])


def swept_formulas(problem: Problem, given: Sequence[Named], cases: Sequence[Case]) -> SweptFormulas:
    """Those named, each of which must claim some point, or with "all" every one of ours that does."""
    named: dict[str, Formula] = {}
    for item in given:
        for formula in problem.formulas if item == "all" else [problem.formula(formula_named(item))]:
            if not all(map(formula.declines, cases)):
                if named.setdefault(formula.name, formula) is not formula:
                    raise InputError(f"two formulas are called '{formula.name}'; rename one")
            elif item != "all":
                reason = formula.declines(cases[0])
                raise InputError(f"the formula '{formula.name}' claims no point of this sweep: {reason}")
    return SweptFormulas([*map(solving_once, named.values())], [*map(solving_once, problem.formulas)], problem)
