"""A problem's space of cases: what a user's function is called with, and what `check` samples."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from benchmarks.core import units
from benchmarks.core.case import Case
from benchmarks.core.errors import InputError, unknown
from benchmarks.core.units import Dimension

Arguments = Mapping[str, Any]


@dataclass(frozen=True)
class Range:
    """The values that one parameter is sampled from, and the bounds of those that it can have."""

    label: str
    low: float
    high: float
    bounds: tuple[float, float] = (1e-12, 1e15)
    """What a user's `--range` may reach."""
    log: bool = True
    """Whether it is sampled in equal ratios, as it can be only if it is positive throughout."""
    dimension: Dimension = units.RATIO
    ratio: tuple[str, ...] = ()
    """The parameter is the first of these arguments over the product of the rest. Otherwise it is an argument."""
    only: Mapping[str, str] = field(default_factory=dict)
    """The choices under which it applies."""
    otherwise: float | None = 0.0
    """Its value under the other choices."""
    often_low: bool = False
    """Most formulas are written for its low end, which then gets a third of the cases."""

    def at(self, share: float) -> float:
        """The value at a share of the way through, to four digits so that a case is easy to retype."""
        if share in (0, 1):
            return self.high if share else self.low
        if self.log and self.low > 0:
            value = self.low * (self.high / self.low) ** share
        else:
            value = self.low + (self.high - self.low) * share
        return min(max(float(f"{value:.4g}"), self.low), self.high)


@dataclass(frozen=True)
class Mistake:
    """A usual mistake in a formula, as the change of arguments that makes the judge commit it too."""

    words: str
    change: Callable[[Arguments], Arguments]
    applies: Callable[[Arguments], bool] = lambda arguments: True


@dataclass(frozen=True)
class Regime:
    """A kind of case that a formula may have overlooked. Its words follow "where": "the ground stays elastic"."""

    words: str
    holds: Callable[[Arguments, Mapping[str, float]], bool]
    """From a case's arguments and the judge's quantities."""


@dataclass(frozen=True)
class Practical:
    """The cases that get built. A formula is rated over these, and held to a band only in them."""

    ranges: Mapping[str, tuple[float, float]]
    """The ends of some of the space's parameters, in SI."""
    words: str
    """The same for a reader, with the meaning of each symbol."""
    reason: str

    def holds(self, parameters: Arguments) -> bool:
        """A parameter that the case does not have puts no limit on it."""
        return all(
            parameters.get(name) is None or low * (1 - 1e-9) <= parameters[name] <= high * (1 + 1e-9)
            for name, (low, high) in self.ranges.items()
        )


@dataclass(frozen=True)
class Space:
    """The arguments of a formula, and the ranges and choices to sample them from."""

    arguments: Mapping[str, str]
    """Each argument's `table.key` in the case file."""
    ranges: Mapping[str, Range]
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    aliases: Mapping[str, str] = field(default_factory=dict)
    """Other names of the parameters."""
    defaults: Mapping[str, Callable[[Any], Any]] = field(default_factory=dict)
    """From the case, the value of an argument whose key it leaves out."""
    ordinary: Mapping[str, Any] = field(default_factory=dict)
    """A function that does not take one of these arguments meets only the saved cases with this value of it."""
    mistakes: Sequence[Mistake] = ()
    regimes: Sequence[Regime] = ()
    twins: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """For a quantity, another that it is easily taken for, and that mistake in words."""
    practical: Practical | None = None
    """Without it, every case is practical."""

    def __post_init__(self) -> None:
        parameters = list(dict.fromkeys([*self.arguments, *self.ranges]))
        for name in self.practical.ranges if self.practical else ():
            if name not in parameters:
                raise InputError(unknown("parameter of the practical cases", name, parameters))

    def arguments_of(self, case: Case) -> dict[str, Any]:
        """The arguments of a case, in SI."""
        given = {name: case.value_of(key) for name, key in self.arguments.items()}
        return given | {name: default(case) for name, default in self.defaults.items() if given[name] is None}

    def keys_of(self, arguments: Arguments) -> dict[str, Any]:
        """The same values under the case file's keys. A `table.key` stands for itself."""
        keys = {self.arguments.get(name, name): value for name, value in arguments.items()}
        return {key: value for key, value in keys.items() if "." in key}

    def parameters_of(self, arguments: Arguments) -> dict[str, Any]:
        """The arguments, and the ratios between them that are sampled."""
        parameters = dict(arguments)
        for name, span in self.ranges.items():
            if span.ratio:
                above, *below = (arguments[part] for part in span.ratio)
                known = above is not None and all(below)
                parameters[name] = float(f"{above / math.prod(below):.12g}") if known else None
        return parameters

    def place_of(self, arguments: Arguments) -> dict[str, Any]:
        """By their symbols, the parameters without dimension and the choices. A space with no ratios gives all."""
        has_ratios = any(span.ratio for span in self.ranges.values())
        symbols = {name: span.label for name, span in self.ranges.items() if span.dimension.bare or not has_ratios}
        symbols |= {name: name for name in self.choices}
        parameters = self.parameters_of(arguments)
        place = {}
        for name, symbol in symbols.items():
            value = parameters.get(name)
            if value is not None:
                # Six digits, so that a ratio of rounded lengths is the round number that it was meant to be.
                place[symbol] = float(f"{value:.6g}") if isinstance(value, float) else value
        return place
