"""From a data file to columns of numbers in SI. No row or cell is dropped or guessed."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from benchmarks.errors import InputError, shorten, unknown
from benchmarks.reading import units
from benchmarks.reading.grid import HEADER_ROWS, Cell, Row, read_grid
from benchmarks.reading.numbers import DecimalMark, is_number, parse_number, shown_mark
from benchmarks.reading.text import plain, squash
from benchmarks.reading.units import Dimension

_BRACKETED = re.compile(r"(.*?)[\[({【〔](.*)[\])}】〕]")
_LONGEST_HEADING = 120


@dataclass(frozen=True)
class Meaning:
    """What a column may hold, and its other headings."""

    dimension: Dimension
    aliases: Sequence[str] = ()


@dataclass(frozen=True)
class Dialect:
    """What the user says about a file, where the file does not say it."""

    units: Mapping[str, str] = field(default_factory=dict)
    names: Mapping[str, str] = field(default_factory=dict)
    """The meaning of a heading that is not a known one."""
    decimal: DecimalMark | None = None
    encoding: str | None = None
    sheet: str | None = None


@dataclass(frozen=True)
class Columns:
    """A file's columns by their meaning, the file's number for each row, and the headings left unread."""

    path: Path
    values: Mapping[str, NDArray[np.float64]]
    rows: Sequence[int]
    unread: Sequence[str]


@dataclass(frozen=True)
class _Heading:
    text: str
    name: str
    unit: str


def _known_headings(meanings: Mapping[str, Meaning], dialect: Dialect) -> dict[str, str]:
    """Each squashed heading with the meaning that it stands for."""
    known = {squash(alias): name for name, meaning in meanings.items() for alias in (name, *meaning.aliases)}
    for name in dialect.names.values():
        if squash(name) not in known:
            raise InputError(f"--column: {unknown('meaning', name, meanings)}")
    return known | {squash(heading): known[squash(name)] for heading, name in dialect.names.items()}


def meaning_of(heading: str, meanings: Mapping[str, Meaning], dialect: Dialect, flag: str) -> str:
    """The meaning of a column that an option names."""
    found = _read_heading(heading, _known_headings(meanings, dialect))
    if found is None:
        raise InputError(f"{flag}: {unknown('column', heading, meanings)}")
    return found.name


def _read_heading(cell: Cell, known: Mapping[str, str]) -> _Heading | None:
    """A heading such as "Thrust [kN/m]", "M (kNm/m)", "thrust, kN/m" or "thrust_kN_per_m"."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_HEADING:
        return None
    text = plain(cell).strip("#\"' ")
    bracketed = _BRACKETED.fullmatch(text)
    splits = [(bracketed[1], bracketed[2])] if bracketed else []
    for cut in reversed(list(re.finditer(r"\s+in\s+|[\s_,:/]+", text))):
        unit = text[cut.end() :].replace("_", " ")
        splits += [(text[: cut.start()], unit)] if squash(text[: cut.start()]) in known and units.is_unit(unit) else []
    # "load N" is a load in newtons, but "thrust N" is a name and its symbol, so a whole heading comes first.
    for name, unit in [*splits[: bool(bracketed)], (text, ""), *splits]:
        if squash(name) in known:
            return _Heading(cell, known[squash(name)], unit.strip())
    return None


def read_columns(path: Path, meanings: Mapping[str, Meaning], dialect: Dialect) -> Columns:
    """Read the columns whose headings are known."""
    known = _known_headings(meanings, dialect)

    def score(cells: Sequence[Cell]) -> int:
        return sum(_read_heading(cell, known) is not None for cell in cells)

    grid = read_grid(path, score, encoding=dialect.encoding, sheet=dialect.sheet)
    start = _find_header(path, grid, [score(cells) for _, cells in grid[:HEADER_ROWS]], meanings)
    header, body = grid[start][1], [row for row in grid[start + 1 :] if not _is_comment(row)]
    headings = {index: found for index, cell in enumerate(header) if (found := _read_heading(cell, known))}
    units_row = body.pop(0) if body and _is_units_row(body[0], list(headings)) else (0, [])
    if not body:
        raise InputError(f"{path} has no data below its header in row {grid[start][0]}")
    _check_widths(path, body, header)
    cells = {index: [(number, _at(row, index)) for number, row in body] for index in headings}
    mark = dialect.decimal or _decimal_mark(path, [cell for column in cells.values() for cell in column])
    values: dict[str, NDArray[np.float64]] = {}
    for index, heading in headings.items():
        place = f"{path}, column {shorten(heading.text)}"
        if heading.name in values:
            raise InputError(f"{place}: a second column of {heading.name}; rename or remove one")
        stated = [
            unit for key, unit in dialect.units.items() if meaning_of(key, meanings, dialect, "--unit") == heading.name
        ]
        given = [heading.unit, str(_at(units_row[1], index)).strip("[]() "), *stated]
        scale = _scale(place, heading.name, given, meanings[heading.name].dimension)
        values[heading.name] = scale * _numbers(place, cells[index], mark, trusted=dialect.decimal is not None)
    unread = [str(cell) for index, cell in enumerate(header) if cell != "" and index not in headings]
    return Columns(path, values, [number for number, _ in body], unread)


