"""Bernstein polynomials on a triangle.

They are never negative and sum to one, so a field lies in the convex hull of its control values. A convex condition
that holds at the control points therefore holds at every point, which keeps elements of any degree rigorous.
"""

from functools import cache
from math import factorial, prod

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]

SIDES = ((0, 1), (1, 2), (0, 2))
"""The vertices of each side of a triangle, in scikit-fem's order."""


@cache
def powers(degree: int) -> tuple[tuple[int, int, int], ...]:
    """The powers of the three barycentric coordinates in each polynomial."""
    return tuple((degree - j - k, j, k) for k in range(degree + 1) for j in range(degree + 1 - k))


def count(degree: int) -> int:
    """How many control points a triangle has. Each polynomial integrates to the area over this number."""
    return len(powers(degree))


def centroids(degree: int) -> Floats:
    """The centre [point, vertex] of each polynomial. A linear function times it integrates as if it had that value."""
    return (np.array(powers(degree)) + 1) / (degree + 3)


def raised(degree: int) -> Integers:
    """The control points [point, vertex] whose differences give each control point of a derivative."""
    steps = np.array(powers(degree - 1))[:, None] + np.eye(3, dtype=int)
    return np.array([[powers(degree).index(tuple(step)) for step in row] for row in steps])


def on_sides(degree: int) -> Integers:
    """The control points [side, point] along each side, from its first vertex to its second."""
    unit = np.eye(3, dtype=int)
    steps = range(degree + 1)
    return np.array(
        [[powers(degree).index(tuple((degree - k) * unit[a] + k * unit[b])) for k in steps] for a, b in SIDES]
    )


def values(degree: int, barycentric: Floats) -> Floats:
    """Each polynomial at points given as [..., 3], with the polynomials along the last axis."""
    weights = [factorial(degree) / prod(map(factorial, power)) for power in powers(degree)]
    return weights * np.prod(barycentric[..., None, :] ** np.array(powers(degree)), axis=-1)
