"""What `check-power` tries on the shaft."""

from math import radians, tan

from benchmarks.core.problem import Subject
from benchmarks.problems._shared.faults import with_mistakes


def _plane(depth: float, unit_weight: float, friction_angle: float) -> dict[str, float]:
    """Rankine's active thrust on a plane wall."""
    return {"wall_thrust": tan(radians(45 - friction_angle / 2)) ** 2 * unit_weight * depth**2 / 2}


def _arching(radius: float, depth: float, unit_weight: float, friction_angle: float) -> dict[str, float]:
    """Straight slip lines, with a hoop stress equal to the major principal stress."""
    slope = tan(radians(45 - friction_angle / 2))
    power = 2 * tan(radians(friction_angle)) / slope - 1
    return {"wall_pressure": unit_weight * radius * slope / power * (1 - (1 + depth * slope / radius) ** -power)}


def subjects() -> dict[str, Subject]:
    return with_mistakes("Rankine's plane thrust", _plane) | with_mistakes("a slip-line pressure", _arching)
