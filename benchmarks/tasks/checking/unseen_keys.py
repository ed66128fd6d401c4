"""Keys that the cases vary and that a formula never saw: a function does not take them, or a table lacks them."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from benchmarks.core.evaluation import Trial
from benchmarks.core.field_pairing import FieldPairing
from benchmarks.core.pairing import ESTIMATE_MARGIN, ROUNDING_ALLOWANCE, Pairing
from benchmarks.core.space import Range
from benchmarks.report.wording import listed
from benchmarks.tasks.checking.examination import Examination
from benchmarks.tasks.checking.misses import Cause, Correction, Misses, is_miss, judge_values
from benchmarks.tasks.checking.model_mistakes import judged_again
from benchmarks.tasks.checking.notation import option
from benchmarks.tasks.checking.roots import roots

_MOST_COMBINATIONS = 36
_DIGITS_OF_A_CONSTANT = 3
_DIGITS_OF_A_SAMPLED_VALUE = 4
_LEFT_BY_THE_TRUE_VALUE = 1e-7
"""Of the quantity's size. It is far below the tolerance, which some round value would meet by chance."""


def usual_values(span: Range) -> list[float]:
    """The values that a formula may take for granted: clay's φ = 0, incompressible ground's ν = 0.5, or k = 1."""
    least, most = span.bounds
    values = [0.0] if least == 0 else []
    if span.ratio or span.often_low or span.log:
        return values
    if most < 1:
        return [most, *values]
    return [1.0, *values] if span.low < 1 < span.high and not span.dimension.unit else values


