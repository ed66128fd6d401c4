"""The keys of `[ground]` that every problem with a collapse load has."""

from typing import Self

from pydantic import Field, model_validator

from benchmarks.core.case import Angle, Section, Stress, UnitWeight


class Soil(Section):
    """Dry, uniform Mohr-Coulomb ground under a surcharge."""

    unit_weight: UnitWeight = Field(gt=0)
    friction_angle: Angle = Field(ge=0, lt=90)
    cohesion: Stress = Field(0.0, ge=0)
    surcharge: Stress = Field(0.0, ge=0)
    dilation_angle: Angle | None = Field(None, ge=0, lt=90)

    @model_validator(mode="after")
    def _dilation_is_lower(self) -> Self:
        self.require_below_friction("dilation_angle")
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

    def arguments(self) -> dict[str, float]:
        """Weight, strength and surcharge, as the closed forms take them."""
        return self.model_dump(include={"unit_weight", "friction_angle", "cohesion", "surcharge"})

    def associated_arguments(self) -> dict[str, float]:
        """The same for limit analysis, with Davis's strength if the ground dilates less."""
        from fem.limit import davis_strength

        if self.associated:
            return self.arguments()
        angle, cohesion = davis_strength(**self.model_dump(include={"friction_angle", "cohesion", "dilation_angle"}))
        return self.arguments() | {"friction_angle": angle, "cohesion": cohesion}

    def formula_warnings(self) -> tuple[str, ...]:
        """A warning for each key of this ground that the closed forms ignore."""
        if self.associated:
            return ()
        return ("The closed forms ignore ground.dilation_angle: limit analysis reads it.",)
