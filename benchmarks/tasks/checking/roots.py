"""Where an error passes through zero. Unlike scipy's solvers, this gives up quietly where there is no error to take."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence

_MOST_STEPS = 20


def roots(error: Callable[[float], float], grid: Sequence[float], *, tolerance: float) -> Iterator[float]:
    """A value with an error under the tolerance, from each step of the grid over which the error changes sign."""
    for (low, at_low), (high, at_high) in itertools.pairwise((value, error(value)) for value in grid):
        if abs(at_low) <= tolerance:
            yield low
        elif abs(at_high) <= tolerance:
            if high == grid[-1]:
                yield high
        elif at_low * at_high < 0:
            root = _false_position(error, (low, at_low), (high, at_high), tolerance)
            if root is not None:
                yield root


def _false_position(
    error: Callable[[float], float], kept: tuple[float, float], latest: tuple[float, float], tolerance: float
) -> float | None:
    """The Illinois method, between two pairs of a value and its error."""
    for _ in range(_MOST_STEPS):
        value = (kept[0] * latest[1] - latest[0] * kept[1]) / (latest[1] - kept[1])
        remaining = error(value)
        if not math.isfinite(remaining):
            return None
        if abs(remaining) <= tolerance:
            return value
        kept = latest if remaining * latest[1] < 0 else (kept[0], kept[1] / 2)
        latest = value, remaining
    return None
