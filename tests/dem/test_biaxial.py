import math
from dataclasses import replace

import numpy as np
import pytest

from dem import MATERIALS, BiaxialTest, Material, biaxial_test, calibrate

ROUND = MATERIALS["round"].material


def test_angles_of_a_known_curve():
    strain = np.linspace(0.002, 0.12, 60)
    lateral = np.full(60, 1e3)
    axial = lateral * np.where((strain > 0.04) & (strain < 0.08), 3, 2)
    # dε3 = −1.5 dε1, so sin ψ = 0.5 / 2.5.
    test = BiaxialTest(strain, -0.5 * strain, axial, lateral, solid_fraction=0.8, overlap=0, rod_count=0)
    assert test.friction_angle == pytest.approx(30)
    assert test.dilation_angle == pytest.approx(math.degrees(math.asin(0.2)))


def test_a_sample_holds_its_pressure_and_rolling_resistance_strengthens_it():
    strong = biaxial_test(material=ROUND, pressure=3e3, rods=400)
    weak = biaxial_test(material=replace(ROUND, rolling_resistance=0.03), pressure=3e3, rods=400, strain=0.08)
    assert strong.lateral_stress.mean() == pytest.approx(3e3, rel=0.01)
    assert strong.axial_strain[-1] == pytest.approx(0.12, abs=0.005)
    assert strong.solid_fraction == pytest.approx(0.793, abs=0.015)
    assert strong.friction_angle == pytest.approx(32, abs=5)
    assert weak.friction_angle < strong.friction_angle - 5


@pytest.mark.parametrize(("sides", "parameter"), [(0, "rolling_resistance"), (3, "friction")])
def test_calibration_finds_the_root_of_a_noisy_law(sides, parameter):
    def measure(material, seed):
        return 36 + 7 * math.log(getattr(material, parameter) / 0.4) + 0.5 * (-1) ** seed

    found = calibrate(material=Material(friction=0.5, sides=sides), friction_angle=36, measure=measure)
    assert found.parameter == parameter
    assert getattr(found.material, parameter) == pytest.approx(0.4, rel=0.08)


def test_calibration_stops_at_its_limit_when_the_target_is_out_of_reach():
    found = calibrate(material=ROUND, friction_angle=48, measure=lambda material, seed: 30.0)
    assert found.material.rolling_resistance == 1
    assert len(found.trials) <= 3


def test_bad_input_is_refused():
    with pytest.raises(ValueError, match="pressure is 0"):
        biaxial_test(material=ROUND, pressure=0)
    with pytest.raises(ValueError, match="friction_angle is 70"):
        calibrate(material=ROUND, friction_angle=70, measure=max)
    with pytest.raises(ArithmeticError, match="nan"):
        calibrate(material=ROUND, friction_angle=30, measure=lambda material, seed: math.nan)
