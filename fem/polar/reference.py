"""scikit-fem's quadrilaterals of any order, tabulated once, and their numbering on a grid of rings and sectors."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.polynomial import legendre
from skfem import ElementQuad1, ElementQuad2, ElementQuadP, MeshQuad
from skfem.assembly import Dofs
from skfem.element import Element

from fem.arrays import FloatArray, IndexArray


@cache
def gauss(count: int) -> tuple[FloatArray, FloatArray]:
    """Gauss points and weights on [0, 1]."""
    points, weights = legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


@cache
def lobatto(order: int) -> FloatArray:
    """The order + 1 Gauss-Lobatto points on [0, 1]."""
    return (np.concatenate([[-1], legendre.Legendre.basis(order).deriv().roots().real, [1]]) + 1) / 2


@cache
def _to_legendre(count: int) -> FloatArray:
    return np.linalg.inv(legendre.legvander(2 * gauss(count)[0] - 1, count - 1)).astype(float)


def from_gauss(count: int, points: FloatArray) -> FloatArray:
    """The weights (points, count) that evaluate a polynomial from its values at the Gauss points."""
    return legendre.legvander(2 * points - 1, count - 1) @ _to_legendre(count)


@cache
def slopes(count: int) -> FloatArray:
    """Values at the Gauss points times this are their polynomial's slopes there."""
    return (legendre.legvander(2 * gauss(count)[0] - 1, count - 2) @ legendre.legder(_to_legendre(count), scl=2)).T


def locate(edges: FloatArray, positions: FloatArray, count: int) -> tuple[IndexArray, FloatArray]:
    """The interval that holds each position, and the weights of that interval's Gauss points there."""
    cell = np.clip(np.searchsorted(edges, positions, side="right") - 1, 0, edges.size - 2)
    return cell, from_gauss(count, (positions - edges[cell]) / np.diff(edges)[cell])


def element(order: int) -> Element:
    return ElementQuadP(order) if order > 2 else (ElementQuad1, ElementQuad2)[order - 1]()


@dataclass(frozen=True)
class Reference:
    """One element at count × count Gauss points. Its first coordinate runs outward and its second around."""

    count: int
    weights: FloatArray
    shapes: FloatArray
    """(∂/∂first, ∂/∂second, value; function; point)."""
    products: FloatArray
    """The integrals of all products of `shapes`: (3 × 3, function × function)."""
    pressures: FloatArray
    """(function, point): polynomials of total degree below the order, the constant first. Q_p with these is stable."""
    on_edges: int
    """The first so many functions are shared with neighbours."""
    sides: IndexArray
    """The functions that live on the inner, outer, first and last side."""
    trace: FloatArray
    """(function of a side, Gauss point along it)."""


@cache
def reference(order: int, count: int) -> Reference:
    points, weights = gauss(count)
    grid = np.array(np.meshgrid(points, points, indexing="ij")).reshape(2, -1)
    quadrilateral = element(order)
    tabulated = [quadrilateral.lbasis(grid, index) for index in range((order + 1) ** 2)]
    shapes = np.array([[*gradient, value] for value, gradient in tabulated]).transpose(1, 0, 2).copy()
    area = np.outer(weights, weights).ravel()
    products = ((shapes * area)[:, None] @ shapes.transpose(0, 2, 1)[None]).reshape(9, -1)
    line = legendre.legvander(2 * points - 1, order - 1).T
    pressures = np.array([np.outer(line[i], line[j]).ravel() for i in range(order) for j in range(order - i)])
    corners_and_facet = [(0, 3, 3), (1, 2, 1), (0, 1, 0), (3, 2, 2)]
    sides = np.array([[a, b, *(4 + facet * (order - 1) + np.arange(order - 1))] for a, b, facet in corners_and_facet])
    trace = from_gauss(count, np.zeros(1))[0] @ shapes[2, sides[0]].reshape(-1, count, count)
    return Reference(count, area, shapes, products, pressures, 4 * order, sides, trace)


@lru_cache(maxsize=64)
def numbering(rings: int, sectors: int, order: int) -> IndexArray:
    """The number of each shared function of each cell: (ring, sector, function).

    Every cell is turned the same way, because scikit-fem does not orient the odd functions of a shared side.
    """
    node = np.arange((rings + 1) * (sectors + 1)).reshape(rings + 1, sectors + 1)
    cells = np.array([node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]]).reshape(4, -1)
    mesh = MeshQuad(np.indices(node.shape, dtype=float).reshape(2, -1), cells)
    return Dofs(mesh, element(order)).element_dofs[: 4 * order].T.reshape(rings, sectors, -1).astype(np.intp)
