"""The return map that both elasto-plastic models share."""

import numpy as np
import pytest

from analytic.ground_reaction import carranza_torres
from fem.ground_reaction import Opening, excavate
from fem.material import Material
from fem.plasticity import returned
from fem.strength import HoekBrown, MohrCoulomb
from fem.yielding.ground import Ground

SOIL = MohrCoulomb(friction_angle=31, cohesion=0.2)
ROCKS = [HoekBrown(intact_strength=4, mb=1.3, s=0.01, exponent=exponent) for exponent in (0.2, 0.5, 0.63, 0.95)]


@pytest.mark.parametrize("lame_ratio", [0, 0.8, 40])
@pytest.mark.parametrize("strength", [SOIL, *ROCKS])
def test_the_stress_returns_to_the_surface_with_its_true_derivative(strength, lame_ratio):
    trial = np.random.default_rng(0).uniform(-2, 8, (3, 500))
    everywhere = np.ones(500, dtype=bool)
    response = returned(trial, strength, 12, everywhere, lame_ratio)
    assert response.at_corner.any()
    assert (response.yielding & ~response.at_corner).any()
    excess = strength.excess(response.stress.max(axis=0), response.stress.min(axis=0))
    assert excess[response.yielding] == pytest.approx(0, abs=1e-9)
    for index, nudge in enumerate(1e-7 * np.eye(3)):
        nudged = returned(trial + nudge[:, None], strength, 12, everywhere, lame_ratio)
        assert (nudged.stress - response.stress) / 1e-7 == pytest.approx(response.tangent[:, index], abs=1e-4)


def test_the_plane_tangent_is_the_derivative_of_the_stress():
    ground = Ground(Material(1.0, 0.31), SOIL, 9)
    before = np.tile([[-0.7], [-1.0], [0.0], [-0.7]], 300)
    strain = np.random.default_rng(1).normal(0, 1.5, (3, 300))
    everywhere = np.ones(300, dtype=bool)
    update = ground.update(before, strain, everywhere)
    assert 50 < update.yielding.sum() < 250
    for index, nudge in enumerate(1e-7 * np.eye(3)):
        slope = (ground.update(before, strain + nudge[:, None], everywhere).stress - update.stress)[:3] / 1e-7
        tangent = update.softening + ground.elasticity
        assert np.abs(slope[:, update.yielding].T - tangent[..., index]).max() < 1e-5


def test_rock_of_any_exponent_closes_as_the_formula_says():
    rock = {"intact_strength": 23.0, "mb": 1.3, "s": 0.002, "exponent": 0.6}
    loads = {"initial_stress": 11.0, "support_pressure": 2.5, "dilation_angle": 8.0}
    model = excavate(Opening(radius=3.3, modulus=1700, poisson_ratio=0.4, strength=HoekBrown(**rock), **loads))
    formula = carranza_torres(opening_radius=3.3, ground_modulus=1700, ground_poisson_ratio=0.4, **rock, **loads)
    assert not model.axial_yield
    for name in ("wall_displacement", "plastic_radius", "critical_pressure"):
        assert getattr(model, name).value == pytest.approx(getattr(formula, name), rel=1e-5)
