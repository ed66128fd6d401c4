"""Legends stand outside the axes, where they cover no data."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.legend import Legend

from benchmarks.report.figures.text import font_of, width_of, wrapped

Entries = Mapping[str, Artist]
"""What a legend shows, by its label."""

_TRAITS = ("get_color", "get_facecolor", "get_marker", "get_markerfacecolor", "get_linestyle", "get_hatch")


def legend_entries(panels: Sequence[Axes]) -> tuple[Entries, list[Entries]]:
    """The entries of the figure's legend, and those of every panel's. The figure takes all if that is unambiguous."""
    by_panel = [_entries_of(axes) for axes in panels]
    merged = {label: handle for entries in by_panel for label, handle in entries.items()}
    legends = {tuple((label, _look(handle)) for label, handle in entries.items()) for entries in by_panel if entries}
    meanings = {meaning for legend in legends for meaning in legend}
    one_look_for_each_label = len(meanings) == len(merged) == len({look for _, look in meanings})
    if len(legends) == 1 or one_look_for_each_label:
        return merged, [{} for _ in panels]
    return {}, by_panel


def _entries_of(axes: Axes) -> Entries:
    handles, labels = axes.get_legend_handles_labels()
    return dict(zip(labels, handles, strict=True))


def _look(handle: Artist) -> str:
    """A text that is the same for two entries that a reader could not tell apart."""
    return str([getattr(handle, trait)() for trait in _TRAITS if hasattr(handle, trait)])


def add_legend(parent: Canvas | Axes, entries: Entries, width: float, **placement: Any) -> Legend:
    """A legend in the fewest rows that `width`, in inches, allows."""
    font = font_of("legend.fontsize")
    em = font.get_size_in_points() / 72
    symbol = em * (rcParams["legend.handlelength"] + rcParams["legend.handletextpad"])
    gap = em * rcParams["legend.columnspacing"]
    room = width - 2 * em * rcParams["legend.borderpad"]
    labels = [wrapped(label, font, room - symbol) for label in entries]
    widths = np.array([symbol + width_of(label, font) for label in labels])

    def fits(columns: int) -> bool:
        return bool(sum(column.max() for column in np.array_split(widths, columns)) + gap * (columns - 1) <= room)

    fitting = filter(fits, range(1, len(labels) + 1))
    columns = min(fitting, key=lambda count: math.ceil(len(labels) / count), default=1)
    return parent.legend(list(entries.values()), labels, ncols=columns, **placement)
