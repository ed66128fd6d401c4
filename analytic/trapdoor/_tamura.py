"""Tamura's passive pressure on a rising door."""

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import ACUTE, FINITE, NON_NEGATIVE, POSITIVE, FloatArray, checked, never_nan, require, warning
from analytic._numerics import exprel, exprel2, select, slice_pressure, tangent
from analytic.trapdoor._door import DoorLoad, Shape, door_area, hydraulic_radius
from analytic.trapdoor._slices import checked_column, rigid_wedge

# exp(650) is 1e282, which leaves room for the factor before it in any units.
_LARGEST_EXPONENT = 650.0


@never_nan
def tamura(
    *,
    width: ArrayLike,
    cover: ArrayLike,
    unit_weight: ArrayLike,
    friction_angle: ArrayLike,
    lateral_ratio_above: ArrayLike,
    cohesion: ArrayLike = 0.0,
    surcharge: ArrayLike = 0.0,
    shape: Shape = "strip",
    height: ArrayLike = 0.0,
) -> DoorLoad:
    """The mean pressure on a rising door, or at `height` above it (Kikumoto et al., eq. 5).

    It is Terzaghi's column with the shear reversed: σv = (γR + c) (e − 1) / (Kh tan φ) + q e, with
    e = exp(Kh tan φ z/R). Tests gave Kh from 0.25 to 0.5. Beyond the range of floating point the result is infinite.

    >>> door = tamura(width=0.1, cover=0.1, unit_weight=21e3, friction_angle=32, lateral_ratio_above=0.4)
    >>> print(door.pressure.round())
    2724.0
    """
    width, depth, weight, angle, cohesion, surcharge, lateral = checked_column(
        width, cover, unit_weight, friction_angle, cohesion, surcharge, lateral_ratio_above, height
    )
    radius, friction = hydraulic_radius(width, shape), lateral * tangent(angle)
    unbounded = friction * depth > _LARGEST_EXPONENT * radius
    pressure = slice_pressure(radius, depth, weight, select(unbounded, 0.0, -friction), -cohesion, surcharge)
    pressure = select(unbounded & (pressure > 0), np.inf, pressure)
    wedge = rigid_wedge(width=width, cover=depth, unit_weight=weight, slip_angle=angle, direction="up", shape=shape)
    too_strong = (cohesion == 0) & (surcharge == 0) & (pressure > wedge.pressure * (1 + 1e-12))
    warnings = (
        warning((lateral < 0.25) | (lateral > 0.5), "Tests on rising doors gave lateral_ratio_above from 0.25 to 0.5")
        + warning(too_strong, "The pressure exceeds that which lifts a rigid wedge, an upper bound on the true one")
        + warning(np.isinf(pressure), "The pressure grows exponentially with cover, and is too large to represent")
    )
    return DoorLoad(pressure, pressure * door_area(width, shape), warnings)


@never_nan
def tamura_distribution(
    *,
    width: ArrayLike,
    cover: ArrayLike,
    unit_weight: ArrayLike,
    friction_angle: ArrayLike,
    lateral_ratio_above: ArrayLike,
    position: ArrayLike,
) -> FloatArray:
    """The pressure on a rising strip at `position` from its centre, in cohesionless ground (Kikumoto et al., eq. 10).

    σz = γH (1 + α exp(2m|x|/D) / (β (exp m − 1))), with β = 2 Kh tan φ H/D, α = exp β − 1 and m = α/(α − β). Its
    mean over the door is `tamura`.

    >>> tamura_distribution(width=0.1, cover=0.1, unit_weight=21e3, friction_angle=32, lateral_ratio_above=0.4,
    ...                     position=[0, 0.05]).round()
    array([2135., 4860.])
    """
    width, cover, weight, angle, lateral, position = checked(
        width=(width, POSITIVE),
        cover=(cover, NON_NEGATIVE),
        unit_weight=(unit_weight, NON_NEGATIVE),
        friction_angle=(friction_angle, ACUTE),
        lateral_ratio_above=(lateral_ratio_above, NON_NEGATIVE),
        position=(position, FINITE),
    )
    inset = 1 - np.abs(2 * position / width)
    require(inset >= -1e-12, "position", position, "on the door, [{}, {}]", -width / 2, width / 2)
    exponent = 2 * lateral * tangent(angle) * cover / width
    beta = np.minimum(exponent, _LARGEST_EXPONENT)
    # 1/m vanishes without friction, and the excess then shrinks onto the edge.
    spread = np.maximum(beta * exprel2(beta) / exprel(beta), 1e-300)
    excess = exprel(beta) * np.exp(-np.maximum(inset, 0.0) / spread) / -np.expm1(-1 / spread)
    return select((exponent > beta) & (weight > 0), np.inf, weight * cover * (1 + excess))
