"""Data whose rows are cases: a judged case for each row."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.evaluation import Evaluation, Trial, try_formula
from benchmarks.core.findings import Answer
from benchmarks.core.formula import Formula
from benchmarks.core.judge import DATA_JUDGE, Interval
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.problem import Problem
from benchmarks.core.readings import Abscissa, Array, Columns
from benchmarks.files.body import listed
from benchmarks.running.progress import with_progress
from benchmarks.tasks.comparing.case_columns import CaseColumns, solution_if_any
from benchmarks.tasks.comparing.readings import DataResult, DataSet, Reading, at_points, place_words
from benchmarks.tasks.solving_once import solving_once

_MOST_WARNINGS = 5
_CURVE_POINTS = 61
_LEAST_SCALE = 0.05
"""As a share of its column's largest value, for a quantity that has no floor of its own."""
_ON_THE_CURVE = 1e-3


def judge_by_rows(data: DataSet, layout: CaseColumns) -> DataResult:
    """Evaluate the formula against each row. Another formula takes any column that the default one does not give."""
    columns = data.signed_columns
    inputs = {name: values for name, values in columns.values.items() if name in layout.inputs.columns}
    cases = _cases(layout, columns, inputs)
    axis = _axis(layout, inputs)
    abscissa = _abscissa(layout, axis, inputs, cases)
    measured = [
        name for name, values in columns.values.items() if name in layout.quantities and not np.isnan(values).all()
    ]
    givers = {name: layout.formula_of(name, data.formula) for name in measured}
    formulas = {formula.name: formula for formula in givers.values()}
    answers: list[Answer] = []
    gaps = []
    readings = []
    warnings = []
    for formula in formulas.values():
        quantities = {name: columns.values[name] for name in measured if givers[name].name == formula.name}
        evaluation = _evaluate(data, layout, formula, cases, quantities)
        for point, trial in enumerate(evaluation.trials):
            note = trial.reply.fault or place_words(columns.rows[point], abscissa, point)
            where = trial.judged.where
            if not layout.series:
                where = where | {layout.inputs.columns[name].label: float(inputs[name][point]) for name in inputs}
            answers += [
                answer.model_copy(update={"note": note, "where": where}) for answer in trial.answers(evaluation.name)
            ]
        gaps += evaluation.gaps
        warnings += _formula_warnings(columns.rows, evaluation.trials)
        for name, values in quantities.items():
            warnings += _cell_warnings(name, values, columns.rows, evaluation.trials)
            if reading := _reading(name, abscissa, columns.rows, evaluation.trials):
                readings.append(_with_curve(reading, layout, axis, inputs, columns.rows, evaluation.trials))
    statements = [f"Each row of {columns.name} is the case with its own {', '.join(inputs)}."] if inputs else []
    return DataResult(list(formulas), answers, gaps, readings, statements, warnings)


def _cases(layout: CaseColumns, columns: Columns, inputs: Mapping[str, Array]) -> list[Case]:
    """Each row's case. Rows with the same inputs share one."""
    if not inputs and len(columns.rows) > 1:
        raise InputError(f"no column says which case a row is; give one of {', '.join(layout.inputs.columns)}")
    points = [tuple(float(values[index]) for values in inputs.values()) for index in range(len(columns.rows))]
    cases = {}
    for row, point in zip(columns.rows, points, strict=True):
        try:
            if point not in cases:
                cases[point] = layout.inputs.case_with(dict(zip(inputs, point, strict=True)))
        except InputError as error:
            raise InputError(f"row {row}: {error}") from error
    return [cases[point] for point in points]


def _evaluate(
    data: DataSet, layout: CaseColumns, formula: Formula, cases: Sequence[Case], quantities: Mapping[str, Array]
) -> Evaluation:
    problem = _problem_of_columns(data, layout, quantities)
    judged_cases = []
    for point, (row, case) in enumerate(zip(data.columns.rows, cases, strict=True)):
        cells = {name: float(values[point]) for name, values in quantities.items() if not np.isnan(values[point])}
        judgement = replace(data.judgement, quantities={name: Interval(cell, cell) for name, cell in cells.items()})
        judged_cases.append(JudgedCase(problem, case, DATA_JUDGE, judgement, f"row {row}"))
    formula = replace(solving_once(layout.with_loads(formula)), band=data.band)
    trials = [try_formula(formula, judged) for judged in with_progress("rows", judged_cases)]
    return Evaluation(data.case.name, [_counting_pulls_as_standing(trial) for trial in trials])


def _problem_of_columns(data: DataSet, layout: CaseColumns, quantities: Mapping[str, Array]) -> Problem:
    """The problem whose quantities are the measured columns."""
    default = solving_once(next(filter(lambda ours: not ours.declines(data.case), data.problem.formulas), data.formula))

    def reference(case: Case) -> dict[str, float]:
        solution = solution_if_any(default, case)
        given = solution.quantities if solution else {}
        return {name: given[name].value for name in data.problem.quantities if name in given}

    measures = {}
    for name, values in quantities.items():
        peak = np.nanmax(np.abs(values)) or abs(reference(data.case).get(name, 0.0)) or 1.0
        measure = layout.measure(name, _LEAST_SCALE * float(peak), reference)
        # A solver is held to the quantity's own scale, as exactness is.
        measures[name] = replace(measure, floor=None) if data.solver else measure
    return replace(data.problem, quantities=measures, fields={})


def _counting_pulls_as_standing(trial: Trial) -> Trial:
    """A negative load means that the ground stands. Where the formula gives a load, a wrong sign is likelier."""
    quantities = dict(trial.judged.judgement.quantities)
    for name, pairing in trial.pairings.items():
        if pairing.stands:
            quantities[name] = Interval(pairing.water, pairing.water)
    if quantities == trial.judged.judgement.quantities:
        return trial
    judgement = replace(trial.judged.judgement, quantities=quantities)
    return replace(trial, judged=replace(trial.judged, judgement=judgement))


