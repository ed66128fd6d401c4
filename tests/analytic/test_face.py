import math

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from analytic import face, trapdoor

seeded = settings(derandomize=True, max_examples=12, deadline=None, database=None)
FACE = {"height": 7.3, "cover": 19.0, "unit_weight": 18.0, "friction_angle": 27.0, "cohesion": 6.0}
faces = st.fixed_dictionaries(
    {
        "height": st.floats(2, 15),
        "cover": st.floats(0, 100),
        "friction_angle": st.floats(1, 60),
        "cohesion": st.floats(0, 80),
    }
).map(lambda varied: FACE | varied)


@pytest.mark.parametrize(
    ("friction", "toe"), [(0, 30), (27, 0), (27, 55), (27, 88.9), (27, 89.1), (0, 89.9999), (80, 85)]
)
def test_the_block_is_the_integral_of_its_spiral(friction, toe):
    with mpmath.workdps(30):
        phi, sweep = mpmath.radians(friction), mpmath.radians(90 - mpmath.mpf(toe))

        def point(turn):
            return mpmath.exp(turn * mpmath.tan(phi) + 1j * (phi + turn))

        def integral(weight):
            slope = mpmath.tan(phi) + 1j
            return mpmath.quad(
                lambda t: weight(point(t).real) * (slope * point(t)).imag, [0, sweep], method="gauss-legendre"
            )

        size, back = 7.3 / (point(sweep) - point(0)).imag, point(sweep).real
        area, moment = integral(lambda x: x - back), integral(lambda x: (x**2 - back**2) / 2)
        expected = [
            float(value) for value in (size, size * (point(0).real - back), size**2 * area, size * moment / area)
        ]
    spiral = face.spiral(height=7.3, friction_angle=friction, toe_angle=toe)
    assert_allclose([spiral.start_radius, spiral.slip_width, spiral.area, spiral.lever_arm], expected, rtol=1e-9)
    assert_allclose(np.array(spiral.outline(points=2)), [[expected[1], 0], [7.3, 0]], atol=1e-12)


def test_no_trial_spiral_beats_the_search():
    random, count = np.random.default_rng(0), 400
    inputs = FACE | {
        "friction_angle": 85 * random.random(count) ** 2,
        "cohesion": 10 ** random.uniform(-2, 2.7, count),
        "cover": 10 ** random.uniform(-1, 3, count),
        "surcharge": random.choice([0, 100, 3000], count),
        "width_factor": random.uniform(0.5, 3, count),
    }
    worst = face.murayama(**inputs)
    trials = face.murayama(**inputs, toe_angle=np.linspace(0, 89.9, 600)[:, None]).support_force
    assert np.all(trials.max(axis=0) <= worst.support_force + 1e-8)
    assert any("level at the toe" in message for message in worst.warnings)


@seeded
@given(faces, st.floats(1e-2, 1e2))
def test_the_force_scales_as_weight_times_area(inputs, factor):
    larger = inputs | {key: inputs[key] * factor for key in ("height", "cover", "cohesion")}
    assert_allclose(face.murayama(**larger).support_force / factor**2, face.murayama(**inputs).support_force, atol=1e-8)


@seeded
@given(faces)
def test_cohesion_helps_and_load_on_top_harms(inputs):
    assert np.all(np.diff(face.murayama(**inputs | {"cohesion": [0, 5, 30, 200]}).support_force) < 0)
    assert np.all(np.diff(face.murayama(**inputs, loosening_pressure=[0, 10, 300]).support_force) > 0)


def test_the_loosening_pressure_is_terzaghis_on_the_widened_strip():
    worst = face.murayama(**FACE, width_factor=1.4, lateral_ratio=0.7, surcharge=30)
    ground = {key: value for key, value in FACE.items() if key != "height"}
    door = trapdoor.terzaghi(**ground, width=1.4 * worst.slip_width, lateral_ratio_above=0.7, surcharge=30)
    assert_allclose(worst.loosening_pressure, door.pressure)
    given_pressure = face.murayama(**FACE, loosening_pressure=door.pressure, toe_angle=worst.spiral.toe_angle)
    assert_allclose(given_pressure.support_force, worst.support_force)


def test_without_friction_the_spiral_is_a_circle():
    sweep, fluid = math.radians(50), 2 / 3 * 18 * 7.3**2 + 40 * 7.3
    clay = FACE | {"friction_angle": 0, "loosening_pressure": 40}
    assert_allclose(
        face.murayama(**clay, toe_angle=40).support_force, fluid - 2 * 6 * 7.3 * sweep / math.sin(sweep) ** 2
    )
    liquid = face.murayama(**clay | {"cohesion": 0})
    assert_allclose(liquid.support_force, fluid)
    assert "arbitrary" in liquid.warnings[0]


def test_strong_ground_stands_unsupported():
    worst = face.murayama(**FACE | {"cohesion": 300})
    assert worst.support_force < 0
    assert "unsupported" in worst.warnings[0]


def test_the_load_on_top_must_come_from_somewhere():
    with pytest.raises(ValueError, match=r"cover.*loosening_pressure"):
        face.murayama(height=8, unit_weight=20, friction_angle=30)
