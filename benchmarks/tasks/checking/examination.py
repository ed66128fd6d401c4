"""A formula set against the judges, with all that finding the cause of its misses needs to know."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.core.case import Case, Tolerance
from benchmarks.core.errors import FormulaError, InputError
from benchmarks.core.evaluation import Evaluation, Trial, evaluate
from benchmarks.core.formula import Formula
from benchmarks.core.judge import Judgement
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.space import Practical, Space
from benchmarks.running.progress import with_progress
from benchmarks.tasks.checking.function import UserFunction
from benchmarks.tasks.checking.function_formula import formula_of
from benchmarks.tasks.checking.notation import Term
from benchmarks.tasks.checking.ranges import Ranges, wanted_ranges
from benchmarks.tasks.checking.rounding import Outputs, Precision
from benchmarks.tasks.checking.selection import Selection, select
from benchmarks.tasks.checking.vocabulary import Vocabulary
from benchmarks.tasks.inputs import FilePath, output_folder
from benchmarks.tasks.judging import Judging, judge_cases
from benchmarks.tasks.maps import rated_cases

WORST_CASE = "worst-case.toml"
_CASES_TRIED_BEFOREHAND = 8


@dataclass(frozen=True)
class CheckSettings:
    """What the user asked of a check, whatever is checked."""

    ranges: Mapping[str, Any] = field(default_factory=dict)
    band: float | None = None
    samples: int | None = None
    seed: int = 0
    jobs: int | None = None
    out: FilePath | None = None

    @property
    def tolerance(self) -> Tolerance | None:
        return None if self.band is None else Tolerance(value=self.band, reason="Set by the user.")

    def claim_folder(self) -> Path | None:
        """The output folder, refused before any case is solved if a file of the user's is in the way."""
        return output_folder(self.out, WORST_CASE)


@dataclass(frozen=True)
class Examination:
    """The trials of one of our formulas, of a user's function, or of a filled table."""

    vocabulary: Vocabulary
    space: Space
    """With the ranges that were tried."""
    evaluation: Evaluation
    judging: Judging
    notes: Sequence[str]
    """What the user should know of how the trials came about."""
    practical: Practical | None = None
    function: UserFunction | None = None
    is_table: bool = False
    returned: Sequence[Term] = ()
    """The units that the answers were given in."""
    outputs: Callable[[Trial], Outputs] = lambda trial: {}
    """A trial's answers under the names that the user gave them by."""
    missing_columns: Sequence[str] = ()
    """The parameters that a table leaves to their defaults."""
    precisions: Mapping[str, Precision] = field(default_factory=dict)
    """Of a table's rounded columns, for which the verdicts allow."""


def examine_ours(vocabulary: Vocabulary, formula: Formula, settings: CheckSettings) -> Examination:
    """One of our formulas, which says itself whether it is exact."""
    wanted = wanted_ranges(vocabulary, settings.ranges, {})
    formula = replace(formula, band=settings.tolerance)
    if formula.coefficient and formula.coefficient.key in map(vocabulary.space.arguments.get, wanted):
        formula = replace(formula, coefficient=None)
    selection = _select(vocabulary, formula, wanted, settings)
    return _examine(vocabulary, formula, selection, settings)


def examine_function(function: UserFunction, settings: CheckSettings) -> Examination:
    """Against a judge of the same equations, a user's function PASSes or FAILs: by its band, or else on exactness."""
    vocabulary = function.vocabulary
    wanted = wanted_ranges(vocabulary, settings.ranges, function.notation.only)
    formula = replace(
        formula_of(function, field_values=False),
        title=f"the function {function.name}",
        exact=settings.band is None,
        band=settings.tolerance,
    )
    selection = _select(vocabulary, formula, wanted, settings)
    _refuse_unreadable(function, selection.cases or [judged.case for judged in selection.saved])

    def outputs(trial: Trial) -> Outputs:
        if trial.reply.fault or trial.reply.declined:
            return {}
        # The reply holds what was returned, unless some of it was converted or worked out.
        is_converted = function.gives_fields or vocabulary.problem.terms.substitutes
        results = function.results(trial.judged.case) if is_converted else trial.reply.values
        values = {name: [value] for name, value in results.items()}
        return values | {name: sampled.values.tolist() for name, sampled in trial.reply.fields.items()}

    examination = _examine(vocabulary, formula, selection, settings)
    return replace(examination, function=function, returned=function.outputs, outputs=outputs)


def _select(vocabulary: Vocabulary, formula: Formula, wanted: Ranges, settings: CheckSettings) -> Selection:
    """Exactness is tested over the whole range, and a band over the cases that get built."""
    practical = formula.band is not None or not formula.exact
    return select(vocabulary, formula, wanted, samples=settings.samples, seed=settings.seed, practical=practical)


def _refuse_unreadable(function: UserFunction, cases: Sequence[Case]) -> None:
    """A result that has no meaning is bad input, and is refused before a judge spends a minute."""
    for case in cases[:_CASES_TRIED_BEFOREHAND]:
        if function.lacking_argument(case):
            continue
        try:
            solution = function.solve(case)
        except FormulaError:
            # That is a FAIL, which its trial will find again.
            continue
        if solution.quantities or solution.fields:
            return


def _examine(vocabulary: Vocabulary, formula: Formula, selection: Selection, settings: CheckSettings) -> Examination:
    problem = selection.problem
    judge = problem.judges[0]
    claimed = []
    declined = []
    for case in selection.cases:
        if formula.declines(case):
            declined.append(JudgedCase(problem, case, judge, Judgement()))
        else:
            claimed.append(case)
    judging = judge_cases(problem, [judge], claimed, settings.claim_folder(), settings.jobs)
    judged_cases = [*rated_cases(formula, [*judging.cases, *selection.saved]), *declined]
    watch = partial(with_progress, f"cases of {formula.name}")
    evaluation = evaluate([formula], judged_cases, name=formula.name, watch=watch)
    refuse_if_unanswered(evaluation, judging)
    return Examination(vocabulary, selection.space, evaluation, judging, selection.notes, selection.practical)


def refuse_if_unanswered(evaluation: Evaluation, judging: Judging) -> None:
    """A check with no verdict in any case has shown nothing."""
    for trial in evaluation.trials:
        if trial.reply.fault or any(pairing.verdict for pairing in trial.pairings.values()):
            return
    judged_cases = [trial.judged for trial in evaluation.trials]
    judge_gives = dict.fromkeys(name for judged in judged_cases for name in (*judged.scales, *judged.judgement.fields))
    if judge_gives:
        raise InputError(
            f"{evaluation.name} gives no quantity that the models judge, in any case: {', '.join(judge_gives)}"
        )
    gap = next((gap for gap in evaluation.gaps if gap.kind != "declined"), evaluation.gaps[0])
    message = f"{gap.judge_title} can solve none of the cases: {gap.reason}"
    raise RuntimeError(message) if judging.crashes else InputError(message)
