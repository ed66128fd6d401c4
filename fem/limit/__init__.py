"""Finite-element limit analysis: bounds on the collapse load of Mohr-Coulomb ground, in plane strain.

Any consistent units will do; angles are in degrees. The bounds assume associated flow.
"""

from typing import Literal

from fem.limit import shapes
from fem.limit.adapt import BRACKET, MAX_ELEMENTS, find_bounds
from fem.limit.result import Bounds, NoAdmissibleFieldError

__all__ = ["Bounds", "NoAdmissibleFieldError", "bound_face", "bound_trapdoor"]


def bound_face(
    *,
    height: float,
    cover: float,
    unit_weight: float,
    friction_angle: float,
    cohesion: float = 0.0,
    surcharge: float = 0.0,
    bracket: float = BRACKET,
    max_elements: int = MAX_ELEMENTS,
) -> Bounds:
    """Bounds on the least force, per unit width, with which a uniform pressure holds a tunnel's face.

    `high` is the static bound, and the safe one. Refinement stops at `bracket`, or short of `max_elements` triangles.
    """
    ground = {
        "unit_weight": unit_weight,
        "friction_angle": friction_angle,
        "cohesion": cohesion,
        "surcharge": surcharge,
    }
    return find_bounds(shapes.face(height=height, cover=cover, **ground), bracket=bracket, max_elements=max_elements)


def bound_trapdoor(
    *,
    width: float,
    cover: float,
    unit_weight: float,
    friction_angle: float,
    cohesion: float = 0.0,
    surcharge: float = 0.0,
    direction: Literal["down", "up"] = "down",
    bracket: float = BRACKET,
    max_elements: int = MAX_ELEMENTS,
) -> Bounds:
    """Bounds on the mean pressure on a rigid rough strip door as the ground above it fails.

    The static bound is `high` for a door that moves down and `low` for one that moves up.

    >>> bounds = bound_trapdoor(width=1, cover=1, unit_weight=1, friction_angle=45, direction="up", bracket=0.05)
    >>> bounds.low < 2.000001 and bounds.high > 1.999999
    True
    """
    ground = {
        "unit_weight": unit_weight,
        "friction_angle": friction_angle,
        "cohesion": cohesion,
        "surcharge": surcharge,
    }
    problem = shapes.trapdoor(width=width, cover=cover, direction=direction, **ground)
    return find_bounds(problem, bracket=bracket, max_elements=max_elements)
