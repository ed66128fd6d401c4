"""The case file of an opening in ground that yields."""

from typing import Literal, Self

from pydantic import Field, model_validator

from analytic.ground_reaction import rock_mass
from benchmarks.core.case import Angle, Case, Length, Number, Section, Stress
from benchmarks.problems._shared.elastic_ground import ElasticGround

STRENGTH_KEYS = {"mohr-coulomb": ("friction_angle", "cohesion"), "hoek-brown": ("intact_strength", "mb", "s")}
_CONSTANTS = ("mb", "s", "exponent")


class Ground(ElasticGround):
    """Elastic, perfectly plastic ground under a uniform initial stress."""

    initial_stress: Stress = Field(gt=0)
    criterion: Literal["mohr-coulomb", "hoek-brown"] | None = None
    """The keys of the strength imply it."""
    friction_angle: Angle | None = Field(default=None, ge=0, lt=90)
    cohesion: Stress | None = Field(default=None, ge=0)
    intact_strength: Stress | None = Field(default=None, gt=0)
    mb: Number | None = Field(default=None, gt=0)
    s: Number | None = Field(default=None, ge=0, le=1)
    exponent: Number | None = Field(default=None, gt=0, lt=1)
    """Hoek and Brown's a; by default 0.5."""
    gsi: Number | None = Field(default=None, ge=0, le=100)
    mi: Number | None = Field(default=None, gt=0)
    disturbance: Number | None = Field(default=None, ge=0, le=1)
    """With `gsi` and `mi`, it implies mb, s and the exponent. By default it is 0."""
    dilation_angle: Angle = Field(default=0.0, ge=0, lt=90)

    @model_validator(mode="after")
    def _described_rock(self) -> Self:
        description = self.model_dump(include={"gsi", "mi", "disturbance"}, exclude_none=True)
        if not description:
            return self
        rivals = [key for key in (*_CONSTANTS, *STRENGTH_KEYS["mohr-coulomb"]) if key in self.model_fields_set]
        if rivals:
            raise ValueError(f"gsi, mi and disturbance stand in place of {', '.join(rivals)}: give one or the other")
        for key in ("gsi", "mi"):
            if key not in description:
                raise ValueError(f"the key '{key}' is missing: a rock mass is described by gsi and mi together")
        rock = rock_mass(**description)
        self._imply(**{key: float(getattr(rock, key)) for key in _CONSTANTS})
        return self

    @model_validator(mode="after")
    def _one_strength(self) -> Self:
        given = self.strength()
        needed = STRENGTH_KEYS[self.kind]
        allowed = {*needed, "exponent"} if self.kind == "hoek-brown" else set(needed)
        if not given or not set(given) <= allowed:
            stated = f" with criterion = '{self.criterion}'" if self.criterion else ""
            raise ValueError(
                "give friction_angle and cohesion for Mohr-Coulomb ground, or else intact_strength, mb and s for "
                f"Hoek-Brown ground; got {', '.join(given) or 'none of them'}{stated}. For rock, gsi and mi may "
                "stand in place of mb and s"
            )
        for key in needed:
            if key not in given:
                raise ValueError(f"the key '{key}' is missing: {self.kind.title()} ground needs it")
        if self.friction_angle == 0 and self.cohesion == 0:
            raise ValueError("friction_angle and cohesion are both 0, so the ground is a fluid and has no equilibrium")
        if self.friction_angle is not None and self.dilation_angle > self.friction_angle:
            most = f"friction_angle = {self.friction_angle:g}"
            raise ValueError(f"dilation_angle is {self.dilation_angle:g}, but must be at most {most}")
        return self

    @property
    def kind(self) -> str:
        """The criterion, as stated or as implied."""
        if self.criterion:
            return self.criterion
        return "hoek-brown" if self.friction_angle is None and self.cohesion is None else "mohr-coulomb"

    def strength(self) -> dict[str, float]:
        """The keys of the strength that were given or implied, with their values."""
        keys = {"exponent", *STRENGTH_KEYS["mohr-coulomb"], *STRENGTH_KEYS["hoek-brown"]}
        return self.model_dump(include=keys, exclude_none=True)


class Opening(Section):
    radius: Length = Field(gt=0)
    support_pressure: Stress = Field(default=0.0, ge=0)


class Lining(Section):
    """An elastic ring, placed once the share `release` of the initial stress has gone."""

    thickness: Length = Field(gt=0)
    youngs_modulus: Stress = Field(gt=0)
    poisson_ratio: Number = Field(ge=0, le=0.5)
    release: Number = Field(default=0.0, ge=0, le=1)


class GroundReactionCase(Case):
    ground: Ground
    opening: Opening
    lining: Lining | None = None

    @model_validator(mode="after")
    def _possible_support(self) -> Self:
        pressure = self.opening.support_pressure
        stress = self.ground.initial_stress
        radius = self.opening.radius
        if pressure > stress:
            raise ValueError(
                f"opening.support_pressure is {pressure / 1e3:g} kPa, but must be at most ground.initial_stress = "
                f"{stress / 1e3:g} kPa"
            )
        if self.lining and pressure:
            raise ValueError("[lining] stands in place of opening.support_pressure: give one or the other")
        if self.lining and self.lining.thickness >= radius:
            raise ValueError(
                f"lining.thickness is {self.lining.thickness:g} m, but must be below opening.radius = {radius:g} m"
            )
        return self

    def least_pressure(self, supported: float) -> float:
        """Where to end the ground's curve. Without cohesion it never reaches zero, so it ends below `supported`."""
        return supported / 4 if self.ground.cohesion == 0 else 0.0
