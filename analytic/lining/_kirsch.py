"""Kirsch's unlined opening."""

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import FINITE, NON_NEGATIVE, POISSON, POSITIVE, checked, choose, never_nan, require
from analytic.lining._field import IS_EXTERNAL, ROUNDING, Field, Loading, twice


@never_nan
def kirsch(
    *,
    opening_radius: ArrayLike,
    ground_modulus: ArrayLike,
    ground_poisson_ratio: ArrayLike,
    vertical_stress: ArrayLike,
    lateral_ratio: ArrayLike,
    radius: ArrayLike,
    angle: ArrayLike,
    loading: Loading = "excavation",
) -> Field:
    """The ground around an unlined opening, at `radius` from its axis and `angle` degrees from the crown.

    At the wall, σθ = p ((1 + k) − 2 (1 − k) cos 2θ). Displacements are those that the excavation causes, or with
    "external" loading those from the unstressed state.

    >>> field = kirsch(opening_radius=5, ground_modulus=1e8, ground_poisson_ratio=0.3, vertical_stress=1e6,
    ...                lateral_ratio=0, radius=5, angle=[0, 90])
    >>> field.hoop_stress / 1e6
    array([-1.,  3.])
    """
    external = choose("loading", loading, IS_EXTERNAL)
    wall, modulus, poisson, stress, lateral, radius, phase = checked(
        opening_radius=(opening_radius, POSITIVE),
        ground_modulus=(ground_modulus, POSITIVE),
        ground_poisson_ratio=(ground_poisson_ratio, POISSON),
        vertical_stress=(vertical_stress, NON_NEGATIVE),
        lateral_ratio=(lateral_ratio, NON_NEGATIVE),
        radius=(radius, POSITIVE),
        angle=(twice(angle), FINITE),
    )
    require(radius >= wall * (1 - ROUNDING), "radius", radius, "at least opening_radius = {}", wall)
    mean = stress * (1 + lateral) / 2
    deviator = stress * (1 - lateral) / 2
    cosine, sine = deviator * np.cos(phase), deviator * np.sin(phase)
    near = (wall / radius) ** 2
    radial = -near * (mean + (4 * (1 - poisson) - near) * cosine)
    tangential = near * (2 * (1 - 2 * poisson) + near) * sine
    if external:
        radial = radial - (1 - 2 * poisson) * mean - cosine
        tangential = tangential + sine
    compliance = radius * (1 + poisson) / modulus
    return Field(
        radial_stress=(1 - near) * (mean + (1 - 3 * near) * cosine),
        hoop_stress=mean * (1 + near) - (1 + 3 * near**2) * cosine,
        shear_stress=-(1 - near) * (1 + 3 * near) * sine,
        radial_displacement=compliance * radial,
        tangential_displacement=compliance * tangential,
    )
