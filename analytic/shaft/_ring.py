"""The ring of bolted ground as a retaining wall that may slide on its base."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import ACUTE, NON_NEGATIVE, POSITIVE, FloatArray, Range, checked, never_nan, require, warning
from analytic._numerics import ratio, ratio_or_jaky, select, tangent
from analytic.shaft._prater import BEYOND_RANGE, UNBOUNDED, Cone, worst_cone

# Effective lengths over the depth, between two of which the search starts.
_TRIALS = np.concatenate([[0.0], np.geomspace(0.003, 3, 16), [30, 1e3, 1e6]])


class _Sector(NamedTuple):
    """The ground held by one column of bolts. Friction is given by its tangent, and the plan angle in radians."""

    radius: FloatArray
    depth: FloatArray
    weight: FloatArray
    cohesion: FloatArray
    plan: FloatArray
    peak: FloatArray
    residual: FloatArray
    wall: FloatArray
    hoop: FloatArray
    lateral: FloatArray

    def balance(self, length: FloatArray) -> tuple[Cone, FloatArray, FloatArray]:
        """The cone behind a ring of this thickness, its thrust Ph, and Fs."""
        outer, chord = self.radius + length, 2 * np.sin(self.plan / 2)
        cone = worst_cone(self.depth / outer, self.residual, self.wall, self.hoop)
        triangle = self.weight * self.depth**2 / 2
        thrust, base = cone.thrust * triangle, self.plan * length * (self.radius + outer) / 2
        holding = (
            base * (self.weight * self.depth * self.peak + self.cohesion) + self.lateral * triangle * length * chord
        )
        factor = ratio(holding, chord * outer * thrust, at_zero=np.inf) + self.plan / chord * self.wall * self.peak
        return cone, thrust, factor


def _checked_sector(
    radius: ArrayLike,
    depth: ArrayLike,
    unit_weight: ArrayLike,
    friction_angle: ArrayLike,
    residual_friction_angle: ArrayLike | None,
    plan_angle: ArrayLike,
    cohesion: ArrayLike,
    wall_friction_angle: ArrayLike | None,
    hoop_ratio: ArrayLike | None,
    lateral_ratio: ArrayLike | None,
    **others: tuple[ArrayLike, Range],
) -> tuple[_Sector, list[FloatArray]]:
    behind = friction_angle if residual_friction_angle is None else residual_friction_angle
    checked(friction_angle=(friction_angle, ACUTE), residual_friction_angle=(behind, ACUTE))
    radius, depth, weight, cohesion, plan, peak, residual, wall, hoop, lateral, *rest = checked(
        radius=(radius, POSITIVE),
        depth=(depth, NON_NEGATIVE),
        unit_weight=(unit_weight, POSITIVE),
        cohesion=(cohesion, NON_NEGATIVE),
        plan_angle=(plan_angle, Range(0, 180, "(]")),
        friction_angle=(friction_angle, ACUTE),
        residual_friction_angle=(behind, ACUTE),
        wall_friction_angle=(behind if wall_friction_angle is None else wall_friction_angle, ACUTE),
        hoop_ratio=(ratio_or_jaky(hoop_ratio, behind), NON_NEGATIVE),
        lateral_ratio=(ratio_or_jaky(lateral_ratio, friction_angle), NON_NEGATIVE),
        **others,
    )
    require(residual <= peak, "residual_friction_angle", residual, "in [0, friction_angle = {}]", peak)
    frictions = tangent(peak), tangent(residual), tangent(wall)
    return _Sector(radius, depth, weight, cohesion, np.radians(plan), *frictions, hoop, lateral), rest


@dataclass(frozen=True)
class BoltedRing:
    """The thrust Ph per unit length of the ring's back, and the ring's safety against sliding."""

    ring_thrust: FloatArray
    safety_factor: FloatArray
    warnings: tuple[str, ...]


@never_nan
def bolted_ring(
    *,
    radius: ArrayLike,
    depth: ArrayLike,
    unit_weight: ArrayLike,
    friction_angle: ArrayLike,
    effective_length: ArrayLike,
    plan_angle: ArrayLike,
    residual_friction_angle: ArrayLike | None = None,
    cohesion: ArrayLike = 0.0,
    wall_friction_angle: ArrayLike | None = None,
    hoop_ratio: ArrayLike | None = None,
    lateral_ratio: ArrayLike | None = None,
) -> BoltedRing:
    """Fs = (V tan φ + c A + 2 T1) / Rh for the sector between bolts `plan_angle` apart (Nishimura et al., eqs 9-13).

    Give an array of depths for the stages of an excavation. The cone behind the ring has the residual angle φr (by
    default φ), with `wall_friction_angle` δ = φr and `hoop_ratio` λ = 1 − sin φr. The ring has the peak angle φ, the
    cohesion, and `lateral_ratio` K0 = 1 − sin φ.

    >>> bolted_ring(radius=0.12, depth=[0.07, 0.49], unit_weight=57.2e3, friction_angle=25,
    ...             residual_friction_angle=22, effective_length=0.05, plan_angle=60).safety_factor.round(2)
    array([2.38, 1.14])
    """
    sector, (length,) = _checked_sector(
        radius,
        depth,
        unit_weight,
        friction_angle,
        residual_friction_angle,
        plan_angle,
        cohesion,
        wall_friction_angle,
        hoop_ratio,
        lateral_ratio,
        effective_length=(effective_length, NON_NEGATIVE),
    )
    cone, thrust, factor = sector.balance(length)
    warnings = (
        warning(cone.beyond_range, BEYOND_RANGE)
        + warning(np.isinf(thrust), UNBOUNDED)
        + warning(np.isinf(factor), "The ring carries no thrust, so its safety factor is infinite")
    )
    return BoltedRing(thrust, factor, warnings)


@dataclass(frozen=True)
class BoltLength:
    """The least effective length, and the length of the bolt with its dead length."""

    effective_length: FloatArray
    bolt_length: FloatArray
    warnings: tuple[str, ...]


@never_nan
def least_bolt_length(
    *,
    radius: ArrayLike,
    depth: ArrayLike,
    unit_weight: ArrayLike,
    friction_angle: ArrayLike,
    plan_angle: ArrayLike,
    safety_factor: ArrayLike = 1.0,
    dead_length: ArrayLike = 0.0,
    residual_friction_angle: ArrayLike | None = None,
    cohesion: ArrayLike = 0.0,
    wall_friction_angle: ArrayLike | None = None,
    hoop_ratio: ArrayLike | None = None,
    lateral_ratio: ArrayLike | None = None,
) -> BoltLength:
    """The least effective length from which on `bolted_ring` reaches `safety_factor` at this depth.

    A thin ring around a deep shaft seems safe, because its cone is out of range and has no thrust, while a thicker
    one fails. The result is therefore the length beyond which no ring fails.

    >>> least = least_bolt_length(radius=12, depth=49, unit_weight=1, friction_angle=25, residual_friction_angle=22,
    ...                           plan_angle=60, dead_length=11)
    >>> print(least.effective_length.round(2), least.bolt_length.round(2))
    3.99 14.99
    """
    from scipy.optimize.elementwise import find_root

    sector, (target, dead) = _checked_sector(
        radius,
        depth,
        unit_weight,
        friction_angle,
        residual_friction_angle,
        plan_angle,
        cohesion,
        wall_friction_angle,
        hoop_ratio,
        lateral_ratio,
        safety_factor=(safety_factor, POSITIVE),
        dead_length=(dead_length, NON_NEGATIVE),
    )

    def margin(length: FloatArray, target: FloatArray, *parts: FloatArray) -> FloatArray:
        return np.minimum(_Sector(*parts).balance(length)[2] / target - 1, 1e3)

    last_failing = np.full(target.shape, -1)
    for index, trial in enumerate(_TRIALS):
        last_failing[margin(trial * sector.depth, target, *sector) < 0] = index
    never = last_failing == _TRIALS.size - 1
    between = (last_failing >= 0) & ~never
    length = np.zeros(target.shape)
    if between.any():
        bracket = [_TRIALS[last_failing[between] + step] * sector.depth[between] for step in (0, 1)]
        with np.errstate(all="ignore"):  # scipy tries interpolations that it then rejects
            length[between] = find_root(margin, bracket, args=[part[between] for part in (target, *sector)]).x
    warnings = warning(sector.balance(length)[0].beyond_range & ~never, BEYOND_RANGE) + warning(
        never, "No length of bolt reaches this safety factor, so the least length is infinite"
    )
    least = select(never, np.inf, length)
    return BoltLength(least, least + dead, warnings)
