"""From measured door loads back to the arch, as Ono and Mai reduced their tests."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import NON_NEGATIVE, POSITIVE, FloatArray, checked, never_nan, require, warning
from analytic.trapdoor._door import Shape, door_area, is_circle


@never_nan
def arch_height_from_load(
    *, load: ArrayLike, width: ArrayLike, unit_weight: ArrayLike, shape: Shape = "strip"
) -> FloatArray:
    """The height of the half ellipse (strip, load per unit length) or half ellipsoid (circle) that weighs `load`.

    >>> print(arch_height_from_load(load=2917, width=20, unit_weight=1.4, shape="circle").round(2))
    9.95
    """
    load, width, weight = checked(
        load=(load, NON_NEGATIVE), width=(width, POSITIVE), unit_weight=(unit_weight, POSITIVE)
    )
    return load / (weight * door_area(width, shape) * (2 / 3 if is_circle(shape) else np.pi / 4))


@dataclass(frozen=True)
class TwoDoors:
    """A strip's load per unit length, and the friction on both end walls together."""

    load_per_length: FloatArray
    wall_friction: FloatArray
    warnings: tuple[str, ...]


@never_nan
def two_doors(
    *, long_load: ArrayLike, short_load: ArrayLike, long_length: ArrayLike, short_length: ArrayLike
) -> TwoDoors:
    """Remove the end walls' friction F from tests on two doors of one width (Ono and Mai, chapter 5).

    Each door measures Q = p L − F, so p = (Q₁ − Q₂)/(L₁ − L₂).

    >>> print(two_doors(long_load=2643, short_load=1663, long_length=15, short_length=10).load_per_length)
    196.0
    """
    long_load, short_load, long_length, short_length = checked(
        long_load=(long_load, NON_NEGATIVE),
        short_load=(short_load, NON_NEGATIVE),
        long_length=(long_length, POSITIVE),
        short_length=(short_length, POSITIVE),
    )
    require(long_length > short_length, "long_length", long_length, "greater than short_length = {}", short_length)
    per_length = (long_load - short_load) / (long_length - short_length)
    friction = per_length * long_length - long_load
    message = "The wall friction comes out negative, so the two doors do not differ in length alone"
    return TwoDoors(per_length, friction, warning(friction < -1e-12 * long_load, message))
