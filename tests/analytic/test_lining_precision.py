"""The thick ring against a 150-digit solution of the boundary conditions, which shares none of its algebra."""

import itertools

import mpmath
import numpy as np
import pytest

from analytic import lining

CASES = list(itertools.product(["no-slip", "full-slip"], ["excavation", "external"]))
NAMES = ["radial_stress", "hoop_stress", "shear_stress", "radial_displacement", "tangential_displacement"]
TOLERANCE = 1e-11


def michell(power, r, poisson, shear_modulus):
    """σr, σθ, τ, ur, uθ of the Airy function r^power cos 2θ, with tension positive (Michell's table)."""
    kappa = 3 - 4 * poisson
    radial, tangential = {2: (-2, 2), 4: (kappa - 3, kappa + 3), -2: (2, 2), 0: (kappa + 1, 1 - kappa)}[power]
    stress, length = r ** (power - 2), r ** (power - 1) / (2 * shear_modulus)
    factors = [(power - 4) * stress, power * (power - 1) * stress, 2 * (power - 1) * stress]
    return mpmath.matrix([*factors, radial * length, tangential * length])


def lame(power, r, poisson, shear_modulus):
    """The same for the uniform states: constant stress (power 2) and the one that decays (power 0)."""
    if power == 2:
        return mpmath.matrix([1, 1, 0, (1 - 2 * poisson) * r / (2 * shear_modulus), 0])
    return mpmath.matrix([r**-2, -(r**-2), 0, -1 / (2 * shear_modulus * r), 0])


def harmonic(basis, ring_powers, ground_powers, far, case):
    """Functions of r for the lining and the ground, in one harmonic."""
    b, a, release = case["outer_radius"], case["outer_radius"] - case["thickness"], case["release"]
    ring, ground = (
        (case[f"{part}_poisson_ratio"], case[f"{part}_modulus"] / (2 + 2 * case[f"{part}_poisson_ratio"]))
        for part in ("lining", "ground")
    )
    tractions = [0, 2] if basis is michell else [0]
    ring_powers = [power for power in ring_powers if a > 0 or power > 0]

    def initial(r):
        state = far * basis(2, r, *ground)
        if case["loading"] == "excavation":
            state[3] = state[4] = 0
        return state

    def combine(powers, constants, r, material):
        return sum((c * basis(n, r, *material) for n, c in zip(powers, constants, strict=True)), mpmath.zeros(5, 1))

    inside, outside = [basis(n, b, *ring) for n in ring_powers], [basis(n, b, *ground) for n in ground_powers]
    rows = [[basis(n, a, *ring)[i] for n in ring_powers] + [0] * len(outside) + [0] for i in tractions if a > 0]
    slips = basis is michell and case["interface"] == "full-slip"
    for i in [0, 3] if slips or basis is lame else [0, 2, 3, 4]:
        rows.append([v[i] for v in inside] + [-v[i] for v in outside] + [initial(b)[i]])
    if slips:
        rows.append([v[2] for v in inside] + [0] * len(outside) + [0])
        rows.append([0] * len(inside) + [-v[2] for v in outside] + [initial(b)[2]])
    constants = list(mpmath.lu_solve([row[:-1] for row in rows], [row[-1] for row in rows]) * (1 - release))
    unlined = mpmath.lu_solve([[v[i] for v in outside] for i in tractions], [-initial(b)[i] for i in tractions])
    of_ring = constants[: len(inside)]
    of_ground = [c + release * u for c, u in zip(constants[len(inside) :], unlined, strict=True)]
    return (
        lambda r: combine(ring_powers, of_ring, r, ring),
        lambda r: initial(r) + combine(ground_powers, of_ground, r, ground),
        dict(zip(ring_powers, of_ring, strict=True)),
    )


