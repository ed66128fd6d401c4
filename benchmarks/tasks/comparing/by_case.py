"""Data whose rows are cases: any quantity of a formula against any keys of the case, for any problem."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np

from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.formula import Formula
from benchmarks.core.problem import Measure, Problem
from benchmarks.core.readings import Array, Columns, Data, Reading
from benchmarks.core.solution import Solution
from benchmarks.files.body import listed
from benchmarks.tasks.comparing.case_columns import LOADS, CaseColumns
from benchmarks.tasks.inputs import problem_of

_MOST_CASES = 20_000
_MOST_WARNINGS = 5
_CURVE_POINTS = 61
_FLOOR = 0.05


def by_case(case: Case) -> Data:
    """The layout that every problem has, after its own."""
    names = CaseColumns(problem_of(case), case)
    return Data(
        lambda _: names.meanings,
        lambda _case, formula, data, _conventions: _of_each_formula(names, formula, data),
        takes=lambda found: bool({*found} & {*names.quantities}) and bool({*found} - {*names.quantities}),
    )


def _solved(names: CaseColumns, formula: Formula, values: Mapping[str, float]) -> tuple[Case, Solution]:
    case = names.case_with(values)
    if reason := formula.declines(case):
        raise InputError(f"the formula '{formula.name}' does not claim this case: {reason}")
    return case, formula.solve(case)


def _rows(names: CaseColumns, formula: Formula, data: Columns, varied: Sequence[str]) -> list[tuple[Case, Solution]]:
    points = [tuple(float(data.values[name][index]) for name in varied) for index in range(len(data.rows))]
    if len(set(points)) > _MOST_CASES:
        raise InputError(f"its rows are more than the limit of {_MOST_CASES:,} different cases")
    solved = {}
    for row, point in zip(data.rows, points, strict=True):
        try:
            if point not in solved:
                solved[point] = _solved(names, formula, dict(zip(varied, point, strict=True)))
        except ValueError as error:
            raise InputError(f"row {row}: {error}") from error
    return [solved[point] for point in points]


def _curve(
    names: CaseColumns, formula: Formula, places: Mapping[str, Array], axis: str
) -> tuple[Array, list[Solution]]:
    """The formula along the axis, wherever it has an answer; nowhere if another key varies too."""
    found = {}
    if [name for name, own in places.items() if np.ptp(own)] == [axis]:
        first = {name: float(own[0]) for name, own in places.items()}
        for value in np.linspace(places[axis].min(), places[axis].max(), _CURVE_POINTS).tolist():
            with suppress(ValueError):
                found[value] = _solved(names, formula, first | {axis: value})[1]
    return np.array(list(found)), list(found.values())


def _measure(problem: Problem, name: str, unit: str) -> Measure:
    """A further load, such as a force's pressure, is treated as the problem's first quantity is."""
    first, load = next(iter(problem.quantities.values())), unit in LOADS
    return problem.quantities.get(name) or Measure(
        unit, None, lambda c: load and first.demand(c), load and first.clipped
    )


def _values(solutions: Sequence[Solution], name: str, measure: Measure) -> Array:
    found = np.array([each.quantities[name].value if name in each.quantities else np.nan for each in solutions], float)
    return np.maximum(found, 0) if measure.clipped else found


def _scales(
    problem: Problem, measure: Measure, rows: Sequence[tuple[Case, Solution]], given: Array, read: Array
) -> tuple[Array, str]:
    """As in `run`, but from the formula's values: data in a wrong unit must not set their own scale."""
    if measure.scale is None:
        peak = np.nanmax(np.abs(given)) or np.nanmax(np.abs(read), initial=0) or 1.0
        return np.maximum(np.abs(given), _FLOOR * peak), "formula's value"
    found = [
        measure.scale(case, {n: own.value for n, own in solution.quantities.items() if n in problem.quantities})
        if np.isfinite(value)
        else (np.nan, "")
        for (case, solution), value in zip(rows, given, strict=True)
    ]
    return np.array([size for size, _ in found]), max(words for _, words in found).replace("model's", "formula's")


def _warnings(data: Columns, solutions: Sequence[Solution]) -> list[str]:
    rows: dict[str, list[int]] = {}
    for row, solution in zip(data.rows, solutions, strict=True):
        for warning in solution.warnings:
            rows.setdefault(warning, []).append(row)
    shown = [f"Row {listed(own)}: {warning}" for warning, own in rows.items()]
    more = len(shown) - _MOST_WARNINGS
    return shown[:_MOST_WARNINGS] + [f"The formula has {more} more warnings for other rows."] * (more > 0)


def _of_each_formula(names: CaseColumns, asked: Formula, data: Columns) -> Iterator[Reading]:
    givers = {name: names.formula_of(name, asked) for name in data.values if name in names.quantities}
    for formula in {formula.name: formula for formula in givers.values()}.values():
        yield from _readings(names, formula, data, [name for name in givers if givers[name].name == formula.name])


def _readings(names: CaseColumns, formula: Formula, data: Columns, quantities: Sequence[str]) -> Iterator[Reading]:
    places = {name: own for name, own in data.values.items() if name in names.keys or name in names.ratios}
    if not places and len(data.rows) > 1:
        raise InputError(f"no column says which case a row is; give one of {', '.join([*names.keys, *names.ratios])}")
    rows = _rows(names, formula, data, list(places))
    solutions = [solution for _, solution in rows]
    axis = max(places, key=lambda name: np.unique(places[name]).size, default="")
    x_name = names.label(axis) if axis in names.ratios else axis.replace(".", " ").replace("_", " ")
    along = (places[axis], x_name, names.meanings[axis].dimension.unit) if axis else (np.ones(1), "case", "")
    fine, curve = _curve(names, formula, places, axis)
    sets = [f"Each row of {data.name} is the case with its own {', '.join(places)}."] * bool(places)
    for name in quantities:
        measure = _measure(names.problem, name, names.quantities[name])
        given, read, warnings = _values(solutions, name, measure), data.values[name], _warnings(data, solutions)
        if np.isnan(given).all():
            continue
        if lacking := np.array(data.rows)[np.isnan(given)].tolist():
            warnings.append(f"{formula.name} gives no finite {name} for row {listed(lacking)}: skipped.")
        if stands := np.array(data.rows)[measure.clipped & (given == 0) & (read < 0)].tolist():
            warnings.append(f"A negative {name} means that the ground stands, and counts as 0 in row {listed(stands)}.")
        read = np.where(np.isnan(given), np.nan, np.where(np.isin(data.rows, stands), 0, read))
        yield Reading(
            name,
            measure.unit,
            *along,
            read,
            given,
            *_scales(names.problem, measure, rows, given, read),
            curve=(fine, _values(curve, name, measure)) if curve else None,
            formula=formula.title or formula.name,
            warnings=warnings,
            demand=measure.demand(names.case),
            places={names.label(key): own for key, own in places.items()},
            statements=sets,
            formula_name=formula.name,
        )
