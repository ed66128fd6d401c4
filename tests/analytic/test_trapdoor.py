import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import quad

from analytic import trapdoor

seeded = settings(derandomize=True, max_examples=25, deadline=None, database=None)
DOOR = {"width": 2.3, "cover": 3.9, "unit_weight": 19.0, "friction_angle": 27.0}
SLOPE = math.tan(math.radians(27))
doors = st.fixed_dictionaries(
    {
        "width": st.floats(0.1, 20),
        "cover": st.floats(0.01, 200),
        "unit_weight": st.floats(10, 30),
        "friction_angle": st.floats(1, 60),
    }
)
shapes = st.sampled_from(["strip", "circle"])


@pytest.mark.parametrize(("shape", "radius", "area"), [("strip", 1.15, 2.3), ("circle", 0.575, math.pi * 1.15**2)])
def test_terzaghi_is_its_textbook_form_at_any_height(shape, radius, area):
    decay = math.exp(-0.8 * SLOPE * (3.9 - 1.2) / radius)
    door = trapdoor.terzaghi(**DOOR, cohesion=3, surcharge=11, lateral_ratio_above=0.8, shape=shape, height=1.2)
    assert_allclose(door.pressure, (19 * radius - 3) / (0.8 * SLOPE) * (1 - decay) + 11 * decay)
    assert_allclose(door.load, door.pressure * area)


def test_terzaghi_at_its_edges():
    assert_allclose(trapdoor.terzaghi(**DOOR | {"friction_angle": [0, 1e-12]}, cohesion=2.3).pressure, 17 * 3.9)
    assert trapdoor.terzaghi(**DOOR | {"cover": 0}, surcharge=7).pressure == 7
    assert_allclose(trapdoor.terzaghi(**DOOR | {"cover": 2300}).pressure, 19 * 1.15 / SLOPE)
    standing = trapdoor.terzaghi(**DOOR, cohesion=50)
    assert standing.pressure == 0
    assert "Cohesion holds" in standing.warnings[0]


@seeded
@given(doors, shapes, st.floats(1e-3, 1e3))
def test_pressures_scale_with_length(door, shape, factor):
    larger = door | {"width": door["width"] * factor, "cover": door["cover"] * factor}
    for formula in (trapdoor.terzaghi, trapdoor.friction_theory, trapdoor.geostatic_arch):
        assert_allclose(formula(**larger, shape=shape).pressure, factor * formula(**door, shape=shape).pressure)


@seeded
@given(doors, shapes)
def test_pressure_grows_with_cover_and_stays_below_the_overburden(door, shape):
    covers = door["cover"] * np.linspace(0, 1, 12)
    for formula in (trapdoor.terzaghi, trapdoor.friction_theory, trapdoor.geostatic_arch):
        pressure = formula(**door | {"cover": covers}, shape=shape).pressure
        assert np.all(np.diff(pressure) >= -1e-12 * pressure[-1])
        assert np.all(pressure <= door["unit_weight"] * covers * (1 + 1e-12))
    assert np.all(np.diff(trapdoor.terzaghi(**door | {"friction_angle": [0, 10, 20, 40]}, shape=shape).pressure) < 0)


@seeded
@given(doors, st.floats(0, 40), st.floats(0, 100), st.sampled_from([0.3, 5, math.inf]), st.booleans())
def test_the_blocks_of_a_wide_base_carry_the_whole_weight(door, cohesion, surcharge, zone, frictionless):
    door = door | {"friction_angle": 0} if frictionless else door
    base = trapdoor.kikumoto(**door, cohesion=cohesion, surcharge=surcharge, zone_width=zone)
    edges = (door["width"] + 40 * base.decay_length) * np.linspace(-1, 1.3, 38)
    means = base.mean_pressure(start=edges[:-1], end=edges[1:])
    assert_allclose(means.mean(), door["unit_weight"] * door["cover"] + surcharge, rtol=1e-10)


@pytest.mark.parametrize(("start", "end"), [(-0.3, 0.9), (1.0, 1.4), (-2.0, -1.2), (-1.5, 4.0)])
def test_a_block_mean_is_the_mean_of_the_distribution(start, end):
    base = trapdoor.kikumoto(**DOOR, zone_width=1.7)
    total = quad(lambda x: base.pressure(position=x), start, end, points=[-1.15, 1.15, 2.85])[0]
    assert_allclose(base.mean_pressure(start=start, end=end), total / (end - start))


def test_the_finite_width_is_equation_27():
    zone, x = 1.7, np.array([0, 0.4, 1.7])

    def g(height):
        return 19 * (3.9 - height) * (2.3 + 2 * zone) - 2.3 * trapdoor.terzaghi(**DOOR, height=height).pressure

    alpha, beta = g(0), 0.6 * SLOPE * quad(g, 0, 3.9)[0]
    excess = (
        alpha
        * (alpha - 2 * 19 * 3.9 * zone)
        / (2 * beta)
        * np.exp(-alpha * x / beta)
        / (1 - np.exp(-alpha * zone / beta))
    )
    assert_allclose(
        trapdoor.kikumoto(**DOOR, lateral_ratio_beside=0.6, zone_width=zone).pressure_beside(distance=x),
        19 * 3.9 + excess,
    )


