import math
from dataclasses import replace

import numpy as np
import pytest

from fem.limit import NoUniformPressureError, bound_strength_factor, bound_trapdoor, bound_tunnel, shapes
from fem.limit.adapt import find_bounds, first_grid
from fem.limit.admissibility import check_stress, check_velocity, gap_shares
from fem.limit.grid import mean_on_load
from fem.limit.ground import Strata
from fem.limit.kinematic import solve_kinematic
from fem.limit.static import solve_static

SAND = {"thickness": 0.4, "unit_weight": 1.7, "saturated_unit_weight": 2.0, "friction_angle": 33.0}
CLAY = {"thickness": 0.5, "unit_weight": 1.8, "friction_angle": 0.0, "cohesion": 0.3, "cohesion_gradient": 0.2}
SITE = {
    "unit_weight": 2.1,
    "friction_angle": 27.0,
    "cohesion": 0.02,
    "cohesion_gradient": 0.1,
    "layers": [SAND, CLAY],
    "water_depth": 0.15,
    "water_unit_weight": 1.0,
}
DOOR = {"width": 1.0, "cover": 1.3, "bracket": 1}


def solved(problem):
    grid = first_grid(problem)
    stress = check_stress(problem, grid, solve_static(problem, grid, 2), 2)
    return problem, grid, stress, check_velocity(problem, grid, solve_kinematic(problem, grid, 3), 3)


def broken(checked):
    return {name for name, size in checked.residuals.items() if size > 1e-6}


@pytest.mark.parametrize(
    ("problem", "length"),
    [
        (shapes.trapdoor(width=1, cover=1.3, shape="circle", **SITE), 0.5**2 / 2),
        (shapes.shaft(radius=1.5, depth=1, **SITE | {"layers": [SAND]}), 1.5),
        (shapes.tunnel(diameter=1, cover=1.1, sides=12, **SITE), None),
    ],
)
def test_both_fields_are_admissible_and_virtual_work_closes_the_gap(problem, length):
    _, grid, stress, flow = solved(problem)
    length = length or grid.lengths[grid.edges(shapes.Edge.PRESSURE)].sum()
    shares = np.concatenate(gap_shares(problem, grid, stress, flow))
    assert broken(stress) == broken(flow) == set()
    assert shares.min() > -1e-7
    assert shares.sum() == pytest.approx((stress.pressure - flow.pressure) * length, rel=1e-3)


def test_the_check_knows_the_water_the_gradient_and_each_layer():
    problem, grid, stress, flow = solved(shapes.trapdoor(width=1, cover=1.3, **SITE))

    def changed(name, factors):
        return replace(problem, strata=replace(problem.strata, **{name: getattr(problem.strata, name) * factors}))

    for name, factors in [("pore_gradient", 1.05), ("cohesion_gradient", 0.9), ("cohesion", [1, 1, 0.95, 1])]:
        assert "yield" in broken(check_stress(changed(name, factors), grid, stress.controls, 2)), name
    assert "flow rule" in broken(check_velocity(changed("friction_angle", [1, 1, 1, 1.05]), grid, flow.controls, 3))


def test_a_weak_layer_below_the_mesh_limits_the_stress_on_its_base():
    soil = {"unit_weight": 1.0, "friction_angle": 0.0, "cohesion": 0.5}
    _, grid, stress, _ = solved(shapes.tunnel(diameter=1, cover=1, sides=12, **soil))
    deep = shapes.tunnel(diameter=1, cover=1, sides=12, **soil | {"cohesion": 0.04}, layers=[soil | {"thickness": 30}])
    assert broken(check_stress(deep, grid, stress.controls, 2)) == {"yield outside"}
    assert broken(solved(deep)[2]) == set()


@pytest.mark.parametrize("depth", [0.0, -3.0])
def test_sand_under_water_is_dry_sand_of_its_buoyant_weight(depth):
    wet = bound_trapdoor(**DOOR, unit_weight=20, friction_angle=33, water_depth=depth, water_unit_weight=9.81)
    dry = bound_trapdoor(**DOOR, unit_weight=10.19, friction_angle=33)
    assert wet.water == pytest.approx(9.81 * (1.3 - depth))
    assert (wet.low - wet.water, wet.high - wet.water, wet.bracket) == pytest.approx(
        (dry.low, dry.high, dry.bracket), rel=1e-3
    )


def test_rankines_wall_in_layers_with_water_and_growing_cohesion():
    upper = {"thickness": 0.4, "unit_weight": 18.0, "friction_angle": 25.0, "cohesion": 0.5, "cohesion_gradient": 2.0}
    ground = {"unit_weight": 21.0, "friction_angle": 25.0, "cohesion": 2.5, "surcharge": 30.0, "layers": [upper]}
    wall = shapes.wall(height=1, passive=False, water_depth=0.7, water_unit_weight=10, **ground)
    ratio = math.tan(math.radians(45 - 25 / 2)) ** 2
    water = 10 * 0.3**2 / 2
    vertical = 30 + 18 * 0.4**2 / 2 + 18 * 0.4 * 0.6 + 21 * 0.6**2 / 2 - water
    exact = ratio * vertical - 2 * math.sqrt(ratio) * (0.9 * 0.4 + 2.5 * 0.6) + water
    bounds = find_bounds(wall, bracket=0.03)
    assert bounds.water == pytest.approx(water)
    assert bounds.low <= exact * (1 + 1e-6) <= bounds.high * (1 + 2e-6)


