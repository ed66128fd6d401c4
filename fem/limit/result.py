"""What a limit analysis returns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from fem.limit import bernstein
from fem.limit.bernstein import Floats, Integers
from fem.limit.grid import Grid
from fem.limit.problem import Problem


class NoAdmissibleFieldError(ValueError):
    """No field passed the check of admissibility, so there is no bound to report."""


class NoUniformPressureError(NoAdmissibleFieldError):
    """A mechanism proves that the ground collapses whatever uniform pressure acts on it."""


@dataclass(frozen=True)
class Step:
    """The bounds from one mesh."""

    elements: int
    low: float
    high: float
    bracket: float


@dataclass(frozen=True)
class Mechanism:
    """The velocity of the kinematic bound, over the mean speed of the face, door or wall, averaged where it jumps."""

    points: Floats
    """[point, axis]: the mesh's vertices, then the middles of its edges."""
    triangles: Integers
    """[triangle, 6]: three vertices, then the middles of the sides from the first, the second and the third."""
    velocity: Floats
    """[point, axis]"""


@dataclass(frozen=True)
class Bounds:
    """Two loads that enclose the collapse load of ground with associated flow. A load below `water` is a pull."""

    low: float
    high: float
    bracket: float
    """(high − low) over their mean less the water, or over a floor if that is larger: see `fem.limit`."""
    stands_unsupported: bool
    """The static bound proves that the support need carry nothing but the water."""
    residuals: Mapping[str, float]
    """How far the two fields break each condition of admissibility."""
    steps: tuple[Step, ...]
    warnings: tuple[str, ...]
    mechanism: Mechanism = field(repr=False)
    water: float = 0.0
    """The part of each load that the pore pressure on the support makes up."""


@dataclass(frozen=True)
class StrengthFactor:
    """Two factors that enclose the one by which c and tan φ may be divided before the ground collapses.

    Beyond the range that is searched one end is open: `low` is then zero, or `high` infinite.
    """

    low: float
    """From the static bound, and the safe one."""
    high: float
    blows_out: bool
    """The weakened ground is pushed out by the support's pressure, and does not fall in."""
    elements: int
    warnings: tuple[str, ...] = ()

    @property
    def bracket(self) -> float:
        """(high − low) over their mean."""
        return 2 * (self.high - self.low) / (self.high + self.low) if self.high < math.inf else 2.0


def make_mechanism(problem: Problem, grid: Grid, controls: Floats, degree: int) -> Mechanism:
    """Sample a velocity field at the vertices and the middles of the edges."""
    mesh = grid.mesh
    points = np.vstack([mesh.p.T, mesh.p.T[mesh.facets].mean(axis=0)])
    triangles = np.hstack([mesh.t.T, mesh.t2f.T + mesh.nvertices]).astype(np.intp)
    barycentric = np.vstack([np.eye(3), np.eye(3)[np.array(bernstein.SIDES)].mean(axis=1)])
    # On the axis the velocity is zero over zero, so each point is taken just inside its triangle.
    barycentric += 1e-9 * (1 / 3 - barycentric)
    girths = grid.vertex_girths @ barycentric.T
    velocity = np.zeros_like(points)
    np.add.at(velocity, triangles, bernstein.values(degree, barycentric) @ controls[..., :2] / girths[..., None])
    return Mechanism(points * problem.length_unit, triangles, velocity / np.bincount(triangles.ravel())[:, None])
