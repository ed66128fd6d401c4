"""One limit analysis as a job."""

import math
from typing import TYPE_CHECKING, Any

from benchmarks.core.errors import InputError
from benchmarks.core.job import Job, Result
from benchmarks.problems._limit.table import LimitTable

if TYPE_CHECKING:
    from fem.limit.problem import Problem
    from fem.limit.result import Mechanism

VERSION = "2"
"""Raise this whenever the numbers of `fem.limit` change: saved jobs are keyed by it."""
STRENGTH_BRACKETS = 1.5
"""The target for the strength factor's bracket, over that for the load's."""


def bounds_job(shape: str, arguments: dict[str, Any], table: LimitTable, *, mechanism: bool = False) -> Job:
    """The job for one function of `fem.limit.shapes`. Impossible arguments are refused here, before any work."""
    from fem.limit import shapes

    build_problem = getattr(shapes, shape)
    try:
        build_problem(**arguments)
    except ValueError as error:
        raise InputError(str(error)) from error
    # A key that is left out stays out of the inputs, by which saved jobs are found.
    inputs = {"shape": shape, "arguments": arguments, "mechanism": mechanism, **table.model_dump(exclude_none=True)}
    return Job(limit_bounds, inputs, seconds=_expected_seconds(shape, table), version=VERSION)


def _expected_seconds(shape: str, table: LimitTable) -> float:
    """Roughly how long it takes to reach the target bracket or the largest mesh, whichever comes first."""
    to_target_bracket = (0.1 if shape in ("face", "shaft", "tunnel") else 0.03) / table.bracket
    to_largest_mesh = table.max_elements / 80
    searches = 1 if table.provided_pressure is None else 3
    return searches * min(to_target_bracket, to_largest_mesh)


def limit_bounds(
    *,
    shape: str,
    arguments: dict[str, Any],
    bracket: float,
    max_elements: int,
    mechanism: bool,
    provided_pressure: float | None = None,
) -> Result:
    """Both bounds on the load less its water, with their residuals and the steps of refinement.

    A case that is looked at by itself, and not as a point of a map, asks for the `mechanism`. It then also gets its
    strength factor, if it has a provided pressure or stands without one.
    """
    from fem.limit import NoAdmissibleFieldError, shapes
    from fem.limit.adapt import find_bounds

    problem = getattr(shapes, shape)(**arguments)
    try:
        bounds = find_bounds(problem, bracket=bracket, max_elements=max_elements)
    except NoAdmissibleFieldError as error:
        raise InputError(str(error)) from error
    water = bounds.water
    result: Result = {
        "low": bounds.low - water,
        "high": bounds.high - water,
        "bracket": bounds.bracket,
        "floor": problem.floor * problem.load_unit,
        "stands": bounds.stands_unsupported,
        "residuals": {name: float(f"{size:.2g}") for name, size in bounds.residuals.items()},
        "steps": [[step.elements, step.low - water, step.high - water, step.bracket] for step in bounds.steps],
        "warnings": list(bounds.warnings),
    }
    if mechanism:
        result["mechanism"] = _mechanism_as_json(bounds.mechanism, problem.length_unit)
        if problem.sense < 0 and (provided_pressure is not None or bounds.stands_unsupported):
            result["strength_factor"] = _strength_factor(problem, provided_pressure, bracket, max_elements)
    return result


def _strength_factor(problem: "Problem", pressure: float | None, bracket: float, max_elements: int) -> Result:
    """JSON has no infinity, so a factor above the range of the search has None for its high end."""
    from fem.limit.strength import find_strength_factor

    target = min(STRENGTH_BRACKETS * bracket, 1)
    factor = find_strength_factor(problem, pressure=pressure, bracket=target, max_elements=max_elements)
    return {
        "low": factor.low,
        "high": factor.high if math.isfinite(factor.high) else None,
        "blows_out": factor.blows_out,
        "warnings": list(factor.warnings),
    }


def _mechanism_as_json(mechanism: "Mechanism", length_unit: float) -> Result:
    """In the model's unit of length, with as many digits as a picture needs."""
    return {
        "points": (mechanism.points / length_unit).round(5).tolist(),
        "triangles": mechanism.triangles.tolist(),
        "velocity": mechanism.velocity.round(3).tolist(),
    }
