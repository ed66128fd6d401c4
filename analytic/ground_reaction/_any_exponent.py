"""Hoek-Brown ground with any exponent a.

In the yielded ring, y = mb σr/σci + s obeys r dy/dr = mb y^a, so y^(1 − a) is linear in ln r.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from analytic._inputs import FloatArray
from analytic._numerics import select
from analytic.ground_reaction._ground import Ground, passive_excess

_BISECTIONS = 64
_GAUSS_POINTS = 64


@cache
def _quadrature() -> tuple[FloatArray, FloatArray]:
    """Points and weights on [0, 1]. They crowd toward the wall, where the strength of broken rock is not smooth."""
    points, weights = np.polynomial.legendre.leggauss(_GAUSS_POINTS)
    points = (points + 1) / 2
    return points**3, 1.5 * points**2 * weights


@dataclass(frozen=True)
class GeneralHoekBrown(Ground):
    intact_strength: FloatArray
    mb: FloatArray
    s: FloatArray
    exponent: FloatArray

    @property
    def elastic_range(self) -> FloatArray:
        return self._elastic_range

    @cached_property
    def _elastic_range(self) -> FloatArray:
        """The root d of 2d = D(p0 − d)."""
        low = np.zeros_like(self.initial_stress)
        high = self.strength(self.initial_stress) / 2
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            yields = 2 * middle > self.strength(self.initial_stress - middle)
            low, high = select(yields, low, middle), select(yields, middle, high)
        return high

    def _confinement(self, pressure: FloatArray) -> FloatArray:
        """y, which is 0 at the tensile strength."""
        return np.maximum(self.mb * pressure / self.intact_strength + self.s, 0)

    def strength(self, pressure: FloatArray) -> FloatArray:
        return self.intact_strength * self._confinement(pressure) ** self.exponent

    def yielded_depth(self, pressure: FloatArray) -> FloatArray:
        power = 1 - self.exponent
        at_front = self._confinement(pressure + self.yielded_range(pressure))
        return (at_front**power - self._confinement(pressure) ** power) / (power * self.mb)

    def yielded_stress(self, pressure: FloatArray, depth: FloatArray) -> FloatArray:
        power = 1 - self.exponent
        at_wall = self._confinement(pressure)
        rise = (at_wall**power + power * self.mb * depth) ** (1 / power) - at_wall
        return pressure + select(depth > 0, rise, 0.0) * self.intact_strength / self.mb

    def yielded_closure(self, pressure: FloatArray) -> FloatArray:
        """With w = 2G u/r and t = ln(r/a), the flow rule is dw/dt + (Kψ + 1) w = 2G (εr + Kψ εθ) of elastic strain."""
        dilation = passive_excess(self.dilation_angle) + 1
        poisson = self.poisson_ratio
        depth = self.yielded_depth(pressure)
        points, weights = _quadrature()
        depths = np.multiply.outer(points, depth)
        radial = self.yielded_stress(pressure, depths)
        elastic = (dilation + 1) * (1 - 2 * poisson) * (radial - self.initial_stress)
        elastic += (dilation * (1 - poisson) - poisson) * self.strength(radial)
        integral = depth * np.tensordot(weights, np.exp((dilation + 1) * depths) * elastic, axes=1)
        return self.elastic_range * np.exp((dilation + 1) * depth) - integral
