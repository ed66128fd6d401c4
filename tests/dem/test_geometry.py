import math

import numpy as np
import pymunk
import pytest

from dem import MATERIALS, Apparatus, Material, Solver
from dem.apparatus import MOST_RODS, require_feasible, rod_count
from dem.rods import Rods
from dem.trapdoor import door_speeds
from dem.units import Units

ROUND = MATERIALS["round"].material


@pytest.mark.parametrize(("sides", "rounding"), [(3, 0.1), (4, 0.5), (7, 0.02)])
def test_a_polygon_has_its_circles_area(sides, rounding):
    material = Material(friction=1, sides=sides, rounding=rounding)
    core = material.reach * (1 - rounding)
    corners = [(core * math.cos(math.tau * i / sides), core * math.sin(math.tau * i / sides)) for i in range(sides)]
    assert pymunk.area_for_poly(corners, material.reach * rounding) == pytest.approx(math.pi)


def test_a_squares_moment_of_inertia():
    assert Material(friction=1, sides=4).gyration == pytest.approx(math.pi / 6)


def test_adachis_rods_are_aluminium_and_fill_his_box_with_28000():
    assert ROUND.density == pytest.approx(2700, rel=1e-3)
    assert rod_count(ROUND, width=1, height=0.1) == pytest.approx(28_000, rel=0.01)


def test_model_units_are_millimetres_and_milliseconds_for_adachis_rods():
    units = Units.of(ROUND)
    assert (units.length, units.time, units.stress) == pytest.approx((1e-3, 1e-3, ROUND.density))


def test_solid_fraction_of_a_square_lattice_cut_through_its_rods():
    x, y = np.mgrid[0:40:2.0, 0:40:2.0].reshape(2, -1)
    rods = Rods(x, y, 0 * x, 0 * x + 1)
    assert rods.solid_fraction(4.3, 30.3, 5.6, 21.6) == pytest.approx(math.pi / 4)


def test_blocks_are_a_quarter_of_the_door_and_fill_the_box():
    assert np.diff(Apparatus(cover=0.1).block_edges) == pytest.approx([0.025] * 40)
    edges = Apparatus(cover=0.1, box_width=0.31).block_edges
    assert np.diff(edges) == pytest.approx([0.03, *[0.025] * 10, 0.03])


@pytest.mark.parametrize("travel", [2.0, 0.07])
def test_the_door_starts_gently_and_ends_at_its_travel(travel):
    speeds = door_speeds(travel, 0.004, 0.4)
    assert speeds.sum() * 0.4 == pytest.approx(travel)
    assert speeds[0] < 0.05 * speeds[-1]


def test_adachis_largest_test_is_within_the_limit():
    require_feasible(ROUND, Apparatus(cover=0.4))
    assert 0.7 * MOST_RODS < rod_count(ROUND, width=1, height=0.4) < MOST_RODS


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Material(friction=-1), "friction is -1"),
        (lambda: Material(friction=math.nan), "friction is nan"),
        (lambda: Material(friction=1, sides=2), "sides"),
        (lambda: Material(friction=1, large_diameter=1e-3), "large_diameter"),
        (lambda: ROUND.scaled(0), "grain_scale"),
        (lambda: Apparatus(cover=0), "cover is 0"),
        (lambda: Apparatus(cover=0.1, box_width=0.1), "box_width"),
        (lambda: Apparatus(cover=0.1, travel=0.2), "travel"),
        (lambda: Apparatus(cover=0.1, direction="left"), "direction"),
        (lambda: Solver(step=1e-3, iterations=2.5, door_speed=1), "whole number"),
        (lambda: require_feasible(ROUND, Apparatus(cover=20, door_width=10, box_width=50)), "limit is 150,000"),
        (lambda: require_feasible(ROUND.scaled(20), Apparatus(cover=0.1)), "at least 5 large rods"),
        (lambda: require_feasible(ROUND, Apparatus(cover=0.1), Solver(step=1, iterations=9, door_speed=1)), "step is"),
        (
            lambda: require_feasible(ROUND, Apparatus(cover=0.1), Solver(step=4e-4, iterations=9, door_speed=1e-9)),
            "at most 200,000",
        ),
    ],
)
def test_impossible_input_is_refused_by_name(build, message):
    with pytest.raises(ValueError, match=message):
        build()
