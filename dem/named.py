"""The materials that stand for Adachi's rods, and how each was chosen."""

from dataclasses import dataclass
from typing import Literal

from dem import measured
from dem.material import Material

MODEL_VERSION = "1"
"""Saved runs are found by this. Raise it with any change that alters the model's numbers."""


@dataclass(frozen=True)
class NamedMaterial:
    """A blind material is set with no door load; a fitted one is set from one."""

    material: Material
    basis: Literal["blind", "fitted"]
    friction_angle: float
    """That of the ground which it stands for: the biaxial angle that it was set to, or the formula's in its fit."""
    fitted_cover: float | None = None
    """The H/D whose door load chose it. That cover gets no verdict."""
    seen_covers: tuple[float, ...] = ()
    """Every H/D at which door loads of such rods had been seen before it was frozen, in exploratory trials too."""


MATERIALS = {
    # The solid fraction is what laying without friction gives. The friction alone is fitted, to Terzaghi's load at
    # H/D 1, which stands for Adachi's: the benchmark adachi-fit repeats that fit.
    "adachi": NamedMaterial(
        Material(friction=0.33, solid_fraction=0.847, densest=True),
        "fitted",
        32.0,
        fitted_cover=1.0,
        seen_covers=(0.5, 1, 1.5, 2, 4),
    ),
    # `tunnelcheck calibrate` gave the rolling resistance, for a friction of 0.5 chosen beforehand.
    "round": NamedMaterial(Material(friction=0.5, rolling_resistance=0.148), "blind", 32.0, seen_covers=(0.5, 1, 2, 4)),
    # The friction is interpolated between 0.75 and 1, which carried 0.604 and 0.456 γH at H/D 1, to give 0.571.
    "stand-in": NamedMaterial(
        Material(friction=0.8, sides=3, rounding=0.1), "fitted", 32.0, fitted_cover=1.0, seen_covers=(0.5, 1, 2, 4)
    ),
    "measured": NamedMaterial(
        measured.at_adachis_density(measured.CANDIDATES[0]),
        "blind",
        measured.FRICTION_ANGLE,
        seen_covers=(0.5, 1, 2, 4),
    ),
}
