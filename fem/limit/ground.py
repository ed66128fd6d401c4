"""Level layers of Mohr-Coulomb ground, and the still water in them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from fem.limit.bernstein import Floats, Integers

STEEPEST = 60.0
"""The greatest friction angle that the model takes."""
MOST_LAYERS = 12
NEAREST = 1e-3
"""A boundary this near to a level of the outline or to another boundary, in units of length, is moved onto it."""

Layers = Sequence[Mapping[str, float | None]]
"""From the surface down, each with a `thickness` and with the ground's own keys for weight and strength."""


def require(name: str, value: float, low: float, high: float = math.inf, *, above: bool = False) -> None:
    """Refuse a value outside the model's range."""
    if not (math.isfinite(value) and low <= value <= high) or (above and value == low):
        allowed = f"{'above' if above else 'at least'} {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
        raise ValueError(f"{name} must be {allowed} for limit analysis, not {value:g}")


@dataclass(frozen=True, kw_only=True)
class Strata:
    """Level slabs from the surface down, in each of which every property is linear in depth. The last has no end.

    Each field has a value for each slab. Indexing picks slabs, in any shape: one for each triangle, for instance.
    """

    top: Floats
    unit_weight: Floats
    """The total one."""
    friction_angle: Floats
    cohesion: Floats
    pore_pressure: Floats
    overburden: Floats
    """These three are at the top of the slab. The overburden is a total stress, with the surcharge and open water."""
    cohesion_gradient: Floats
    pore_gradient: Floats

    def __getitem__(self, slabs: Integers | int | slice) -> Self:
        return type(self)(**{field.name: getattr(self, field.name)[slabs] for field in fields(self)})

    def index(self, levels: Floats) -> Integers:
        """The slab that holds each level. A boundary belongs to the slab above it."""
        return np.searchsorted(-self.top[1:], -levels)

    @property
    def sine(self) -> Floats:
        return np.sin(np.radians(self.friction_angle))

    @property
    def cosine(self) -> Floats:
        return np.cos(np.radians(self.friction_angle))

    def cohesion_at(self, levels: Floats) -> Floats:
        return self.cohesion + self.cohesion_gradient * (self.top - levels)

    def pore_pressure_at(self, levels: Floats) -> Floats:
        return self.pore_pressure + self.pore_gradient * (self.top - levels)

    def overburden_at(self, levels: Floats) -> Floats:
        return self.overburden + self.unit_weight * (self.top - levels)

    def effective_overburden_at(self, levels: Floats) -> Floats:
        return self.overburden_at(levels) - self.pore_pressure_at(levels)

    def seams(self) -> Floats:
        """The levels at which the strength changes."""
        above, below = self[:-1], self[1:]
        stepped = np.abs(above.cohesion_at(below.top) - below.cohesion) > 1e-12 * below.cohesion
        return below.top[stepped | (above.friction_angle != below.friction_angle)]

    def pore_steps(self) -> Floats:
        """The levels at which the pore pressure jumps, since undrained ground begins or ends there."""
        above, below = self[:-1], self[1:]
        return below.top[~np.isclose(above.pore_pressure_at(below.top), below.pore_pressure, rtol=1e-9, atol=0)]

    def in_units_of(self, stress: float) -> Self:
        """The same ground with its stresses divided by `stress`."""
        names = {field.name for field in fields(self)} - {"top", "friction_angle"}
        return replace(self, **{name: getattr(self, name) / stress for name in names})

    def weakened(self, factor: float) -> Self:
        """The same ground with c and tan φ divided by `factor`."""
        return replace(
            self,
            friction_angle=np.degrees(np.arctan(np.tan(np.radians(self.friction_angle)) / factor)),
            cohesion=self.cohesion / factor,
            cohesion_gradient=self.cohesion_gradient / factor,
        )


@dataclass(frozen=True, kw_only=True)
class _Soil:
    """One layer as the caller gives it."""

    unit_weight: float
    friction_angle: float
    cohesion: float = 0.0
    cohesion_gradient: float = 0.0
    saturated_unit_weight: float | None = None
    thickness: float = math.inf

    def check(self, prefix: str) -> None:
        require(f"{prefix}unit_weight", self.unit_weight, 0)
        require(f"{prefix}friction_angle", self.friction_angle, 0, STEEPEST)
        require(f"{prefix}cohesion", self.cohesion, 0)
        require(f"{prefix}cohesion_gradient", self.cohesion_gradient, 0)
        if self.friction_angle == self.cohesion == self.cohesion_gradient == 0:
            raise ValueError(
                f"{prefix}friction_angle and {prefix}cohesion are both 0: "
                "limit analysis needs ground with some strength"
            )

    def weight_under_water(self, prefix: str, water_unit_weight: float) -> float:
        weight = self.unit_weight if self.saturated_unit_weight is None else self.saturated_unit_weight
        require(f"{prefix}saturated_unit_weight", weight, water_unit_weight, above=True)
        return weight


