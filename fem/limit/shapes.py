"""The outlines and loads of the problems: the face, the door, the shaft and the tunnel, and two with exact answers.

Each takes the arguments of `make_strata` for its ground.
"""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from fem.limit.ground import Strata, make_strata, require
from fem.limit.problem import LOADED, Edge, Point, Problem

COVER_RANGE = (0.02, 100.0)
"""Cover over the face's height, the door's width or the tunnel's diameter."""
DEPTH_RANGE = (0.02, 100.0)
"""A shaft's depth over its radius."""
SIDES = 64
"""Of the polygon that stands for a tunnel."""
_CLAYEY = 15.0
"""Ground with less friction than this dilates little."""


def _is_round(shape: str) -> bool:
    if shape not in ("strip", "circle"):
        raise ValueError(f"shape must be 'strip' or 'circle', not {shape!r}")
    return shape == "circle"


def _extent(extent: float, ground: Mapping[str, Any]) -> float:
    """How far the mesh reaches, over the usual distance.

    Clay hardly changes its volume, so a stronger layer that bridges it spreads the mechanism far to the side.
    """
    require("extent", extent, 0.1, 10)
    covered = [*ground.get("layers", ()), ground][1:]
    return extent * (3 if any((soil.get("friction_angle") or 0) < _CLAYEY for soil in covered) else 1)


def _scaled(
    outline: list[tuple[Point, Edge]],
    *,
    corners: tuple[Point, ...],
    sense: int,
    length: float,
    span: float,
    axisymmetric: bool,
    bore: Point | None = None,
    **ground: Any,
) -> Problem:
    """The problem in units of `length` and of the effective geostatic stress at y = 0 plus the cohesion there.

    Where y = 0 is the surface, that stress is taken one length below it.
    The load is the mean pressure times `span`.
    """
    # A boundary is moved onto a corner, the surface or the base, but not onto each vertex of a bore.
    levels = [y for (_, y), kind in outline if bore is None or kind != Edge.PRESSURE] + ([1.0] if bore else [])
    strata = make_strata(length=length, levels=levels, **ground)
    surface = max(levels)
    level = np.array(0.0 if surface else -1.0)
    there = strata[strata.index(level)]
    stress = float(there.effective_overburden_at(level) + there.cohesion_at(level))
    if stress == 0:
        raise ValueError("unit_weight, surcharge and cohesion are all 0, so there is no load to find")
    thicknesses = -np.diff(np.maximum([*strata.top, level], level))
    buoyant_weight = float(np.average(strata.unit_weight - strata.pore_gradient, weights=thicknesses))
    steps = _steps(outline, strata)
    return Problem(
        outline=tuple(outline),
        corners=(*corners, *steps),
        steps=steps,
        sense=sense,
        strata=strata.in_units_of(stress),
        length_unit=length,
        stress_unit=stress,
        load_unit=stress * span,
        floor=0.05 * (buoyant_weight / stress if buoyant_weight > 0 else 1.0),
        axisymmetric=axisymmetric,
        bore=bore,
    )


def _steps(outline: list[tuple[Point, Edge]], strata: Strata) -> tuple[Point, ...]:
    """Where the pore pressure on the loaded boundary jumps: the stress is singular there, as at a corner."""
    points = []
    for ((x, y), kind), ((next_x, next_y), _) in pairwise([*outline, outline[0]]):
        for level in strata.pore_steps():
            if kind in LOADED and min(y, next_y) < level < max(y, next_y):
                points.append((x + (next_x - x) * (level - y) / (next_y - y), level))
            elif kind in LOADED and level == y and 0 < level < 1:
                points.append((x, y))
    return tuple(points)


def face(*, height: float, cover: float, extent: float = 1.0, **ground: Any) -> Problem:
    """A heading with its toe at the origin and the ground ahead at x > 0, between a rigid rough roof and floor."""
    require("height", height, 0, above=True)
    require("cover / height", cover / height, *COVER_RANGE)
    extent = _extent(extent, ground)
    top = 1 + cover / height
    side, depth = extent * (1.5 + 1.5 * top), extent * (1.5 + 0.5 * top)
    outline: list[tuple[Point, Edge]] = [
        ((0, 0), Edge.RIGID),
        ((-side, 0), Edge.FAR),
        ((-side, -depth), Edge.FAR),
        ((side, -depth), Edge.FAR),
        ((side, top), Edge.SURFACE),
        ((-side, top), Edge.FAR),
        ((-side, 1), Edge.RIGID),
        ((0, 1), Edge.PRESSURE),
    ]
    return _scaled(
        outline, corners=((0, 0), (0, 1)), sense=-1, length=height, span=height, axisymmetric=False, **ground
    )


