"""What the cases of every problem with a collapse load have in common: the ground, and the water on the support."""

import math
from itertools import accumulate
from typing import TYPE_CHECKING, Any, Self, TypeVar

from pydantic import model_validator

from analytic.ground import Profile, profile
from benchmarks.core.case import Case
from benchmarks.problems._limit.ground import MOST_LAYERS, Layer, Material, Soil
from benchmarks.problems._limit.table import LimitTable
from benchmarks.problems._shared.water import WATER_UNIT_WEIGHT

STILL_WATER = "The water is taken as still, and the support as watertight. Seepage would add to the ground's load."


class CollapseCase(Case):
    """A case that limit analysis can take: it has a `[ground]` and a `[limit]` table, and may have `[[layers]]`."""

    # Each problem declares these itself, so that its tables keep the order of its case file.
    if TYPE_CHECKING:
        ground: Soil
        layers: tuple[Layer, ...]
        limit: LimitTable

    @property
    def support_depths(self) -> tuple[float, float]:
        """The depths of the top and the bottom of the face, door, wall or tunnel."""
        raise NotImplementedError

    @model_validator(mode="after")
    def _ground_is_possible(self) -> Self:
        if len(self.layers) > MOST_LAYERS:
            raise ValueError(f"layers: there are {len(self.layers)}, and the limit is {MOST_LAYERS}")
        water_depth = self.ground.water_depth
        bottoms = [*accumulate(layer.thickness for layer in self.layers), math.inf]
        for (table, material), bottom in zip(self.materials.items(), bottoms, strict=True):
            submerged = water_depth is not None and water_depth < bottom
            if submerged and (material.saturated_unit_weight or material.unit_weight) <= WATER_UNIT_WEIGHT:
                raise ValueError(
                    f"{table}.unit_weight is {material.unit_weight / 1e3:g} kN/m3, so below the water table this "
                    f"ground would be lighter than water. Give its total weight there as {table}.saturated_unit_weight"
                )
        return self

    @property
    def materials(self) -> dict[str, Material]:
        """The layers and then the ground below them, by the names of their tables."""
        return {**{f"layers.{number}": layer for number, layer in enumerate(self.layers, 1)}, "ground": self.ground}

    @property
    def is_uniform(self) -> bool:
        return not (self.layers or self.ground.cohesion_gradient)

    @property
    def is_wet(self) -> bool:
        return self.ground.water_depth is not None

    @property
    def is_dry_and_uniform(self) -> bool:
        """Whether it is the ground that the closed forms were derived for."""
        return self.is_uniform and not self.is_wet

    @property
    def associated(self) -> bool:
        """Whether all its ground dilates at its friction angle, as the bound theorems assume."""
        return all(material.associated for material in self.materials.values())

    def ground_arguments(self, *, associated: bool = False) -> dict[str, Any]:
        """The ground as `analytic.ground.profile` takes it, or if `associated` as `fem.limit` does."""
        *layers, arguments = (
            material.associated_arguments() if associated else material.arguments()
            for material in self.materials.values()
        )
        if layers:
            arguments["layers"] = layers
        if self.is_wet:
            arguments["water_unit_weight"] = WATER_UNIT_WEIGHT
        return arguments

    @property
    def profile(self) -> Profile:
        return profile(**self.ground_arguments())

    @property
    def water_pressure(self) -> float:
        """The mean pore pressure on the support."""
        return self.profile.water_on_wall(*self.support_depths) if self.is_wet else 0.0

    def averaged(self) -> Self:
        """The case in the dry, uniform ground that practice puts in its place: means down to the support's foot."""
        if self.is_dry_and_uniform and self.ground.saturated_unit_weight is None:
            return self
        top, bottom = self.support_depths
        means = vars(self.profile.mean(support_top=top, depth=bottom))
        removed = dict.fromkeys(["dilation_angle", "cohesion_gradient", "saturated_unit_weight", "water_depth"])
        return self.model_copy(update={"ground": self.ground.model_copy(update=means | removed), "layers": ()})

    def formula_warnings(self, *, averages: bool = True) -> tuple[str, ...]:
        """What a closed form must say of this ground. One that `averages` has worked on the `averaged` case."""
        warnings = []
        if averages and not self.is_uniform:
            mean = self.averaged().ground
            warnings.append(
                f"A formula for uniform ground takes means over the top {self.support_depths[1]:.3g} m: "
                f"φ {mean.friction_angle:.3g}° and c {mean.cohesion / 1e3:.3g} kPa. That is unsafe where the ground at "
                "the support is weaker than its cover."
            )
        if self.is_wet:
            warnings.append(STILL_WATER)
        if dilating := [table for table, material in self.materials.items() if not material.associated]:
            warnings.append(f"The closed forms ignore {dilating[0]}.dilation_angle: limit analysis reads it.")
        return tuple(warnings)


CaseType = TypeVar("CaseType", bound=CollapseCase)


def unless_dry_and_uniform(case: CollapseCase) -> str | None:
    """The `declines` of a study that knows no layers and no water."""
    if case.is_dry_and_uniform:
        return None
    return "it is for dry, uniform ground. Leave it out, and list any values to try in [benchmark.vary]"
