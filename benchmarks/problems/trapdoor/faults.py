"""What `check-power` tries on the door."""

from math import exp, radians, tan

from benchmarks.core.problem import Subject
from benchmarks.problems._shared.faults import with_mistakes


def _silo(width: float, cover: float, unit_weight: float, friction_angle: float) -> dict[str, float]:
    """Terzaghi's load with a lateral ratio of one."""
    decay = 2 * tan(radians(friction_angle)) / width
    return {"door_pressure": unit_weight * (1 - exp(-decay * cover)) / decay}


def _triangle(width: float, cover: float, unit_weight: float, friction_angle: float) -> dict[str, float]:
    """The weight of the wedge between slip lines at φ to the vertical, cut off at the surface."""
    apex = width / (2 * tan(radians(friction_angle)))
    height = min(cover, apex)
    return {"door_pressure": unit_weight * height * (1 - height / (2 * apex))}


def subjects() -> dict[str, Subject]:
    return with_mistakes("Terzaghi's load", _silo) | with_mistakes("the rigid wedge", _triangle)
