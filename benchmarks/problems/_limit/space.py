"""What the problems with a collapse load share: the ground that is sampled, and the scale of a difference."""

from collections.abc import Callable, Mapping

from benchmarks.core import units
from benchmarks.core.problem import Measure
from benchmarks.core.space import Range
from benchmarks.problems._limit.case import CaseType, CollapseCase
from benchmarks.problems._limit.judge import Collapse

GROUND = {name: f"ground.{name}" for name in ("unit_weight", "friction_angle", "cohesion", "surcharge")}
"""The ground's arguments of a formula, each with its key in the case file."""
ORDINARY = {"cohesion": 0, "surcharge": 0}
"""What a formula is taken to assume if it has no such argument."""
UNMAPPED = ("ground.dilation_angle", "ground.water_depth", "ground.cohesion_gradient", "layers.1.thickness")
"""The saved maps are of dry, uniform ground with associated flow."""

_FLOOR = 0.05


def ground_ranges(length: str, symbol: str) -> dict[str, Range]:
    """Friction, cohesion and surcharge, the last two over the unit weight times the argument `length`."""
    weight = ("unit_weight", length)
    return {
        "friction_angle": Range("φ", 20, 40, bounds=(0, 60), log=False, dimension=units.ANGLE),
        "cohesion_ratio": Range(
            f"c/γ{symbol}", 0, 0.2, bounds=(0, 1e3), log=False, ratio=("cohesion", *weight), often_low=True
        ),
        "surcharge_ratio": Range(f"q/γ{symbol}", 0, 0, bounds=(0, 1e3), log=False, ratio=("surcharge", *weight)),
        "unit_weight": Range("γ", 16e3, 22e3, log=False, dimension=units.UNIT_WEIGHT),
    }


def load_measure(collapse: Collapse[CaseType], size: Callable[[CaseType], float]) -> Measure:
    """How a collapse load is compared: less its water, and over the judge's load.

    Ground may stand alone, so that scale is at least a twentieth of the load's natural size: the mean unit weight,
    less buoyancy, times `size`.
    """

    def scale(case: CaseType, values: Mapping[str, float]) -> tuple[float, str]:
        floor = _FLOOR * case.averaged().ground.unit_weight * size(case)
        load = values[collapse.quantity]
        return (load, "model's value") if load >= floor else (floor, "load's floor")

    return Measure(collapse.unit, scale, clipped=True, water=collapse.water)


def ground_parameters(case: CollapseCase) -> dict[str, float]:
    """What tells one site from another besides the ground below its layers, over the depth z of the support's foot."""
    depth = case.support_depths[1]
    if case.is_dry_and_uniform or not depth:
        return {}
    stress = case.ground.unit_weight * depth
    parameters = {}
    if case.ground.water_depth is not None:
        parameters["water depth/z"] = case.ground.water_depth / depth
    if case.ground.cohesion_gradient:
        parameters["cohesion gradient/γ"] = case.ground.cohesion_gradient / case.ground.unit_weight
    for number, layer in enumerate(case.layers, 1):
        parameters[f"layer {number} thickness/z"] = layer.thickness / depth
        parameters[f"layer {number} φ"] = layer.friction_angle
        parameters[f"layer {number} c/γz"] = layer.cohesion / stress
    return {label: float(f"{value:.6g}") for label, value in parameters.items()}
