"""The mistakes that any formula can have, for `check-power` to put into a problem's formulas."""

import functools
import math
from collections.abc import Callable, Mapping
from dataclasses import replace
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


def rounded(function: Function, digits: int) -> Function:
    """The function with its results rounded to some significant digits."""

    @functools.wraps(function)
    def rounding(**arguments: Any) -> Mapping[str, float]:
        return {name: float(f"{value:.{digits}g}") for name, value in function(**arguments).items()}

    return rounding


def with_mistakes(
    name: str, function: Function, *, stress: str = "unit_weight", exact: bool = False, **options: Any
) -> dict[str, Subject]:
    """A formula as it is, and with each usual mistake.

    It must take the friction angle and `stress`, and use any angle as it comes. A factor on the angle can be told from
    the formula's own error only if it is `exact`. `options` are those of `check`.
    """

    def faulty(faulty_function: Function, cause: str) -> Subject:
        return Subject(faulty_function, faulty=True, cause=cause, options=options)

    def with_factor(factor: float, cause: str) -> Subject:
        subject = faulty(changed(function, friction_angle=factor), cause)
        return subject if exact else replace(subject, cause="", also_true=[cause])

    in_radians = changed(function, friction_angle=math.degrees(1))
    return {
        name: Subject(function, options=options),
        f"{name}: the result in thousands": faulty(changed(function, result=1e-3), "units"),
        f"{name}: the other sign": faulty(changed(function, result=-1), "the sign"),
        f"{name}: {stress} taken in thousands": faulty(changed(function, **{stress: 1e3}), "units"),
        f"{name}: degrees used as radians": faulty(in_radians, "degrees for radians"),
        f"{name}: φ/2 for φ": with_factor(0.5, "twice the friction_angle"),
        f"{name}: 1.3φ for φ": with_factor(1.3, "0.7692 times the friction_angle"),
    }
