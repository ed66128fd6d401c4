"""The case file of a face."""

from typing import Any

from pydantic import Field

from benchmarks.core.case import Length, Number, Section, Stress
from benchmarks.problems._limit.case import CollapseCase
from benchmarks.problems._limit.ground import Layer, Soil
from benchmarks.problems._limit.table import LimitTable


class Face(Section):
    """The heading's size, and the coefficients of Murayama's loosened column above it."""

    height: Length = Field(gt=0)
    cover: Length = Field(ge=0)
    width_factor: Number = Field(1.8, gt=0)
    lateral_ratio: Number = Field(1.0, ge=0)
    loosening_pressure: Stress | None = Field(None, ge=0)


class FaceCase(CollapseCase):
    ground: Soil
    layers: tuple[Layer, ...] = ()
    face: Face
    limit: LimitTable = LimitTable()

    @property
    def support_depths(self) -> tuple[float, float]:
        return self.face.cover, self.face.cover + self.face.height


def face_inputs(case: FaceCase) -> dict[str, Any]:
    """The arguments of `murayama`, which takes means over the layers and leaves the water to its caller."""
    return case.averaged().ground.arguments() | case.face.model_dump()
