"""Reading what a user's function returns: a number, a tuple, a dict, or an object with fields."""

import dataclasses
import math
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from benchmarks.core.errors import InputError, shorten
from benchmarks.core.text import squash
from benchmarks.tasks.checking.guesses import guess_meanings, misspelling_hints, options_for
from benchmarks.tasks.checking.notation import IGNORE, Term, option
from benchmarks.tasks.checking.vocabulary import Vocabulary


@dataclasses.dataclass(frozen=True)
class ResultReader:
    """Gives each part of a function's result its meaning."""

    vocabulary: Vocabulary
    stated: Sequence[Term]
    """What the user said that it returns, in order."""
    gives_fields: bool

    @cached_property
    def _terms(self) -> dict[str, Term]:
        """By their names, as written and squashed. What the user stated replaces ours."""
        stated = {squash(term.symbol): term for term in self.stated}
        terms = {}
        for name in self.vocabulary.outputs:
            terms[name] = terms[squash(name)] = stated.get(squash(name), Term(name, name))
        return terms | stated | {term.symbol: term for term in self.stated}

    def parts(self, returned: object) -> list[tuple[Term, object]]:
        """Raises `InputError`, with the options that would mend it, if a part has no meaning."""
        if isinstance(returned, Mapping):
            return self._by_name(returned)
        fields = _fields_of(returned, self._terms)
        if not fields:
            return self._in_order(returned)
        field_names = set(map(squash, fields))
        names_a_field = [squash(term.symbol) in field_names for term in self.stated]
        if len(self.stated) == len(fields) and not all(names_a_field):
            return self._in_order(list(fields.values()))
        # An object may carry a label or a flag beside its results.
        return self._by_name({name: value for name, value in fields.items() if self._term(name) or _is_number(value)})

    def _term(self, name: object) -> Term | None:
        return self._terms.get(str(name)) or self._terms.get(squash(str(name)))

    def _by_name(self, returned: Mapping[Any, object]) -> list[tuple[Term, object]]:
        parts = [(term, value) for name, value in returned.items() if (term := self._term(name))]
        if len(parts) < len(returned):
            unknown = [str(name) for name in returned if not self._term(name)]
            raise InputError(self._unknown_names(unknown, taken=[term.key for term, _ in parts]))
        return parts

    def _unknown_names(self, names: Sequence[str], taken: Collection[str]) -> str:
        known = self.vocabulary.outputs
        guesses = guess_meanings(names, known, self.vocabulary, taken)
        what = "an unknown quantity" if len(names) == 1 else "unknown quantities"
        return (
            f"the function returned {what} {', '.join(map(shorten, names))}.{misspelling_hints(guesses)} Add"
            f"{options_for('--returns', guesses, known)} To leave one out, say "
            f"{option('--returns', names[0], IGNORE)}. Known: {', '.join(known)}."
        )

    def _in_order(self, returned: Any) -> list[tuple[Term, object]]:
        if not self.stated:
            known = self.vocabulary.outputs
            name = next(iter(self.vocabulary.problem.fields if self.gives_fields else known))
            raise InputError(
                f"the function returned {shorten(returned)}. Say what that is, as in "
                f"{option('--returns', '', name, known[name].unit)}, once for each value; or else it must return "
                f'a dict of quantities, as {{"{name}": value}}. Known: {", ".join(known)}.'
            )
        if returned is None:
            return []
        is_several = isinstance(returned, tuple | list) or getattr(returned, "ndim", 0) == 1
        values = list(returned) if is_several else [returned]
        if len(values) != len(self.stated):
            count = "1 value" if len(values) == 1 else f"{len(values)} values"
            raise InputError(
                f"the function returned {count}, but --returns names {len(self.stated)}. "
                f"Give one --returns for each, in order; --returns {IGNORE} leaves one out"
            )
        return list(zip(self.stated, values, strict=True))


def _fields_of(result: Any, known: Collection[str]) -> dict[str, object]:
    """The fields of a named tuple, a dataclass, a labelled row or any other object, and its known properties."""
    if result is None or isinstance(result, float | int | str | list):
        return {}
    if isinstance(result, tuple):
        names = getattr(result, "_fields", ())
    elif hasattr(result, "keys"):
        return {label: result[label] for label in result.keys() if isinstance(label, str)}  # noqa: SIM118
    elif hasattr(result, "dtype"):
        return {name: result[name] for name in getattr(result.dtype, "names", None) or ()}
    elif hasattr(result, "__float__"):
        return {}
    elif dataclasses.is_dataclass(result):
        names = [field.name for field in dataclasses.fields(result)]
    else:
        names = [*getattr(result, "__dict__", ()), *getattr(result, "__slots__", ())]
    properties = [name for name in known if isinstance(getattr(type(result), name, None), property | cached_property)]
    return {name: getattr(result, name) for name in (*names, *properties) if not name.startswith("_")}


def _is_number(value: object) -> bool:
    return hasattr(value, "__float__") and not isinstance(value, bool | np.bool_)


def as_number(value: Any) -> float:
    """A finite real number, or else NaN."""
    if type(value) is not float:
        if isinstance(value, str | bytes | bool):
            return math.nan
        try:
            value = float(np.asarray(value).item())
        except (TypeError, ValueError, OverflowError):
            return math.nan
    return value if math.isfinite(value) else math.nan
