"""The likely cause of a formula's misses. A mistake is named only if undoing it mends them."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from benchmarks.core.evaluation import Trial
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.space import Regime
from benchmarks.running.progress import with_progress
from benchmarks.tasks.checking import mistakes
from benchmarks.tasks.checking.argument_mistakes import ArgumentFactors, of_meanings
from benchmarks.tasks.checking.examination import Examination
from benchmarks.tasks.checking.misses import Cause, Correction, Misses, is_miss
from benchmarks.tasks.checking.model_mistakes import of_columns, of_physics
from benchmarks.tasks.checking.notation import Term
from benchmarks.tasks.checking.regimes import regime_of
from benchmarks.tasks.checking.selection import SLOW_SECONDS, judge_seconds
from benchmarks.tasks.checking.unseen_keys import UntakenKeys, of_missing_columns
from benchmarks.tasks.judging import QUICK_SECONDS

_MOST_FOR_A_QUICK_JUDGE = 24
_MOST_FOR_A_SLOWER_JUDGE = 8
"""Failing trials that are solved again to test one mistake."""
_NOTHING_LEFT = 1e-3
_AS_GOOD = 3
_AS_GOOD_IF_GROSS = 1.2


@dataclass(frozen=True)
class Diagnosis:
    causes: Mapping[str, Cause | None]
    """For each quantity that misses."""
    untaken: Mapping[str, str]
    """Keys that the function does not take, and that may be behind a miss with no cause. Each has an option to try."""
    regime: Regime | None = None
    """Where the misses without a cause all lie. That may be the limit of what the formula is for, and no mistake."""


def diagnose(examination: Examination) -> Diagnosis:
    if not (examination.function or examination.is_table):
        # One of our formulas misses by its own approximations, which are no mistakes.
        return Diagnosis({}, {})
    all_misses = [misses for name in _missed_quantities(examination) if (misses := _misses_of(examination, name))]
    if not all_misses:
        return Diagnosis({}, {}, regime_of(examination.vocabulary, examination.space, [_faults_of(examination)]))
    search = _Search(examination)
    candidates = {}
    for misses in with_progress("searches for a cause", all_misses):
        candidates[misses.quantity] = search.causes(misses)
    causes = _likeliest(candidates)
    unexplained = [misses for misses in all_misses if not causes[misses.quantity]]
    regime = regime_of(examination.vocabulary, examination.space, unexplained)
    if regime and all(misses.test_exactness for misses in unexplained):
        cause = Cause(f"it misses only where {regime.words}")
        return Diagnosis(causes | {misses.quantity: cause for misses in unexplained}, {})
    return Diagnosis(causes, search.untaken_options(unexplained), regime)


def _missed_quantities(examination: Examination) -> list[str]:
    """Those that the formula gave itself. One that follows from its fields has no mistake of its own."""
    names = {}
    for trial in examination.evaluation.trials:
        for name, pairing in trial.pairings.items():
            if is_miss(pairing):
                names[name] = trial
    if examination.function and examination.function.gives_fields:
        return [name for name, trial in names.items() if _is_returned(examination, name, trial)]
    return list(names)


def _is_returned(examination: Examination, name: str, trial: Trial) -> bool:
    return not examination.outputs(trial).keys().isdisjoint(_names_for(examination, name))


def _names_for(examination: Examination, name: str) -> list[str]:
    """A quantity, and whatever may be returned in its place."""
    substitutes = examination.vocabulary.problem.terms.substitutes
    return [name, *(key for key, substitute in substitutes.items() if substitute.quantity == name)]


def _misses_of(examination: Examination, name: str) -> Misses | None:
    """Judges of different physics need not agree with one another, so the first that has the quantity speaks."""
    trials = examination.evaluation.trials
    # Steps of the golden ratio spread any first few over the whole sample.
    spread = [trials[index] for index in np.argsort(np.arange(len(trials)) * 0.618 % 1)]
    spread = [trial for trial in spread if not trial.judged.judgement.withheld]
    first = min(_precedence(trial.judged) for trial in spread if name in trial.pairings)
    failing = []
    passing = []
    for trial in spread:
        pairing = trial.pairings.get(name)
        if _precedence(trial.judged) != first or not (pairing or trial.reply.fault):
            continue
        if is_miss(pairing):
            failing.append(trial)
        else:
            passing.append(trial)
    misses = Misses(name, failing, passing)
    return misses if misses.pairings else None


def _faults_of(examination: Examination) -> Misses:
    """The trials in which the formula raised or gave no number, beside those in which it answered."""
    trials = examination.evaluation.trials
    return Misses("", [trial for trial in trials if trial.reply.fault], [trial for trial in trials if trial.pairings])


def _precedence(judged: JudgedCase) -> tuple[int, bool]:
    judges = [judge.name for judge in judged.problem.judges]
    return judges.index(judged.judge.name), not judged.judgement.exact


@dataclass(frozen=True)
class _Search:
    """The corrections that every quantity shares, so that the function and the judge are asked nothing twice."""

    examination: Examination

    @cached_property
    def _most_solved_again(self) -> int:
        judged = self.examination.evaluation.trials[0].judged
        if judged.problem.judges[0].seconds > SLOW_SECONDS:
            return 0
        seconds = judge_seconds(judged.problem, judged.case)
        if seconds < QUICK_SECONDS:
            return _MOST_FOR_A_QUICK_JUDGE
        return _MOST_FOR_A_SLOWER_JUDGE if seconds < SLOW_SECONDS else 0

    @cached_property
    def _of_notation(self) -> list[Correction]:
        examination = self.examination
        if examination.function:
            return list(mistakes.of_arguments(examination.function))
        return list(mistakes.of_places(examination.vocabulary))

    @cached_property
    def _of_meanings(self) -> list[Correction]:
        return list(of_meanings(self.examination.function)) if self.examination.function else []

    @cached_property
    def _factors(self) -> ArgumentFactors | None:
        return ArgumentFactors(self.examination.function) if self.examination.function else None

    @cached_property
    def _untaken(self) -> UntakenKeys:
        return UntakenKeys.of(self.examination, self._most_solved_again)

    @cached_property
    def _of_physics(self) -> list[Correction]:
        return of_physics(self.examination.vocabulary.space.mistakes, self._most_solved_again)

    @cached_property
    def _of_columns(self) -> list[Correction]:
        if not self.examination.is_table or self._most_solved_again < _MOST_FOR_A_QUICK_JUDGE:
            return []
        return of_physics(list(of_columns(self.examination.vocabulary)), self._most_solved_again)

    def _stages(
        self, misses: Misses, of_result: Sequence[Correction], returned: Term
    ) -> Iterator[Iterable[Correction]]:
        """The cheapest first. Each is built only if those before it explain nothing."""
        yield mistakes.of_rounding(self.examination, misses, returned)
        yield of_result
        yield self._of_notation
        yield self._of_meanings
        if self._factors:
            yield self._factors.corrections(misses)
        if self._most_solved_again:
            yield self._untaken.corrections(misses)
            yield self._untaken.fitted_corrections(misses)
            yield of_missing_columns(self.examination, misses, self._most_solved_again)
            yield self._of_physics
            yield self._of_columns

    def causes(self, misses: Misses) -> list[Cause]:
        """Those that fit about as well as the best, in the order of their likelihood."""
        examination = self.examination
        returned = self._returned_for(misses)
        of_result = list(mistakes.of_result(examination.vocabulary, misses, returned))
        causes: list[Cause] = []
        for stage in self._stages(misses, of_result, returned):
            causes += filter(None, map(misses.mended_by, stage))
            if any(not cause.is_fitted or cause.error_left < _NOTHING_LEFT for cause in causes):
                return _best(causes, _AS_GOOD)
        # A factor fitted to a rough formula takes in that formula's own error, and would hide a unit.
        gross = [correction for correction in (*of_result, *self._of_notation) if correction.gross]
        if dwarfing := list(filter(None, map(misses.dwarfed_by, gross))):
            return _best(dwarfing, _AS_GOOD_IF_GROSS)
        return _best(causes, _AS_GOOD)

    def _returned_for(self, misses: Misses) -> Term:
        """What was returned for a quantity: itself, or what stands in its place."""
        stated = {term.key: term for term in self.examination.returned}
        given = self.examination.outputs(misses.pairings[0][0])
        for name in _names_for(self.examination, misses.quantity):
            if name in stated or name in given:
                return stated.get(name, Term(name, name))
        return Term(misses.quantity, misses.quantity)

    def untaken_options(self, unexplained: Sequence[Misses]) -> dict[str, str]:
        """Where the judge is too slow to ask which keys matter, those that a formula may take for granted."""
        untaken = self._untaken
        if self._most_solved_again:
            keys = [key for misses in unexplained for key in untaken.mattering(misses)]
        else:
            keys = [key for key in untaken.values if unexplained and untaken.assumable(key)]
        return {key: untaken.only_option(key, [*untaken.assumable(key), untaken.values[key][0]][0]) for key in keys}


def _best(causes: Sequence[Cause], margin: float) -> list[Cause]:
    least = min((cause.error_left for cause in causes), default=0.0)
    return [cause for cause in causes if cause.error_left <= margin * least + _NOTHING_LEFT / 10]


def _likeliest(candidates: Mapping[str, Sequence[Cause]]) -> dict[str, Cause | None]:
    """Of causes that fit a quantity alike, one that is not fitted, and then the one that explains most quantities."""
    counts = Counter(cause.words for causes in candidates.values() for cause in causes)

    def likelihood(cause: Cause) -> tuple[bool, int]:
        return not cause.is_fitted, counts[cause.words]

    chosen: dict[str, Cause | None] = {}
    for name, causes in candidates.items():
        best = max(causes, key=likelihood, default=None)
        if best and best.alternative:
            # The cases cannot tell twice one modulus from half the other, so both are named.
            others = [cause for cause in causes if cause is not best and likelihood(cause) == likelihood(best)]
            best = replace(best, words=", or ".join([best.words, *filter(None, (c.alternative for c in others))]))
        chosen[name] = best
    named = [cause for cause in chosen.values() if cause and not cause.is_fitted]
    return {name: cause and _inherited(cause, named) for name, cause in chosen.items()}


def _inherited(cause: Cause, named: Sequence[Cause]) -> Cause:
    """A bare factor that equals another quantity's named one is that mistake, carried through the formula."""
    if cause.is_fitted and cause.factor:
        for other in named:
            if other.factor and math.isclose(other.factor, cause.factor, rel_tol=1e-3):
                return replace(cause, words=other.words)
    return cause
