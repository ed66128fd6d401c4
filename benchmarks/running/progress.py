"""Progress on standard error: a bar in a terminal, and a line now and then in a log."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

_SECONDS_BETWEEN_LINES = 5
_FEWEST_TO_LOG = 3
_SECONDS_TO_TELL_THE_PACE = 0.5
_SECONDS_WORTH_SHOWING = 2

Item = TypeVar("Item")


def duration(seconds: float) -> str:
    """A rough time in words."""
    if seconds < 90:
        return f"{max(1, round(seconds))} s"
    if seconds < 5400:
        return f"{seconds / 60:.0f} min"
    return f"{seconds / 3600:.1f} h"


@contextmanager
def progress(what: str, costs: Sequence[float], workers: int) -> Iterator[Callable[[int], None]]:
    """Show progress through items of these rough costs in seconds. Call the yielded function with each index done."""
    console = Console(stderr=True)
    start = time.monotonic()
    last_line = start
    left = dict(enumerate(costs))
    total = sum(costs)
    logged = not console.is_terminal and (len(costs) >= _FEWEST_TO_LOG or total > _SECONDS_BETWEEN_LINES)

    def status() -> str:
        remaining = sum(left.values())
        # Trust the stated costs at first, and this machine's measured pace more and more.
        prior = 0.1 * total + 1e-9
        pace = (time.monotonic() - start + prior / workers) / (total - remaining + prior)
        ending = f", about {duration(remaining * pace)} remaining" if left else ""
        return f"{len(costs) - len(left)}/{len(costs)} {what}{ending}"

    columns = BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}")
    with Progress(*columns, console=console, disable=not console.is_terminal or not costs, transient=True) as bar:
        task = bar.add_task(status(), total=total)

        def finish(index: int) -> None:
            nonlocal last_line
            bar.update(task, advance=left.pop(index), description=status())
            if logged and (not left or time.monotonic() - last_line > _SECONDS_BETWEEN_LINES):
                last_line = time.monotonic()
                console.print(status(), highlight=False)

        if logged:
            console.print(status(), highlight=False)
        yield finish


def with_progress(what: str, items: Sequence[Item]) -> Iterator[Item]:
    """The items for a loop in this process. Progress is shown once their pace says that they will take a while."""
    start = time.monotonic()
    for done, item in enumerate(items, start=1):
        yield item
        elapsed = time.monotonic() - start
        pace = elapsed / done
        if elapsed > _SECONDS_TO_TELL_THE_PACE and pace * (len(items) - done) > _SECONDS_WORTH_SHOWING:
            with progress(what, [pace] * (len(items) - done), workers=1) as finish:
                for index, later_item in enumerate(items[done:]):
                    yield later_item
                    finish(index)
            return


@contextmanager
def status(what: str) -> Iterator[Callable[[str], None]]:
    """Show how far one long solve has come. Call the yielded function with its state, in a few words."""
    console = Console(stderr=True)
    last_line = time.monotonic()
    columns = TimeElapsedColumn(), TextColumn("{task.description}")
    with Progress(*columns, console=console, disable=not console.is_terminal, transient=True) as line:
        task = line.add_task(what)

        def show(state: str) -> None:
            nonlocal last_line
            line.update(task, description=f"{what}, {state}")
            if not console.is_terminal and time.monotonic() - last_line > _SECONDS_BETWEEN_LINES:
                last_line = time.monotonic()
                console.print(f"{what}, {state}", highlight=False)

        yield show
