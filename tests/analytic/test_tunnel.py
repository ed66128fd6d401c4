import math

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

from analytic import ground, trapdoor, tunnel

SAND = {"thickness": 3.5, "unit_weight": 17.0, "saturated_unit_weight": 19.5, "friction_angle": 33.0}
CLAY = {"thickness": 4.0, "unit_weight": 18.0, "friction_angle": 0.0, "cohesion": 12.0, "cohesion_gradient": 1.3}
BELOW = {"unit_weight": 21.0, "friction_angle": 27.0, "cohesion": 2.0, "cohesion_gradient": 0.4, "surcharge": 15.0}
WATER = {"water_depth": 1.5, "water_unit_weight": 9.81}
SITE = ground.profile(**BELOW, **WATER, layers=[SAND, CLAY])


def at_depth(depth):
    """γ, tan φ, c and u of SITE, written out."""
    water = 9.81 * max(depth - 1.5, 0)
    if depth < 3.5:
        return (17.0 if depth < 1.5 else 19.5), math.tan(math.radians(33)), 0.0, water
    if depth < 7.5:
        return 18.0, 0.0, 12 + 1.3 * (depth - 3.5), 0.0
    return 21.0, math.tan(math.radians(27)), 2 + 0.4 * (depth - 7.5), water


@pytest.mark.parametrize("sign", [1, -1])
def test_the_column_obeys_its_equation_through_layers_and_water(sign):
    def slope(depth, stress):
        weight, friction, cohesion, water = at_depth(depth)
        return weight - sign * (cohesion + 0.8 * friction * (stress - water)) / 4.2

    expected = solve_ivp(slope, (0, 11), [15.0], rtol=1e-10, atol=1e-10).y[0, -1]
    assert SITE.column_pressure(depth=11, radius=4.2, lateral_ratio=0.8, rising=sign < 0) == pytest.approx(expected)


@pytest.mark.parametrize("cohesion", [0.0, 9.0, 60.0])
def test_layers_of_one_ground_are_terzaghis_column(cohesion):
    soil = {"unit_weight": 19.0, "friction_angle": 28.0, "cohesion": cohesion}
    layered = ground.profile(**soil, surcharge=30, layers=[soil | {"thickness": 2.2}] * 2)
    expected = trapdoor.terzaghi(**soil, surcharge=30, width=5, cover=9).pressure
    assert layered.column_pressure(depth=9, radius=2.5) == pytest.approx(expected)


def test_the_water_on_a_wall_and_on_a_circle():
    wall = quad(lambda depth: at_depth(depth)[3], 1, 10, points=[1.5, 3.5, 7.5])[0] / 9
    circle = quad(lambda angle: at_depth(5.5 - 4.5 * math.cos(angle))[3], 0, math.pi, limit=400)[0] / math.pi
    assert SITE.water_on_wall(1, 10) == pytest.approx(wall)
    assert SITE.water_on_circle(1, 10) == pytest.approx(circle, rel=1e-6)
    # A door at the foot of the clay lies in the clay.
    assert (SITE.water_on_wall(7.5, 7.5), SITE.water_on_wall(9, 9)) == pytest.approx((0, 9.81 * 7.5))


def test_a_mean_keeps_the_stress_that_the_support_is_designed_for():
    for top, depth in [(4, 7), (8, 11)]:
        mean = SITE.mean(support_top=top, depth=depth)
        assert mean.surcharge + mean.unit_weight * depth == pytest.approx(SITE.overburden(depth) - at_depth(depth)[3])
    assert SITE.mean(support_top=4, depth=7).friction_angle == pytest.approx(33 / 2)
    assert SITE.mean(support_top=4, depth=7).cohesion == pytest.approx((12 + 1.3 * 3.5 / 2) / 2)


@pytest.mark.parametrize(("friction_angle", "weight", "surcharge"), [(30, 10, 0), (0, 20, 70)])
def test_open_water_loads_only_undrained_ground(friction_angle, weight, surcharge):
    bed = ground.profile(unit_weight=20, friction_angle=friction_angle, water_depth=-7, water_unit_weight=10)
    mean = bed.mean(support_top=3, depth=5)
    assert (mean.unit_weight, mean.surcharge) == (weight, surcharge)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"layers": [SAND | {"thickness": 0}]}, "layers.1.thickness"),
        ({"layers": [SAND | {"phi": 3}]}, "layers.1.phi"),
        ({"saturated_unit_weight": 9}, "saturated_unit_weight"),
        ({"water_unit_weight": None}, "water_unit_weight"),
        ({"cohesion": [1, 2]}, "one number"),
    ],
)
def test_a_bad_profile_is_named(change, named):
    with pytest.raises(ValueError, match=named):
        ground.profile(**BELOW | WATER | change)


def test_the_loosened_column_stands_on_the_tangents():
    half_width = tunnel.loosening_half_width(diameter=7, friction_angle=26)
    slope = math.radians(45 + 26 / 2)
    assert half_width * math.sin(slope) - 3.5 * math.cos(slope) == pytest.approx(3.5)
    soil = {"cover": 11, "unit_weight": 19, "friction_angle": 26, "cohesion": 6, "surcharge": 20}
    door = trapdoor.terzaghi(width=2 * half_width, **soil)
    assert tunnel.loosening(diameter=7, **soil).support_pressure == pytest.approx(door.pressure)


def test_atkinson_and_potts_wedge_is_its_weight_over_its_chord():
    friction = math.radians(37)
    area = 3.5**2 * (1 / math.tan(friction) - (math.pi / 2 - friction))
    wedge = tunnel.atkinson_potts_mechanism(diameter=7, cover=9, unit_weight=19, friction_angle=37)
    assert wedge.support_pressure == pytest.approx(19 * area / (7 * math.cos(friction)))
    assert not wedge.warnings
    assert tunnel.atkinson_potts_mechanism(diameter=7, cover=2, unit_weight=19, friction_angle=37).warnings


def test_atkinson_and_potts_safe_pressure():
    angles = np.array([12.0, 37.0])
    passive = np.tan(np.radians(45 + angles / 2)) ** 2
    safe = tunnel.atkinson_potts(diameter=7, unit_weight=19, friction_angle=angles).support_pressure
    assert safe == pytest.approx(19 * 7 * passive / (passive**2 - 1))


def test_davis_is_a_thick_cylinder_in_weightless_clay_and_never_pulls():
    cylinder = 300 - quad(lambda radius: 2 * 40 / radius, 3.5, 3.5 + 9)[0]
    clay = {"diameter": 7, "cover": 9, "unit_weight": 0, "cohesion": 40}
    assert tunnel.davis(**clay, surcharge=300).support_pressure == pytest.approx(cylinder)
    standing = tunnel.davis(**clay, surcharge=50)
    assert standing.support_pressure == 0 and "stands" in standing.warnings[0]
