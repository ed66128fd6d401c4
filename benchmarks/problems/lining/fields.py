"""The lining's fields and quantities by name: their units, their scales, and the closed form's values."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analytic.lining import LinedOpening
from benchmarks.core.case import Tolerance
from benchmarks.core.findings import Basis, Comparison, validate
from benchmarks.core.solution import Quantity

Fields = Mapping[str, Any]
"""Arrays of values along the lining, by the field's name."""

AGAINST_FEM = Basis("model", "Kiyama", "FEM", swapped=True)
"""The basis of a comparison whose value is the FEM's and whose reference is the closed form's."""
ANGLES = np.arange(0.0, 361.0, 5.0)
PLACES = {"crown": 0, "springline": 90}
"""The angles at which fields are given as quantities."""

RING_UNITS = {
    "thrust": "N/m",
    "moment": "N*m/m",
    "shear": "N/m",
    "contact_pressure": "Pa",
    "contact_shear": "Pa",
    "inner_hoop_stress": "Pa",
    "wall_displacement": "m",
}
RING_QUANTITIES = ("thrust", "moment", "contact_pressure", "inner_hoop_stress", "wall_displacement")
"""The fields that are given at each of the `PLACES`."""
SECTION_FORCES = ("thrust", "moment", "shear")
FIBRE_STRESS = "fibre_stress_most"
STIFFNESSES = ("total_support_stiffness", "lining_support_stiffness", "ground_support_stiffness")


@cache
def field_of(quantity: str) -> str:
    """The field that a quantity is read from, or the name itself."""
    return next((field for field in RING_UNITS if quantity.startswith(f"{field}_")), quantity)


def unit_of(name: str) -> str:
    """The SI unit of any field or quantity of the lining."""
    if name.endswith("angle"):
        return "deg"
    # The ground's shear_stress is no quantity of the ring's shear force.
    if name.endswith("_stress"):
        return "Pa"
    if field_of(name) in RING_UNITS:
        return RING_UNITS[field_of(name)]
    if name.endswith(("stiffness", "error", "closed_form")) or name.startswith("normal_"):
        return ""
    return "Pa" if "stress" in name or "pressure" in name else "m"


def ring_fields(opening: LinedOpening, angle: ArrayLike) -> dict[str, Any]:
    """The closed form's fields around the ring, named as the FEM names them."""
    return {name: getattr(opening, name)(angle=angle) for name in RING_UNITS}


def closed_quantities(opening: LinedOpening) -> dict[str, float]:
    """The closed form's fields at crown and springline, its mean thrust, and its support stiffnesses."""
    ring = ring_fields(opening, list(PLACES.values()))
    quantities = {
        f"{name}_{place}": float(value)
        for name in RING_QUANTITIES
        for place, value in zip(PLACES, ring[name], strict=True)
    }
    quantities["thrust_mean"] = float(ring["thrust"].mean())
    return quantities | {name: float(getattr(opening, name)) for name in STIFFNESSES}


def peaked_fields(loading: str) -> tuple[str, ...]:
    """The fields whose peaks are given. Ovaling leaves crown and springline at zero, so there it is all of them."""
    if loading == "ovaling":
        return (*SECTION_FORCES, "contact_pressure", "inner_hoop_stress", "wall_displacement")
    return SECTION_FORCES


def peaks_of(profile: Fields, names: Sequence[str] = SECTION_FORCES) -> dict[str, float]:
    """Each field's largest magnitude and, where the profile has angles, the first at which it is reached."""
    peaks = {}
    for name in names:
        if name not in profile:
            continue
        size = np.abs(profile[name])
        peaks[f"{name}_most"] = float(size.max())
        if "angle" in profile and size.any():
            # Rounding must not choose between two peaks that symmetry makes equal.
            peaks[f"{name}_most_angle"] = float(profile["angle"][np.argmax(size >= (1 - 1e-7) * size.max())])
    return peaks


def fibre_stress(thrust: ArrayLike, moment: ArrayLike, thickness: float) -> float:
    """The largest N/t + 6|M|/t² of some places round the ring: the stress that a section is checked for."""
    return float(np.max(np.asarray(thrust) / thickness + 6 * np.abs(moment) / thickness**2))


def fibre_stress_of(profile: Fields, thickness: float | None) -> dict[str, float]:
    """The same as a quantity, if there is a lining and the profile has both forces."""
    if not thickness or "thrust" not in profile or "moment" not in profile:
        return {}
    return {FIBRE_STRESS: fibre_stress(profile["thrust"], profile["moment"], thickness)}


def scale_of(name: str, reference: ArrayLike, arguments: Mapping[str, Any]) -> tuple[float, str]:
    """The field's peak, or where it vanishes (as shear does near k = 1) a product of the inputs; and its name."""
    if name in STIFFNESSES:
        return 1.0, "1"
    peak = float(np.abs(reference).max())
    isotropic = "lateral_ratio" in arguments and abs(1 - arguments["lateral_ratio"]) < 0.01
    # A smooth interface carries no shear, so a model's value there is only its rounding.
    frictionless = name == "contact_shear" and arguments.get("interface") == "full-slip"
    if peak == 0 or frictionless or (isotropic and ("shear" in name or "tangential" in name)):
        return _scale_from_inputs(unit_of(name), arguments)
    return peak, "peak"


def _scale_from_inputs(unit: str, arguments: Mapping[str, Any]) -> tuple[float, str]:
    """The product of the ground's stress and the tunnel's size that has this unit, and its symbols."""
    radius = arguments["outer_radius"]
    shear_modulus = arguments["ground_modulus"] / (2 + 2 * arguments["ground_poisson_ratio"])
    stress = arguments.get("vertical_stress") or shear_modulus * arguments["shear_strain"]
    scales = {
        "Pa": (stress, "p"),
        "N/m": (stress * radius, "pb"),
        "N*m/m": (stress * radius * (arguments["thickness"] or radius), "pbt"),
        "m": (stress * radius / arguments["ground_modulus"], "pb/E"),
    }
    return scales[unit]


def worst_errors(model: Fields, reference: Fields, arguments: Mapping[str, Any]) -> dict[str, float]:
    """The largest difference of each of the reference's fields, over its scale."""
    return {
        name: float(np.abs(np.subtract(model[name], values)).max() / scale_of(name, values, arguments)[0])
        for name, values in reference.items()
    }


def field_difference(
    name: str, value: ArrayLike, reference: ArrayLike, error: float, arguments: Mapping[str, Any], band: Tolerance
) -> Comparison:
    """A field of the FEM against the closed form's where they differ most, give or take the FEM's own `error`."""
    differences = np.ravel(np.subtract(value, reference))
    worst = differences[np.argmax(np.abs(differences))]
    scale, scale_name = scale_of(name, reference, arguments)
    return validate(
        name,
        value=value,
        reference=reference,
        scale=scale,
        scale_name=scale_name,
        band=band,
        interval=(worst - error, worst + error),
        unit=unit_of(name),
        basis=AGAINST_FEM,
    )


def diameter_change(wall_displacement: ArrayLike) -> Any:
    """The change of each diameter, from the wall's displacement at equal steps of angle from 0° to 360°."""
    one_side, opposite = np.split(np.asarray(wall_displacement)[:-1], 2)
    return one_side + opposite


def with_units(values: Mapping[str, float]) -> dict[str, Quantity]:
    """Values as quantities, each in the SI unit that its name implies. Adding zero turns −0 into 0."""
    return {name: Quantity(value + 0.0, unit_of(name)) for name, value in values.items()}
