"""From a data file to columns of numbers in SI. Nothing is guessed, and whatever is left out is named."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from benchmarks.core import units
from benchmarks.core.case import match_choice
from benchmarks.core.errors import InputError, shorten
from benchmarks.core.numbers import DecimalMark, is_number, parse_number, shown_mark
from benchmarks.core.readings import Array, Columns, Meaning
from benchmarks.core.text import plain
from benchmarks.core.units import Dimension
from benchmarks.files.body import body_of, is_missing, listed
from benchmarks.files.cells import Cell, Row, cell_at
from benchmarks.files.frames import TableSource
from benchmarks.files.header import HeadedTable
from benchmarks.files.headings import IGNORE, Dialect, Heading, has_unit, known_headings, one_for_each_meaning

NumberedCells = Sequence[tuple[int, Cell]]
"""A column's cells, each with the number of its row."""

# What spreadsheets, MATLAB and numpy write where a calculation fails: an error, no number, or a complex one.
_FAILED = re.compile(r"#[^#]+[!?]|Err:\d+|[+-]?(nan|inf(inity)?)|\(?[\d.e+-]+ ?[+-] ?[\d.e+-]+[ij]\)?", re.IGNORECASE)


def columns_of(table: HeadedTable, meanings: Mapping[str, Meaning], dialect: Dialect) -> Columns:
    """The numbers under the known headings. A missing reading is NaN."""
    source = table.source
    header_row, header = table.header
    headings, notes = _headings_to_read(table, meanings, dialect)
    body = body_of(source, header, table.below, list(headings), spaced=table.spaced)
    notes += body.notes
    _check_widths(source, body.rows, header, exact=table.spaced)
    # A row is empty if it has no reading, or in a table without readings if it has nothing at all.
    telling = [index for index, heading in headings.items() if meanings[heading.name].measured] or list(headings)
    empty = {number for number, cells in body.rows if all(is_missing(cell_at(cells, index)) for index in telling)}
    rows = [row for row in body.rows if row[0] not in empty]
    if not rows:
        raise InputError("; ".join([f"{source} has no data below its header in row {header_row}", *body.notes]))
    cells = {index: [(number, cell_at(row, index)) for number, row in rows] for index in headings}
    mark = dialect.decimal or _decimal_mark(source, [cell for column in cells.values() for cell in column])
    known = known_headings(meanings, dialect)
    stated_units = {
        name: unit for column, unit in dialect.units.items() for name in table.meanings_of(column, known, "--unit")
    }
    values = {}
    for index, heading in headings.items():
        place = f"{source}, column {shorten(heading.text)}"
        meaning = meanings[heading.name]
        may_be_missing = meaning.measured or meaning.optional
        missing = {number for number, cell in cells[index] if may_be_missing and is_missing(cell)}
        if (missing or empty) and index in telling and not meaning.optional:
            skipped = listed(sorted(missing | empty))
            notes.append(f"column {shorten(heading.text)} has no reading in row {skipped}: skipped")
        if len(missing) == len(rows):
            continue
        failed = {number for number, cell in cells[index] if meaning.optional and _has_failed(cell)} - missing
        present = [(number, cell) for number, cell in cells[index] if number not in missing and number not in failed]
        if meaning.choices or not present:
            read = np.array([_choice(f"{place}, row {number}", cell, meaning.choices) for number, cell in present])
        else:
            written = [heading.unit, str(cell_at(body.units, index)).strip("[]() ")]
            factor = _factor(place, heading, written, stated_units.get(heading.name), meaning.dimension, dialect)
            read = factor * _numbers(place, present, mark, trusted=dialect.decimal is not None)
        by_row = dict(zip((number for number, _ in present), read, strict=True)) | dict.fromkeys(failed, np.inf)
        values[heading.name] = np.array([by_row.get(number, np.nan) for number, _ in rows], dtype=float)
    symbols = {heading.text: heading.name for heading in headings.values() if heading.by_symbol}
    return Columns(source.name, values, [number for number, _ in rows], notes, symbols)


