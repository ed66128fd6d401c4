"""The case file of a lined tunnel."""

from typing import Any, Literal, Self

from pydantic import Field, StrictBool, StrictInt, field_validator, model_validator

from benchmarks.core import units
from benchmarks.core.case import Angle, Case, Length, Number, Section, Stress, UnitWeight
from benchmarks.core.errors import InputError
from benchmarks.problems._shared.elastic_ground import ElasticGround
from benchmarks.problems._shared.water import WATER_UNIT_WEIGHT

Groups = StrictInt | str | list[StrictInt | str]
"""One or several groups of a mesh, by number or by name."""
_STRENGTH = {"friction_angle", "cohesion", "dilation_angle"}
_STATIC_LOAD = {"vertical_stress", "lateral_ratio", "axis_depth", "unit_weight", "water_pressure", "water_depth"}


class Ground(ElasticGround):
    """The ground, and its initial stress or the shear strain that an earthquake gives it."""

    vertical_stress: Stress | None = Field(default=None, gt=0)
    """Total, at the axis."""
    lateral_ratio: Number | None = Field(default=None, ge=0)
    """Of the effective stresses."""
    axis_depth: Length | None = Field(default=None, gt=0)
    unit_weight: UnitWeight | None = Field(default=None, ge=0)
    shear_strain: Number | None = Field(default=None, gt=0, lt=1)
    friction_angle: Angle | None = Field(default=None, ge=0, lt=90)
    cohesion: Stress | None = Field(default=None, ge=0)
    dilation_angle: Angle | None = Field(default=None, ge=0, lt=90)
    water_pressure: Stress | None = Field(default=None, ge=0)
    """At the axis. `water_depth` implies it."""
    water_depth: Length | None = None
    """Below the surface, and negative under open water."""

    @model_validator(mode="after")
    def _one_initial_state(self) -> Self:
        if self.unit_weight is not None and self.axis_depth is None:
            raise ValueError("unit_weight needs axis_depth, the depth of the tunnel's axis below the surface")
        if self._overburden > self.axis_stress * (1 + 1e-9):
            water = " and the open water" if self._open_water else ""
            raise ValueError(
                f"vertical_stress is {self.axis_stress / 1e3:g} kPa, less than unit_weight × axis_depth{water} ="
                f" {self._overburden / 1e3:g} kPa. Leave one of them out"
            )
        return self

    @model_validator(mode="after")
    def _possible_water(self) -> Self:
        if self.water_depth is not None:
            if self.axis_depth is None:
                raise ValueError("water_depth needs axis_depth. For a deep tunnel, give water_pressure")
            if "water_pressure" in self.model_fields_set:
                raise ValueError("water_depth stands in place of water_pressure: give one or the other")
            self._imply(water_pressure=WATER_UNIT_WEIGHT * max(self.axis_depth - self.water_depth, 0.0))
        pressure = self.water_pressure or 0.0
        if pressure > self.axis_stress > 0:
            raise ValueError(
                f"the water's pressure at the axis is {pressure / 1e3:g} kPa, but must be at most the vertical stress"
                f" there, {self.axis_stress / 1e3:g} kPa, which is a total stress"
            )
        if self.water_depth is None and self.axis_depth and pressure > WATER_UNIT_WEIGHT * self.axis_depth * (1 + 1e-9):
            raise ValueError(
                f"water_pressure is {pressure / 1e3:g} kPa, more than a water table at the surface would give. For"
                " open water, give a negative water_depth in its place"
            )
        return self

    @model_validator(mode="after")
    def _possible_strength(self) -> Self:
        if self.has_strength and not (self.friction_angle or self.cohesion):
            raise ValueError("friction_angle and cohesion are both 0, so the ground is a fluid and has no equilibrium")
        if self.dilation_angle is not None and not self.has_strength:
            raise ValueError("dilation_angle needs a strength: give friction_angle and cohesion")
        friction = self.friction_angle or 0.0
        if self.dilation_angle and self.dilation_angle > friction:
            raise ValueError(
                f"dilation_angle is {self.dilation_angle:g}, but must be at most friction_angle = {friction:g}"
            )
        return self

    @property
    def _open_water(self) -> float:
        """The pressure of any water that stands on the surface."""
        return WATER_UNIT_WEIGHT * max(-(self.water_depth or 0.0), 0.0)

    @property
    def _overburden(self) -> float:
        if self.unit_weight is None:
            return 0.0
        return self.unit_weight * (self.axis_depth or 0.0) + self._open_water

    @property
    def axis_stress(self) -> float:
        """The initial vertical stress at the tunnel's axis."""
        return self.vertical_stress or self._overburden

    @property
    def has_strength(self) -> bool:
        """Whether the ground may yield. Otherwise it is elastic."""
        return self.friction_angle is not None or self.cohesion is not None

    def strength(self) -> dict[str, float]:
        """Mohr and Coulomb's constants, each 0 if it is left out; nothing for elastic ground."""
        return {key: getattr(self, key) or 0.0 for key in sorted(_STRENGTH)} if self.has_strength else {}

    def water_table(self) -> dict[str, float | None]:
        """The FEM's arguments for water under a surface, in place of the closed form's one pressure."""
        if self.axis_depth is None or (self.water_depth is None and not self.water_pressure):
            return {}
        depth = self.water_depth
        if depth is None:
            depth = max(self.axis_depth - (self.water_pressure or 0.0) / WATER_UNIT_WEIGHT, 0.0)
        return {"water_pressure": None, "water_depth": depth, "water_unit_weight": WATER_UNIT_WEIGHT}


