"""The first mesh, with a fan at each corner. It depends on the outline and the layers alone, and knows no mechanism."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import Delaunay
from skfem import MeshTri

from fem.limit.bernstein import Floats, Integers
from fem.limit.grid import distances_to_segments, distances_to_sides
from fem.limit.problem import Point, Problem

RAYS = 24
"""Rays in a full turn about a corner."""
GROWTH = 2.0
"""The ratio between the radii of one ring and the last."""
FIRST = 0.3
"""The radius of the first ring, where the outline leaves room for it."""
AT_BORE = 0.09
"""How far apart the points are beside a round opening."""
FINER = 8
"""How many more rings lie inside the first where the support's pressure has a step. The ground may fail at that point
alone, and a mechanism comes only as near to such a failure as its triangles are small."""
_TINY_RING = 0.01


@dataclass(frozen=True)
class _Grading:
    """Where the first mesh is fine."""

    corners: Floats
    firsts: Floats
    """The radius of each corner's first ring."""
    bore: Point | None

    def density(self, points: Floats) -> Floats:
        """Points per unit length of a line, about as many as the rings that it runs among have."""
        distances = np.linalg.norm(points[:, None] - self.corners, axis=2)
        rings = 1 / (np.log(GROWTH) * np.maximum(distances, self.firsts))
        density = np.where(distances < self.firsts, 1 / self.firsts, rings).max(axis=1, initial=0)
        if self.bore is None:
            return density
        return np.maximum(density, 1 / _bore_spacing(np.linalg.norm(points - self.bore, axis=1)))


def first_mesh(problem: Problem) -> MeshTri:
    """A Delaunay mesh of rings of points about the corners or the bore, with edges along the layers' boundaries."""
    polygon = np.array([point for point, _ in problem.outline], dtype=float)
    starts, ends = _segments(polygon, problem.strata.top[1:])
    grading = _grading(problem, starts, ends)
    if problem.bore is None:
        inner = _fan_points(polygon, starts, ends, grading, reach=np.ptp(polygon, axis=0).sum())
    else:
        fans = _fan_points(polygon, starts, ends, grading, reach=FIRST)
        rings = _bore_points(polygon, starts, ends, problem.bore)
        inner = np.vstack([fans, rings[_distance(rings, grading.corners) > FIRST]])
    lines = [_line_points(start, end, grading) for start, end in zip(starts, ends, strict=True)]
    for _ in range(20):
        border, pieces = _numbered(lines)
        points = np.vstack([border, inner])
        triangles = Delaunay(points).simplices
        triangles = triangles[_inside(points[triangles].mean(axis=1), polygon)]
        mesh = MeshTri(np.ascontiguousarray(points.T), np.ascontiguousarray(triangles.T))
        present = set(map(tuple, mesh.facets.T.tolist()))
        missing = [
            np.flatnonzero([tuple(sorted(piece)) not in present for piece in pairwise(line.tolist())])
            for line in pieces
        ]
        if not any(places.size for places in missing):
            return mesh
        # A piece of a line that the triangulation cuts across appears in it once it is short enough.
        lines = [
            np.insert(line, places + 1, (line[places] + line[places + 1]) / 2, axis=0)
            for line, places in zip(lines, missing, strict=True)
        ]
    raise ArithmeticError("the ground's outline could not be meshed")


def _grading(problem: Problem, starts: Floats, ends: Floats) -> _Grading:
    corners = np.reshape(np.array(problem.corners, dtype=float), (-1, 2))
    # The short sides of a bore are all but in line, and leave a fan as much room as one straight side would.
    reaching = np.full(len(starts), True) if problem.bore is None else starts[:, 1] == ends[:, 1]
    clearance = distances_to_segments(corners, starts[reaching], ends[reaching])
    first = min(FIRST, 0.6 * clearance[clearance > 1e-12].min(initial=np.inf))
    stepped = np.array([corner in problem.steps for corner in problem.corners], dtype=bool)
    return _Grading(corners, np.where(stepped, first / GROWTH**FINER, first), problem.bore)


def _segments(polygon: Floats, levels: Floats) -> tuple[Floats, Floats]:
    """The starts and ends of the outline's sides, split at the levels, and then of those levels inside the ground."""
    vertices = []
    for start, end in zip(polygon, np.roll(polygon, -1, axis=0), strict=True):
        crossed = [level for level in levels if min(start[1], end[1]) < level < max(start[1], end[1])]
        vertices.append(start)
        for level in sorted(crossed, key=lambda level: abs(level - start[1])):
            vertices.append([start[0] + (end[0] - start[0]) * (level - start[1]) / (end[1] - start[1]), level])
    outline = np.array(vertices)
    segments = list(zip(outline, np.roll(outline, -1, axis=0), strict=True))
    for level in levels:
        on_level = np.unique(outline[outline[:, 1] == level], axis=0)
        segments += [pair for pair in pairwise(on_level) if _inside(np.mean(pair, axis=0)[None], polygon)[0]]
    starts, ends = np.moveaxis(np.array(segments), 1, 0)
    return starts, ends


