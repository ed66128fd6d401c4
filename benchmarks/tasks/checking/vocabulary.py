"""Every key that a problem can give to a formula, and every name that the formula can answer by."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from typing import Any

from benchmarks.core import units
from benchmarks.core.case import Case, match_name
from benchmarks.core.problem import Problem
from benchmarks.core.space import Arguments, Space
from benchmarks.core.text import squash
from benchmarks.core.units import Dimension

_BY_UNIT = {dimension.unit: dimension for dimension in vars(units).values() if isinstance(dimension, Dimension)}
_USUAL_UNITS = (
    "m mm cm ft in Pa kPa MPa GPa tf/m2 kgf/cm2 psi psf ksf N/m3 kN/m3 MN/m3 tf/m3 pcf N kN MN tf "
    "N/m kN/m MN/m tf/m kgf/cm kip/ft Nm/m kNm/m MNm/m tfm/m m4/m mm4/m cm4/m deg rad %"
)


@cache
def units_of(dimension: Dimension) -> list[str]:
    """The units that papers give such a value in."""
    fitting = [unit for unit in _USUAL_UNITS.split() if units.fits(unit, dimension)]
    # A moment per length has the powers of a force.
    return [unit for unit in fitting if dimension == units.STRESS or ("/" in unit) == ("/" in dimension.unit)]


@dataclass(frozen=True)
class Vocabulary:
    """A problem's keys. Its arguments are those of its sample space, and other keys are made of them."""

    problem: Problem
    _last: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)

    @cached_property
    def space(self) -> Space:
        """The problem's space with the arguments, ranges and choices of all its extensions."""
        space = self.problem.space
        for extension in self.problem.terms.extensions:
            choices = {
                key: tuple(dict.fromkeys([*space.choices.get(key, ()), *offered]))
                for key, offered in extension.choices.items()
            }
            space = replace(extension, choices=choices, without=()).of(space)
        return space

    @cached_property
    def line_key(self) -> str | None:
        """The key along which the problem's fields vary, such as the angle."""
        line = self.problem.terms.line
        return line.name if line else None

    @cached_property
    def inputs(self) -> dict[str, Dimension]:
        """What a formula may take. A choice counts as a plain number."""
        numeric = self.problem.case.numeric_keys()
        terms = self.problem.terms
        return {
            **{name: numeric.get(key, units.RATIO) for name, key in self.space.arguments.items()},
            **{name: span.dimension for name, span in self.space.ranges.items() if span.ratio},
            **{name: derived.dimension for name, derived in terms.derived.items()},
            **({terms.line.name: terms.line.dimension} if terms.line else {}),
        }

    @cached_property
    def outputs(self) -> dict[str, Dimension]:
        """What a formula may give: quantities, fields, and what may stand in a quantity's place."""
        outputs = {}
        for name, measure in {**self.problem.quantities, **self.problem.fields}.items():
            outputs[name] = _BY_UNIT.get(measure.unit) or Dimension(name, measure.unit, measure.unit)
        return outputs | {name: substitute.dimension for name, substitute in self.problem.terms.substitutes.items()}

    @cached_property
    def sampled(self) -> set[str]:
        """The arguments that a range sets. A formula that takes one cannot answer a case without it."""
        return set(map(self.argument_of, self.space.ranges))

    def arguments_of(self, case: Case) -> Arguments:
        """All the arguments of a case, in SI. One case is asked about many times in a row, so the last is kept."""
        if self._last.get("case") is not case:
            self._last.update(case=case, arguments=self.space.arguments_of(case))
        return self._last["arguments"]

    def argument_of(self, parameter: str) -> str:
        """The argument that a parameter's range sets: the thickness, for the thickness ratio."""
        span = self.space.ranges.get(parameter)
        return span.ratio[0] if span and span.ratio else parameter

    def symbols_of(self, key: str) -> list[str]:
        """What papers write for a key."""
        return self.problem.terms.symbols.get(key, "").split()

    def key(self, written: str, among: Collection[str], what: str) -> str:
        """The one of some keys that is written, perhaps by an alias or with its case-file table."""
        names = {case_key: name for name, case_key in self.space.arguments.items()}
        names |= self.space.aliases
        names |= {name: name for name in among}
        spellings = {squash(spelling): name for spelling, name in names.items()}
        key = spellings.get(squash(written)) or spellings.get(squash(written.rpartition(".")[2]))
        return key if key is not None and key in among else match_name(written, list(among), what)

    def roots(self, keys: Iterable[str]) -> set[str]:
        """The arguments that these keys are, or are made of."""
        return {part for key in keys for part in self._parts(key) if part in self.space.arguments}

    def _parts(self, key: str) -> Sequence[str]:
        if derived := self.problem.terms.derived.get(key):
            return derived.needs
        span = self.space.ranges.get(key)
        return span.ratio if span and span.ratio else [key]

    def values(self, case: Case, arguments: Arguments, keys: Iterable[str]) -> dict[str, Any]:
        """The values of some keys, in SI, from the arguments of a case. One that the case lacks is None."""
        return {key: self.value(key, arguments, case) for key in keys}

    def main_argument(self, key: str) -> str:
        """The argument that a key is above all a measure of: the outer radius, for the mean diameter."""
        return self._parts(key)[0]

    def needs_case(self, key: str) -> bool:
        """Whether a key's value takes more than the arguments to work out."""
        return "case" in self._parts(key)

    def value(self, key: str, arguments: Arguments, case: Case | None = None) -> Any:
        if key in arguments:
            return arguments[key]
        if derived := self.problem.terms.derived.get(key):
            needed = {name: case if name == "case" else arguments[name] for name in derived.needs}
            return None if any(value is None for value in needed.values()) else derived.value(**needed)
        numerator, *denominators = (arguments[part] for part in self.space.ranges[key].ratio)
        return numerator / math.prod(denominators) if numerator is not None and all(denominators) else None

    def quantities(self, case: Case, given: Mapping[str, float], ask: Callable[..., float]) -> dict[str, float]:
        """The quantities among a formula's outputs, and those that its other outputs stand for.

        `ask(name, **changes)` is the formula's output of that name with some of its arguments changed.
        """
        values = {name: value for name, value in given.items() if name in self.problem.quantities}
        for name, substitute in self.problem.terms.substitutes.items():
            if name in given and substitute.quantity not in values:
                value = substitute.convert(case, partial(ask, name))
                if not math.isnan(value):
                    values[substitute.quantity] = value
        return values

    def widened(self, keys: Iterable[str], choices: Mapping[str, Collection[Any]]) -> Problem:
        """The problem with each extension of which these name an argument or a choice."""
        named = self.roots(keys)
        space = self.problem.space
        for extension in self.problem.terms.extensions:
            # An extension may also keep to a usual choice, which does not ask for it: excavation is elastic too.
            chosen = any(
                (set(offered) - set(self.problem.space.choices.get(key, ()))) & set(choices.get(key, ()))
                for key, offered in extension.choices.items()
            )
            if chosen or named & set(extension.arguments):
                space = extension.of(space)
        return replace(self.problem, space=space)
