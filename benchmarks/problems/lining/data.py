"""Data around a lining, for `compare`."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.core import units
from benchmarks.core.errors import InputError
from benchmarks.core.formula import Formula
from benchmarks.core.readings import ANGLE_ORIGINS, Columns, Conventions, Data, Meaning, Reading
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.centre import Ring, ring_through
from benchmarks.problems.lining.fields import scale_of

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


def _around_the_lining(
    case: LiningCase, formula: Formula, data: Columns, conventions: Conventions
) -> Iterator[Reading]:
    if "angle" not in data.values:
        raise InputError("there is no column of angle, nor of x and y")
    turn = -1 if conventions.anticlockwise else 1
    angle = ANGLE_ORIGINS[conventions.angle_origin] + turn * data.values["angle"]
    solution, fine = formula.solve(case), np.linspace(min(angle.min(), 0), max(angle.max(), 90), 181)
    for name in (name for name in _FIELDS if name in data.values and name in solution.fields):
        field, unit = solution.fields[name], _FIELDS[name].dimension.unit
        scale, scale_name = scale_of(name, field(np.arange(0.0, 180.0, 45.0)), case.arguments())
        compared = data.values[name], np.asarray(field(angle), dtype=float), np.full_like(angle, scale), scale_name
        source = formula.title, solution.warnings
        yield Reading(name, unit, angle, "angle from the crown", "deg", *compared, (fine, field(fine)), *source)


def _doubts(case: LiningCase, ring: Ring) -> Iterator[str]:
    outer, thickness = case.shape()["outer_radius"], case.shape()["thickness"]
    if not (1 - _OUT_OF_ROUND) * (outer - thickness) <= ring.radius <= (1 + _OUT_OF_ROUND) * outer:
        yield (
            f"The points lie on a circle of radius {ring.radius:.4g} m, but the case's lining runs from "
            f"{outer - thickness:.4g} to {outer:.4g} m: check the case, and the unit of the coordinates."
        )
    if ring.out_of_round > _OUT_OF_ROUND + thickness / outer:
        yield f"The points are up to {100 * ring.out_of_round:.2g} % of the radius off the circle that is assumed."


def _by_coordinates(case: LiningCase, formula: Formula, data: Columns, conventions: Conventions) -> Iterator[Reading]:
    coordinates = {axis: data.values[axis] for axis in _COORDINATES if axis in data.values}
    if len(coordinates) < 2:
        raise InputError("there is no column of angle, nor of both x and y")
    ring = ring_through(coordinates)
    (across, up), (x, y) = ring.axes, ring.centre.round(4) + 0.0
    found = (
        f"The angles of {data.name} come from {across} and {up}, with {up} upward: the ring's centre is at "
        f"{across} = {x:.10g} m, {up} = {y:.10g} m, and its radius is {ring.radius:.5g} m."
    )
    doubts = list(_doubts(case, ring))
    if conventions.angle_origin != "crown" or conventions.anticlockwise:
        doubts.append("--angle-origin and --angle-direction do not apply to coordinates, and were not used.")
    around = replace(data, values={**data.values, "angle": ring.angles})
    for reading in _around_the_lining(case, formula, around, Conventions()):
        yield replace(reading, statements=[found], warnings=[*reading.warnings, *doubts])


DATA = Data(
    lambda case: _ANGLE | _READINGS,
    _around_the_lining,
    # The door's two names have always been accepted here, and ignored.
    aliases={"terzaghi": None, "arch": None},
    takes=lambda names: "angle" in names,
    otherwise=Data(
        lambda case: _COORDINATES | _READINGS, _by_coordinates, takes=lambda names: len({*names} & {*"xyz"}) > 1
    ),
)
