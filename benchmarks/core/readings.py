"""A user's data beside a formula: what a problem's columns mean, and how they were written down."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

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
class Reading:
    """One column in the project's conventions, against `x`, with the closed form there and as a curve."""

    name: str
    unit: str
    x: Array
    x_name: str
    x_unit: str
    values: Array
    reference: Array
    scale: Array
    scale_name: str
    curve: tuple[Array, Array] | None
    formula: str
    warnings: Sequence[str]
    demand: bool = True
    """Whether too small a magnitude of the formula is unsafe."""
    places: Mapping[str, Array] = field(default_factory=dict)
    """Where each row is a case of its own, the values that make it so. Otherwise it is one case's field."""
    statements: Sequence[str] = ()
    formula_name: str = ""
    """The formula that was used, if it is not the one that was asked for."""
    rows: Sequence[int] = ()
    """The file's number of each point, which `compare` fills in."""

    @property
    def errors(self) -> Array:
        return (self.values - self.reference) / self.scale


@dataclass(frozen=True)
class Data:
    """What `compare` asks of a problem."""

    meanings: Callable[[Any], Mapping[str, Meaning]]
    """The columns that data for a case may have."""
    readings: Callable[[Any, Formula, Columns, Conventions], Iterable[Reading]]
    """Each measured column beside the formula. The columns' signs are already ours."""
    aliases: Mapping[str, str | None] = field(default_factory=dict)
    """Other names that `compare` takes for a formula; None stands for the default."""
    takes: Callable[[Collection[str]], bool] = lambda names: True
    """Whether columns of these meanings say where each reading is."""
    otherwise: "Data | None" = None
    """The next way to read a file. After the last, any quantity is read against any key of the case."""
