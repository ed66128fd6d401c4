"""The first mesh, with a fan at each corner. It depends on the outline alone, and knows no mechanism."""

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import Delaunay
from skfem import MeshTri

from fem.limit.bernstein import Floats
from fem.limit.grid import distances_to_sides
from fem.limit.problem import Problem

RAYS = 24
"""Rays in a full turn about a corner."""
GROWTH = 2.0
"""The ratio between the radii of one ring and the last."""
FIRST = 0.3
"""The radius of the first ring, where the outline leaves room for it."""


def first_mesh(problem: Problem) -> MeshTri:
    """A Delaunay mesh of rings of points about the corners."""
    polygon = np.array([point for point, _ in problem.outline])
    corners = np.array(problem.corners)
    clearance = distances_to_sides(corners, polygon)
    first = min(FIRST, 0.6 * clearance[clearance > 0].min())
    inner = _ring_points(polygon, corners, first)
    border = _border_points(polygon, corners, first)
    for _ in range(20):
        points = np.vstack([border, inner])
        triangles = Delaunay(points).simplices
        triangles = triangles[_inside(points[triangles].mean(axis=1), polygon)]
        mesh = MeshTri(np.ascontiguousarray(points.T), np.ascontiguousarray(triangles.T))
        present = set(map(tuple, mesh.facets.T.tolist()))
        count = len(border)
        missing = np.array([k for k in range(count) if tuple(sorted((k, (k + 1) % count))) not in present])
        if missing.size == 0:
            return mesh
        # A piece of the outline that the triangulation cuts across appears in it once it is short enough.
        border = np.insert(border, missing + 1, (border[missing] + border[(missing + 1) % count]) / 2, axis=0)
    raise ArithmeticError("the ground's outline could not be meshed")


def _distance(points: Floats, corners: Floats) -> Floats:
    return np.linalg.norm(points[:, None] - corners, axis=2).min(axis=1)


def _ring_points(polygon: Floats, corners: Floats, first: float) -> Floats:
    rings: list[Floats] = []
    radius = first
    while radius < np.ptp(polygon, axis=0).sum():
        rays = RAYS if radius < 3 else RAYS // 2
        turns = np.arange(rays)
        # Four points on one circle would leave the choice of a diagonal to rounding.
        radii = radius * (1 + 0.02 * (turns % 2) * (-1) ** len(rings))
        ring = radii[:, None] * np.column_stack([np.cos(2 * np.pi * turns / rays), np.sin(2 * np.pi * turns / rays)])
        spacing = 2 * np.pi * radius / rays
        kept = np.empty((0, 2))
        for corner in corners:
            points = corner + ring
            good = _inside(points, polygon) & (distances_to_sides(points, polygon).min(axis=1) > 0.6 * spacing)
            good &= _distance(points, corners) > 0.9 * radius
            if kept.size:
                good &= _distance(points, kept) > 0.6 * spacing
            kept = np.vstack([kept, points[good]])
        rings.append(kept)
        radius *= GROWTH
    return np.vstack(rings)


def _border_points(polygon: Floats, corners: Floats, first: float) -> Floats:
    """Points round the outline, about as far apart as the rings that they lie among."""
    pieces = []
    for start, end in zip(polygon, np.roll(polygon, -1, axis=0), strict=True):
        along = np.linspace(0, 1, 2001)
        distance = _distance(start + along[:, None] * (end - start), corners)
        density = np.where(distance < first, 1 / first, 1 / (np.log(GROWTH) * np.maximum(distance, first)))
        steps = np.append(0, np.cumsum(density[1:] + density[:-1])) * np.linalg.norm(end - start) / 4000
        marks = np.linspace(0, steps[-1], max(1, round(steps[-1])), endpoint=False)
        pieces.append(start + np.interp(marks, steps, along)[:, None] * (end - start))
    return np.vstack(pieces)


def _inside(points: Floats, polygon: Floats) -> NDArray[np.bool_]:
    """Whether a ray to the right crosses the outline's upright sides an odd number of times."""
    x, y = points.T[:, :, None]
    crosses = ((polygon[:, 1] > y) != (np.roll(polygon[:, 1], -1) > y)) & (polygon[:, 0] > x)
    return (crosses.sum(axis=1) % 2 == 1) & (distances_to_sides(points, polygon).min(axis=1) > 1e-12)