def exact_values(inputs, ring_radii, ground_radii, angles):
    case = {key: value if isinstance(value, str) else mpmath.mpf(value) for key, value in inputs.items()}
    p, k, b = case["vertical_stress"], case["lateral_ratio"], case["outer_radius"]
    a = b - case["thickness"]
    uniform = harmonic(lame, [2, 0], [0], -p * (1 + k) / 2, case)
    oval = harmonic(michell, [2, 4, -2, 0], [-2, 0], p * (1 - k) / 4, case)
    cosines, sines = ([f(mpmath.radians(2 * angle)) for angle in angles] for f in (mpmath.cos, mpmath.sin))
    values = {}
    for side, (part, radii) in enumerate([("lining", [a, *ring_radii[1:]]), ("ground", ground_radii)]):
        states = [(uniform[side](r), oval[side](r)) for r in (max(mpmath.mpf(r), b / 10**90) for r in radii)]
        for i, name in enumerate(NAMES):
            sign, waves = -1 if i < 3 else 1, sines if i in (2, 4) else cosines
            values[part, name] = [[sign * (mean[i] + part2[i] * wave) for wave in waves] for mean, part2 in states]

    def integral(n):
        return mpmath.log(b / a) if n == -1 else (b ** (n + 1) - a ** (n + 1)) / (n + 1)

    hoop_mean = {n - 2: c if n else -c for n, c in uniform[2].items()}
    hoop_oval = {n - 2: c * n * (n - 1) for n, c in oval[2].items()}
    for name, weigh in [("thrust", integral), ("moment", lambda n: integral(n + 1) - (a + b) / 2 * integral(n))]:
        mean, amplitude = (sum(c * weigh(n) for n, c in terms.items()) for terms in (hoop_mean, hoop_oval))
        values[name] = [-mean - amplitude * wave for wave in cosines]
    values["shear"] = [-wave * sum(2 * (n - 1) * c * integral(n - 2) for n, c in oval[2].items()) for wave in sines]
    values["contact_pressure"] = values["lining", "radial_stress"][-1]
    values["inner_hoop_stress"], values["outer_hoop_stress"] = (values["lining", "hoop_stress"][i] for i in (0, -1))
    values["wall_displacement"] = values["ground", "radial_displacement"][0]
    poisson = case["ground_poisson_ratio"]
    before = -p * (1 + k) / 2 * (1 - 2 * poisson) * (1 + poisson) * b / case["ground_modulus"]
    moved = uniform[1](b)[3] + (before if case["loading"] == "excavation" else 0)
    if abs(moved) > 1e-100:
        total, share = before / moved, -uniform[1](b)[0] / (p * (1 + k) / 2)
        values["stiffness"] = [total, total * share, total * (1 - share)]
    return {key: np.array(value, dtype=float) for key, value in values.items()}


def assert_exact(inputs):
    b, t = inputs["outer_radius"], inputs["thickness"]
    ring_radii, ground_radii, angles = [b - t, b - 0.7 * t, b - 0.4 * t, b], [b, 1.3 * b, 4 * b], [0, 31, 45, 90]
    with mpmath.workdps(150):
        exact = exact_values(inputs, ring_radii, ground_radii, angles)
    tunnel = lining.solve(**inputs)
    fields = {
        "lining": tunnel.lining(radius=np.c_[ring_radii], angle=angles),
        "ground": tunnel.ground(radius=np.c_[ground_radii], angle=angles),
    }
    for key, reference in exact.items():
        scale = np.abs(reference).max()
        if key == "stiffness":
            value = [getattr(tunnel, f"{part}_support_stiffness") for part in ("total", "lining", "ground")]
            scale = max(scale, 1)
        elif isinstance(key, tuple):
            value = getattr(fields[key[0]], key[1])
        else:
            value = getattr(tunnel, key)(angle=angles)
        # Each quantity is held to its own peak, however small. The floor only serves one that is identically zero.
        np.testing.assert_allclose(value, reference, rtol=0, atol=TOLERANCE * scale + 1e-70, err_msg=f"{key} {inputs}")


def inputs_for(interface, loading, *, relative, stiffness, ground, ring, lateral=0.37, release=0.0):
    return {
        "outer_radius": 3.7,
        "thickness": 3.7 * relative,
        "ground_modulus": 2.3e8,
        "ground_poisson_ratio": ground,
        "lining_modulus": 2.3e8 * stiffness,
        "lining_poisson_ratio": ring,
        "vertical_stress": 4.1e5,
        "lateral_ratio": lateral,
        "interface": interface,
        "loading": loading,
        "release": release if loading == "excavation" else 0.0,
    }


@pytest.mark.parametrize(("interface", "loading"), CASES)
@pytest.mark.parametrize("relative", [1e-9, 1e-4, 0.0999, 1 - 1e-9, 1])
def test_corners_of_the_range(interface, loading, relative):
    for stiffness, (ground, ring) in itertools.product([1e-12, 3, 1e12, 1e30], [(0.5, 0.17), (0, 0.5)]):
        assert_exact(inputs_for(interface, loading, relative=relative, stiffness=stiffness, ground=ground, ring=ring))


@pytest.mark.parametrize(("interface", "loading"), CASES)
def test_random_inputs(interface, loading):
    random = np.random.default_rng(0)
    for _ in range(15):
        varied = {
            "relative": 10 ** random.uniform(-5, 0),
            "stiffness": 10 ** random.uniform(-4, 8),
            "ground": random.uniform(-0.9, 0.5),
            "ring": random.uniform(-0.9, 0.5),
            "lateral": random.choice([0, 1, random.uniform(0, 3)]),
            "release": random.uniform(0, 1),
        }
        assert_exact(inputs_for(interface, loading, **varied))
