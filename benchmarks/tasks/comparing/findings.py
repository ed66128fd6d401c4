"""A user's measurements, or another solver's output, against the closed form."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from benchmarks.core.case import Tolerance
from benchmarks.core.findings import Answer, Basis, Comparison, Findings, Table, Verdict, validate, verify
from benchmarks.core.readings import Columns, Reading
from benchmarks.report.wording import measure, share
from benchmarks.tasks.comparing.conventions import convention_hints
from benchmarks.tasks.comparing.figures import overlay
from benchmarks.tasks.comparing.mesh_series import convergence_of, mesh_sizes
from benchmarks.tasks.comparing.readings import DataFile, made_comparable

MEASURED = Tolerance(value=0.05, reason="The default for measurements: 5 % of the scale would not change a design.")
COMPUTED = Tolerance(value=0.01, reason="The default for a solver of the same equations.")

_MOST_ANSWERS = 500
_VERDICTS: dict[str, tuple[Verdict, Verdict]] = {"verification": ("PASS", "FAIL"), "validation": ("AGREES", "DIFFERS")}


def compare_findings(
    files: Sequence[DataFile], *, band: Tolerance, verification: bool, sizes: Sequence[float] = ()
) -> tuple[Findings, list[dict[str, Any]]]:
    """The findings, and for three or more meshes the convergence of each field."""
    labelled = dict(zip(_labels([file.columns for file in files]), files, strict=True))
    readings = {label: file.readings() for label, file in labelled.items()}
    warnings: list[str] = []
    comparisons, statements, answers = [], [], list[Answer]()
    fields: dict[str, dict[str, Reading]] = {}
    for label, file in labelled.items():
        own, data = readings[label], file.columns
        warnings += convention_hints(file, own, band.value)
        warnings += [f"{data.name}: {note}." for note in (*data.notes, *file.unanswered(own))]
        for reading in own:
            name = f"{label}: {reading.name}" if len(files) > 1 else reading.name
            comparisons.append(_judge(name, reading, data, band, verification))
            answers += _answers(file, label, reading, comparisons[-1])
            statements += [*reading.statements, _describe(name, reading, band)]
            warnings += [*reading.warnings, *_disputed(name, reading, band)]
            fields.setdefault(f"{reading.name} against {reading.x_name}", {})[label] = reading
    series = []
    if len(files) >= 3 or sizes:
        found, assumption = mesh_sizes([file.columns for file in files], [own[0] for own in readings.values()], sizes)
        size_of = dict(zip(labelled, found, strict=True))
        series = [
            convergence_of([*own.values()], [size_of[k] for k in own]) for own in fields.values() if len(own) >= 3
        ]
        statements += [sentence for _, sentence, _ in series]
        warnings += [assumption] * bool(assumption and series)
        warnings += [doubt for _, _, doubts in series for doubt in doubts]
        warnings += ["An observed order needs one field on three meshes."] * bool(sizes and not series)
    figures = [
        overlay(name, {k: made_comparable(r, labelled[k].columns) for k, r in own.items()})
        for name, own in fields.items()
    ]
    statements, warnings = [*dict.fromkeys(statements)], [*dict.fromkeys(warnings)]
    findings = Findings(comparisons, statements, figures, [_table(readings)], warnings, answers=answers)
    return findings, [record for record, _, _ in series]


def _labels(sets: Sequence[Columns]) -> list[str]:
    names = [
        f"{data.name}, mesh {data.values['mesh_size'][0]:g} m" if "mesh_size" in data.values else data.name
        for data in sets
    ]
    return [f"{name} ({index})" if names.count(name) > 1 else name for index, name in enumerate(names, start=1)]


def _place(reading: Reading, point: int) -> str:
    return f"row {reading.rows[point]}, {reading.x_name} {measure(float(reading.x[point]), reading.x_unit)}"


def _judge(name: str, reading: Reading, data: Columns, band: Tolerance, verification: bool) -> Comparison:
    worst = int(np.argmax(np.abs(reading.errors)))
    shared: dict[str, Any] = {"value": reading.values, "reference": reading.reference, "scale": reading.scale}
    shared |= {"scale_name": reading.scale_name, "unit": reading.unit}
    shared["note"] = _place(reading, worst)
    shared["basis"] = Basis("model" if verification else "measurement", reading.formula, data.name, swapped=True)
    return verify(name, tolerance=band, **shared) if verification else validate(name, band=band, **shared)


def _answers(file: DataFile, label: str, reading: Reading, comparison: Comparison) -> Iterator[Answer]:
    """The formula against the data as its judge: one answer for each row that is a case, and one for a field.

    A field's is where the formula falls furthest short if it is unsafe, and else where it is furthest off.
    """
    band, errors = comparison.tolerance or 0.0, reading.errors
    short = (np.abs(reading.values) - np.abs(reading.reference)) / reading.scale
    governing = int(np.argmax(short if reading.demand and short.max() > band else np.abs(errors)))
    held, missed = _VERDICTS[comparison.kind]
    for point in range(errors.size) if reading.places and errors.size <= _MOST_ANSWERS else [governing]:
        yield Answer(
            case=file.case.name,
            formula=reading.formula_name or file.formula.name,
            quantity=reading.name,
            unit=reading.unit,
            value=reading.reference[point],
            judge="data",
            low=reading.values[point],
            high=reading.values[point],
            verdict=held if abs(errors[point]) <= band else missed if np.isfinite(errors[point]) else "FAIL",
            unsafe=bool(short[point] > band) if reading.demand else None,
            difference=-errors[point],
            scale=reading.scale[point],
            scale_name=reading.scale_name,
            band=band,
            problem=file.case.problem,
            judge_title=label,
            where={name: float(own[point]) for name, own in reading.places.items()},
            note=_place(reading, point),
            evidence=comparison.evidence or "measurement",
        )


def _disputed(name: str, reading: Reading, band: Tolerance) -> list[str]:
    """A node stands once for each of its elements, but so it does for each stage of a calculation."""
    order = np.argsort(reading.x, kind="stable")
    jumps = np.where(np.diff(reading.x[order]) == 0, np.abs(np.diff(reading.errors[order])), 0)
    if reading.places or jumps.max(initial=0) <= 2 * band.value:
        return []
    first, second = order[jumps.argmax()], order[jumps.argmax() + 1]
    return [
        f"{name}: row {reading.rows[first]} has the same place as {_place(reading, second)}, and differs from it by "
        f"{share(float(jumps.max()))} of the scale. Every row is compared: if the file holds several stages, keep one."
    ]


def _describe(name: str, reading: Reading, band: Tolerance) -> str:
    errors = reading.errors
    return (
        f"{name}: {np.sum(np.abs(errors) <= band.value)} of {errors.size} points are within the band. Data less "
        f"{reading.formula}, over the scale ({reading.scale_name}): mean {share(float(errors.mean()), signed=True)}, "
        f"root mean square {share(float(np.sqrt(np.mean(errors**2))))}."
    )


def _table(readings: Mapping[str, Sequence[Reading]]) -> Table:
    rows = [
        [label, row, reading.name, reading.unit, *values]
        for label, own in readings.items()
        for reading in own
        for row, *values in zip(
            reading.rows,
            *(column.tolist() for column in (reading.x, reading.values, reading.reference, reading.errors)),
            strict=True,
        )
    ]
    columns = ["file", "row", "quantity", "unit", "place", "data", "closed form", "error / scale"]
    return Table(name="points", caption="Every point, in SI and the project's conventions.", columns=columns, rows=rows)
