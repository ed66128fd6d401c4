"""What `compare` reports: the evaluation of each data set, with its sentences, table and figures."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from benchmarks.core.figure_guard import figures_or_warning
from benchmarks.core.findings import Basis, Comparison, Findings, Table, validate, verify
from benchmarks.core.summary import summaries
from benchmarks.report import sentences
from benchmarks.report.wording import listed
from benchmarks.tasks.comparing.conventions import convention_hints
from benchmarks.tasks.comparing.figures import overlay
from benchmarks.tasks.comparing.layouts import Layout, judge_by_data, meanings_of
from benchmarks.tasks.comparing.mesh_series import MeshStudy, convergence_of, mesh_sizes
from benchmarks.tasks.comparing.readings import DataResult, DataSet, Reading

_FEWEST_MESHES = 3
_NEGLIGIBLE = 5e-4

Fields = Mapping[str, Mapping[str, Reading]]
"""By a quantity with what it is plotted against, and then by the label of each data set that has it."""


@dataclass(frozen=True)
class Compared:
    findings: Findings
    formulas: Sequence[str]
    """The names of those that were judged."""
    convergence: Sequence[Mapping[str, Any]]
    """For each field that stands on three or more meshes."""


def compare_findings(data_sets: Sequence[tuple[DataSet, Layout]], sizes: Sequence[float]) -> Compared:
    """Judge the formula by each data set. `sizes` are those of their meshes, if the user gave any."""
    findings = Findings()
    results = {}
    fields: dict[str, dict[str, Reading]] = defaultdict(dict)
    for data, layout in data_sets:
        result = results[data.label] = judge_by_data(data, layout)
        findings += _findings_of(data, layout, result, alone=len(data_sets) == 1)
        for reading in result.readings:
            fields[f"{reading.name} against {reading.abscissa.name}"][data.label] = reading
    studies, mesh_warnings = _mesh_studies([data for data, _ in data_sets], results, fields, sizes)
    findings += Findings(
        statements=[study.sentence for study in studies],
        warnings=mesh_warnings,
        tables=[_table(results)],
    )
    findings += figures_or_warning("data", lambda: [overlay(name, readings) for name, readings in fields.items()])
    findings = replace(findings, statements=list(dict.fromkeys(findings.statements)))
    formulas = dict.fromkeys(name for result in results.values() for name in result.formulas)
    return Compared(findings, list(formulas), [study.record for study in studies])


def _findings_of(data: DataSet, layout: Layout, result: DataResult, *, alone: bool) -> Findings:
    names = {reading.name: reading.name if alone else f"{data.label}: {reading.name}" for reading in result.readings}
    notes = [*data.columns.notes, *_unanswered(data, layout, result)]
    warnings = convention_hints(data, layout, result.readings)
    warnings += [f"{data.columns.name}: {note}." for note in notes]
    warnings += sentences.gap_sentences(result.gaps, result.answers)
    warnings += result.warnings
    warnings += [doubt for reading in result.readings for doubt in _disputed(names[reading.name], reading, data)]
    how_read = [*result.statements, *_symbol_sentences(data)]
    scatter = [_scatter(names[reading.name], reading, data) for reading in result.readings if len(reading.rows) > 1]
    if any(reading.is_field for reading in result.readings):
        statements = [*how_read, *map(sentences.case_sentence, summaries(result.answers)), *scatter]
    else:
        statements = [*_verdicts_of_rows(result), *scatter, *how_read]
    return Findings(
        comparisons=[_comparison(names[reading.name], reading, data) for reading in result.readings],
        statements=statements,
        warnings=warnings,
        answers=result.answers,
        gaps=result.gaps,
    )


def _verdicts_of_rows(result: DataResult) -> list[str]:
    """For each quantity, how far off the formula is, and the data as a multiple of it where they are far apart."""
    lines = []
    for summary in summaries(result.answers):
        for quantity in summary.quantities:
            part = summary.of(quantity)
            verdict = sentences.summary_sentence(part)
            if len(summary.quantities) > 1 and part.cases > 1:
                verdict = f"{quantity}: {verdict}"
            lines += [verdict, sentences.multiple_sentence(part)]
    return [line for line in lines if line]


def _symbol_sentences(data: DataSet) -> list[str]:
    meanings = [f"'{heading}' is read as {name}" for heading, name in data.columns.symbols.items()]
    return [f"In {data.columns.name}, {listed(meanings)}."] if meanings else []


def _unanswered(data: DataSet, layout: Layout, result: DataResult) -> list[str]:
    """A note on the measured columns that the formula says nothing of."""
    meanings = meanings_of(layout, data.case)
    answered = {reading.name for reading in result.readings}
    left = [
        name
        for name, values in data.columns.values.items()
        if name in meanings and meanings[name].measured and name not in answered and not np.isnan(values).all()
    ]
    if not left or not answered:
        return []
    return [f"{data.formula.name} gives no {', '.join(left)}, so that is not compared (see --formula)"]


def _comparison(name: str, reading: Reading, data: DataSet) -> Comparison:
    """A whole column as one record, for `errors.csv` and the JSON. Its error is the data less the formula."""
    shared: dict[str, Any] = {
        "value": reading.values,
        "reference": reading.reference,
        "scale": reading.scale,
        "scale_name": reading.scale_name,
        "unit": reading.unit,
        "note": reading.place(int(np.argmax(np.abs(reading.differences)))),
        "basis": Basis(data.judgement.evidence, reading.formula_title, data.columns.name, swapped=True),
    }
    return verify(name, tolerance=data.band, **shared) if data.solver else validate(name, band=data.band, **shared)


def _disputed(name: str, reading: Reading, data: DataSet) -> list[str]:
    """A node stands once for each of its elements, but so it does for each stage of a calculation."""
    order = np.argsort(reading.x, kind="stable")
    jumps = np.where(np.diff(reading.x[order]) == 0, np.abs(np.diff(reading.differences[order])), 0)
    if not reading.is_field or jumps.max(initial=0) <= 2 * data.band.value:
        return []
    first, second = order[jumps.argmax() :][:2]
    return [
        f"{name}: row {reading.rows[first]} has the same place as {reading.place(second)}, and differs from it by "
        f"{sentences.per_cent(jumps.max())} of the scale. Every row is compared: if the file holds several stages, "
        "keep one."
    ]


def _scatter(name: str, reading: Reading, data: DataSet) -> str:
    """The statistics of a column's points, which a verdict on the worst of them does not tell."""
    differences = reading.differences
    spread = sentences.per_cent(np.sqrt(np.mean(differences**2)))
    bias = float(np.mean(differences * np.where(reading.values < 0, -1, 1)))
    statistics = f"the root-mean-square error is {spread}"
    if abs(bias) >= _NEGLIGIBLE:
        side = "small" if bias < 0 else "large"
        statistics += f", and on average the formula is {sentences.per_cent(bias)} too {side}"
    if not reading.is_field:
        return f"{name}: {statistics}."
    within = np.sum(np.abs(differences) <= data.band.value)
    return f"{name}: {within} of {differences.size} points are within the band; {statistics}."