class Lining(Section):
    """The elastic ring, its bond to the ground, and how it comes to be loaded."""

    outer_radius: Length | None = Field(default=None, gt=0)
    thickness: Length | None = Field(default=None, ge=0)
    youngs_modulus: Stress = Field(gt=0)
    poisson_ratio: Number = Field(ge=0, le=0.5)
    interface: Literal["no-slip", "full-slip"]
    loading: Literal["excavation", "external", "ovaling"]
    release: Number = Field(default=0.0, ge=0, le=1)
    tension: StrictBool = True

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.outer_radius and self.thickness and self.thickness > self.outer_radius:
            raise ValueError(
                f"thickness is {self.thickness:g} m, but must be from 0 to outer_radius = {self.outer_radius:g} m"
            )
        if self.release and self.loading != "excavation":
            raise ValueError(f"release is {self.release:g}, but must be 0 with loading = '{self.loading}'")
        if self.loading == "ovaling" and not self.tension:
            raise ValueError("tension must be true with loading = 'ovaling': a gap would depend on the static load too")
        return self


class Fem(Section):
    """The built-in mesh. What is left out is chosen to suit the case."""

    order: StrictInt | None = Field(default=None, ge=1, le=14)
    sectors: StrictInt | None = Field(default=None, ge=1, le=512)


class UserMesh(Section):
    """A user's mesh file, and which of its groups are the ground, the lining and the boundaries."""

    file: str = Field(min_length=1)
    unit: str = Field(min_length=1)
    ground: Groups
    lining: Groups
    excavated: Groups | None = None
    interface: Groups | None = None
    outer_boundary: Groups | None = None
    support: Literal["traction", "fixed", "rollers"] | None = None
    estimate: StrictBool = True

    @field_validator("unit")
    @classmethod
    def _is_length(cls, unit: str) -> str:
        units.factor(unit, units.LENGTH)
        return unit