@pytest.mark.parametrize("cohesions", [(1.0, 9.0), (9.0, 1.0)])
def test_a_seam_slips_in_the_weaker_ground_whichever_hand_that_is_on(cohesions):
    upper, lower = ({"unit_weight": 0.0, "friction_angle": 0.0, "cohesion": cohesion} for cohesion in cohesions)
    wall = shapes.wall(height=1, passive=True, layers=[upper | {"thickness": 0.5}], **lower)
    grid = first_grid(wall)
    sliding = np.zeros((grid.areas.size, 10, 2))
    sliding[grid.slabs == 0, :, 0] = 1
    dissipation = check_velocity(wall, grid, sliding, 3).edge_dissipation[grid.middles[:, 1] == 0.5]
    assert dissipation.sum() * wall.stress_unit == pytest.approx(10 * 1.0)


def test_a_tunnel_in_clay_overlaps_wilsons_bracket():
    bounds = bound_tunnel(
        diameter=3, cover=3, unit_weight=7 / 3, friction_angle=0, cohesion=7, surcharge=70, bracket=0.02
    )
    assert (70 - bounds.high) / 7 < 1.26 and (70 - bounds.low) / 7 > 1.25
    assert bounds.high - bounds.low < 0.2 * 7


def test_the_polygon_has_the_area_and_the_water_of_the_circle():
    problem = shapes.tunnel(diameter=1, cover=1.1, **SITE)
    grid = first_grid(problem)
    x, y = np.array([point for point, _ in problem.outline]).T
    assert x.max() * np.ptp(y) - grid.areas.sum() == pytest.approx(math.pi / 8, rel=1e-4)
    assert mean_on_load(problem, grid, Strata.pore_pressure_at) * problem.stress_unit == pytest.approx(1.45)


def test_the_first_mesh_follows_any_layers():
    random = np.random.default_rng(3)
    for _ in range(3):
        thicknesses = random.choice([0.004, 0.1, 0.5, 1.0, 1.0005, 1.003, 7.0], 4)
        layers = [(SAND, CLAY)[number % 2] | {"thickness": size} for number, size in enumerate(thicknesses)]
        site = SITE | {"layers": layers, "water_depth": random.choice([-1, 0, 1e-5, 1.0, 1.37])}
        for problem in (
            shapes.face(height=1, cover=1, **site),
            shapes.tunnel(diameter=1, cover=1, **site),
            shapes.shaft(radius=1, depth=2, **site),
        ):
            grid = first_grid(problem)
            x, y = np.array([point for point, _ in problem.outline]).T
            assert grid.areas.sum() == pytest.approx((x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2, rel=1e-10)
            assert np.unique(grid.mesh.t).size == grid.mesh.p.shape[1]


def test_a_tunnel_that_no_pressure_holds_is_proved_so():
    with pytest.raises(NoUniformPressureError, match="no uniform pressure holds"):
        bound_tunnel(diameter=8, cover=8, unit_weight=20, friction_angle=0, cohesion=10)


def test_at_its_strength_factor_the_ground_needs_the_provided_pressure():
    door = {"width": 3.0, "cover": 4.0, "unit_weight": 19.0, "water_depth": 1.0, "water_unit_weight": 9.81}
    factor = bound_strength_factor(
        "trapdoor", **door, friction_angle=35, cohesion=2, provided_pressure=50, bracket=0.15
    )
    assert 1 < factor.low < factor.high and factor.bracket <= 0.15

    def weakened(by):
        angle = math.degrees(math.atan(math.tan(math.radians(35)) / by))
        return bound_trapdoor(**door, friction_angle=angle, cohesion=2 / by, bracket=0.05)

    assert weakened(factor.low).low < 50 < weakened(factor.high).high


def test_a_factor_beyond_the_range_has_an_open_end():
    door = {"width": 3.0, "cover": 2.0, "unit_weight": 19.0, "friction_angle": 30.0}
    ample = bound_strength_factor("trapdoor", **door, provided_pressure=40)
    none = bound_strength_factor("trapdoor", **door, provided_pressure=0)
    assert (ample.low, ample.high, ample.warnings) == (10, math.inf, ())
    assert (none.low, none.high) == (0, pytest.approx(1 / 3))
    with pytest.raises(ValueError, match="rising door"):
        bound_strength_factor("trapdoor", **door, direction="up")


def test_too_much_pressure_blows_a_tunnel_out():
    """Weightless clay fails outward as it does inward, at Wilson's 2.43 to 2.45."""
    clay = {"diameter": 1, "cover": 1, "unit_weight": 0, "friction_angle": 0, "cohesion": 1, "surcharge": 5}
    factor = bound_strength_factor("tunnel", **clay, sides=24, provided_pressure=7, bracket=0.4)
    assert factor.blows_out and factor.low < 2.44 / 2 < factor.high


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"layers": [SAND | {"thickness": 0}]}, "layers.1.thickness"),
        ({"layers": [SAND, {"thickness": 1, "unit_weight": 2}]}, "layers.2.friction_angle is missing"),
        ({"layers": [SAND | {"phi": 3}]}, "layers.1.phi"),
        ({"layers": [SAND] * 13}, "at most 12"),
        ({"saturated_unit_weight": 0.9}, "saturated_unit_weight"),
        ({"cohesion_gradient": -1}, "cohesion_gradient"),
        ({"water_depth": math.nan}, "water_depth"),
        ({"water_unit_weight": None}, "water_unit_weight"),
    ],
)
def test_bad_ground_is_named(change, named):
    with pytest.raises(ValueError, match=named):
        bound_trapdoor(**DOOR, **SITE | change)
