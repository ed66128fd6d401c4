"""A figure in other units, numbers and labels together. Nothing here draws."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.core import plots, units
from benchmarks.core.errors import InputError
from benchmarks.core.numbers import is_number
from benchmarks.core.text import plain
from benchmarks.report.figure_panels import standalone_panels

NAME_AND_UNIT = re.compile(r"(?s)(.*?)\s*\[([^\[\]]+)\]\s*")
"""A label such as "thrust [kN/m]"."""


class Conversion(NamedTuple):
    unit: str
    factor: float


_Conversions = Mapping[str, Conversion]
"""By the present unit."""


def unit_of(label: str) -> str:
    """The unit in a label's brackets, or nothing if they hold none that we know."""
    parts = NAME_AND_UNIT.fullmatch(label)
    return parts[2] if parts and units.is_unit(parts[2]) else ""


def factor_between(old: str, new: str) -> float | None:
    """From one unit to another, or None if they are not of one kind."""
    # A moment per length has the dimension of a force, and is none.
    if units.fits(old, units.FORCE) and ("/" in plain(old)) != ("/" in plain(new)):
        return None
    dimension = units.Dimension("", new, new)
    return units.factor(old, dimension) if units.fits(old, dimension) else None


def with_units(figure: plots.Figure, options: Sequence[str]) -> plots.Figure:
    """Each option is a unit for every axis of its kind, or OLD=NEW for the axes that are in OLD."""
    present = list(dict.fromkeys(filter(None, map(unit_of, _axis_labels(figure)))))
    conversions: dict[str, Conversion] = {}
    # The more particular comes last, and wins.
    for option in sorted(options, key=lambda option: "=" in option):
        fitting = _conversions(option, present)
        if not fitting:
            listed = ", ".join(present) or "none"
            raise InputError(f"--unit {option} fits no axis of {figure.name}. Its units: {listed}.")
        conversions |= fitting
    pairs = zip(figure.panels, standalone_panels(figure), strict=True)
    panels = [_converted_panel(panel, whole.x_label, conversions) for panel, whole in pairs]
    return figure.model_copy(update={"panels": panels})


def _axis_labels(figure: plots.Figure) -> Iterator[str]:
    for panel in figure.panels:
        yield from (panel.x_label, panel.y_label, *map(plots.bar_label, panel.layers))


def _conversions(option: str, present: Sequence[str]) -> dict[str, Conversion]:
    """What one option does to those of the present units that it fits."""
    old, _, new = (part.strip() for part in option.rpartition("="))
    try:
        for unit in filter(None, (old, new)):
            units.factor(unit, units.Dimension("", unit, unit))
    except InputError as error:
        raise InputError(f"--unit: {error}") from error
    if not new:
        return {}
    meant = [unit for unit in present if not old or factor_between(unit, old) == 1]
    return {unit: Conversion(new, factor) for unit in meant if (factor := factor_between(unit, new))}


def _factor(label: str, conversions: _Conversions) -> float:
    conversion = conversions.get(unit_of(label))
    return conversion.factor if conversion else 1.0


def _label(label: str, conversions: _Conversions) -> str:
    conversion = conversions.get(unit_of(label))
    return f"{label.rpartition('[')[0]}[{conversion.unit}]" if conversion else label


def _times(values: ArrayLike | None, factor: ArrayLike) -> Any:
    """Nested lists, as a layer holds its numbers."""
    return None if values is None else (np.asarray(values, dtype=float) * np.asarray(factor)).tolist()


def _limits(limits: tuple[float, float] | None, factor: float) -> tuple[float, float] | None:
    return (limits[0] * factor, limits[1] * factor) if limits else None


def _ticks(ticks: Sequence[tuple[float, str]], factor: float) -> list[tuple[float, str]]:
    """Names move with their places. Numbers would be in the old unit, so they are chosen afresh."""
    if factor != 1 and all(is_number(text) for _, text in ticks):
        return []
    return [(place * factor, text) for place, text in ticks]


def _converted_panel(panel: plots.Panel, x_label: str, conversions: _Conversions) -> plots.Panel:
    """`x_label` is the panel's, or the one below it that it shares."""
    x, y = _factor(x_label, conversions), _factor(panel.y_label, conversions)
    if panel.equal and x != y and unit_of(x_label) and unit_of(panel.y_label):
        raise InputError("--unit must give both axes of a drawing to scale the same unit")
    changes = {
        "layers": [_with_values_converted(_with_places_scaled(layer, x, y), conversions) for layer in panel.layers],
        "x_label": _label(panel.x_label, conversions),
        "y_label": _label(panel.y_label, conversions),
        "x_limits": _limits(panel.x_limits, x),
        "y_limits": _limits(panel.y_limits, y),
        "x_ticks": _ticks(panel.x_ticks, x),
        "y_ticks": _ticks(panel.y_ticks, y),
    }
    return panel.model_copy(update=changes)


def _with_places_scaled(layer: plots.Layer, x: float, y: float) -> plots.Layer:
    if x == y == 1:
        return layer
    if isinstance(layer, plots.Segments | plots.Arrows):
        return layer.model_copy(update={"ends": _times(np.reshape(layer.ends, (-1, 4)), (x, y, x, y))})
    if isinstance(layer, plots.Polygons):
        outlines = [_times(np.reshape(outline, (-1, 2)), (x, y)) for outline in layer.outlines]
        return layer.model_copy(update={"outlines": outlines})
    factors = {"x": x, "radius": x, "y": y, "low": y, "high": y}
    scaled = {part: _times(getattr(layer, part), factor) for part, factor in factors.items() if hasattr(layer, part)}
    return layer.model_copy(update=scaled)


def _with_values_converted(layer: plots.Layer, conversions: _Conversions) -> plots.Layer:
    """The layer with the values of its colour bar in their new unit."""
    if not isinstance(layer, plots.ColoredLayer) or unit_of(layer.colors.label) not in conversions:
        return layer
    colors = layer.colors
    factor = _factor(colors.label, conversions)
    scale = {
        "label": _label(colors.label, conversions),
        "limits": _limits(colors.limits, factor),
        "centre": _times(colors.centre, factor),
    }
    changes = {"values": _times(layer.values, factor), "colors": colors.model_copy(update=scale)}
    if isinstance(layer, plots.Map):
        changes["contours"] = _times(layer.contours, factor)
        if layer.cell_format and factor != 1:
            changes["cell_format"] = ".3g"
    return layer.model_copy(update=changes)
