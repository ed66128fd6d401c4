"""Terzaghi's loosening pressure, and the plasticity solutions for sand and for clay."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import ACUTE, NON_NEGATIVE, POSITIVE, FloatArray, Range, checked, never_nan, warning
from analytic._numerics import slice_pressure, tangent

STANDS_ALONE = "The tunnel stands unsupported by this formula: its negative pressure is reported as zero"
_FRICTIONAL = Range(0, 90, "()")


@dataclass(frozen=True)
class TunnelSupport:
    """The pressure that a formula asks for. It is never below zero."""

    support_pressure: FloatArray
    warnings: tuple[str, ...]


@never_nan
def loosening_half_width(*, diameter: ArrayLike, friction_angle: ArrayLike) -> FloatArray:
    """Half the width of the loosened column, B1 = R cot((45° + φ/2)/2).

    Its sides meet the tangents to the tunnel that rise at 45° + φ/2 at the level of the crown.

    >>> print(loosening_half_width(diameter=2, friction_angle=30).round(4))
    1.7321
    """
    diameter, angle = checked(diameter=(diameter, POSITIVE), friction_angle=(friction_angle, ACUTE))
    return diameter / 2 / tangent(22.5 + angle / 4)


@never_nan
def loosening(
    *,
    diameter: ArrayLike,
    cover: ArrayLike,
    unit_weight: ArrayLike,
    friction_angle: ArrayLike,
    cohesion: ArrayLike = 0.0,
    surcharge: ArrayLike = 0.0,
    lateral_ratio: ArrayLike = 1.0,
) -> TunnelSupport:
    """Terzaghi's loosening pressure at the crown, as shield-tunnel practice uses it.

    p = (γ B1 − c) (1 − e) / (K tan φ) + q e, with e = exp(−K tan φ C/B1) and B1 the `loosening_half_width`.

    >>> print(loosening(diameter=6, cover=12, unit_weight=18, friction_angle=30).support_pressure.round(1))
    119.3
    """
    diameter, cover, weight, angle, cohesion, surcharge, lateral = checked(
        diameter=(diameter, POSITIVE),
        cover=(cover, NON_NEGATIVE),
        unit_weight=(unit_weight, NON_NEGATIVE),
        friction_angle=(friction_angle, ACUTE),
        cohesion=(cohesion, NON_NEGATIVE),
        surcharge=(surcharge, NON_NEGATIVE),
        lateral_ratio=(lateral_ratio, NON_NEGATIVE),
    )
    half_width = loosening_half_width(diameter=diameter, friction_angle=angle)
    free = slice_pressure(half_width, cover, weight, lateral * tangent(angle), cohesion, surcharge)
    return TunnelSupport(np.maximum(free, 0.0), warning(free < 0, STANDS_ALONE))


@never_nan
def atkinson_potts(*, diameter: ArrayLike, unit_weight: ArrayLike, friction_angle: ArrayLike) -> TunnelSupport:
    """Atkinson and Potts's (1977) safe pressure in sand without a surcharge, at any cover.

    p/γD = Kp/(Kp² − 1), with Kp = (1 + sin φ)/(1 − sin φ).

    >>> print(atkinson_potts(diameter=1, unit_weight=1, friction_angle=30).support_pressure.round(6))
    0.375
    """
    diameter, weight, angle = checked(
        diameter=(diameter, POSITIVE),
        unit_weight=(unit_weight, NON_NEGATIVE),
        friction_angle=(friction_angle, _FRICTIONAL),
    )
    friction = np.radians(angle)
    return TunnelSupport(weight * diameter * np.cos(friction) ** 2 / (4 * np.sin(friction)), ())


@never_nan
def atkinson_potts_mechanism(
    *, diameter: ArrayLike, cover: ArrayLike, unit_weight: ArrayLike, friction_angle: ArrayLike
) -> TunnelSupport:
    """The pressure under which their wedge of sand falls from the crown. The tunnel needs at least this.

    p/γD = (cot φ + φ − π/2) / (4 cos φ), where the wedge ends below the surface: C/R ≥ 1/sin φ − 1.

    >>> print(atkinson_potts_mechanism(diameter=1, cover=2, unit_weight=1, friction_angle=30).support_pressure.round(4))
    0.1977
    """
    diameter, cover, weight, angle = checked(
        diameter=(diameter, POSITIVE),
        cover=(cover, NON_NEGATIVE),
        unit_weight=(unit_weight, NON_NEGATIVE),
        friction_angle=(friction_angle, _FRICTIONAL),
    )
    friction = np.radians(angle)
    pressure = weight * diameter * (1 / np.tan(friction) + friction - np.pi / 2) / (4 * np.cos(friction))
    breaks_out = 2 * cover / diameter < 1 / np.sin(friction) - 1
    return TunnelSupport(pressure, warning(breaks_out, "The wedge would pass the surface, so its pressure is no bound"))


@never_nan
def davis(
    *, diameter: ArrayLike, cover: ArrayLike, unit_weight: ArrayLike, cohesion: ArrayLike, surcharge: ArrayLike = 0.0
) -> TunnelSupport:
    """The pressure of Davis, Gunn, Mair and Seneviratne (1980) in undrained clay of strength c.

    The stability number N = (q + γ (C + R) − p)/c may reach 2 ln(2C/D + 1). That is a static bound only for weightless
    ground.

    >>> print(davis(diameter=6, cover=12, unit_weight=18, cohesion=40).support_pressure.round(1))
    141.2
    """
    diameter, cover, weight, cohesion, surcharge = checked(
        diameter=(diameter, POSITIVE),
        cover=(cover, NON_NEGATIVE),
        unit_weight=(unit_weight, NON_NEGATIVE),
        cohesion=(cohesion, NON_NEGATIVE),
        surcharge=(surcharge, NON_NEGATIVE),
    )
    free = surcharge + weight * (cover + diameter / 2) - 2 * cohesion * np.log1p(2 * cover / diameter)
    return TunnelSupport(np.maximum(free, 0.0), warning(free < 0, STANDS_ALONE))
