"""The ground of every problem with a collapse load: the keys of `[ground]` and of `[[layers]]`."""

from typing import Any, Self

from pydantic import Field, model_validator

from benchmarks.core.case import Angle, Length, Section, Stress, StressGradient, UnitWeight
from benchmarks.problems._shared.water import WATER_UNIT_WEIGHT

MOST_LAYERS = 12


class Material(Section):
    """The weight and the Mohr-Coulomb strength of one ground."""

    unit_weight: UnitWeight = Field(gt=0)
    friction_angle: Angle = Field(ge=0, lt=90)
    cohesion: Stress = Field(0.0, ge=0)
    dilation_angle: Angle | None = Field(None, ge=0, lt=90)
    cohesion_gradient: StressGradient | None = Field(None, ge=0)
    """How the cohesion grows with depth below the top of this ground."""
    saturated_unit_weight: UnitWeight | None = None
    """Below the water table; by default `unit_weight`."""

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        self.require_below_friction("dilation_angle")
        if self.saturated_unit_weight is not None and self.saturated_unit_weight <= WATER_UNIT_WEIGHT:
            raise ValueError(
                f"saturated_unit_weight is {self.saturated_unit_weight / 1e3:g} kN/m3, and must exceed the water's "
                f"{WATER_UNIT_WEIGHT / 1e3:g} kN/m3. It is the total weight, not the buoyant one"
            )
        return self

    def require_below_friction(self, key: str) -> None:
        """Refuse an angle that exceeds the friction angle. One that is left out passes."""
        angle = getattr(self, key)
        if angle is not None and angle > self.friction_angle:
            raise ValueError(f"{key} is {angle:g}, and must not exceed friction_angle = {self.friction_angle:g}")

    @property
    def associated(self) -> bool:
        """Whether it dilates at its friction angle, as the bound theorems assume."""
        return self.dilation_angle in (None, self.friction_angle)

    def arguments(self) -> dict[str, Any]:
        """Its keys as the closed forms take them. One that is left out is absent, as it is from older saved jobs."""
        shared = {*Soil.model_fields, *Layer.model_fields} - {"dilation_angle"}
        return self.model_dump(include=shared, exclude_none=True)

    def associated_arguments(self) -> dict[str, Any]:
        """The same for limit analysis, with Davis's strength if the ground dilates less."""
        from fem.limit import davis_strength

        arguments = self.arguments()
        if self.dilation_angle is None or self.associated:
            return arguments
        for key in ("cohesion", "cohesion_gradient"):
            if key in arguments:
                arguments["friction_angle"], arguments[key] = davis_strength(
                    friction_angle=self.friction_angle, cohesion=arguments[key], dilation_angle=self.dilation_angle
                )
        return arguments


class Soil(Material):
    """The ground below the last layer, with what lies on the whole site: a surcharge, and still water."""

    surcharge: Stress = Field(0.0, ge=0)
    water_depth: Length | None = None
    """Below the surface, and negative under open water."""


class Layer(Material):
    """One level layer. They are listed from the surface down."""

    thickness: Length = Field(gt=0)
