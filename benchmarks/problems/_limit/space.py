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


def ground_parameters(depth_key: str, symbol: str, case: CollapseCase) -> dict[str, float]:
    """What tells one site from another besides the ground below its layers, over the cover or depth of this key."""
    depth = case.value_of(depth_key)
    if case.is_dry_and_uniform or not depth:
        return {}
    ground = case.ground
    parameters = {}
    if ground.water_depth is not None:
        parameters[f"zw/{symbol}"] = ground.water_depth / depth
    if ground.cohesion_gradient:
        parameters["ρ/γ"] = ground.cohesion_gradient / ground.unit_weight
    for number, layer in enumerate(case.layers, 1):
        parameters[f"layer {number} thickness/{symbol}"] = layer.thickness / depth
        parameters[f"layer {number} φ"] = layer.friction_angle
        parameters[f"layer {number} c/γ{symbol}"] = layer.cohesion / (ground.unit_weight * depth)
    return {label: float(f"{value:.6g}") for label, value in parameters.items()}
