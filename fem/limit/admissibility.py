"""Check a field apart from the solver, and work out the load that it proves.

Nothing here reads the cone program, its status or its objective. Equalities are tested at enough points to fix the
polynomials, and the convex conditions at control points, which covers every point of the ground. Stresses are total.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fem.limit import bernstein
from fem.limit.bernstein import Floats
from fem.limit.fields import Samples, resolve, sample, strain_rates, tractions
from fem.limit.grid import Grid, off_axis, seams
from fem.limit.ground import Strata
from fem.limit.problem import LOADED, Edge, Problem

TOLERANCE = 1e-6
"""The largest residual of an admissible field, in the problem's unit of stress or in the loaded boundary's speed."""


@dataclass(frozen=True)
class Checked:
    """A field, its mean pressure on the loaded boundary less the water's, and how far it breaks each condition."""

    controls: Floats
    samples: Samples
    pressure: float
    residuals: Mapping[str, float]

    @property
    def residual(self) -> float:
        """The worst of the residuals; NaN if any is."""
        return float(np.max(list(self.residuals.values())))

    @property
    def admissible(self) -> bool:
        return self.residual <= TOLERANCE


@dataclass(frozen=True)
class CheckedFlow(Checked):
    """A velocity field, with the power that it dissipates in each triangle and along each edge."""

    dissipation: Floats
    edge_dissipation: Floats
    power: float
    """What the support must supply, beyond the work of its water."""


def _largest(*arrays: Floats) -> float:
    return float(np.max([np.abs(array).max(initial=0) for array in arrays]))


def _ground_inside(problem: Problem, grid: Grid) -> Strata:
    """The ground [triangle, 1] of each triangle."""
    return problem.strata[grid.slabs[:, None]]


def _ground_along(problem: Problem, grid: Grid) -> Strata:
    """The ground [edge, 1] on the first hand of each edge."""
    return problem.strata[grid.slabs[grid.owners[0], None]]


def check_stress(problem: Problem, grid: Grid, controls: Floats, degree: int) -> Checked:
    """Test equilibrium, the tractions on every edge, and yield."""
    stress = sample(problem, grid, controls, degree)
    ground = _ground_inside(problem, grid)
    slope = stress.gradient
    unbalanced = np.array(
        [slope[..., 0, 0] + slope[..., 2, 1], slope[..., 2, 0] + slope[..., 1, 1] + ground.unit_weight]
    )
    if problem.axisymmetric:
        radial, _, shear, hoop = np.moveaxis(stress.inside, -1, 0)
        unbalanced += np.array([radial - hoop, shear]) / stress.girths
    normal, shear = tractions(grid, stress)
    loaded = grid.edges(*LOADED)
    effective = normal[0] - _ground_along(problem, grid).pore_pressure_at(stress.levels)
    pressure = float(np.average(effective[loaded], weights=stress.lengths[loaded]))
    rough = np.isin(grid.kinds, (Edge.INSIDE, Edge.RIGID, Edge.ROUGH_PLATE))
    surface = normal[0, grid.edges(Edge.SURFACE)] - problem.surcharge
    pull = np.minimum(_edge_controls(effective, stress, degree)[grid.edges(Edge.LOOSE_PLATE)], 0)
    girths = grid.girths(degree).reshape(*controls.shape[:2], 1)
    residuals = {
        "equilibrium": _largest(unbalanced * _reach(grid, stress)),
        "continuity": _largest(normal[0] - normal[1], shear[0] - shear[1]),
        "boundary": _largest(
            shear[0, ~rough], surface, effective[grid.edges(Edge.PRESSURE)] - pressure, pull, controls * (girths == 0)
        ),
        "yield": _yield_inside(ground, stress, controls, girths, degree),
        "yield outside": _yield_outside(problem, grid, stress, normal[0], degree),
    }
    return Checked(controls, stress, pressure, residuals)


def _reach(grid: Grid, samples: Samples) -> Floats:
    """The length [triangle, point] that turns a derivative into a stress or a speed, by the ground that it acts on."""
    return grid.heights[:, None] * samples.girths / grid.mean_girths[:, None]


