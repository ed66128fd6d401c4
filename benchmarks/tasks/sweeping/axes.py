"""The keys of a sweep and their values, as the user writes them."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from benchmarks.core import units
from benchmarks.core.case import Case, match_choice
from benchmarks.core.errors import InputError, shorten, unknown
from benchmarks.core.numbers import is_number
from benchmarks.core.options import several
from benchmarks.core.text import plain, squash
from benchmarks.core.units import Dimension

Values = str | Iterable[Any]
Vary = Mapping[str, Values] | Sequence[tuple[str, Values] | str] | str
"""Each key with its values: as a dict, as pairs, or as texts of the form KEY=VALUES."""

MOST_POINTS = 20_000

_POINTS_OF_A_CURVE = 101
_MOST_CURVES = 6
_WIDE_RANGE = 50


@dataclass(frozen=True)
class Axis:
    """A key and its values: numbers in the unit that the user wrote, or choices."""

    key: str
    values: Sequence[Any]
    unit: str = ""
    log: bool = False
    listed: bool = False

    @property
    def heading(self) -> str:
        return f"{self.key} [{self.unit}]" if self.unit else self.key

    @property
    def numeric(self) -> bool:
        return isinstance(self.values[0], float)

    def text(self, index: int) -> str:
        """One value, as a sentence would give it."""
        value = self.values[index]
        if self.numeric:
            return f"{value:g} {self.unit}".strip()
        return str(value).lower() if isinstance(value, bool) else value

    def smooth(self) -> "Axis":
        """The same range with enough points to draw a curve through."""
        if not self.numeric or len(self.values) >= _POINTS_OF_A_CURVE:
            return self
        spaced = np.geomspace if self.log else np.linspace
        between = spaced(min(self.values), max(self.values), _POINTS_OF_A_CURVE)
        return replace(self, values=sorted({*self.values, *(float(f"{value:.12g}") for value in between)}))


def curve_axis(axes: Sequence[Axis]) -> int | None:
    """Which key runs along the x axis, with a curve for each value of the other. None if the two make a map."""
    if len(axes) == 1 or not axes[1].numeric:
        return 0
    if not axes[0].numeric:
        return 1
    for along, other in ((0, axes[1]), (1, axes[0])):
        if other.listed and len(other.values) <= _MOST_CURVES:
            return along
    return None


def points_of(axes: Sequence[Axis]) -> list[dict[str, Any]]:
    """The changes to the case file at each point of the grid, the last axis changing fastest."""
    written = [[f"{value!r} {axis.unit}" if axis.unit else _plain(value) for value in axis.values] for axis in axes]
    return [dict(zip((axis.key for axis in axes), values, strict=True)) for values in itertools.product(*written)]


def labels_of(axes: Sequence[Axis]) -> list[str]:
    """Each point of the grid in words, in the same order."""
    settings = [[f"{axis.key} = {axis.text(index)}" for index in range(len(axis.values))] for axis in axes]
    return [", ".join(point) for point in itertools.product(*settings)]


def corners_of(axes: Sequence[Axis]) -> list[int]:
    """The indices of the points at the ends of each range, with every choice."""
    shape = [len(axis.values) for axis in axes]
    ends = [(0, size - 1) if axis.numeric else range(size) for axis, size in zip(axes, shape, strict=True)]
    return [int(np.ravel_multi_index(corner, shape)) for corner in itertools.product(*ends)]


def _plain(value: Any) -> Any:
    """A whole number as a case file would hold it, since keys such as a seed take no 1.0."""
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value


def parse_axes(vary: Vary, case: Case) -> list[Axis]:
    """Read each key with its values: a list, "A,B,C", or FROM:TO:N with ":log" after it for equal ratios."""
    options = list(vary.items()) if isinstance(vary, Mapping) else several(vary)
    if not 1 <= len(options) <= 2:
        raise InputError(f"--vary must be given once or twice, got {len(options)} times")
    axes = [_axis(*_key_and_values(option), case) for option in options]
    if len({axis.key for axis in axes}) < len(axes):
        raise InputError(f"--vary names {axes[0].key} twice")
    _check_size(math.prod(len(axis.values) for axis in axes))
    return axes


def _key_and_values(option: object) -> tuple[str, Values]:
    if isinstance(option, str):
        key, _, values = option.partition("=")
        return key, values
    if not isinstance(option, Sequence) or len(option) != 2:
        raise InputError(f"--vary must be a key with its values, got {shorten(option)}")
    return str(option[0]), option[1]


def _axis(written: str, given: Values, case: Case) -> Axis:
    numbers = case.numeric_inputs()
    choices = case.choice_keys()
    key = _find_key(written, list(numbers), [key for key in choices if key.partition(".")[0] not in Case.model_fields])
    if not isinstance(given, Iterable) or getattr(given, "ndim", None) == 0:
        given = [given]
    if key in numbers and isinstance(given, str) and (":" in given or not _items(given)[1:]):
        return _spaced(key, given, numbers[key])
    items = _items(given) if isinstance(given, str) else list(itertools.islice(given, MOST_POINTS + 1))
    _check_size(len(items))
    try:
        axis = _listed(key, items, numbers[key]) if key in numbers else _chosen(key, items, choices[key])
    except InputError as error:
        raise InputError(f"--vary {key}: {error}") from error
    if len(axis.values) < 2:
        raise InputError(f"--vary {key}: needs at least 2 different values, got {shorten(given)}")
    return axis


def _items(text: str) -> list[str]:
    """Semicolons part a list whose numbers have decimal commas."""
    text = plain(text).strip(" []")
    return [item.strip(" \"'") for item in text.split(";" if ";" in text else ",") if item.strip()]


def _listed(key: str, given: Sequence[Any], dimension: Dimension) -> Axis:
    texts = [str(value) for value in given]
    unit = units.split_value(texts[-1])[1] if texts else ""
    if all(map(is_number, texts[:-1])):
        # As in 100,200,300mm.
        texts[:-1] = [f"{text} {unit}" for text in texts[:-1]]
    unit = unit or dimension.unit
    values = [float(f"{units.parse_value(text, dimension) / units.factor(unit, dimension):.12g}") for text in texts]
    if repeated := [value for value, count in Counter(values).items() if count > 1]:
        raise InputError(f"{repeated[0]:g} is given twice. If its numbers have decimal commas, part the list with ;")
    is_wide = 0 < _WIDE_RANGE * min(values, default=0) <= max(values, default=0)
    return Axis(key, values, unit, log=is_wide, listed=True)


def _chosen(key: str, given: Sequence[Any], known: Sequence[str | bool]) -> Axis:
    """`known` is empty for a key that takes any text, which the case then judges."""
    if [squash(str(item)) for item in given] in ([], ["all"]):
        given = known
    values = [match_choice(item, known, "choice") if known else str(item) for item in given]
    return Axis(key, list(dict.fromkeys(values)), listed=True)


def _check_size(points: int) -> None:
    if points > MOST_POINTS:
        raise InputError(f"--vary asks for {points:,} points, past the limit of {MOST_POINTS:,} for a sweep")


def _spaced(key: str, span: str, dimension: Dimension) -> Axis:
    parts = [part.strip(" \"'") for part in span.split(":")]
    log = len(parts) == 4 and squash(parts[3]) == "log"
    if (len(parts) != 3 and not log) or not parts[2].isdecimal() or len(parts[2]) > 30:
        raise InputError(
            f"--vary must be KEY=FROM:TO:N, KEY=FROM:TO:N:log or KEY=A,B,C, got {shorten(f'{key}={span}')}"
        )
    count = int(parts[2])
    _check_size(count)
    try:
        first, last = (units.parse_value(end, dimension) for end in parts[:2])
    except InputError as error:
        raise InputError(f"--vary {key}: {error}") from error
    if count < 2 or first == last:
        raise InputError(f"--vary {key}: needs two different ends and at least 2 points, got {shorten(span)}")
    if log and min(first, last) <= 0:
        raise InputError(f"--vary {key}: a log range needs positive ends, got {shorten(span)}")
    unit = units.split_value(parts[1])[1] or dimension.unit
    values = (np.geomspace if log else np.linspace)(first, last, count) / units.factor(unit, dimension)
    return Axis(key, [float(f"{value:.12g}") for value in values], unit, log)


def _find_key(written: str, numeric: Sequence[str], others: Sequence[str]) -> str:
    """A key by its whole name, or without its table where only one table has it."""
    for keys in (numeric, others):
        whole = [key for key in keys if squash(key) == squash(written)]
        matches = whole or [key for key in keys if squash(key.rpartition(".")[2]) == squash(written)]
        if len(matches) > 1:
            raise InputError(f"--vary: {shorten(written)} could be {' or '.join(matches)}; say which")
        if matches:
            return matches[0]
    raise InputError(f"--vary: {unknown('key', written, [*numeric, *others])}")
