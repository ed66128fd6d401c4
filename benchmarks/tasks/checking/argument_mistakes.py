"""A function that is right for another value of one argument: a multiple of it, or a kindred one such as a diameter."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from benchmarks.core.errors import InputError
from benchmarks.core.field_pairing import FieldPairing
from benchmarks.core.pairing import Pairing
from benchmarks.tasks.checking.function import UserFunction
from benchmarks.tasks.checking.misses import Cause, Correction, Misses
from benchmarks.tasks.checking.mistakes import MOST_CALLED_AGAIN, calling, numeric_inputs
from benchmarks.tasks.checking.notation import Term, option
from benchmarks.tasks.checking.roots import roots

_FACTORS_SEARCHED = (0.02, 0.3, 1.0, 3.0, 50.0)
_MOST_QUANTITIES_FITTED = 2
_FACTOR_WORDS = {"2": "twice the", "0.5": "half the", "-1": "the other sign for the"}
_FITTED_TO = 1e-2
"""The share of its tolerance that a fit may leave in the case that it is fitted to."""


def of_meanings(function: UserFunction) -> Iterator[Correction]:
    """An argument is another measure of the same thing: the diameter or the mean radius, for the outer radius."""
    vocabulary = function.vocabulary
    available = vocabulary.roots(function.keys)
    derived = vocabulary.problem.terms.derived
    for term in numeric_inputs(function):
        for key, dimension in vocabulary.inputs.items():
            if key in function.keys or dimension != vocabulary.inputs[term.key] or not {key, term.key} & set(derived):
                continue
            is_kindred = vocabulary.main_argument(key) == vocabulary.main_argument(term.key)
            if is_kindred and vocabulary.roots([key]) <= available:
                words = f"the meaning of an argument: it is right if {term.symbol} is the {key}"
                stated = option("--arg", term.symbol, key, term.unit or dimension.unit)
                cause = Cause(words, stated, is_fitted=True, alternative=f"if {term.symbol} is the {key}")
                yield Correction(cause, calling(function.with_meaning(term.symbol, key)), None, MOST_CALLED_AGAIN)


@dataclass(frozen=True)
class ArgumentFactors:
    """The factors on a function's arguments that are worth trying. One that was fitted serves every quantity."""

    function: UserFunction
    _corrections: dict[tuple[str, str], Correction] = field(default_factory=dict)
    _fitted_quantities: list[str] = field(default_factory=list)

    def corrections(self, misses: Misses) -> list[Correction]:
        """A band would take in a factor that is merely convenient, so under one only two and a half are tried."""
        # A factor on an argument shows in every quantity that misses, so a few of them are enough to find it.
        is_fitted = misses.test_exactness and len(self._fitted_quantities) < _MOST_QUANTITIES_FITTED
        if is_fitted:
            self._fitted_quantities.append(misses.quantity)
        for term in numeric_inputs(self.function):
            factors = [2.0, 0.5, -1.0, *self._fitted(term, misses)] if is_fitted else [2.0, 0.5]
            for factor in factors:
                words = f"{factor:.4g}"
                if (term.symbol, words) not in self._corrections:
                    self._corrections[term.symbol, words] = self._correction(term, factor, words)
        return [
            correction
            for (_, words), correction in self._corrections.items()
            if misses.test_exactness or words in ("2", "0.5")
        ]

    def _correction(self, term: Term, factor: float, factor_words: str) -> Correction:
        change = f"with {_FACTOR_WORDS.get(factor_words, f'{factor_words} times the')} {term.key}"
        stated = option("--flip", "", term.key) if factor == -1 else ""
        cause = Cause(f"a factor on an argument: it is right {change}", stated, is_fitted=True, alternative=change)
        return Correction(cause, calling(self.function.rescaled([term.symbol], factor)), None, MOST_CALLED_AGAIN)

    def _fitted(self, term: Term, misses: Misses) -> Iterator[float]:
        """The factors that make the function exact in one case, which misses clearly enough to fix them well."""
        pairings = sorted((pairing for _, pairing in misses.pairings[:MOST_CALLED_AGAIN]), key=_miss_over_tolerance)
        pairing = pairings[3 * len(pairings) // 4]
        error = partial(self._error, term, pairing)
        yield from map(
            math.exp, roots(error, np.log(_FACTORS_SEARCHED).tolist(), tolerance=_FITTED_TO * pairing.allowed)
        )

    def _error(self, term: Term, pairing: Pairing, log_factor: float) -> float:
        """The function's value less the judge's, at the pairing's own place. NaN if it gives none."""
        try:
            solution = self.function.rescaled([term.symbol], math.exp(log_factor)).solve(pairing.judged.case)
            if isinstance(pairing, FieldPairing) and pairing.quantity in solution.fields:
                place = np.array([pairing.places[pairing.index]])
                return float(solution.fields[pairing.quantity](place)[0]) - pairing.interval.middle
        except (InputError, ArithmeticError):
            return math.nan
        quantity = solution.quantities.get(pairing.quantity)
        return quantity.value - pairing.interval.middle if quantity else math.nan


def _miss_over_tolerance(pairing: Pairing) -> float:
    return abs(pairing.value - pairing.interval.middle) / pairing.allowed
