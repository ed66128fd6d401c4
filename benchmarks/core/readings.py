"""A user's data: what a problem's columns mean, and how they were written down."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from benchmarks.core.case import Case
from benchmarks.core.formula import Formula
from benchmarks.core.units import Dimension

Array = NDArray[np.float64]

ANGLE_ORIGINS = {"crown": 0.0, "springline": 90.0, "invert": 180.0, "left-springline": 270.0}


@dataclass(frozen=True)
class Meaning:
    """What a column may hold, and its other headings."""

    dimension: Dimension
    aliases: Sequence[str] = ()
    compressive: bool = False
    """Its sign turns over with `--sign tension`."""
    measured: bool = False
    """It holds readings, of which any may be missing, and not places or inputs."""
    optional: bool = False
    """A cell may be empty without remark, and one that says its calculation failed is read as infinite."""
    choices: Sequence[str | bool] = ()
    """It holds these words, each read as its index."""
    symbols: Sequence[str] = ()
    """What papers write for it. Other meanings may share a symbol, so one counts only where its unit fits."""


@dataclass(frozen=True)
class Columns:
    """A file's columns by their meaning, the file's number for each row, and what was left unread."""

    name: str
    """The file's name, without its folder."""
    values: Mapping[str, NDArray[np.float64]]
    rows: Sequence[int]
    notes: Sequence[str]
    symbols: Mapping[str, str] = field(default_factory=dict)
    """The meaning that was given to each heading that is only a symbol."""


@dataclass(frozen=True)
class Conventions:
    """How the data were written down."""

    angle_origin: str = "crown"
    anticlockwise: bool = False
    from_edge: bool = False
    block_width: float | None = None
    negated: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Abscissa:
    """What readings are plotted against, and its value in each row."""

    name: str
    unit: str
    values: Array


@dataclass(frozen=True)
class FieldData:
    """How to compare readings that lie along one line in one case: round a ring, or along a base or a curve."""

    abscissa: Abscissa
    formula: Formula
    """The one that was asked for, or its counterpart, whose solution's fields are functions of the abscissa."""
    scales: Mapping[str, tuple[float, str]]
    """Each column's scale and its name. Gauges may miss a field's peak, so it is never taken from the data."""
    curve_places: Array
    """Where to draw the formula's curve."""
    demand: bool = True
    """Whether too small a magnitude of the formula is unsafe."""
    design_values: Mapping[str, float] = field(default_factory=dict)
    """The quantities that the floors of the problem's fields are worked out from."""
    statements: Sequence[str] = ()
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class FieldLayout:
    """A table of readings along one line."""

    meanings: Callable[[Any], Mapping[str, Meaning]]
    """From the case, the columns that such a table may have."""
    takes: Callable[[Collection[str]], bool]
    """Whether columns of these meanings make such a table."""
    read: Callable[[Any, Formula, Columns, Conventions], FieldData]
    """The columns' signs are already ours."""


@dataclass(frozen=True)
class SeriesLayout:
    """A usual series of tests, one case in each row, whose columns have names of their own."""

    meanings: Callable[[Any], Mapping[str, Meaning]]
    takes: Callable[[Collection[str]], bool]
    """Whether columns of these meanings, with the case's keys as `table.key`, make such a table."""
    substitutes: Callable[[Any], Mapping[str, str]]
    """From the case, which of the problem's `Terms.substitutes` each measured column is."""
    against: str
    """The ratio of the problem's space that the series is plotted against."""
    against_name: str
    natural_size: Callable[[Any, str], tuple[float, str]]
    """From a case and a column, the size and its name by which tests of several sizes fall on one curve."""


@dataclass(frozen=True)
class Data:
    """The tables that `compare` reads for a problem. After these, any quantity is read against any key of the case."""

    fields: Sequence[FieldLayout] = ()
    series: SeriesLayout | None = None
    aliases: Mapping[str, str | None] = field(default_factory=dict)
    """Other names that `compare` takes for a formula; None stands for the default."""

    def meanings(self, case: Case) -> dict[str, Meaning]:
        """The columns of all its layouts."""
        meanings = {name: meaning for layout in self.fields for name, meaning in layout.meanings(case).items()}
        return {**meanings, **self.series.meanings(case)} if self.series else meanings
