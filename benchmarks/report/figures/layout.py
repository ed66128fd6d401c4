"""Sets a figure's panels on a page of an exact width. Lengths are in inches.

Matplotlib's constrained layout places the axes. It takes the columns, the page's height and the text as given, so
those are chosen here: text is fitted to a guess at the panels' size, and again if the layout proves the guess wrong.
"""

import warnings
from collections.abc import Sequence

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as Canvas
from matplotlib.layout_engine import ConstrainedLayoutEngine

from benchmarks.core import plots
from benchmarks.core.errors import InputError
from benchmarks.report.figure_panels import stacks_of
from benchmarks.report.figures.legends import add_legend, legend_entries
from benchmarks.report.figures.notes import declutter
from benchmarks.report.figures.reflow import column_count, grid_places
from benchmarks.report.figures.scales import drawable, sharing_x
from benchmarks.report.figures.subplot import Subplot, add_subplot, align_y_labels
from benchmarks.report.figures.text import em

_PAGE_HEIGHT = 9.0
_MOST_ROUNDS = 5
# In font sizes: the space round every panel, and the least side of any axes.
_PAD = 0.35
_LEAST_SIDE = 2.5

_Rows = Sequence[Sequence[Subplot]]


def lay_out(figure: plots.Figure, width: float, height: float | None, dpi: float) -> tuple[Canvas, list[str]]:
    """The figure on a canvas, in as many of its columns as fit, and a warning of anything that had to be left out."""
    canvas = Canvas(figsize=(width, 1), dpi=dpi)
    FigureCanvasAgg(canvas)
    rows = _add_subplots(canvas, figure)
    subplots = [subplot for row in rows for subplot in row]
    _share_y_labels(rows)
    legend_height = _add_legends(canvas, subplots)
    if not _arrange(canvas, rows, height, legend_height) or any(map(_is_squeezed, subplots)):
        raise InputError(
            f"{figure.name} does not fit the page at {72 * em():g} pt: "
            "give a larger --width or --height, a smaller --font-size, or one --panel"
        )
    # Axes that shrink to scale only now keep their labels within the room that the layout gave them.
    for subplot in subplots:
        if subplot.panel.equal:
            subplot.axes.set_aspect("equal")
            subplot.axes.apply_aspect()
    numbers_kept = [declutter(subplot.axes) for subplot in subplots]
    if all(numbers_kept):
        return canvas, []
    return canvas, ["the map's cells are too small for their numbers, which are left out"]


def _add_subplots(canvas: Canvas, figure: plots.Figure) -> list[list[Subplot]]:
    """Draw every panel in its place of a grid. Returns them by rows."""
    stacks = [[figure.panels[index] for index in stack] for stack in stacks_of(figure)] or [[plots.Panel(layers=())]]
    columns = column_count(figure, len(stacks), canvas.get_figwidth(), em())
    places = grid_places([len(stack) for stack in stacks], columns)
    rows: list[list[Subplot]] = [[] for _ in range(1 + max(stack[-1][0] for stack in places))]
    # Contours are labelled as they are drawn, so the axes start near their final size.
    canvas.set_figheight(1.3 * len(rows) * _ordinary_height(canvas.get_figwidth() / columns))
    grid = canvas.add_gridspec(len(rows), columns)
    for stack, stack_places in zip(stacks, places, strict=True):
        panels = sharing_x(stack) if figure.share_x else stack
        above = None
        for panel, (row, column) in zip(panels, stack_places, strict=True):
            axes = canvas.add_subplot(grid[row, column], sharex=above)
            rows[row].append(add_subplot(axes, drawable(panel, panels if figure.share_x else ()), column))
            if above:
                above.tick_params(axis="x", which="both", labelbottom=False)
                above.xaxis.offsetText.set_visible(False)
            if figure.share_x:
                above = axes
    return rows


def _share_y_labels(rows: _Rows) -> None:
    """Where every panel has the same y axis, label it only at the left of each row."""
    subplots = [subplot for row in rows for subplot in row]
    y_axes = {
        (subplot.panel.y_label, subplot.panel.y_log, subplot.axes.get_ylim(), str(subplot.panel.y_ticks))
        for subplot in subplots
    }
    if len(y_axes) > 1 or any(subplot.bars or subplot.panel.equal for subplot in subplots):
        return
    for subplot in subplots:
        if subplot.column:
            subplot.hide_y_labels()


