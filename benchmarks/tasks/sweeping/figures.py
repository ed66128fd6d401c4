"""One quantity of a sweep as curves or as maps, with the ratio of formula to model at each point."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmarks.core import plots
from benchmarks.core.readings import Array
from benchmarks.core.units import engineering
from benchmarks.tasks.sweeping.axes import Axis, curve_axis
from benchmarks.tasks.sweeping.grid_values import GridValues, Ratios
from benchmarks.tasks.sweeping.methods import Method

_DASHES: Sequence[plots.Dashes] = ("solid", "dashed", "dashdot", "dotted")
_SYMBOLS: Sequence[Any] = "os^DvPX*"
_MOST_MARKERS = 40
# Where a formula is exact, rounding must not be stretched to look like a trend.
_LEAST_REACH = 0.01
_WIDE_RANGE = 20


@dataclass(frozen=True)
class FineGrid:
    """One quantity of the formulas on a finer grid."""

    axes: Sequence[Axis]
    values: Mapping[Method, GridValues]


@dataclass(frozen=True)
class Look:
    """How one curve or row of markers is drawn."""

    color: Any
    label: str
    dashes: plots.Dashes
    symbol: Any


def sweep_figure(
    name: str, axes: Sequence[Axis], values: Mapping[Method, GridValues], ratios: Ratios, curves: FineGrid
) -> plots.Figure:
    """FineGrid along one key, or maps over two."""
    peak = max(float(np.nanmax(np.abs(grid.values))) for grid in values.values()) or 1.0
    shown, unit = engineering(peak, next(iter(values.values())).unit)
    factor = shown / peak
    words = name.replace("_", " ")
    label = f"{words} [{unit}]" if unit else words
    ratios = {pair: ratio for pair, ratio in ratios.items() if np.isfinite(ratio.values).any()}
    along = curve_axis(axes)
    if along is None:
        caption = f"{name} over {axes[0].key} and {axes[1].key}."
        return plots.Figure(name=name, caption=caption, panels=_maps(axes, values, ratios, factor, label), columns=2)
    panels = [plots.Panel(layers=_value_layers(axes, along, values, curves, factor), y_label=label)]
    for reference in dict.fromkeys(reference for _, reference in ratios):
        over_it = {formula: ratio for (formula, divisor), ratio in ratios.items() if divisor == reference}
        panels.append(_ratio_panel(axes, along, list(values), over_it, reference))
    caption = f"{name} against {axes[along].key}"
    if len(axes) == 2:
        caption += f", for each {axes[1 - along].key}"
    if ratios:
        caption += ". Below, the ratio at each point"
    if any(grid.bounds for grid in values.values()):
        caption += "; bars span the bounds"
    return plots.Figure(name=name, caption=f"{caption}.", panels=_along_axis(panels, axes[along]), share_x=True)


def _along_axis(panels: Sequence[plots.Panel], axis: Axis) -> list[plots.Panel]:
    """The panels with the key as their x axis, which the lowest names."""
    settings: dict[str, Any] = {"x_log": axis.log}
    if not axis.numeric:
        settings["x_ticks"] = [(place, axis.text(place)) for place in _places(axis)]
        settings["x_limits"] = (-0.5, len(axis.values) - 0.5)
    upper = [panel.model_copy(update=settings) for panel in panels[:-1]]
    return [*upper, panels[-1].model_copy(update=settings | {"x_label": _label(axis)})]


def _label(axis: Axis) -> str:
    return axis.heading.replace("_", " ").replace(".", " ")


def _places(axis: Axis) -> list[Any]:
    """Where a key's values stand along a figure's axis."""
    return sorted(axis.values) if axis.numeric else list(range(len(axis.values)))


def _order(axis: Axis) -> list[int]:
    """The indices of a key's values as they are drawn: numbers rising, in whatever order they were listed."""
    return np.argsort(axis.values).tolist() if axis.numeric else list(range(len(axis.values)))


def _ordered(grid: Array, axes: Sequence[Axis]) -> Array:
    return grid[np.ix_(*map(_order, axes))]


def _rows(grid: Array, axes: Sequence[Axis], along: int) -> Array:
    """A row along the x axis for each value of the other key."""
    return np.moveaxis(_ordered(grid, axes), along, -1).reshape(-1, len(axes[along].values))


def _cycled(choices: Sequence[Any], index: int) -> Any:
    return choices[index % len(choices)]


def _looks(axes: Sequence[Axis], along: int, methods: Sequence[Method], method: Method) -> list[Look]:
    """One for each of a method's rows. Colour tells rows apart, or where there is one row, methods."""
    formula_count = sum(other.is_formula for other in methods)
    rank = [other for other in methods if other.is_formula == method.is_formula].index(method)
    # Along choices a formula has markers too, which must differ from the models'.
    symbol = _cycled(_SYMBOLS, rank if axes[along].numeric else methods.index(method))
    if len(axes) == 1:
        # Black is for a lone formula, or for the model that several formulas are set against.
        is_black = rank == 0 and method.is_formula == (formula_count == 1)
        color = rank if method.is_formula else max(rank + formula_count - 1, 0)
        return [Look("black" if is_black else color, method.title, _cycled(_DASHES, rank), symbol)]
    family = axes[1 - along]
    looks = []
    for row, index in enumerate(_order(family)):
        label = family.text(index)
        if not isinstance(family.values[0], str):
            label = f"{family.key.rpartition('.')[2].replace('_', ' ')} {label}"
        if len(methods) > 1:
            label = f"{method.title}, {label}"
        dashes = _cycled(_DASHES, rank if formula_count > 1 else row)
        by_row = len(methods) <= 2 and axes[along].numeric
        looks.append(Look(row, label, dashes, _cycled(_SYMBOLS, row) if by_row else symbol))
    return looks