def _numbered(lines: list[Floats]) -> tuple[Floats, list[Integers]]:
    """The lines' points, each once and in the order that they come, and the numbers of each line's."""
    numbers: dict[tuple[float, ...], int] = {}
    pieces = [np.array([numbers.setdefault(tuple(point), len(numbers)) for point in line]) for line in lines]
    return np.array(list(numbers)), pieces


def _distance(points: Floats, centres: Floats) -> Floats:
    return np.linalg.norm(points[:, None] - centres, axis=2).min(axis=1, initial=np.inf)


def _ring(radius: float, rays: int, number: int) -> Floats:
    """Points on the `number`th ring about the origin."""
    turns = np.arange(rays)
    # Four points on one circle would leave the choice of a diagonal to rounding.
    radii = radius * (1 + 0.02 * (turns % 2) * (-1) ** number)
    return radii[:, None] * np.column_stack([np.cos(2 * np.pi * turns / rays), np.sin(2 * np.pi * turns / rays)])


def _fan_points(polygon: Floats, starts: Floats, ends: Floats, grading: _Grading, *, reach: float) -> Floats:
    corners = grading.corners
    rings: list[Floats] = []
    radius = grading.firsts.min(initial=np.inf)
    while radius < reach:
        rays = RAYS if radius < 3 else RAYS // 2
        spacing = 2 * np.pi * radius / rays
        kept = np.empty((0, 2))
        for corner in corners[grading.firsts <= radius]:
            points = corner + _ring(radius, rays, len(rings))
            good = _inside(points, polygon) & (distances_to_segments(points, starts, ends).min(axis=1) > 0.6 * spacing)
            good &= _distance(points, corners) > 0.9 * radius
            if kept.size:
                good &= _distance(points, kept) > 0.6 * spacing
            kept = np.vstack([kept, points[good]])
        rings.append(kept)
        radius *= GROWTH
    return np.vstack([np.empty((0, 2)), *rings])


def _bore_spacing(radius: Floats) -> Floats:
    """How far apart the points are, at a distance from the centre of a round opening of unit diameter."""
    return AT_BORE + 0.55 * np.maximum(radius - 0.5, 0)


def _bore_points(polygon: Floats, starts: Floats, ends: Floats, centre: Point) -> Floats:
    rings: list[Floats] = []
    radius = 0.5 + AT_BORE
    while radius < np.ptp(polygon, axis=0).sum():
        spacing = float(_bore_spacing(np.array(radius)))
        points = np.array(centre) + _ring(radius, 4 * round(np.pi * radius / spacing / 2), len(rings))
        clear = distances_to_segments(points, starts, ends).min(axis=1) > 0.5 * spacing
        rings.append(points[clear & _inside(points, polygon)])
        radius += 1.2 * spacing
    return np.vstack(rings)


def _line_points(start: Floats, end: Floats, grading: _Grading) -> Floats:
    """Points from one end of a line to the other, about as far apart as the rings that they lie among."""
    along = np.linspace(0, 1, 2001)
    if grading.firsts.min(initial=np.inf) < _TINY_RING:
        # Even steps would pass over the smallest rings, which lie near an end of the line.
        near_ends = np.geomspace(1e-9, 0.1, 400)
        along = np.unique(np.concatenate([along, near_ends, 1 - near_ends]))
    density = grading.density(start + along[:, None] * (end - start))
    # The trapezoidal rule. Even steps have a width of exactly one, since a rounding here can turn a diagonal.
    widths = (2000 * np.diff(along)).round(10)
    steps = np.append(0, np.cumsum((density[1:] + density[:-1]) * widths)) * np.linalg.norm(end - start) / 4000
    marks = np.linspace(0, steps[-1], max(1, round(steps[-1])), endpoint=False)
    return np.vstack([start + np.interp(marks, steps, along)[:, None] * (end - start), end])


def _inside(points: Floats, polygon: Floats) -> NDArray[np.bool_]:
    """Whether a ray to the right crosses the outline an odd number of times."""
    x, y = points.T[:, :, None]
    spans = np.roll(polygon, -1, axis=0) - polygon
    lean = np.divide(spans[:, 0], spans[:, 1], out=np.zeros(len(spans)), where=spans[:, 1] != 0)
    passes = (polygon[:, 1] > y) != (np.roll(polygon[:, 1], -1) > y)
    crosses = passes & (polygon[:, 0] + lean * (y - polygon[:, 1]) > x)
    return (crosses.sum(axis=1) % 2 == 1) & (distances_to_sides(points, polygon).min(axis=1) > 1e-12)
