"""Which rows below a header are data. Every other row that holds anything is named in a note."""

import itertools
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from benchmarks.core import units
from benchmarks.core.errors import InputError, shorten
from benchmarks.core.numbers import is_number
from benchmarks.core.text import plain
from benchmarks.files.cells import Cell, Row, cell_at
from benchmarks.files.frames import TableSource
from benchmarks.files.headings import is_numeric
from benchmarks.files.summaries import summary_rows

_MISSING = re.compile(r"[-―ー]*|#?n[./]? ?a\.?|n[./]?d\.?|null|none|missing|no (data|reading)|欠測|\?+")
_RULE = re.compile(r"[-=_*+:~ ]{3,}")
_MEANT_AS_A_VALUE = re.compile(r"[-+<>~ ]*([.,]?\d|nan$|inf)|[=#]")
_MOST_NAMED = 20


@dataclass(frozen=True)
class Body:
    """The rows of data, the cells of a row of units, and what was left out."""

    rows: Sequence[Row]
    units: Sequence[Cell]
    notes: Sequence[str]


def is_missing(cell: Cell) -> bool:
    """Whether a cell says that nothing was read. NaN and #DIV/0! say that something went wrong."""
    return isinstance(cell, str) and _MISSING.fullmatch(plain(cell).casefold()) is not None


def listed(items: Iterable[object]) -> str:
    """The first few items for a message, and how many more there are."""
    names = [str(item) for item in items]
    shown = ", ".join(names[:_MOST_NAMED])
    return f"{shown} and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else shown


def body_of(
    source: TableSource, header: Sequence[Cell], below: Sequence[Row], used: Sequence[int], *, spaced: bool
) -> Body:
    """Leave out comments, rules, summaries, and the words before, between and after blocks of numbers."""
    below = [row for row in below if not all(cell == "" or _RULE.fullmatch(str(cell)) for cell in row[1])]
    comments = {number for number, cells in below if cells != header and _is_comment(cells, used)}
    below = [row for row in below if row[0] not in comments]
    summaries = summary_rows(below, used)
    below = [row for row in below if row[0] not in summaries]

    def is_words(row: Row) -> bool:
        return row[1] == header or _is_words(row[1], used, shifted=spaced and len(row[1]) != len(header))

    runs = [(words, list(run)) for words, run in itertools.groupby(below, is_words)]
    rows: list[Row] = []
    rows_of_words: list[int] = []
    first_units: list[Cell] = []
    for index, (words, run) in enumerate(runs):
        repeats_header = any(cells == header for _, cells in run)
        # Words in the middle of a block stay, so that they are refused as no numbers.
        if not words or not (repeats_header or index in (0, len(runs) - 1)):
            rows += run
            continue
        units_row = _units_row(run, header, used, spaced=spaced) if index == 0 or repeats_header else None
        if units_row and index == 0:
            first_units = units_row[1]
        elif units_row and units_row[1] != first_units:
            raise InputError(f"{source}, row {units_row[0]}: this block has other units than the first; split the file")
        units_number = units_row[0] if units_row else None
        rows_of_words += [number for number, cells in run if cells != header and number != units_number]
    left_out: dict[str, Sequence[object]] = {
        "rows taken as comments": sorted(comments),
        "rows left out as summaries": [f"{number} ({shorten(label)})" for number, label in summaries.items()],
        "rows left out as they hold no numbers": rows_of_words,
    }
    return Body(rows, first_units, [f"{kind}: {listed(numbers)}" for kind, numbers in left_out.items() if numbers])


def _units_row(run: Sequence[Row], header: Sequence[Cell], used: Sequence[int], *, spaced: bool) -> Row | None:
    """The last row of units among some rows of words."""
    for number, cells in reversed(run):
        if spaced:
            # The columns of labels on the left have no unit to hold their place.
            cells = [*[""] * (len(header) - len(cells)), *cells]
        if cells != header and _is_units_row(cells, used):
            return number, cells
    return None


def _is_comment(cells: Sequence[Cell], used: Sequence[int]) -> bool:
    first = str(cells[0])
    # #N/A and ##### are a spreadsheet's failed cells, and #2 may be the name of a gauge.
    if not first.startswith("#") or (re.fullmatch(r"#+|#[A-Z][A-Z/0]+[!?]?", first) and first != "#"):
        return False
    return first.startswith("# ") or 0 in used or not any(is_numeric(cell_at(cells, index)) for index in used)


def _is_words(cells: Sequence[Cell], used: Sequence[int], *, shifted: bool) -> bool:
    if shifted:
        return sum(map(is_numeric, cells)) < math.ceil(len(cells) / 2)
    used_cells = (cell_at(cells, index) for index in used)
    values = (not isinstance(cell, str) or _MEANT_AS_A_VALUE.match(plain(cell).casefold()) for cell in used_cells)
    return not any(values) or _is_units_row(cells, used)


def _is_units_row(cells: Sequence[Cell], used: Sequence[int]) -> bool:
    if not all(isinstance(cell_at(cells, index), str) for index in used):
        return False
    texts = [plain(str(cell_at(cells, index))).strip("[]() ") for index in used]
    return not any(map(is_number, texts)) and (set(texts) == {"-"} or any(t and units.is_unit(t) for t in texts))
