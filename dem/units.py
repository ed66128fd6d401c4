"""The engine's units.

In metres and seconds pymunk's overlap correction underflows, and its tolerances are absolute. So every bed is solved in
units in which the small rod's diameter is 1.6, gravity is 0.00981 and the rods' density is 1: millimetres and
milliseconds for Adachi's rods. Rigid rods have no other scale, so beds of any size are equally well conditioned.
"""

import math
from dataclasses import dataclass

from dem.material import GRAVITY, Material

SMALL_RADIUS = 0.8
MODEL_GRAVITY = GRAVITY * 1e-3


@dataclass(frozen=True)
class Units:
    """One model unit of each kind, in SI."""

    length: float
    time: float
    stress: float

    @classmethod
    def of(cls, material: Material) -> "Units":
        length = material.small_diameter / (2 * SMALL_RADIUS)
        time = math.sqrt(length * MODEL_GRAVITY / GRAVITY)
        return cls(length, time, material.density * (length / time) ** 2)


def large_radius(material: Material) -> float:
    """The large rods' radius in model units."""
    return SMALL_RADIUS * material.large_diameter / material.small_diameter
