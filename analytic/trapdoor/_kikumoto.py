"""Kikumoto's distribution of the load that a lowered strip sheds."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import (
    ACUTE,
    FINITE,
    NON_NEGATIVE,
    POSITIVE,
    FloatArray,
    Range,
    checked,
    never_nan,
    require,
    warning,
)
from analytic._numerics import exprel, exprel2, ratio, ratio_or_jaky, select, slice_pressure, tangent
from analytic.trapdoor._slices import STANDS_ALONE


@never_nan
def decay_length(
    *, cover: ArrayLike, friction_angle: ArrayLike, lateral_ratio_beside: ArrayLike | None = None
) -> FloatArray:
    """Distance from the door's edge over which the excess pressure falls by a factor e.

    L = Ks H tan φ / 2 (Kikumoto et al., eq. 28), in the unit of `cover`. Ks is 1 − sin φ unless given.

    >>> print(decay_length(cover=100, friction_angle=32, lateral_ratio_beside=0.47).round(2))
    14.68
    """
    cover, angle, lateral = checked(
        cover=(cover, NON_NEGATIVE),
        friction_angle=(friction_angle, ACUTE),
        lateral_ratio_beside=(ratio_or_jaky(lateral_ratio_beside, friction_angle), POSITIVE),
    )
    return lateral * cover * tangent(angle) / 2


def _decays(distance: FloatArray, length: FloatArray) -> FloatArray:
    """How many decay lengths fit in a distance. It is infinite where the decay length is zero."""
    with np.errstate(over="ignore"):
        return ratio(distance, length, at_zero=select(distance > 0, np.inf, 0.0))


@dataclass(frozen=True)
class Redistribution:
    """The pressure along the base. A `position` is measured from the door's centre, a `distance` from its edge."""

    door_pressure: FloatArray
    overburden: FloatArray
    edge_pressure: FloatArray
    decay_length: FloatArray
    shed_load: FloatArray
    """What the door has lost and the two sides have gained, per unit length."""
    warnings: tuple[str, ...]
    _half_width: FloatArray = field(repr=False)
    _zone_width: FloatArray = field(repr=False)

    @never_nan
    def pressure_beside(self, *, distance: ArrayLike) -> FloatArray:
        """The pressure at a distance from the door's edge (eqs 27 and 28)."""
        (distance,) = checked(distance=(distance, NON_NEGATIVE))
        remaining = np.exp(-_decays(distance, self.decay_length)) * (distance <= self._zone_width)
        return self.overburden + select(remaining > 0, self.edge_pressure - self.overburden, 0.0) * remaining

    def pressure(self, *, position: ArrayLike) -> FloatArray:
        """The pressure anywhere on the base. The door carries its mean."""
        (position,) = checked(position=(position, FINITE))
        distance = np.abs(position) - self._half_width
        return select(distance < 0, self.door_pressure, self.pressure_beside(distance=np.maximum(distance, 0.0)))

    @never_nan
    def mean_pressure(self, *, start: ArrayLike, end: ArrayLike) -> FloatArray:
        """The exact mean over a load block between two positions. A block may lie partly on the door."""
        start, end = checked(start=(start, FINITE), end=(end, FINITE))
        require(end > start, "end", end, "greater than start = {}", start)
        on_door = np.clip(end, -self._half_width, self._half_width) - np.clip(
            start, -self._half_width, self._half_width
        )
        gained = self.shed_load / 2 * (self._share(start, end) + self._share(-end, -start))
        door_share = on_door / (end - start)
        return self.door_pressure * door_share + self.overburden * (1 - door_share) + gained / (end - start)

    def _share(self, start: FloatArray, end: FloatArray) -> FloatArray:
        """The share of the right side's gain that falls between two positions."""
        near, far = (np.clip(position - self._half_width, 0.0, self._zone_width) for position in (start, end))
        before, within, zone = (_decays(length, self.decay_length) for length in (near, far - near, self._zone_width))
        return np.exp(-before) * np.expm1(-within) / np.expm1(-zone)


@never_nan
def kikumoto(
    *,
    width: ArrayLike,
    cover: ArrayLike,
    unit_weight: ArrayLike,
    friction_angle: ArrayLike,
    cohesion: ArrayLike = 0.0,
    surcharge: ArrayLike = 0.0,
    lateral_ratio_above: ArrayLike = 1.0,
    lateral_ratio_beside: ArrayLike | None = None,
    zone_width: ArrayLike = math.inf,
) -> Redistribution:
    """Terzaghi's pressure on a lowered strip, and where the rest of the load goes (Kikumoto et al., eqs 27 and 28).

    σz(x) = γH + D (γH − σv) exp(−x/L) / 2L at a distance x from the edge. `lateral_ratio_beside` is Ks, by default
    1 − sin φ. A finite `zone_width` B confines the excess to that distance on each side.

    >>> base = kikumoto(width=0.1, cover=0.1, unit_weight=21e3, friction_angle=32, lateral_ratio_beside=0.47)
    >>> base.mean_pressure(start=[0.025, 0.05, 0.075], end=[0.05, 0.075, 0.1]).round()
    array([1199., 3574., 2369.])
    """
    width, cover, weight, angle, cohesion, surcharge, above, beside, zone = checked(
        width=(width, POSITIVE),
        cover=(cover, NON_NEGATIVE),
        unit_weight=(unit_weight, NON_NEGATIVE),
        friction_angle=(friction_angle, ACUTE),
        cohesion=(cohesion, NON_NEGATIVE),
        surcharge=(surcharge, NON_NEGATIVE),
        lateral_ratio_above=(lateral_ratio_above, NON_NEGATIVE),
        lateral_ratio_beside=(ratio_or_jaky(lateral_ratio_beside, friction_angle), POSITIVE),
        zone_width=(zone_width, Range(0, math.inf, "(]")),
    )
    friction, own_weight = tangent(angle), weight * cover
    free = slice_pressure(width / 2, cover, weight, above * friction, cohesion, surcharge)
    overburden, beta = own_weight + surcharge, 2 * above * friction * cover / width
    first, second = exprel(-beta), exprel2(-beta)
    # Overburden minus door pressure, without the subtraction: as φ → 0 it is divided by an equally small length.
    drop = beta * (own_weight * second + surcharge * first) + 2 * cohesion * cover / width * first
    shed = width * np.minimum(drop, overburden)
    length = beside * friction * cover * (1 + width / zone * (0.5 - second)) / (2 + width / zone * beta * second)
    frictionless = select(shed > 0, np.inf, (cover > 0) * above / beside * (own_weight + 2 * surcharge))
    excess = ratio(shed, -2 * length * np.expm1(-_decays(zone, length)), at_zero=frictionless)
    warnings = (
        warning(free < 0, STANDS_ALONE)
        + warning(
            (cohesion > 0) | (surcharge > 0),
            "The distribution beside the door was derived without cohesion or surcharge: its shape is kept, "
            "and scaled to the load that the door sheds",
        )
        + warning(
            (length == 0) & (excess > 0),
            "Without friction the decay length is zero: the edge pressure is a limit that acts on no width, "
            "and is infinite if there is cohesion",
        )
    )
    return Redistribution(
        np.maximum(free, 0.0), overburden, overburden + excess, length, shed, warnings, width / 2, zone
    )
