"""A table of data as the judge of a formula, and what comes of that."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.core.case import Case, Tolerance
from benchmarks.core.findings import Answer, Gap
from benchmarks.core.formula import Formula
from benchmarks.core.judge import Judgement
from benchmarks.core.problem import Problem
from benchmarks.core.readings import Abscissa, Array, Columns, Conventions
from benchmarks.report.wording import measure


@dataclass(frozen=True)
class DataSet:
    """One file or mesh, with the case and the formula that it judges."""

    problem: Problem
    case: Case
    formula: Formula
    label: str
    columns: Columns
    """As they were written: `conventions` says which signs to turn."""
    conventions: Conventions
    band: Tolerance
    solver: bool
    """The data come from a solver of the formula's own equations."""

    @property
    def signed_columns(self) -> Columns:
        """The columns with our signs."""
        negated = self.conventions.negated
        values = {name: -column if name in negated else column for name, column in self.columns.values.items()}
        return replace(self.columns, values=values)

    @property
    def judgement(self) -> Judgement:
        """What all its judgements share."""
        return Judgement(exact=self.solver, label=self.label, evidence="model" if self.solver else "measurement")


@dataclass(frozen=True)
class Reading:
    """One column beside the formula, in the rows where both have a value: what is tabulated and drawn."""

    name: str
    unit: str
    abscissa: Abscissa
    rows: Sequence[int]
    """The file's number of each point."""
    values: Array
    reference: Array
    """The formula's values."""
    scale: Array
    scale_name: str
    formula_title: str
    curve: tuple[Array, Array] | None = None
    is_field: bool = False
    """Its points are places in one case. Otherwise each is a case of its own."""
    natural_size: tuple[Array, str] | None = None
    """What its values are drawn as a share of, and the name of that. The curve is already such a share."""

    @property
    def x(self) -> Array:
        return self.abscissa.values

    @property
    def differences(self) -> Array:
        """The formula less the data, over the scale, as in an answer."""
        return (self.reference - self.values) / self.scale

    def place(self, point: int) -> str:
        return place_words(self.rows[point], self.abscissa, point)


def place_words(row: int, abscissa: Abscissa, point: int) -> str:
    """Such as "row 3, angle from the crown 45°"."""
    return f"row {row}, {abscissa.name} {measure(float(abscissa.values[point]), abscissa.unit)}"


def at_points(abscissa: Abscissa, points: Sequence[int]) -> Abscissa:
    return replace(abscissa, values=abscissa.values[np.asarray(points, dtype=int)])


@dataclass(frozen=True)
class DataResult:
    """What the evaluation made of one data set."""

    formulas: Sequence[str]
    answers: Sequence[Answer]
    gaps: Sequence[Gap]
    readings: Sequence[Reading]
    statements: Sequence[str] = ()
    """On how the data were read."""
    warnings: Sequence[str] = ()
