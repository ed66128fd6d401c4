"""`check --write-cases`: the sampled cases as a table with empty answer columns, for any other tool to fill."""

import io
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.formula import Formula
from benchmarks.core.solution import Solution
from benchmarks.files.cells import MOST_ROWS
from benchmarks.files.output import csv_bytes, write_atomically
from benchmarks.tasks.checking.loading import named_problem
from benchmarks.tasks.checking.notation import IGNORE, Notation, Returns, Term
from benchmarks.tasks.checking.ranges import wanted_ranges, written_ranges
from benchmarks.tasks.checking.sampling import read_samples, read_seed
from benchmarks.tasks.checking.selection import Selection, select
from benchmarks.tasks.checking.vocabulary import Vocabulary
from benchmarks.tasks.inputs import FilePath, read_band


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
    band: float | str | None = None,
) -> int:
    """Write the cases that `check` would try to a CSV or xlsx file, and return how many they are.

    Columns are in SI. `args` adds a column or changes its unit, and `returns` chooses the answer columns and theirs.
    With a `band` they are the problem's practical cases.
    """
    path = Path(path)
    vocabulary = Vocabulary(named_problem(problem, "the cases are of"))
    is_csv = path.suffix.casefold() == ".csv"
    if not is_csv and path.suffix.casefold() != ".xlsx":
        raise InputError(f"the file of cases must end in .csv or .xlsx, got {path}")
    if path.exists():
        raise InputError(f"{path} is already there and may hold answers, so it is not overwritten; choose another name")
    notation = Notation.of(args, returns, only)
    stated = {term.key: term for term in notation.inputs(vocabulary) if term.key}
    taken = (*vocabulary.problem.space.arguments, *vocabulary.roots(stated))
    selection = select(
        vocabulary,
        Formula(path.stem, lambda case: Solution({}), arguments=taken),
        wanted_ranges(vocabulary, written_ranges("--range", ranges), notation.only),
        samples=read_samples(samples),
        seed=read_seed(seed),
        practical=read_band(band) is not None,
    )
    space = selection.problem.space
    every_case = (*selection.cases, *(judged.case for judged in selection.saved))
    cases = list({tuple(space.arguments_of(case).values()): case for case in every_case}.values())
    answers = _answer_columns(vocabulary, notation, selection, along_line=vocabulary.line_key in stated)
    keys = [key for key in dict.fromkeys([*space.arguments, *stated]) if key != vocabulary.line_key]
    has_fields = any(term.key in vocabulary.problem.fields for term in answers)
    rows = [row for case in cases for row in _rows(vocabulary, case, keys, along_line=has_fields)]
    if len(rows) > MOST_ROWS:
        raise InputError(f"that is {len(rows):,} rows, over the limit of {MOST_ROWS:,}; ask for fewer --samples")
    inputs = [stated.get(key, Term(key, key)) for key in rows[0] if any(row[key] is not None for row in rows)]
    headings = [_heading(vocabulary, term) for term in (*inputs, *answers)]
    cells = [[_cell(row[term.key], term.factor) for term in inputs] + [None] * len(answers) for row in rows]
    write_atomically(path, csv_bytes(headings, cells) if is_csv else _workbook(headings, cells))
    return len(cases)


def _answer_columns(
    vocabulary: Vocabulary, notation: Notation, selection: Selection, *, along_line: bool
) -> list[Term]:
    """Those that were asked for, or else all that the judge gives."""
    problem = selection.problem
    terms = [term for term in notation.outputs(vocabulary) if term.key != IGNORE]
    if not terms:
        saved_quantities = dict.fromkeys(name for judged in selection.saved for name in judged.scales)
        names = problem.fields if along_line else saved_quantities or problem.quantities
        terms = [Term(name, name) for name in names]
    return [term for term in terms if term.key not in problem.space.arguments]


def _rows(vocabulary: Vocabulary, case: Case, keys: Sequence[str], *, along_line: bool) -> list[dict[str, Any]]:
    """A row for the case, or one for each place at which its fields are asked for."""
    values = vocabulary.values(case, vocabulary.arguments_of(case), keys)
    line = vocabulary.problem.terms.line
    return [values | {line.name: place} for place in line.places(case)] if line and along_line else [values]


def _heading(vocabulary: Vocabulary, term: Term) -> str:
    unit = term.unit or (vocabulary.outputs | vocabulary.inputs)[term.key].unit
    return f"{term.key} [{unit}]" if unit else term.key


def _cell(value: Any, factor: float) -> Any:
    if isinstance(value, str | bool):
        return str(value).lower()
    return None if value is None else float(f"{value / factor:.15g}")


def _workbook(headings: Sequence[str], rows: Sequence[Sequence[Any]]) -> bytes:
    import openpyxl

    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title = "cases"
    sheet.freeze_panes = "A2"
    for row in (headings, *rows):
        sheet.append(list(row))
    for cell in sheet[1]:
        sheet.column_dimensions[cell.column_letter].width = max(len(str(cell.value)) + 2, 12)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
