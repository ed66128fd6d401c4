"""The ground as slabs in which every property is linear in depth."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import ACUTE, FINITE, NON_NEGATIVE, POSITIVE, FloatArray, Range, checked
from analytic._numerics import exprel2, slice_pressure

_KEYS = ("thickness", "unit_weight", "friction_angle", "cohesion", "cohesion_gradient", "saturated_unit_weight")
# exp(650) is 1e282, which leaves room for the factor before it in any units.
_LARGEST_EXPONENT = 650.0


@dataclass(frozen=True)
class Slab:
    """A layer, or its part above or below the water table, between two depths."""

    top: float
    bottom: float
    unit_weight: float
    """The total one."""
    friction_angle: float
    cohesion: float
    """At the top."""
    cohesion_gradient: float

    @property
    def thickness(self) -> float:
        return self.bottom - self.top

    @property
    def drained(self) -> bool:
        """Ground without friction is undrained: it has no pore pressure, and water counts in it only by its weight."""
        return self.friction_angle > 0


@dataclass(frozen=True)
class UniformGround:
    """Dry, uniform ground that stands in for a profile."""

    unit_weight: float
    friction_angle: float
    cohesion: float
    surcharge: float


@dataclass(frozen=True)
class Profile:
    """The ground from the surface down. Its last slab has no end."""

    slabs: tuple[Slab, ...]
    surcharge: float
    water_depth: float
    """Infinite in dry ground, and negative under open water."""
    water_unit_weight: float

    def between(self, top: float, bottom: float) -> list[Slab]:
        """The slabs, cut off at two depths. Where these are the same, the one slab just above, with no thickness."""
        # Thicknesses that were meant to add up to a depth may miss it by a rounding.
        slack = 1e-9 * (bottom - top)
        within = [slab for slab in self.slabs if min(slab.bottom, bottom) - max(slab.top, top) > slack]
        parts = []
        for slab in within or [next(slab for slab in self.slabs if slab.bottom >= top * (1 - 1e-9))]:
            start = min(max(slab.top, top), bottom)
            cohesion = slab.cohesion + slab.cohesion_gradient * (start - slab.top)
            end = max(min(slab.bottom, bottom), start)
            parts.append(Slab(start, end, slab.unit_weight, slab.friction_angle, cohesion, slab.cohesion_gradient))
        return parts

    def hydrostatic(self, depth: float) -> float:
        """The pressure of the still water at a depth."""
        return self.water_unit_weight * max(depth - self.water_depth, 0.0)

    def overburden(self, depth: float) -> float:
        """The total vertical stress in undisturbed ground."""
        weight = sum(slab.unit_weight * slab.thickness for slab in self.between(0, depth))
        return self.surcharge + self.hydrostatic(0) + weight

    def water_on_wall(self, top: float, bottom: float) -> float:
        """The mean pore pressure on an upright support between two depths, or on a level one if they are the same."""
        slabs = self.between(top, bottom)
        pressures = [self.hydrostatic((slab.top + slab.bottom) / 2) if slab.drained else 0.0 for slab in slabs]
        return _mean(slabs, pressures)

    def water_on_circle(self, top: float, bottom: float) -> float:
        """The mean pore pressure round a circle whose crown and invert are at these depths."""
        radius, axis = (bottom - top) / 2, (bottom + top) / 2
        total = 0.0
        for slab in self.between(top, bottom):
            if slab.drained and slab.top >= self.water_depth:
                start, end = np.arccos(np.clip([(axis - slab.top) / radius, (axis - slab.bottom) / radius], -1, 1))
                total += (axis - self.water_depth) * (end - start) - radius * (math.sin(end) - math.sin(start))
        return float(self.water_unit_weight * total / math.pi)

    def mean(self, *, support_top: float, depth: float) -> UniformGround:
        """Weight, friction angle and cohesion as means from the surface to `depth`, each slab by its thickness.

        The support runs from `support_top` to `depth`, and carries its water apart. So the weight is the buoyant one
        if the support lies in drained ground, the total one if in undrained, and in proportion if in both.

        >>> sand = profile(unit_weight=20, friction_angle=30, water_depth=4, water_unit_weight=10)
        >>> sand.mean(support_top=10, depth=16).unit_weight
        12.5
        """
        beside = self.between(support_top, depth)
        hydrostatic = _mean(beside, [self.hydrostatic((slab.top + slab.bottom) / 2) for slab in beside])
        drained_share = self.water_on_wall(support_top, depth) / hydrostatic if hydrostatic else 0.0
        slabs = self.between(0, depth)
        buoyancies = [drained_share * self._buoyancy(slab) for slab in slabs]
        return UniformGround(
            unit_weight=_mean(slabs, [slab.unit_weight for slab in slabs]) - _mean(slabs, buoyancies),
            friction_angle=_mean(slabs, [slab.friction_angle for slab in slabs]),
            cohesion=_mean(slabs, [slab.cohesion + slab.cohesion_gradient * slab.thickness / 2 for slab in slabs]),
            surcharge=self.surcharge + (1 - drained_share) * self.hydrostatic(0),
        )

    def column_pressure(
        self, *, depth: float, radius: float, lateral_ratio: float = 1.0, rising: bool = False
    ) -> float:
        """The total vertical stress at `depth` in Terzaghi's column, each slab being the surcharge of the next.

        dσ/dz = γ − (c + K tan φ (σ − u))/R, where `radius` R is the column's area over its perimeter: half the width of
        a strip. The effective stress is never below zero. On a `rising` column the shear is reversed, and beyond the
        range of floating point the result is infinite.

        >>> sand = profile(unit_weight=21e3, friction_angle=32)
        >>> round(sand.column_pressure(depth=0.1, radius=0.05), 1)
        1198.8
        """
        checked(depth=(depth, NON_NEGATIVE), radius=(radius, POSITIVE), lateral_ratio=(lateral_ratio, NON_NEGATIVE))
        sign = -1 if rising else 1
        total = self.overburden(0)
        for slab in self.between(0, depth):
            friction = sign * lateral_ratio * math.tan(math.radians(slab.friction_angle))
            exponent = -friction * slab.thickness / radius
            if exponent > _LARGEST_EXPONENT or total == math.inf:
                return math.inf
            above, below = (self.hydrostatic(slab.top), self.hydrostatic(slab.bottom)) if slab.drained else (0.0, 0.0)
            weight = slab.unit_weight - (self._buoyancy(slab) if slab.drained else 0.0)
            column = np.array([radius, slab.thickness, weight, friction, sign * slab.cohesion, max(total - above, 0)])
            with np.errstate(over="ignore"):
                effective = slice_pressure(*column)
                effective -= sign * slab.cohesion_gradient * slab.thickness**2 * exprel2(np.array(exponent)) / radius
            total = max(float(effective), 0.0) + below
        return total

    def _buoyancy(self, slab: Slab) -> float:
        return self.water_unit_weight if slab.top >= self.water_depth and slab.bottom > self.water_depth else 0.0


def _mean(slabs: Sequence[Slab], values: Sequence[float]) -> float:
    if len(set(values)) == 1:
        return values[0]
    return float(np.average(values, weights=[slab.thickness for slab in slabs]))


def profile(
    *,
    unit_weight: float,
    friction_angle: float,
    cohesion: float = 0.0,
    cohesion_gradient: float = 0.0,
    saturated_unit_weight: float | None = None,
    surcharge: float = 0.0,
    layers: Sequence[Mapping[str, float | None]] = (),
    water_depth: float | None = None,
    water_unit_weight: float | None = None,
) -> Profile:
    """The ground below `layers`, each of which has a `thickness` and the same keys for weight and strength.

    `cohesion_gradient` counts from the top of its own ground. `water_depth` is that of a still water table, negative
    under open water, and needs `water_unit_weight`.

    >>> fill = {"thickness": 4, "unit_weight": 19, "friction_angle": 33}
    >>> profile(unit_weight=18, friction_angle=0, cohesion=40, layers=[fill]).overburden(10)
    184.0
    """
    table, water = math.inf, 0.0
    if water_depth is not None:
        table = _number("water_depth", water_depth, FINITE)
        water = _number("water_unit_weight", water_unit_weight, POSITIVE)
    below = {
        "unit_weight": unit_weight,
        "friction_angle": friction_angle,
        "cohesion": cohesion,
        "cohesion_gradient": cohesion_gradient,
        "saturated_unit_weight": saturated_unit_weight,
    }
    slabs: list[Slab] = []
    top = 0.0
    for number, layer in enumerate(layers, 1):
        prefix = f"layers.{number}."
        if unknown := sorted(layer.keys() - _KEYS):
            raise ValueError(f"{prefix}{unknown[0]} is unknown: the keys are {', '.join(_KEYS)}")
        bottom = top + _number(f"{prefix}thickness", layer.get("thickness"), POSITIVE)
        slabs += _split(prefix, layer, top, bottom, table, water)
        top = bottom
    slabs += _split("", below, top, math.inf, table, water)
    return Profile(tuple(slabs), _number("surcharge", surcharge, NON_NEGATIVE), table, water)


def _split(
    prefix: str, layer: Mapping[str, float | None], top: float, bottom: float, table: float, water: float
) -> list[Slab]:
    """One layer as a slab above the water table and a slab below it, as far as it has either."""
    weight = _number(f"{prefix}unit_weight", layer.get("unit_weight"), NON_NEGATIVE)
    angle = _number(f"{prefix}friction_angle", layer.get("friction_angle"), ACUTE)
    cohesion = _number(f"{prefix}cohesion", layer.get("cohesion", 0.0), NON_NEGATIVE)
    gradient = _number(f"{prefix}cohesion_gradient", layer.get("cohesion_gradient", 0.0), NON_NEGATIVE)
    slabs = []
    if table > top:
        slabs.append(Slab(top, min(table, bottom), weight, angle, cohesion, gradient))
    if table < bottom:
        given = layer.get("saturated_unit_weight")
        heavier = Range(water, math.inf, "()")
        saturated = _number(f"{prefix}saturated_unit_weight", weight if given is None else given, heavier)
        start = max(table, top)
        slabs.append(Slab(start, bottom, saturated, angle, cohesion + gradient * (start - top), gradient))
    return slabs


def _number(name: str, value: ArrayLike | None, allowed: Range) -> float:
    if value is None:
        raise ValueError(f"{name} is missing")
    array: FloatArray = checked(**{name: (value, allowed)})[0]
    if array.ndim:
        raise ValueError(f"{name} must be one number, since a profile is one ground; got {value!r}")
    return float(array)
