"""Draws one panel: on a page of ours, or on a user's own axes."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cm import ScalarMappable

from benchmarks.core import plots
from benchmarks.report.figures.layers import draw_layer
from benchmarks.report.figures.scales import drawable, is_empty
from benchmarks.report.figures.text import literal, unsigned_zero


def draw_layers(axes: Axes, panel: plots.Panel) -> list[tuple[ScalarMappable, str]]:
    """Draw the layers of a `drawable` panel and set its scales. Returns what needs a colour bar, with its label."""
    if panel.x_log:
        axes.set_xscale("log")
    if panel.y_log:
        axes.set_yscale("log")
    bars = []
    unstyled_series = 0
    for layer in panel.layers:
        colored = draw_layer(axes, layer, unstyled_series)
        if isinstance(layer, plots.Line | plots.Markers) and layer.color is None:
            unstyled_series += 1
        if colored is not None and plots.bar_label(layer):
            bars.append((colored, literal(plots.bar_label(layer))))
    axes.autoscale_view()
    if panel.x_limits:
        axes.set_xlim(panel.x_limits)
    if panel.y_limits:
        axes.set_ylim(panel.y_limits)
    if not panel.axes:
        axes.set_axis_off()
    elif panel.equal or any(isinstance(layer, plots.Map | plots.Mesh) for layer in panel.layers):
        axes.grid(False)
    return bars


def mark_if_empty(axes: Axes, panel: plots.Panel) -> None:
    """Say that there is nothing to draw, where bare axes would look like a fault."""
    if panel.axes and is_empty(panel):
        axes.text(0.5, 0.6, "no data", transform=axes.transAxes, ha="center", va="center", color="#777777")


def draw_panel(axes: Axes, panel: plots.Panel, *, legend: bool = True) -> None:
    """Draw in the caller's style, and leave the layout and whatever the panel does not set to the caller."""
    panel = drawable(panel)
    with np.errstate(all="ignore"):
        for colored, label in draw_layers(axes, panel):
            axes.figure.colorbar(colored, ax=axes, label=label, pad=0.02)
    texts = {"title": panel.title, "xlabel": panel.x_label, "ylabel": panel.y_label}
    axes.set(**{part: literal(text) for part, text in texts.items() if text})
    if panel.x_ticks:
        _name_ticks(axes.xaxis, panel.x_ticks)
    if panel.y_ticks:
        _name_ticks(axes.yaxis, panel.y_ticks)
    if panel.equal:
        axes.set_aspect("equal")
    if legend and axes.get_legend_handles_labels()[1]:
        axes.legend()


def _name_ticks(axis: Axis, ticks: Sequence[tuple[float, str]]) -> None:
    """Set these ticks, and keep the limits, which matplotlib would widen to hold them all."""
    low, high = axis.get_view_interval()
    axis.set_ticks([place for place, _ in ticks], [unsigned_zero(literal(text)) for _, text in ticks])
    axis.set_ticks([], minor=True)
    axis.set_view_interval(low, high, ignore=True)
