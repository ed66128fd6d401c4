"""The terms for the ground that papers on a collapse load share."""

from collections.abc import Collection

from benchmarks.core import units
from benchmarks.core.space import Range
from benchmarks.core.terms import Derived, Extension
from benchmarks.problems._limit.case import CollapseCase
from benchmarks.report.wording import listed

SYMBOLS = {
    "unit_weight": "gamma γ g",
    "friction_angle": "phi φ",
    "dilation_angle": "psi ψ",
    "cohesion": "c cu su",
    "surcharge": "q p0 sigmas",
    "water_depth": "zw",
    "saturated_unit_weight": "gamma_sat γsat",
    "cohesion_gradient": "rho ρ",
}


def _layers(case: CollapseCase) -> list[dict[str, float]]:
    """Each layer's keys in SI, with their defaults."""
    return [
        {"cohesion_gradient": 0.0, "saturated_unit_weight": layer.unit_weight} | layer.arguments()
        for layer in case.layers
    ]


DERIVED = {
    "layers": Derived(units.RATIO, _layers),
    "water_pressure": Derived(units.STRESS, lambda case: case.water_pressure),
}


def ground_extensions(depth: str, depth_symbol: str) -> list[Extension]:
    """The keys that are sampled only for a formula that takes them. `depth` names the cover or the depth."""
    dilation = Range("ψ/φ", 0, 1, bounds=(0, 1), log=False, ratio=("dilation_angle", "friction_angle"), often_low=True)
    water = Range(f"zw/{depth_symbol}", 0, 1, bounds=(-1e3, 1e3), log=False, ratio=("water_depth", depth))
    saturated = Range("γsat/γ", 1, 1.15, bounds=(0.5, 3), log=False, ratio=("saturated_unit_weight", "unit_weight"))
    gradient = Range("ρ/γ", 0, 0.1, bounds=(0, 1e3), log=False, ratio=("cohesion_gradient", "unit_weight"))
    return [
        Extension({"dilation_angle": "ground.dilation_angle"}, {"dilation_ratio": dilation}),
        Extension({"water_depth": "ground.water_depth"}, {"water_ratio": water}),
        Extension(
            {"saturated_unit_weight": "ground.saturated_unit_weight"},
            {"saturated_ratio": saturated},
            defaults={"saturated_unit_weight": lambda case: case.ground.unit_weight},
        ),
        Extension(
            {"cohesion_gradient": "ground.cohesion_gradient"},
            {"gradient_ratio": gradient},
            defaults={"cohesion_gradient": lambda case: 0.0},
        ),
    ]


def unseen_ground(case: CollapseCase, taken: Collection[str]) -> str | None:
    """What a user's function ignores of this case's ground, since it takes none of the keys that tell of it."""
    unseen = []
    if case.layers and "layers" not in taken:
        unseen.append("layers")
    if case.is_wet and not {"water_depth", "water_pressure"} & set(taken):
        unseen.append("water_depth")
    if case.ground.cohesion_gradient and "cohesion_gradient" not in taken:
        unseen.append("cohesion_gradient")
    if not unseen:
        return None
    words = f"does not take {listed(unseen)}, and so ignores that part of this case"
    return f"{words}. It is given the ground below the last layer" if "layers" in unseen else words
