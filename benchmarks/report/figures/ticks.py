"""Chooses ticks whose labels stand clear of one another. Matplotlib's locators do not measure their labels."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from matplotlib import font_manager, rcParams
from matplotlib.axis import Axis, XAxis
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator, NullFormatter

from benchmarks.core.numbers import is_number
from benchmarks.report.figures.text import font_of, height_of, literal, unsigned_zero, width_of, wrapped

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_DECADES_WITH_MINOR_TICKS = 3.5
_SHARE_OF_PAGE_FOR_NAMES = 0.55


def fit_ticks(axis: Axis, length: float, named: Sequence[tuple[float, str]] = ()) -> None:
    """Set the ticks of an axis that is `length` inches long: those `named`, or else round numbers."""
    low, high = sorted(axis.get_view_interval())
    if named:
        _fit_named(axis, length, sorted(tick for tick in named if _within(tick[0], low, high)))
        return
    em = _font(axis).get_size_in_points() / 72
    spacing = 3.5 * em if isinstance(axis, XAxis) else 2.5 * em
    most = int(np.clip(length / spacing, 3, 8))
    if axis.get_scale() == "log":
        _format_as_log(axis, low, high)
        choices = _logarithmic(low, high, most)
    else:
        choices = _linear(low, high, most)
    for places in choices:
        # One number gives no scale.
        if len(places) < 2:
            continue
        axis.set_major_locator(FixedLocator(places))
        if _are_clear(axis, length, places, axis.get_major_formatter().format_ticks(places)):
            break


def tick_reach(axis: Axis) -> float:
    """How far the fitted ticks and their labels stand out from the axes, in inches."""
    tick = axis.majorTicks[0]
    marks = tick.get_tick_padding() / 72
    if not tick.label1.get_visible():
        return marks
    labels = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
    if isinstance(axis, XAxis):
        depth_of = width_of if tick.label1.get_rotation() else height_of
        multiplier = height_of(multiplier_of(axis), _font(axis))
    else:
        depth_of = width_of
        multiplier = 0.0
    deepest = max((depth_of(label, _font(axis)) for label in labels), default=0.0)
    pad = rcParams["xtick.major.pad" if isinstance(axis, XAxis) else "ytick.major.pad"]
    return float(marks + pad / 72 + deepest + multiplier)


def multiplier_of(axis: Axis) -> str:
    """The "1e−9" at the end of an axis whose ticks have been fitted, if it has one."""
    return axis.get_major_formatter().get_offset() if axis.offsetText.get_visible() else ""


def side_name(axis: Axis, name: str) -> str:
    """A tick's name as it stands beside a y axis, wrapped so that it leaves room for the plot."""
    canvas = axis.axes.figure
    return wrapped(name, _font(axis), _SHARE_OF_PAGE_FOR_NAMES * canvas.bbox.width / canvas.dpi)


def _font(axis: Axis) -> font_manager.FontProperties:
    return font_of("xtick.labelsize" if isinstance(axis, XAxis) else "ytick.labelsize")


def _within(place: float, low: float, high: float) -> bool:
    return low - 1e-9 * abs(low) <= place <= high + 1e-9 * abs(high)


def _linear(low: float, high: float, most: int) -> Iterator[list[float]]:
    """Choices of evenly spaced ticks, from the most to the fewest."""
    for bins in range(most + 1, 0, -1):
        places = MaxNLocator(bins, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
        yield [float(place) for place in places if _within(place, low, high)]


def _logarithmic(low: float, high: float, most: int) -> Iterator[list[float]]:
    """Choices of ticks for a log axis, from the most to the fewest."""
    if len(_multiples((1, 2, 5), low, high)) < 3:
        yield from _linear(low, high, min(most, 4))
    decades = _multiples((1,), low, high)
    if len(decades) < 3:
        yield _multiples((1, 2, 5), low, high)
        yield _multiples((1, 3), low, high)
    for stride in range(max(1, math.ceil(len(decades) / (most + 1))), len(decades)):
        even = [place for place in decades if round(math.log10(place)) % stride == 0]
        yield even if len(even) > 1 else decades[::stride]


def _multiples(factors: Sequence[int], low: float, high: float) -> list[float]:
    """These factors times every power of ten, between the limits."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    places = (float(f"{factor}e{power}") for power in powers for factor in factors)
    return [place for place in places if _within(place, low, high)]


def _format_as_log(axis: Axis, low: float, high: float) -> None:
    few_decades = math.log10(high) - math.log10(low) < _MOST_DECADES_WITH_MINOR_TICKS
    axis.set_minor_locator(FixedLocator(_multiples(range(2, 10), low, high) if few_decades else []))
    axis.set_minor_formatter(NullFormatter())
    plain = low > 5e-4 and high < 5e4
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.10g}" if plain else _power_of_ten(value)))


def _power_of_ten(value: float) -> str:
    digits, _, exponent = f"{value:.9e}".partition("e")
    factor = "" if float(digits) == 1 else f"{float(digits):.10g}×"
    # Raised digits are one editable text at full size, and far quicker to set than mathematics.
    font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    if all(font.get_char_index(ord(character)) for character in "⁻⁰⁴⁹"):
        return f"{factor}10{str(int(exponent)).translate(_RAISED)}"
    return rf"{factor}$\mathdefault{{10^{{{int(exponent)}}}}}$"


def _gaps(axis: Axis, length: float, places: Sequence[float]) -> list[float]:
    """The distances between neighbouring ticks, in inches."""
    start, end, *along = axis.get_transform().transform(np.array([*axis.get_view_interval(), *places], dtype=float))
    return [length * abs((second - first) / (end - start)) for first, second in pairwise(along)]


def _are_clear(axis: Axis, length: float, places: Sequence[float], labels: Sequence[str]) -> bool:
    """Whether no label touches the next."""
    font = _font(axis)
    if isinstance(axis, XAxis):
        space = 0.6 * font.get_size_in_points() / 72
        sizes = [width_of(label, font) + space for label in labels]
    else:
        sizes = [height_of(label, font) for label in labels]
    needed = [(first + second) / 2 for first, second in pairwise(sizes)]
    return all(gap >= need for gap, need in zip(_gaps(axis, length, places), needed, strict=True))


def _fit_named(axis: Axis, length: float, ticks: Sequence[tuple[float, str]]) -> None:
    """Numbers may be left out, since the reader can count. Names are wrapped or turned."""
    places = [place for place, _ in ticks]
    labels = [unsigned_zero(literal(name)) for _, name in ticks]
    rotation = 0
    if all(is_number(label.rstrip("°%")) for label in labels):
        strides = range(1, len(ticks) + 1)
        stride = next((step for step in strides if _are_clear(axis, length, places[::step], labels[::step])), 1)
        places = places[::stride]
        labels = labels[::stride]
    elif not isinstance(axis, XAxis):
        labels = [side_name(axis, label) for label in labels]
    elif not _are_clear(axis, length, places, labels):
        room = 0.85 * min(_gaps(axis, length, places))
        narrow = [wrapped(label, _font(axis), room) for label in labels]
        if _are_clear(axis, length, places, narrow):
            labels = narrow
        else:
            rotation = 90
    axis.set_ticks(places, labels)
    axis.set_ticks([], minor=True)
    if isinstance(axis, XAxis):
        axis.set_tick_params(labelrotation=rotation)
