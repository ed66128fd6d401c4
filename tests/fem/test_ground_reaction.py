"""The elastoplastic model: its return to the yield surface, its results, its error estimate and its refusals."""

import numpy as np
import pytest
from scipy.integrate import simpson

from analytic.ground_reaction import carranza_torres, ring_stiffness, salencon
from fem.ground_reaction import HoekBrown, Lining, MohrCoulomb, NotConvergedError, Opening, body, excavate
from fem.plasticity import returned
from fem.strength import flow_ratio

SOIL = MohrCoulomb(friction_angle=27, cohesion=0.9)
ROCK = HoekBrown(intact_strength=23, mb=1.3, s=0.002)
CLAY = MohrCoulomb(friction_angle=0, cohesion=4)
SAND = MohrCoulomb(friction_angle=36, cohesion=0)
each_strength = pytest.mark.parametrize("strength", [SOIL, ROCK], ids=["soil", "rock"])


def opening(strength, **changed):
    given = {"radius": 3.3, "initial_stress": 11, "modulus": 1700, "poisson_ratio": 0.31}
    return Opening(strength=strength, **given | changed)


def closed_form(case):
    support, lining = {}, case.lining
    if lining:
        ring = {
            "thickness": lining.thickness,
            "lining_modulus": lining.modulus,
            "lining_poisson_ratio": lining.poisson_ratio,
        }
        support = {"support_stiffness": ring_stiffness(opening_radius=3.3, **ring), "release": lining.release}
    return (salencon if isinstance(case.strength, MohrCoulomb) else carranza_torres)(
        opening_radius=3.3,
        initial_stress=11,
        ground_modulus=1700,
        ground_poisson_ratio=case.poisson_ratio,
        dilation_angle=case.dilation_angle,
        support_pressure=case.support_pressure,
        **vars(case.strength),
        **support,
    )


def trials(strength):
    trial = np.random.default_rng(0).uniform(-8, 25, (3, 500, 1))
    return trial, returned(trial, strength, 12, np.True_)


@each_strength
def test_a_returned_stress_is_on_the_surface_and_has_flowed_by_the_rule(strength):
    trial, response = trials(strength)
    stress, yielding = response.stress, response.yielding
    excess = strength.excess(stress.max(axis=0), stress.min(axis=0))
    assert excess[yielding] == pytest.approx(0, abs=1e-10)
    assert (excess[~yielding] <= 0).all() and (stress == trial)[:, ~yielding].all()

    apart = np.ptp(stress, axis=0) > 1e-9
    flow, major, minor = trial - stress, stress == stress.max(axis=0), stress == stress.min(axis=0)
    shortening, lengthening = (flow * major)[:, apart], -(flow * minor)[:, apart]
    assert min(shortening.min(), lengthening.min()) >= -1e-12
    assert lengthening.sum(axis=0) == pytest.approx(flow_ratio(12) * shortening.sum(axis=0))
    assert not flow[~major & ~minor].any()
    # The sample reaches a face, both kinds of corner, and the apex.
    kinds = set(zip(major.sum(axis=0)[yielding], minor.sum(axis=0)[yielding], strict=True))
    assert kinds == {(1, 1), (2, 1), (1, 2), (3, 3)}


@each_strength
def test_the_tangent_is_the_derivative_of_the_return(strength):
    trial, response = trials(strength)
    for axis, step in enumerate(1e-6 * np.eye(3)[:, :, None, None]):
        up, down = (returned(trial + sign * step, strength, 12, np.True_).stress for sign in (1, -1))
        np.testing.assert_allclose((up - down) / 2e-6, response.tangent[:, axis], atol=1e-6)


@pytest.mark.parametrize(
    "case",
    [
        opening(SOIL, dilation_angle=8, support_pressure=2.5),
        opening(ROCK, dilation_angle=20, support_pressure=0.3, poisson_ratio=0.47),
        opening(CLAY, poisson_ratio=0.5),
        opening(SAND, dilation_angle=36, poisson_ratio=0.45, support_pressure=1.2),
        opening(SOIL, support_pressure=8),
        opening(SOIL, lining=Lining(thickness=0.4, modulus=9000, poisson_ratio=0.17, release=0.6)),
    ],
    ids=["soil", "rock", "undrained clay", "sand", "elastic", "lined"],
)
def test_the_closed_forms_lie_within_the_error_estimate_where_they_hold(case):
    result, exact = excavate(case), closed_form(case)
    assert not result.axial_yield and not exact.axial_yield
    for name in ("wall_displacement", "plastic_radius", "critical_pressure", "support_pressure"):
        found = getattr(result, name)
        assert abs(found.value - getattr(exact, name)) <= found.error <= 3e-5 * abs(found.value), name
    profile = exact.profile(radius=result.profile.radius)
    for name in ("radial_stress", "hoop_stress", "axial_stress"):
        np.testing.assert_allclose(getattr(result.profile, name), getattr(profile, name), atol=3e-3)
    assert result.curve.wall_displacement[-1] == result.wall_displacement.value


@each_strength
def test_a_corner_adds_the_flow_along_the_tunnel(strength):
    """The stresses in the section are fixed by statics, so the flow rule can be integrated with σz capped at σθ."""
    case = opening(strength, dilation_angle=15, poisson_ratio=0.13)
    result, formula, flow = excavate(case), closed_form(case), flow_ratio(15)
    radius = np.linspace(3.3, formula.plastic_radius, 2001)
    ground = formula.profile(radius=radius)
    change = (
        np.array([ground.radial_stress, ground.hoop_stress, np.minimum(ground.axial_stress, ground.hoop_stress)]) - 11
    )
    elastic = (1.13 * change - 0.13 * change.sum(axis=0)) / 1700
    weight = (radius / 3.3) ** flow
    wall = weight[-1] * ground.radial_displacement[-1] + simpson(weight * ([1, flow, flow] @ elastic), x=radius)

    assert result.axial_yield and formula.axial_yield
    assert abs(result.wall_displacement.value - wall) <= result.wall_displacement.error
    assert wall / formula.wall_displacement > 1.01
    assert result.profile.axial_stress[0] == result.profile.hoop_stress[0]


def test_units_do_not_matter():
    strength = MohrCoulomb(friction_angle=27, cohesion=0.9e6)
    pascals = excavate(opening(strength, radius=3300, initial_stress=11e6, modulus=1.7e9, support_pressure=5e6))
    megapascals = excavate(opening(SOIL, support_pressure=5))
    assert pascals.wall_displacement.value == pytest.approx(1000 * megapascals.wall_displacement.value, rel=1e-9)


def test_a_wall_that_is_not_unloaded_stays_at_rest():
    result = excavate(opening(SOIL, support_pressure=11))
    assert (result.wall_displacement.value, result.plastic_radius.value) == (0, 3.3)


def test_sand_without_support_has_no_equilibrium():
    with pytest.raises(NotConvergedError, match="no equilibrium"):
        excavate(opening(SAND))


def test_a_step_that_does_not_converge_is_an_error(monkeypatch):
    monkeypatch.setattr(body, "ITERATIONS", 2)
    with pytest.raises(NotConvergedError, match="no equilibrium once the wall's pressure fell"):
        excavate(opening(ROCK))


@pytest.mark.parametrize(
    "changed",
    [
        {"radius": 0},
        {"modulus": np.nan},
        {"poisson_ratio": 0.6},
        {"dilation_angle": 28},
        {"support_pressure": 12},
    ],
    ids=str,
)
def test_impossible_input_is_named(changed):
    with pytest.raises(ValueError, match=f"^{next(iter(changed))} must be"):
        opening(SOIL, **changed)
