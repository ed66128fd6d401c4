"""How many columns a figure takes on a page, and where its panels then stand. Lengths are in inches."""

from collections.abc import Sequence

from benchmarks.core import plots

# The least width of a column, in font sizes.
_PLAIN_COLUMN = 14.5
_BUSY_COLUMN = 21
_FEW_ROWS = 3.3
_LONG_TICK_NAME = 6


def natural_width(figure: plots.Figure) -> float:
    """The width of the page where the user gives none."""
    columns = min(figure.columns, len(figure.panels))
    if columns <= 1:
        return 5.6
    if columns == 2:
        return 7.4
    return min(2.9 * columns, 11)


def column_count(figure: plots.Figure, stack_count: int, width: float, em: float) -> int:
    """The figure's columns, or fewer if text of size `em` would leave their panels too narrow."""
    # A few panels have room to stand one above another, and need not be squeezed.
    few = sum(panel.height for panel in figure.panels) <= _FEW_ROWS
    least = _BUSY_COLUMN if few or any(map(_is_busy, figure.panels)) else _PLAIN_COLUMN
    fitting = max(1, int(width / (least * em)))
    if fitting >= figure.columns:
        return max(1, min(figure.columns, stack_count))
    # Three stacks in two columns would leave a quarter of the page empty.
    return 1 if stack_count == 3 else min(fitting, stack_count)


def _is_busy(panel: plots.Panel) -> bool:
    """Whether it is drawn to scale, or has names down its side, notes or a colour bar."""
    return (
        panel.equal
        or any(len(name) > _LONG_TICK_NAME for _, name in panel.y_ticks)
        or any(isinstance(layer, plots.Text) or plots.bar_label(layer) for layer in panel.layers)
    )


def grid_places(depths: Sequence[int], columns: int) -> list[list[tuple[int, int]]]:
    """The row and column of every panel, for stacks of these numbers of panels that are set out by rows."""
    places = []
    top = 0
    for first in range(0, len(depths), columns):
        abreast = depths[first : first + columns]
        places += [[(top + level, column) for level in range(depth)] for column, depth in enumerate(abreast)]
        top += max(abreast)
    return places
