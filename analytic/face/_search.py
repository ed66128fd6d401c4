"""The maxima of many functions at once."""

from collections.abc import Callable

import numpy as np

from analytic._inputs import FloatArray

_GRID = 32
_GOLDEN = (np.sqrt(5) - 1) / 2
_STEPS = 34


def best_share(function: Callable[[FloatArray], FloatArray], shape: tuple[int, ...]) -> FloatArray:
    """Where in (0, 1] each function is greatest. `function` broadcasts over a leading axis.

    A function may have two humps of nearly equal height, so the best two peaks of a grid are both refined.
    """
    values = np.array([function(np.full(shape, (index + 1) / _GRID)) for index in range(_GRID)])
    padded = np.pad(values, [(1, 1)] + [(0, 0)] * len(shape), constant_values=-np.inf)
    peaks = np.where((values >= padded[:-2]) & (values >= padded[2:]), values, -np.inf)
    order = np.argsort(-peaks, axis=0, kind="stable")
    has_second = np.isfinite(np.take_along_axis(peaks, order[1:2], axis=0))
    best = np.concatenate([order[:1], np.where(has_second, order[1:2], order[:1])]) if has_second.any() else order[:1]

    low, high = best / _GRID, np.minimum(best + 2, _GRID) / _GRID
    inner = low + _GOLDEN * (high - low)
    value = function(inner)
    for _ in range(_STEPS):
        # `low` is the end farther from the inner point, on whichever side that is.
        trial = high + _GOLDEN * (low - high)
        trial_value = function(trial)
        better = trial_value > value
        low, high = np.where(better, low, high), np.where(better, inner, trial)
        inner, value = np.where(better, trial, inner), np.maximum(trial_value, value)
    return np.where(values[-1] >= value.max(axis=0), 1.0, np.where(value[0] >= value[-1], inner[0], inner[-1]))
