"""The tables that ship in each problem's `published/`. docs/published-data.md gives their credit."""

import csv
from pathlib import Path

import numpy as np


def published(name: str) -> dict[str, np.ndarray]:
    """A table by column. A column of numbers has NaN for an empty cell; any other stays text."""
    path = next(Path(__file__).parents[1].glob(f"problems/*/published/{name}.csv"))
    with path.open(encoding="utf-8", newline="") as stream:
        headings, *rows = csv.reader(stream)
    return {heading: _column(cells) for heading, cells in zip(headings, zip(*rows, strict=True), strict=True)}


def _column(cells: tuple[str, ...]) -> np.ndarray:
    try:
        return np.array([float(cell or "nan") for cell in cells])
    except ValueError:
        return np.array(cells)
