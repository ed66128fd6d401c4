"""Data on and beside a door, for `compare`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from analytic import trapdoor
from benchmarks.core import units
from benchmarks.core.errors import InputError
from benchmarks.core.formula import Formula
from benchmarks.core.readings import (
    Abscissa,
    Array,
    Columns,
    Conventions,
    Data,
    FieldData,
    FieldLayout,
    Meaning,
    SeriesLayout,
)
from benchmarks.core.solution import Solution
from benchmarks.core.terms import Field
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.formulas import redistribution

_DOOR = {
    "position": Meaning(units.LENGTH, ("x", "distance", "位置")),
    "cover": Meaning(units.LENGTH, ("H", "depth", "sand depth", "overburden", "土被り")),
    "cover_ratio": Meaning(units.RATIO, ("H/D",)),
    "width": Meaning(units.LENGTH, ("D", "door width", "diameter", "door diameter")),
    "pressure": Meaning(
        units.STRESS,
        ("base pressure", "door pressure", "earth pressure", "vertical stress", "σv", "σz", "土圧"),
        compressive=True,
        measured=True,
        symbols=("p", "pv", "sigma v", "sigma z"),
    ),
}
_LOAD_HEADINGS = ("door load", "least load", "force", "荷重")
_LEAST_COVER_RATIO = 0.05
"""A door at the surface is given this cover, so that it has a scale."""
_POINTS_IN_A_BLOCK = 40


def _meanings(case: TrapdoorCase) -> dict[str, Meaning]:
    force = units.FORCE if case.door.shape == "circle" else units.LINE_FORCE
    return _DOOR | {"load": Meaning(force, _LOAD_HEADINGS, compressive=True, measured=True, symbols=("P", "F"))}


def _natural_size(case: TrapdoorCase, column: str) -> tuple[float, str]:
    """γH with any surcharge, or for a load that over the door's area."""
    ground = case.averaged().ground
    width = case.door.width
    least = _LEAST_COVER_RATIO * ground.unit_weight * width
    overburden = max(ground.unit_weight * case.door.cover + ground.surcharge, least)
    if column == "pressure":
        return overburden, "γH"
    area = np.pi / 4 * width**2 if case.door.shape == "circle" else width
    return overburden * area, "γH × area"


def _along_the_base(case: TrapdoorCase, formula: Formula, data: Columns, conventions: Conventions) -> FieldData:
    if "position" not in data.values:
        raise InputError("there is no column of position, nor of cover or H/D")
    if others := [name for name in ("cover", "cover_ratio", "width", "load") if name in data.values]:
        raise InputError(f"pressure against position takes its door from the case file; remove {', '.join(others)}")
    half = case.door.width / 2
    positions = data.values["position"] + (half if conventions.from_edge else 0)
    ends = positions.min(), positions.max()
    # The pressure jumps at the door's edges, so the curve has a point on each side of them.
    jumps = [edge * side for edge in (half, half * (1 - 1e-5)) for side in (-1, 1)]
    block = conventions.block_width
    return FieldData(
        Abscissa("position from the door's centre", "m", positions),
        _distribution(case, formula, block),
        scales={"pressure": _natural_size(case, "pressure")},
        curve_places=np.union1d(np.linspace(*ends, 200), np.clip(jumps, *ends)),
        demand=case.door.direction == "down",
        statements=[f"The formula is taken as its mean over a block {block:g} m wide."] if block else [],
    )


def _distribution(case: TrapdoorCase, formula: Formula, block: float | None) -> Formula:
    """The formula of the pressure along the base that goes with the one that was asked for."""
    if formula.problem:
        return replace(formula, solve=partial(_users_distribution, formula, block))
    if formula.name not in ("terzaghi", "tamura", "kikumoto"):
        raise InputError(f"--formula {formula.name} gives a door's load against cover, not pressure against position")
    if case.door.shape != "strip":
        raise InputError("the papers give no distribution of pressure around a circular door")
    if case.door.direction == "down":
        return replace(formula, name="kikumoto", title="Kikumoto's distribution", solve=partial(_kikumoto, block))
    if case.ground.cohesion or case.ground.surcharge or not case.is_dry_and_uniform:
        raise InputError("Tamura's distribution over a rising door has no cohesion or surcharge, layers or water")
    return replace(formula, name="tamura", title="Tamura's distribution", solve=partial(_tamura, block))


def _kikumoto(block: float | None, case: TrapdoorCase) -> Solution:
    base = redistribution(case)

    def pressure(position: Array) -> Array:
        if block:
            return base.mean_pressure(start=position - block / 2, end=position + block / 2) + case.water_pressure
        return base.pressure(position=position) + case.water_pressure

    return Solution({}, base.warnings + case.formula_warnings(), fields={"pressure": pressure})


def _tamura(block: float | None, case: TrapdoorCase) -> Solution:
    inputs = case.ground.model_dump(include={"unit_weight", "friction_angle", "lateral_ratio_above"})

    def pressure(position: Array) -> Array:
        return trapdoor.tamura_distribution(width=case.door.width, cover=case.door.cover, position=position, **inputs)

    return Solution({}, fields={"pressure": _over_blocks(pressure, block)})


def _users_distribution(formula: Formula, block: float | None, case: TrapdoorCase) -> Solution:
    """A user's function is written for one side of the door."""
    solution = formula.solve(case)
    if "pressure" not in solution.fields:
        return solution
    pressure = _over_blocks(lambda position: solution.fields["pressure"](np.abs(position)), block)
    return replace(solution, fields={"pressure": pressure})


def _over_blocks(pressure: Callable[[Array], Array], block: float | None) -> Field:
    """The mean pressure over a block that is centred on each position, if there are blocks."""
    if not block:
        return pressure
    nodes, weights = np.polynomial.legendre.leggauss(_POINTS_IN_A_BLOCK)
    return lambda position: pressure(position[:, None] + block * nodes / 2) @ weights / 2


DATA = Data(
    fields=[FieldLayout(_meanings, lambda names: "position" in names, _along_the_base)],
    series=SeriesLayout(
        _meanings,
        takes=lambda names: (
            bool({"door.cover", "cover_ratio", "load"} & {*names}) and bool({"pressure", "load"} & {*names})
        ),
        substitutes=lambda case: {"pressure": "pressure", "load": f"{case.door.shape}_load"},
        against="cover_ratio",
        against_name="cover / width",
        natural_size=_natural_size,
    ),
    aliases={"terzaghi": None, "arch": "ono-mai"},
)
