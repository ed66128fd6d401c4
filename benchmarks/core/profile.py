"""A field as a judge gives it."""

from collections.abc import Sequence
from dataclasses import dataclass

from benchmarks.core.case import Tolerance


@dataclass(frozen=True)
class Profile:
    """A judge's field along the problem's own line, and the largest error of any of its values."""

    places: Sequence[float]
    values: Sequence[float]
    error: float
    errors: Sequence[float] = ()
    """Each value's own, where they differ."""
    width: float = 0.0
    """Each value is the mean over a block this wide, if it is not a point's."""
    band: Tolerance | None = None
    """Replaces the judgement's band."""
    pointwise: bool = False
    """A formula is unsafe if it is too small at any place, as it is at a gauge; otherwise only if its peak is."""
