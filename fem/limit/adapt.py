"""Solve for both bounds on one mesh, refine where they disagree, and repeat."""

import math
from bisect import bisect_right
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
from skfem import MeshTri

from fem.limit.admissibility import TOLERANCE, Checked, CheckedFlow, check_stress, check_velocity, gap_shares
from fem.limit.bernstein import Floats
from fem.limit.cone import REGULARISATIONS
from fem.limit.grid import Grid, make_grid, mean_on_load
from fem.limit.ground import Strata
from fem.limit.kinematic import solve_kinematic
from fem.limit.meshing import first_mesh
from fem.limit.problem import LOADED, Edge, Problem
from fem.limit.result import Bounds, NoAdmissibleFieldError, NoUniformPressureError, Step, make_mechanism
from fem.limit.static import solve_static

STRESS_DEGREE = 3
VELOCITY_DEGREE = 4
BRACKET = 0.02
MAX_ELEMENTS = 4000
_FASTEST_GROWTH = 2.1
_LONGEST_LOADED = 1.5
_NO_FIELD = "limit analysis found no admissible {} field (residual {:.1e}), so it has no bound."


def find_bounds(problem: Problem, *, bracket: float = BRACKET, max_elements: int = MAX_ELEMENTS) -> Bounds:
    """Refine until the bracket is reached, the ground is proved to stand, or the mesh would outgrow `max_elements`."""
    check_targets(bracket, max_elements)
    grid = first_grid(problem)
    stress, flow = _solve_both(problem, grid)
    steps = [_step(problem, grid, stress, flow)]
    warnings = []
    while steps[-1].bracket > bracket and not _stands(problem, stress):
        finer = refined(
            problem, grid, gap_shares(problem, grid, stress, flow), steps[-1].bracket / bracket, max_elements
        )
        missed = f"the bracket is {steps[-1].bracket:.2%}, above the target of {bracket:.2%}"
        if finer is None:
            warnings.append(f"{missed}: refinement stopped at max_elements = {max_elements}")
            break
        try:
            stress, flow = _solve_both(problem, finer)
        except NoAdmissibleFieldError:
            warnings.append(f"{missed}: a field on the next mesh failed the check of admissibility and was discarded")
            break
        grid = finer
        steps.append(_step(problem, grid, stress, flow))
    fields = {"static": stress, "kinematic": flow}
    return Bounds(
        low=steps[-1].low,
        high=steps[-1].high,
        bracket=steps[-1].bracket,
        stands_unsupported=_stands(problem, stress),
        residuals={f"{kind} {name}": size for kind, field in fields.items() for name, size in field.residuals.items()},
        steps=tuple(steps),
        warnings=tuple(warnings),
        mechanism=make_mechanism(problem, grid, flow.controls, VELOCITY_DEGREE),
        water=mean_on_load(problem, grid, Strata.pore_pressure_at) * problem.load_unit,
    )


def check_targets(bracket: float, max_elements: int) -> None:
    if not 0 < bracket <= 1:
        raise ValueError(f"bracket must be above 0 and at most 1, not {bracket}")
    if not max_elements >= 1:
        raise ValueError(f"max_elements must be at least 1, not {max_elements}")


def first_grid(problem: Problem) -> Grid:
    """The first mesh, split along a tall wall: if it is too coarse there, the gap points to the wrong places."""
    grid = make_grid(first_mesh(problem), problem)
    while long := [edge for edge in grid.edges(*LOADED) if grid.lengths[edge] > _LONGEST_LOADED]:
        mesh = grid.mesh.refined(grid.owners[0, long])
        grid = make_grid(MeshTri(mesh.p, mesh.t), problem)
    return grid


def _solve_both(problem: Problem, grid: Grid) -> tuple[Checked, CheckedFlow]:
    stress, flow = attempt_both(problem, grid)
    # The mechanism's failure comes first, since it may prove why there is no stress field.
    if isinstance(flow, NoUniformPressureError):
        raise flow
    if isinstance(stress, NoAdmissibleFieldError):
        raise stress
    if isinstance(flow, NoAdmissibleFieldError):
        raise flow
    return stress, flow


def attempt_both(
    problem: Problem, grid: Grid
) -> tuple[Checked | NoAdmissibleFieldError, CheckedFlow | NoAdmissibleFieldError]:
    """The stress field and the mechanism on one mesh, or for each the reason why there is none."""
    # Clarabel frees the interpreter while it solves. A thread, unlike a process, starts anywhere and at no cost.
    with ThreadPoolExecutor(1) as beside:
        flow = beside.submit(_admissible_flow, problem, grid)
        return _admissible_stress(problem, grid), flow.result()


