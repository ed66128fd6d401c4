"""What a problem offers to a formula in its paper's own terms, beside the arguments of its sample space."""

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from benchmarks.core.profile import Profile
from benchmarks.core.readings import Array, Conventions
from benchmarks.core.space import Range, Space
from benchmarks.core.units import Dimension

Field = Callable[[Array], Array]


@dataclass(frozen=True)
class Derived:
    """A value that papers use in place of our keys. `value` names the arguments that it needs, or the `case`."""

    dimension: Dimension
    value: Callable[..., Any]

    @cached_property
    def needs(self) -> tuple[str, ...]:
        return tuple(inspect.signature(self.value).parameters)


@dataclass(frozen=True)
class Extension:
    """Arguments and choices that are sampled only when one of them is named."""

    arguments: Mapping[str, str]
    ranges: Mapping[str, Range] = field(default_factory=dict)
    choices: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    without: Sequence[str] = ()
    """The ranges that then no longer apply."""
    defaults: Mapping[str, Callable[[Any], Any]] = field(default_factory=dict)
    """From the case, the value of one of these arguments whose key it leaves out."""

    def of(self, space: Space) -> Space:
        kept = {key: span for key, span in space.ranges.items() if key not in self.without}
        return replace(
            space,
            arguments={**space.arguments, **self.arguments},
            ranges={**kept, **self.ranges},
            choices={**space.choices, **self.choices},
            defaults={**space.defaults, **self.defaults},
        )


@dataclass(frozen=True)
class Substitute:
    """What a formula may return in place of a `quantity`, as a pressure for a force.

    `convert(case, give)` is that quantity, where `give(**changes)` is what the formula returns with these arguments.
    """

    dimension: Dimension
    quantity: str
    convert: Callable[[Any, Callable[..., float]], float]


@dataclass(frozen=True)
class FieldPath:
    """The line along which a problem's fields vary: round the ring, or along the base."""

    name: str
    label: str
    dimension: Dimension
    written: Callable[[Any, float, Conventions], float]
    """From a case and one of our places, that place in a user's conventions."""
    read: Callable[[Any, float, Conventions], float]
    """The reverse."""
    places: Callable[[Any], Sequence[float]]
    """Where a file of cases asks for a case's fields."""
    misreadings: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """Other conventions in words, each with the options that state it."""
    between: Callable[[Profile, Array], Array] | None = None
    """An exact judge's field at any places."""
    summary: Callable[[Any, Mapping[str, Field]], Mapping[str, float]] = lambda case, fields: {}
    """The quantities that fields give."""


@dataclass(frozen=True)
class Terms:
    derived: Mapping[str, Derived] = field(default_factory=dict)
    extensions: Sequence[Extension] = ()
    substitutes: Mapping[str, Substitute] = field(default_factory=dict)
    line: FieldPath | None = None
    symbols: Mapping[str, str] = field(default_factory=dict)
    """For a key, the symbols that papers give it, parted by spaces. They serve only to suggest an option."""
    unseen: Callable[[Any, Collection[str]], str | None] = lambda case, taken: None
    """What a function that takes only these keys ignores of a case, in words that follow its name."""
