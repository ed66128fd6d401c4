"""Isoparametric triangles and quadrilaterals, from scikit-fem's shape functions and on the mesh's own nodes.

scikit-fem's meshes hold one kind of cell and no eight-node quadrilateral, so the cells are mapped here.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
import skfem
from skfem.quadrature import get_quadrature

from fem.arrays import FloatArray, IndexArray
from fem.material import LOCKING_POISSON_RATIO, Material

# meshio's name: the element, the degree that its quadrature integrates, and how many pressure terms it can bear.
_KINDS = {
    "triangle": (skfem.ElementTriP1, 2, 1),
    "triangle6": (skfem.ElementTriP2, 4, 1),
    "quad": (skfem.ElementQuad1, 3, 1),
    "quad8": (skfem.ElementQuadS2, 5, 3),
    "quad9": (skfem.ElementQuad2, 5, 3),
}
KINDS = tuple(_KINDS)
_STIFFEST = 1e6
"""λ / μ at ν = 0.5, which leaves an error of about its inverse."""
_AT_ONCE = 20_000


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
    return _KINDS[kind][0].doflocs.T


def shapes(kind: str, points: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Shape functions (point, node) and their gradients (point, node, 2) at reference points (2, point)."""
    element = _KINDS[kind][0]()
    values, gradients = zip(*(element.lbasis(points, i) for i in range(len(element.doflocs))), strict=True)
    return np.array(values).T, np.array(gradients).transpose(2, 0, 1)


@cache
def quadrature(kind: str) -> tuple[FloatArray, FloatArray]:
    return get_quadrature(_KINDS[kind][0].refdom, _KINDS[kind][1])


def jacobians(points: FloatArray, cells: Cells, at: FloatArray) -> tuple[FloatArray, FloatArray]:
    """∂x/∂ξ (cell, point, x, ξ) at these reference points, and its determinant."""
    local = points[cells.nodes] - points[cells.nodes[:, :1]]
    jacobian = np.tensordot(local, shapes(cells.kind, at)[1], axes=(1, 1)).transpose(0, 2, 1, 3)
    return jacobian, jacobian[..., 0, 0] * jacobian[..., 1, 1] - jacobian[..., 0, 1] * jacobian[..., 1, 0]


def gradients(points: FloatArray, cells: Cells) -> tuple[FloatArray, FloatArray]:
    """The shape functions' gradients (cell, point, node, 2) and the areas (cell, point) at the quadrature points."""
    at, weights = quadrature(cells.kind)
    jacobian, determinant = jacobians(points, cells, at)
    adjugate = jacobian[..., ::-1, ::-1].mT * np.array([[1, -1], [-1, 1]])
    return shapes(cells.kind, at)[1] @ (adjugate / determinant[..., None, None]), determinant * weights


def _split_lame(material: Material) -> tuple[float, float]:
    """The part of λ that acts at every point, and the rest, which acts on the projected change of volume (B-bar)."""
    most = 2 * LOCKING_POISSON_RATIO / (1 - 2 * LOCKING_POISSON_RATIO) * material.shear_modulus
    if material.poisson_ratio <= LOCKING_POISSON_RATIO:
        return material.lame_modulus, 0.0
    stiffest = _STIFFEST * material.shear_modulus
    return most, (stiffest if material.poisson_ratio == 0.5 else min(stiffest, material.lame_modulus)) - most


def _projected(kind: str, areas: FloatArray, values: FloatArray) -> FloatArray:
    """Values (cell, point, n) replaced by their nearest pressure field in each cell."""
    terms = np.vstack([np.ones(areas.shape[1]), quadrature(kind)[0]])[: _KINDS[kind][2]]
    weighted = terms * areas[:, None, :]
    return terms.T @ np.linalg.solve(weighted @ terms.T, weighted @ values)


def stiffness(points: FloatArray, cells: Cells, material: Material) -> FloatArray:
    """∫ λ div u div v + 2μ ε(u) : ε(v) over each cell, on the unknowns x₀, y₀, x₁, y₁..."""
    count, size = len(cells.nodes), cells.nodes.shape[1]
    matrices, (direct, rest) = np.empty((count, 2 * size, 2 * size)), _split_lame(material)
    for start in range(0, count, _AT_ONCE):
        slopes, areas = gradients(points, Cells(cells.kind, cells.nodes[start : start + _AT_ONCE]))
        divergence = slopes.reshape(*areas.shape, -1)
        weighted = (divergence * areas[..., None]).mT
        products = (weighted @ divergence).reshape(-1, size, 2, size, 2)
        part = direct * products + material.shear_modulus * products.swapaxes(2, 4)
        laplacian = material.shear_modulus * (products[:, :, 0, :, 0] + products[:, :, 1, :, 1])
        for axis in (0, 1):
            part[:, :, axis, :, axis] += laplacian
        matrices[start : start + _AT_ONCE] = part.reshape(-1, 2 * size, 2 * size)
        if rest:
            matrices[start : start + _AT_ONCE] += rest * weighted @ _projected(cells.kind, areas, divergence)
    return matrices


def stresses(points: FloatArray, cells: Cells, material: Material, displacement: FloatArray) -> FloatArray:
    """(σxx, σyy, σxy) at the quadrature points (cell, point, 3), tension positive."""
    slopes, areas = gradients(points, cells)
    slope = displacement[cells.nodes].mT[:, None] @ slopes
    strain = np.stack([slope[..., 0, 0], slope[..., 1, 1], slope[..., 0, 1] + slope[..., 1, 0]], axis=-1)
    direct, rest = _split_lame(material)
    stress = strain @ material.elasticity(direct)
    if rest:
        stress[..., :2] += rest * _projected(cells.kind, areas, strain[..., :2].sum(axis=-1, keepdims=True))
    return stress


def at_nodes(kind: str, values: FloatArray) -> FloatArray:
    """Values at the quadrature points (cell, point, n) extrapolated to each cell's nodes."""
    return np.linalg.pinv(shapes(kind, quadrature(kind)[0])[0]) @ values


def along_sides(size: int, at: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The shape functions (point, node) of a side with 2 or 3 nodes, and their slopes, at positions in [0, 1]."""
    element = skfem.ElementLineP1() if size == 2 else skfem.ElementLineP2()
    values, slopes = zip(*(element.lbasis(at[None], i) for i in range(size)), strict=True)
    return np.array(values).T, np.array(slopes)[:, 0].T
