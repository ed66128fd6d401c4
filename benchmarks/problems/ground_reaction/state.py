"""What the closed form and the FEM both give, and its tables."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from benchmarks.core.findings import Table

Array = NDArray[np.float64]

CURVE = {"support_pressure": "Pa", "wall_displacement": "m", "plastic_radius": "m"}
STRESSES = ("radial_stress", "hoop_stress", "axial_stress")
PROFILE = {"radius": "m", **dict.fromkeys(STRESSES, "Pa"), "radial_displacement": "m"}
UNITS = {"wall_displacement": "m", "plastic_radius": "m", "critical_pressure": "Pa", "support_pressure": "Pa"}
"""The quantities of a case, with their units. `CURVE` and `PROFILE` are the same for the columns of its two tables."""
REACH = 2.5
"""How far a profile goes, in plastic radii."""


def quantity_names(*, lined: bool) -> list[str]:
    """The support pressure is a result only where a lining gives it."""
    return [name for name in UNITS if lined or name != "support_pressure"]


@dataclass(frozen=True)
class State:
    """An opening in the end, the whole curve of its ground, and the ground along a radius."""

    end: Mapping[str, float]
    """The quantities once the excavation is complete."""
    placed: float
    """The wall's displacement as the lining is placed."""
    curve: Mapping[str, Array]
    profile: Mapping[str, Array]

    def tables(self) -> list[Table]:
        return [
            _table("curve", "The ground's curve. Convergence is a negative displacement.", self.curve, CURVE),
            _table("profile", "The ground along a radius, in the end. Compression is positive.", self.profile, PROFILE),
        ]


def _table(name: str, caption: str, columns: Mapping[str, Array], units: Mapping[str, str]) -> Table:
    rows = np.column_stack([columns[key] for key in units])
    return Table(name=name, caption=caption, columns=[f"{key} [{unit}]" for key, unit in units.items()], rows=rows)
