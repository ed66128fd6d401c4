"""The strength factor of a limit analysis, as quantities and in words."""

from benchmarks.core.job import Result
from benchmarks.core.solution import Quantity
from benchmarks.problems._limit.case import CollapseCase

LEAST_FACTOR = 1.25
"""A strength factor that may be below this gets a warning."""


def strength_quantities(factor: Result) -> dict[str, Quantity]:
    """Both ends of the factor. One above the range of the search has no high end."""
    ends = {f"strength_factor_{end}": factor[end] for end in ("low", "high")}
    return {name: Quantity(value, "") for name, value in ends.items() if value is not None}


def strength_sentence(case: CollapseCase, factor: Result) -> str:
    """The factor, with the support that it is for and what it means."""
    provided = case.limit.provided_pressure
    if provided is not None:
        support = f"With a support pressure of {provided / 1e3:.4g} kPa"
    elif case.water_pressure:
        support = "With a support that holds back the water alone"
    else:
        support = "Without support"
    kind = "strength factor" if case.associated else "estimated strength factor"
    return f"{support}, the {kind} is {_range_words(factor)}: {_meaning(factor)}."


def _range_words(factor: Result) -> str:
    if factor["high"] is None:
        return f"above {factor['low']:.3g}" if factor["low"] else "unknown"
    if factor["low"] == 0:
        return f"below {factor['high']:.2f}"
    return f"{factor['low']:.2f} to {factor['high']:.2f}"


def _meaning(factor: Result) -> str:
    if factor["high"] is not None and factor["high"] <= 1:
        return "the pressure blows the ground out" if factor["blows_out"] else "the ground collapses"
    if factor["low"] < 1:
        return "the pressure may blow the ground out" if factor["blows_out"] else "the ground may collapse"
    if factor["high"] is None:
        return "the ground stands even with c and tan φ divided by that"
    loss = 1 - 2 / (factor["low"] + factor["high"])
    ending = "let the pressure blow it out" if factor["blows_out"] else "bring it down"
    return f"the ground stands, and about {100 * loss:.0f} % less strength would {ending}"


def strength_warnings(factor: Result) -> list[str]:
    """That the margin is small, or that the factor is known less well than was asked."""
    warnings = [f"{warning[0].upper()}{warning[1:]}." for warning in factor["warnings"]]
    if factor["low"] < LEAST_FACTOR:
        verb = "is" if factor["high"] is not None and factor["high"] < LEAST_FACTOR else "may be"
        warnings.append(f"The strength factor {verb} below {LEAST_FACTOR:g}, which is too little margin for a design.")
    return warnings
