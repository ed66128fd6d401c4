"""The case file of a door."""

from typing import Any, Literal

from pydantic import Field

from benchmarks.core.case import Length, Number, Section
from benchmarks.problems._limit.case import CollapseCase
from benchmarks.problems._limit.ground import Soil
from benchmarks.problems._limit.table import LimitTable
from benchmarks.problems.trapdoor.rods.table import DemTable


class Ground(Soil):
    """The soil, with the ratios of horizontal to vertical stress that the formulas assume."""

    lateral_ratio_above: Number = Field(1.0, ge=0)
    lateral_ratio_beside: Number | None = Field(None, gt=0)


class Door(Section):
    """The door's size and shape, the ground above it, and how it moves. A circle's width is its diameter."""

    width: Length = Field(gt=0)
    cover: Length = Field(ge=0)
    shape: Literal["strip", "circle"] = "strip"
    direction: Literal["down", "up"] = "down"
    travel: Length = Field(0.002, gt=0)


class TrapdoorCase(CollapseCase):
    ground: Ground
    door: Door
    dem: DemTable | None = None
    limit: LimitTable = LimitTable()


def column_inputs(case: TrapdoorCase) -> dict[str, Any]:
    """The arguments that `terzaghi`, `tamura` and `kikumoto` share."""
    door = case.door.model_dump(include={"width", "cover"})
    return door | case.ground.arguments() | {"lateral_ratio_above": case.ground.lateral_ratio_above}
