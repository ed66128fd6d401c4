"""Yield criteria in the major and minor principal stresses, compression positive."""

import math
from dataclasses import dataclass

import numpy as np

from fem.arrays import FloatArray

_NEWTON_STEPS = 12


def require(valid: bool, name: str, value: float, allowed: str) -> None:
    if not (valid and math.isfinite(value)):
        raise ValueError(f"{name} must be {allowed}; got {value:.12g}")


def flow_ratio(angle: float) -> float:
    """(1 + sin)/(1 − sin) of a friction or dilation angle in degrees."""
    return math.tan(math.radians(45 + angle / 2)) ** 2 if angle else 1.0


@dataclass(frozen=True, kw_only=True)
class MohrCoulomb:
    """σ1 − σ3 = (σ1 + σ3) sin φ + 2c cos φ, with φ in degrees."""

    friction_angle: float
    cohesion: float

    def __post_init__(self) -> None:
        require(0 <= self.friction_angle < 90, "friction_angle", self.friction_angle, "in [0, 90)")
        require(self.cohesion >= 0, "cohesion", self.cohesion, "0 or more")
        require(self.cohesion + self.friction_angle > 0, "cohesion", self.cohesion, "above 0 without friction")

    @property
    def apex(self) -> float:
        return -self.cohesion / math.tan(math.radians(self.friction_angle)) if self.friction_angle else -math.inf

    def excess(self, major: FloatArray, minor: FloatArray) -> FloatArray:
        """The yield function: positive outside the surface."""
        angle = math.radians(self.friction_angle)
        return major - minor - (major + minor) * math.sin(angle) - 2 * self.cohesion * math.cos(angle)

    def meet(self, level: FloatArray, tilt: FloatArray) -> tuple[FloatArray, FloatArray]:
        """σ3 where the line σ1 + `tilt` σ3 = `level` meets the surface, and its derivative by `level`."""
        ratio = flow_ratio(self.friction_angle)
        return (level - 2 * self.cohesion * math.sqrt(ratio)) / (ratio + tilt), 1 / (ratio + tilt)


@dataclass(frozen=True, kw_only=True)
class HoekBrown:
    """σ1 − σ3 = σci (mb σ3/σci + s)^a, where a is the `exponent`."""

    intact_strength: float
    mb: float
    s: float
    exponent: float = 0.5

    def __post_init__(self) -> None:
        require(self.intact_strength > 0, "intact_strength", self.intact_strength, "above 0")
        require(self.mb > 0, "mb", self.mb, "above 0")
        require(0 <= self.s <= 1, "s", self.s, "in [0, 1]")
        require(0 < self.exponent < 1, "exponent", self.exponent, "in (0, 1)")

    @property
    def apex(self) -> float:
        return -self.s * self.intact_strength / self.mb

    def excess(self, major: FloatArray, minor: FloatArray) -> FloatArray:
        """The yield function: positive outside the surface."""
        return self._raised(major - minor) - self.intact_strength * (self.mb * minor + self.s * self.intact_strength)

    def meet(self, level: FloatArray, tilt: FloatArray) -> tuple[FloatArray, FloatArray]:
        """σ3 where the line σ1 + `tilt` σ3 = `level` meets the surface, and its derivative by `level`."""
        gain = self.mb * self.intact_strength / (1 + tilt)
        # On the line, the difference d = σ1 − σ3 obeys raised(d) + gain d = reach. Past the apex there is no root.
        reach = np.maximum(gain * level + self.s * self.intact_strength**2, 0)
        # Either term alone gives too large a d. The sum is convex, so Newton's method falls from there to the root.
        difference = np.minimum(reach / gain, self.intact_strength * (reach / self.intact_strength**2) ** self.exponent)
        for _ in range(_NEWTON_STEPS):
            steepness = self._steepness(difference) + gain
            difference = difference - (self._raised(difference) + gain * difference - reach) / steepness
        return (level - difference) / (1 + tilt), self._steepness(difference) / ((1 + tilt) * steepness)

    def _raised(self, difference: FloatArray) -> FloatArray:
        """σci² (d/σci)^(1/a). In this form the yield function has a value beyond the apex too."""
        return self.intact_strength**2 * (difference / self.intact_strength) ** (1 / self.exponent)

    def _steepness(self, difference: FloatArray) -> FloatArray:
        """The derivative of `_raised`."""
        return self.intact_strength / self.exponent * (difference / self.intact_strength) ** (1 / self.exponent - 1)


Strength = MohrCoulomb | HoekBrown