def trapdoor(
    *, width: float, cover: float, direction: str = "down", shape: str = "strip", extent: float = 1.0, **ground: Any
) -> Problem:
    """The right half of a door in a rigid rough base, with the door's centre at the origin."""
    require("width", width, 0, above=True)
    require("cover / width", cover / width, *COVER_RANGE)
    extent = _extent(extent, ground)
    if direction not in ("down", "up"):
        raise ValueError(f"direction must be 'down' or 'up', not {direction!r}")
    top = cover / width
    side = 0.5 + extent * (2 + 3 * top)
    outline: list[tuple[Point, Edge]] = [
        ((0, 0), Edge.ROUGH_PLATE),
        ((0.5, 0), Edge.RIGID),
        ((side, 0), Edge.FAR),
        ((side, top), Edge.SURFACE),
        ((0, top), Edge.SYMMETRY),
    ]
    sense = 1 if direction == "up" else -1
    return _scaled(
        outline, corners=((0.5, 0),), sense=sense, length=width, span=1.0, axisymmetric=_is_round(shape), **ground
    )


def shaft(*, radius: float, depth: float, extent: float = 1.0, **ground: Any) -> Problem:
    """The ground round a smooth wall that contracts uniformly, on a rigid rough base at the level of the floor."""
    require("radius", radius, 0, above=True)
    require("depth / radius", depth / radius, *DEPTH_RANGE)
    extent = _extent(extent, ground)
    length = min(radius, depth)
    inner, top = radius / length, depth / length
    side = inner + extent * (1 + 2 * top)
    outline: list[tuple[Point, Edge]] = [
        ((inner, 0), Edge.RIGID),
        ((side, 0), Edge.FAR),
        ((side, top), Edge.SURFACE),
        ((inner, top), Edge.LOOSE_PLATE),
    ]
    return _scaled(outline, corners=((inner, 0),), sense=-1, length=length, span=depth, axisymmetric=True, **ground)


def tunnel(*, diameter: float, cover: float, extent: float = 1.0, sides: int = SIDES, **ground: Any) -> Problem:
    """The right half of a round opening with its invert at the origin, held by a pressure."""
    require("diameter", diameter, 0, above=True)
    require("cover / diameter", cover / diameter, *COVER_RANGE)
    extent = _extent(extent, ground)
    require("sides", sides, 8, 1024)
    top = 1 + cover / diameter
    side, depth = extent * (1.5 + 2 * top), extent * (1.5 + top)
    boundaries = make_strata(length=diameter, levels=[-depth, 0, 1, top], **ground).top
    outline: list[tuple[Point, Edge]] = [
        ((0, 0), Edge.SYMMETRY),
        ((0, -depth), Edge.FAR),
        ((side, -depth), Edge.FAR),
        ((side, top), Edge.SURFACE),
        ((0, top), Edge.SYMMETRY),
        *((point, Edge.PRESSURE) for point in _half_bore([y for y in boundaries if 0 < y < 1], sides)),
    ]
    return _scaled(
        outline, corners=(), bore=(0, 0.5), sense=-1, length=diameter, span=1.0, axisymmetric=False, **ground
    )


def _half_bore(levels: list[float], sides: int) -> list[Point]:
    """From the crown to just short of the invert, the vertices of a polygon that has one at each of the levels.

    All but the crown and the invert lie a little outside the circle, so that the polygon has the circle's area.
    """
    step = 2 * math.pi / sides
    radius = 0.5 * math.sqrt(step / math.sin(step))
    marks = [(0.0, 1.0), *((math.acos((level - 0.5) / radius), level) for level in levels), (math.pi, 0.0)]
    vertices = []
    for (start, level), (end, _) in pairwise(marks):
        vertices.append((radius * math.sin(start), level))
        between = np.linspace(start, end, math.ceil((end - start) / step - 1e-9) + 1)[1:-1]
        vertices += [(radius * math.sin(angle), 0.5 + radius * math.cos(angle)) for angle in between]
    return vertices


def footing(*, shape: str = "strip", rough: bool = True, unit_weight: float = 0.0, **ground: Any) -> Problem:
    """The right half of a footing of unit width, on a deep layer."""
    outline: list[tuple[Point, Edge]] = [
        ((0, -5), Edge.RIGID),
        ((12, -5), Edge.FAR),
        ((12, 0), Edge.SURFACE),
        ((0.5, 0), Edge.ROUGH_PLATE if rough else Edge.SMOOTH_PLATE),
        ((0, 0), Edge.SYMMETRY),
    ]
    ground["unit_weight"] = unit_weight
    return _scaled(outline, corners=((0.5, 0),), sense=1, length=1.0, span=1.0, axisymmetric=_is_round(shape), **ground)


def wall(*, height: float, passive: bool, **ground: Any) -> Problem:
    """A smooth upright wall that slides on a rough base, away from the ground or into it."""
    outline: list[tuple[Point, Edge]] = [
        ((0, 0), Edge.RIGID),
        ((10, 0), Edge.FAR),
        ((10, 1), Edge.SURFACE),
        ((0, 1), Edge.SMOOTH_PLATE),
    ]
    return _scaled(
        outline, corners=((0, 0),), sense=1 if passive else -1, length=height, span=height, axisymmetric=False, **ground
    )
