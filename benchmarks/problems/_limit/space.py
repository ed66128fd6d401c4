"""What the problems with a collapse load share: the ground that is sampled, and the scale of a difference."""

from collections.abc import Callable, Mapping

from benchmarks.core import units
from benchmarks.core.space import Range
from benchmarks.problems._limit.case import CaseType

GROUND = {name: f"ground.{name}" for name in ("unit_weight", "friction_angle", "cohesion", "surcharge")}
"""The ground's arguments of a formula, each with its key in the case file."""
ORDINARY = {"cohesion": 0, "surcharge": 0}
"""What a formula is taken to assume if it has no such argument."""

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


def load_scale(
    quantity: str, natural: Callable[[CaseType], float]
) -> Callable[[CaseType, Mapping[str, float]], tuple[float, str]]:
    """The judge's load, but at least a twentieth of the case's `natural` one, since ground may stand alone."""

    def scale(case: CaseType, values: Mapping[str, float]) -> tuple[float, str]:
        floor = _FLOOR * natural(case)
        return (values[quantity], "model's value") if values[quantity] >= floor else (floor, "load's floor")

    return scale
