"""The reported quantities, read off the fields around the ring, and their error estimates."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from fem.arrays import FloatArray
from fem.lining.tunnel import ShearedTunnel, Tunnel

Ring = Mapping[str, FloatArray]

ANGLES = np.arange(0.0, 180.5, 2.5)
"""Where the ring is read. The crown is first, the springline in the middle and the invert last."""
RING_QUANTITIES = ("thrust", "moment", "contact_pressure", "inner_hoop_stress", "wall_displacement")
_PLACES = {"crown": 0, "springline": ANGLES.size // 2, "invert": -1}
_ACCURACY = 1e-6
_ROUGH = 0.01
SAFETY = 2.0
_ROUNDING = 5e-11
LARGE_ERROR = "The FEM's estimated error is large, as a share of the field's peak"
_PULLS = "The interface carries tension: set tension = false to let it open"
_UNLINED_UNDER_WATER = "The unlined wall is taken as watertight, so the ground must hold the water back by tension"
_PARTS_UNDER_WATER = (
    "The effective contact pressure is a tension: a real ring would part from the ground there and take the whole of"
    " the water's pressure. Set tension = false to let it"
)


def read_quantities(ring: Ring, tunnel: Tunnel, radius: float | None) -> dict[str, float]:
    """The quantities of a ring read at `ANGLES`. The support stiffnesses need a deep, dry circle of this `radius`."""
    if isinstance(tunnel, ShearedTunnel):
        quantities = {f"{name}_most": float(ring[name].max()) for name in RING_QUANTITIES if name in ring}
    else:
        quantities = _at_places(ring, tunnel, radius)
    if not all(map(math.isfinite, quantities.values())):
        raise ValueError("the results overflow: choose units in which the moduli, stresses and lengths are nearer 1")
    return quantities


def _at_places(ring: Ring, tunnel: Tunnel, radius: float | None) -> dict[str, float]:
    places = ["crown", "springline"] + (["invert"] if tunnel.axis_depth or radius is None else [])
    names = [name for name in RING_QUANTITIES if name in ring]
    quantities = {f"{name}_{place}": float(ring[name][_PLACES[place]]) for name in names for place in places}
    quantities["thrust_mean"] = (quantities["thrust_crown"] + quantities["thrust_springline"]) / 2
    if "gap" in ring:
        quantities["largest_gap"] = float(ring["gap"].max())
    if "invert" in places:
        quantities["vertical_diameter_change"] = (
            quantities["wall_displacement_crown"] + quantities["wall_displacement_invert"]
        )
        quantities["horizontal_diameter_change"] = 2 * quantities["wall_displacement_springline"]
    elif radius is not None and tunnel.vertical_stress > 0 and not tunnel.wet:
        quantities |= _support_stiffnesses(quantities, tunnel, radius)
    return quantities


def _support_stiffnesses(quantities: Mapping[str, float], tunnel: Tunnel, radius: float) -> dict[str, float]:
    """Kiyama's definitions. The wall's displacement counts from the unstressed state."""
    moved = tunnel.initial_displacement(np.array([0.0, 1.0]), np.array([1.0, 0.0]), radius)
    before = float(moved[1, 0] + moved[0, 1]) / 2 * tunnel.unit_of("wall_displacement", radius)
    wall = (quantities["wall_displacement_crown"] + quantities["wall_displacement_springline"]) / 2
    pressure = (quantities["contact_pressure_crown"] + quantities["contact_pressure_springline"]) / 2
    total = before / (wall if tunnel.external else wall + before)
    lining = total * pressure / (tunnel.vertical_stress * (1 + tunnel.lateral_ratio) / 2)
    return {
        "total_support_stiffness": total,
        "lining_support_stiffness": lining,
        "ground_support_stiffness": total - lining,
    }


def estimate_errors(ring: Ring, rival: Ring, read: Callable[[Ring], dict[str, float]]) -> dict[str, float]:
    """Twice the difference between two models, and an allowance for rounding, for each quantity and each field.

    A quantity takes the largest difference of its field anywhere on the ring, since at one point two models can agree
    by chance.
    """
    rounding = _rounding(_peaks(ring))
    errors = {name: SAFETY * float(np.abs(ring[name] - rival[name]).max()) + rounding[name] for name in ring}
    ours, theirs = read(ring), read(rival)
    for name, value in ours.items():
        if name.endswith("stiffness"):
            size = max(1.0, abs(ours["total_support_stiffness"]))
            errors[name] = SAFETY * abs(value - theirs[name]) + _ROUNDING * size
        elif name == "largest_gap":
            errors[name] = errors["gap"]
        elif name.endswith("diameter_change"):
            errors[name] = 2 * errors["wall_displacement"]
        else:
            errors[name] = errors[name.rpartition("_")[0]]
    return errors


def _peaks(ring: Ring) -> dict[str, float]:
    return {name: float(np.abs(values).max()) for name, values in ring.items()}


def _rounding(peaks: Mapping[str, float]) -> dict[str, float]:
    # A shear that should vanish is left with the rounding of the larger field beside it.
    beside = {"contact_shear": peaks["contact_pressure"], "shear": 0.01 * peaks["thrust"]}
    return {name: _ROUNDING * (peak + beside.get(name, 0.0)) for name, peak in peaks.items()}


def is_accurate(ring: Ring, errors: Mapping[str, float], tunnel: Tunnel) -> bool:
    """Whether every estimate is within a millionth of its field's peak (1 for a stiffness), or is mostly rounding."""
    peaks = _peaks(ring)
    allowed = {name: max(_ACCURACY * peaks[name], 2 * rounding) for name, rounding in _rounding(peaks).items()}
    if not tunnel.bonded:
        del allowed["contact_shear"]  # It is nothing but rounding.
    allowed |= {name: _ACCURACY for name in errors if name.endswith("stiffness")}
    return all(errors[name] <= most for name, most in allowed.items())


