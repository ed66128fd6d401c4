"""A maximum found by scanning."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize_scalar


def maximum(function: Callable[[float], float], trials: np.ndarray) -> tuple[float, float]:
    """Where a function is greatest between the first and last of some increasing trials, and its value there."""
    values = np.array([function(trial) for trial in trials])
    before = np.append(-np.inf, values[:-1])
    after = np.append(values[1:], -np.inf)
    candidates = []
    for peak in np.flatnonzero((values > before) & (values >= after)).tolist():
        low, high = trials[max(peak - 1, 0)], trials[min(peak + 1, trials.size - 1)]
        options = {"xatol": 1e-9 * (high - low)}
        refined = minimize_scalar(lambda place: -function(place), bounds=(low, high), method="bounded", options=options)
        candidates.append((float(refined.x), float(-refined.fun)))
        # The search never reaches its own ends, where the maximum may lie.
        candidates.append((float(trials[peak]), float(values[peak])))
    return max(candidates, key=lambda candidate: candidate[1])
