"""What `check-power` tries on the bored tunnel."""

from math import radians, sin

from benchmarks.core.problem import Subject
from benchmarks.problems._shared.faults import with_mistakes


def _ring(diameter: float, unit_weight: float, friction_angle: float) -> dict[str, float]:
    """Atkinson and Potts's safe pressure, as their paper writes it."""
    passive = (1 + sin(radians(friction_angle))) / (1 - sin(radians(friction_angle)))
    return {"support_pressure": unit_weight * diameter * passive / (passive**2 - 1)}


def subjects() -> dict[str, Subject]:
    return with_mistakes("Atkinson and Potts's pressure", _ring)
