"""A table that is already in memory: a data frame, a dict of columns, or an array. No library of frames is imported."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from benchmarks.core.errors import InputError, shorten
from benchmarks.core.numbers import built_in
from benchmarks.files.cells import MOST_COLUMNS, MOST_ROWS, Cell, Row


@dataclass(frozen=True)
class Frame:
    """The cells of a table in memory. Its headings are row 0, so that its data are counted from 1."""

    rows: Sequence[Row]
    name: str = "the data frame"

    def __str__(self) -> str:
        return self.name


TableSource = Path | Frame
"""What the readers take. Both have a short `name`, and print as a message should call them."""


def is_frame(given: object) -> bool:
    """Whether this is a table in memory: of pandas, polars or Arrow, a dict of columns, or an array."""
    return isinstance(given, Mapping) or hasattr(given, "columns") or hasattr(given, "dtype")


def table_source(given: object) -> TableSource:
    """A user's table, as the path of its file or as its cells."""
    if isinstance(given, str | PathLike):
        return Path(given)
    if not is_frame(given):
        raise InputError(f"expected the path of a file of data, or a data frame, got {shorten(given)}")
    labels, columns = _labelled_columns(given)
    if len({len(column) for column in columns}) > 1:
        raise InputError(f"the columns of the data frame differ in length: {[len(column) for column in columns]}")
    if len(columns) > MOST_COLUMNS or any(len(column) > MOST_ROWS for column in columns):
        raise InputError(f"the data frame has more than the limit of {MOST_ROWS:,} rows or {MOST_COLUMNS} columns")
    rows = [(number, [*map(_cell, cells)]) for number, cells in enumerate(zip(*columns, strict=True), start=1)]
    # pandas numbers the columns of a file that had no header.
    if labels != list(range(len(labels))):
        rows.insert(0, (0, [*map(_heading, labels)]))
    return Frame([(number, cells) for number, cells in rows if any(cell != "" for cell in cells)])


def _labelled_columns(table: Any) -> tuple[list[Any], list[list[Any]]]:
    # A pandas index with a name, such as the angle, is a column like any other.
    if any(getattr(getattr(table, "index", None), "names", ())):
        table = table.reset_index(allow_duplicates=True)
    if hasattr(table, "to_pydict"):
        table = table.to_pydict()
    if hasattr(table, "items"):
        pairs = list(table.items())
    elif hasattr(table, "columns"):
        pairs = [(label, table[label]) for label in table.columns]
    elif getattr(table.dtype, "names", None):
        pairs = [(label, table[label]) for label in table.dtype.names]
    elif getattr(table, "ndim", None) == 2:
        pairs = list(enumerate(table.T))
    else:
        raise InputError(f"an array of data must have rows and columns, got {shorten(table)}")
    for label, column in pairs:
        if isinstance(column, str) or not isinstance(column, Iterable):
            raise InputError(f"the column {shorten(label)} must hold a value for each row, got {shorten(column)}")
    return [label for label, _ in pairs], [list(column) for _, column in pairs]


def _heading(label: object) -> Cell:
    """Two levels of labels are a name and its unit."""
    if isinstance(label, tuple) and len(label) == 2:
        name, unit = map(str, label)
        return name if unit.startswith("Unnamed:") else f"{name} [{unit.strip('[]() ')}]"
    return str(label).strip()


def _cell(value: object) -> Cell:
    """In a frame, NaN and its kin stand for an empty cell."""
    value = built_in(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return "" if math.isnan(value) else float(value)
    if value is None or str(value) in ("<NA>", "NaT"):
        return ""
    return str(value).strip()
