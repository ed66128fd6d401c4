"""What several closed forms share, written so that removable singularities are ordinary points."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analytic._inputs import ACUTE, FloatArray, checked


def select(condition: ArrayLike, chosen: ArrayLike, otherwise: ArrayLike) -> FloatArray:
    """`numpy.where` that gives a scalar for scalars, as arithmetic does."""
    return np.where(condition, chosen, otherwise)[()]


def ratio(numerator: ArrayLike, denominator: ArrayLike, *, at_zero: ArrayLike) -> FloatArray:
    """The quotient, and its limit `at_zero` where the denominator vanishes."""
    vanishes = np.equal(denominator, 0)
    return select(vanishes, at_zero, np.divide(numerator, np.where(vanishes, 1.0, denominator)))


def exprel(x: FloatArray) -> FloatArray:
    """(exp(x) − 1) / x. Importing scipy's would cost more than a million evaluations."""
    return ratio(np.expm1(x), x, at_zero=1.0)


def exprel2(x: NDArray[Any]) -> NDArray[Any]:
    """(exp(x) − 1 − x) / x², for real or complex x."""
    small = np.abs(x) < 0.1
    series = np.polyval([1 / math.factorial(n) for n in range(11, 1, -1)], np.where(small, x, 0.0))
    large = np.where(small, 1.0, x)
    return select(small, series, (exprel(large) - 1) / large)


def tangent(degrees: FloatArray) -> FloatArray:
    return np.tan(np.radians(degrees))


def jaky_ratio(friction_angle: FloatArray) -> FloatArray:
    """1 − sin φ, which stays positive for every angle below 90° in this form."""
    angle = np.radians(friction_angle)
    return np.cos(angle) ** 2 / (1 + np.sin(angle))


def ratio_or_jaky(lateral_ratio: ArrayLike | None, friction_angle: ArrayLike) -> ArrayLike:
    """The given ratio of horizontal to vertical stress, or 1 − sin φ if there is none."""
    return jaky_ratio(*checked(friction_angle=(friction_angle, ACUTE))) if lateral_ratio is None else lateral_ratio


def slice_pressure(
    radius: FloatArray,
    depth: FloatArray,
    unit_weight: FloatArray,
    friction: FloatArray,
    cohesion: FloatArray,
    surcharge: FloatArray,
) -> FloatArray:
    """The solution of dσ/dz = γ − (c + friction σ)/R from σ = q. A rising column has negative friction and c."""
    exponent = -friction * depth / radius
    return (unit_weight - cohesion / radius) * depth * exprel(exponent) + surcharge * np.exp(exponent)
