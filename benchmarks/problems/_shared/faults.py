"""The mistakes that any formula can have, for `check-power` to put into a problem's formulas."""

import functools
import math
from collections.abc import Callable, Mapping
from typing import Any

from benchmarks.core.problem import Subject

Function = Callable[..., Mapping[str, float]]


def changed(function: Function, result: float = 1.0, **factors: float) -> Function:
    """The function with its results multiplied by `result`, and the named arguments by their `factors`."""

    @functools.wraps(function)
    def faulty(**arguments: Any) -> Mapping[str, float]:
        scaled = {key: factor * arguments[key] for key, factor in factors.items()}
        return {name: result * value for name, value in function(**arguments | scaled).items()}

    return faulty


def with_mistakes(name: str, function: Function, *, stress: str = "unit_weight", **options: Any) -> dict[str, Subject]:
    """A formula as it is, with each usual mistake, and with two slips that no usual mistake explains.

    It must take the friction angle and `stress`, and use any angle as it comes. `options` are those of `check`.
    """

    def faulty(faulty_function: Function, cause: str = "") -> Subject:
        return Subject(faulty_function, faulty=True, cause=cause, options=options)

    return {
        name: Subject(function, options=options),
        f"{name}: the result in thousands": faulty(changed(function, result=1e-3), "units"),
        f"{name}: the other sign": faulty(changed(function, result=-1), "the sign"),
        f"{name}: {stress} taken in thousands": faulty(changed(function, **{stress: 1e3}), "units"),
        f"{name}: degrees used as radians": faulty(
            changed(function, friction_angle=math.degrees(1)), "degrees for radians"
        ),
        f"{name}: φ/2 for φ": faulty(changed(function, friction_angle=0.5)),
        f"{name}: 1.3φ for φ": faulty(changed(function, friction_angle=1.3)),
    }