def _admissible_stress(problem: Problem, grid: Grid) -> Checked | NoAdmissibleFieldError:
    """A field that has passed its check, from the quick settings of the solver or else from ever more careful ones."""
    for attempt in range(len(REGULARISATIONS)):
        controls = solve_static(problem, grid, STRESS_DEGREE, attempt=attempt)
        # A solver that gives up may return anything, and the check must then fail quietly.
        with np.errstate(all="ignore"):
            stress = check_stress(problem, grid, controls, STRESS_DEGREE)
        if stress.admissible:
            return stress
    message = _NO_FIELD.format("stress", stress.residual)
    if grid.edges(Edge.PRESSURE).size:
        message += " In ground this weak or this shallow, there may be no uniform pressure that holds the opening."
    return NoAdmissibleFieldError(message)


def _admissible_flow(problem: Problem, grid: Grid) -> CheckedFlow | NoAdmissibleFieldError:
    """The same for the mechanism."""
    for attempt in range(len(REGULARISATIONS)):
        controls = solve_kinematic(problem, grid, VELOCITY_DEGREE, attempt=attempt)
        with np.errstate(all="ignore"):
            flow = check_velocity(problem, grid, controls, VELOCITY_DEGREE)
            if flow.admissible:
                return flow
            if _fails_at_any_pressure(problem, grid, controls):
                return NoUniformPressureError(
                    "no uniform pressure holds this opening: any pressure that keeps one part of it from falling in "
                    "pushes another part out. A mechanism that keeps the opening's volume proves this."
                )
    return NoAdmissibleFieldError(_NO_FIELD.format("velocity", flow.residual))


def _fails_at_any_pressure(problem: Problem, grid: Grid, controls: Floats) -> bool:
    """Whether these controls are a mechanism that leaves the opening's volume unchanged, and yet releases power.

    The solver returns such a one, of any size, where the kinematic bound has no end.
    """
    if not grid.edges(Edge.PRESSURE).size:
        return False
    flow = check_velocity(replace(problem, sense=0), grid, controls / np.abs(controls[..., :2]).max(), VELOCITY_DEGREE)
    return flow.admissible and flow.power < -100 * TOLERANCE


def _stands(problem: Problem, stress: Checked) -> bool:
    # A plate that cannot pull has no load below zero, and the solver only comes near to it.
    loose = any(kind == Edge.LOOSE_PLATE for _, kind in problem.outline)
    return problem.sense < 0 and stress.pressure <= (TOLERANCE if loose else 0)


def _step(problem: Problem, grid: Grid, stress: Checked, flow: CheckedFlow) -> Step:
    # Each field keeps its own side. Sorting the two would hide a fault that made them cross.
    low, high = (stress.pressure, flow.pressure)[:: problem.sense]
    bracket = (high - low) / max(abs(high + low) / 2, problem.floor)
    water = mean_on_load(problem, grid, Strata.pore_pressure_at)
    return Step(grid.areas.size, (low + water) * problem.load_unit, (high + water) * problem.load_unit, bracket)


def _next_size(elements: int, excess: float, max_elements: int) -> int:
    """The triangles of the next mesh, in equal steps toward one that narrows the bracket `excess` times.

    The bracket falls about as one over the triangles. The last solve costs as much as all the others, so it should
    neither just miss the target nor stop far short of `max_elements`.
    """
    growth = min(max(1.1 * excess**0.9, 1.25), max_elements / elements)
    steps = max(1, math.ceil(math.log(growth) / math.log(_FASTEST_GROWTH)))
    return int(elements * growth ** (1 / steps))


def refined(problem: Problem, grid: Grid, gaps: tuple[Floats, Floats], excess: float, max_elements: int) -> Grid | None:
    """The next mesh toward a bracket `excess` times narrower, or None if it would outgrow `max_elements`.

    The triangles with the largest shares of the gap are split, and one at least. `gaps` holds the shares of the
    triangles and those of the edges.
    """
    inside, along = gaps
    size = _next_size(inside.size, excess, max_elements)
    shares = inside + np.bincount(grid.owners.ravel(), np.tile(along / 2, 2), inside.size)
    order = np.argsort(-shares, kind="stable")
    count = bisect_right(range(1, order.size), size, key=lambda count: grid.mesh.refined(order[:count]).nelements)
    mesh = grid.mesh.refined(order[: max(count, 1)])
    if max(mesh.nelements, 1.05 * inside.size) > max_elements:
        return None
    return make_grid(MeshTri(mesh.p, mesh.t), problem)
