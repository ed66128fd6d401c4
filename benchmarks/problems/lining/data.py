"""Data around a lining, for `compare`."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.core import units
from benchmarks.core.errors import InputError
from benchmarks.core.formula import Formula
from benchmarks.core.readings import (
    ANGLE_ORIGINS,
    Abscissa,
    Columns,
    Conventions,
    Data,
    FieldData,
    FieldLayout,
    Meaning,
)
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.centre import Ring, ring_through
from benchmarks.problems.lining.fields import scale_of
from benchmarks.problems.lining.formulas import PEAK_ANGLES, closed_form

_OUT_OF_ROUND = 0.02
_ANGLE = {"angle": Meaning(units.ANGLE, ("theta", "θ", "angle from crown", "position", "角度"))}
# An angle does not depend on the unit, which many solvers do not write.
_COORDINATES = {
    axis: Meaning(
        replace(units.LENGTH, bare=True),
        (
            f"{axis} coordinate",
            f"{axis} coord",
            f"coordinate {axis}",
            f"coord {axis}",
            f"{axis} location",
            f"{axis}座標",
            f"COORD.COOR{index + 1}",
            f"Points:{index}",
        ),
    )
    for index, axis in enumerate("xyz")
}
_FIELDS = {
    "thrust": Meaning(
        units.LINE_FORCE, ("N", "T", "axial force", "normal force", "hoop force", "thrust N", "軸力"), compressive=True
    ),
    "moment": Meaning(units.LINE_MOMENT, ("M", "bending moment", "moment M", "曲げモーメント", "モーメント")),
    "shear": Meaning(units.LINE_FORCE, ("Q", "V", "shear force", "せん断力")),
    "contact_pressure": Meaning(
        units.STRESS, ("pressure", "radial stress", "earth pressure", "土圧"), compressive=True
    ),
    "contact_shear": Meaning(units.STRESS, ("shear stress",)),
    "inner_hoop_stress": Meaning(units.STRESS, compressive=True),
    "outer_hoop_stress": Meaning(units.STRESS, compressive=True),
    "wall_displacement": Meaning(units.LENGTH, ("displacement", "radial displacement", "u", "ur", "変位")),
}
_READINGS = {name: replace(meaning, measured=True) for name, meaning in _FIELDS.items()}


def _around_the_lining(case: LiningCase, formula: Formula, data: Columns, conventions: Conventions) -> FieldData:
    if "angle" not in data.values:
        raise InputError("there is no column of angle, nor of x and y")
    turn = -1 if conventions.anticlockwise else 1
    angles = ANGLE_ORIGINS[conventions.angle_origin] + turn * data.values["angle"]
    # Every formula is measured by the same scales: those of the exact solution.
    opening = closed_form(case)
    peaks = {name: getattr(opening, name)(angle=PEAK_ANGLES) for name in _FIELDS}
    thrusts = data.values.get("thrust", peaks["thrust"])
    return FieldData(
        Abscissa("angle from the crown", "deg", angles),
        formula,
        scales={name: scale_of(name, values, case.arguments()) for name, values in peaks.items()},
        curve_places=np.linspace(min(angles.min(), 0), max(angles.max(), 90), 181),
        design_values={"thrust_most": float(np.nanmax(np.abs(thrusts), initial=0))},
    )


def _doubts(case: LiningCase, ring: Ring) -> Iterator[str]:
    """Warnings that the points are not on the case's lining."""
    outer = case.shape()["outer_radius"]
    thickness = case.shape()["thickness"]
    if not (1 - _OUT_OF_ROUND) * (outer - thickness) <= ring.radius <= (1 + _OUT_OF_ROUND) * outer:
        yield (
            f"The points lie on a circle of radius {ring.radius:.4g} m, but the case's lining runs from "
            f"{outer - thickness:.4g} to {outer:.4g} m: check the case, and the unit of the coordinates."
        )
    if ring.out_of_round > _OUT_OF_ROUND + thickness / outer:
        yield f"The points are up to {100 * ring.out_of_round:.2g} % of the radius off the circle that is assumed."


def _by_coordinates(case: LiningCase, formula: Formula, data: Columns, conventions: Conventions) -> FieldData:
    coordinates = {axis: data.values[axis] for axis in _COORDINATES if axis in data.values}
    if len(coordinates) < 2:
        raise InputError("there is no column of angle, nor of both x and y")
    ring = ring_through(coordinates)
    across, up = ring.axes
    # Adding zero turns a negative zero into a plain one.
    x, y = ring.centre.round(4) + 0.0
    statement = (
        f"The angles of {data.name} come from {across} and {up}, with {up} upward: the ring's centre is at "
        f"{across} = {x:.10g} m, {up} = {y:.10g} m, and its radius is {ring.radius:.5g} m."
    )
    warnings = list(_doubts(case, ring))
    if conventions.angle_origin != "crown" or conventions.anticlockwise:
        warnings.append("--angle-origin and --angle-direction do not apply to coordinates, and were not used.")
    with_angles = replace(data, values={**data.values, "angle": ring.angles})
    field_data = _around_the_lining(case, formula, with_angles, Conventions())
    return replace(field_data, statements=[statement], warnings=warnings)


DATA = Data(
    fields=[
        FieldLayout(lambda case: _ANGLE | _READINGS, lambda names: "angle" in names, _around_the_lining),
        FieldLayout(lambda case: _COORDINATES | _READINGS, lambda names: len({*names} & {*"xyz"}) > 1, _by_coordinates),
    ],
    # The door's two names have always been accepted here, and ignored.
    aliases={"terzaghi": None, "arch": None},
)
