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


def _round_face(diameter: float, unit_weight: float, friction_angle: float) -> dict[str, float]:
    """Shaped like the fits to 3-D analyses. It is about half of a plane wall's load, and that is no mistake."""
    return {"support_pressure": unit_weight * diameter * (1 / (9 * tan(radians(friction_angle))) - 0.05)}


def subjects() -> dict[str, Subject]:
    return with_mistakes("Rankine's wedge under a silo", _wedge) | {"a round face": Subject(_round_face)}
