"""The kinematic bound: the most critical velocity field that obeys the associated flow rule everywhere.

Velocity times girth is a polynomial in each triangle, and the unknowns are its control values over the girth. The rate
of dilation is then as simple in axisymmetry as in the plane, so that clay, which keeps its volume, does not lock.
Velocity may jump along the rays of a fan, against a rough boundary, and on either side of a seam between two layers.
The loaded boundary has a mean speed of one.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fem.limit import bernstein
from fem.limit.bernstein import Floats, Integers
from fem.limit.cone import Affine, minimise, rows, scaled
from fem.limit.grid import Grid, seams
from fem.limit.problem import Edge, Problem

LEAST_SINE = 0.05
"""Below this sin φ, the plastic rate gets unknowns of its own, since dilation over sin φ no longer measures it well."""


@dataclass(frozen=True)
class _SlipPoints:
    """The control points at which the velocity may jump. One on a seam comes twice: once for each hand's ground."""

    edges: Integers
    here: Integers
    there: Integers
    """The nodes on the two hands."""
    slabs: Integers
    levels: Floats
    weights: Floats
    """With `levels`, what integrates a linear function of depth times the jump."""
    split: Integers
    """The points on a seam. Their second hands follow all the other points, in the same order."""


def solve_kinematic(problem: Problem, grid: Grid, degree: int, *, attempt: int = 0) -> Floats:
    """Control values [triangle, point, component] of girth times velocity and, in axisymmetry, of r² times λ.

    λ is the plastic rate: it bounds the sum of the sizes of the principal strain rates, and λ sin φ is the dilation.
    """
    slipping = np.union1d(_rays(problem, grid), seams(problem, grid))
    nodes = _join(grid, degree, np.setdiff1d(grid.edges(Edge.INSIDE), slipping))
    girths = grid.girths(degree)
    slips = _slip_points(problem, grid, degree, nodes, slipping)
    ground = problem.strata[np.concatenate([grid.point_slabs(degree - 1), slips.slabs])]
    # The unknowns are the velocities, then the second hand's part of each jump across a seam, then plastic rates.
    frictionless = ground.sine < LEAST_SINE
    velocities = 2 * (nodes.max() + 1)
    first_rate = velocities + 2 * slips.split.size
    size = first_rate + frictionless.sum()

    dilation, stretch, shear, volumes = _strain_rates(grid, degree, nodes, size)
    opening, slip, plate = _jumps(problem, grid, slips, velocities, size)
    growth = sparse.vstack([dilation, opening], format="csr")
    plate_growth = np.concatenate([np.zeros(volumes.size), plate])
    # The rates bound the shear strain rate and the slip.
    per_growth = np.divide(1, ground.sine, out=np.zeros(frictionless.size), where=~frictionless)
    numbers = np.where(frictionless, first_rate + np.cumsum(frictionless) - 1, 0)
    rates = scaled(per_growth, growth) + rows(numbers[:, None], 1.0 * frictionless[:, None], size)
    offset = per_growth * plate_growth
    zero = _boundaries(problem, grid, degree, nodes, size)
    zero.append(((growth - scaled(ground.sine, rates))[frictionless], plate_growth[frictionless]))

    # A rate of one dissipates c cos φ, less the work u sin φ of the pore water that fills the dilating ground.
    levels = np.concatenate([(grid.vertices[..., 1] @ bernstein.centroids(degree - 1).T).ravel(), slips.levels])
    resistance = ground.cohesion_at(levels) * ground.cosine - ground.pore_pressure_at(levels) * ground.sine
    cost = _potential(problem, grid, degree, nodes, size)
    cost += (resistance * np.concatenate([volumes, slips.weights])) @ rates

    within, along = slice(volumes.size), slice(volumes.size, None)
    cosine = ground.cosine[along]
    positive: list[Affine] = [(scaled(cosine, rates[along]) + sign * slip, cosine * offset[along]) for sign in (1, -1)]
    positive.append((-_outflow(grid, degree, nodes, size, Edge.LOOSE_PLATE)[0], -problem.sense))
    cones = [rates[within], stretch, shear]
    if problem.axisymmetric:
        cones, wedges = _flow_about_axis(grid, degree, nodes, rates[within], dilation, stretch, shear)
        positive += [(wedge, 0.0) for wedge in wedges]
    free = np.ones(cost.size, dtype=bool)
    free[2 * nodes[girths == 0, None] + np.arange(2)] = False
    sizes = None
    if problem.steps:
        places = np.empty((velocities // 2, 2))
        places[nodes] = grid.positions(degree)
        slip_places = grid.middles[slips.edges]
        rate_places = np.vstack([grid.positions(degree - 1), slip_places])[frictionless]
        pairs = np.repeat(np.vstack([places, slip_places[slips.split]]), 2, axis=0)
        sizes = _speeds_near_steps(problem, np.vstack([pairs, rate_places]))
    unknowns = minimise(
        cost,
        free=free,
        zero=zero,
        positive=positive,
        cones=[(part, 0.0) for part in cones],
        attempt=attempt,
        sizes=sizes,
    )
    field = unknowns[:velocities].reshape(-1, 2)[nodes]
    if problem.axisymmetric:
        rate = grid.elevation(degree) @ (rates[within] @ unknowns)
        field = np.column_stack([field, rate / np.repeat(_scales(grid) / degree, bernstein.count(degree))])
    return (girths[:, None] * field).reshape(grid.areas.size, bernstein.count(degree), -1)


def _speeds_near_steps(problem: Problem, places: Floats) -> Floats:
    """How fast the ground may move at each place.

    It may fail at a step in the support's pressure alone. The smaller that mechanism, the faster it must move to give
    the boundary a mean speed of one, and the solver would stop short of it unless it expected such speeds.
    """
    distances = np.linalg.norm(places[:, None] - np.array(problem.steps), axis=2).min(axis=1)
    return np.clip(0.3 / np.maximum(distances, 1e-3), 1, None)


def _flow_about_axis(
    grid: Grid, degree: int, nodes: Integers, *derivatives: sparse.csr_array
) -> tuple[list[sparse.csr_array], list[sparse.csr_array]]:
    """λ ≥ |ε1| + |ε2| + |εθ| as two cones and two linear rows at each control point of r² times the strain rates.

    `derivatives` are the rate, and the dilation, stretch and shear that r times velocity would have in the plane.
    """
    kept = grid.girths(degree) > 0
    elevation = grid.elevation(degree)[kept]
    rate, dilation, stretch, shear = (elevation @ part for part in derivatives)
    scales = np.repeat(_scales(grid) / degree, bernstein.count(degree))[kept]
    hoop, upward = (scaled(scales, rows(2 * nodes[kept, None] + axis, 1.0, rate.shape[1])) for axis in (0, 1))
    # |ε1| + |ε2| is the greater of the diameter of Mohr's circle and |εr + εy|.
    cones = [[rate - hoop, rate + hoop], [stretch - hoop] * 2, [shear - upward] * 2]
    wedges = [rate + sign * (dilation - 2 * hoop) for sign in (1, -1)]
    return [sparse.vstack(pair, format="csr") for pair in cones], wedges


def _scales(grid: Grid) -> Floats:
    """What turns a derivative of girth times velocity into about a velocity, in each triangle."""
    return grid.heights / grid.mean_girths


def _rays(problem: Problem, grid: Grid) -> Integers:
    """The inner edges in line with a corner. Their halves are too, so refinement never loses a mechanism."""
    offsets = grid.mesh.p.T[grid.mesh.facets[0], None] - np.reshape(problem.corners, (-1, 2))
    in_line = (np.abs(np.einsum("eca,ea->ec", offsets, grid.normals)) < 1e-10).any(axis=1)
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
    """εx + εy, εx − εy and γxy of girth times velocity, scaled to velocities, and the weights that integrate them."""
    places = np.arange(nodes.size).reshape(grid.areas.size, -1)[:, bernstein.raised(degree)]
    first = 2 * nodes[places]
    slopes = grid.gradients * _scales(grid)[:, None, None]
    by_x, by_y = np.moveaxis(slopes, 2, 0)[:, :, None] * grid.girths(degree)[places]
    along_x, along_y = rows(first, by_x, size), rows(first + 1, by_y, size)
    points = bernstein.count(degree - 1)
    weights = np.repeat(degree * grid.areas / _scales(grid) / points, points)
    return along_x + along_y, along_x - along_y, rows(first, by_y, size) + rows(first + 1, by_x, size), weights


def _edge_levels(grid: Grid, degree: int, edges: Integers) -> Floats:
    """The level [edge, point] of the centre of each polynomial along edges."""
    start, end = grid.mesh.p[1, grid.mesh.facets[:, edges], None]
    return start + (end - start) * (np.arange(degree + 1) + 1) / (degree + 2)


def _slip_points(problem: Problem, grid: Grid, degree: int, nodes: Integers, slipping: Integers) -> _SlipPoints:
    lines = np.concatenate([slipping, grid.edges(Edge.RIGID, Edge.FAR, Edge.ROUGH_PLATE)])
    here, there = (nodes[grid.edge_points(degree, lines, hand)].ravel() for hand in (0, 1))
    edges = np.repeat(lines, degree + 1)
    girths = grid.girths(degree)[grid.edge_points(degree, lines)].ravel()
    # A slip line closes at its far end, where both hands share their unknowns.
    apart = np.flatnonzero(((grid.kinds[edges] != Edge.INSIDE) | (here != there)) & (girths > 0))
    split = np.flatnonzero(np.isin(edges[apart], seams(problem, grid)))
    points = np.concatenate([apart, apart[split]])
    hands = np.repeat([0, 1], [apart.size, split.size])
    return _SlipPoints(
        edges=edges[points],
        here=here[points],
        there=there[points],
        slabs=grid.slabs[grid.owners[hands, edges[points]]],
        levels=_edge_levels(grid, degree, lines).ravel()[points],
        weights=grid.lengths[edges[points]] * girths[points] / (degree + 1),
        split=split,
    )


def _jumps(
    problem: Problem, grid: Grid, slips: _SlipPoints, first_part: int, size: int
) -> tuple[sparse.csr_array, sparse.csr_array, Floats]:
    """Opening and slip at the slip points, and the plate's part of the opening.

    On a seam the second hand's part of each is an unknown, numbered from `first_part`, and the first hand has the rest.
    """
    count, parts = slips.edges.size, np.arange(slips.split.size)
    second_hands = count - parts.size + parts
    whole = (np.arange(count) < count - parts.size)[:, None]
    inner = (grid.kinds[slips.edges] == Edge.INSIDE)[:, None]
    normals = grid.normals[slips.edges] * whole
    jumps = []
    for component, direction in enumerate((normals, normals[:, ::-1] * [-1, 1])):
        jump = rows(2 * slips.there[:, None] + [0, 1], direction * inner, size)
        jump -= rows(2 * slips.here[:, None] + [0, 1], direction, size)
        places = (np.concatenate([slips.split, second_hands]), np.tile(first_part + 2 * parts + component, 2))
        jumps.append(jump + sparse.csr_array((np.repeat([-1.0, 1.0], parts.size), places), shape=jump.shape))
    opening, slip = jumps
    return opening, slip, np.where(grid.kinds[slips.edges] == Edge.ROUGH_PLATE, -problem.sense, 0.0)


def _outflow(grid: Grid, degree: int, nodes: Integers, size: int, kind: Edge) -> tuple[sparse.csr_array, Floats]:
    """The outward velocity at the control points of one kind of boundary, and the weights that integrate it."""
    outflow, weights = _outflow_along(grid, degree, nodes, size, grid.edges(kind))
    return outflow[weights > 0], weights[weights > 0]


def _outflow_along(
    grid: Grid, degree: int, nodes: Integers, size: int, edges: Integers
) -> tuple[sparse.csr_array, Floats]:
    """The same along given edges, with any points on the axis, whose weight is zero."""
    points = grid.edge_points(degree, edges)
    outflow = rows(2 * nodes[points][..., None] + [0, 1], grid.normals[edges, None], size)
    return outflow, (grid.lengths[edges, None] * grid.girths(degree)[points] / (degree + 1)).ravel()


def _potential(problem: Problem, grid: Grid, degree: int, nodes: Integers, size: int) -> Floats:
    """The power spent against weight, surcharge and the water on the loaded boundary, for each unknown."""
    points = bernstein.count(degree)
    weights = np.repeat(problem.strata.unit_weight[grid.slabs] * grid.areas / points, points) * grid.girths(degree)
    heave, lengths = _outflow(grid, degree, nodes, size, Edge.SURFACE)
    # The water on a plate that the ground stays against does the same work in every mechanism.
    wetted = grid.edges(Edge.PRESSURE, Edge.LOOSE_PLATE)
    outflow, wetted_lengths = _outflow_along(grid, degree, nodes, size, wetted)
    ground = problem.strata[grid.slabs[grid.owners[0, wetted, None]]]
    water = ground.pore_pressure_at(_edge_levels(grid, degree, wetted)).ravel() * wetted_lengths
    return np.bincount(2 * nodes + 1, weights, size) + problem.surcharge * (lengths @ heave) + water @ outflow


def _boundaries(problem: Problem, grid: Grid, degree: int, nodes: Integers, size: int) -> list[Affine]:
    conditions: list[Affine] = [
        (_outflow(grid, degree, nodes, size, Edge.SYMMETRY)[0], 0.0),
        (_outflow(grid, degree, nodes, size, Edge.SMOOTH_PLATE)[0], problem.sense),
    ]
    outflow, lengths = _outflow(grid, degree, nodes, size, Edge.PRESSURE)
    if lengths.size:
        conditions.append((sparse.csr_array(lengths[None] / lengths.sum()) @ outflow, problem.sense))
    return conditions
