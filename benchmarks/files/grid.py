"""The cells of a CSV, TSV or xlsx file or of a data frame, each row with its number in the file."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks.core.errors import InputError
from benchmarks.core.numbers import is_number
from benchmarks.files.cells import HEADER_ROWS, MOST_COLUMNS, MOST_ROWS, HeaderScore, Row
from benchmarks.files.frames import Frame, TableSource
from benchmarks.files.text import read_bytes, read_text
from benchmarks.files.workbook import read_workbook

DATA_FILE_BYTES = 20_000_000
_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_WIDE_SPACE = "  "
_DELIMITERS = (*"\t;,|， ", _WIDE_SPACE)


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank. Where spaces part the cells, a missing one shifts all the others."""

    rows: Sequence[Row]
    spaced: bool = False


def read_grid(
    source: TableSource, score: HeaderScore, *, encoding: str | None = None, sheet: str | None = None
) -> Grid:
    """Of the possible delimiters or sheets, the one that shows a known header is taken."""
    if isinstance(source, Frame):
        return Grid(source.rows)
    path = source
    content = read_bytes(path, limit=DATA_FILE_BYTES, what="data file")
    if content.startswith(_OLD_EXCEL):
        raise InputError(f"{path} is an old or password-protected Excel file; save it as xlsx or CSV")
    if content.startswith(_ZIP):
        return Grid(read_workbook(path, content, score, sheet))
    text = read_text(path, limit=DATA_FILE_BYTES, what="data file", encoding=encoding)
    if text.count("\n") > MOST_ROWS + HEADER_ROWS:
        raise InputError(f"{path} has more than the limit of {MOST_ROWS:,} rows")
    lines = text.split("\n")
    delimiter = max(_DELIMITERS, key=lambda mark: _delimiter_merit(path, lines[:HEADER_ROWS], mark, score))
    return Grid(list(_split(path, lines, delimiter, strict=True)), spaced=delimiter in (" ", _WIDE_SPACE))


def _delimiter_merit(path: Path, lines: Sequence[str], delimiter: str, score: HeaderScore) -> tuple[int, ...]:
    """Ranks a delimiter: by the headings that it shows, then by whether it splits the rows below them alike."""
    try:
        rows = list(_split(path, lines, delimiter, strict=False))
    except InputError:
        return (-1,)
    known, header = max(((score(cells), index) for index, (_, cells) in enumerate(rows)), default=(0, 0))
    # A table with no header is judged from its first row of data.
    if not known or all(is_number(str(cell)) for cell in rows[header][1]):
        header = next((index for index, (_, cells) in enumerate(rows) if score(cells) == known), 0)
    below = rows[header + 1 :]
    # Spaces split any title into words, so a delimiter counts only if it splits the data too.
    split = sum(len(cells) > 1 for _, cells in below)
    fitting = sum(len(cells) == len(rows[header][1]) for _, cells in below)
    return (known if split or not below else 0), bool(split), 2 * fitting > len(below)


def _tabbed(line: str, *, wide: bool) -> str:
    """A line of columns that spaces part. Where they are `wide`, one space stays in a name such as "Node Label"."""
    # In a fixed width, a minus sign may leave no room for the space before it.
    line = re.sub(r"(\.\d*(?:[eE][+-]\d+)?)(?=-\d*\.)", r"\1 ", line.strip())
    if wide:
        cells = re.split(r"\s\s+|\t", line)
        return "\t".join("\t".join(cell.split()) if all(map(is_number, cell.split())) else cell for cell in cells)
    # A unit in brackets stays with the heading before it, and a comment's mark with the word after it.
    return re.sub(r"(?<![\s#])(?<!@Loc)\s+(?![\s\[(])", "\t", line)


def _split(path: Path, lines: Iterable[str], delimiter: str, *, strict: bool) -> Iterator[Row]:
    if delimiter in (" ", _WIDE_SPACE):
        lines = map(partial(_tabbed, wide=delimiter == _WIDE_SPACE), lines)
        delimiter = "\t"
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    last = 0
    try:
        for cells in reader:
            first = last + 1
            last = reader.line_num
            if strict and len(cells) > MOST_COLUMNS:
                raise InputError(f"{path}, row {reader.line_num}: more than the limit of {MOST_COLUMNS} columns")
            spanning = [cell for cell in cells if delimiter in cell.partition("\n")[2]]
            if strict and spanning:
                raise InputError(
                    f'{path}, row {first}: a quotation mark (") is not closed, and hides the rows below it'
                )
            if any(cell.strip() for cell in cells):
                yield first, [cell.strip() for cell in cells[:MOST_COLUMNS]]
    except csv.Error as error:
        raise InputError(f"{path}, row {reader.line_num}: {error}") from error
