"""Sets a material's friction from biaxial tests alone."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from statistics import fmean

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

    value, trials, near = _FIRST_GUESS[parameter], [], []
    for seed in range(_MOST_TRIALS):
        angle = measure(having(value), seed)
        if not math.isfinite(angle):
            raise ArithmeticError(f"the friction angle measured at {parameter} = {value:g} is {angle}")
        trials.append((value, angle))
        pointed_to = math.log(value) + (friction_angle - angle) / _SLOPE
        if abs(angle - friction_angle) < _NEAR:
            near.append(pointed_to)
        tried, value = value, float(f"{min(max(math.exp(fmean(near) if near else pointed_to), low), high):.3g}")
        if len(near) == _NEAR_TRIALS or (not near and value == tried):
            break
    return Calibration(having(value), parameter, tuple(trials))
