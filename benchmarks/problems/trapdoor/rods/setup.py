"""From a trapdoor case to the rods, the box and the solver."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.dem_table import DemTable, MaterialName, SolverName
from dem import MATERIALS, Apparatus, Material, Solver, measured
from dem.material import GRAVITY

_MATERIAL_KEYS = (
    *("friction", "rolling_resistance", "sides", "rounding"),
    *("small_diameter", "large_diameter", "small_share", "solid_fraction", "densest"),
)
_SOLVER_KEYS = ("step", "iterations", "door_speed")
_SAME_GROUND = 3.0
"""Degrees of friction angle."""

TWO_ANGLES = (
    "The two angles published for rods of these sizes conflict: Kikumoto et al. give 32°, and Nguyen, Bui and Fukagawa "
    f"{measured.FRICTION_ANGLE:g}°, which is known here only second-hand."
)


def same_ground(first: float, second: float) -> bool:
    """Whether two friction angles are near enough for a formula with one to be judged by rods with the other."""
    return abs(first - second) <= _SAME_GROUND


@dataclass(frozen=True)
class ChosenRods:
    """A case's material, and how it was chosen. The last three fields are those of `dem.NamedMaterial`."""

    name: str
    material: Material
    basis: str
    """One of "blind" and "fitted", or "user-set" once a key of the case has changed a named material."""
    fitted_cover: float | None
    seen_covers: tuple[float, ...]
    friction_angle: float | None

    @property
    def label(self) -> str:
        return f"{self.name} ({self.basis})"

    @property
    def title(self) -> str:
        """Their name as a judge."""
        return f"{self.name} rods ({self.basis})"

    def is_named(self, name: MaterialName) -> bool:
        """Whether they are that material, with none of its parameters changed."""
        return self.name == name and self.basis != "user-set"

    def is_fitted_at(self, cover_ratio: float) -> bool:
        return self.fitted_cover is not None and abs(cover_ratio - self.fitted_cover) < 1e-6

    def describe(self) -> str:
        """What the rods are, and what their parameters were chosen from."""
        material = self.material
        shape = f"rounded {material.sides}-sided polygons with the areas of circles" if material.sides else "circles"
        rolling = "no rolling resistance"
        if material.rolling_resistance:
            rolling = f"rolling resistance {material.rolling_resistance:g}"
        packing = ", packed as densely as they can be laid" if material.densest else ""
        return (
            f"'{self.name}' rods are {shape} of {1e3 * material.small_diameter:g} and "
            f"{1e3 * material.large_diameter:g} mm, with friction {material.friction:g} and {rolling}{packing}. "
            f"{self._origin()}"
        )

    def _origin(self) -> str:
        if self.basis == "user-set":
            return "The case file sets their parameters: they are blind only if no door load chose those."
        seen = (
            f"Door loads of similar rods had been seen at H/D {', '.join(f'{cover:g}' for cover in self.seen_covers)}"
        )
        if self.basis == "fitted":
            return (
                f"They are fitted to a lowered door's load at H/D {self.fitted_cover:g}, which gets no verdict. "
                f"{seen} before they were chosen."
            )
        if self.is_named("measured"):
            return (
                f"They are blind: set from a published angle and column collapses alone. {seen}, and played no part. "
                f"{TWO_ANGLES} These rods have the second."
            )
        return f"They are blind: set from the density and biaxial tests alone. {seen}, and played no part."


def table_of(case: TrapdoorCase) -> DemTable:
    return case.dem or DemTable()


def _given(table: DemTable, keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: getattr(table, key) for key in keys if getattr(table, key) is not None}


def named_rods(name: str) -> ChosenRods:
    named = MATERIALS[name]
    return ChosenRods(name, named.material, named.basis, named.fitted_cover, named.seen_covers, named.friction_angle)


def rods_of(case: TrapdoorCase, name: MaterialName | None = None) -> ChosenRods:
    """The named material, by default the case's own, with the case's unit weight and its changes."""
    table = table_of(case)
    rods = named_rods(name or table.material)
    changes = _given(table, _MATERIAL_KEYS)
    if table.rod_density is not None:
        changes["solid_fraction"] = _solid_fraction(case.ground.unit_weight, table.rod_density)
    # The densest packing cannot be steered, so a case that asks for another solid fraction gives it up.
    if changes.get("solid_fraction", rods.material.solid_fraction) != rods.material.solid_fraction:
        changes.setdefault("densest", False)
    changed = replace(rods.material, **changes)
    material = replace(changed, unit_weight=case.ground.unit_weight).scaled(table.grain_scale)
    if changed == rods.material:
        return replace(rods, material=material)
    return replace(rods, material=material, basis="user-set", friction_angle=None)


