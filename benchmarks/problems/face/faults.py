"""What `check-power` tries on the face."""

from math import exp, radians, tan

from benchmarks.core.problem import Subject
from benchmarks.problems._shared.faults import with_mistakes


def _wedge(height: float, cover: float, unit_weight: float, friction_angle: float) -> dict[str, float]:
    """Rankine's wedge under a silo of its own width."""
    slope = tan(radians(45 - friction_angle / 2))
    decay = 2 * tan(radians(friction_angle)) / (height * slope)
    loosened_height = (1 - exp(-decay * cover)) / decay
    return {"support_force": slope**2 * unit_weight * height * (loosened_height + height / 2)}


def subjects() -> dict[str, Subject]:
    return with_mistakes("Rankine's wedge under a silo", _wedge)
