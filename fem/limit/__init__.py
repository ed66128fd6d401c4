"""Finite-element limit analysis: bounds on the collapse load of Mohr-Coulomb ground, in plane strain or axisymmetry.

Any consistent units will do; angles are in degrees. The bounds assume associated flow: see `davis_strength`.

The ground may have level `layers` above it, from the surface down: each is a mapping with a `thickness` and with the
ground's own keys for weight and strength. `cohesion_gradient` counts from the top of its own ground. `water_depth` is
that of a still water table, negative under open water, and needs `water_unit_weight`. Ground without friction is
undrained, and has no pore pressure. Loads are totals, and `Bounds.water` is the water's part.

A bracket is (high − low) over their mean less the water, or over a floor if that is larger. The floor is the load of a
pressure of 0.05 γ′ times the face's height, the door's width, the tunnel's diameter, or the lesser of the shaft's
radius and depth. γ′ is the mean unit weight less buoyancy.
"""

from collections.abc import Callable
from typing import Any, Literal

from fem.limit import shapes, strength
from fem.limit.adapt import BRACKET, MAX_ELEMENTS, find_bounds
from fem.limit.dilation import davis_strength
from fem.limit.ground import Layers
from fem.limit.problem import Problem
from fem.limit.result import Bounds, NoAdmissibleFieldError, NoUniformPressureError, StrengthFactor

__all__ = [
    "Bounds",
    "NoAdmissibleFieldError",
    "NoUniformPressureError",
    "StrengthFactor",
    "bound_face",
    "bound_shaft",
    "bound_strength_factor",
    "bound_trapdoor",
    "bound_tunnel",
    "davis_strength",
]

_SHAPES: dict[str, Callable[..., Problem]] = {
    "face": shapes.face,
    "trapdoor": shapes.trapdoor,
    "shaft": shapes.shaft,
    "tunnel": shapes.tunnel,
}


def bound_face(
    *,
    height: float,
    cover: float,
    unit_weight: float,
    friction_angle: float,
    cohesion: float = 0.0,
    surcharge: float = 0.0,
    cohesion_gradient: float = 0.0,
    saturated_unit_weight: float | None = None,
    layers: Layers = (),
    water_depth: float | None = None,
    water_unit_weight: float | None = None,
    bracket: float = BRACKET,
    max_elements: int = MAX_ELEMENTS,
) -> Bounds:
    """Bounds on the least force, per unit width, with which a uniform pressure holds a tunnel's face.

    `high` is the static bound, and the safe one. Refinement stops at `bracket`, or short of `max_elements` triangles.
    """
    return _bound(shapes.face, **locals())


def bound_trapdoor(
    *,
    width: float,
    cover: float,
    unit_weight: float,
    friction_angle: float,
    cohesion: float = 0.0,
    surcharge: float = 0.0,
    cohesion_gradient: float = 0.0,
    saturated_unit_weight: float | None = None,
    layers: Layers = (),
    water_depth: float | None = None,
    water_unit_weight: float | None = None,
    direction: Literal["down", "up"] = "down",
    shape: Literal["strip", "circle"] = "strip",
    bracket: float = BRACKET,
    max_elements: int = MAX_ELEMENTS,
) -> Bounds:
    """Bounds on the mean pressure on a rigid rough door as the ground above it fails.

    A circle's `width` is its diameter. The static bound is `high` for a door that moves down, else `low`.

    >>> bounds = bound_trapdoor(width=1, cover=1, unit_weight=1, friction_angle=45, direction="up", bracket=0.05)
    >>> bounds.low < 2.000001 and bounds.high > 1.999999
    True
    """
    return _bound(shapes.trapdoor, **locals())


def bound_shaft(
    *,
    radius: float,
    depth: float,
    unit_weight: float,
    friction_angle: float,
    cohesion: float = 0.0,
    surcharge: float = 0.0,
    cohesion_gradient: float = 0.0,
    saturated_unit_weight: float | None = None,
    layers: Layers = (),
    water_depth: float | None = None,
    water_unit_weight: float | None = None,
    bracket: float = BRACKET,
    max_elements: int = MAX_ELEMENTS,
) -> Bounds:
    """Bounds on the least thrust, per unit of circumference, on a smooth rigid wall that contracts and cannot pull.

    The ground rests on a rigid rough base at the level of the floor. `high` is the static bound, and the safe one.
    """
    return _bound(shapes.shaft, **locals())


def bound_tunnel(
    *,
    diameter: float,
    cover: float,
    unit_weight: float,
    friction_angle: float,
    cohesion: float = 0.0,
    surcharge: float = 0.0,
    cohesion_gradient: float = 0.0,
    saturated_unit_weight: float | None = None,
    layers: Layers = (),
    water_depth: float | None = None,
    water_unit_weight: float | None = None,
    bracket: float = BRACKET,
    max_elements: int = MAX_ELEMENTS,
) -> Bounds:
    """Bounds on the least mean pressure that holds a circular tunnel, with `cover` above its crown.

    `high` is the static bound, and the safe one.
    """
    return _bound(shapes.tunnel, **locals())


def bound_strength_factor(
    problem: Literal["face", "trapdoor", "shaft", "tunnel"],
    *,
    provided_pressure: float | None = None,
    bracket: float = strength.BRACKET,
    max_elements: int = MAX_ELEMENTS,
    **arguments: Any,
) -> StrengthFactor:
    """Bounds on what c and tan φ may be divided by before collapse.

    `arguments` are the geometry and the ground, as `bound_face` and the others take them. `provided_pressure` is the
    support's mean total pressure. Without it the support carries the water alone.

    >>> factor = bound_strength_factor("trapdoor", width=5, cover=5, unit_weight=18, friction_angle=0, cohesion=69,
    ...                                bracket=0.2)
    >>> factor.low < 1.5 < factor.high
    True
    """
    if problem not in _SHAPES:
        raise ValueError(f"problem must be one of {', '.join(_SHAPES)}, not {problem!r}")
    return strength.find_strength_factor(
        _SHAPES[problem](**arguments), pressure=provided_pressure, bracket=bracket, max_elements=max_elements
    )


def _bound(build: Callable[..., Problem], /, *, bracket: float, max_elements: int, **arguments: Any) -> Bounds:
    return find_bounds(build(**arguments), bracket=bracket, max_elements=max_elements)
