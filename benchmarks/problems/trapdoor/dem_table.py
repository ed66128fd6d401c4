"""The `[dem]` table of a trapdoor case. It imports nothing heavy, since every trapdoor case loads it."""

from typing import Literal, Self

from pydantic import Field, model_validator

from benchmarks.core.case import Density, Length, Number, Section, Speed, Time

MaterialName = Literal["round", "stand-in", "measured", "adachi"]
SolverName = Literal["default", "lean"]


class DemTable(Section):
    """The defaults are Adachi's rods and apparatus. A key left out keeps the named material's value."""

    material: MaterialName = "round"
    grain_scale: Number = Field(default=1.0, gt=0)
    seed: int = Field(default=0, ge=0, strict=True)
    box_width: Length = Field(default=1.0, gt=0)
    far_scale: Number = Field(default=1.0, ge=1, le=4)

    friction: Number | None = Field(default=None, ge=0, le=10)
    rolling_resistance: Number | None = Field(default=None, ge=0, le=1)
    sides: int | None = Field(default=None, ge=0, le=12, strict=True)
    rounding: Number | None = Field(default=None, ge=0.01, le=0.9)
    small_diameter: Length | None = Field(default=None, gt=0)
    large_diameter: Length | None = Field(default=None, gt=0)
    small_share: Number | None = Field(default=None, ge=0, le=1)
    solid_fraction: Number | None = Field(default=None, ge=0.7, le=0.9)
    rod_density: Density | None = Field(default=None, gt=0)
    densest: bool | None = None

    solver: SolverName = "default"
    step: Time | None = Field(default=None, gt=0)
    iterations: int | None = Field(default=None, ge=1, le=10_000, strict=True)
    door_speed: Speed | None = Field(default=None, gt=0)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.sides in (1, 2):
            raise ValueError(f"sides is {self.sides}, and must be 0 for round rods or from 3 to 12")
        if self.solid_fraction is not None and self.rod_density is not None:
            raise ValueError("give solid_fraction or rod_density, not both: the unit weight fixes the other")
        return self
