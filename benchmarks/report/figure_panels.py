"""Which of a figure's panels belong together, and a figure of only some of them. Nothing here draws."""

from collections.abc import Sequence

from benchmarks.core import plots
from benchmarks.core.errors import InputError, shorten
from benchmarks.core.numbers import built_in


def stacks_of(figure: plots.Figure) -> list[list[int]]:
    """The panels that belong one above another, as a plot and its difference do, by their indices.

    A row goes under the row above if the figure shares its x axes, or if it is lower than the row at their head.
    """
    count = len(figure.panels)
    columns = max(1, min(figure.columns, count))
    stacks: list[list[int]] = []
    open_stacks: list[list[int]] = []
    head_height = 0.0
    for start in range(0, count, columns):
        row = range(start, min(start + columns, count))
        height = max(figure.panels[index].height for index in row)
        if not stacks or not (figure.share_x or height < head_height):
            head_height = height
            open_stacks = [[] for _ in row]
            stacks += open_stacks
        for stack, index in zip(open_stacks, row, strict=False):
            stack.append(index)
    return stacks


def panel_index(figure: plots.Figure, number: object) -> int:
    """The index of the panel that a user names by its number, which counts from 1."""
    count = len(figure.panels)
    written = str(built_in(number)).strip()
    if not written.isdecimal() or not 1 <= int(written) <= count:
        known = f"panels 1 to {count}" if count > 1 else "only panel 1" if count else "no panel"
        raise InputError(f"--panel {shorten(written)}: the figure {figure.name} has {known}")
    return int(written) - 1


def standalone(figure: plots.Figure, index: int) -> plots.Panel:
    """A panel with what it takes from the others of its stack: the x label below it, and an x axis that they share."""
    stack = next(stack for stack in stacks_of(figure) if index in stack)
    lenders = stack[stack.index(index) :]
    parts = ["x_label"]
    if figure.share_x:
        lenders += stack
        parts += ["x_ticks", "x_limits", "x_log"]
    borrowed = {}
    for part in parts:
        offers = [getattr(figure.panels[lender], part) for lender in lenders]
        borrowed[part] = next(filter(None, offers), offers[0])
    return figure.panels[index].model_copy(update=borrowed)


def standalone_panels(figure: plots.Figure) -> list[plots.Panel]:
    """Every panel, each with its x axis in full."""
    return [standalone(figure, index) for index in range(len(figure.panels))]


def with_panels(figure: plots.Figure, indices: Sequence[int]) -> plots.Figure:
    """Only these panels. Those of one stack stay one above another, if all that is left of the stacks is as deep."""
    panels = [standalone(figure, index) for index in indices]
    still = figure.model_copy(update={"frames": ()})
    if len(panels) == 1:
        alone = panels[0].model_copy(update={"height": max(panels[0].height, 1)})
        return still.model_copy(update={"panels": [alone], "columns": 1})
    remains = ([index for index in indices if index in stack] for stack in stacks_of(figure))
    stacks = [stack for stack in remains if stack]
    depths = {len(stack) for stack in stacks}
    if len(depths) > 1 or depths == {1}:
        columns = min(figure.columns, len(panels))
        return still.model_copy(update={"panels": panels, "columns": columns, "share_x": False})
    *upper_rows, last_row = zip(*stacks, strict=True)
    panels = [figure.panels[index] for row in upper_rows for index in row]
    panels += [standalone(figure, index) for index in last_row]
    return still.model_copy(update={"panels": panels, "columns": len(stacks)})