def _yield_inside(ground: Strata, stress: Samples, controls: Floats, girths: Floats, degree: int) -> float:
    to_controls = np.linalg.pinv(bernstein.values(degree, stress.barycentric))
    properties = np.dstack([ground.cohesion_at(stress.inner_levels), ground.pore_pressure_at(stress.inner_levels)])
    cohesion, water = np.moveaxis(to_controls @ (properties * stress.girths[..., None]) / off_axis(girths), -1, 0)
    return _beyond_yield(ground, cohesion, water, *np.moveaxis(controls / off_axis(girths), -1, 0))


def _yield_outside(problem: Problem, grid: Grid, stress: Samples, normal: Floats, degree: int) -> float:
    """Yield of the field that continues beyond the far sides, and through the strata below the base."""
    far = grid.edges(Edge.FAR)
    levels = _edge_controls(stress.levels, stress, degree)[far]
    ground = problem.strata[grid.slabs[grid.owners[0, far], None]]
    excess = _edge_controls(normal, stress, degree)[far] - ground.overburden_at(levels)
    below = problem.strata[problem.slabs_below()[:, None, None]]
    places = [(ground, levels, excess), (below, below.top, excess[grid.normals[far, 1] < -0.5])]
    residuals = []
    for strata, level, added in places:
        geostatic = strata.overburden_at(level)
        cohesion, water = strata.cohesion_at(level), strata.pore_pressure_at(level)
        residuals.append(_beyond_yield(strata, cohesion, water, geostatic + added, geostatic, np.zeros(1)))
    return float(np.max(residuals))


def _beyond_yield(
    ground: Strata, cohesion: Floats, water: Floats, xx: Floats, yy: Floats, xy: Floats, hoop: Floats | None = None
) -> float:
    centre, radius = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
    if hoop is not None:
        greatest, least = np.maximum(centre + radius, hoop), np.minimum(centre - radius, hoop)
        centre, radius = (greatest + least) / 2, (greatest - least) / 2
    return _largest(np.maximum(radius - ((centre - water) * ground.sine + cohesion * ground.cosine), 0))


def _edge_controls(values: Floats, samples: Samples, degree: int) -> Floats:
    """The control values, over girth, of the polynomials that girth times these values [edge, point] lie on."""
    return _fit(values * samples.edge_girths, samples, degree) / off_axis(_control_girths(samples, degree))


def _control_girths(samples: Samples, degree: int) -> Floats:
    """The girth at the control points [edge, point], with the rounding taken from those on the axis."""
    return _fit(samples.edge_girths, samples, degree).round(12)


def _fit(values: Floats, samples: Samples, degree: int) -> Floats:
    return values @ np.linalg.pinv(_edge_polynomials(samples, degree)).T


def _edge_polynomials(samples: Samples, degree: int) -> Floats:
    """The value [point, polynomial] of each polynomial of an edge at its sampled points."""
    side = np.column_stack([1 - samples.fractions, samples.fractions, np.zeros_like(samples.fractions)])
    return bernstein.values(degree, side)[:, bernstein.on_sides(degree)[0]]


def jumps(problem: Problem, grid: Grid, velocity: Samples) -> tuple[Floats, Floats]:
    """Opening and slip [edge, point] between triangles and against rough boundaries; zero on other boundaries."""
    normal, tangential = resolve(grid, velocity.along)
    rough = np.isin(grid.kinds, (Edge.RIGID, Edge.FAR, Edge.ROUGH_PLATE))
    normal[1, rough] = tangential[1, rough] = 0
    normal[1, grid.edges(Edge.ROUGH_PLATE)] = -problem.sense
    return normal[1] - normal[0], tangential[1] - tangential[0]


