"""Larger rods far to each side of the door, which carry the same weight at a small part of the cost.

The solver's stiffness grows with a rod's mass, so these rods are stiffer, and draw load from the middle of the bed.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dem.rods import FloatArray

TRUE_HALF_WIDTH = 1.25
"""In door widths. Rods keep their size over the door and the three blocks on each side of it, up to the surface."""
GROWTH = 0.4
"""Beyond that, they gain their own diameter in this many door widths."""

_FEWEST_DEEP = 8
"""The cover is at least this many of the largest rods."""
_SIZES_PER_DIAMETER = 20


@dataclass(frozen=True)
class Grading:
    """How many times their true size the rods are, by distance from the left wall. Any one unit of length."""

    centre: float
    door_width: float
    most: float

    @classmethod
    def of(cls, *, box_width: float, door_width: float, cover: float, large: float, far_scale: float) -> "Grading":
        at_the_wall = 1 + (box_width / 2 / door_width - TRUE_HALF_WIDTH) / GROWTH
        return cls(box_width / 2, door_width, max(1.0, min(far_scale, at_the_wall, cover / (_FEWEST_DEEP * large))))

    def at(self, x: ArrayLike) -> FloatArray:
        beyond = np.maximum(np.abs(np.asarray(x) - self.centre) / self.door_width - TRUE_HALF_WIDTH, 0)
        return np.minimum(np.round((1 + beyond / GROWTH) * _SIZES_PER_DIAMETER) / _SIZES_PER_DIAMETER, self.most)

    @property
    def thinning(self) -> float:
        """The share of the true rods' number that fills the box."""
        return float(np.mean(self.at(self.centre * (np.arange(200) + 0.5) / 200) ** -2))

    def true_span(self, width: float, margin: float) -> tuple[float, float]:
        """Where the rods have their true size, at least `margin` clear of the walls."""
        left = max(margin, self.centre - TRUE_HALF_WIDTH * self.door_width) if self.most > 1 else margin
        return left, width - left


UNGRADED = Grading(centre=0.0, door_width=1.0, most=1.0)