def _solid_fraction(unit_weight: float, rod_density: float) -> float:
    solid_fraction = unit_weight / (GRAVITY * rod_density)
    if not 0.7 <= solid_fraction <= 0.9:
        raise ValueError(
            f"ground.unit_weight and dem.rod_density give a solid fraction of {solid_fraction:.3f}, "
            "and rods pack from 0.7 to 0.9"
        )
    return solid_fraction


def materials_of(case: TrapdoorCase, names: Sequence[MaterialName]) -> list[ChosenRods]:
    """The materials that a study lists, or else the case's own."""
    return [rods_of(case, name) for name in dict.fromkeys(names or [table_of(case).material])]


def why_not_rods(case: TrapdoorCase) -> str | None:
    """What in the case, if anything, a plane bed of dry rods cannot model."""
    if case.door.shape != "strip":
        return f"door.shape is '{case.door.shape}', and a plane bed of rods models only a strip"
    if not case.is_dry_and_uniform:
        return "the case has layers, water or a cohesion gradient, and a bed of rods is dry and uniform"
    if case.ground.cohesion:
        return "ground.cohesion is not zero, and rods have none"
    if case.ground.surcharge:
        return "ground.surcharge is not zero, and the rods' surface is free"
    return None


def why_no_arching(case: TrapdoorCase) -> str | None:
    """What in the case, if anything, leaves the formulas no friction for rods to be compared with."""
    keys = [key for key in ("friction_angle", "lateral_ratio_above") if not getattr(case.ground, key)]
    return f"ground.{keys[0]} is zero, and rods arch by friction" if keys else None


def apparatus_of(
    case: TrapdoorCase, *, cover: float | None = None, box_width: float | None = None, far_scale: float | None = None
) -> Apparatus:
    """The case's box and door, with any of these in place of its own."""
    if reason := why_not_rods(case):
        raise ValueError(f"the DEM cannot solve this case: {reason}")
    door = case.door
    box_width = box_width or table_of(case).box_width
    if box_width < 1.5 * door.width * (1 - 1e-9):
        raise ValueError(
            f"dem.box_width is {box_width:g} m, and must be at least 1.5 times door.width, {1.5 * door.width:g} m. "
            "For a large door, also make the rods larger with dem.grain_scale"
        )
    return Apparatus(
        cover=door.cover if cover is None else cover,
        door_width=door.width,
        box_width=box_width,
        travel=door.travel,
        direction=door.direction,
        far_scale=far_scale or table_of(case).far_scale,
    )


def named_solver(
    case: TrapdoorCase, material: Material, apparatus: Apparatus, name: SolverName | None = None
) -> Solver:
    """The named settings, by default the case's own."""
    if (name or table_of(case).solver) == "lean":
        return Solver.lean(material, apparatus)
    return Solver.suited_to(material, apparatus)


def solver_of(case: TrapdoorCase, material: Material, apparatus: Apparatus, name: SolverName | None = None) -> Solver:
    """The same with the case's changes."""
    return replace(named_solver(case, material, apparatus, name), **_given(table_of(case), _SOLVER_KEYS))


def angle_warnings(case: TrapdoorCase, rods: ChosenRods) -> list[str]:
    """A warning if the rods are not the ground that the case describes."""
    stated = case.ground.friction_angle
    if rods.friction_angle is None or abs(stated - rods.friction_angle) <= 0.5:
        return []
    warning = (
        f"The '{rods.name}' rods stand for a friction angle near {rods.friction_angle:g}°, not the case's {stated:g}°. "
        "`tunnelcheck calibrate` finds rods that have it."
    )
    if rods.is_named("measured"):
        warning += f" {TWO_ANGLES}"
    return [warning]


def size_warnings(case: TrapdoorCase) -> list[str]:
    """A warning if the rods are not of their true size."""
    scale = table_of(case).grain_scale
    if scale == 1:
        return []
    return [f"The rods' diameters are multiplied by {scale:g}, which changes the door load somewhat."]


def grading_warnings(material: Material, boxes: Sequence[Apparatus]) -> list[str]:
    """A warning if the rods grow toward the walls of any of the boxes."""
    if not any(box.is_graded(material) for box in boxes):
        return []
    return [
        "With far_scale, the larger rods at the sides are stiffer, and draw load from the middle before the door "
        "moves. The blocks of such beds get no verdict, and a deep door's load may be too small."
    ]
