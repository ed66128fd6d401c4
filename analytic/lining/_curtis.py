"""Curtis's thin ring, which bends but does not stretch as it distorts."""

from numpy.typing import ArrayLike

from analytic._inputs import choose, never_nan
from analytic.lining._field import IS_BONDED, Interface
from analytic.lining._thick_ring import checked_inputs
from analytic.lining._thin_shell import Shares, ThinShell, loaded_shell


@never_nan
def curtis(
    *,
    outer_radius: ArrayLike,
    thickness: ArrayLike,
    ground_modulus: ArrayLike,
    ground_poisson_ratio: ArrayLike,
    lining_modulus: ArrayLike,
    lining_poisson_ratio: ArrayLike,
    vertical_stress: ArrayLike,
    lateral_ratio: ArrayLike,
    interface: Interface,
    release: ArrayLike = 0.0,
    water_pressure: ArrayLike = 0.0,
) -> ThinShell:
    """A ring of radius R = `outer_radius` under excavation loading, in the form commonly attributed to Curtis.

    With P = σv − σh, E′ = Ē/(1 − ν̄²), I = t³/12 and Q = E R³/(12 (1 + ν) E′ I), the amplitudes are

        full slip:  M = (P R²/2) (3 − 4ν)/(5 − 6ν + 4Q)     N = M/R
        no slip:    M = P R²/4D     N = P R (1 + Q)/2D      D = 1 + Q (3 − 2ν)/(3 − 4ν)

    The mean thrust is not attributed to him: it is that of a membrane in the opening, (σv + σh) R/(2 + 4GR/E′t).
    `release` and `water_pressure` act as in `solve`.

    >>> shell = curtis(outer_radius=5, thickness=0.125, ground_modulus=48e6, ground_poisson_ratio=0.34,
    ...                lining_modulus=25e9, lining_poisson_ratio=0.15, vertical_stress=600e3, lateral_ratio=0.5,
    ...                interface="no-slip")
    >>> shell.moment(angle=[0, 90]).round()
    array([ 14671., -14671.])
    """
    bonded = choose("interface", interface, IS_BONDED)
    radius, thickness, modulus, poisson, ring_modulus, ring_poisson, release, stress, lateral, water = checked_inputs(
        outer_radius,
        thickness,
        ground_modulus,
        ground_poisson_ratio,
        lining_modulus,
        lining_poisson_ratio,
        release,
        vertical_stress=vertical_stress,
        lateral_ratio=lateral_ratio,
        water_pressure=water_pressure,
    )
    relative = thickness / radius
    axial = ring_modulus / modulus * (1 + poisson) / (1 - ring_poisson**2) * relative
    bending = axial * relative**2  # 1/Q, which unlike Q is finite with no lining.
    if bonded:
        whole = bending + (3 - 2 * poisson) / (3 - 4 * poisson)
        thrust = (bending + 1) / whole * (thickness > 0)
        moment = bending / (2 * whole)
    else:
        thrust = moment = (3 - 4 * poisson) * bending / ((5 - 6 * poisson) * bending + 4)
    shares = Shares(axial / (1 + axial), thrust, moment)
    return loaded_shell(shares, radius, thickness, stress, lateral, release, water)
