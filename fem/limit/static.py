"""The static bound: the best stress field that is in equilibrium and nowhere exceeds yield.

Stress is a polynomial in each triangle and may jump between them. The unknowns at each control point are the centre
(σx + σy)/2 of Mohr's circle, (σx − σy)/2 and τ; the last unknown of all is the mean pressure on the loaded boundary.
"""

import numpy as np
from scipy import sparse

from fem.limit import bernstein
from fem.limit.bernstein import Floats, Integers
from fem.limit.cone import Affine, minimise, rows
from fem.limit.grid import Grid
from fem.limit.problem import LOADED, Edge, Problem


def solve_static(problem: Problem, grid: Grid, degree: int, *, careful: bool = False) -> Floats:
    """Control values [triangle, point, component] of σx, σy and τ."""
    points = grid.areas.size * bernstein.count(degree)
    size = 3 * points + 1
    stressed = np.ones(points, dtype=bool)
    if problem.cohesion == 0 and problem.surcharge == 0:
        # A bare surface of sand can carry no stress at all. Left in, these cones would have no interior to follow.
        stressed = grid.positions(degree)[:, 1] < problem.top - 1e-12
    kept = np.append(np.repeat(stressed, 3), True)
    balance = [*_equilibrium(problem, grid, degree, size), *_boundaries(problem, grid, degree, size)]
    centre, half_difference, shear = (rows(3 * np.flatnonzero(stressed)[:, None] + k, 1.0, size) for k in range(3))
    cones = [(problem.sine * centre, problem.cohesion * problem.cosine), (half_difference, 0.0), (shear, 0.0)]
    cost = np.zeros(size)
    cost[-1] = -problem.sense
    unknowns = np.zeros(size)
    unknowns[kept] = minimise(
        cost[kept],
        zero=[(matrix[:, kept], constant) for matrix, constant in balance],
        positive=[(matrix[:, kept], constant) for matrix, constant in _extension(problem, grid, degree, size)],
        cones=[(matrix[:, kept], constant) for matrix, constant in cones],
        careful=careful,
    )
    return unknowns[:-1].reshape(grid.areas.size, -1, 3) @ np.array([[1, 1, 0], [1, -1, 0], [0, 0, 1]])


def _equilibrium(problem: Problem, grid: Grid, degree: int, size: int) -> list[Affine]:
    """div σ = (0, −γ) in each triangle, times its height, and equal tractions on both hands of each inner edge."""
    triangles = np.arange(grid.areas.size)[:, None, None]
    first = 3 * (triangles * bernstein.count(degree) + bernstein.raised(degree))
    by_x, by_y = np.moveaxis(grid.gradients * grid.heights[:, None, None], 2, 0)[:, :, None]
    weight = np.repeat(problem.unit_weight * grid.heights / degree, bernstein.count(degree - 1))
    inner = grid.edges(Edge.INSIDE)
    here, there = (_tractions(grid, degree, inner, size, hand) for hand in (0, 1))
    return [
        (rows(first, by_x, size) + rows(first + 1, by_x, size) + rows(first + 2, by_y, size), 0.0),
        (rows(first, by_y, size) - rows(first + 1, by_y, size) + rows(first + 2, by_x, size), weight),
        (here[0] - there[0], 0.0),
        (here[1] - there[1], 0.0),
    ]


def _boundaries(problem: Problem, grid: Grid, degree: int, size: int) -> list[Affine]:
    smooth = grid.edges(Edge.SURFACE, Edge.FAR, Edge.SYMMETRY, Edge.PRESSURE, Edge.SMOOTH_PLATE)
    loaded = grid.edges(*LOADED)
    pressures = _tractions(grid, degree, loaded, size)[0]
    if grid.kinds[loaded[0]] != Edge.PRESSURE:
        shares = np.repeat(grid.lengths[loaded], degree + 1)
        pressures = sparse.csr_array(shares[None] / shares.sum()) @ pressures
    return [
        (_tractions(grid, degree, smooth, size)[1], 0.0),
        (_tractions(grid, degree, grid.edges(Edge.SURFACE), size)[0], -problem.surcharge),
        (pressures - rows(np.full((pressures.shape[0], 1), size - 1), 1.0, size), 0.0),
    ]


def _extension(problem: Problem, grid: Grid, degree: int, size: int) -> list[Affine]:
    """Yield beyond the far boundaries, so that the bound holds for ground without end.

    The normal stress on a far side continues straight outward, with no shear and with the geostatic stress across it.
    Below the base both grow by the same weight, and beyond two sides at once both are geostatic.
    """
    far = grid.edges(Edge.FAR)
    normal = _tractions(grid, degree, far, size)[0]
    across = problem.geostatic(grid.positions(degree)[grid.edge_points(degree, far), 1])
    strength = 2 * problem.cohesion * problem.cosine
    return [((problem.sine + sign) * normal, (problem.sine - sign) * across + strength) for sign in (1, -1)]


def _tractions(
    grid: Grid, degree: int, edges: Integers, size: int, hand: int = 0
) -> tuple[sparse.csr_array, sparse.csr_array]:
    """The normal and the shear stress at the control points of edges."""
    x, y = grid.normals[edges].T
    cosine, sine = x * x - y * y, 2 * x * y
    columns = 3 * grid.edge_points(degree, edges, hand)[..., None] + np.arange(3)
    normal = np.column_stack([np.ones_like(x), cosine, sine])
    shear = np.column_stack([np.zeros_like(x), -sine, cosine])
    return rows(columns, normal[:, None], size), rows(columns, shear[:, None], size)
