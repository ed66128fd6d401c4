"""Sets a material's friction: from biaxial tests alone, or by fitting it to a measured value such as a door load."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

import numpy as np

from dem.checks import require
from dem.material import Material

_LIMITS = {"rolling_resistance": (0.005, 1.0), "friction": (0.05, 3.0)}
_FIRST_GUESS = {"rolling_resistance": 0.1, "friction": 0.7}
_SLOPE = 9.0
"""Roughly how many degrees the friction angle gains when the parameter grows by a factor e."""
_NEAR = 2.5
_NEAR_TRIALS = 3
_MOST_TRIALS = 8


@dataclass(frozen=True)
class FrictionFit:
    """The friction at which the rods give the target, with its 90 % interval."""

    friction: float
    low: float
    high: float
    slope: float
    """What the value gains when the friction grows by a factor e."""


def fit_friction(*, frictions: Sequence[float], values: Sequence[float], target: float) -> FrictionFit | None:
    """Where a straight line through independent tests, against the logarithm of their friction, meets `target`.

    None if it does not meet it between the frictions tried, or if the scatter hides the line's slope.

    >>> fit = fit_friction(frictions=[0.2, 0.2, 0.8, 0.8], values=[13.1, 12.9, 9.1, 8.9], target=11)
    >>> round(fit.friction, 2), round(fit.low, 2), round(fit.high, 2)
    (0.4, 0.37, 0.43)
    """
    if len(frictions) != len(values) or len(values) < 3 or len(set(frictions)) < 2:
        raise ValueError("a fit needs a value for each of three or more tests, at two or more frictions")
    require("the least friction", min(frictions), 0, above=True)
    if not np.isfinite([*values, target]).all():
        raise ValueError("a fit needs values and a target that are finite")
    # Imported here, so that a worker that only runs a bed does not wait for scipy.
    from scipy.special import stdtrit

    logarithms = np.log(frictions)
    (slope, intercept), covariance = np.polyfit(logarithms, values, 1, cov=True)
    student = stdtrit(len(values) - 2, 0.95)
    if abs(slope) <= student * math.sqrt(covariance[0, 0]):
        return None
    root = (target - intercept) / slope
    if not logarithms.min() <= root <= logarithms.max():
        return None
    gradient = np.array([root, 1]) / slope
    margin = student * math.sqrt(gradient @ covariance @ gradient)
    return FrictionFit(math.exp(root), math.exp(root - margin), math.exp(root + margin), float(slope))


@dataclass(frozen=True)
class Calibration:
    """The material found, which parameter was varied, and each value tried with the friction angle that it gave."""

    material: Material
    parameter: str
    trials: tuple[tuple[float, float], ...]


def calibrate(*, material: Material, friction_angle: float, measure: Callable[[Material, int], float]) -> Calibration:
    """Vary the rolling resistance of round rods, or the friction of polygons, until they have `friction_angle`.

    `measure(material, seed)` returns a friction angle in degrees. It scatters, so the answer is the mean of what
    the trials near the target point to. A target out of reach gives the nearest material: confirm it with new seeds.
    """
    require("friction_angle", friction_angle, 10, 50)
    parameter = "friction" if material.sides else "rolling_resistance"
    low, high = _LIMITS[parameter]

    def having(value: float) -> Material:
        return replace(material, friction=value) if material.sides else replace(material, rolling_resistance=value)

    value = _FIRST_GUESS[parameter]
    trials = []
    near = []
    for seed in range(_MOST_TRIALS):
        angle = measure(having(value), seed)
        if not math.isfinite(angle):
            raise ArithmeticError(f"the friction angle measured at {parameter} = {value:g} is {angle}")
        trials.append((value, angle))
        pointed_to = math.log(value) + (friction_angle - angle) / _SLOPE
        if abs(angle - friction_angle) < _NEAR:
            near.append(pointed_to)
        tried = value
        estimate = math.exp(fmean(near) if near else pointed_to)
        value = float(f"{min(max(estimate, low), high):.3g}")
        if len(near) == _NEAR_TRIALS or (not near and value == tried):
            break
    return Calibration(having(value), parameter, tuple(trials))
