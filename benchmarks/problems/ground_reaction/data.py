"""Data along the ground's curve or along a radius, for `compare`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from benchmarks.core import units
from benchmarks.core.errors import InputError
from benchmarks.core.formula import Formula
from benchmarks.core.readings import Array, Columns, Conventions, Data, Meaning, Reading
from benchmarks.problems.ground_reaction.case import GroundReactionCase
from benchmarks.problems.ground_reaction.formulas import reaction_of, reaction_under

_PLACES = {
    "support_pressure": Meaning(
        units.STRESS, ("pressure", "internal pressure", "pi", "p", "支保圧", "内圧"), compressive=True
    ),
    "radius": Meaning(units.LENGTH, ("r", "radial distance", "distance", "半径")),
}
_FIELDS = {
    "wall_displacement": Meaning(units.LENGTH, ("displacement", "radial displacement", "u", "ur", "変位")),
    "convergence": Meaning(units.LENGTH, ("radial convergence", "inward displacement")),
    "plastic_radius": Meaning(units.LENGTH, ("Rp", "yield radius", "plastic zone radius")),
    "radial_stress": Meaning(units.STRESS, ("σr", "sigma r", "sigma rr"), compressive=True),
    "hoop_stress": Meaning(units.STRESS, ("σθ", "sigma theta", "tangential stress"), compressive=True),
    "axial_stress": Meaning(units.STRESS, ("σz", "sigma z", "sigma zz", "out of plane stress"), compressive=True),
}
_MEANINGS = _PLACES | {name: replace(meaning, measured=True) for name, meaning in _FIELDS.items()}
_AT_THE_WALL = 1e-3
"""A radius rounded to four digits may fall this far inside the wall."""


def _fields(case: GroundReactionCase, axis: str, places: Array) -> tuple[Mapping[str, Array], tuple[str, ...]]:
    """The closed form at these radii or support pressures, and its warnings."""
    if axis == "radius":
        reaction = reaction_of(case)
        fields = vars(reaction.profile(radius=np.maximum(places, case.opening.radius)))
    else:
        reaction = reaction_under(case, places)
        fields = vars(reaction.profile(radius=case.opening.radius)) | {"plastic_radius": reaction.plastic_radius}
    moved = fields["radial_displacement"]
    return fields | {"wall_displacement": moved, "convergence": -moved}, reaction.warnings


def _places(case: GroundReactionCase, data: Columns) -> tuple[str, Array]:
    """What the rows run along. With neither column, each row is the wall of the case itself."""
    values, stress = data.values, case.ground.initial_stress
    if "radius" in values:
        if others := [name for name in ("support_pressure", "plastic_radius") if name in values]:
            raise InputError(f"data against radius take their support from the case file; remove {', '.join(others)}")
        axis, places = "radius", values["radius"]
        wrong, reason = (
            places < (1 - _AT_THE_WALL) * case.opening.radius,
            "is inside the opening: measure it from the axis",
        )
    elif "support_pressure" in values:
        axis, places = "support_pressure", values["support_pressure"]
        wrong, reason = (places < 0) | (places > stress), f"is not from 0 to initial_stress = {stress:g} Pa"
    else:
        return "support_pressure", np.full(len(data.rows), reaction_of(case).support_pressure)
    if wrong.any():
        value = f"{places[wrong][0]:g} {_MEANINGS[axis].dimension.unit}"
        raise InputError(f"row {data.rows[int(wrong.argmax())]}: a {axis} of {value} {reason}")
    return axis, places


def _readings(case: GroundReactionCase, formula: Formula, data: Columns, _: Conventions) -> Iterator[Reading]:
    axis, places = _places(case, data)
    first, last = (
        (case.opening.radius, places.max()) if axis == "radius" else (places.min(), case.ground.initial_stress)
    )
    fine = np.linspace(first, last, 200)
    (fields, warnings), curves = _fields(case, axis, places), _fields(case, axis, fine)[0]
    along = places, axis.replace("_", " "), _MEANINGS[axis].dimension.unit
    for name in (name for name in _FIELDS if name in data.values and name in fields):
        unit = _MEANINGS[name].dimension.unit
        peak = float(np.abs(curves[name]).max()) or case.opening.radius
        scale, scale_name = (case.ground.initial_stress, "p0") if unit == "Pa" else (peak, "peak")
        values, scales, curve = data.values[name], np.full_like(places, scale), (fine, curves[name])
        yield Reading(name, unit, *along, values, fields[name], scales, scale_name, curve, formula.title, warnings)


DATA = Data(lambda case: _MEANINGS, _readings)
