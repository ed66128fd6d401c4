"""How many digits a formula's answers are given to, and how far that alone may put them from the judge."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from benchmarks.core.case import Case
from benchmarks.tasks.checking.notation import Term
from benchmarks.tasks.checking.vocabulary import Vocabulary

Outputs = Mapping[str, Sequence[float]]
"""What a formula gives in one case, in SI: one value of each quantity, and several of a field."""

FEWEST_DIGITS = 3
"""An answer with fewer may be 5 % off by its rounding alone, which is no test of exactness."""
MOST_DIGITS = 5
"""The tolerance of every exact formula allows for the rounding of any more."""
_NUMBER_WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


@dataclass(frozen=True)
class Precision:
    """The most that any of a column of numbers shows, in the unit that they were given in."""

    digits: int
    decimals: int
    by_decimals: bool
    """They seem to be rounded to a number of decimals, and not to significant digits."""
    factor: float
    """From their unit to SI."""

    @property
    def words(self) -> str:
        """Such as "three digits"."""
        if self.by_decimals and self.decimals <= 0:
            return "whole numbers"
        count, what = (self.decimals, "decimal") if self.by_decimals else (self.digits, "digit")
        number = _NUMBER_WORDS[count] if count < len(_NUMBER_WORDS) else count
        return f"{number} {what}" if count == 1 else f"{number} {what}s"

    def half_step(self, value: float) -> float:
        """Half of the last digit of one of the numbers, in SI."""
        last_digit = -self.decimals
        if value:
            last_digit = max(last_digit, _decimal(value / self.factor).adjusted() - self.digits + 1)
        return 0.5 * 10.0**last_digit * self.factor


def _decimal(value: float) -> Decimal:
    # Twelve digits, so that a change of unit adds none.
    return Decimal(f"{value:.12g}").normalize()


def precisions_of(cases: Iterable[Outputs], terms: Sequence[Term]) -> dict[str, Precision]:
    """By its name, the precision of each output that is rounded enough to matter. `terms` give their units."""
    factors = {term.key: term.factor for term in terms}
    columns: dict[str, list[Decimal]] = defaultdict(list)
    for outputs in cases:
        for name, values in outputs.items():
            factor = factors.get(name, 1)
            columns[name] += [_decimal(value / factor) for value in values if value and math.isfinite(value)]
    precisions = {}
    for name, numbers in columns.items():
        digits = [len(number.as_tuple().digits) for number in numbers]
        decimals = [count - 1 - number.adjusted() for number, count in zip(numbers, digits, strict=True)]
        by_decimals = bool(numbers) and decimals.count(max(decimals)) > digits.count(max(digits))
        # A fixed number of decimals leaves the small values few digits, however many the large ones have.
        if numbers and (max(digits) <= MOST_DIGITS or (by_decimals and min(digits) <= MOST_DIGITS)):
            precisions[name] = Precision(max(digits), max(decimals), by_decimals, factors.get(name, 1))
    return precisions


def roundings(
    vocabulary: Vocabulary, case: Case, outputs: Outputs, precisions: Mapping[str, Precision]
) -> dict[str, float]:
    """For each quantity and field in one case, how far its rounding may have moved it, in SI."""
    steps = {}
    for name in outputs.keys() & precisions.keys():
        if finite := [abs(value) for value in outputs[name] if math.isfinite(value)]:
            steps[name] = precisions[name].half_step(max(finite))
    # What stands in a quantity's place is in proportion to it, and so is its rounding.
    converted = vocabulary.quantities(case, steps, lambda name, **changes: steps[name])
    return steps | {name: abs(step) for name, step in converted.items()}