def _headings_to_read(
    table: HeadedTable, meanings: Mapping[str, Meaning], dialect: Dialect
) -> tuple[dict[int, Heading], list[str]]:
    """The headings that have one meaning, and notes on the other columns."""
    named = {heading.name for heading in table.headings.values() if not heading.by_symbol and not heading.symbol_of}
    clear = {}
    notes = []
    for index, heading in table.headings.items():
        # Beside a column called "cover", a C is not the cover.
        possible = [name for name in heading.symbol_of if name not in named]
        choices = " or ".join(
            dialect.advice(heading.text, name, _unit_to_add(heading, meanings[name])) for name in possible
        )
        if not heading.symbol_of:
            clear[index] = heading
        elif heading.by_symbol and not heading.unit_fits:
            if possible:
                notes.append(f"column {shorten(heading.text)} is a symbol without its unit; to read it, say {choices}")
        elif len(possible) > 1:
            raise InputError(
                f"{table.source}, column {shorten(heading.text)} could be {' or '.join(possible)}: "
                f"say {choices}, or leave it out with {dialect.advice(heading.text, IGNORE)}"
            )
        elif possible:
            clear[index] = replace(heading, name=possible[0])
    headings = one_for_each_meaning(table.source, clear, meanings, dialect)
    if not headings:
        raise InputError("; ".join([f"{table.source} has no column that can be read", *notes]))
    if unread := [str(cell) for index, cell in enumerate(table.header[1]) if cell != "" and index not in headings]:
        notes.insert(0, f"columns not read (see {dialect.option}): {', '.join(unread)}")
    return headings, notes


def _unit_to_add(heading: Heading, meaning: Meaning) -> str:
    return "" if heading.unit_fits else meaning.dimension.example


def _has_failed(cell: Cell) -> bool:
    return _FAILED.fullmatch(plain(str(cell)).strip()) is not None


def _choice(place: str, cell: Cell, choices: Sequence[str | bool]) -> int:
    try:
        return choices.index(match_choice(cell, choices, "choice"))
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def _check_widths(source: TableSource, body: Sequence[Row], header: Sequence[Cell], *, exact: bool) -> None:
    width = max(index for index, cell in enumerate(header) if cell != "") + 1
    cause = "a comma inside a number, as in 1,250, needs quotes or another delimiter"
    if exact:
        cause = (
            "where spaces part the columns, no cell may be empty, and headings that hold a space need two between them"
        )
    for number, cells in body:
        if any(cell != "" for cell in cells[width:]) or (exact and len(cells) < width):
            raise InputError(
                f"{source}, row {number}: {len(cells)} cells under {width} headings are ambiguous; {cause}"
            )


def _decimal_mark(source: TableSource, cells: NumberedCells) -> DecimalMark | None:
    """The mark that the file's numbers prove, if any does."""
    texts = [(number, cell) for number, cell in reversed(cells) if isinstance(cell, str) and is_number(cell)]
    proofs = {shown_mark(cell): f"{shorten(cell)} in row {number}" for number, cell in texts}
    if "." in proofs and "," in proofs:
        raise InputError(f"{source} mixes decimal marks: {proofs['.']} and {proofs[',']}")
    return "." if "." in proofs else "," if "," in proofs else None


def _numbers(place: str, cells: NumberedCells, mark: DecimalMark | None, *, trusted: bool) -> Array:
    # One 1,250 among decimal points may be a slip for 1.250. It is a thousand only where its column groups others.
    grouping = {".": ",", ",": ".", None: ","}[mark]
    texts = [plain(cell) for _, cell in cells if isinstance(cell, str)]
    grouped = trusted or any(grouping in text and shown_mark(text) for text in texts)
    numbers = []
    for number, cell in cells:
        try:
            if cell == "":
                raise InputError("the cell is empty")
            if isinstance(cell, str) and cell.startswith("="):
                raise InputError(
                    f"the formula {shorten(cell)} has no stored value; open the file in a spreadsheet and save it"
                )
            if isinstance(cell, str) and not grouped and grouping in plain(cell) and is_number(cell):
                raise InputError(f"{shorten(cell)} is ambiguous; say --decimal point or --decimal comma")
            numbers.append(parse_number(cell, mark) if isinstance(cell, str) else cell)
            if not math.isfinite(numbers[-1]):
                raise InputError(f"{cell} is not a number")
        except InputError as error:
            raise InputError(f"{place}, row {number}: {error}") from error
    return np.array(numbers)


def _factor(
    place: str, heading: Heading, written: Sequence[str], stated: str | None, dimension: Dimension, dialect: Dialect
) -> float:
    """What takes a column to SI, from the units that the file has `written` and the one that an option has `stated`."""
    given = [unit for unit in written if has_unit(unit)]
    if stated is not None:
        # The option may complete a heading, as kN/m does the "kN" of a model one metre thick, but not contradict it.
        given = [*(unit for unit in given if units.fits(unit, dimension)), stated]
    option = dialect.advice(heading.text, heading.name, dimension.example or "1")
    if not given and not dimension.bare:
        raise InputError(f'{place} has no unit: write "{heading.name} [{dimension.example}]" or say {option}')
    try:
        factors = {units.factor(unit if has_unit(unit) else "", dimension) for unit in given}
    except InputError as error:
        raise InputError(f"{place}: {error}. An option such as {option} overrides the heading") from error
    if len(factors) > 1:
        raise InputError(f"{place} is given different units: {' and '.join(given)}")
    return factors.pop() if factors else 1.0
