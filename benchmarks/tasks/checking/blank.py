"""`check --write-cases`: the sampled cases as a table with empty answer columns, for any other tool to fill."""

import io
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from benchmarks.core.errors import InputError
from benchmarks.core.formula import Formula
from benchmarks.core.solution import Solution
from benchmarks.files.cells import MOST_ROWS
from benchmarks.files.output import write_atomically
from benchmarks.report.publish import csv_bytes
from benchmarks.tasks.checking.loading import named_problem
from benchmarks.tasks.checking.notation import IGNORE, Notation, Returns, Term
from benchmarks.tasks.checking.points import select
from benchmarks.tasks.checking.ranges import read_ranges, within_claims
from benchmarks.tasks.checking.sampling import check_counts
from benchmarks.tasks.checking.vocabulary import Vocabulary
from benchmarks.tasks.inputs import FilePath


def write_cases(
    path: FilePath,
    *,
    problem: str | None,
    args: Mapping[str, str] | None = None,
    returns: Returns = (),
    only: Mapping[str, Any] | None = None,
    ranges: Mapping[str, Any] | None = None,
    samples: int | None = None,
    seed: int = 0,
) -> int:
    """Write the cases that `check` would try to a CSV or xlsx file, and return how many they are.

    Columns are in SI. `args` adds a column or changes its unit, and `returns` chooses the answer columns and theirs.
    """
    path, vocabulary = Path(path), Vocabulary(named_problem(problem, "the cases are of"))
    if path.suffix.casefold() not in (".csv", ".xlsx"):
        raise InputError(f"the file of cases must end in .csv or .xlsx, got {path}")
    if path.exists():
        raise InputError(f"{path} is already there and may hold answers, so it is not overwritten; choose another name")
    check_counts(samples, seed)
    notation = Notation(args or {}, returns)
    stated = {term.key: term for term in notation.inputs(vocabulary) if term.key}
    wanted = within_claims(vocabulary, read_ranges(vocabulary, ranges or {}), only or {})
    named = (*vocabulary.problem.space.arguments, *vocabulary.roots(stated))
    anything = Formula(path.stem, lambda case: Solution({}), arguments=named)
    chosen = select(vocabulary, anything, wanted, samples=samples, seed=seed, fields=False)
    found, line = chosen.problem, chosen.problem.terms.line
    every = (*chosen.cases, *(point.case for point in chosen.saved))
    cases = {tuple(found.space.arguments_of(case).values()): case for case in every}.values()
    answers = [term for term in notation.outputs(vocabulary) if term.key != IGNORE]
    if not answers:
        known = dict.fromkeys(name for point in chosen.saved for name in point.scales) or found.quantities
        answers = [Term(name, name) for name in (found.fields if vocabulary.place in stated else known)]
    answers = [term for term in answers if term.key not in found.space.arguments]
    keys = [key for key in dict.fromkeys([*found.space.arguments, *stated]) if key != vocabulary.place]
    rows: list[dict[str, Any]] = []
    for case in cases:
        values = vocabulary.values(case, vocabulary.space.arguments_of(case), keys)
        along = line and any(term.key in found.fields for term in answers)
        rows += [values | {line.name: place} for place in line.places(case)] if line and along else [values]
    if len(rows) > MOST_ROWS:
        raise InputError(f"that is {len(rows):,} rows, over the limit of {MOST_ROWS:,}; ask for fewer --samples")
    inputs = [stated.get(key, Term(key, key)) for key in rows[0] if any(row[key] is not None for row in rows)]
    dimensions = vocabulary.outputs | vocabulary.inputs
    headings = [f"{t.key} [{t.unit or dimensions[t.key].unit}]".removesuffix(" []") for t in (*inputs, *answers)]
    cells = [[*(_cell(row[term.key], term.factor) for term in inputs), *[None] * len(answers)] for row in rows]
    write_atomically(path, (csv_bytes if path.suffix.casefold() == ".csv" else _workbook)(headings, cells))
    return len(cases)


def _cell(value: Any, factor: float) -> Any:
    if isinstance(value, str | bool):
        return str(value).lower()
    return None if value is None else float(f"{value / factor:.15g}")


def _workbook(headings: Sequence[str], rows: Sequence[Sequence[Any]]) -> bytes:
    import openpyxl

    book, stream = openpyxl.Workbook(), io.BytesIO()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "cases", "A2"
    for row in (headings, *rows):
        sheet.append(list(row))
    for cell in sheet[1]:
        sheet.column_dimensions[cell.column_letter].width = max(len(str(cell.value)) + 2, 12)
    book.save(stream)
    return stream.getvalue()