@dataclass(frozen=True)
class UntakenKeys:
    """The arguments that vary among the cases, and that the function does not take."""

    examination: Examination
    values: Mapping[str, Sequence[Any]]
    """For each, those that it has in the cases, in order."""
    most_trials: int
    """How many cases the judge may solve again for one question. None may be, if it is slow."""
    _corrections: dict[tuple[Any, ...], Correction] = field(default_factory=dict)

    @classmethod
    def of(cls, examination: Examination, most_trials: int) -> "UntakenKeys":
        vocabulary = examination.vocabulary
        values = {}
        if function := examination.function:
            taken = vocabulary.roots(function.keys)
            for key in map(vocabulary.argument_of, (*examination.space.choices, *examination.space.ranges)):
                in_cases = {trial.judged.arguments[key] for trial in examination.evaluation.trials} - {None}
                if key not in taken and len(in_cases) > 1:
                    values[key] = sorted(in_cases)
        return cls(examination, values, most_trials)

    def assumable(self, key: str) -> list[Any]:
        """The values that a formula without this argument may be meant for."""
        space = self.examination.space
        if key in space.choices:
            return list(space.choices[key])
        spans = (span for name, span in space.ranges.items() if self.examination.vocabulary.argument_of(name) == key)
        return usual_values(next(spans))

    def mattering(self, misses: Misses) -> list[str]:
        """Those on which the judge's value depends by more than the formula is allowed, so that it cannot hold."""
        probes = misses.pairings[: self.most_trials // 3]
        return [key for key in self.values if any(self._matters(key, *probe) for probe in probes)]

    def _matters(self, key: str, trial: Trial, pairing: Pairing) -> bool:
        values = self.values[key]
        value = trial.judged.arguments[key]
        if value is None:
            return False
        other = values[0] if values.index(value) >= len(values) / 2 else values[-1]
        changed = judged_again(trial, {key: other})
        after = changed and changed.pairing(pairing.quantity)
        if not after or after.verification != pairing.verification:
            return False
        return bool(np.abs(judge_values(after) - judge_values(pairing)).max() > pairing.allowed + after.allowed)

    def corrections(self, misses: Misses) -> Iterator[Correction]:
        """The function is right for one value of each key that matters: a usual one, or a constant in its source."""
        keys = self.mattering(misses)
        if not keys:
            return
        for values in itertools.islice(itertools.product(*map(self.assumable, keys)), _MOST_COMBINATIONS):
            yield self._assuming(dict(zip(keys, values, strict=True)))

    def fitted_corrections(self, misses: Misses) -> Iterator[Correction]:
        """The same, where the one key that matters is a constant in the function's source, such as ν = 0.3."""
        keys = self.mattering(misses)
        if len(keys) != 1 or keys[0] in self.examination.space.choices or not misses.test_exactness:
            return
        (key,) = keys
        trial, pairing = misses.pairings[0]
        values = self.values[key]
        grid = [values[0], values[len(values) // 2], values[-1]]
        for root in roots(partial(_error_with, trial, pairing, key), grid, tolerance=pairing.allowed / 10):
            yield self._assuming({key: float(f"{root:.{_DIGITS_OF_A_CONSTANT}g}")})

    def _assuming(self, values: Mapping[str, Any]) -> Correction:
        asked = tuple(values.items())
        if asked not in self._corrections:
            settings = listed([f"{key} = {self._written(key, value)}" for key, value in values.items()])
            words = f"the function does not take {' or '.join(values)}, and is right only for {settings}"
            cause = Cause(words, " ".join(self.only_option(key, value) for key, value in values.items()))
            self._corrections[asked] = Correction(cause, partial(judged_again, changes=values), None, self.most_trials)
        return self._corrections[asked]

    def only_option(self, key: str, value: Any) -> str:
        return option("--only", key, self._written(key, value))

    def _written(self, key: str, value: Any) -> str:
        if isinstance(value, str | bool):
            return str(value).lower()
        dimension = self.examination.vocabulary.inputs[key]
        return f"{value:g}" if dimension.bare or not value else f"{value:g} {dimension.unit}"


def _error_with(trial: Trial, pairing: Pairing, key: str, value: float) -> float:
    """The formula's value less the judge's for another value of one argument, at the pairing's own place."""
    changed = judged_again(trial, {key: value})
    after = changed and changed.pairing(pairing.quantity)
    if not after:
        return math.nan
    index = pairing.index if isinstance(pairing, FieldPairing) else 0
    return pairing.value - float(judge_values(after)[index])


def of_missing_columns(examination: Examination, misses: Misses, most_trials: int) -> Iterator[Correction]:
    """A table's rows were answered for values of a column that it no longer has, each row for its own."""
    # Within a band or a coarse rounding, some value would fit a wrong answer as well.
    if not misses.test_exactness or any(_is_coarse(pairing) for _, pairing in misses.pairings):
        return
    for parameter in examination.missing_columns:
        key = examination.vocabulary.argument_of(parameter)
        cause = Cause(f"the column {key} is missing: the rows that fail are right for other values of it")
        undo = partial(_with_lost_value, examination, parameter, misses.quantity)
        yield Correction(cause, undo, None, most_trials // 2)


def _is_coarse(pairing: Pairing) -> bool:
    return pairing.formula.rounding.get(pairing.quantity, 0.0) > ROUNDING_ALLOWANCE * pairing.size


def _with_lost_value(examination: Examination, parameter: str, quantity: str, trial: Trial) -> Trial:
    """The trial for the value of a parameter that makes its row right, or as it is if no likely value does."""
    pairing = trial.pairings.get(quantity)
    if pairing is None or not is_miss(pairing):
        return trial
    key = examination.vocabulary.argument_of(parameter)
    half_width = (pairing.interval.high - pairing.interval.low) / 2
    tolerance = _LEFT_BY_THE_TRUE_VALUE * pairing.size + ESTIMATE_MARGIN * half_width
    tolerance += pairing.formula.rounding.get(quantity, 0.0)
    for value in _likely_values(examination, parameter, trial, pairing, tolerance):
        if abs(_error_with(trial, pairing, key, value)) <= tolerance:
            return judged_again(trial, {key: value}) or trial
    return trial


def _likely_values(
    examination: Examination, parameter: str, trial: Trial, pairing: Pairing, tolerance: float
) -> Iterator[Any]:
    """Each choice; or the value that fits, rounded as a person or `--write-cases` would have written it."""
    space = examination.space
    if parameter in space.choices:
        yield from space.choices[parameter]
        return
    span = space.ranges[parameter]
    denominator = math.prod(trial.judged.arguments[name] for name in span.ratio[1:])
    error = partial(_error_with, trial, pairing, examination.vocabulary.argument_of(parameter))
    for root in roots(error, [span.low * denominator, span.high * denominator], tolerance=tolerance / 10):
        yield float(f"{root:.{_DIGITS_OF_A_SAMPLED_VALUE}g}")
        yield float(f"{root / denominator:.{_DIGITS_OF_A_SAMPLED_VALUE}g}") * denominator
