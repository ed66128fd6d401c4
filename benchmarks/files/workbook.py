"""The cells of one sheet of an xlsx workbook. A formula with no stored value stands as its text."""

import io
import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from benchmarks.core.case import match_name
from benchmarks.core.errors import InputError
from benchmarks.files.cells import HEADER_ROWS, MOST_COLUMNS, MOST_ROWS, Cell, HeaderScore, Row

UNPACKED_BYTES = 100_000_000


def read_workbook(path: Path, content: bytes, score: HeaderScore, sheet: str | None) -> list[Row]:
    """The rows of the named sheet, or of the only one that holds a table."""
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(entry.file_size for entry in archive.infolist()) > UNPACKED_BYTES:
            raise InputError(f"{path} unpacks to more than the limit of {UNPACKED_BYTES / 1e6:g} MB")
        with warnings.catch_warnings():
            # They are about styles and extensions, which hold no values.
            warnings.simplefilter("ignore", UserWarning)
            stored, typed = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=only) for only in (True, False)
            )
            name = _sheet_name(path, {page.title: page for page in stored.worksheets}, score, sheet)
            books = (archive.read(part) for part in archive.namelist() if part.endswith("workbook.xml"))
            stale = any(b'fullCalcOnLoad="1"' in book for book in books)
            return list(_sheet_rows(path, stored[name], _uncomputed(stored[name], typed[name], stale=stale)))
    except InputError:
        raise
    except Exception as error:
        # openpyxl lets through whatever its zip and XML parsers raise.
        raise InputError(f"{path} is not a readable xlsx workbook: {error}") from error


def _sheet_name(path: Path, sheets: Mapping[str, Any], score: HeaderScore, asked: str | None) -> str:
    if asked is not None:
        return asked if asked in sheets else match_name(asked, [*sheets], "sheet")
    tops = {name: islice(_sheet_rows(path, page, {}), HEADER_ROWS) for name, page in sheets.items()}
    tables = [name for name, top in tops.items() if any(score(cells) >= 2 for _, cells in top)]
    if len(tables) > 1:
        raise InputError(f"{path} has data on several sheets ({', '.join(tables)}); choose one with --sheet")
    return next(iter(tables or sheets))


def _all_rows(page: Any) -> Iterator[Sequence[Any]]:
    # The size that a sheet declares is often wrong, and openpyxl would cut the data off there.
    page.reset_dimensions()
    return page.iter_rows()


def _uncomputed(stored: Any, typed: Any, *, stale: bool) -> dict[tuple[int, int], str]:
    """The formulas that a script wrote and no spreadsheet has computed, by row and column."""
    formulas = {
        (cell.row, cell.column): str(getattr(cell.value, "text", None) or cell.value)
        for row in _all_rows(typed)
        for cell in row
        if cell.data_type == "f"
    }
    # A formula whose value is the empty text has been computed.
    values = {
        (number, column): "" if cell.value is None and cell.data_type == "str" else cell.value
        for number, row in enumerate(_all_rows(stored) if formulas else (), start=1)
        for column, cell in enumerate(row, start=1)
        if (number, column) in formulas
    }
    # Some writers store 0 for every formula, and mark the workbook as `stale`.
    placeholders = stale and not any(values.values())
    return {
        place: f"={text.lstrip('=')}" for place, text in formulas.items() if placeholders or values.get(place) is None
    }


def _sheet_rows(path: Path, page: Any, uncomputed: Mapping[tuple[int, int], str]) -> Iterator[Row]:
    for number, row in enumerate(_all_rows(page), start=1):
        cells = [uncomputed.get((number, column)) or _cell(cell.value) for column, cell in enumerate(row, start=1)]
        while cells and cells[-1] == "":
            cells.pop()
        if cells and (number > MOST_ROWS + HEADER_ROWS or len(cells) > MOST_COLUMNS):
            raise InputError(f"{path} has more than the limit of {MOST_ROWS:,} rows or {MOST_COLUMNS} columns")
        if cells:
            yield number, cells


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip()
