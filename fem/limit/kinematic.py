"""The kinematic bound: the most critical velocity field that obeys the associated flow rule everywhere.

Velocity is a polynomial in each triangle. It may jump along the rays of a fan and against a rough boundary. The loaded
boundary moves at a mean speed of one.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fem.limit import bernstein
from fem.limit.bernstein import Floats, Integers
from fem.limit.cone import Affine, minimise, rows
from fem.limit.grid import Grid
from fem.limit.problem import Edge, Problem

LEAST_SINE = 0.05
"""Below this sin φ, the plastic rate gets unknowns of its own, since dilation over sin φ no longer measures it well."""


def solve_kinematic(problem: Problem, grid: Grid, degree: int, *, careful: bool = False) -> Floats:
    """Control values [triangle, point, axis] of the velocity."""
    slipping = _slip_lines(problem, grid)
    nodes = _join(grid, degree, np.setdiff1d(grid.edges(Edge.INSIDE), slipping))
    size = 2 * (nodes.max() + 1)
    dilation, stretch, shear, volumes = _strain_rates(grid, degree, nodes, size)
    opening, slip, plate, lengths = _jumps(problem, grid, degree, nodes, slipping, size)
    cost = _potential(problem, grid, degree, nodes, size)
    zero = _boundaries(problem, grid, degree, nodes, size)
    # The rates bound the shear strain rate and the slip; c cos φ times a rate is the power dissipated.
    growth = sparse.vstack([dilation, opening], format="csr")
    offset = np.concatenate([np.zeros(volumes.size), plate])
    if problem.sine >= LEAST_SINE:
        rates, offset = growth / problem.sine, offset / problem.sine
    else:
        rates = rows(size + np.arange(offset.size)[:, None], 1.0, size + offset.size)
        for matrix in (growth, stretch, shear, slip, *(matrix for matrix, _ in zero)):
            matrix.resize(matrix.shape[0], rates.shape[1])
        zero.append((growth - problem.sine * rates, offset))
        cost, offset = np.append(cost, np.zeros(offset.size)), np.zeros(offset.size)
    cost += problem.cohesion * problem.cosine * (np.concatenate([volumes, lengths]) @ rates)
    within, along = slice(volumes.size), slice(volumes.size, None)
    unknowns = minimise(
        cost,
        zero=zero,
        positive=[(problem.cosine * rates[along] + sign * slip, problem.cosine * offset[along]) for sign in (1, -1)],
        cones=[(rates[within], 0.0), (stretch, 0.0), (shear, 0.0)],
        careful=careful,
    )
    return unknowns[:size].reshape(-1, 2)[nodes].reshape(grid.areas.size, -1, 2)


def _slip_lines(problem: Problem, grid: Grid) -> Integers:
    """The inner edges in line with a corner. Their halves are too, so refinement never loses a mechanism."""
    offsets = grid.mesh.p.T[grid.mesh.facets[0], None] - np.array(problem.corners)
    in_line = np.abs(np.einsum("eca,ea->ec", offsets, grid.normals)).min(axis=1) < 1e-10
    return np.flatnonzero(in_line & (grid.kinds == Edge.INSIDE))


def _join(grid: Grid, degree: int, edges: Integers) -> Integers:
    """Number the control points, with one number for those that meet across these edges."""
    here, there = (grid.edge_points(degree, edges, hand).ravel() for hand in (0, 1))
    points = grid.areas.size * bernstein.count(degree)
    links = sparse.coo_array((np.ones(here.size), (here, there)), shape=(points, points))
    return connected_components(links, directed=False)[1].astype(np.intp)


def _strain_rates(
    grid: Grid, degree: int, nodes: Integers, size: int
) -> tuple[sparse.csr_array, sparse.csr_array, sparse.csr_array, Floats]:
    """εx + εy, εx − εy and γxy at their control points, scaled to velocities, and the weights that integrate them."""
    first = 2 * nodes.reshape(grid.areas.size, -1)[:, bernstein.raised(degree)]
    by_x, by_y = np.moveaxis(grid.gradients * grid.heights[:, None, None], 2, 0)[:, :, None]
    along_x, along_y = rows(first, by_x, size), rows(first + 1, by_y, size)
    points = bernstein.count(degree - 1)
    weights = np.repeat(degree * grid.areas / grid.heights / points, points)
    return along_x + along_y, along_x - along_y, rows(first, by_y, size) + rows(first + 1, by_x, size), weights


def _jumps(
    problem: Problem, grid: Grid, degree: int, nodes: Integers, slipping: Integers, size: int
) -> tuple[sparse.csr_array, sparse.csr_array, Floats, Floats]:
    """Opening and slip at the control points of slip lines, the plate's part of the opening, and their weights."""
    edges = np.concatenate([slipping, grid.edges(Edge.RIGID, Edge.FAR, Edge.ROUGH_PLATE)])
    here, there = (nodes[grid.edge_points(degree, edges, hand)].ravel() for hand in (0, 1))
    edge = np.repeat(edges, degree + 1)
    inner = grid.kinds[edge] == Edge.INSIDE
    # A slip line closes at its far end, where both hands share their unknowns.
    apart = ~inner | (here != there)
    here, there, edge, inner = here[apart, None], there[apart, None], edge[apart], inner[apart, None]
    normals = grid.normals[edge]
    opening, slip = (
        rows(2 * there + [0, 1], direction * inner, size) - rows(2 * here + [0, 1], direction, size)
        for direction in (normals, normals[:, ::-1] * [-1, 1])
    )
    plate = np.where(grid.kinds[edge] == Edge.ROUGH_PLATE, -problem.sense, 0.0)
    return opening, slip, plate, grid.lengths[edge] / (degree + 1)


def _outflow(grid: Grid, degree: int, nodes: Integers, size: int, kind: Edge) -> tuple[sparse.csr_array, Floats]:
    """The outward velocity at the control points of one kind of boundary, and the weights that integrate it."""
    edges = grid.edges(kind)
    columns = 2 * nodes[grid.edge_points(degree, edges)][..., None] + [0, 1]
    return rows(columns, grid.normals[edges, None], size), np.repeat(grid.lengths[edges] / (degree + 1), degree + 1)


def _potential(problem: Problem, grid: Grid, degree: int, nodes: Integers, size: int) -> Floats:
    """The power spent against weight and surcharge, for each unknown."""
    points = bernstein.count(degree)
    weights = np.repeat(problem.unit_weight * grid.areas / points, points)
    heave, lengths = _outflow(grid, degree, nodes, size, Edge.SURFACE)
    return np.bincount(2 * nodes + 1, weights, size) + problem.surcharge * (lengths @ heave)


def _boundaries(problem: Problem, grid: Grid, degree: int, nodes: Integers, size: int) -> list[Affine]:
    conditions: list[Affine] = [
        (_outflow(grid, degree, nodes, size, Edge.SYMMETRY)[0], 0.0),
        (_outflow(grid, degree, nodes, size, Edge.SMOOTH_PLATE)[0], problem.sense),
    ]
    outflow, lengths = _outflow(grid, degree, nodes, size, Edge.PRESSURE)
    if lengths.size:
        conditions.append((sparse.csr_array(lengths[None] / lengths.sum()) @ outflow, problem.sense))
    return conditions
