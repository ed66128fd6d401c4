"""The line where ground meets lining: its nodes in order, their normals, and the lengths that they stand for."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import BoolArray, FloatArray, IndexArray
from fem.mesh.cells import along_sides
from fem.mesh.layout import Layout
from fem.polar.reference import gauss

_CORNER = np.cos(np.radians(35))
_FREE_TO_TURN = 2e-3


def side_quadrature(points: FloatArray, sides: IndexArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Shape functions (point, node), positions (side, point, 2), and left-hand normals × length (side, point, 2)."""
    at, weights = gauss(3)
    values, slopes = along_sides(sides.shape[1], at)
    return values, values @ points[sides], leftward(slopes @ points[sides]) * weights[:, None]


def leftward(vectors: FloatArray) -> FloatArray:
    return vectors[..., ::-1] * [-1, 1]


def cross(first: FloatArray, second: FloatArray) -> FloatArray:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


@dataclass(frozen=True)
class Interface:
    """One row for each node, clockwise."""

    nodes: IndexArray
    normals: FloatArray
    """Unit vectors into the ground."""
    behind: FloatArray
    ahead: FloatArray
    """∫ shape function × normal over the side before the node, and over the side after it."""
    is_vertex: BoolArray
    is_corner: BoolArray
    on_plane: BoolArray
    is_closed: bool

    @property
    def tangents(self) -> FloatArray:
        return -leftward(self.normals)

    @property
    def lengths(self) -> FloatArray:
        return ((self.behind + self.ahead) * self.normals).sum(axis=1)

    def sticking(self, points: FloatArray) -> BoolArray:
        """Where even a smooth lining cannot slide: at corners, and at one node if it could otherwise spin."""
        sticks = self.is_corner & ~self.on_plane
        motions = np.column_stack([self.normals, cross(points[self.nodes], self.normals)])
        resistance = np.linalg.svd(motions, compute_uv=False)
        if not (sticks | self.on_plane).any() and resistance[-1] < _FREE_TO_TURN * resistance[0]:
            sticks[0] = True
        return sticks


def trace(layout: Layout, *, circular: bool) -> Interface:
    sides = layout.interface
    points = layout.points
    step = sides.shape[1] - 1
    closed = bool(sides[0, 0] == sides[-1, 1])
    count = step * len(sides) + (not closed)
    place = (step * np.arange(len(sides))[:, None] + [0, step, 1][: step + 1]) % count
    nodes = np.zeros(count, dtype=np.intp)
    behind, ahead, arriving, leaving = np.zeros((4, count, 2))
    nodes[place] = sides
    values, _, normals = side_quadrature(points, sides)
    shares = values.T @ normals
    ahead[place[:, 0]] = shares[:, 0]
    behind[place[:, 1]] = shares[:, 1]
    ahead[place[:, 2:]] = behind[place[:, 2:]] = shares[:, 2:] / 2

    ends = along_sides(step + 1, np.array([0.0, 1.0]))[1] @ points[sides]
    leaving[place[:, 0]], arriving[place[:, 1]] = (ends / np.linalg.norm(ends, axis=-1, keepdims=True)).swapaxes(0, 1)
    is_corner = leaving.any(axis=1) & arriving.any(axis=1) & ((leaving * arriving).sum(axis=1) < _CORNER)
    directions = points[nodes] if circular else behind + ahead
    on_plane = np.zeros(count, dtype=bool)
    for axis, on in layout.planes.items():
        directions[np.isin(nodes, on), axis] = 0
        on_plane |= np.isin(nodes, on)
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    is_vertex = np.arange(count) % step == 0
    return Interface(nodes, directions, behind, ahead, is_vertex, is_corner & (not circular), on_plane, closed)
