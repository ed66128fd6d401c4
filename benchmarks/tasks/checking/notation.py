"""A user's notation: the symbols, units and conventions of a paper, as options or the decorator state them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from benchmarks.core import units
from benchmarks.core.case import match_name
from benchmarks.core.console import shell_word
from benchmarks.core.errors import InputError
from benchmarks.core.numbers import is_number, parse_number
from benchmarks.core.options import Pairs, pairs, several
from benchmarks.core.readings import ANGLE_ORIGINS, Conventions
from benchmarks.core.text import plain, squash
from benchmarks.core.units import Dimension
from benchmarks.tasks.checking.ranges import written_ranges
from benchmarks.tasks.checking.vocabulary import Vocabulary

IGNORE = "ignore"
Returns = str | Sequence[str] | Mapping[str, str]

_PUSHING = (units.STRESS, units.LINE_FORCE, units.FORCE)


@dataclass(frozen=True)
class Term:
    """One of the user's symbols, and our key for it. Their value times `factor` is ours."""

    symbol: str
    key: str
    unit: str = ""
    factor: float = 1.0
    constant: float | None = None
    """The number that stands in place of a key."""


@dataclass(frozen=True)
class Notation:
    """What the user stated. Anything that is left empty is as ours."""

    args: Mapping[str, str] = field(default_factory=dict)
    returns: Sequence[str] = ()
    only: Mapping[str, Any] = field(default_factory=dict)
    sign: str | None = None
    flip: Sequence[str] = ()
    angle_origin: str | None = None
    angle_direction: str | None = None
    position_origin: str | None = None

    @classmethod
    def of(
        cls,
        args: Pairs | Mapping[str, Any] | None,
        returns: Returns | None,
        only: Pairs | Mapping[str, Any] | None,
        sign: str | None = None,
        flip: str | Sequence[str] | None = (),
        angle_origin: str | None = None,
        angle_direction: str | None = None,
        position_origin: str | None = None,
    ) -> "Notation":
        """From the options of the command line, or from the same in Python's own forms."""
        if isinstance(returns, Mapping):
            returns = [f"{symbol}={meaning}" for symbol, meaning in returns.items()]
        return cls(
            args=pairs("--arg", args),
            returns=tuple(map(str, several(returns))),
            only=written_ranges("--only", only),
            sign=sign,
            flip=tuple(map(str, several(flip))),
            angle_origin=angle_origin,
            angle_direction=angle_direction,
            position_origin=position_origin,
        )

    def over(self, other: "Notation") -> "Notation":
        """The other, with whatever this one states in its place."""
        stated = {name: value for name, value in vars(self).items() if value}
        stated |= {"args": {**other.args, **self.args}, "only": {**other.only, **self.only}}
        return replace(other, **stated)

    def inputs(self, vocabulary: Vocabulary) -> list[Term]:
        terms = []
        for symbol, meaning in self.args.items():
            if is_number(meaning):
                terms.append(Term(symbol, "", constant=parse_number(meaning)))
            else:
                terms.append(read_term("--arg", symbol, meaning, vocabulary.inputs, vocabulary))
        return terms

    def outputs(self, vocabulary: Vocabulary) -> list[Term]:
        """In the order of a returned tuple. A term's symbol is its key in a returned dict."""
        terms: list[Term] = []
        for text in self.returns:
            symbol, _, meaning = text.rpartition("=")
            if squash(meaning) == IGNORE or meaning.strip() == "_":
                term = Term("", IGNORE)
            else:
                term = read_term("--returns", "", meaning, vocabulary.outputs, vocabulary)
                if any(earlier.key == term.key for earlier in terms):
                    raise InputError(f"--returns gives {term.key} twice")
            terms.append(replace(term, symbol=symbol.strip() or term.key))
        return terms

    def conventions(self, vocabulary: Vocabulary) -> Conventions:
        directions = ["clockwise", "anticlockwise", "counterclockwise"]
        direction = match_name(self.angle_direction or "clockwise", directions, "--angle-direction")
        start = match_name(self.position_origin or "centre", ["centre", "center", "edge"], "--position-origin")
        return Conventions(
            angle_origin=match_name(self.angle_origin or "crown", list(ANGLE_ORIGINS), "--angle-origin"),
            anticlockwise=direction != "clockwise",
            from_edge=start == "edge",
            negated=frozenset(self._negated(vocabulary)),
        )

    def with_flip(self, name: str) -> "Notation":
        """The same, with the other sign for one key or quantity."""
        return replace(self, flip=sorted({*self.flip} ^ {name}))

    def _negated(self, vocabulary: Vocabulary) -> set[str]:
        """The keys and quantities whose sign is opposite to ours."""
        signed = [name for name in vocabulary.outputs if not name.endswith("_most")]
        by_sign = set()
        if match_name(self.sign or "compression", ["compression", "tension"], "--sign") == "tension":
            by_sign = {name for name in signed if vocabulary.outputs[name] in _PUSHING and "shear" not in name}
        numeric = [key for key in vocabulary.inputs if key not in vocabulary.space.choices]
        keys = {term.symbol: term.key for term in self.inputs(vocabulary) if term.key}
        flipped = set()
        for written in self.flip:
            name = keys.get(written) or match_name(written, list(dict.fromkeys([*signed, *numeric])), "--flip")
            flipped.add(name)
            if name in vocabulary.problem.fields:
                # A field stands for its values at the crown and at the springline too.
                flipped |= {quantity for quantity in signed if quantity.startswith(f"{name}_")}
        return by_sign ^ flipped


def read_term(flag: str, symbol: str, meaning: str, known: Mapping[str, Dimension], vocabulary: Vocabulary) -> Term:
    """The term that an option such as `--arg R=outer_radius:m` states."""
    written, _, unit = (part.strip() for part in plain(meaning).partition(":"))
    try:
        key = vocabulary.key(written, known, "key" if symbol else "quantity")
        factor = 1.0 if unit in ("", "-", "1") else units.factor(unit, known[key])
    except InputError as error:
        raise InputError(f"{flag} {_setting(symbol, meaning)}: {error}") from error
    return Term(symbol, key, unit, factor)


def _setting(symbol: str, meaning: str) -> str:
    return f"{symbol}={meaning}" if symbol else meaning


def option(flag: str, symbol: str, key: str, unit: str = "") -> str:
    """An option as it would be typed."""
    setting = _setting(symbol, f"{key}:{unit}" if unit else key)
    # A Greek letter needs no quotes, though a shell's rules would give it some.
    is_plain = plain(setting).replace("=", "").replace(":", "").replace("_", "").isalnum()
    return f"{flag} {setting if is_plain else shell_word(setting)}"
