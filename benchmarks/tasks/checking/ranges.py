"""The ranges that a user gives, for the cases to try or for those that a formula claims."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from benchmarks.core import units
from benchmarks.core.case import match_choice
from benchmarks.core.errors import InputError, shorten
from benchmarks.core.numbers import built_in
from benchmarks.core.options import Pairs, pairs, several
from benchmarks.core.space import Range, Space
from benchmarks.core.units import Dimension
from benchmarks.tasks.checking.vocabulary import Vocabulary

Ranges = Mapping[str, Sequence[Any]]
"""For each parameter, two ends in SI or some choices."""

# A ratio of two rounded numbers must still lie within the range that it was drawn from.
_SLACK = 1e-9


def written_ranges(option: str, given: Mapping[str, Any] | Pairs | None) -> dict[str, Any]:
    """A dict of ranges, or texts of the form KEY=FROM:TO, by their keys."""
    return dict(given) if isinstance(given, Mapping) else dict(pairs(option, given))


def read_ranges(vocabulary: Vocabulary, given: Mapping[str, Any]) -> dict[str, Sequence[Any]]:
    """Ranges as the user wrote them, by our keys and in SI."""
    space = vocabulary.space
    ranges: dict[str, Sequence[Any]] = {}
    for written, value in given.items():
        key = vocabulary.key(str(written), dict.fromkeys([*space.ranges, *space.arguments]), "range key")
        if key in ranges:
            raise InputError(f"the range of {key} is given twice")
        if key in space.choices:
            ranges[key] = tuple(dict.fromkeys(match_choice(part, space.choices[key], key) for part in _parts(value)))
        else:
            ranges[key] = _ends(key, value, vocabulary.inputs[key])
        if not ranges[key]:
            raise InputError(f"the range of {key} names no choice")
    return ranges


def _ends(key: str, given: Any, dimension: Dimension) -> tuple[float, float]:
    """The ends of "FROM:TO", of a pair, or of one value. Text needs its unit; a number from Python is in SI."""
    ends = _parts(given)
    if len(ends) not in (1, 2):
        raise InputError(f"the range of {key} must be FROM:TO, got {shorten(given)}")
    try:
        values = [units.parse_value(end, dimension if _needs_unit(end) else units.RATIO) for end in ends]
    except InputError as error:
        raise InputError(f"the range of {key}: {error}") from error
    if values[0] > values[-1]:
        raise InputError(f"the range of {key} must rise from FROM to TO, got {shorten(given)}")
    return values[0], values[-1]


def _needs_unit(end: Any) -> bool:
    return isinstance(end, str) and end.strip() != "0"


def _parts(given: Any) -> list[Any]:
    if isinstance(given, str):
        return list(given.split(":"))
    return [built_in(part) for part in several(given)]


def wanted_ranges(vocabulary: Vocabulary, asked: Mapping[str, Any], claimed: Mapping[str, Any]) -> Ranges:
    """The ranges that were asked for, and for any other argument the one that the formula claims."""
    wanted = read_ranges(vocabulary, asked)
    settled = set(map(vocabulary.argument_of, wanted))
    claims = read_ranges(vocabulary, claimed)
    return {key: span for key, span in claims.items() if vocabulary.argument_of(key) not in settled} | wanted


def outside(parameters: Mapping[str, Any], ranges: Ranges) -> str | None:
    """The first of the ranges that a case lies outside, in words."""
    for key, span in ranges.items():
        value = parameters[key]
        if isinstance(span[0], str | bool):
            if value not in span:
                return f"{key} = {' or '.join(str(choice).lower() for choice in span)}"
        elif value is None or not span[0] * (1 - _SLACK) <= value <= span[1] * (1 + _SLACK):
            return f"{key} = {' to '.join(dict.fromkeys(f'{end:g}' for end in span))}"
    return None


def with_ends(space: Space, key: str, ends: Sequence[float], dimension: Dimension) -> Space:
    """The space with another range for one parameter. The range of an argument takes the place of its ratio's."""
    low, high = ends
    ranges = dict(space.ranges)
    span = ranges.get(key) or Range(key, 0, 0, (0, math.inf), log=low > 0, dimension=dimension)
    least, most = span.bounds
    if low < least or high > most:
        raise InputError(f"the range of {key} must lie within {least:g} to {most:g}, got {low:g} to {high:g}")
    for ratio in _ratios_of(space, key):
        replaced = ranges.pop(ratio)
        span = replace(span, only=replaced.only, otherwise=replaced.otherwise)
    ranges[key] = replace(span, low=low, high=high, log=span.log and low > 0)
    # The practical cases may be told by the ratio that has gone, and a space to be sampled has no use for them.
    return replace(space, ranges=ranges, practical=None)


def _ratios_of(space: Space, argument: str) -> list[str]:
    return [name for name, span in space.ranges.items() if span.ratio[:1] == (argument,)]


def space_with(space: Space, wanted: Ranges, dimensions: Mapping[str, Dimension]) -> Space:
    """The space with the user's ranges and choices. A range that applies under one choice alone selects that choice."""
    choices = dict(space.choices)
    for key, given in wanted.items():
        if key in choices:
            if not set(given) <= set(choices[key]):
                raise InputError(f"{key} = {' or '.join(map(str, choices[key]))} is checked on its own")
            choices[key] = given
            continue
        for ratio in _ratios_of(space, key):
            if ratio in wanted:
                raise InputError(f"give a range for {key} or for {ratio}, but not for both")
        space = with_ends(space, key, given, dimensions[key])
    for key, span in space.ranges.items():
        if key not in wanted or span.low == span.otherwise:
            continue
        for choice, value in span.only.items():
            if value not in choices[choice]:
                rule = "applies only if" if span.otherwise is None else "must start at 0 unless"
                raise InputError(f'the range of {key} {rule} {choice} is "{value}"')
            choices[choice] = (value,)
    return replace(space, choices=choices)
