"""Water on a watertight lining."""

import numpy as np
import pytest

from analytic import lining

TUNNEL = {
    "outer_radius": 3.0,
    "thickness": 0.12,
    "ground_modulus": 2e8,
    "ground_poisson_ratio": 0.31,
    "lining_modulus": 3e10,
    "lining_poisson_ratio": 0.17,
    "interface": "no-slip",
}
WET = TUNNEL | {"vertical_stress": 6e5, "water_pressure": 2e5, "lateral_ratio": 0.6, "release": 0.3}
ANGLES = [0, 30, 90]


def thick_ring(**arguments):
    return lining.solve(**arguments, loading="excavation")


@pytest.mark.parametrize("formula", [thick_ring, lining.thin_shell, lining.curtis])
def test_the_ring_takes_what_is_left_of_the_effective_stress_and_all_of_the_water(formula):
    effective = formula(**TUNNEL, vertical_stress=0.7 * 4e5, lateral_ratio=0.6)
    water = formula(**TUNNEL, vertical_stress=2e5, lateral_ratio=1)
    wet = formula(**WET)
    assert wet.thrust(angle=ANGLES) == pytest.approx(effective.thrust(angle=ANGLES) + water.thrust(angle=ANGLES))
    assert wet.moment(angle=ANGLES) == pytest.approx(effective.moment(angle=ANGLES) + water.moment(angle=ANGLES))
    assert wet.warnings == ()


def test_the_ground_has_total_stresses_that_meet_the_ring():
    opening = thick_ring(**WET)
    assert opening.ground(radius=3e6, angle=[0, 90]).radial_stress == pytest.approx([6e5, 0.6 * 4e5 + 2e5])
    assert opening.ground(radius=3, angle=ANGLES).radial_stress == pytest.approx(opening.contact_pressure(angle=ANGLES))


@pytest.mark.parametrize("formula", [thick_ring, lining.thin_shell, lining.curtis])
def test_stiff_ground_would_have_to_pull_on_the_ring(formula):
    (warning,) = formula(**WET | {"ground_modulus": 5e9}).warnings
    assert "effective contact pressure is a tension" in warning


def test_the_warning_begins_where_the_least_contact_pressure_falls_to_the_waters():
    for release in np.linspace(0.7, 1, 16):
        opening = thick_ring(**WET | {"release": release})
        assert bool(opening.warnings) == (opening.contact_pressure(angle=[0, 90]).min() < 2e5)


def test_water_above_the_total_stress_is_refused():
    with pytest.raises(ValueError, match="water_pressure must be at most vertical_stress = 600000"):
        thick_ring(**WET | {"water_pressure": 7e5})