def _shares(ring: Ring, errors: Mapping[str, float]) -> dict[str, float]:
    peaks = {name: float(np.abs(ring[name]).max()) for name in RING_QUANTITIES if name in errors}
    return {name: errors[name] / peak if peak else 0.0 for name, peak in peaks.items()}


def relative_error(ring: Ring, errors: Mapping[str, float]) -> float | None:
    """The largest estimated error of a quantity's field, over that field's peak."""
    return max(_shares(ring, errors).values(), default=None)


def cautions(ring: Ring, errors: Mapping[str, float], tunnel: Tunnel) -> tuple[str, ...]:
    """What a designer must know before using the result."""
    warnings = []
    pressure = ring["contact_pressure"]
    effective = pressure - ring.get("water_pressure", 0.0)
    if rough := [f"{name} {share:.1%}" for name, share in _shares(ring, errors).items() if share > _ROUGH]:
        warnings.append(f"{LARGE_ERROR}: {', '.join(rough)}")
    # Ovaling always pulls somewhere, but it adds to a static pressure that is not known here.
    may_pull = tunnel.tension and not isinstance(tunnel, ShearedTunnel)
    if tunnel.wet and not pressure.any():
        warnings.append(_UNLINED_UNDER_WATER)
    elif may_pull and effective.min() < -max(errors.get("contact_pressure", 0), 1e-6 * pressure.max()):
        warnings.append(_PARTS_UNDER_WATER if tunnel.wet else _PULLS)
    if tunnel.bonded and "gap" in ring and ring["gap"].any():
        warnings.append(
            "The open interface still carries shear, as a wall rougher than the gap would: 'full-slip' is the other"
            " extreme"
        )
    if tunnel.axis_depth is not None:
        warnings.append(
            "Under a surface the whole opening rises by an amount that depends on the ground's extent, so displacements"
            " are given relative to the mean of crown and invert"
        )
    return tuple(warnings)
