"""Triangles and quadrilaterals on the mesh's own nodes, and their geometry by scikit-fem's shape functions."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import skfem
from skfem.quadrature import get_quadrature

from fem.arrays import FloatArray, IndexArray, scatter

ELEMENTS = {
    "triangle": skfem.ElementTriP1,
    "triangle6": skfem.ElementTriP2,
    "quad": skfem.ElementQuad1,
    "quad8": skfem.ElementQuadS2,
    "quad9": skfem.ElementQuad2,
}
_DEGREES = {"triangle": 2, "triangle6": 4, "quad": 3, "quad8": 5, "quad9": 5}
"""What the quadrature integrates exactly."""


@dataclass(frozen=True)
class Cells:
    """Cells of one kind, each a row of nodes in meshio's order: corners, middles of sides, centre."""

    kind: str
    nodes: IndexArray
    is_lining: bool = False

    @property
    def corners(self) -> int:
        return 3 if self.kind.startswith("triangle") else 4

    @property
    def quadratic(self) -> bool:
        return self.nodes.shape[1] > 4

    @property
    def unknowns(self) -> IndexArray:
        return (2 * self.nodes[:, :, None] + np.arange(2)).reshape(len(self.nodes), -1)

    def sides(self) -> IndexArray:
        """(cell, side, node): each side's start, end and, if it has one, middle."""
        starts = np.arange(self.corners)
        return self.nodes[
            :, np.column_stack([starts, np.roll(starts, -1), starts + self.corners][: 2 + self.quadratic])
        ]


def node_positions(kind: str) -> FloatArray:
    """The nodes in the reference cell: (2, node)."""
    return ELEMENTS[kind].doflocs.T


def shapes(kind: str, points: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Shape functions (point, node) and their gradients (point, node, 2) at reference points (2, point)."""
    element = ELEMENTS[kind]()
    values, gradients = zip(*(element.lbasis(points, i) for i in range(len(element.doflocs))), strict=True)
    return np.array(values).T, np.array(gradients).transpose(2, 0, 1)


@cache
def quadrature(kind: str) -> tuple[FloatArray, FloatArray]:
    return get_quadrature(ELEMENTS[kind].refdom, _DEGREES[kind])


def determinants(points: FloatArray, cells: Cells, at: FloatArray) -> FloatArray:
    """det ∂x/∂ξ (cell, point) at these reference points. A basis hides its sign, which shows a cell turned over."""
    local = points[cells.nodes] - points[cells.nodes[:, :1]]
    x, y = np.moveaxis(np.tensordot(local, shapes(cells.kind, at)[1], axes=(1, 1)), 1, 0)
    return x[..., 0] * y[..., 1] - x[..., 1] * y[..., 0]


def at_nodes(kind: str, values: FloatArray) -> FloatArray:
    """Values at the quadrature points (cell, point, n) extrapolated to each cell's nodes."""
    return np.linalg.pinv(shapes(kind, quadrature(kind)[0])[0]) @ values


def averaged_at_nodes(blocks: Sequence[Cells], values: Sequence[FloatArray], count: int) -> FloatArray:
    """The mean (node, n) of what each block's cells give at their nodes (cell, node, n). It is 0 at other nodes."""
    width = values[0].shape[-1]
    total = np.zeros(count * width)
    cells = np.zeros(count)
    for block, of_block in zip(blocks, values, strict=True):
        total += scatter(width * block.nodes[..., None] + np.arange(width), of_block, total.size)
        cells += np.bincount(block.nodes.ravel(), minlength=count)
    return total.reshape(count, width) / np.maximum(cells, 1)[:, None]


def along_sides(size: int, at: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The shape functions (point, node) of a side with 2 or 3 nodes, and their slopes, at positions in [0, 1]."""
    element = skfem.ElementLineP1() if size == 2 else skfem.ElementLineP2()
    values, slopes = zip(*(element.lbasis(at[None], i) for i in range(size)), strict=True)
    return np.array(values).T, np.array(slopes)[:, 0].T
