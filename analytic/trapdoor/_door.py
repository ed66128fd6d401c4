"""The door's shape, and the load on it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytic._inputs import FloatArray, choose

Shape = Literal["strip", "circle"]


@dataclass(frozen=True)
class DoorLoad:
    """The mean pressure on the door, and its resultant: per unit length for a strip, in all for a circle."""

    pressure: FloatArray
    load: FloatArray
    warnings: tuple[str, ...]


def is_circle(shape: Shape) -> bool:
    return choose("shape", shape, {"strip": False, "circle": True})


def door_area(width: FloatArray, shape: Shape) -> FloatArray:
    return np.pi / 4 * width**2 if is_circle(shape) else width


def hydraulic_radius(width: FloatArray, shape: Shape) -> FloatArray:
    """Area over perimeter."""
    return width / (4 if is_circle(shape) else 2)
