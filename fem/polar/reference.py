"""A hierarchical quadrilateral of any order, tabulated once, and its numbering on a grid of rings and sectors."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.polynomial import chebyshev, legendre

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


def _chebyshev(points: FloatArray, count: int) -> FloatArray:
    """The first Chebyshev polynomials on [0, 1], with no loop over their degrees. Rounding may put a point outside."""
    return np.cos(np.arccos(np.minimum(np.maximum(2 * points - 1, -1), 1))[..., None] * np.arange(count))


@cache
def _to_chebyshev(count: int) -> FloatArray:
    return np.linalg.inv(_chebyshev(gauss(count)[0], count)).astype(float)


def from_gauss(count: int, points: FloatArray) -> FloatArray:
    """The weights (points, count) that evaluate a polynomial on [0, 1] from its values at the Gauss points."""
    return _chebyshev(points, count) @ _to_chebyshev(count)


@cache
def slopes(count: int) -> FloatArray:
    """Values at the Gauss points times this are their polynomial's slopes there."""
    return (_chebyshev(gauss(count)[0], count - 1) @ chebyshev.chebder(_to_chebyshev(count), scl=2)).T


def locate(edges: FloatArray, positions: FloatArray, count: int) -> tuple[IndexArray, FloatArray]:
    """The interval that holds each position, and the weights of that interval's Gauss points there."""
    cell = np.searchsorted(edges[1:-1], positions, side="right")
    return cell, from_gauss(count, (positions - edges[cell]) / (edges[cell + 1] - edges[cell]))


def _line(order: int, points: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Values and slopes (function, point) of the two hats on [0, 1], and then of integrated Legendre polynomials."""
    table = legendre.legvander(2 * points - 1, order).T
    degree = np.arange(2, order + 1)[:, None]
    scale = np.sqrt(4 * degree - 2)
    ones = np.ones_like(points)
    values = np.vstack([1 - points, points, (table[2:] - table[:-2]) / scale])
    return values, np.vstack([-ones, ones, scale * table[1:-1]])


def _factors(order: int, radial_order: int) -> IndexArray:
    """The line's functions (outward, around) whose products are the cell's: corners, then sides, then interior."""
    outward, around = range(2, radial_order + 1), range(2, order + 1)
    pairs = [(0, 0), (1, 0), (1, 1), (0, 1)]
    pairs += [(i, 0) for i in outward] + [(1, j) for j in around] + [(i, 1) for i in outward] + [(0, j) for j in around]
    return np.array(pairs + [(i, j) for i in outward for j in around]).T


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
    sides: tuple[IndexArray, ...]
    """The functions that live on the inner, outer, first and last side."""
    trace: FloatArray
    """(function of a side, Gauss point along it)."""


@cache
def reference(order: int, radial_order: int, count: int) -> Reference:
    """The element of this `order` around, and of a `radial_order` that is no higher."""
    points, weights = gauss(count)
    values, rates = _line(order, points)
    outward, around = _factors(order, radial_order)
    pairs = (rates, values), (values, rates), (values, values)
    shapes = np.array([first[outward, :, None] * second[around, None] for first, second in pairs])
    shapes = shapes.reshape(3, outward.size, -1)
    area = np.outer(weights, weights).ravel()
    products = ((shapes * area)[:, None] @ shapes.transpose(0, 2, 1)[None]).reshape(9, -1)
    line = legendre.legvander(2 * points - 1, order - 1).T
    pressures = np.array([np.outer(line[i], line[j]).ravel() for i in range(radial_order) for j in range(order - i)])
    place = np.empty((radial_order + 1, order + 1), dtype=np.intp)
    place[outward, around] = np.arange(outward.size)
    sides = place[0], place[1], place[:, 0], place[:, 1]
    return Reference(count, area, shapes, products, pressures, 2 * (order + radial_order), sides, values)


def line_numbering(cells: int, order: int) -> IndexArray:
    """The number of each function of each cell in a row of them: (cell, function of a side)."""
    return order * np.arange(cells)[:, None] + np.array([0, order, *range(1, order)])


@lru_cache(maxsize=64)
def numbering(rings: int, sectors: int, order: int, radial_order: int) -> IndexArray:
    """The number of each shared function of each cell: (ring, sector, function)."""
    outward, around = _factors(order, radial_order)[:, : 2 * (order + radial_order)]
    place = line_numbering(rings, radial_order)[:, None, outward] * (sectors * order + 1)
    place = place + line_numbering(sectors, order)[:, around]
    return np.unique(place, return_inverse=True)[1].reshape(place.shape)
