from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from analytic import lining

seeded = settings(derandomize=True, max_examples=25, deadline=None, database=None)
TUNNEL = {
    "outer_radius": 3.7,
    "thickness": 0.41,
    "ground_modulus": 2.3e8,
    "ground_poisson_ratio": 0.37,
    "lining_modulus": 3.1e10,
    "lining_poisson_ratio": 0.17,
    "vertical_stress": 4.1e5,
    "lateral_ratio": 0.45,
    "interface": "no-slip",
}
ANGLES = np.array([0, 27, 45, 90, 200])
tunnels = st.fixed_dictionaries(
    {
        "thickness": st.floats(0.01, 3.6),
        "lining_modulus": st.floats(7, 13).map(lambda power: 10**power),
        "ground_poisson_ratio": st.floats(0, 0.5),
        "lining_poisson_ratio": st.floats(0, 0.5),
        "lateral_ratio": st.floats(0, 3),
        "interface": st.sampled_from(["no-slip", "full-slip"]),
    }
).map(lambda varied: TUNNEL | varied)


def solve(inputs=TUNNEL, **changes):
    return lining.solve(**{"loading": "excavation"} | inputs | changes)


@seeded
@given(tunnels, st.floats(1e-3, 1e3), st.floats(1e-6, 1e3))
def test_any_consistent_units_give_the_same_tunnel(inputs, length, stress):
    scaled = {key: inputs[key] * length for key in ("outer_radius", "thickness")}
    scaled |= {key: inputs[key] * stress for key in ("ground_modulus", "lining_modulus", "vertical_stress")}
    one, other = solve(inputs), solve(inputs, **scaled)
    for name, factor in [("thrust", stress * length), ("moment", stress * length**2), ("wall_displacement", length)]:
        expected = getattr(one, name)(angle=ANGLES)
        assert_allclose(getattr(other, name)(angle=ANGLES) / factor, expected, atol=1e-10 * abs(expected).max())


@seeded
@given(tunnels)
def test_a_quarter_of_the_ring_is_in_equilibrium(inputs):
    tunnel, radius = solve(inputs), inputs["outer_radius"]
    nodes, weights = np.polynomial.legendre.leggauss(12)
    angle, arcs = 45 * (nodes + 1), radius * np.pi / 4 * weights
    pressure, shear = tunnel.contact_pressure(angle=angle), tunnel.contact_shear(angle=angle)
    downward = arcs @ (pressure * np.cos(np.radians(angle)) - shear * np.sin(np.radians(angle)))
    assert_allclose(tunnel.thrust(angle=90), downward, atol=1e-5)
    ends = tunnel.moment(angle=[0, 90]) + tunnel.thrust(angle=[0, 90]) * (radius - inputs["thickness"] / 2)
    assert_allclose(ends[0] - ends[1], radius * arcs @ shear, atol=1e-5)


@seeded
@given(tunnels)
def test_external_load_scales_each_harmonic(inputs):
    poisson = inputs["ground_poisson_ratio"]
    before, after = (solve(inputs, loading=loading).thrust(angle=[0, 90]) for loading in ("external", "excavation"))
    assert_allclose(before.sum(), 2 * (1 - poisson) * after.sum())
    assert_allclose(np.diff(before), 4 * (1 - poisson) / (3 - 4 * poisson) * np.diff(after), atol=1e-7)


@seeded
@given(tunnels)
def test_a_thicker_lining_carries_more_and_release_relieves_it(inputs):
    assert np.all(np.diff(solve(inputs, thickness=np.linspace(0, 3.6, 9)).thrust(angle=45)) > 0)
    assert np.all(np.diff(solve(inputs, release=np.linspace(0, 1, 9)).thrust(angle=45)) < 0)


@pytest.mark.parametrize("interface", ["no-slip", "full-slip"])
@pytest.mark.parametrize("changes", [{"thickness": 0}, {"thickness": 0, "loading": "external"}, {"release": 1}])
def test_no_lining_is_kirsch(interface, changes):
    points = {"radius": np.c_[[3.7, 4.4, 20]], "angle": ANGLES}
    ground = {
        key: TUNNEL[key] for key in ("ground_modulus", "ground_poisson_ratio", "vertical_stress", "lateral_ratio")
    }
    kirsch = lining.kirsch(opening_radius=3.7, **ground, **points, loading=changes.get("loading", "excavation"))
    tunnel = solve(interface=interface, **changes)
    for name, values in asdict(tunnel.ground(**points)).items():
        assert_allclose(values, getattr(kirsch, name), atol=1e-13 * abs(values).max())
    assert not np.any([tunnel.thrust(angle=ANGLES), tunnel.moment(angle=ANGLES), tunnel.shear(angle=ANGLES)])
    assert tunnel.warnings == ()


def test_tension_at_the_interface_is_flagged():
    assert solve().warnings == ()
    (message,) = solve(lateral_ratio=[0, 1], thickness=0.01, lining_modulus=1e9).warnings
    assert "tension" in message
    assert "1 of 2 cases" in message


def test_an_incompressible_core_has_stiffnesses_that_are_never_nan():
    core = {"thickness": 3.7, "lining_poisson_ratio": 0.5}
    rigid = solve(**core, loading="external")
    assert rigid.total_support_stiffness == np.inf == -rigid.ground_support_stiffness
    assert "infinite" in rigid.warnings[-1]
    for loading in ("external", "excavation"):
        same = solve(**core, ground_poisson_ratio=0.5, lining_modulus=2.3e8, loading=loading)
        assert (same.total_support_stiffness, same.lining_support_stiffness, same.ground_support_stiffness) == (1, 1, 0)


def test_a_result_does_not_follow_later_changes_to_its_inputs():
    radii = np.array([3.0, 4.0])
    tunnel = solve(outer_radius=radii)
    before = tunnel.thrust(angle=0)
    radii[:] = 9
    assert_allclose(tunnel.thrust(angle=0), before)


@pytest.mark.parametrize(("part", "radius"), [("lining", 3.2), ("lining", 3.8), ("ground", 3.6)])
def test_a_point_outside_its_material_is_refused(part, radius):
    with pytest.raises(ValueError, match=rf"radius must be .*3\.7.*; got {radius}"):
        getattr(solve(), part)(radius=radius, angle=0)


@seeded
@given(tunnels)
def test_the_thin_shell_is_its_published_form(inputs):
    r, t, e, nu, shell_e, shell_nu, p, k, interface = inputs.values()
    ratio, m = e * (1 - shell_nu**2) / (shell_e * (1 - nu**2)), 1 - nu
    c, f = ratio * r / t, ratio * 12 * (r / t) ** 3
    a0 = c * f * m / (c + f + c * f * m)
    if interface == "no-slip":
        beta = ((6 + f) * c * m + 2 * f * nu) / (3 * f + 3 * c + 2 * c * f * m)
        b2 = c * m / (2 * (c * m + 4 * nu - 6 * beta - 3 * beta * c * m))
        thrust, moment = 1 + 2 * beta * b2, (1 - 2 * beta * b2 + 2 * b2) / 2
    else:
        thrust = moment = 1 - (f + 6) * m / (f * m + 3 * (5 - 6 * nu))
    shell = lining.thin_shell(**inputs)
    assert_allclose(shell.thrust(angle=90), p * r / 2 * ((1 + k) * (1 - a0) + (1 - k) * thrust), atol=1e-4)
    assert_allclose(shell.moment(angle=0), p * r**2 / 2 * (1 - k) * moment, atol=1e-4)
    assert bool(shell.warnings) == (t / r > 0.05)
