"""From a trapdoor case to the rods, the box and the solver."""

from dataclasses import dataclass, replace
from typing import Any

from benchmarks.problems.trapdoor.rods.table import DemTable, MaterialName, SolverName
from dem import MATERIALS, Apparatus, Material, Solver, measured
from dem.material import GRAVITY

_MATERIAL_KEYS = (
    *("friction", "rolling_resistance", "sides", "rounding"),
    *("small_diameter", "large_diameter", "small_share", "solid_fraction"),
)
_SOLVER_KEYS = ("step", "iterations", "door_speed")

TWO_ANGLES = (
    "The two angles published for rods of these sizes conflict: Kikumoto et al. give 32°, and Nguyen, Bui and Fukagawa "
    f"{measured.FRICTION_ANGLE:g}°, which is known here only second-hand. These rods have the second."
)


@dataclass(frozen=True)
class Rods:
    """A case's material, and how it was chosen."""

    name: str
    material: Material
    basis: str
    """One of "blind" and "fitted", or "user-set" once a key of the case has changed a named material."""
    fitted_cover: float | None
    seen_covers: tuple[float, ...]
    friction_angle: float | None
    """The biaxial angle that the material was set to, if known."""

    @property
    def label(self) -> str:
        return f"{self.name} ({self.basis})"

    @property
    def is_measured(self) -> bool:
        return self.name == "measured" and self.basis == "blind"

    def is_fitted_at(self, cover_ratio: float) -> bool:
        return self.fitted_cover is not None and abs(cover_ratio - self.fitted_cover) < 1e-6

    def describe(self) -> str:
        """What the rods are, and what their parameters were chosen from."""
        material = self.material
        shape = f"rounded {material.sides}-sided polygons with the areas of circles" if material.sides else "circles"
        what = (
            f"'{self.name}' rods are {shape} of {1e3 * material.small_diameter:g} and "
            f"{1e3 * material.large_diameter:g} mm, with friction {material.friction:g} and rolling resistance "
            f"{material.rolling_resistance:g}."
        )
        seen = ", ".join(f"{cover:g}" for cover in self.seen_covers)
        source = "a published angle and column collapses" if self.is_measured else "the density and biaxial tests"
        how = {
            "blind": f"They are blind: set from {source} alone. Door loads of similar round rods had been seen at "
            f"H/D {seen}, and played no part.",
            "fitted": f"They are fitted to a lowered door's load at H/D {self.fitted_cover or 0:g}, which gets no "
            f"verdict. Before they were frozen, trials of this shape had been seen at H/D {seen} and at no other.",
            "user-set": "The case file sets their parameters: they are blind only if no door load chose those.",
        }
        return " ".join([what, how[self.basis], *([TWO_ANGLES] if self.is_measured else [])])


def table_of(case: Any) -> DemTable:
    return case.dem or DemTable()


def _given(table: DemTable, keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: getattr(table, key) for key in keys if getattr(table, key) is not None}


def named_rods(name: str) -> Rods:
    named = MATERIALS[name]
    return Rods(name, named.material, named.basis, named.fitted_cover, named.seen_covers, named.friction_angle)


def rods_of(case: Any, name: MaterialName | None = None) -> Rods:
    """The named material, by default the case's own, with the case's unit weight and its changes."""
    table, unit_weight = table_of(case), case.ground.unit_weight
    name = name or table.material
    named, changes = MATERIALS[name], _given(table, _MATERIAL_KEYS)
    if table.rod_density is not None:
        changes["solid_fraction"] = unit_weight / (GRAVITY * table.rod_density)
        if not 0.7 <= changes["solid_fraction"] <= 0.9:
            raise ValueError(
                f"ground.unit_weight and dem.rod_density give a solid fraction of {changes['solid_fraction']:.3f}, "
                "and rods pack from 0.7 to 0.9"
            )
    changed = replace(named.material, **changes)
    material = replace(changed, unit_weight=unit_weight).scaled(table.grain_scale)
    if changed == named.material:
        return replace(named_rods(name), material=material)
    return Rods(name, material, "user-set", named.fitted_cover, named.seen_covers, None)


def why_not_rods(case: Any) -> str | None:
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


def why_no_arching(case: Any) -> str | None:
    """What in the case, if anything, leaves the formulas no friction for rods to be compared with."""
    keys = [key for key in ("friction_angle", "lateral_ratio_above") if not getattr(case.ground, key)]
    return f"ground.{keys[0]} is zero, and rods arch by friction" if keys else None


def apparatus_of(
    case: Any, *, cover: float | None = None, box_width: float | None = None, far_scale: float | None = None
) -> Apparatus:
    if reason := why_not_rods(case):
        raise ValueError(f"the DEM cannot solve this case: {reason}")
    door, box_width = case.door, box_width or table_of(case).box_width
    if box_width < 1.5 * door.width * (1 - 1e-9):
        raise ValueError(
            f"dem.box_width is {box_width:g} m, and must be at least 1.5 times door.width, {1.5 * door.width:g} m. "
            "For a large door, also make the rods larger with dem.grain_scale"
        )
    cover = door.cover if cover is None else cover
    return Apparatus(
        cover=cover,
        door_width=door.width,
        box_width=box_width,
        travel=door.travel,
        direction=door.direction,
        far_scale=far_scale or table_of(case).far_scale,
    )


def named_solver(case: Any, material: Material, apparatus: Apparatus, name: SolverName | None = None) -> Solver:
    """The named settings, by default the case's own."""
    return (Solver.lean if (name or table_of(case).solver) == "lean" else Solver.suited_to)(material, apparatus)


def solver_of(case: Any, material: Material, apparatus: Apparatus, name: SolverName | None = None) -> Solver:
    """The same with the case's changes."""
    return replace(named_solver(case, material, apparatus, name), **_given(table_of(case), _SOLVER_KEYS))


def mismatches(case: Any, rods: Rods, *, angle: bool = True) -> list[str]:
    """Warnings where the rods are not the ground that the case describes, or not what their name promises."""
    found = []
    stated = case.ground.friction_angle
    if angle and rods.friction_angle is not None and abs(stated - rods.friction_angle) > 0.5:
        found.append(
            f"The '{rods.name}' rods have a friction angle near {rods.friction_angle:g}°, not the case's {stated:g}°. "
            "`tunnelcheck calibrate` finds rods that have it." + (f" {TWO_ANGLES}" if rods.is_measured else "")
        )
    if (scale := table_of(case).grain_scale) != 1:
        found.append(f"The rods' diameters are multiplied by {scale:g}, which changes the door load somewhat.")
    return found
