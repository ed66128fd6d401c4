"""The case file of a shaft."""

import math
from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator

from benchmarks.core.case import Angle, Length, Number, Section
from benchmarks.problems._limit.case import CollapseCase
from benchmarks.problems._limit.ground import Layer, Soil
from benchmarks.problems._limit.table import LimitTable


class Ground(Soil):
    """The soil, with the two properties that only a shaft's formulas read."""

    residual_friction_angle: Angle | None = Field(None, ge=0, lt=90)
    hoop_ratio: Number | None = Field(None, ge=0)

    @model_validator(mode="after")
    def _residual_is_lower(self) -> Self:
        self.require_below_friction("residual_friction_angle")
        return self


class Shaft(Section):
    """The shaft's size, and the number of equal stages in which it is sunk."""

    radius: Length = Field(gt=0)
    depth: Length = Field(ge=0)
    stages: int = Field(7, ge=1, le=1000, strict=True)


class Bolts(Section):
    """The system bolts that bind a ring of ground round the shaft."""

    effective_length: Length = Field(ge=0)
    plan_angle: Angle = Field(gt=0, le=180)
    wall_friction_angle: Angle | None = Field(None, ge=0, lt=90)
    lateral_ratio: Number | None = Field(None, ge=0)
    dead_length: Length | None = Field(None, ge=0)
    target_safety_factor: Number = Field(1.0, gt=0)


class ShaftCase(CollapseCase):
    ground: Ground
    layers: tuple[Layer, ...] = ()
    shaft: Shaft
    bolts: Bolts | None = None
    limit: LimitTable = LimitTable()

    @property
    def support_depths(self) -> tuple[float, float]:
        return 0.0, self.shaft.depth


def hoop_ratios(friction_angle: float) -> dict[str, float]:
    """The three ratios of hoop to vertical stress that are in use: active, at rest, and one."""
    sine = math.sin(math.radians(friction_angle))
    return {"Ka": (1 - sine) / (1 + sine), "K0": 1 - sine, "1": 1.0}


def wall_inputs(case: ShaftCase) -> dict[str, Any]:
    """The arguments of `prater` for the unbolted smooth wall, but for the depth. Layers are averaged."""
    ground = case.averaged().ground.model_dump(include={"unit_weight", "friction_angle", "hoop_ratio"})
    return {"radius": case.shaft.radius} | ground


def ring_inputs(case: ShaftCase, bolts: Bolts) -> dict[str, Any]:
    """The arguments that `bolted_ring` and `least_bolt_length` share, but for the depth."""
    ground = case.averaged().ground.model_dump(
        include={"unit_weight", "friction_angle", "cohesion", "residual_friction_angle", "hoop_ratio"}
    )
    if ground["residual_friction_angle"] is not None:
        # The mean over some layers may be less than the residual angle of the ground below them.
        ground["residual_friction_angle"] = min(ground["residual_friction_angle"], ground["friction_angle"])
    ring = bolts.model_dump(include={"plan_angle", "wall_friction_angle", "lateral_ratio"})
    return {"radius": case.shaft.radius} | ground | ring


def stage_depths(case: ShaftCase) -> np.ndarray:
    """The depth at the end of each stage."""
    return case.shaft.depth * (np.arange(1, case.shaft.stages + 1) / case.shaft.stages)
