"""Kiyama's thick ring: from the inputs to the solved opening."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import NON_NEGATIVE, POISSON, POSITIVE, SHARE, FloatArray, checked, choose, never_nan, require
from analytic.lining._field import IS_BONDED, IS_EXTERNAL, AnyLoading, Interface
from analytic.lining._opening import Ground, LinedOpening
from analytic.lining._ring import Ring, bonded_ovalling, smooth_ovalling
from analytic.lining._water import effective_stress

_IS_EXTERNAL = IS_EXTERNAL | {"ovaling": True}


@never_nan
def solve(
    *,
    outer_radius: ArrayLike,
    thickness: ArrayLike,
    ground_modulus: ArrayLike,
    ground_poisson_ratio: ArrayLike,
    lining_modulus: ArrayLike,
    lining_poisson_ratio: ArrayLike,
    vertical_stress: ArrayLike | None = None,
    lateral_ratio: ArrayLike | None = None,
    interface: Interface,
    loading: AnyLoading,
    release: ArrayLike = 0.0,
    shear_strain: ArrayLike | None = None,
    water_pressure: ArrayLike = 0.0,
) -> LinedOpening:
    """A thick elastic ring in infinite ground under the stresses p and kp (Kiyama et al., eqs 2-39).

    The moduli are Young's. `thickness` runs from 0 (no lining) to `outer_radius` (a solid core). With "excavation"
    loading an unstressed lining replaces the core of ground that has already deformed, after the share `release` of
    the wall's traction has gone. With "external" loading the lining is in place before the ground is stressed.
    "ovaling" is external loading by pure shear, as in an earthquake: give the free field's `shear_strain` γ in place
    of `vertical_stress` and `lateral_ratio`.

    Under a `water_pressure` u the lining is watertight and `vertical_stress` is total. `lateral_ratio`, `release` and
    the loading apply to the effective stress. All of u then loads the interface, and ring and ground share it.
    Stresses in the result are total. The support stiffnesses remain those of dry ground.

    >>> tunnel = solve(outer_radius=5, thickness=0.125, ground_modulus=48e6, ground_poisson_ratio=0.34,
    ...                lining_modulus=25e9, lining_poisson_ratio=0.15, vertical_stress=600e3, lateral_ratio=0.5,
    ...                interface="no-slip", loading="excavation")
    >>> tunnel.thrust(angle=[0, 90]).round()
    array([1592732., 2672326.])
    """
    bonded = choose("interface", interface, IS_BONDED)
    external = choose("loading", loading, _IS_EXTERNAL)
    ovaling = loading == "ovaling"
    loads = {"vertical_stress": vertical_stress, "lateral_ratio": lateral_ratio, "shear_strain": shear_strain}
    wanted = ["shear_strain"] if ovaling else ["vertical_stress", "lateral_ratio"]
    for name in (name for name, value in loads.items() if value is not None and name not in wanted):
        raise ValueError(f"{name} must be left out with loading = {loading!r}, which takes {' and '.join(wanted)}")
    radius, thickness, modulus, poisson, ring_modulus, ring_poisson, release, *load, water = checked_inputs(
        outer_radius,
        thickness,
        ground_modulus,
        ground_poisson_ratio,
        lining_modulus,
        lining_poisson_ratio,
        release,
        **{name: loads[name] for name in wanted},
        water_pressure=water_pressure,
    )
    if external:
        require(release == 0, "release", release, f"0 with loading = {loading!r}")
    if ovaling:
        require(water == 0, "water_pressure", water, "0 with loading = 'ovaling', which is shear alone")
        mean = np.zeros_like(radius)
        deviator = load[0] * modulus / (2 * (1 + poisson))
    else:
        stress, lateral = load
        effective = effective_stress(stress, water)
        mean = effective * (1 + lateral) / 2
        deviator = effective * (1 - lateral) / 2
    relative = thickness / radius
    inner = (radius - thickness) / radius
    hole = inner**2
    area = relative * (1 + inner)
    softness = modulus / ring_modulus * (1 + ring_poisson) / (1 + poisson)
    kolosov = 3 - 4 * poisson

    # By linearity, the loading and the release only scale the two harmonics that the lining carries.
    uniform_load, ovalling_load = (
        (2 * (1 - poisson), kolosov + 1) if external else (1 - release, kolosov * (1 - release))
    )
    compliance = softness * (1 - 2 * ring_poisson + hole)
    ovalling = bonded_ovalling if bonded else smooth_ovalling
    ring = Ring(
        thickness=relative,
        inner=inner,
        area=area,
        poisson_ratio=ring_poisson,
        softness=softness,
        uniform=(mean * uniform_load + water) / (area + compliance),
        ovalling=ovalling(relative, inner, softness, kolosov, 3 - 4 * ring_poisson, -deviator / 2 * ovalling_load),
    )
    ground = Ground(
        opening_radius=radius,
        poisson_ratio=poisson,
        compliance=radius * (1 + poisson) / modulus,
        mean=mean,
        deviator=deviator,
        water_pressure=water,
        release=release,
        bonded=bonded,
        external=external,
        ovaling=ovaling,
    )
    return LinedOpening(ground, ring, np.asarray(thickness))


def checked_inputs(
    outer_radius: ArrayLike,
    thickness: ArrayLike,
    ground_modulus: ArrayLike,
    ground_poisson_ratio: ArrayLike,
    lining_modulus: ArrayLike,
    lining_poisson_ratio: ArrayLike,
    release: ArrayLike,
    **loads: Any,
) -> tuple[FloatArray, ...]:
    """The arguments that every lining formula shares, and then its loads, as arrays of one shape."""
    arrays = checked(
        outer_radius=(outer_radius, POSITIVE),
        thickness=(thickness, NON_NEGATIVE),
        ground_modulus=(ground_modulus, POSITIVE),
        ground_poisson_ratio=(ground_poisson_ratio, POISSON),
        lining_modulus=(lining_modulus, POSITIVE),
        lining_poisson_ratio=(lining_poisson_ratio, POISSON),
        release=(release, SHARE),
        **{name: (value, NON_NEGATIVE) for name, value in loads.items()},
    )
    require(arrays[1] <= arrays[0], "thickness", arrays[1], "in [0, outer_radius = {}]", arrays[0])
    return arrays
