"""The wall of the model shaft: its movement during excavation, and the pressure on it beforehand."""

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import ACUTE, NON_NEGATIVE, POSITIVE, FloatArray, checked, never_nan, require
from analytic._numerics import exprel2, ratio_or_jaky, select, tangent


@never_nan
def wall_displacement(
    *, depth: ArrayLike, shaft_depth: ArrayLike, local_rate: ArrayLike, uniform_rate: ArrayLike
) -> FloatArray:
    """The wall's radial displacement at `depth` z, negative inward (Nishimura et al., eq. 6).

    −u = (c − c0) z ln(H/z) + c0 (H − z). Per unit of depth dug, the wall moves in by `local_rate` c at the level being
    dug, and by `uniform_rate` c0 far above it. Both come from measurements.

    >>> wall_displacement(depth=[0, 0.4], shaft_depth=1, local_rate=0.01, uniform_rate=0.002).round(5)
    array([-0.002  , -0.00413])
    """
    depth, bottom, local, uniform = checked(
        depth=(depth, NON_NEGATIVE),
        shaft_depth=(shaft_depth, NON_NEGATIVE),
        local_rate=(local_rate, NON_NEGATIVE),
        uniform_rate=(uniform_rate, NON_NEGATIVE),
    )
    require(depth <= bottom, "depth", depth, "in [0, shaft_depth = {}]", bottom)
    logarithm = np.log(select(depth > 0, bottom, 1.0)) - np.log(select(depth > 0, depth, 1.0))
    return uniform * (depth - bottom) - (local - uniform) * depth * logarithm


@never_nan
def staged_wall_displacement(
    *, stage: ArrayLike, stages: ArrayLike, stage_height: ArrayLike, local_rate: ArrayLike, uniform_rate: ArrayLike
) -> FloatArray:
    """`wall_displacement` of stage J, counted from 1 at the top, once N `stages` are dug (eq. 5).

    −u = ΔH Σ ((c − c0) J/I + c0), summed over I from J to N.

    >>> staged_wall_displacement(stage=[1, 2], stages=2, stage_height=1, local_rate=0.01, uniform_rate=0.002)
    array([-0.016, -0.01 ])
    """
    from scipy.special import digamma

    stage, stages, height, local, uniform = checked(
        stage=(stage, POSITIVE),
        stages=(stages, POSITIVE),
        stage_height=(stage_height, POSITIVE),
        local_rate=(local_rate, NON_NEGATIVE),
        uniform_rate=(uniform_rate, NON_NEGATIVE),
    )
    require(stages % 1 == 0, "stages", stages, "a whole number of at least 1")
    require((stage % 1 == 0) & (stage <= stages), "stage", stage, "a whole number in [1, stages = {}]", stages)
    return -height * (
        (local - uniform) * stage * (digamma(stages + 1) - digamma(stage)) + uniform * (stages - stage + 1)
    )


@never_nan
def pressure_at_rest(
    *,
    depth: ArrayLike,
    unit_weight: ArrayLike,
    friction_angle: ArrayLike,
    wall_friction_angle: ArrayLike,
    zone_coefficient: ArrayLike,
    lateral_ratio: ArrayLike | None = None,
) -> FloatArray:
    """The pressure on a rough wall before excavation, where friction acts over a width a √z (eqs 1 and 2).

    σh = γa (√z − (1 − exp(−κ√z))/κ) / (2 tan δ), with κ = 4λ tan δ / a. `zone_coefficient` is a, in the root of a
    length, and `lateral_ratio` is λ, by default 1 − sin φ. On a smooth wall it is λγz.

    >>> print(pressure_at_rest(depth=2, unit_weight=20, friction_angle=30, wall_friction_angle=0,
    ...                        zone_coefficient=0.13).round(9))
    20.0
    """
    depth, weight, _, wall, zone, lateral = checked(
        depth=(depth, NON_NEGATIVE),
        unit_weight=(unit_weight, NON_NEGATIVE),
        friction_angle=(friction_angle, ACUTE),
        wall_friction_angle=(wall_friction_angle, ACUTE),
        zone_coefficient=(zone_coefficient, POSITIVE),
        lateral_ratio=(ratio_or_jaky(lateral_ratio, friction_angle), NON_NEGATIVE),
    )
    return 2 * lateral * weight * depth * exprel2(-4 * lateral * tangent(wall) / zone * np.sqrt(depth))
