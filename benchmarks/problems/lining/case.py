"""The case file of a lined tunnel."""

from typing import Any, Literal, Self

from pydantic import Field, StrictBool, StrictInt, field_validator, model_validator

from benchmarks.core import units
from benchmarks.core.case import Case, Length, Number, Section, Stress, UnitWeight
from benchmarks.core.errors import InputError

Groups = StrictInt | str | list[StrictInt | str]
"""One or several groups of a mesh, by number or by name."""
_STATIC_LOAD = {"vertical_stress", "lateral_ratio", "axis_depth", "unit_weight"}


class Ground(Section):
    """Elastic ground, and its initial stress or the shear strain that an earthquake gives it."""

    youngs_modulus: Stress = Field(gt=0)
    poisson_ratio: Number = Field(ge=0, le=0.5)
    vertical_stress: Stress | None = Field(default=None, gt=0)
    lateral_ratio: Number | None = Field(default=None, ge=0)
    axis_depth: Length | None = Field(default=None, gt=0)
    unit_weight: UnitWeight | None = Field(default=None, ge=0)
    shear_strain: Number | None = Field(default=None, gt=0, lt=1)

    @model_validator(mode="after")
    def _one_initial_state(self) -> Self:
        if self.unit_weight is not None and self.axis_depth is None:
            raise ValueError("unit_weight needs axis_depth, the depth of the tunnel's axis below the surface")
        if self._overburden > self.axis_stress * (1 + 1e-9):
            raise ValueError(
                f"vertical_stress is {self.axis_stress / 1e3:g} kPa, less than unit_weight × axis_depth ="
                f" {self._overburden / 1e3:g} kPa. Leave one of them out"
            )
        return self

    @property
    def _overburden(self) -> float:
        return (self.unit_weight or 0.0) * (self.axis_depth or 0.0)

    @property
    def axis_stress(self) -> float:
        """The initial vertical stress at the tunnel's axis."""
        return self.vertical_stress or self._overburden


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
        return departures
