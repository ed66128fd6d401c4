"""A collapse problem in plane strain or axisymmetry: the ground, its outline, and the boundary whose load is sought."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from fem.limit.bernstein import Floats, Integers
from fem.limit.ground import Strata

Point = tuple[float, float]


class Edge(IntEnum):
    """What holds along an edge of the mesh."""

    INSIDE = 0
    SURFACE = 1
    """Carries the surcharge and no shear."""
    RIGID = 2
    """Fixed and rough: the contact is as strong as the ground."""
    SYMMETRY = 3
    FAR = 4
    """More ground lies beyond. It stays at rest, and the stress field must continue into it without yield."""
    PRESSURE = 5
    """Carries the pore pressure and one uniform pressure."""
    ROUGH_PLATE = 6
    """A rigid plate that carries the load and moves along its normal."""
    SMOOTH_PLATE = 7
    LOOSE_PLATE = 8
    """A smooth plate that cannot pull: the ground may part from it, and water then fills the gap."""


LOADED = (Edge.PRESSURE, Edge.ROUGH_PLATE, Edge.SMOOTH_PLATE, Edge.LOOSE_PLATE)


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Mohr-Coulomb ground in units that make lengths and stresses about one. y points up; compression is positive."""

    outline: tuple[tuple[Point, Edge], ...]
    """Vertices anticlockwise, each with the kind of the side that starts there."""
    corners: tuple[Point, ...]
    """The vertices where the stress is singular. Each gets a fan of elements."""
    sense: int
    """+1 where the load pushes into the ground, −1 where it holds the ground back."""
    strata: Strata
    length_unit: float
    stress_unit: float
    """What a length and a stress of one are in the caller's units."""
    load_unit: float
    """What a mean pressure of one on the loaded boundary is, as the quantity that the caller asked for."""
    floor: float
    """The least mean pressure, less its water, that the bracket is divided by."""
    axisymmetric: bool = False
    """The outline is turned about the axis x = 0."""
    steps: tuple[Point, ...] = ()
    """The corners at which the pore pressure on the loaded boundary jumps, between drained and undrained ground."""
    bore: Point | None = None
    """The centre of a round opening of unit diameter, which the mesh is graded about in place of corners."""

    @property
    def surcharge(self) -> float:
        """The total pressure on the surface, open water included."""
        return float(self.strata.overburden[0])

    @property
    def top(self) -> float:
        """The level of the ground's surface."""
        return max(y for (_, y), _ in self.outline)

    def slabs_below(self) -> Integers:
        """The strata that begin at or below the lowest level of the outline."""
        return np.flatnonzero(self.strata.top <= min(y for (_, y), _ in self.outline))

    def girth(self, x: Floats) -> Floats:
        """How much ground a point of the section stands for: its radius in axisymmetry, and otherwise one."""
        return x if self.axisymmetric else np.ones_like(x)
