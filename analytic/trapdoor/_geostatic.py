"""Ono and Mai's exact line of thrust, in elliptic integrals.

Depths are over the cover, so the crown lies at a and the door at 1. Substituting 1 − y² = (1 − a²) cos 2χ in the
paper's integral gives x = α (1 − a²) ∫ cos 2χ / y dχ, where χ runs from 0 at the crown to 45° at the door's edge.
"""

from dataclasses import dataclass

import numpy as np

from analytic._inputs import FloatArray

_EDGE = np.pi / 4
# A crown at exp(−40) of the cover is at the surface to the last digit: any wider door only lengthens a flat top.
_FLAT = 40.0
_NODES = 48


def _run(log_depth: FloatArray, parameter: FloatArray | float) -> FloatArray:
    """x / α at χ, for a crown at a = exp(−log_depth)."""
    from scipy.special import elliprd, elliprf

    crown, span, sine = np.exp(-2 * log_depth), -np.expm1(-2 * log_depth), np.sin(parameter)
    arguments = crown * (1 - sine**2), crown + 2 * span * sine**2, crown
    return span * sine * (elliprf(*arguments) - 2 / 3 * crown * sine**2 * elliprd(*arguments))


@dataclass(frozen=True)
class ThrustLine:
    """A line of thrust that ends at the door's edge."""

    radius: FloatArray
    cover: FloatArray
    alpha: FloatArray
    log_depth: FloatArray

    @property
    def height(self) -> FloatArray:
        return self.cover * -np.expm1(-self.log_depth)

    def half(self, along: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Distance from the axis and height above the door, from the crown (0) to the edge (1)."""
        parameter = _EDGE * along**2
        up = self.cover * -np.expm1(-2 * self.log_depth) * np.cos(2 * parameter) / (1 + self._depth(parameter))
        return self._across(parameter) * (along > 0), up

    def mean_height(self, *, circle: bool) -> FloatArray:
        """The volume under the arch over the door's area."""
        total = np.zeros_like(self.radius)
        for node, weight in zip(*np.polynomial.legendre.leggauss(_NODES), strict=True):
            # The fourth power crowds the nodes toward the crown, where a shallow arch flattens abruptly.
            along = (node + 1) / 2
            parameter = np.asarray(_EDGE * along**4)
            rise = np.sin(2 * parameter) / self._depth(parameter) * 2 * _EDGE * along**3
            total = total + weight * rise * (self._across(parameter) / self.radius) ** (2 if circle else 1)
        return total * self.cover * -np.expm1(-2 * self.log_depth)

    def _depth(self, parameter: FloatArray) -> FloatArray:
        return np.sqrt(np.exp(-2 * self.log_depth) - 2 * np.expm1(-2 * self.log_depth) * np.sin(parameter) ** 2)

    def _across(self, parameter: FloatArray) -> FloatArray:
        return self.radius - self.alpha * self.cover * (_run(self.log_depth, _EDGE) - _run(self.log_depth, parameter))


def thrust_line(radius: FloatArray, cover: FloatArray, alpha: FloatArray) -> ThrustLine:
    """The line of thrust over a door of this half-width."""
    from scipy.optimize.elementwise import find_root

    run = radius / np.maximum(alpha * cover, radius / _run(np.array(_FLAT), _EDGE))
    root = find_root(lambda log_depth, run: _run(log_depth, _EDGE) / run - 1, (0.0, _FLAT + 1), args=(run,))
    return ThrustLine(radius, cover, alpha, root.x)
