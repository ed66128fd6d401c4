"""Carranza-Torres and Fairhurst's opening in Hoek-Brown ground, in stresses that are not scaled by mb."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import ACUTE, NON_NEGATIVE, POSITIVE, SHARE, FloatArray, Range, checked, never_nan
from analytic._numerics import exprel2
from analytic.ground_reaction._any_exponent import GeneralHoekBrown
from analytic.ground_reaction._ground import Ground, passive_excess
from analytic.ground_reaction._reaction import GROUND_POISSON, Reaction, react
from analytic.ground_reaction._support import meeting_pressure


@dataclass(frozen=True)
class HoekBrown(Ground):
    gain: FloatArray
    """M = mb σci."""
    unconfined: FloatArray
    """σci √s."""

    @property
    def elastic_range(self) -> FloatArray:
        initial = self.strength(self.initial_stress)
        return 2 * initial**2 / (self.gain + np.hypot(self.gain, 4 * initial))

    def strength(self, pressure: FloatArray) -> FloatArray:
        return np.sqrt(self.gain * pressure + self.unconfined**2)

    def yielded_depth(self, pressure: FloatArray) -> FloatArray:
        return 2 * self.yielded_range(pressure) / (2 * self.elastic_range + self.strength(pressure))

    def yielded_stress(self, pressure: FloatArray, depth: FloatArray) -> FloatArray:
        return pressure + depth * (self.strength(pressure) + self.gain * depth / 4)

    def yielded_closure(self, pressure: FloatArray) -> FloatArray:
        dilation = passive_excess(self.dilation_angle)
        poisson = self.poisson_ratio
        depth = self.yielded_depth(pressure)
        power = dilation + 2
        weight = (1 - poisson) * (4 * power * self.elastic_range + dilation * self.gain / 2)
        second_order = (1 - 2 * poisson) * self.gain / 4 + weight * exprel2(power * depth)
        return self.elastic_range * (1 + 2 * depth) + second_order * depth**2


@never_nan
def carranza_torres(
    *,
    opening_radius: ArrayLike,
    initial_stress: ArrayLike,
    ground_modulus: ArrayLike,
    ground_poisson_ratio: ArrayLike,
    intact_strength: ArrayLike,
    mb: ArrayLike,
    s: ArrayLike,
    exponent: ArrayLike = 0.5,
    dilation_angle: ArrayLike = 0.0,
    support_pressure: ArrayLike = 0.0,
    support_stiffness: ArrayLike = 0.0,
    release: ArrayLike = 0.0,
) -> Reaction:
    """A circular opening in Hoek-Brown ground (commonly attributed to Carranza-Torres and Fairhurst).

    The ground yields at σθ − σr = D(σr) = σci √(mb σr/σci + s), and flows with a constant dilation angle. With
    M = mb σci, d = p0 − pcr, t = ln(plastic radius / a) and z = (Kψ + 1) t:

        2d = D(pcr)        t = 2 (D(pcr) − D(pi))/M
        2G u/a = d (1 + 2t) + (1 − 2ν) M t²/4 + (1 − ν)(4 (Kψ + 1) d + (Kψ − 1) M/2)(e^z − 1 − z)/(Kψ + 1)²,   u inward

    With any other `exponent` than ½ in D, the critical pressure is a root and the displacement a quadrature.
    `rock_mass` gives mb, s and the exponent from GSI. The support's arguments are those of `salencon`.

    >>> reaction = carranza_torres(opening_radius=3.82, initial_stress=30, ground_modulus=2500, support_pressure=5,
    ...                            ground_poisson_ratio=0.25, intact_strength=30, mb=1.7, s=0.0039)
    >>> print(reaction.critical_pressure.round(3), reaction.wall_displacement.round(5))
    15.783 -0.08347
    """
    radius, stress, modulus, poisson, intact, mb, s, exponent, dilation, pressure, stiffness, release = checked(
        opening_radius=(opening_radius, POSITIVE),
        initial_stress=(initial_stress, POSITIVE),
        ground_modulus=(ground_modulus, POSITIVE),
        ground_poisson_ratio=(ground_poisson_ratio, GROUND_POISSON),
        intact_strength=(intact_strength, POSITIVE),
        mb=(mb, POSITIVE),
        s=(s, SHARE),
        exponent=(exponent, Range(0, 1, "()")),
        dilation_angle=(dilation_angle, ACUTE),
        support_pressure=(support_pressure, NON_NEGATIVE),
        support_stiffness=(support_stiffness, NON_NEGATIVE),
        release=(release, SHARE),
    )
    ground: Ground
    if (exponent == 0.5).all():
        ground = HoekBrown(stress, modulus, poisson, dilation, mb * intact, intact * np.sqrt(s))
    else:
        ground = GeneralHoekBrown(stress, modulus, poisson, dilation, intact, mb, s, exponent)
    return react(ground, radius, meeting_pressure(ground, pressure, stiffness * radius, release))
