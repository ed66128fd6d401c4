import math
from dataclasses import replace

import numpy as np
import pytest

from fem.limit import bernstein, bound_shaft, bound_trapdoor, davis_strength, shapes
from fem.limit.adapt import find_bounds
from fem.limit.admissibility import check_stress, check_velocity, gap_shares
from fem.limit.grid import make_grid
from fem.limit.kinematic import solve_kinematic
from fem.limit.meshing import first_mesh
from fem.limit.problem import Edge
from fem.limit.static import solve_static

GROUND = {"unit_weight": 1.0, "friction_angle": 28.0, "cohesion": 0.06, "surcharge": 0.3}
DOOR = shapes.trapdoor(width=1, cover=0.6, direction="down", shape="circle", **GROUND)
SHAFT = shapes.shaft(radius=1.3, depth=1, **GROUND | {"surcharge": 0.0})


def solved(problem):
    grid = make_grid(first_mesh(problem), problem)
    stress = check_stress(problem, grid, solve_static(problem, grid, 3), 3)
    return problem, grid, stress, check_velocity(problem, grid, solve_kinematic(problem, grid, 4), 4)


@pytest.fixture(scope="module")
def door():
    return solved(DOOR)


@pytest.fixture(scope="module")
def shaft():
    return solved(SHAFT)


def broken(checked):
    return {name for name, size in checked.residuals.items() if size > 1e-6}


@pytest.mark.parametrize(("rough", "known"), [(False, 5.69), (True, 6.05)])
def test_a_circular_footing_on_clay(rough, known):
    footing = shapes.footing(shape="circle", rough=rough, friction_angle=0, cohesion=7.0, surcharge=3.0)
    bounds = find_bounds(footing, bracket=0.03)
    assert bounds.low < 7 * known + 3 < bounds.high
    assert bounds.bracket < 0.03


def test_a_shallow_door_carries_a_cone():
    bounds = bound_trapdoor(width=3, cover=1.2, unit_weight=19, friction_angle=33, shape="circle", bracket=0.03)
    top = 1 - 0.8 * math.tan(math.radians(33))
    frustum = 19 * 1.2 * (1 + top + top**2) / 3
    assert frustum <= bounds.high
    assert bounds.low == pytest.approx(frustum, rel=0.03)
    (x, y), velocity = bounds.mechanism.points.T, bounds.mechanism.velocity
    assert velocity[(x == 0) & (y < 1)] == pytest.approx(np.tile([0, -1], (((x == 0) & (y < 1)).sum(), 1)), abs=0.05)


def test_a_wide_shaft_tends_to_rankines_wall():
    bounds = bound_shaft(radius=125, depth=2.5, unit_weight=18, friction_angle=33, surcharge=30, bracket=0.05)
    rankine = math.tan(math.radians(45 - 33 / 2)) ** 2 * (18 * 2.5**2 / 2 + 30 * 2.5)
    assert 0.95 * rankine < bounds.low < bounds.high < rankine


@pytest.mark.parametrize(("height", "stands"), [(3.6, True), (3.95, False)])
def test_a_wall_that_cannot_pull_finds_the_height_of_a_vertical_cut(height, stands):
    """The cut fails at γH/c = 3.776. A wall that could pull would carry nothing up to 4."""
    wall = shapes.wall(height=1, passive=False, unit_weight=height, friction_angle=0, cohesion=1, surcharge=0)
    loose = replace(wall, outline=(*wall.outline[:3], ((0, 1), Edge.LOOSE_PLATE)))
    bounds = find_bounds(loose, bracket=0.15)
    assert bounds.stands_unsupported == stands
    assert (bounds.low > 1e-4) != stands