def _at(cells: Sequence[Cell], index: int) -> Cell:
    return cells[index] if index < len(cells) else ""


def _is_numeric(cell: Cell) -> bool:
    return not isinstance(cell, str) or is_number(cell)


def _is_comment(row: Row) -> bool:
    # #N/A and #DIV/0! are a spreadsheet's failed cells, not comments.
    return isinstance(row[1][0], str) and re.match(r"#(?![A-Z/0]+[!?]?$|#)", row[1][0]) is not None


def _is_units_row(row: Row, used: Sequence[int]) -> bool:
    cells = [plain(str(_at(row[1], index))).strip("[]() ") for index in used]
    return not any(map(is_number, cells)) and (
        set(cells) == {"-"} or any(cell and units.is_unit(cell) for cell in cells)
    )


def _find_header(path: Path, grid: Sequence[Row], scores: Sequence[int], meanings: Mapping[str, Meaning]) -> int:
    if max(scores, default=0) >= 2:
        return scores.index(max(scores))
    first_data = next((index for index, (_, cells) in enumerate(grid) if any(map(_is_numeric, cells))), len(grid))
    above = [" | ".join(map(str, cells)) for _, cells in grid[:first_data][-2:]]
    seen = f"; above the data stands {shorten(' / '.join(above))}" if above else ""
    raise InputError(
        f"{path} has no header with two known columns{seen}. Known: {', '.join(meanings)}. "
        "Give another heading its meaning with --column HEADING=MEANING"
    )


def _check_widths(path: Path, body: Sequence[Row], header: Sequence[Cell]) -> None:
    width = max(index for index, cell in enumerate(header) if cell != "") + 1
    for number, cells in body:
        if any(cell != "" for cell in cells[width:]):
            raise InputError(
                f"{path}, row {number}: {len(cells)} cells under {width} headings, so the columns are ambiguous; "
                "a comma inside a number, as in 1,250, needs quotes or another delimiter"
            )


def _decimal_mark(path: Path, cells: Sequence[tuple[int, Cell]]) -> DecimalMark | None:
    texts = [(number, cell) for number, cell in reversed(cells) if isinstance(cell, str) and is_number(cell)]
    proofs = {shown_mark(cell): f"{shorten(cell)} in row {number}" for number, cell in texts}
    if "." in proofs and "," in proofs:
        raise InputError(f"{path} mixes decimal marks: {proofs['.']} and {proofs[',']}")
    return "." if "." in proofs else "," if "," in proofs else None


def _numbers(place: str, cells: Sequence[tuple[int, Cell]], mark: DecimalMark | None, *, trusted: bool) -> NDArray:
    # One 1,250 among decimal points may be a slip for 1.250. It is a thousand only where its column groups others.
    grouping = {".": ",", ",": ".", None: ","}[mark]
    texts = [plain(cell) for _, cell in cells if isinstance(cell, str)]
    grouped = trusted or any(grouping in text and shown_mark(text) for text in texts)
    numbers = []
    for number, cell in cells:
        try:
            if cell == "":
                raise InputError("the cell is empty")
            if isinstance(cell, str) and not grouped and grouping in plain(cell) and is_number(cell):
                raise InputError(f"{shorten(cell)} is ambiguous; say --decimal point or --decimal comma")
            numbers.append(parse_number(cell, mark) if isinstance(cell, str) else cell)
            if not math.isfinite(numbers[-1]):
                raise InputError(f"{cell} is not a number")
        except InputError as error:
            raise InputError(f"{place}, row {number}: {error}") from error
    return np.array(numbers)


def _scale(place: str, name: str, given: Sequence[str], dimension: Dimension) -> float:
    stated = [unit for unit in given if plain(unit) not in ("", "-", "1")]
    if not stated and not dimension.bare:
        raise InputError(
            f'{place} has no unit: write "{name} [{dimension.example}]" or say --unit {name}={dimension.example}'
        )
    try:
        factors = {units.factor(unit, dimension) for unit in stated}
    except InputError as error:
        raise InputError(f"{place}: {error}") from error
    if len(factors) > 1:
        raise InputError(f"{place} is given different units: {' and '.join(stated)}")
    return factors.pop() if factors else 1.0