def check_velocity(problem: Problem, grid: Grid, controls: Floats, degree: int) -> CheckedFlow:
    """Test the flow rule in every triangle and along every edge, and the motion of the boundaries."""
    velocity = sample(problem, grid, controls, degree)
    rates, flow = (_flow_about_axis if problem.axisymmetric else _flow_in_plane)(problem, grid, velocity, degree)
    ground = _ground_inside(problem, grid)
    rate = rates @ bernstein.values(degree - 1, velocity.barycentric).T / velocity.girths
    # All but the shear strain rate.
    dilation = np.delete(strain_rates(problem, velocity), 2, axis=-1).sum(axis=-1)
    dissipation = (_dissipated(ground, velocity.inner_levels, rate, dilation) * velocity.areas).sum(axis=1)
    edge_dissipation, edge_flow = _flow_along_edges(problem, grid, velocity, degree)

    outward = resolve(grid, velocity.along[0])[0]
    outflow, lengths = (outward * velocity.lengths).sum(axis=1), velocity.lengths.sum(axis=1)
    lifting = (ground.unit_weight * velocity.inside[..., 1] * velocity.areas).sum()
    lifting += problem.surcharge * outflow[grid.edges(Edge.SURFACE)].sum()
    loaded = grid.edges(*LOADED)
    # The water on the support moves with the ground, and with a rough plate also as the ground opens against it.
    water = _ground_along(problem, grid).pore_pressure_at(velocity.levels)
    displacing = (water * (outward + jumps(problem, grid, velocity)[0]) * velocity.lengths)[loaded].sum()
    power = float(lifting + displacing + dissipation.sum() + edge_dissipation.sum())
    length = lengths[loaded].sum()
    pressed = grid.edges(Edge.PRESSURE)
    residuals = {
        "flow rule": flow,
        "slip lines": _largest(edge_flow),
        "boundary": _largest(
            outward[grid.edges(Edge.SYMMETRY)],
            outward[grid.edges(Edge.SMOOTH_PLATE)] + problem.sense,
            np.maximum(_edge_controls(outward + problem.sense, velocity, degree)[grid.edges(Edge.LOOSE_PLATE)], 0),
            (outflow[pressed] + problem.sense * lengths[pressed]).sum() / length,
            controls.reshape(-1, controls.shape[-1])[grid.girths(degree) == 0],
        ),
    }
    pressure = float(problem.sense * power / length)
    return CheckedFlow(controls, velocity, pressure, residuals, dissipation, edge_dissipation, power)


def _dissipated(ground: Strata, levels: Floats, rate: Floats, dilation: Floats) -> Floats:
    """The power of the total stress in ground that yields at a plastic rate, and whose pores grow as it dilates."""
    return ground.cohesion_at(levels) * ground.cosine * rate - ground.pore_pressure_at(levels) * dilation


def _flow_along_edges(problem: Problem, grid: Grid, velocity: Samples, degree: int) -> tuple[Floats, Floats]:
    """The power dissipated along each edge, and how far its control points break the flow rule."""
    ground = _ground_along(problem, grid)
    sampled = jumps(problem, grid, velocity)
    opening, slip = (_edge_controls(jump, velocity, degree) for jump in sampled)
    girths = _control_girths(velocity, degree)
    rates, flow = _plastic_rates(ground, opening, np.abs(slip) / ground.cosine)
    rate = (rates * girths) @ _edge_polynomials(velocity, degree).T / off_axis(velocity.edge_girths)
    dissipation = (_dissipated(ground, velocity.levels, rate, sampled[0]) * velocity.lengths).sum(axis=1)

    between = seams(problem, grid)
    hands = problem.strata[grid.slabs[grid.owners[:, between, None]]]
    power, flow[between] = _flow_in_seam(hands, grid.middles[between, 1:], opening[between], np.abs(slip[between]))
    dissipation[between] = (power * girths[between]).mean(axis=1) * grid.lengths[between]
    return dissipation, flow


