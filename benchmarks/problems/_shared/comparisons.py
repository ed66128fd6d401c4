"""Choosing among a study's comparisons, and telling them apart."""

import math
from collections.abc import Iterable

from benchmarks.core.findings import Comparison


def furthest_off(comparisons: Iterable[Comparison]) -> Comparison:
    """The comparison with the largest error. One whose error is no number comes before any other."""
    return max(comparisons, key=lambda comparison: math.inf if math.isnan(comparison.error) else abs(comparison.error))


def renamed(comparison: Comparison, name: str) -> Comparison:
    return comparison.model_copy(update={"name": name})
