"""A miss that is confined to one regime, such as ground that stays elastic, or one of two interfaces."""

import math
from collections.abc import Iterator, Sequence

from benchmarks.core.evaluation import Trial
from benchmarks.core.space import Regime, Space
from benchmarks.tasks.checking.misses import Misses
from benchmarks.tasks.checking.vocabulary import Vocabulary

_LEAST_SHARE_MISSED = 0.5
_MOST_CHANCE = 2e-3


def regime_of(vocabulary: Vocabulary, space: Space, unexplained: Sequence[Misses]) -> Regime | None:
    """The regime that holds all these misses, if most of its cases miss and that is not to be put down to chance."""
    failing = {id(trial): trial for misses in unexplained for trial in misses.failing}
    passing = {id(trial): trial for misses in unexplained for trial in misses.passing if id(trial) not in failing}
    count = len(failing)
    chances = {}
    for regime in _regimes(vocabulary, space) if failing else ():
        if all(_is_in(regime, trial) for trial in failing.values()):
            inside = count + sum(_is_in(regime, trial) for trial in passing.values())
            if count >= _LEAST_SHARE_MISSED * inside:
                chances[regime] = math.comb(inside, count) / math.comb(count + len(passing), count)
    likeliest = min(chances, key=chances.__getitem__, default=None)
    return likeliest if likeliest and chances[likeliest] <= _MOST_CHANCE else None


def _is_in(regime: Regime, trial: Trial) -> bool:
    # A case that the judge could not solve is in no regime.
    return bool(trial.judged.values) and regime.holds(trial.judged.arguments, trial.judged.values)


def _regimes(vocabulary: Vocabulary, space: Space) -> Iterator[Regime]:
    """The problem's own, each choice, and each value that most formulas take as zero."""
    yield from space.regimes
    for key, choices in space.choices.items():
        for choice in choices:
            yield _with_value(key, choice)
    for parameter, span in space.ranges.items():
        if span.often_low:
            key = vocabulary.argument_of(parameter)
            yield _with_value(key, 0)
            yield _above_zero(key)


def _with_value(key: str, value: object) -> Regime:
    return Regime(f"the {key} is {str(value).lower()}", lambda arguments, values: arguments.get(key) == value)


def _above_zero(key: str) -> Regime:
    return Regime(f"the {key} is above 0", lambda arguments, values: bool(arguments.get(key)))
