"""The ground around a shaft: a sliding cone, the bolted ring, and the strip beside a rough wall."""

import math

import numpy as np
from scipy.integrate import quad, solve_ivp

from benchmarks.problems._shared.search import maximum

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)


def cone_thrust(*, radius: float, depth: float, unit_weight: float, friction: float, wall: float, hoop: float) -> float:
    """The greatest horizontal force on a unit length of wall, from each cone's polygon of forces.

    `friction` and `wall` are the friction angles of the ground and of the wall in degrees, and `hoop` is the ratio of
    hoop to vertical stress.
    """
    friction, wall = math.radians(friction), math.radians(wall)
    # Three Gauss points down the wall sum the cone's weight and hoop force exactly.
    levels = depth * (_NODES + 1) / 2
    thickness = depth * _WEIGHTS / 2

    def thrust(slope: float) -> float:
        reach = (depth - levels) / math.tan(slope)
        weight = unit_weight * thickness @ (reach * (radius + reach / 2))
        hoop_force = hoop * unit_weight * thickness @ (levels * reach)
        # The unknowns are the wall's reaction and the ground's; the rows are outward and upward.
        directions = [[math.cos(wall), -math.sin(slope - friction)], [math.sin(wall), math.cos(slope - friction)]]
        wall_reaction, _ = np.linalg.solve(directions, [-hoop_force, weight])
        return float(wall_reaction) * math.cos(wall) / radius

    # The trial slopes crowd toward φ and 90°, where the worst cone may lie.
    shares = np.concatenate(
        [np.geomspace(1e-7, 0.02, 12), np.linspace(0.05, 0.95, 19), 1 - np.geomspace(0.02, 1e-9, 9)]
    )
    _, greatest = maximum(thrust, friction + (math.pi / 2 - friction) * shares)
    return max(greatest, 0.0)


def ring_safety(
    *,
    radius: float,
    length: float,
    depth: float,
    unit_weight: float,
    cohesion: float,
    plan: float,
    peak: float,
    wall: float,
    lateral: float,
    thrust: float,
) -> float:
    """Resistance over driving force for one sector, each force summed over the face that it acts on.

    The sector spans `plan` degrees and the bolts' `length`, and `thrust` acts on its back. `peak` and `wall` are the
    friction angles of its base and its back, and `lateral` is the ratio of the stress on its sides to the vertical.
    """
    half_angle = math.radians(plan) / 2
    outer_radius = radius + length
    driving = quad(lambda angle: thrust * outer_radius * math.cos(angle), -half_angle, half_angle)[0]
    base_area = quad(lambda distance: 2 * half_angle * distance, radius, outer_radius)[0]
    weight = unit_weight * depth * base_area
    downdrag = 2 * half_angle * outer_radius * thrust * math.tan(math.radians(wall))
    side_force = quad(lambda level: lateral * unit_weight * level * length, 0, depth)[0]
    base_resistance = (weight + downdrag) * math.tan(math.radians(peak)) + cohesion * base_area
    return (base_resistance + 2 * side_force * math.sin(half_angle)) / driving


def rest_pressure(depths: np.ndarray, *, unit_weight: float, lateral: float, wall: float, zone: float) -> np.ndarray:
    """The pressure on a wall of friction angle `wall`, whose shear fades evenly over a width `zone` × √depth."""
    shear_rate = 2 * math.tan(math.radians(wall)) / zone

    # In √depth the equation has no singularity at the surface.
    def gradient(root_depth: float, pressure: np.ndarray) -> np.ndarray:
        return 2 * lateral * (unit_weight * root_depth - shear_rate * pressure)

    roots = np.sqrt(depths)
    negligible_stress = 1e-15 * unit_weight * depths[-1]
    return solve_ivp(gradient, (0, roots[-1]), [0.0], "DOP853", roots, rtol=1e-13, atol=negligible_stress).y[0]
