"""A formula: ours or a user's."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from benchmarks.core.case import Tolerance
from benchmarks.core.solution import Solution

Named = str | Callable[..., Any]
"""The name of one of our formulas, or a user's function under the decorator `formula`."""


@dataclass(frozen=True)
class Coefficient:
    """A constant of a formula that a case may set, and the values that the formula's source gives it."""

    symbol: str
    key: str
    values: Sequence[float]


@dataclass(frozen=True)
class Formula:
    """A named function of a case, with its source and the cases that it claims."""

    name: str
    solve: Callable[[Any], Solution]
    title: str = ""
    """What a sentence calls it, as "Terzaghi's load"."""
    source: str = ""
    declines: Callable[[Any], str | None] = lambda case: None
    """Why it does not claim a case, if it does not. In any other case, an error in `solve` is a FAIL."""
    exact: bool = False
    """It is meant to solve the problem's equations exactly, so a judge of those equations passes or fails it."""
    band: Tolerance | None = None
    """An error that the user allows it. A judge of the same equations then passes or fails it by this band."""
    rounding: Mapping[str, float] = field(default_factory=dict)
    """Where its answers are given to few digits, half the last digit of each, in SI. Exactness allows for that."""
    coefficient: Coefficient | None = None
    """It is rated at these values, since its author is not answerable for our default."""
    rated_on: Sequence[str] = ()
    """The quantities and fields that are its own, where it also repeats another formula's; by default all."""
    arguments: tuple[str, ...] | None = None
    """The arguments of the sample space that it reads; by default all."""
    problem: str = ""
    """The problem that a user's formula was declared for."""

    @property
    def words(self) -> str:
        """Its title, or its name if it has none."""
        return self.title or self.name
