"""What one formula or one model says about one case."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from benchmarks.core.findings import Table
from benchmarks.core.plots import Figure
from benchmarks.core.text import html_table
from benchmarks.core.units import engineering


@dataclass(frozen=True)
class Quantity:
    """A finite value and its SI unit: "m", "Pa", "N", "N/m", "N*m/m", "deg", or "" for a plain number."""

    value: float
    unit: str

    def __post_init__(self) -> None:
        # Adding zero turns a negative zero into a plain one.
        object.__setattr__(self, "value", self.value if isinstance(self.value, int) else float(self.value) + 0.0)
        if not math.isfinite(self.value):
            raise ArithmeticError(f"the model gave {self.value} {self.unit}, which is not a finite number")


@dataclass(frozen=True)
class Solution:
    """One model's answer to one case."""

    quantities: Mapping[str, Quantity]
    warnings: Sequence[str] = ()
    details: Callable[[], "Details"] | None = field(default=None, repr=False)
    """Builds the profiles and figures. A sweep solves thousands of cases and never asks for them."""
    fields: Mapping[str, Callable[[Any], Any]] = field(default_factory=dict, repr=False)
    """What varies along the problem's own line, as functions of the place: an angle, or a position."""
    notes: Sequence[str] = ()
    """Sentences that say what was read or modelled."""
    leaves_places_out: bool = field(default=False, repr=False)
    """Its fields are NaN at places that it does not cover, as a table's and a user's function's may be."""

    def rows(self) -> list[list[str]]:
        """Each quantity's name, value and unit, as an engineer would read them.

        Names that differ only in their last word, as the places of one field do, share the unit of the largest.
        """
        families = {name: (name.rpartition("_")[0] or name, given.unit) for name, given in self.quantities.items()}
        largest: dict[tuple[str, str], float] = defaultdict(float)
        for name, quantity in self.quantities.items():
            largest[families[name]] = max(largest[families[name]], abs(quantity.value))
        rows = []
        for name, quantity in self.quantities.items():
            like = largest[families[name]]
            shown, unit = engineering(like, quantity.unit)
            rows.append([name, f"{quantity.value * (shown / like if like else 1):z.6g}", unit])
        return rows

    def _repr_html_(self) -> str:
        return html_table(["Quantity", "Value", "Unit"], self.rows(), [*self.notes, *self.warnings])


def finite(values: Mapping[str, tuple[Any, str]]) -> dict[str, Quantity]:
    """Quantities from values with their units. One that is rightly infinite is left out: its formula warns of it."""
    return {name: Quantity(float(value), unit) for name, (value, unit) in values.items() if not math.isinf(value)}


@dataclass(frozen=True)
class Details:
    """What `solve --out` writes beside the quantities."""

    profiles: Sequence[Table] = ()
    figures: Sequence[Figure] = ()
    files: Mapping[str, bytes] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)
    """The solver's settings and seed, where the case file leaves them to the model."""
