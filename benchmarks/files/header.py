"""A table with its header found, or with one made up from the column numbers that the user gave."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from benchmarks.core.errors import InputError, shorten, unknown
from benchmarks.core.readings import Meaning
from benchmarks.core.text import squash
from benchmarks.files.body import is_missing
from benchmarks.files.cells import HEADER_ROWS, Cell, Row, cell_at
from benchmarks.files.frames import TableSource
from benchmarks.files.grid import read_grid
from benchmarks.files.headings import (
    Dialect,
    Heading,
    KnownHeadings,
    find_header,
    has_unit,
    is_numeric,
    is_unit_cell,
    known_headings,
    no_header,
    unit_in,
)


@dataclass(frozen=True)
class HeadedTable:
    """A table's header, the rows below it, and the headings that are known, by their places."""

    source: TableSource
    header: Row
    below: Sequence[Row]
    headings: Mapping[int, Heading]
    spaced: bool
    """Spaces part its cells, so that a missing one shifts all the others."""

    def places_of(self, column: str, known: KnownHeadings) -> list[int]:
        """The known columns that an option means by a heading, a meaning or a number."""
        written = [index for index, heading in self.headings.items() if squash(heading.text) == squash(column)]
        if written:
            return written
        if column.isdecimal():
            return [index for index in self.headings if index == int(column) - 1]
        asked = known.read(column)
        names = {asked.name, *asked.symbol_of} if asked else set()
        return [index for index, heading in self.headings.items() if names & {heading.name, *heading.symbol_of}]

    def meanings_of(self, column: str, known: KnownHeadings, option: str) -> list[str]:
        """What `option` means by a column. It may name a meaning that only another of the user's files has."""
        if places := self.places_of(column, known):
            return [self.headings[index].name for index in places]
        if heading := known.read(column):
            return [heading.name]
        raise InputError(f"{option}: {unknown('column', column, known.meanings)}")


def open_table(source: TableSource, meanings: Mapping[str, Meaning], dialect: Dialect) -> HeadedTable:
    """Find a table's header, without yet reading a number."""
    known = known_headings(meanings, dialect)
    numbers = [text for text in dialect.names if text.isdecimal()]

    def score(cells: Sequence[Cell]) -> int:
        return max(len(known.in_row(cells)), _count_numbers(cells, numbers))

    grid = read_grid(source, score, encoding=dialect.encoding, sheet=dialect.sheet)
    if numbers and not _are_headings(numbers, grid.rows, known):
        table = _by_numbers(source, grid.rows, numbers, known, dialect, spaced=grid.spaced)
    else:
        start = find_header(grid.rows, known)
        if start is None:
            raise no_header(source, grid.rows, dialect)
        header = grid.rows[start]
        table = HeadedTable(source, header, grid.rows[start + 1 :], known.in_row(header[1]), grid.spaced)
    headings = {
        index: known.settled(heading, _unit_of(index, table, known, dialect))
        for index, heading in table.headings.items()
    }
    return replace(table, headings=headings)


def _count_numbers(cells: Sequence[Cell], numbers: Sequence[str]) -> int:
    """How many of the numbered columns hold a number in this row."""
    return sum(is_numeric(cell_at(cells, int(number) - 1)) for number in numbers if int(number) > 0)


def _are_headings(numbers: Sequence[str], rows: Sequence[Row], known: KnownHeadings) -> bool:
    """Whether these numbers stand in a header, as those of gauges do in "angle, 1, 2, 3"."""
    for _, cells in rows[:HEADER_ROWS]:
        if set(numbers) <= set(cells) and any(known.read(cell) for cell in cells if not is_numeric(cell)):
            return True
    return False


def _by_numbers(
    source: TableSource,
    rows: Sequence[Row],
    numbers: Sequence[str],
    known: KnownHeadings,
    dialect: Dialect,
    *,
    spaced: bool,
) -> HeadedTable:
    """A table some of whose columns are named by number. Any header that it has still gives units and other columns."""
    first_data = next((index for index, (_, cells) in enumerate(rows) if _is_data(cells, numbers)), None)
    width = max((len(cells) for _, cells in rows[first_data:]), default=0)
    if not rows:
        raise InputError(f"{source} has no data")
    for number in numbers:
        if not 1 <= int(number) <= width:
            raise InputError(f"{dialect.option} {number}: the columns of {source} are numbered from 1 to {width}")
    if first_data is None:
        last = shorten(" | ".join(map(str, rows[-1][1])))
        raise InputError(f"no row of {source} has numbers in column {' and '.join(numbers)}; its last is {last}")
    width = len(rows[first_data][1]) if spaced else width
    start = _header_above(rows[:first_data], width, known)
    if start is None:
        header: Row = (0, [str(place + 1) for place in range(width)])
        below = rows
        headings = {}
    else:
        header = rows[start]
        below = rows[start + 1 :]
        headings = known.in_row(header[1])
    for number in numbers:
        place = int(number) - 1
        headings.pop(place, None)
        if number in known.names:
            text = str(cell_at(header[1], place)) or number
            headings[place] = Heading(text, known.names[number], unit_in(text))
    if not headings:
        raise no_header(source, rows, dialect)
    return HeadedTable(source, header, below, dict(sorted(headings.items())), spaced)


def _is_data(cells: Sequence[Cell], numbers: Sequence[str]) -> bool:
    """Whether the numbered columns hold a number, and no words."""
    numbered = [cell_at(cells, int(number) - 1) for number in numbers]
    return any(map(is_numeric, numbered)) and all(is_numeric(cell) or is_missing(cell) for cell in numbered)


def _header_above(rows: Sequence[Row], width: int, known: KnownHeadings) -> int | None:
    """Among the rows above the data, one with a known heading, or else the first with a cell for each column."""
    full = [
        index
        for index, (_, cells) in enumerate(rows)
        if len(cells) == width and cells[-1] != "" and not any(map(is_numeric, cells))
    ]
    start = find_header(rows, known, fewest=1)
    if start in full:
        return start
    return next((index for index in full if not all(map(is_unit_cell, rows[index][1]))), None)


def _unit_of(index: int, table: HeadedTable, known: KnownHeadings, dialect: Dialect) -> str:
    """A column's unit, from its heading, an option or a row of units."""
    if has_unit(table.headings[index].unit):
        return table.headings[index].unit
    for column, unit in dialect.units.items():
        if table.places_of(column, known) == [index]:
            return unit
    cells = table.below[0][1] if table.below else []
    cell = cell_at(cells, index)
    return str(cell).strip("[]() ") if is_unit_cell(cell) else ""
