"""The elastic constants of a case's ground."""

from typing import Self

from pydantic import Field, model_validator

from benchmarks.core.case import Number, Section, Stress


class ElasticGround(Section):
    """Young's modulus, or the shear modulus from which it follows."""

    youngs_modulus: Stress = Field(default=0.0, gt=0)
    shear_modulus: Stress | None = Field(default=None, gt=0)
    poisson_ratio: Number = Field(ge=0, le=0.5)

    @model_validator(mode="after")
    def _one_modulus(self) -> Self:
        if self.shear_modulus is None and not self.youngs_modulus:
            raise ValueError("the key 'youngs_modulus' is missing: give it, or shear_modulus")
        if self.shear_modulus is not None:
            if "youngs_modulus" in self.model_fields_set:
                raise ValueError("shear_modulus stands in place of youngs_modulus: give one or the other")
            self._imply(youngs_modulus=2 * self.shear_modulus * (1 + self.poisson_ratio))
        return self

    def _imply(self, **values: float) -> None:
        """Fill in keys that follow from others. They do not count as given, so a changed case works them out anew."""
        vars(self).update(values)
