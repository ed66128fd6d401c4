"""A file's columns beside a formula, as the problem reads them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.formula import Formula
from benchmarks.core.readings import Columns, Conventions, Data, Reading


@dataclass(frozen=True)
class DataFile:
    """One file or mesh, the formula and case that it is set against, and the way in which it is read."""

    case: Case
    formula: Formula
    layout: Data
    columns: Columns
    conventions: Conventions

    def readings(self) -> list[Reading]:
        """Each measured column beside the formula, without the rows in which it has no reading."""
        columns, negated = self.columns, self.conventions.negated
        values = {name: -own if name in negated else own for name, own in columns.values.items()}
        try:
            found = list(
                self.layout.readings(self.case, self.formula, replace(columns, values=values), self.conventions)
            )
        except ValueError as error:
            raise InputError(f"{columns.name}: {error}") from error
        if kept := [_present(reading, columns.rows) for reading in found if not np.isnan(reading.values).all()]:
            return kept
        lacking = "".join(f"; {sentence}" for sentence in self.unanswered(found))
        raise InputError(f"{columns.name} has no column to compare: it has only {', '.join(values)}{lacking}")

    def unanswered(self, readings: Sequence[Reading]) -> list[str]:
        """A phrase for the measured columns that the formula says nothing of."""
        meanings, answered = self.layout.meanings(self.case), {reading.name for reading in readings}
        names = [name for name, meaning in meanings.items() if meaning.measured and name in self.columns.values]
        left = [name for name in names if name not in answered and not np.isnan(self.columns.values[name]).all()]
        return [f"{self.formula.name} gives no {', '.join(left)}, so that is not compared (see --formula)"] * bool(left)


def _present(reading: Reading, rows: Sequence[int]) -> Reading:
    kept = ~np.isnan(reading.values)
    arrays = {name: getattr(reading, name)[kept] for name in ("x", "values", "reference", "scale")}
    places = {name: own[kept] for name, own in reading.places.items()}
    return replace(reading, **arrays, places=places, rows=np.array(rows)[kept].tolist())


def made_comparable(reading: Reading, data: Columns) -> Reading:
    """For plotting doors of several widths on one curve: everything as a share of its own γH."""
    if np.ptp(data.values.get("width", 0)) == 0 or reading.curve is None:
        return reading
    x, y = reading.curve
    # The curve is that of the first row's door.
    first = int(np.argmax(data.values["width"][np.isin(data.rows, reading.rows)] == data.values["width"][0]))
    per_cover = reading.scale[first] / max(reading.x[first], 0.05)
    return replace(
        reading,
        name=f"{reading.name} / ({reading.scale_name})",
        unit="",
        values=reading.values / reading.scale,
        reference=reading.reference / reading.scale,
        scale=np.ones_like(reading.scale),
        curve=(x[x >= 0.05], y[x >= 0.05] / (per_cover * x[x >= 0.05])),
    )