class LiningCase(Case):
    ground: Ground
    lining: Lining
    fem: Fem = Fem()
    mesh: UserMesh | None = None

    @model_validator(mode="after")
    def _has_a_shape(self) -> Self:
        if self.mesh is None:
            self.shape()
        elif self.fem != Fem():
            raise ValueError("[fem] sets the built-in mesh, so it cannot stand with [mesh]")
        if self.ground.has_strength and self.fem.order is not None:
            raise ValueError("fem.order is for elastic ground. Ground that yields has quadratic cells: set fem.sectors")
        radius = self.lining.outer_radius
        depth = self.ground.axis_depth
        if radius and depth and depth <= radius:
            raise ValueError(f"ground.axis_depth is {depth:g} m, but must exceed lining.outer_radius = {radius:g} m")
        return self

    def input_digests(self) -> list[str]:
        if self.mesh is None:
            return []
        from fem.mesh.files import content_key

        return [content_key(self.resolve(self.mesh.file))]

    @model_validator(mode="after")
    def _has_its_load(self) -> Self:
        if self.ovaling:
            self._require_shear_alone()
        else:
            self._require_static_load()
        return self

    def _require_static_load(self) -> None:
        if self.ground.shear_strain is not None:
            raise ValueError(f"ground.shear_strain needs lining.loading = 'ovaling', not '{self.lining.loading}'")
        if self.ground.axis_stress == 0:
            raise ValueError(
                "the key 'ground.vertical_stress' is missing: give it, or axis_depth and a unit_weight above 0"
            )
        if self.ground.lateral_ratio is None:
            raise ValueError("the key 'ground.lateral_ratio' is missing")

    def _require_shear_alone(self) -> None:
        if self.ground.shear_strain is None:
            raise ValueError("the key 'ground.shear_strain' is missing: ovaling needs the free field's shear strain")
        if static_keys := self.ground.model_dump(include=_STATIC_LOAD, exclude_none=True):
            raise ValueError(
                f"leave out ground.{', ground.'.join(static_keys)}: ovaling is shear alone, in deep ground."
                " Solve the static load as a case of its own, and add the two"
            )
        if self.ground.has_strength:
            raise ValueError(
                "leave out the ground's strength: under ovaling, yield would depend on the static load too"
            )
        if self.mesh:
            raise ValueError("ovaling is modelled on the built-in circle alone, so it cannot stand with [mesh]")

    @property
    def ovaling(self) -> bool:
        return self.lining.loading == "ovaling"

    def shape(self) -> dict[str, float]:
        """The circle's outer_radius and thickness, which only the FEM on a user's mesh can do without."""
        shape = self.lining.model_dump(include={"outer_radius", "thickness"})
        missing = [key for key, value in shape.items() if value is None]
        if missing:
            hint = ": the closed form needs it, though `--model fem` and `run` measure the mesh" if self.mesh else ""
            raise InputError(f"the key 'lining.{missing[0]}' is missing{hint}")
        return shape

    def physics(self) -> dict[str, Any]:
        """The keyword arguments that do not describe the lining's shape."""
        if self.ovaling:
            load = {"shear_strain": self.ground.shear_strain}
        else:
            load = {"vertical_stress": self.ground.axis_stress, "lateral_ratio": self.ground.lateral_ratio}
            if self.ground.water_pressure:
                load["water_pressure"] = self.ground.water_pressure
        return {
            "ground_modulus": self.ground.youngs_modulus,
            "ground_poisson_ratio": self.ground.poisson_ratio,
            "lining_modulus": self.lining.youngs_modulus,
            "lining_poisson_ratio": self.lining.poisson_ratio,
            **load,
            **self.lining.model_dump(include={"interface", "loading", "release"}),
        }

    def arguments(self) -> dict[str, Any]:
        """The keyword arguments that the closed form and the FEM share."""
        return self.shape() | self.physics()

    def departures(self) -> dict[str, Any]:
        """The FEM's further arguments: what this case has and the closed form ignores."""
        departures = self.ground.model_dump(include={"axis_depth", "unit_weight"}, exclude_none=True)
        if not self.lining.tension:
            departures["tension"] = False
        return departures | self.ground.water_table() | self.ground.strength()
