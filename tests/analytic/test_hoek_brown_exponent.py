"""Hoek-Brown rock with any exponent, and its constants from GSI."""

import numpy as np
import pytest

from analytic.ground_reaction import carranza_torres, rock_mass, salencon

OPENING = {"opening_radius": 3.3, "initial_stress": 11.0, "ground_modulus": 1700.0, "ground_poisson_ratio": 0.31}
ROCK = OPENING | {"intact_strength": 23.0, "mb": 1.3, "s": 0.002, "dilation_angle": 8.0, "support_pressure": 0.7}


def answers(reaction):
    return np.array([reaction.wall_displacement, reaction.plastic_radius, reaction.critical_pressure])


@pytest.mark.parametrize(
    "change", [{}, {"s": 0, "support_pressure": 0}, {"support_stiffness": 90, "release": 0.6}, {"s": 1}]
)
def test_the_quadrature_meets_the_closed_form_at_one_half(change):
    general = carranza_torres(**ROCK | change, exponent=0.5 + 1e-13)
    assert answers(general) == pytest.approx(answers(carranza_torres(**ROCK | change)), rel=1e-10)


def test_an_exponent_of_one_is_mohr_coulomb_ground():
    rock = carranza_torres(**ROCK | {"mb": 2.0, "s": 0.1}, exponent=1 - 1e-7)
    soil = salencon(**OPENING, friction_angle=30, cohesion=2.3 / (2 * 3**0.5), dilation_angle=8, support_pressure=0.7)
    assert answers(rock) == pytest.approx(answers(soil), rel=1e-5)


def test_the_yielded_ring_is_in_equilibrium_on_the_yield_surface():
    reaction = carranza_torres(**ROCK, exponent=0.62)
    radius = np.linspace(3.3, reaction.plastic_radius, 2001)
    profile = reaction.profile(radius=radius)
    difference = profile.hoop_stress - profile.radial_stress
    assert difference == pytest.approx(23 * (1.3 * profile.radial_stress / 23 + 0.002) ** 0.62)
    assert radius * np.gradient(profile.radial_stress, radius, edge_order=2) == pytest.approx(difference, rel=1e-5)


def test_intact_rock_keeps_its_constants_and_disturbance_weakens_a_rock_mass():
    intact = rock_mass(gsi=100, mi=17, disturbance=0.6)
    assert (intact.mb, intact.s, intact.exponent) == pytest.approx((17, 1, 0.5))
    blasted = rock_mass(gsi=30, mi=10, disturbance=1)
    assert (blasted.mb, blasted.s, blasted.exponent) == pytest.approx((0.06738, 8.575e-6, 0.52234), rel=1e-4)