def make_strata(
    *,
    length: float,
    levels: Sequence[float],
    layers: Layers = (),
    surcharge: float = 0.0,
    water_depth: float | None = None,
    water_unit_weight: float | None = None,
    **ground: float | None,
) -> Strata:
    """The layers and the `ground` below them, split at the water table, with lengths in units of `length`.

    `levels` are those of the outline, in that unit, and the highest is the surface. Ground without friction is
    undrained: it has no pore pressure, and water counts in it only by its weight.
    """
    require("surcharge", surcharge, 0)
    soils = _checked_soils(layers, ground, length)
    surface = max(levels)
    tops = [surface]
    for depth in np.cumsum([soil.thickness for soil in soils.values()])[:-1]:
        tops.append(_snapped(surface - depth / length, levels))
    table = -math.inf
    water = 0.0
    if water_depth is not None:
        if not math.isfinite(water_depth):
            raise ValueError(f"water_depth must be a finite depth, or None for dry ground, not {water_depth}")
        if water_unit_weight is None:
            raise ValueError("water_depth needs water_unit_weight, in the unit of unit_weight")
        require("water_unit_weight", water_unit_weight, 0, above=True)
        table = _snapped(surface - water_depth / length, [*levels, *tops])
        water = water_unit_weight

    slabs = []
    overburden = surcharge + water * length * max(table - surface, 0)
    for (prefix, soil), top, bottom in zip(soils.items(), tops, [*tops[1:], -math.inf], strict=True):
        parts = [(top, table), (table, bottom)] if bottom < table < top else [(top, bottom)]
        for upper, lower in parts:
            submerged = upper <= table
            weight = soil.weight_under_water(prefix, water) if submerged else soil.unit_weight
            drained = submerged and soil.friction_angle > 0
            slabs.append(
                {
                    "top": upper,
                    "unit_weight": weight * length,
                    "friction_angle": soil.friction_angle,
                    "cohesion": soil.cohesion + soil.cohesion_gradient * length * (top - upper),
                    "pore_pressure": water * length * (table - upper) if drained else 0.0,
                    "overburden": overburden,
                    "cohesion_gradient": soil.cohesion_gradient * length,
                    "pore_gradient": water * length if drained else 0.0,
                }
            )
            if lower > -math.inf:
                overburden += weight * length * (upper - lower)
    return Strata(**{name: np.array([slab[name] for slab in slabs], dtype=float) for name in slabs[0]})


def _checked_soils(layers: Layers, ground: Mapping[str, float | None], length: float) -> dict[str, _Soil]:
    """The layers and then the ground, each under the prefix that names its keys in a message."""
    if len(layers) > MOST_LAYERS:
        raise ValueError(f"layers has {len(layers)} entries, and limit analysis takes at most {MOST_LAYERS}")
    given = {f"layers.{number}.": layer for number, layer in enumerate(layers, 1)} | {"": ground}
    soils = {}
    for prefix, values in given.items():
        known = [field.name for field in fields(_Soil) if prefix or field.name != "thickness"]
        needed = {"unit_weight", "friction_angle", "thickness"}.intersection(known)
        if unknown := sorted(values.keys() - known):
            raise ValueError(f"{prefix}{unknown[0]} is unknown: the keys are {', '.join(known)}")
        numbers = {name: value for name, value in values.items() if value is not None}
        if missing := sorted(needed - numbers.keys()):
            raise ValueError(f"{prefix}{missing[0]} is missing")
        soil = _Soil(**numbers)
        soil.check(prefix)
        if prefix:
            # Both of its boundaries may be moved, and must not meet.
            require(f"{prefix}thickness", soil.thickness, 3 * NEAREST * length)
        soils[prefix] = soil
    return soils


def _snapped(level: float, others: Sequence[float]) -> float:
    """The level, or another that it all but meets: no mesh could follow the sliver between the two."""
    nearest = min(others, key=lambda other: abs(other - level))
    return nearest if abs(nearest - level) < NEAREST else level