def _add_legends(canvas: Canvas, subplots: Sequence[Subplot]) -> float:
    """Put one legend below the figure, and return its height; or else give each panel the entries of its own."""
    shared, by_panel = legend_entries([subplot.axes for subplot in subplots])
    for subplot, entries in zip(subplots, by_panel, strict=True):
        subplot.legend_entries = entries
    if not shared:
        return 0.0
    room = canvas.get_figwidth() - 2 * _PAD * em()
    legend = add_legend(canvas, shared, room, loc="outside lower center", borderaxespad=_PAD)
    return legend.get_window_extent().height / canvas.dpi + 2 * _PAD * em()


def _arrange(canvas: Canvas, rows: _Rows, page_height: float | None, legend_height: float) -> bool:
    """Fit the text, size the page and place the axes. False if the text leaves them no room."""
    first = rows[0][0]
    column_width = canvas.get_figwidth() / len(rows[0])
    width = max(column_width - sum(subplot.likely_margin for subplot in rows[0]) / len(rows[0]), em())
    text_height = 3 * em() * len(rows)
    padding = legend_height + 2 * _PAD * em() * len(rows)
    for _ in range(_MOST_ROUNDS):
        room = (page_height or _PAGE_HEIGHT) - text_height - padding
        heights = _row_heights(rows, width, _ordinary_height(column_width), room, exact=page_height is not None)
        text_height = _fit_text(rows, width, heights)
        canvas.set_figheight(page_height or sum(heights) + text_height + padding)
        first.grid.set_height_ratios(heights)
        if not _constrain(canvas):
            return False
        if _is_near(first.width, width) and _is_near(first.height, heights[0]):
            break
        width = first.width
        padding = canvas.get_figheight() - text_height - sum(row[0].height for row in rows)
    return True


def _fit_text(rows: _Rows, width: float, heights: Sequence[float]) -> float:
    """Fit the text to axes of these sizes. Returns the height of all that stands above and below the rows."""
    text_height = sum(
        max(subplot.fit_text(width, height) for subplot in row) for row, height in zip(rows, heights, strict=True)
    )
    for column in range(len(rows[0])):
        align_y_labels([subplot for row in rows for subplot in row if subplot.column == column])
    return text_height


def _constrain(canvas: Canvas) -> bool:
    # The engine is not left on the canvas, where it would run again for every file that is saved.
    engine = ConstrainedLayoutEngine(w_pad=_PAD * em(), h_pad=_PAD * em(), wspace=0, hspace=0)
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        engine.execute(canvas)
    return not any("collapsed" in str(warning.message) for warning in raised)


def _is_near(size: float, assumed: float) -> bool:
    """Whether text that was fitted to the `assumed` size suits this one. Room to spare does little harm."""
    return assumed - 0.3 * em() < size < 1.15 * assumed


def _is_squeezed(subplot: Subplot) -> bool:
    short, long = sorted(subplot.drawn_size(subplot.width, subplot.height))
    least = _LEAST_SIDE * em()
    return long < 2 * least or (short < least and not subplot.panel.equal)


def _ordinary_height(column_width: float) -> float:
    """The height of a plot whose panel has a `height` of 1."""
    return min(0.95 + 0.32 * column_width, 0.8 * column_width)


def _row_heights(rows: _Rows, width: float, ordinary: float, room: float, *, exact: bool) -> list[float]:
    """The heights of the rows' axes: scaled to fill an `exact` room, or else shrunk towards it while still legible."""
    wanted = [max(subplot.wanted_height(width, ordinary) for subplot in row) for row in rows]
    scale = room / sum(wanted)
    if exact:
        return [max(scale * height, em()) for height in wanted]
    least = [max(subplot.least_height(width, ordinary) for subplot in row) for row in rows]
    return [max(min(scale, 1) * height, floor) for height, floor in zip(wanted, least, strict=True)]