@pytest.mark.parametrize(("name", "length"), [("door", 0.5**2 / 2), ("shaft", 1.3)])
def test_the_shares_add_up_to_the_gap(request, name, length):
    problem, grid, stress, flow = request.getfixturevalue(name)
    shares = np.concatenate(gap_shares(problem, grid, stress, flow))
    assert broken(stress) == broken(flow) == set()
    assert shares.min() > -1e-8
    assert shares.sum() == pytest.approx((stress.pressure - flow.pressure) * length, rel=1e-3)


def test_yield_holds_between_the_control_points(door):
    _, grid, stress, _ = door
    points = np.random.default_rng(0).dirichlet([0.5] * 3, 300)
    values = bernstein.values(3, points) @ stress.controls / (grid.vertex_girths @ points.T)[..., None]
    tensors = np.dstack([values, np.zeros(values.shape[:2])])[..., [[0, 2, 4], [2, 1, 4], [4, 4, 3]]]
    least, _, greatest = np.moveaxis(np.linalg.eigvalsh(tensors), -1, 0)
    used = (greatest - least) / ((greatest + least) * DOOR.strata.sine + 2 * DOOR.strata.cohesion * DOOR.strata.cosine)
    assert 0.999 < used.max() <= 1 + 1e-6


def test_each_condition_about_the_axis_can_fail(door):
    _, grid, stress, flow = door
    assert broken(check_stress(DOOR, grid, stress.controls * [1, 1, 1, 1.01], 3)) == {"equilibrium", "yield"}
    on_axis = stress.controls + 1e-5 * (grid.girths(3) == 0).reshape(-1, 10, 1) * [0, 0, 0, 1]
    assert "boundary" in broken(check_stress(DOOR, grid, on_axis, 3))
    assert broken(check_velocity(DOOR, grid, flow.controls * [1, 1, 0.99], 4)) == {"flow rule"}
    assert "flow rule" in broken(
        check_velocity(replace(DOOR, strata=DOOR.strata.weakened(0.96)), grid, flow.controls, 4)
    )


def test_clay_may_not_claim_less_dissipation_than_its_strain_needs():
    clay = shapes.trapdoor(width=1, cover=0.6, shape="circle", **GROUND | {"friction_angle": 0})
    grid = make_grid(first_mesh(clay), clay)
    controls = solve_kinematic(clay, grid, 3)
    assert broken(check_velocity(clay, grid, controls, 3)) == set()
    assert broken(check_velocity(clay, grid, controls * [1, 1, 0.99], 3)) == {"flow rule"}


def test_a_wall_that_pulls_or_is_overrun_fails(shaft):
    _, grid, _, flow = shaft
    glued = replace(SHAFT, outline=(*SHAFT.outline[:3], (SHAFT.outline[3][0], Edge.SMOOTH_PLATE)))
    pulling = solve_static(glued, make_grid(grid.mesh, glued), 3)
    assert broken(check_stress(SHAFT, grid, pulling, 3)) == {"boundary"}
    assert broken(check_velocity(SHAFT, grid, 1.01 * flow.controls, 4)) == {"boundary"}


def test_a_shaft_in_strong_ground_stands():
    assert bound_shaft(radius=2, depth=3, unit_weight=20, friction_angle=20, cohesion=25).stands_unsupported


def test_davis_without_dilation_and_with_all_of_it():
    angle, cohesion = davis_strength(friction_angle=33, cohesion=5, dilation_angle=0)
    assert math.tan(math.radians(angle)) == pytest.approx(math.sin(math.radians(33)))
    assert cohesion == pytest.approx(5 * math.cos(math.radians(33)))
    assert davis_strength(friction_angle=33, cohesion=5, dilation_angle=33) == (33, 5)
    with pytest.raises(ValueError, match="dilation_angle"):
        davis_strength(friction_angle=33, cohesion=5, dilation_angle=34)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="depth / radius"):
        bound_shaft(radius=1, depth=0, unit_weight=1, friction_angle=30)
    with pytest.raises(ValueError, match="shape"):
        bound_trapdoor(width=1, cover=1, unit_weight=1, friction_angle=30, shape="square")
