"""Prater's cone."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analytic._inputs import ACUTE, NON_NEGATIVE, POSITIVE, FloatArray, checked, never_nan, warning
from analytic._numerics import ratio, ratio_or_jaky, select, tangent

BEYOND_RANGE = (
    "The shaft is deeper than Prater's range: the cone's pressure has fallen to zero, so it is the wrong mechanism"
)
UNBOUNDED = "The thrust is infinite: without friction, a hoop stress ratio below 1 lets the cone widen without end"
# Without friction every cone may be as bad as the next. This much picks the limit as φ → 0, and changes no digit.
_LEAST_FRICTION = 1e-40


@dataclass(frozen=True)
class Cone:
    """The worst cone, without dimensions."""

    thrust: FloatArray
    """Over γh²/2."""
    pressure: FloatArray
    """Over γh."""
    cotangent: FloatArray

    @property
    def beyond_range(self) -> NDArray[np.bool_]:
        return (self.pressure < 0) | (self.thrust == 0)


def worst_cone(slenderness: FloatArray, friction: FloatArray, wall: FloatArray, hoop: FloatArray) -> Cone:
    """The maximum over α, for h/r0, tan φ, tan δ and λ.

    In x = cot α the thrust is x (c0 + c1 x − c2 x²) / (e0 + e1 x). Its slope has the sign of a cubic that rises until
    x = c1 / 3c2 and falls after it, so there is one maximum at most, and bisection cannot miss it.
    """
    third, mu = slenderness / 3, np.maximum(friction, _LEAST_FRICTION)
    c0, c1, c2, e0, e1 = 1 - hoop * third * mu, third * (1 - hoop) - mu, third * mu, mu + wall, 1 - wall * mu
    g0, g1, g2, g3 = c0 * e0, 2 * c1 * e0, c1 * e1 - 3 * c2 * e0, -2 * c2 * e1
    high = 1 / mu
    low = np.clip(c1 / np.maximum(3 * c2, 1e-150), 1e-60, high)
    for _ in range(13):
        x = np.sqrt(low * high)
        rising = g0 + x * (g1 + x * (g2 + x * g3)) > 0
        low, high = np.where(rising, x, low), np.where(rising, high, x)
    for _ in range(4):
        step = ratio(g0 + x * (g1 + x * (g2 + x * g3)), g1 + x * (2 * g2 + 3 * x * g3), at_zero=0.0)
        x = np.clip(x - step, low, high)
    weight = x / (e0 + e1 * x)
    thrust = weight * (c0 + x * (c1 - c2 * x))
    # The best α is stationary, so the derivative in depth may hold it fixed.
    pressure = 1.5 * thrust - 0.5 * weight * (1 - mu * x)
    slides, unbounded = thrust > 0, (friction == 0) & (hoop < 1) & (slenderness > 0)
    thrust, pressure = (select(unbounded, np.inf, np.where(slides, part, 0.0)) for part in (thrust, pressure))
    return Cone(thrust, pressure, x * slides)


@dataclass(frozen=True)
class WallLoad:
    """The horizontal force per unit length of wall down to a depth, and the pressure at that depth."""

    thrust: FloatArray
    pressure: FloatArray
    cone_angle: FloatArray
    """α, to the horizontal."""
    in_range: NDArray[np.bool_]
    """False where the shaft is too deep for the cone."""
    warnings: tuple[str, ...]


@never_nan
def prater(
    *,
    radius: ArrayLike,
    depth: ArrayLike,
    unit_weight: ArrayLike,
    friction_angle: ArrayLike,
    wall_friction_angle: ArrayLike = 0.0,
    hoop_ratio: ArrayLike | None = None,
) -> WallLoad:
    """The thrust of the worst cone of cohesionless ground on a shaft wall (Nishimura et al., eqs 7 and 8).

    Ph = max over α of (W tan(α − φ) − T) / (r0 (1 + tan δ tan(α − φ))), with the weight W and the hoop force T per
    radian. `hoop_ratio` is λ, by default 1 − sin φ. The pressure is dPh/dh.

    >>> prater(radius=1, depth=[1, 2], unit_weight=2, friction_angle=30).thrust.round(4)
    array([0.3025, 1.094 ])
    """
    radius, depth, weight, angle, wall, hoop = checked(
        radius=(radius, POSITIVE),
        depth=(depth, NON_NEGATIVE),
        unit_weight=(unit_weight, POSITIVE),
        friction_angle=(friction_angle, ACUTE),
        wall_friction_angle=(wall_friction_angle, ACUTE),
        hoop_ratio=(ratio_or_jaky(hoop_ratio, friction_angle), NON_NEGATIVE),
    )
    cone = worst_cone(depth / radius, tangent(angle), tangent(wall), hoop)
    return WallLoad(
        thrust=cone.thrust * weight * depth**2 / 2,
        pressure=cone.pressure * weight * depth,
        cone_angle=np.degrees(np.arctan2(1, cone.cotangent)),
        in_range=~cone.beyond_range,
        warnings=warning(cone.beyond_range, BEYOND_RANGE)
        + warning(np.isinf(cone.thrust), UNBOUNDED)
        + warning(wall > angle, "wall_friction_angle exceeds friction_angle: the ground would shear beside the wall"),
    )


@never_nan
def limit_depth(
    *,
    radius: ArrayLike,
    friction_angle: ArrayLike,
    wall_friction_angle: ArrayLike = 0.0,
    hoop_ratio: ArrayLike | None = None,
) -> FloatArray:
    """The end of Prater's range: the depth at which the pressure falls to zero, or infinity if it never does.

    >>> print(limit_depth(radius=1, friction_angle=30).round(2))
    8.57
    """
    radius, angle, wall, hoop = checked(
        radius=(radius, POSITIVE),
        friction_angle=(friction_angle, ACUTE),
        wall_friction_angle=(wall_friction_angle, ACUTE),
        hoop_ratio=(ratio_or_jaky(hoop_ratio, friction_angle), NON_NEGATIVE),
    )
    deepest = 1e12
    low, high = np.full(radius.shape, 1 / deepest), np.full(radius.shape, deepest)
    for _ in range(52):
        middle = np.sqrt(low * high)
        beyond = worst_cone(middle, tangent(angle), tangent(wall), hoop).beyond_range
        low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
    return select(high < deepest, radius * high, np.inf)