def _flow_in_seam(hands: Strata, levels: Floats, opening: Floats, slip: Floats) -> tuple[Floats, Floats]:
    """The power dissipated by a jump between two grounds [hand, edge, 1], and how far it breaks the flow rule.

    That power is the most that any traction which both grounds can bear does on the jump. In the plane of normal and
    shear stress those tractions fill a polygon, so it is done at a vertex: where the shear strength begins, or where
    the strengths of the two grounds cross.
    """
    frictional = hands.sine > TOLERANCE
    slopes = np.where(frictional, hands.sine / hands.cosine, 0.0)
    intercepts = hands.cohesion_at(levels) - hands.pore_pressure_at(levels) * slopes
    apexes = np.divide(-intercepts, slopes, out=np.full(slopes.shape, -np.inf), where=frictional)
    # Between two clays the normal stress does no work, so any will do.
    apex = np.where(frictional.any(axis=0), apexes.max(axis=0), 0.0)
    crossing = np.divide(
        intercepts[1] - intercepts[0], slopes[0] - slopes[1], out=apex.copy(), where=slopes[0] != slopes[1]
    )
    allowed = np.where(frictional.any(axis=0), np.maximum(opening, slip * slopes.min(axis=0)), 0.0)
    powers = [
        slip * (intercepts + normal * slopes).min(axis=0) - normal * allowed
        for normal in (apex, np.maximum(crossing, apex))
    ]
    return np.maximum(*powers), opening - allowed


def _flow_in_plane(problem: Problem, grid: Grid, velocity: Samples, degree: int) -> tuple[Floats, float]:
    """The control values of the plastic rate, and how far the flow rule is broken."""
    to_controls = np.linalg.pinv(bernstein.values(degree - 1, velocity.barycentric))
    xx, yy, xy = np.moveaxis(to_controls @ strain_rates(problem, velocity), -1, 0)
    rates, flow = _plastic_rates(_ground_inside(problem, grid), xx + yy, np.hypot(xx - yy, xy))
    return rates, _largest(flow * grid.heights[:, None])


def _flow_about_axis(problem: Problem, grid: Grid, velocity: Samples, degree: int) -> tuple[Floats, float]:
    """The control values of r λ, and how far the flow rule is broken.

    The strain rates are polynomials over r², so their dissipation has no exact quadrature. The field therefore brings
    a polynomial r λ, which has one, and which is tested here to lie above them.
    """
    lower, full = (bernstein.values(order, velocity.barycentric) for order in (degree - 1, degree))
    rates = velocity.inside[..., 2] @ np.linalg.pinv(lower).T
    rate, strains = rates @ lower.T / velocity.girths, strain_rates(problem, velocity)
    dilation = strains[..., [0, 1, 3]].sum(axis=-1)
    controls = np.linalg.pinv(full) @ (
        np.dstack([strains, rate]) * (_reach(grid, velocity) * velocity.girths)[..., None]
    )
    xx, yy, xy, hoop, bound = np.moveaxis(controls, -1, 0) / off_axis(grid.girths(degree)).reshape(len(controls), -1)
    excess = np.maximum(np.hypot(xx - yy, xy), np.abs(xx + yy)) + np.abs(hoop) - bound
    sine = _ground_inside(problem, grid).sine
    return rates, _largest(np.maximum(excess, 0), (dilation - sine * rate) * _reach(grid, velocity))


def _plastic_rates(ground: Strata, dilation: Floats, shearing: Floats) -> tuple[Floats, Floats]:
    """The rate λ ≥ shearing for which dilation = λ sin φ, and what is left of that equation."""
    # Dividing by a sine smaller than the tolerance would turn rounding into dissipation.
    rates = np.maximum(shearing, dilation / np.where(ground.sine > TOLERANCE, ground.sine, np.inf))
    return rates, dilation - ground.sine * rates


def gap_shares(problem: Problem, grid: Grid, stress: Checked, flow: CheckedFlow) -> tuple[Floats, Floats]:
    """The power dissipated beyond that of the static stresses, in each triangle and along each edge.

    No share is negative, and by virtual work they add up to the gap between the bounds times the loaded length.
    """
    work = np.einsum("tpc,tpc,tp->t", stress.samples.inside, strain_rates(problem, flow.samples), flow.samples.areas)
    normal, shear = tractions(grid, stress.samples)
    opening, slip = jumps(problem, grid, flow.samples)
    loose = grid.edges(Edge.LOOSE_PLATE)
    opening[loose] = -problem.sense - resolve(grid, flow.samples.along[0])[0][loose]
    normal[0, loose] -= _ground_along(problem, grid).pore_pressure_at(flow.samples.levels)[loose]
    edge_work = ((normal[0] * opening + shear[0] * slip) * flow.samples.lengths).sum(axis=1)
    return flow.dissipation + work, flow.edge_dissipation + edge_work
