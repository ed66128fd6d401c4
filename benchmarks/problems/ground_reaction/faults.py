"""What `check-power` tries on the ground's curve."""

from math import cos, radians, sin, tan

from benchmarks.core.problem import Subject
from benchmarks.problems._shared.faults import changed, with_mistakes

# One small sample serves every formula. About half of its ground stays elastic, and none yields along the axis.
_OPTIONS = {
    "samples": 14,
    "ranges": {"criterion": "mohr-coulomb", "cohesion_ratio": (0.25, 1), "ground_poisson_ratio": (0.4, 0.49)},
}


def _first_yield(initial_stress: float, friction_angle: float, cohesion: float) -> dict[str, float]:
    angle = radians(friction_angle)
    return {"critical_pressure": initial_stress * (1 - sin(angle)) - cohesion * cos(angle)}


def _first_yield_of_clay(initial_stress: float, cohesion: float) -> dict[str, float]:
    return {"critical_pressure": initial_stress - cohesion}


def _yielded_radius(
    opening_radius: float, initial_stress: float, friction_angle: float, cohesion: float
) -> dict[str, float]:
    """As textbooks print it, with no thought for ground that does not yield."""
    sine = sin(radians(friction_angle))
    attraction = cohesion / tan(radians(friction_angle))
    ratio = ((1 - sine) * (initial_stress + attraction) / attraction) ** ((1 - sine) / (2 * sine))
    return {"plastic_radius": opening_radius * ratio}


def subjects() -> dict[str, Subject]:
    name = "the pressure at first yield"
    faulty = {
        f"{name}: half the cohesion": (changed(_first_yield, cohesion=0.5), "twice the cohesion"),
        f"{name} of clay": (_first_yield_of_clay, "only for friction_angle = 0"),
        "the plastic radius, even of elastic ground": (_yielded_radius, "only where the ground stays elastic"),
    }
    return with_mistakes(name, _first_yield, stress="cohesion", exact=True, **_OPTIONS) | {
        words: Subject(function, faulty=True, cause=cause, options=_OPTIONS)
        for words, (function, cause) in faulty.items()
    }
