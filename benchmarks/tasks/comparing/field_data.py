"""Data along one line in one case: a judged case with a profile for each measured column."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from benchmarks.core.evaluation import Trial, evaluate
from benchmarks.core.field_pairing import FieldPairing
from benchmarks.core.judge import DATA_JUDGE
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.problem import Measure, ScaleRule
from benchmarks.core.profile import Profile
from benchmarks.core.readings import Array, FieldData, FieldLayout
from benchmarks.tasks.comparing.readings import DataResult, DataSet, Reading, at_points


def judge_by_fields(data: DataSet, layout: FieldLayout) -> DataResult:
    """Evaluate the formula against the data's fields."""
    columns = data.signed_columns
    line = layout.read(data.case, data.formula, columns, data.conventions)
    meanings = layout.meanings(data.case)
    present = {
        name: np.flatnonzero(~np.isnan(columns.values[name]))
        for name in line.scales
        if name in columns.values and not np.isnan(columns.values[name]).all()
    }
    profiles = {
        name: Profile(line.abscissa.values[points].tolist(), columns.values[name][points].tolist(), 0.0, pointwise=True)
        for name, points in present.items()
    }
    measures = {name: _measure(data, line, name, meanings[name].dimension.unit) for name in profiles}
    problem = replace(data.problem, quantities={}, fields=measures)
    judged = JudgedCase(problem, data.case, DATA_JUDGE, replace(data.judgement, fields=profiles))
    evaluation = evaluate([replace(line.formula, band=data.band)], [judged], name=data.case.name)
    (trial,) = evaluation.trials
    readings = []
    places = {}
    for name, pairing in trial.pairings.items():
        assert isinstance(pairing, FieldPairing)
        points = present[name][~np.isnan(trial.reply.fields[name].values)].tolist()
        readings.append(_reading(data, line, trial, pairing, points))
        places[name] = readings[-1].place(pairing.index)
    answers = [
        answer.model_copy(update={"note": answer.note or places[answer.quantity]}) for answer in evaluation.answers
    ]
    readings.sort(key=lambda reading: list(meanings).index(reading.name))
    warnings = [*trial.reply.warnings, *line.warnings]
    return DataResult([line.formula.name], answers, evaluation.gaps, readings, line.statements, warnings)


def _measure(data: DataSet, line: FieldData, name: str, unit: str) -> Measure:
    """The problem's floor applies to measurements. A solver is held to the field's own peak, as exactness is."""
    floor = data.problem.fields[name].floor if name in data.problem.fields and not data.solver else None
    least: ScaleRule | None = None if floor is None else lambda case, _: floor(case, line.design_values)
    return Measure(unit, scale=lambda *_: line.scales[name], demand=lambda case: line.demand, floor=least)


def _reading(data: DataSet, line: FieldData, trial: Trial, pairing: FieldPairing, points: Sequence[int]) -> Reading:
    return Reading(
        name=pairing.quantity,
        unit=pairing.measure.unit,
        abscissa=at_points(line.abscissa, points),
        rows=[data.columns.rows[point] for point in points],
        values=pairing.judge_values,
        reference=pairing.values,
        scale=np.full(len(points), pairing.scale),
        scale_name=pairing.named_scale[1],
        formula_title=line.formula.words,
        curve=_curve(trial.reply.curves[pairing.quantity], line.curve_places),
        is_field=True,
    )


def _curve(field: Callable[[Array], Array], places: Array) -> tuple[Array, Array] | None:
    """None if a user's formula fails between the data's places, where it is not judged."""
    try:
        return places, np.asarray(field(places), dtype=float)
    except (ValueError, ArithmeticError):
        return None
