"""The case file of a door."""

from typing import Any, Literal

from pydantic import Field

from benchmarks.core.case import Length, Number, Section
from benchmarks.problems._limit.case import CollapseCase
from benchmarks.problems._limit.ground import Layer, Soil
from benchmarks.problems._limit.table import LimitTable
from benchmarks.problems.trapdoor.dem_table import DemTable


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
    layers: tuple[Layer, ...] = ()
    door: Door
    dem: DemTable | None = None
    limit: LimitTable = LimitTable()

    @property
    def support_depths(self) -> tuple[float, float]:
        return self.door.cover, self.door.cover


def column_inputs(case: TrapdoorCase) -> dict[str, Any]:
    """The arguments that `terzaghi`, `tamura` and `kikumoto` share, in dry and uniform ground or its means."""
    door = case.door.model_dump(include={"width", "cover"})
    return door | case.averaged().ground.arguments() | {"lateral_ratio_above": case.ground.lateral_ratio_above}