def _formula_warnings(rows: Sequence[int], trials: Sequence[Trial]) -> list[str]:
    warned = defaultdict(list)
    for row, trial in zip(rows, trials, strict=True):
        for warning in trial.reply.warnings:
            warned[warning].append(row)
    warnings = [
        text if len(its_rows) == len(rows) else f"Row {listed(its_rows)}: {text}" for text, its_rows in warned.items()
    ]
    if len(warnings) > _MOST_WARNINGS:
        more = len(warnings) - _MOST_WARNINGS
        return [*warnings[:_MOST_WARNINGS], f"The formula has {more} more warnings for other rows."]
    return warnings


def _cell_warnings(name: str, values: Array, rows: Sequence[int], trials: Sequence[Trial]) -> list[str]:
    """The cells that were not compared as they stand, in rows that have an answer."""
    lacking = []
    pulls = []
    for row, value, trial in zip(rows, values, trials, strict=True):
        if name in trial.pairings and trial.pairings[name].stands and value < 0:
            pulls.append(row)
        elif trial.pairings and name not in trial.pairings and not np.isnan(value):
            lacking.append(row)
    warnings = []
    if lacking and any(name in trial.pairings for trial in trials):
        warnings.append(f"{trials[0].formula.name} gives no finite {name} for row {listed(lacking)}: skipped.")
    if pulls:
        warnings.append(f"A negative {name} means that the ground stands, and counts as 0 in row {listed(pulls)}.")
    return warnings


def _axis(layout: CaseColumns, inputs: Mapping[str, Array]) -> str:
    """The input to plot against: the series' own, or else the one with the most values."""
    most_varied = max(inputs, key=lambda name: np.unique(inputs[name]).size, default="")
    if layout.series and most_varied:
        ratio = layout.inputs.columns[layout.series.against]
        sizes = [name for name in inputs if layout.inputs.columns[name].key in (ratio.key, *ratio.over)]
        if most_varied in sizes or any(np.ptp(inputs[name]) for name in sizes):
            return layout.series.against
    return most_varied


def _abscissa(layout: CaseColumns, axis: str, inputs: Mapping[str, Array], cases: Sequence[Case]) -> Abscissa:
    if not axis:
        return Abscissa("case", "", np.ones(1))
    column = layout.inputs.columns[axis]
    if layout.series and axis == layout.series.against:
        ratios = [case.value_of(column.key) / case.value_of(column.over[0]) for case in cases]
        return Abscissa(layout.series.against_name, "", inputs.get(axis, np.array(ratios)))
    name = column.label if column.over else axis.replace(".", " ").replace("_", " ")
    return Abscissa(name, column.dimension.unit, inputs[axis])


def _reading(name: str, abscissa: Abscissa, rows: Sequence[int], trials: Sequence[Trial]) -> Reading | None:
    pairings = {point: trial.pairings[name] for point, trial in enumerate(trials) if name in trial.pairings}
    if not pairings:
        return None
    scale_names = sorted({pairing.named_scale[1] for pairing in pairings.values()})
    return Reading(
        name=name,
        unit=trials[0].judged.problem.quantities[name].unit,
        abscissa=at_points(abscissa, list(pairings)),
        rows=[rows[point] for point in pairings],
        values=np.array([pairing.interval.middle for pairing in pairings.values()]),
        reference=np.array([pairing.value for pairing in pairings.values()]),
        scale=np.array([pairing.scale for pairing in pairings.values()]),
        scale_name=" or ".join(scale_names),
        formula_title=trials[0].formula.words,
    )


def _with_curve(
    reading: Reading,
    layout: CaseColumns,
    axis: str,
    inputs: Mapping[str, Array],
    rows: Sequence[int],
    trials: Sequence[Trial],
) -> Reading:
    """With the formula's curve through the first row's case, if the formula's value for every row lies on it."""
    if not axis or not np.ptp(reading.x):
        return reading
    paired = [trial for trial in trials if reading.name in trial.pairings]
    series = layout.series
    over = layout.inputs.columns[axis].over
    in_shares = series and any(layout.inputs.columns[name].key in over and np.ptp(inputs[name]) for name in inputs)

    def size_of(case: Case) -> float:
        return series.natural_size(case, reading.name)[0] if series and in_shares else 1.0

    sizes = np.array([size_of(trial.judged.case) for trial in paired])
    if series and in_shares:
        reading = replace(reading, natural_size=(sizes, series.natural_size(layout.case, reading.name)[1]))
    first = replace(layout.inputs, case=paired[0].judged.case)
    measure = paired[0].pairings[reading.name].measure
    places = np.linspace(reading.x.min(), reading.x.max(), _CURVE_POINTS)
    places = np.union1d(places, np.unique(reading.x)[:_CURVE_POINTS])
    curve = np.full(places.size, np.nan)
    for index, place in enumerate(places.tolist()):
        try:
            case = first.case_with({axis: place})
        except InputError:
            # A count, such as the number of stages, has no values between whole ones.
            continue
        solution = solution_if_any(paired[0].formula, case)
        if solution and reading.name in solution.quantities:
            value = solution.quantities[reading.name].value
            curve[index] = (max(value, measure.water(case)) if measure.clipped else value) / size_of(case)
    drawn = ~np.isnan(curve)
    if not drawn.any():
        return reading
    places = places[drawn]
    curve = curve[drawn]
    off_the_curve = np.abs(np.interp(reading.x, places, curve) - reading.reference / sizes).max()
    return replace(reading, curve=(places, curve)) if off_the_curve <= _ON_THE_CURVE * np.abs(curve).max() else reading
