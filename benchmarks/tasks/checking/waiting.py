"""A progress bar for work whose length is not known beforehand, since it is a user's function that does it."""

import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

from benchmarks.running.progress import progress

Item = TypeVar("Item")

_SECONDS_TO_JUDGE_BY = 0.5
_SECONDS_WORTH_A_BAR = 3.0


def with_progress(what: str, items: Sequence[Item]) -> Iterator[Item]:
    """The items in turn. A bar appears once their pace shows that the rest will take some seconds."""
    started = time.monotonic()
    for done, item in enumerate(items):
        seconds = time.monotonic() - started
        pace = seconds / max(done, 1)
        if seconds > _SECONDS_TO_JUDGE_BY and pace * (len(items) - done) > _SECONDS_WORTH_A_BAR:
            with progress(what, [0.0] * done + [pace] * (len(items) - done), 1) as finish:
                for index, later in enumerate(items):
                    if index >= done:
                        yield later
                    finish(index)
            return
        yield item
