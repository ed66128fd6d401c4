"""The closed forms that the rods are compared with, as shares of γH."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from analytic import trapdoor
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.rods.series import ON_DOOR
from dem.rods import FloatArray

_POINTS_PER_BLOCK = 400


@dataclass(frozen=True)
class DoorFormulas:
    """Terzaghi with eq. 28 for a lowered door, and Tamura for a rising one. `ratio` is H/D throughout."""

    width: float
    friction_angle: float
    above: float
    """Kh."""
    stated_beside: float | None
    direction: Literal["down", "up"]

    @classmethod
    def of(cls, case: TrapdoorCase) -> "DoorFormulas":
        return cls(
            width=case.door.width,
            friction_angle=case.ground.friction_angle,
            above=case.ground.lateral_ratio_above,
            stated_beside=case.ground.lateral_ratio_beside,
            direction=case.door.direction,
        )

    @property
    def rising(self) -> bool:
        return self.direction == "up"

    @property
    def at_rest(self) -> float:
        """Jaky's K0."""
        return 1 - math.sin(math.radians(self.friction_angle))

    @property
    def beside(self) -> float:
        """Ks."""
        return self.stated_beside or self.at_rest

    @property
    def name(self) -> str:
        return "Tamura" if self.rising else "Terzaghi"

    @property
    def profile_name(self) -> str:
        return "eq. 10" if self.rising else "eq. 28"

    def _ground(self, ratio: ArrayLike) -> dict[str, Any]:
        """With γ = 1/H, every pressure comes out as a share of γH."""
        cover = self.width * np.asarray(ratio, dtype=float)
        return {"width": self.width, "cover": cover, "unit_weight": 1 / cover}

    def _inputs(self, ratio: ArrayLike, above: ArrayLike | None = None) -> dict[str, Any]:
        lateral = self.above if above is None else above
        return self._ground(ratio) | {"friction_angle": self.friction_angle, "lateral_ratio_above": lateral}

    def door(self, ratio: ArrayLike, above: ArrayLike | None = None) -> FloatArray:
        formula = trapdoor.tamura if self.rising else trapdoor.terzaghi
        return formula(**self._inputs(ratio, above)).pressure

    def wedge(self, ratio: ArrayLike) -> FloatArray:
        ground = self._ground(ratio)
        return trapdoor.rigid_wedge(**ground, slip_angle=self.friction_angle, direction=self.direction).pressure

    def blocks(self, ratio: float, edges: FloatArray, beside: ArrayLike | None = None) -> FloatArray:
        """The mean over each block out from the door's centre. Tamura's distribution covers only the door's."""
        if self.rising:
            positions = (np.arange(ON_DOOR * _POINTS_PER_BLOCK) + 0.5) * edges[1] / _POINTS_PER_BLOCK
            pressures = trapdoor.tamura_distribution(**self._inputs(ratio), position=positions)
            return pressures.reshape(ON_DOOR, -1).mean(axis=1)
        base = trapdoor.kikumoto(**self._inputs(ratio), lateral_ratio_beside=self.beside if beside is None else beside)
        return base.mean_pressure(start=edges[:-1], end=edges[1:])
