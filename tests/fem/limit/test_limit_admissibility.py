from dataclasses import replace

import numpy as np
import pytest

from fem.limit import bernstein, shapes
from fem.limit.admissibility import check_stress, check_velocity, gap_shares
from fem.limit.grid import make_grid
from fem.limit.kinematic import solve_kinematic
from fem.limit.meshing import first_mesh
from fem.limit.problem import Edge
from fem.limit.static import solve_static

GROUND = {"unit_weight": 1.0, "friction_angle": 28.0, "cohesion": 0.06, "surcharge": 0.3}
DOOR = shapes.trapdoor(width=1, cover=1.3, direction="down", **GROUND)


def solved(problem, stress_degree=3, velocity_degree=4):
    grid = make_grid(first_mesh(problem), problem)
    stress = check_stress(problem, grid, solve_static(problem, grid, stress_degree), stress_degree)
    return grid, stress, check_velocity(problem, grid, solve_kinematic(problem, grid, velocity_degree), velocity_degree)


@pytest.fixture(scope="module")
def door():
    return solved(DOOR)


@pytest.mark.parametrize(("problem", "length"), [(DOOR, 0.5), (shapes.face(height=1, cover=0.7, **GROUND), 1)])
def test_the_shares_add_up_to_the_gap(problem, length):
    grid, stress, flow = solved(problem, 2, 3)
    shares = np.concatenate(gap_shares(problem, grid, stress, flow))
    assert shares.min() > -1e-8
    assert shares.sum() == pytest.approx((stress.pressure - flow.pressure) * length, rel=1e-4)


def test_yield_holds_between_the_control_points(door):
    points = np.random.default_rng(0).dirichlet([0.5] * 3, 300)
    xx, yy, xy = np.moveaxis(bernstein.values(3, points) @ door[1].controls, -1, 0)
    used = np.hypot((xx - yy) / 2, xy) / ((xx + yy) / 2 * DOOR.strata.sine + DOOR.strata.cohesion * DOOR.strata.cosine)
    assert 0.999 < used.max() <= 1 + 1e-6


def scaled(problem, **factors):
    changes = {name: factor * getattr(problem.strata, name) for name, factor in factors.items()}
    return replace(problem, strata=replace(problem.strata, **changes))


def broken(checked):
    return {name for name, size in checked.residuals.items() if size > 1e-6}


def test_each_condition_on_stress_can_fail(door):
    grid, stress, _ = door
    assert broken(stress) == set()
    assert broken(check_stress(scaled(DOOR, cohesion=0.9), grid, stress.controls, 3)) >= {"yield"}
    assert "equilibrium" in broken(check_stress(scaled(DOOR, unit_weight=0.8), grid, stress.controls, 3))
    assert "boundary" in broken(check_stress(DOOR, grid, stress.controls + np.array([1e-4, 1e-4, 0]), 3))
    assert "yield outside" in broken(check_stress(DOOR, grid, stress.controls + np.array([2, 0, 0]), 3))
    shifted = stress.controls.copy()
    shifted[7, :, :2] += 1e-4
    assert "continuity" in broken(check_stress(DOOR, grid, shifted, 3))


def test_each_condition_on_velocity_can_fail(door):
    grid, _, flow = door
    assert broken(flow) == set()
    assert "flow rule" in broken(check_velocity(scaled(DOOR, friction_angle=1.03), grid, flow.controls, 4))
    assert "boundary" in broken(check_velocity(DOOR, grid, flow.controls + np.array([1e-4, 0]), 4))
    shifted = flow.controls.copy()
    shifted[np.argmax(grid.areas), :, 1] += 1e-4
    assert broken(check_velocity(DOOR, grid, shifted, 4)) == {"slip lines"}


def test_adhesion_to_the_door_adds_no_strength(door):
    """The load of a door that the ground sticks to is that of a plain pressure, so zero does mean unsupported."""
    _, stress, flow = door
    _, open_stress, open_flow = solved(replace(DOOR, outline=(((0, 0), Edge.PRESSURE), *DOOR.outline[1:])))
    assert open_stress.pressure == pytest.approx(stress.pressure, rel=0.01)
    assert open_flow.pressure == pytest.approx(flow.pressure, rel=0.01)


@pytest.mark.parametrize("cover", [*np.geomspace(0.02, 100, 14), 0.3, 0.5, 0.6, 1, 1.2, 2.4])
def test_the_first_mesh_fills_the_outline_and_has_fans(cover):
    for problem in (
        shapes.face(height=1, cover=cover, **GROUND),
        shapes.trapdoor(width=1, cover=cover, direction="up", **GROUND),
    ):
        grid = make_grid(first_mesh(problem), problem)
        x, y = np.array([point for point, _ in problem.outline]).T
        assert grid.areas.sum() == pytest.approx((x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2, rel=1e-10)
        assert grid.heights.min() > 1e-4
        assert np.unique(grid.mesh.t).size == grid.mesh.p.shape[1]
        for corner in problem.corners:
            assert (grid.vertices == corner).all(axis=2).sum() >= 9
