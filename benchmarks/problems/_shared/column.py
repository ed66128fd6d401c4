"""A column of ground that slides between vertical faces."""

import math

import numpy as np
from scipy.integrate import solve_ivp


def column_pressure(
    depths: np.ndarray,
    *,
    width: float,
    unit_weight: float,
    friction_angle: float,
    cohesion: float,
    surcharge: float,
    lateral_ratio: float,
    circle: bool = False,
    rising: bool = False,
) -> np.ndarray:
    """The mean vertical stress at increasing depths, by integrating the balance of a slice. Ground takes no tension."""
    area = math.pi * width**2 / 4 if circle else width
    perimeter = math.pi * width if circle else 2.0
    friction = lateral_ratio * math.tan(math.radians(friction_angle))
    bottom = depths[-1]
    if bottom == 0:
        return np.full(len(depths), surcharge)

    def gradient(depth: float, stress: np.ndarray) -> np.ndarray:
        shear = (cohesion + friction * stress) * perimeter / area
        return unit_weight + (shear if rising else -shear)

    # Deep over a lowered door the equation is stiff.
    method = "DOP853" if rising else "LSODA"
    negligible_stress = 1e-15 * unit_weight * min(width, bottom)
    solution = solve_ivp(gradient, (0, bottom), [surcharge], method, depths, rtol=1e-13, atol=negligible_stress)
    if not solution.success:
        raise ArithmeticError(f"the slice equation could not be integrated: {solution.message}")
    return np.maximum(solution.y[0], 0.0)
