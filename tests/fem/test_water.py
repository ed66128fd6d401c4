"""Water on a watertight lining, in the high-order model and on a plain mesh."""

import numpy as np
import pytest

from analytic import lining as closed_form
from benchmarks.problems.lining.studies._fem_plain_meshes import read_ring
from fem import lining, mesh

ANGLES = np.arange(0.0, 181.0, 15.0)
FIELDS = ("thrust", "moment", "contact_pressure", "wall_displacement")
SHAPE = {"outer_radius": 3.0, "thickness": 0.45}


def assert_close(values, expected, share):
    assert values == pytest.approx(expected, abs=share * np.abs(expected).max())


@pytest.mark.parametrize("change", [{"release": 0.4}, {"loading": "external", "interface": "full-slip"}])
def test_both_models_give_the_closed_form(physics, change):
    wet = physics | change | {"water_pressure": 1e5}
    exact = closed_form.solve(**wet | SHAPE)
    circle = lining.solve(**wet | SHAPE)
    plain = mesh.solve(mesh=read_ring(SHAPE, kind="quad8", sectors=10), **wet, estimate=False).profile
    for name in FIELDS:
        assert_close(circle.ring(angle=ANGLES)[name], getattr(exact, name)(angle=ANGLES), 1e-6)
        assert_close(plain[name], getattr(exact, name)(angle=plain["angle"]), 0.01)
    assert_close(
        circle.ground(radius=5, angle=ANGLES)["hoop_stress"], exact.ground(radius=5, angle=ANGLES).hoop_stress, 1e-6
    )
    assert "total_support_stiffness" not in circle.quantities


def test_a_ring_that_parts_from_the_ground_takes_the_whole_of_the_water(physics):
    wet = physics | {"water_pressure": 1e5, "release": 1.0, "interface": "full-slip"}
    assert "effective contact pressure is a tension" in lining.solve(**wet | SHAPE).warnings[0]
    circle = lining.solve(**wet | SHAPE, tension=False, estimate=False)
    assert circle.ring(angle=ANGLES)["thrust"] == pytest.approx(3e5)
    assert circle.ring(angle=ANGLES)["contact_pressure"] == pytest.approx(1e5)
    plain = mesh.solve(mesh=read_ring(SHAPE, kind="quad8", sectors=10), **wet, tension=False, estimate=False)
    assert plain.profile["thrust"] == pytest.approx(3e5, rel=1e-3)
    assert plain.profile["gap"].min() > 0


@pytest.mark.parametrize("water_depth", [2.0, -5.0])
def test_at_k_1_with_no_release_the_total_stress_alone_counts(circle, water_depth):
    shallow = circle | {"lateral_ratio": 1.0, "axis_depth": 9.0, "unit_weight": 2e4, "estimate": False}
    wet = lining.solve(**shallow, water_depth=water_depth, water_unit_weight=9810).ring(angle=ANGLES)
    dry = lining.solve(**shallow).ring(angle=ANGLES)
    assert_close(wet["thrust"], dry["thrust"], 1e-9)
    assert wet["water_pressure"] == pytest.approx(9810 * (9 - water_depth - 3 * np.cos(np.radians(ANGLES))))


def test_after_a_full_release_the_ring_takes_the_water_with_its_uplift(circle):
    shallow = circle | {"axis_depth": 9.0, "estimate": False}
    wet = lining.solve(**shallow, release=1.0, water_depth=0.0, water_unit_weight=9810).ring(angle=ANGLES)
    fluid = lining.solve(**shallow | {"vertical_stress": 9 * 9810, "lateral_ratio": 1.0}).ring(angle=ANGLES)
    assert_close(wet["moment"], fluid["moment"], 1e-7)


@pytest.mark.parametrize(
    ("water", "message"),
    [
        ({"water_pressure": 5e5}, "from 0 to vertical_stress"),
        ({"water_depth": 2.0, "water_unit_weight": 9810}, "given with axis_depth"),
        ({"water_depth": 2.0, "axis_depth": 9.0}, "water_unit_weight"),
        ({"water_pressure": 1e4, "axis_depth": 9.0}, "give water_depth"),
        ({"water_depth": -30.0, "axis_depth": 9.0, "unit_weight": 2e4, "water_unit_weight": 9810}, "ground and water"),
        ({"water_depth": 8.0, "axis_depth": 9.0, "water_unit_weight": 9810, "loading": "external"}, "above the crown"),
    ],
)
def test_impossible_water_is_refused(circle, water, message):
    with pytest.raises(ValueError, match=message):
        lining.solve(**circle | water)
