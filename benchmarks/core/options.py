"""Options as the command line and Python both give them, so that one piece of code accepts or refuses each."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from benchmarks.core.errors import InputError, shorten
from benchmarks.core.numbers import built_in

Pairs = Mapping[Any, str] | Sequence[str] | str
"""A dict, or texts of the form KEY=VALUE."""


def several(given: Any) -> list[Any]:
    """The values of an option that may be repeated: none, one, or any collection of them."""
    given = built_in(given)
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def pairs(option: str, given: Pairs | None) -> dict[str, str]:
    """The keys and values of a repeated KEY=VALUE option."""
    if isinstance(given, Mapping):
        return {str(key).strip(): str(value).strip() for key, value in given.items()}
    values = {}
    for text in several(given):
        key, _, value = (part.strip() for part in str(text).rpartition("="))
        if not key or not value:
            raise InputError(f"{option} must be KEY=VALUE, got {shorten(text)}")
        if key in values:
            raise InputError(f"{option} gives {shorten(key)} twice")
        values[key] = value
    return values


def read_jobs(given: object) -> int | None:
    """The number of processes that --jobs asks for. None stands for one on each core."""
    count = built_in(given)
    if isinstance(count, str) and count.strip().removeprefix("-").isdecimal():
        count = int(count)
    if count is not None and (type(count) is not int or count < 1):
        raise InputError(f"--jobs must be a whole number of 1 or more, got {shorten(count)}")
    return count
