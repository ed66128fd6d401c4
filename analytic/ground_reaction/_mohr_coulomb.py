"""Salençon's opening in Mohr-Coulomb ground, arranged so that φ = 0 is an ordinary point."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import ACUTE, NON_NEGATIVE, POSITIVE, SHARE, FloatArray, checked, never_nan, require
from analytic._numerics import exprel, ratio
from analytic.ground_reaction._ground import Ground, passive_excess
from analytic.ground_reaction._reaction import GROUND_POISSON, Reaction, react
from analytic.ground_reaction._support import meeting_pressure

_NO_EQUILIBRIUM = "ground without cohesion has no equilibrium without support"


@dataclass(frozen=True)
class MohrCoulomb(Ground):
    slope: FloatArray
    """K − 1."""
    unconfined: FloatArray
    """q = 2c√K."""

    @property
    def elastic_range(self) -> FloatArray:
        return self.strength(self.initial_stress) / (self.slope + 2)

    def strength(self, pressure: FloatArray) -> FloatArray:
        return self.slope * pressure + self.unconfined

    def yielded_depth(self, pressure: FloatArray) -> FloatArray:
        frictionless = self.yielded_range(pressure) / self.strength(pressure)
        gain = self.slope * frictionless
        return frictionless * ratio(np.log1p(gain), gain, at_zero=1.0)

    def yielded_stress(self, pressure: FloatArray, depth: FloatArray) -> FloatArray:
        return pressure + self.strength(pressure) * depth * exprel(self.slope * depth)

    def yielded_closure(self, pressure: FloatArray) -> FloatArray:
        dilation = passive_excess(self.dilation_angle)
        poisson = self.poisson_ratio
        power = self.slope + dilation + 2
        spread = ((self.slope + 2) * np.exp(power * self.yielded_depth(pressure)) + dilation) / power
        return (1 - poisson) * self.strength(pressure) * spread - (1 - 2 * poisson) * (self.initial_stress - pressure)


@never_nan
def salencon(
    *,
    opening_radius: ArrayLike,
    initial_stress: ArrayLike,
    ground_modulus: ArrayLike,
    ground_poisson_ratio: ArrayLike,
    friction_angle: ArrayLike,
    cohesion: ArrayLike,
    dilation_angle: ArrayLike = 0.0,
    support_pressure: ArrayLike = 0.0,
    support_stiffness: ArrayLike = 0.0,
    release: ArrayLike = 0.0,
) -> Reaction:
    """A circular opening in elastic, perfectly plastic Mohr-Coulomb ground (commonly attributed to Salençon).

    With K = (1 + sin φ)/(1 − sin φ), Kψ likewise, q = 2c√K, D = (K − 1) pi + q and x the plastic radius over a:

        pcr = (2 p0 − q)/(K + 1)        x^(K − 1) = 1 + (K − 1)(pcr − pi)/D
        2G u/a = (1 − ν) D ((K + 1) x^(K + Kψ) + Kψ − 1)/(K + Kψ) − (1 − 2ν)(p0 − pi),   u inward

    The wall's pressure falls from p0 to `support_pressure`. A support that is placed after the share `release` of that
    fall adds `support_stiffness` times the wall's further displacement.

    >>> reaction = salencon(opening_radius=1, initial_stress=30, ground_modulus=10_000, ground_poisson_ratio=0.2,
    ...                     friction_angle=30, cohesion=3.45, dilation_angle=[0, 30])
    >>> reaction.plastic_radius.round(4), (1000 * reaction.wall_displacement).round(3)
    (array([1.735, 1.735]), array([ -8.236, -19.086]))
    """
    radius, stress, modulus, poisson, friction, cohesion, dilation, pressure, stiffness, release = checked(
        opening_radius=(opening_radius, POSITIVE),
        initial_stress=(initial_stress, POSITIVE),
        ground_modulus=(ground_modulus, POSITIVE),
        ground_poisson_ratio=(ground_poisson_ratio, GROUND_POISSON),
        friction_angle=(friction_angle, ACUTE),
        cohesion=(cohesion, NON_NEGATIVE),
        dilation_angle=(dilation_angle, ACUTE),
        support_pressure=(support_pressure, NON_NEGATIVE),
        support_stiffness=(support_stiffness, NON_NEGATIVE),
        release=(release, SHARE),
    )
    require(dilation <= friction, "dilation_angle", dilation, "at most friction_angle = {}", friction)
    require((cohesion > 0) | (friction > 0), "cohesion", cohesion, "above 0 without friction: the ground is a fluid")
    stands = (cohesion > 0) | (pressure > 0)
    require(stands | (stiffness > 0), "support_pressure", pressure, f"above 0: {_NO_EQUILIBRIUM}")
    require(stands | (release < 1), "release", release, f"below 1: {_NO_EQUILIBRIUM}")
    slope = passive_excess(friction)
    ground = MohrCoulomb(stress, modulus, poisson, dilation, slope, 2 * cohesion * np.sqrt(1 + slope))
    return react(ground, radius, meeting_pressure(ground, pressure, stiffness * radius, release))
