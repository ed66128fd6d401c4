"""The trapdoor box, the solver's settings, and the limits of what is worth starting. SI units."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from dem.checks import require, require_whole
from dem.grading import Grading
from dem.material import Material
from dem.units import Units

MOST_RODS = 150_000
"""Adachi's whole box at its deepest cover holds about 120,000."""
MOST_STEPS = 200_000
DOOR_BLOCKS = 4
MOST_FAR_SCALE = 4

# In model units, which are milliseconds and millimetres for Adachi's rods.
_STEP = 0.4
_DOOR_SPEED = 0.01
_ITERATIONS_PER_DEPTH = 0.4
_FEWEST_ITERATIONS = 30
_FEWEST_DOOR_STEPS = 500


@dataclass(frozen=True, kw_only=True)
class Apparatus:
    """A box with smooth walls. Its base is load blocks a quarter of the door wide, and the middle four are the door."""

    cover: float
    door_width: float = 0.1
    box_width: float = 1.0
    travel: float = 2e-3
    direction: Literal["down", "up"] = "down"
    far_scale: float = 1.0
    """Rods far to each side of the door grow to this many times their size (see `grading`)."""

    def __post_init__(self) -> None:
        require("cover", self.cover, 0, above=True)
        require("door_width", self.door_width, 0, above=True)
        require("box_width", self.box_width, 1.5 * self.door_width * (1 - 1e-9))
        require("travel", self.travel, 0, min(self.cover, self.door_width) / 2, above=True)
        require("far_scale", self.far_scale, 1, MOST_FAR_SCALE)
        if self.direction not in ("down", "up"):
            raise ValueError(f"direction is {self.direction!r}, and must be 'down' or 'up'")

    @property
    def block_edges(self) -> NDArray[np.float64]:
        """From the door's centre. The blocks at the walls take up what is left of the box."""
        block = self.door_width / DOOR_BLOCKS
        count = round(self.box_width / 2 / block)
        edges = block * np.arange(-count, count + 1.0)
        edges[[0, -1]] = -self.box_width / 2, self.box_width / 2
        return edges

    def grading(self, material: Material, unit: float = 1.0) -> Grading:
        """In a `unit` of length."""
        sizes = {"box_width": self.box_width, "door_width": self.door_width, "cover": self.cover}
        scaled = {name: size / unit for name, size in sizes.items()}
        return Grading.of(**scaled, large=material.large_diameter / unit, far_scale=self.far_scale)

    def is_graded(self, material: Material) -> bool:
        """Whether any rods are larger than their true size."""
        return self.grading(material).most > 1

    def rod_count(self, material: Material) -> float:
        """About how many rods the bed holds."""
        true_rods = rod_count(material, width=self.box_width, height=self.cover)
        return true_rods * self.grading(material).thinning


@dataclass(frozen=True, kw_only=True)
class Solver:
    """The time step, the contact iterations in each step and the door's speed."""

    step: float
    iterations: int
    door_speed: float

    def __post_init__(self) -> None:
        require("step", self.step, 0, above=True)
        require_whole("iterations", self.iterations, 1, 10_000)
        require("door_speed", self.door_speed, 0, above=True)

    @classmethod
    def suited_to(cls, material: Material, apparatus: Apparatus) -> "Solver":
        """The default settings.

        An iterative solver makes rigid rods act as an elastic solid, of a modulus proportional to iterations / step².
        Iterations in proportion to the cover keep the strain under the bed's own weight the same at every cover.
        """
        units = Units.of(material)
        step = _STEP * units.time
        iterations = max(_FEWEST_ITERATIONS, round(_ITERATIONS_PER_DEPTH * apparatus.cover / units.length))
        speed = min(_DOOR_SPEED * units.length / units.time, apparatus.travel / (_FEWEST_DOOR_STEPS * step))
        return cls(step=step, iterations=min(iterations, 10_000), door_speed=speed)

    @classmethod
    def lean(cls, material: Material, apparatus: Apparatus) -> "Solver":
        """The default's stiffness at less cost: few iterations in a shorter step, and a door up to twice as fast.

        The momentum of the rods that follow the door upsets the weight balance, the less so the wider the box.
        """
        default = cls.suited_to(material, apparatus)
        step = default.step * math.sqrt(_FEWEST_ITERATIONS / default.iterations)
        faster = min(max(math.sqrt(apparatus.box_width / apparatus.door_width / 2), 1), 2)
        return cls(step=step, iterations=_FEWEST_ITERATIONS, door_speed=faster * default.door_speed)


def rod_count(material: Material, *, width: float, height: float) -> float:
    """About how many rods fill a rectangle."""
    return sum(material.rods_per_area) * width * height


def require_feasible(material: Material, apparatus: Apparatus, solver: Solver | None = None) -> None:
    """Refuse a test that would not fit in memory, would never end, or has too few rods to be a bed."""
    count = apparatus.rod_count(material)
    if count > MOST_RODS:
        raise ValueError(
            f"a box_width of {apparatus.box_width:g} m under a cover of {apparatus.cover:g} m needs about "
            f"{count:,.0f} rods, and the limit is {MOST_RODS:,}. Narrow the box, set far_scale, or make the rods "
            f"at least {math.ceil(10 * math.sqrt(count / MOST_RODS)) / 10:g} times as large with grain_scale"
        )
    for name, size in (("cover", apparatus.cover), ("door_width", apparatus.door_width)):
        if size < 5 * material.large_diameter * (1 - 1e-9):
            raise ValueError(
                f"{name} is {size:g} m, and must be at least 5 large rods, {5 * material.large_diameter:g} m. "
                "Make the rods smaller with grain_scale"
            )
    solver = solver or Solver.suited_to(material, apparatus)
    longest = 4 * _STEP * Units.of(material).time
    require("step", solver.step, longest / 400, longest)
    steps = apparatus.travel / (solver.door_speed * solver.step)
    if not 40 <= steps <= MOST_STEPS:
        raise ValueError(
            f"travel / (door_speed × step) is {steps:,.0f} steps, and must be at least 40 and at most {MOST_STEPS:,}"
        )
