"""Which of a problem's ways of reading data fits a file."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from benchmarks.core import units
from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.readings import Columns, Data, Meaning
from benchmarks.files.columns import columns_of
from benchmarks.files.frames import TableSource
from benchmarks.files.header import HeadedTable, open_table
from benchmarks.files.headings import Dialect, NoHeaderError, known_headings
from benchmarks.tasks.comparing.by_case import by_case
from benchmarks.tasks.inputs import problem_of

_MESH_SIZE = {"mesh_size": Meaning(units.LENGTH, ("element size",))}


@dataclass(frozen=True)
class OpenedTable:
    """A table with its header read in one layout."""

    layout: Data
    meanings: Mapping[str, Meaning]
    table: HeadedTable


def _layouts(case: Case) -> Iterator[Data]:
    layout = problem_of(case).data
    while layout:
        yield layout
        layout = layout.otherwise
    yield by_case(case)


def read_data(case: Case, source: TableSource, dialect: Dialect) -> tuple[OpenedTable, Columns]:
    """A table in the layout that fits it, and its columns."""
    opened = _open(case, source, dialect)
    columns = columns_of(opened.table, opened.meanings, dialect)
    return opened, replace(columns, notes=[*columns.notes, *_unread_keys(case, opened.table, dialect)])


def _open(case: Case, source: TableSource, dialect: Dialect) -> OpenedTable:
    """In the first layout that knows the meanings named by --column, and takes the table's."""
    candidates: list[OpenedTable] = []
    errors: list[InputError] = []
    every_meaning: dict[str, Meaning] = {}
    for layout in _layouts(case):
        meanings = {**layout.meanings(case), **_MESH_SIZE}
        every_meaning |= meanings
        if not _knows(meanings, dialect):
            continue
        try:
            table = open_table(source, meanings, dialect)
        except InputError as error:
            errors.append(error)
            continue
        candidates.append(OpenedTable(layout, meanings, table))
        if layout.takes({heading.name for heading in table.headings.values()}):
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
    keys = {key: Meaning(dimension, [key.partition(".")[2]]) for key, dimension in case.numeric_keys().items()}
    return [
        f"every row is compared with the case file's own {heading.name}; where each row is a case of its own, say "
        f"{dialect.advice(heading.text, heading.name)}"
        for index, heading in known_headings(keys, Dialect()).in_row(table.header[1]).items()
        if index not in table.headings
    ]