def _mesh_studies(
    data_sets: Sequence[DataSet], results: Mapping[str, DataResult], fields: Fields, stated: Sequence[float]
) -> tuple[list[MeshStudy], list[str]]:
    """The convergence of each field that stands on three or more meshes, and the warnings."""
    if (len(data_sets) < _FEWEST_MESHES and not stated) or not all(result.readings for result in results.values()):
        return [], []
    first_readings = [result.readings[0] for result in results.values()]
    sizes, assumption = mesh_sizes([data.columns for data in data_sets], first_readings, stated)
    size_of = dict(zip(results, sizes, strict=True))
    studies = [
        convergence_of(list(readings.values()), [size_of[label] for label in readings])
        for readings in fields.values()
        if len(readings) >= _FEWEST_MESHES
    ]
    if not studies:
        return [], ["An observed order needs one field on three meshes."] if stated else []
    warnings = [assumption, *(study.warning for study in studies)]
    return studies, [warning for warning in warnings if warning]


def _table(results: Mapping[str, DataResult]) -> Table:
    rows = []
    for label, result in results.items():
        for reading in result.readings:
            numbers = [reading.x, reading.values, reading.reference, -reading.differences, reading.differences]
            for row, point in zip(reading.rows, np.column_stack(numbers).tolist(), strict=True):
                rows.append([label, row, reading.name, reading.unit, *point])
    return Table(
        name="points",
        caption=(
            "Every point, in the project's conventions. The error is the data less the formula; the figures show "
            "the last column."
        ),
        columns=[
            *("file", "row", "quantity", "unit", "place", "data", "closed form"),
            *("error / scale", "(formula - data) / scale"),
        ],
        rows=rows,
        in_row_unit=["data", "closed form"],
    )