def _line(axis: Axis, y: Array, look: Look) -> plots.Layer:
    """A formula's values: choices have nothing between them to draw a line through."""
    if axis.numeric:
        return plots.Line(x=_places(axis), y=y, color=look.color, label=look.label, dashes=look.dashes)
    return plots.Markers(x=_places(axis), y=y, color=look.color, label=look.label, symbol=look.symbol, filled=True)


def _marker_rows(axes: Sequence[Axis], along: int, grid: GridValues, factor: float) -> list[dict[str, Any]]:
    """For each row, the `x` and `y` of its markers, with `low` and `high` if it has bounds."""
    parts = {"y": grid.values}
    if grid.bounds:
        parts["low"], parts["high"] = grid.bounds
    rows = {part: factor * _rows(values, axes, along) for part, values in parts.items()}
    x = _places(axes[along])
    return [{"x": x} | {part: rows[part][row] for part in parts} for row in range(len(rows["y"]))]


def _value_layers(
    axes: Sequence[Axis], along: int, values: Mapping[Method, GridValues], curves: FineGrid, factor: float
) -> list[plots.Layer]:
    """Formulas as lines, and models as markers."""
    layers: list[plots.Layer] = []
    step = max(1, len(axes[along].values) // _MOST_MARKERS)
    size = 4.5 if axes[along].numeric else 9
    for method, grid in values.items():
        looks = _looks(axes, along, list(values), method)
        if method.is_formula:
            line_axes = curves.axes if method in curves.values else axes
            rows = _rows(factor * curves.values.get(method, grid).values, line_axes, along)
            for y, look in zip(rows, looks, strict=True):
                if np.isfinite(y).any():
                    layers.append(_line(line_axes[along], y, look))
            continue
        for points, look in zip(_marker_rows(axes, along, grid, factor), looks, strict=True):
            if np.isfinite(points["y"]).any():
                thinned = {part: row[::step] for part, row in points.items()}
                layers.append(
                    plots.Markers(**thinned, color=look.color, label=look.label, symbol=look.symbol, size=size)
                )
    return layers


def _ratio_panel(
    axes: Sequence[Axis], along: int, methods: Sequence[Method], ratios: Mapping[Method, GridValues], reference: Method
) -> plots.Panel:
    layers: list[plots.Layer] = [plots.Level(y=1)]
    for formula, ratio in ratios.items():
        looks = _looks(axes, along, methods, formula)
        for points, look in zip(_marker_rows(axes, along, ratio, 1), looks, strict=True):
            count = np.isfinite(points["y"]).sum()
            if count > 1:
                layers.append(_line(axes[along], points["y"], look))
            if count and (count <= _MOST_MARKERS or ratio.bounds):
                layers.append(plots.Markers(**points, color=look.color, symbol=".", filled=True))
    drawn = np.array([grid for ratio in ratios.values() for grid in (ratio.values, *(ratio.bounds or ()))])
    low, high = np.nanmin(drawn), np.nanmax(drawn)
    dividend = next(iter(ratios)).title if len(ratios) == 1 else "formula"
    return plots.Panel(
        layers=layers,
        y_label=f"{dividend} / {reference.title}",
        y_log=bool(0 < _WIDE_RANGE * low < high),
        y_limits=(1 - 1.2 * _LEAST_REACH, 1 + 1.2 * _LEAST_REACH) if max(1 - low, high - 1) < _LEAST_REACH else None,
        height=0.6,
    )


def _maps(
    axes: Sequence[Axis], values: Mapping[Method, GridValues], ratios: Ratios, factor: float, label: str
) -> list[plots.Panel]:
    """The first method's values, and each ratio."""
    across, up = axes

    def panel(title: str, grid: Array, colors: plots.Colors) -> plots.Panel:
        cells = plots.Map(x=_places(across), y=_places(up), values=_ordered(grid, axes).T, colors=colors)
        return plots.Panel(
            layers=[cells], title=title, x_label=_label(across), y_label=_label(up), x_log=across.log, y_log=up.log
        )

    first = next(iter(values))
    panels = [panel(first.title, factor * values[first].values, plots.Colors(label=label))]
    for (formula, reference), ratio in ratios.items():
        limits = min(np.nanmin(ratio.values), 1 - _LEAST_REACH), max(np.nanmax(ratio.values), 1 + _LEAST_REACH)
        colors = plots.Colors(label="ratio", centre=1, limits=limits)
        panels.append(panel(f"{formula.title} / {reference.title}", ratio.values, colors))
    return panels
