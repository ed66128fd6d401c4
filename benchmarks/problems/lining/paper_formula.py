"""The lining solution as a reader would type it from Kiyama et al., eqs 2-29, with the corrections of docs/lining.md.

This is the subject of the injected faults in `faults.py`, which edit its source. The symbols are the paper's, with
`_l` for its overbar (the lining), and tension is positive until the last step. Use `analytic.lining` for real work.
"""

import numpy as np

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(20)


def lining(
    outer_radius: float,
    thickness: float,
    ground_modulus: float,
    ground_poisson_ratio: float,
    lining_modulus: float,
    lining_poisson_ratio: float,
    vertical_stress: float,
    lateral_ratio: float,
    release: float,
    interface: str,
    loading: str,
) -> dict[str, float]:
    """Every lining quantity. Stresses are worked in units of the ground's modulus, and lengths in units of b."""
    b, a = outer_radius, 1 - thickness / outer_radius
    p, k = vertical_stress / ground_modulus, lateral_ratio
    nu, nu_l, e_l = ground_poisson_ratio, lining_poisson_ratio, lining_modulus / ground_modulus
    mu, mu_l = 1 / (2 * (1 + nu)), e_l / (2 * (1 + nu_l))
    lam, lam_l = 2 * mu * nu / (1 - 2 * nu), 2 * mu_l * nu_l / (1 - 2 * nu_l)
    sum_g, sum_l = lam + mu, lam_l + mu_l
    excavated = loading == "excavation"

    # Eqs 26, 13-17 and 27.
    l_star, m_star = -(1 + nu) * (1 - 2 * nu) * (1 + k) * p / 2, -(1 + nu) * (1 - k) * p / 2
    c0, e2p = -p * (1 + k) / (2 * sum_g), -p * (1 - k) / (4 * mu)
    drive = (lam + 2 * mu) / (2 * mu) * c0 - excavated * l_star
    e0_l = drive * a**2 / (a**2 + mu_l / sum_l + mu_l / mu * (1 - a**2))
    c0_l = 2 * mu_l / sum_l * e0_l / a**2

    # Eqs 18-23, 28 and 29.
    gap = -e2p + excavated * m_star
    radial = [-2 * sum_g, 6 * mu, 0, 2 * mu_l, 2 * sum_l, -6 * mu_l]
    if interface == "full-slip":
        ground_shear = [-sum_g, 6 * mu, 0, 0, 0, 0]
        lining_shear = [0, 0, sum_l, -2 * mu_l, sum_l, -6 * mu_l]
        contact = [-(lam + 2 * mu) / (2 * mu), 1, lam_l / (6 * mu_l), -1, (lam_l + 2 * mu_l) / (2 * mu_l), -1]
        rows, loads = [ground_shear, lining_shear, contact], [-2 * mu * e2p, 0, gap]
    else:
        shear = [-sum_g, 6 * mu, sum_l, -2 * mu_l, sum_l, -6 * mu_l]
        bond = [-(lam + 2 * mu) / (2 * mu), 1, lam_l / (6 * mu_l), -1, (lam_l + 2 * mu_l) / (2 * mu_l), -1]
        stick = [-1 / 2, -1, (2 * lam_l + 3 * mu_l) / (6 * mu_l), -1, 1 / 2, 1]
        rows, loads = [shear, bond, stick], [-2 * mu * e2p, gap, gap]
    free_radial = [0, 0, 0, 2 * mu_l * a**4, 2 * sum_l * a**2, -6 * mu_l]
    free_shear = [0, 0, sum_l * a**6, -2 * mu_l * a**4, sum_l * a**2, -6 * mu_l]
    system = np.array([radial, *rows, free_radial, free_shear])
    _, _, a2_l, e2p_l, c2_l, e2_l = np.linalg.solve(system, np.array([2 * mu * e2p, *loads, 0, 0]))

    # Eq 3, each field as its uniform part and its factor of cos 2θ. The hoop stress is a sum of powers of r.
    hoop = ({0: sum_l * c0_l, -2: 2 * mu_l * e0_l}, {2: 2 * sum_l * a2_l, 0: -2 * mu_l * e2p_l, -4: 6 * mu_l * e2_l})
    pressure = np.array([sum_l * c0_l - 2 * mu_l * e0_l, 2 * sum_l * c2_l + 2 * mu_l * e2p_l - 6 * mu_l * e2_l])
    ovalling = -lam_l / (6 * mu_l) * a2_l - (lam_l + 2 * mu_l) / (2 * mu_l) * c2_l + e2p_l + e2_l
    lined = np.array([c0_l / 2 + e0_l, ovalling])
    unlined = -p / (4 * mu) * np.array([1 + k, (1 - k) * (3 - 4 * nu)])
    middle, half = (1 + a) / 2, (1 - a) / 2
    r, dr = middle + half * _POINTS, half * _WEIGHTS
    across = np.array([sum(factor * r**power for power, factor in part.items()) for part in hoop])
    inner = np.array([sum(factor * a**power for power, factor in part.items()) for part in hoop])

    carried = (1 - release) * ground_modulus
    wall = (1 - release) * lined + release * unlined
    fields = {
        "thrust": -carried * b * (across @ dr),
        "moment": -carried * b**2 * (across @ ((r - middle) * dr)),
        "contact_pressure": -carried * pressure,
        "inner_hoop_stress": -carried * inner,
        "wall_displacement": b * wall,
    }
    places = {"crown": 1, "springline": -1}
    at_places = {
        f"{name}_{at}": mean + cos * wave for name, (mean, wave) in fields.items() for at, cos in places.items()
    }

    # Eqs 30-39.
    total = l_star / (wall[0] + excavated * l_star)
    of_lining = total * fields["contact_pressure"][0] / (vertical_stress * (1 + k) / 2)
    return at_places | {
        "thrust_mean": fields["thrust"][0],
        "total_support_stiffness": total,
        "lining_support_stiffness": of_lining,
        "ground_support_stiffness": total - of_lining,
    }
