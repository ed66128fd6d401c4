"""What the rods are: their shape, sizes, friction and packing, as data."""

import math
from dataclasses import dataclass, replace

from dem.checks import require, require_whole

GRAVITY = 9.81

_FINEST, _COARSEST = 1e-5, 1.0


@dataclass(frozen=True, kw_only=True)
class Material:
    """A mixture of rods of two sizes, in SI. The sizes and weights default to Adachi's aluminium rods."""

    friction: float
    """The coefficient between two rods, and between a rod and the base."""
    rolling_resistance: float = 0.0
    """The largest torque on a rod over its radius times the sum of its normal forces. It resists the rod's own
    rotation, not its rotation relative to a neighbour."""
    sides: int = 0
    """0 for round rods, or the sides of a regular polygon that has the round rod's area."""
    rounding: float = 0.1
    """The radius of a polygon's corners over its circumradius."""
    small_diameter: float = 1.6e-3
    large_diameter: float = 3.0e-3
    small_share: float = 0.6
    """The small rods' share of the weight."""
    solid_fraction: float = 0.793
    unit_weight: float = 21e3
    """Of the bed, voids included."""
    densest: bool = False
    """Lay the rods with no friction, which packs them as densely as they can lie. `solid_fraction` then states what
    that gives, and steers nothing."""

    def __post_init__(self) -> None:
        require("friction", self.friction, 0, 10)
        require("rolling_resistance", self.rolling_resistance, 0, 1)
        if self.sides != 0:
            require_whole("sides (unless 0, for round rods)", self.sides, 3, 12)
        require("rounding", self.rounding, 0.01, 0.9)
        require("small_diameter", self.small_diameter, _FINEST, _COARSEST)
        require("large_diameter", self.large_diameter, self.small_diameter, 5 * self.small_diameter)
        require("small_share", self.small_share, 0, 1)
        require("solid_fraction", self.solid_fraction, 0.7, 0.9)
        require("unit_weight", self.unit_weight, 0, above=True)

    @property
    def density(self) -> float:
        """Of the rods themselves."""
        return self.unit_weight / (GRAVITY * self.solid_fraction)

    @property
    def rods_per_area(self) -> tuple[float, float]:
        """How many small and large rods a unit area of the bed holds."""
        solid = self.solid_fraction * 4 / math.pi
        small = solid * self.small_share / self.small_diameter**2
        large = solid * (1 - self.small_share) / self.large_diameter**2
        return small, large

    @property
    def reach(self) -> float:
        """A rod's circumradius over the radius of the circle of the same area."""
        if not self.sides:
            return 1.0
        core = 1 - self.rounding
        half_angle = math.pi / self.sides
        polygon = self.sides * core**2 * math.sin(2 * half_angle) / 2
        rim = 2 * self.sides * core * math.sin(half_angle) * self.rounding + math.pi * self.rounding**2
        return math.sqrt(math.pi / (polygon + rim))

    @property
    def gyration(self) -> float:
        """A rod's moment of inertia over its mass times its radius squared; a polygon's as if it were sharp."""
        if not self.sides:
            return 0.5
        half_angle = math.pi / self.sides
        return math.pi * (1 + 2 * math.cos(half_angle) ** 2) / (3 * self.sides * math.sin(2 * half_angle))

    def scaled(self, grain_scale: float) -> "Material":
        """The same rods with both diameters multiplied.

        >>> Material(friction=0.5).scaled(2).large_diameter
        0.006
        """
        require("grain_scale", grain_scale, _FINEST / self.small_diameter, _COARSEST / self.small_diameter)
        small, large = self.small_diameter * grain_scale, self.large_diameter * grain_scale
        return replace(self, small_diameter=small, large_diameter=large)
