"""Data along the ground's curve or along a radius, for `compare`."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial

import numpy as np

from benchmarks.core import units
from benchmarks.core.errors import InputError
from benchmarks.core.formula import Formula
from benchmarks.core.readings import Abscissa, Array, Columns, Conventions, Data, FieldData, FieldLayout, Meaning
from benchmarks.core.solution import Solution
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
_CURVE_POINTS = 200
_AT_THE_WALL = 1e-3
"""A radius rounded to four digits may fall this far inside the wall."""


def _closed_fields(case: GroundReactionCase, axis: str, places: Array) -> tuple[Mapping[str, Array], tuple[str, ...]]:
    """The closed form at these radii or support pressures, and its warnings."""
    if axis == "radius":
        reaction = reaction_of(case)
        fields = vars(reaction.profile(radius=np.maximum(places, case.opening.radius)))
    else:
        reaction = reaction_under(case, places)
        fields = vars(reaction.profile(radius=case.opening.radius)) | {"plastic_radius": reaction.plastic_radius}
    moved = fields["radial_displacement"]
    fields = fields | {"wall_displacement": moved, "convergence": -moved}
    return {name: fields[name] for name in _FIELDS if name in fields}, reaction.warnings


def _closed_solution(axis: str, places: Array, case: GroundReactionCase) -> Solution:
    """The closed form as fields along the axis, with its warnings for the data's places."""

    def field(name: str, asked: Array) -> Array:
        return _closed_fields(case, axis, asked)[0][name]

    fields, warnings = _closed_fields(case, axis, places)
    return Solution({}, warnings, fields={name: partial(field, name) for name in fields})


def _curve_of(formula: Formula, pressure: float, case: GroundReactionCase) -> Solution:
    """A user's formula as fields along the ground's curve, solved anew under each support pressure."""

    @cache
    def values_under(pressure: float) -> dict[str, float]:
        solution = formula.solve(case.changed({"lining": None, "opening.support_pressure": pressure}))
        values = {name: quantity.value for name, quantity in solution.quantities.items()}
        if "wall_displacement" in values:
            values["convergence"] = -values["wall_displacement"]
        return values

    def field(name: str, pressures: Array) -> Array:
        return np.array([values_under(float(pressure)).get(name, np.nan) for pressure in pressures])

    return Solution({}, fields={name: partial(field, name) for name in _FIELDS if name in values_under(pressure)})


def _places(case: GroundReactionCase, data: Columns) -> tuple[str, Array]:
    """What the rows run along. With neither column, each row is the wall of the case itself."""
    values = data.values
    if "radius" in values:
        if others := [name for name in ("support_pressure", "plastic_radius") if name in values]:
            raise InputError(f"data against radius take their support from the case file; remove {', '.join(others)}")
        axis = "radius"
        wrong = values[axis] < (1 - _AT_THE_WALL) * case.opening.radius
        reason = "is inside the opening: measure it from the axis"
    elif "support_pressure" in values:
        axis = "support_pressure"
        wrong = (values[axis] < 0) | (values[axis] > case.ground.initial_stress)
        reason = f"is not from 0 to initial_stress = {case.ground.initial_stress:g} Pa"
    else:
        return "support_pressure", np.full(len(data.rows), reaction_of(case).support_pressure)
    if wrong.any():
        value = f"{values[axis][wrong][0]:g} {_MEANINGS[axis].dimension.unit}"
        raise InputError(f"row {data.rows[int(wrong.argmax())]}: a {axis} of {value} {reason}")
    return axis, values[axis]


def _along_the_ground(case: GroundReactionCase, formula: Formula, data: Columns, _: Conventions) -> FieldData:
    axis, places = _places(case, data)
    if not formula.problem:
        solve = partial(_closed_solution, axis, places)
    elif axis == "support_pressure":
        solve = partial(_curve_of, formula, float(places[0]))
    else:
        raise InputError(f"--formula {formula.name} gives values at the wall, and none against radius")
    if axis == "radius":
        curve_places = np.linspace(case.opening.radius, places.max(), _CURVE_POINTS)
    else:
        curve_places = np.linspace(places.min(), case.ground.initial_stress, _CURVE_POINTS)
    scales = {}
    for name, curve in _closed_fields(case, axis, curve_places)[0].items():
        if _MEANINGS[name].dimension == units.STRESS:
            scales[name] = (case.ground.initial_stress, "p0")
        else:
            scales[name] = (float(np.abs(curve).max()) or case.opening.radius, "peak")
    abscissa = Abscissa(axis.replace("_", " "), _MEANINGS[axis].dimension.unit, places)
    return FieldData(abscissa, replace(formula, solve=solve), scales, curve_places)


DATA = Data(fields=[FieldLayout(lambda case: _MEANINGS, lambda names: True, _along_the_ground)])
