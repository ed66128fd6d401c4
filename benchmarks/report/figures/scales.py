"""Scales and limits that a panel's numbers can be drawn on, however few or degenerate they are."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from benchmarks.core import plots
from benchmarks.report.figure_data import points_of

_Limits = tuple[float, float] | None


def sharing_x(stack: Sequence[plots.Panel]) -> list[plots.Panel]:
    """Panels that stand one above another, all with the x scale, limits and ticks that the lowest of them sets."""
    upwards = stack[::-1]
    shared = {
        "x_log": any(panel.x_log for panel in stack),
        "x_limits": next((panel.x_limits for panel in upwards if panel.x_limits), None),
        "x_ticks": next((panel.x_ticks for panel in upwards if panel.x_ticks), ()),
    }
    return [panel.model_copy(update=shared) for panel in stack]


def drawable(panel: plots.Panel, stack: Sequence[plots.Panel] = ()) -> plots.Panel:
    """The panel without the log scales and limits that cannot be drawn. `stack` is all that share its x axis.

    An axis's label counts the markers that its log scale hides.
    """
    x_layers = [layer for member in stack or [panel] for layer in member.layers]
    x_log = panel.x_log and _suits_log(x_layers, "x", panel.x_limits)
    y_log = panel.y_log and _suits_log(panel.layers, "y", panel.y_limits)
    changes = {
        "x_log": x_log,
        "y_log": y_log,
        "x_limits": _usable(panel.x_limits, log=x_log),
        "y_limits": _usable(panel.y_limits, log=y_log),
    }
    labels = {}
    if x_log and panel.x_label:
        labels["x_label"] = _counting_hidden(panel.x_label, x_layers, "x")
    if y_log:
        labels["y_label"] = _counting_hidden(panel.y_label, panel.layers, "y")
    return panel.model_copy(update=changes | labels)


def is_empty(panel: plots.Panel) -> bool:
    """Whether no layer has a point to draw."""
    return not any(_places(layer, "x").size and _places(layer, "y").size for layer in panel.layers)


def _places(layer: plots.Layer, axis: Literal["x", "y"]) -> NDArray[np.float64]:
    """The layer's finite coordinates along an axis."""
    points = points_of(layer)
    parts = [points.x] if axis == "x" else [points.y, points.low, points.high]
    places = np.concatenate([np.asarray(part, dtype=float).ravel() for part in parts])
    return places[np.isfinite(places)]


def _suits_log(layers: Sequence[plots.Layer], axis: Literal["x", "y"], limits: _Limits) -> bool:
    # A cell at zero would have no edges.
    if any(isinstance(layer, plots.Map) and (_places(layer, axis) <= 0).any() for layer in layers):
        return False
    data = [_places(layer, axis) for layer in layers if not isinstance(layer, plots.Level | plots.Text)]
    if any(places.size for places in data):
        return any((places > 0).any() for places in data)
    return _usable(limits, log=True) is not None


def _usable(limits: _Limits, *, log: bool) -> _Limits:
    if limits is None or not np.isfinite(limits).all() or limits[0] == limits[1] or (log and min(limits) <= 0):
        return None
    return limits


def _counting_hidden(label: str, layers: Sequence[plots.Layer], axis: Literal["x", "y"]) -> str:
    markers = [layer for layer in layers if isinstance(layer, plots.Markers)]
    hidden = sum(np.count_nonzero(np.asarray(getattr(layer, axis), dtype=float) <= 0) for layer in markers)
    if not hidden:
        return label
    # The type tells a user's mathematics from plain text.
    return type(label)(f"{label} ({hidden} at ≤ 0 not shown)".strip())
