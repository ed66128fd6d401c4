"""Which of a problem's ways of reading data fits a table, and the evaluation that goes with it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from benchmarks.core import units
from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.readings import Columns, FieldLayout, Meaning
from benchmarks.core.text import squash
from benchmarks.files.columns import columns_of
from benchmarks.files.frames import TableSource
from benchmarks.files.header import HeadedTable, open_table
from benchmarks.files.headings import Dialect, NoHeaderError, known_headings
from benchmarks.tasks.comparing.case_columns import CaseColumns
from benchmarks.tasks.comparing.case_inputs import CaseInputs
from benchmarks.tasks.comparing.field_data import judge_by_fields
from benchmarks.tasks.comparing.readings import DataResult, DataSet
from benchmarks.tasks.comparing.row_data import judge_by_rows
from benchmarks.tasks.inputs import problem_of

Layout = FieldLayout | CaseColumns

_MESH_SIZE = {"mesh_size": Meaning(units.LENGTH, ("element size",))}


@dataclass(frozen=True)
class OpenedTable:
    """A table with its header read in one layout."""

    layout: Layout
    meanings: Mapping[str, Meaning]
    table: HeadedTable


def _layouts(case: Case) -> Iterator[Layout]:
    problem = problem_of(case)
    if problem.data:
        yield from problem.data.fields
    if problem.data and problem.data.series:
        yield CaseColumns(problem, case, problem.data.series)
    yield CaseColumns(problem, case)


def meanings_of(layout: Layout, case: Case) -> Mapping[str, Meaning]:
    return layout.meanings(case) if isinstance(layout, FieldLayout) else layout.meanings


def judge_by_data(data: DataSet, layout: Layout) -> DataResult:
    """Evaluate the formula with the data as its judge. A table that has nothing to compare is bad input."""
    name = data.columns.name
    try:
        result = judge_by_fields(data, layout) if isinstance(layout, FieldLayout) else judge_by_rows(data, layout)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from error
    if not result.answers and all(gap.kind == "no quantity" for gap in result.gaps):
        meanings = meanings_of(layout, data.case)
        measured = [column for column in data.columns.values if column in meanings and meanings[column].measured]
        reasons = [f"{name} has no column to compare: it has only {', '.join(data.columns.values)}"]
        if measured:
            reasons.append(f"{data.formula.name} gives no {', '.join(measured)} (see --formula)")
        raise InputError("; ".join([*reasons, *data.columns.notes]))
    return result


def read_data(case: Case, source: TableSource, dialect: Dialect) -> tuple[OpenedTable, Columns]:
    """A table in the layout that fits it, and its columns."""
    opened = _open(case, source, dialect)
    columns = columns_of(opened.table, opened.meanings, dialect)
    if isinstance(opened.layout, CaseColumns):
        return opened, columns
    return opened, replace(columns, notes=[*columns.notes, *_unread_keys(case, opened.table, dialect)])


def _open(case: Case, source: TableSource, dialect: Dialect) -> OpenedTable:
    """In the first layout that knows the meanings named by --column, and takes the table's."""
    candidates: list[OpenedTable] = []
    errors: list[InputError] = []
    every_meaning: dict[str, Meaning] = {}
    for layout in _layouts(case):
        meanings = {**meanings_of(layout, case), **_MESH_SIZE}
        every_meaning |= meanings
        if not _knows(meanings, dialect):
            continue
        try:
            table = open_table(source, meanings, dialect)
        except InputError as error:
            errors.append(error)
            continue
        candidates.append(OpenedTable(layout, meanings, table))
        if layout.takes({heading.name for heading in table.headings.values()} - {*_MESH_SIZE}):
            return candidates[-1]
    if candidates:
        # If none takes it, the one that knows most of it says what it lacks.
        return max(candidates, key=lambda candidate: len(candidate.table.headings))
    known_headings(every_meaning, dialect)
    if not errors:
        raise InputError(f"--column: these meanings do not go together: {', '.join(dialect.names.values())}")
    for fault in errors:
        if not isinstance(fault, NoHeaderError):
            raise fault
    raise InputError(
        f"{errors[0]}. Known: {', '.join(every_meaning)}. "
        "Give another heading its meaning with --column HEADING=MEANING"
    )


def _knows(meanings: Mapping[str, Meaning], dialect: Dialect) -> bool:
    """Whether every meaning that --column names is among these."""
    try:
        known_headings(meanings, dialect)
    except InputError:
        return False
    return True


def _unread_keys(case: Case, table: HeadedTable, dialect: Dialect) -> list[str]:
    """Around a ring, a "vertical stress" may be a result or an input, so it is not taken for the key unasked."""
    keys = {
        name: Meaning(column.dimension, column.names, symbols=column.symbols)
        for name, column in CaseInputs(problem_of(case), case).columns.items()
    }
    known = known_headings(keys, Dialect())
    unread = [cell for index, cell in enumerate(table.header[1]) if index not in table.headings]
    headings = [known.settled(heading, heading.unit) for heading in known.in_row(unread).values()]
    ignored = {heading.casefold() for heading in dialect.names}
    return [
        f"every row is compared with the case file's own {heading.name}; where each row is a case of its own, say "
        f"{dialect.advice(heading.text, heading.name)}"
        for heading in headings
        # One letter beside a field is more often a label or a temperature than a key.
        if len(squash(heading.text)) > 1
        and known.fitting([heading.name], heading.unit)
        and heading.text.casefold() not in ignored
    ]