def test_the_edge_pressure_is_continuous_as_friction_vanishes():
    base = trapdoor.kikumoto(**DOOR | {"friction_angle": [0, 1e-9]}, surcharge=5, lateral_ratio_beside=0.6)
    assert_allclose(*base.edge_pressure)
    assert_allclose(base.pressure_beside(distance=1e-3), base.overburden)
    assert "decay length is zero" in base.warnings[-1]


def test_tamura_is_equations_5_and_10():
    beta = 2 * 0.4 * SLOPE * 3.9 / 2.3
    alpha, x = math.expm1(beta), np.array([-1.15, 0, 0.6])
    power = alpha / (alpha - beta)
    expected = 19 * 3.9 * (1 + alpha / (beta * math.expm1(power)) * np.exp(power * 2 * abs(x) / 2.3))
    assert_allclose(trapdoor.tamura_distribution(**DOOR, lateral_ratio_above=0.4, position=x), expected)
    door = trapdoor.tamura(**DOOR, lateral_ratio_above=0.4)
    assert_allclose(door.pressure, 19 * 3.9 * alpha / beta)
    assert door.warnings == ()


def test_a_deep_rising_door_is_flagged():
    deep = trapdoor.tamura(**DOOR | {"cover": [23, 2300]}, lateral_ratio_above=1)
    assert np.isfinite(deep.pressure).tolist() == [True, False]
    assert [word in message for word, message in zip(("0.25", "wedge", "too large"), deep.warnings, strict=True)] == [
        True
    ] * 3


@pytest.mark.parametrize("cover", [1.0, 9.0])
@pytest.mark.parametrize(("direction", "lean"), [("down", -1), ("up", 1)])
def test_the_wedge_over_a_circle_is_a_cone(cover, direction, lean):
    volume = quad(lambda z: math.pi * max(1.15 + lean * SLOPE * z, 0) ** 2, 0, cover, points=[1.15 / SLOPE])[0]
    cone = trapdoor.rigid_wedge(
        width=2.3, cover=cover, unit_weight=19, slip_angle=27, direction=direction, shape="circle"
    )
    assert_allclose(cone.load, 19 * volume)


@seeded
@given(doors)
def test_the_arch_height_is_the_root_of_the_cubic(door):
    sine, cover = math.sin(math.radians(door["friction_angle"])), door["cover"]
    deep = door["width"] / 2 * math.sqrt((1 + sine) / (1 - sine))
    height = trapdoor.arch_height(width=door["width"], cover=cover, friction_angle=door["friction_angle"])
    assert_allclose((height / deep) ** 3 + height / cover, 1, rtol=1e-13)


@pytest.mark.parametrize("cover", [0.6, 3.9, 40])
def test_the_exact_arch_is_the_published_integral(cover):
    arch = trapdoor.geostatic_arch(**DOOR | {"cover": cover}, curve="exact", shape="circle")
    crown, alpha = cover - arch.height, math.tan(math.radians(45 - 27 / 2))

    def across(depth):
        # The weight takes out the root singularity at the crown.
        def slope(y):
            return alpha * (cover**2 - y**2) / math.sqrt((y + crown) * (2 * cover**2 - crown**2 - y**2))

        return quad(slope, crown, depth, weight="alg", wvar=(-0.5, 0))[0]

    assert_allclose(across(cover), 1.15)
    x, z = arch.outline(points=4)
    assert_allclose(x[1:], [across(cover - up) for up in z[1:]])
    assert_allclose(arch.load, 19 * math.pi * quad(lambda depth: across(depth) ** 2, crown, cover)[0])


def test_the_ellipse_is_low_by_its_known_error_and_meets_the_exact_arch_at_both_ends():
    door = {"width": 2, "cover": [1e-6, 2, 10, 1e9], "friction_angle": 20}
    ratio = trapdoor.arch_height(**door) / trapdoor.arch_height(**door, curve="exact")
    assert (100 * (ratio - 1)).round(1).tolist() == [0, -1.7, -0.6, 0]
    assert trapdoor.geostatic_arch(**DOOR | {"cover": 0}, curve="exact").load == 0


@seeded
@given(doors, shapes)
def test_back_analysis_returns_the_arch(door, shape):
    arch = trapdoor.geostatic_arch(**door, shape=shape, loosening=0.1)
    inputs = {"width": door["width"], "unit_weight": 0.9 * door["unit_weight"], "shape": shape}
    assert_allclose(trapdoor.arch_height_from_load(load=arch.load, **inputs), arch.height)


def test_two_doors_give_the_published_friction():
    doors = trapdoor.two_doors(long_load=[2643, 1080], short_load=[1663, 793], long_length=15, short_length=10)
    assert_allclose(doors.wall_friction, [297, -219])
    assert "1 of 2" in doors.warnings[0]


@pytest.mark.parametrize("shape", ["strip", "circle"])
def test_willmann_loosens_the_ground_that_fills_the_settlement(shape):
    arch = trapdoor.willmann(
        width=2.3, unit_weight=19, centre_settlement=0.07, edge_settlement=0.02, bulking=0.03, shape=shape
    )
    x, z = arch.outline(points=2001)
    assert_allclose(0.03 * z[[0, -1]], [0.07, 0.02])
    assert_allclose(arch.load, 19 * np.trapezoid(2 * z * (np.pi * x if shape == "circle" else 1), x), rtol=1e-6)
