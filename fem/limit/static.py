"""The static bound: the best stress field that is in equilibrium and nowhere exceeds yield.

Effective stress times girth is a polynomial in each triangle, and may jump between them. The unknowns at each control
point are its control values over the girth there: the centre (σx + σy)/2 of Mohr's circle, (σx − σy)/2 and τ. The
stress anywhere is a weighted mean of these. The last unknown of all is the mean pressure on the loaded boundary, less
its water.

In axisymmetry two more sets of unknowns lie between: a bound on the radius of each circle, and the hoop stress, which
radial equilibrium makes a polynomial of one degree less.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from fem.limit import bernstein
from fem.limit.bernstein import Floats, Integers
from fem.limit.cone import Affine, minimise, rows, scaled
from fem.limit.grid import Grid
from fem.limit.ground import Strata
from fem.limit.problem import LOADED, Edge, Problem


def solve_static(problem: Problem, grid: Grid, degree: int, *, attempt: int = 0) -> Floats:
    """Control values [triangle, point, component] of girth times the total σx, σy, τ and, in axisymmetry, σθ."""
    girths = grid.girths(degree)
    cohesion, pore_pressure = _linear_controls(problem, grid, degree)
    stressed = _loadable(problem, grid, degree) & (girths > 0)
    more = [stressed, _loadable(problem, grid, degree - 1)] if problem.axisymmetric else []
    free = np.concatenate([np.repeat(stressed, 3), *more, [True]])
    size, points = free.size, np.flatnonzero(stressed)[:, None]
    across, upward, *continuity = _equilibrium(problem, grid, degree, size)
    positive = [
        *_extension(problem, grid, degree, size),
        (_tractions(grid, degree, grid.edges(Edge.LOOSE_PLATE), size)[0], 0.0),
    ]
    centre, half_difference, shear = (rows(3 * points + k, 1.0, size) for k in range(3))
    ground = problem.strata[grid.point_slabs(degree)[stressed]]
    limit: Affine = (scaled(ground.sine, centre), cohesion[stressed] * ground.cosine)
    if problem.axisymmetric:
        radius = rows(3 * girths.size + points, 1.0, size)
        hoops = rows(np.arange(4 * girths.size, size - 1)[:, None], 1.0, size)
        hoop = grid.elevation(degree) @ hoops
        scales = np.repeat(grid.heights / grid.mean_girths / degree, bernstein.count(degree - 1))
        across = (across[0] - scaled(scales, hoops), 0.0)
        positive += _yield_in_pairs(ground, cohesion[stressed], centre + radius, centre - radius, hoop[stressed])
        limit = (radius, 0.0)
    cost = np.zeros(size)
    cost[-1] = -problem.sense
    unknowns = minimise(
        cost,
        free=free,
        zero=[across, upward, *continuity, *_boundaries(problem, grid, degree, size)],
        positive=positive,
        cones=[limit, (half_difference, 0.0), (shear, 0.0)],
        attempt=attempt,
    )
    stress = unknowns[: 3 * girths.size].reshape(-1, 3) @ np.array([[1, 1, 0], [1, -1, 0], [0, 0, 1]])
    if problem.axisymmetric:
        stress = np.column_stack([stress, hoop @ unknowns])
    stress += pore_pressure[:, None] * np.array([1, 1, 0, 1])[: stress.shape[1]]
    return (girths[:, None] * stress).reshape(grid.areas.size, bernstein.count(degree), -1)


def _linear_controls(problem: Problem, grid: Grid, degree: int) -> tuple[Floats, Floats]:
    """The control values of girth times cohesion and of girth times pore pressure, over the girth."""
    ground = problem.strata[grid.point_slabs(degree - 1)]
    levels = grid.positions(degree - 1)[:, 1]
    elevation = grid.elevation(degree)
    return elevation @ ground.cohesion_at(levels), elevation @ ground.pore_pressure_at(levels)


def _effective_surcharge(problem: Problem) -> float:
    return float(problem.surcharge - problem.strata.pore_pressure[0])


def _loadable(problem: Problem, grid: Grid, degree: int) -> NDArray[np.bool_]:
    """All control points but those on a bare surface of sand, whose cones would have no interior to follow."""
    bare = problem.strata.cohesion[0] == 0 and _effective_surcharge(problem) == 0
    return grid.positions(degree)[:, 1] < (problem.top - 1e-12 if bare else np.inf)


def _yield_in_pairs(
    ground: Strata, cohesion: Floats, major: sparse.csr_array, minor: sparse.csr_array, hoop: sparse.csr_array
) -> list[Affine]:
    """Mohr-Coulomb for each pair that may be the greatest and the least principal stress."""
    strength = 2 * cohesion * ground.cosine
    pairs = [(major, minor), (major, hoop), (hoop, minor)]
    return [(scaled(1 + ground.sine, least) - scaled(1 - ground.sine, greatest), strength) for greatest, least in pairs]


def _equilibrium(problem: Problem, grid: Grid, degree: int, size: int) -> list[Affine]:
    """div (girth σ) = (0, −γ′ girth) in each triangle, scaled to a stress, and equal total tractions across edges."""
    points = np.arange(grid.areas.size)[:, None, None] * bernstein.count(degree) + bernstein.raised(degree)
    first, scales = 3 * points, grid.heights / grid.mean_girths
    by_x, by_y = np.moveaxis(grid.gradients * scales[:, None, None], 2, 0)[:, :, None] * grid.girths(degree)[points]
    buoyant = (problem.strata.unit_weight - problem.strata.pore_gradient)[grid.slabs]
    weight = np.repeat(buoyant * scales / degree, bernstein.count(degree - 1)) * grid.girths(degree - 1)
    inner = grid.edges(Edge.INSIDE)
    here, there = (_tractions(grid, degree, inner, size, hand) for hand in (0, 1))
    # The pore pressure jumps only where undrained ground begins or ends, and so along a level edge.
    pore_pressures = problem.strata[grid.slabs[grid.owners[:, inner]]].pore_pressure_at(grid.middles[inner, 1])
    pore_jumps = (pore_pressures[0] - pore_pressures[1])[:, None]
    on_axis = grid.girths(degree)[grid.edge_points(degree, inner)] == 0
    return [
        (rows(first, by_x, size) + rows(first + 1, by_x, size) + rows(first + 2, by_y, size), 0.0),
        (rows(first, by_y, size) - rows(first + 1, by_y, size) + rows(first + 2, by_x, size), weight),
        (here[0] - there[0], np.where(on_axis, 0.0, pore_jumps)),
        (here[1] - there[1], 0.0),
    ]


def _boundaries(problem: Problem, grid: Grid, degree: int, size: int) -> list[Affine]:
    smooth = grid.edges(Edge.SURFACE, Edge.FAR, Edge.SYMMETRY, Edge.PRESSURE, Edge.SMOOTH_PLATE, Edge.LOOSE_PLATE)
    surface, loaded = grid.edges(Edge.SURFACE), grid.edges(*LOADED)
    on_surface, on_loaded = (
        grid.girths(degree)[grid.edge_points(degree, edges)].ravel() for edges in (surface, loaded)
    )
    pressures = _tractions(grid, degree, loaded, size)[0]
    if grid.kinds[loaded[0]] == Edge.PRESSURE:
        pressures = pressures[on_loaded > 0]
    else:
        shares = np.repeat(grid.lengths[loaded], degree + 1) * on_loaded
        pressures = sparse.csr_array(shares[None] / shares.sum()) @ pressures
    return [
        (_tractions(grid, degree, smooth, size)[1], 0.0),
        (_tractions(grid, degree, surface, size)[0][on_surface > 0], -_effective_surcharge(problem)),
        (pressures - rows(np.full((pressures.shape[0], 1), size - 1), 1.0, size), 0.0),
    ]


def _extension(problem: Problem, grid: Grid, degree: int, size: int) -> list[Affine]:
    """Yield beyond the far boundaries, so that the bound holds for ground without end.

    The normal stress on a far side continues straight outward, with no shear and with the geostatic stress across it.
    Below the base both grow by the same weight, so each slab down there is nearest to yield at its top. Beyond two
    sides at once both are geostatic. In axisymmetry the hoop stress out there equals the radial one.
    """
    far = grid.edges(Edge.FAR)
    points = grid.edge_points(degree, far).ravel()
    levels = grid.positions(degree)[points, 1]
    ground = problem.strata[grid.point_slabs(degree)[points]]
    normal = _tractions(grid, degree, far, size)[0]
    geostatic = ground.effective_overburden_at(levels)
    conditions = _yield_outside(ground, levels, normal, np.zeros(points.size))
    on_base = np.repeat(grid.normals[far, 1] < -0.5, degree + 1)
    for slab in problem.slabs_below():
        deeper = problem.strata[np.full(on_base.sum(), slab)]
        gain = deeper.effective_overburden_at(deeper.top) - geostatic[on_base]
        conditions += _yield_outside(deeper, deeper.top, normal[on_base], gain)
    return conditions


def _yield_outside(ground: Strata, levels: Floats, normal: sparse.csr_array, gain: Floats) -> list[Affine]:
    """Mohr-Coulomb between the principal stress `normal` plus `gain`, and the geostatic stress at these levels."""
    across = ground.effective_overburden_at(levels)
    strength = 2 * ground.cohesion_at(levels) * ground.cosine
    return [
        (scaled(ground.sine + sign, normal), (ground.sine + sign) * gain + (ground.sine - sign) * across + strength)
        for sign in (1, -1)
    ]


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
