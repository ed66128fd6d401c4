"""What several studies do with their comparisons: choose among them, name them, and draw them."""

import math
from collections.abc import Iterable

import numpy as np

from benchmarks.core.findings import Comparison
from benchmarks.core.plots import Panel, comparison_panels


def furthest_off(comparisons: Iterable[Comparison]) -> Comparison:
    """The comparison with the largest error. One whose error is no number comes before any other."""
    return max(comparisons, key=lambda comparison: math.inf if math.isnan(comparison.error) else abs(comparison.error))


def renamed(comparison: Comparison, name: str) -> Comparison:
    return comparison.model_copy(update={"name": name})


def depth_panels(
    depths: np.ndarray, closed: np.ndarray, numerical: np.ndarray, peak: float, *, y_label: str, numerical_label: str
) -> tuple[Panel, Panel]:
    """A closed form and its own statics against depth, drawn in kPa or kN/m, and their difference over the peak."""
    return comparison_panels(
        x=depths,
        reference=closed / 1e3,
        model=numerical / 1e3,
        scale=peak / 1e3,
        x_label="depth [m]",
        y_label=y_label,
        difference_label="difference / peak",
        model_label=numerical_label,
    )
