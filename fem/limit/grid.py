"""The geometry of a mesh that both bounds need: areas, gradients, and each edge's neighbours, normal and kind."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from skfem import MeshTri

from fem.limit import bernstein
from fem.limit.bernstein import Floats, Integers
from fem.limit.ground import Strata
from fem.limit.problem import LOADED, Edge, Problem


@dataclass(frozen=True)
class Grid:
    """Triangles with their vertices in ascending order, so that neighbours run along a shared edge the same way."""

    mesh: MeshTri
    vertices: Floats
    """[triangle, vertex, axis]"""
    areas: Floats
    gradients: Floats
    """[triangle, vertex, axis] of the barycentric coordinates."""
    heights: Floats
    """The least height of each triangle."""
    owners: Integers
    sides: Integers
    """[2, edge]: the triangles on either hand, and which of their sides the edge is. On the outline both are one."""
    lengths: Floats
    normals: Floats
    """[edge, axis], pointing out of the first owner."""
    kinds: Integers
    vertex_girths: Floats
    """[triangle, vertex]"""
    slabs: Integers
    """Which of the problem's strata each triangle lies in."""
    middles: Floats
    """[edge, axis]"""

    def edges(self, *kinds: Edge) -> Integers:
        """The edges of these kinds."""
        return np.flatnonzero(np.isin(self.kinds, kinds))

    def edge_points(self, degree: int, edges: Integers, hand: int = 0) -> Integers:
        """The control points [edge, point] along edges, numbered triangle by triangle."""
        local = bernstein.on_sides(degree)[self.sides[hand, edges]]
        return self.owners[hand, edges, None] * bernstein.count(degree) + local

    def positions(self, degree: int) -> Floats:
        """Where each control point lies: [point, axis]."""
        return (np.array(bernstein.powers(degree)) / degree @ self.vertices).reshape(-1, 2)

    def point_slabs(self, degree: int) -> Integers:
        """The slab of each control point."""
        return np.repeat(self.slabs, bernstein.count(degree))

    def girths(self, degree: int) -> Floats:
        """The girth at each control point, which is also its control value there."""
        return (self.vertex_girths @ np.array(bernstein.powers(degree)).T / degree).ravel()

    @property
    def mean_girths(self) -> Floats:
        """The girth at the centre of each triangle."""
        return self.vertex_girths.mean(axis=1)

    def elevation(self, degree: int) -> sparse.csr_array:
        """From the control values of a polynomial of one degree less, those of its product with the girth, over girth.

        Each row is a weighted mean, or empty on the axis.
        """
        triangles = np.arange(self.areas.size)[:, None, None]
        lower = bernstein.count(degree - 1)
        targets = triangles * bernstein.count(degree) + bernstein.raised(degree)
        sources = np.broadcast_to(triangles * lower + np.arange(lower)[:, None], targets.shape)
        weights = (np.array(bernstein.powers(degree - 1)) + 1) / degree * self.vertex_girths[:, None]
        shares = weights / off_axis(self.girths(degree))[targets]
        return sparse.csr_array((shares.ravel(), (targets.ravel(), sources.ravel())))


def off_axis(girths: Floats) -> Floats:
    """Girths to divide by: one stands in for the zero on the axis."""
    return np.where(girths > 0, girths, 1.0)


def make_grid(mesh: MeshTri, problem: Problem) -> Grid:
    """Measure a mesh of the problem's outline."""
    vertices = mesh.p.T[mesh.t.T]
    opposite = np.roll(vertices, -2, axis=1) - np.roll(vertices, -1, axis=1)
    doubled = opposite[:, 0, 0] * opposite[:, 1, 1] - opposite[:, 0, 1] * opposite[:, 1, 0]
    gradients = opposite[..., ::-1] * [-1, 1] / doubled[:, None, None]
    outer = mesh.f2t[1] < 0
    owners = np.where(outer, mesh.f2t[0], mesh.f2t).astype(np.intp)
    sides = np.argmax(mesh.t2f[:, owners] == np.arange(outer.size), axis=0)
    inward = gradients[owners[0], np.array([2, 0, 1])[sides[0]]]
    ends = mesh.p.T[mesh.facets]
    return Grid(
        mesh=mesh,
        vertices=vertices,
        areas=np.abs(doubled) / 2,
        gradients=gradients,
        heights=1 / np.linalg.norm(gradients, axis=2).max(axis=1),
        owners=owners,
        sides=sides,
        lengths=np.linalg.norm(ends[1] - ends[0], axis=1),
        normals=-inward / np.linalg.norm(inward, axis=1, keepdims=True),
        kinds=_kinds(ends.mean(axis=0), outer, problem),
        vertex_girths=problem.girth(vertices[..., 0]),
        slabs=_slabs(vertices[..., 1], problem),
        middles=ends.mean(axis=0),
    )


def mean_on_load(problem: Problem, grid: Grid, stress_at: Callable[[Strata, Floats], Floats]) -> float:
    """The mean over the loaded boundary of a stress that is linear in depth within each slab."""
    loaded = grid.edges(*LOADED)
    x, y = grid.middles[loaded].T
    stresses = stress_at(problem.strata[grid.slabs[grid.owners[0, loaded]]], y)
    return float(np.average(stresses, weights=grid.lengths[loaded] * problem.girth(x)))


def seams(problem: Problem, grid: Grid) -> Integers:
    """The inner edges with ground of another strength on either hand. All of them are level."""
    one, other = grid.slabs[grid.owners]
    return np.flatnonzero((one != other) & np.isin(problem.strata.top[np.maximum(one, other)], problem.strata.seams()))


def _slabs(levels: Floats, problem: Problem) -> Integers:
    """The slab of each triangle, from the levels [triangle, vertex] of its vertices."""
    slabs = problem.strata.index(levels.max(axis=1) - 1e-10)
    if (slabs != problem.strata.index(levels.min(axis=1) + 1e-10)).any():
        raise ArithmeticError("the mesh does not follow the boundaries of the layers")
    return slabs


def _kinds(middles: Floats, outer: NDArray[np.bool_], problem: Problem) -> Integers:
    kinds = np.full(outer.size, Edge.INSIDE, dtype=np.intp)
    starts = np.array([point for point, _ in problem.outline])
    distances = distances_to_sides(middles[outer], starts)
    if distances.min(axis=1).max() > 1e-9:
        raise ArithmeticError("the mesh has a boundary that is no part of the ground's outline")
    kinds[outer] = np.array([kind for _, kind in problem.outline])[distances.argmin(axis=1)]
    return kinds


def distances_to_sides(points: Floats, polygon: Floats) -> Floats:
    """The distance [point, side] to each side of a polygon."""
    return distances_to_segments(points, polygon, np.roll(polygon, -1, axis=0))


def distances_to_segments(points: Floats, starts: Floats, ends: Floats) -> Floats:
    """The distance [point, segment] to each straight segment."""
    spans, offsets = ends - starts, points[:, None] - starts
    along = np.clip((offsets * spans).sum(axis=2) / (spans**2).sum(axis=1), 0, 1)
    return np.linalg.norm(offsets - along[..., None] * spans, axis=2)
