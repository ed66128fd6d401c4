"""One limit analysis as a job."""

from typing import TYPE_CHECKING, Any

from benchmarks.core.errors import InputError
from benchmarks.core.job import Job, Result
from benchmarks.problems._limit.table import LimitTable

if TYPE_CHECKING:
    from fem.limit.result import Mechanism

VERSION = "2"
"""Raise this whenever the numbers of `fem.limit` change: saved jobs are keyed by it."""


def bounds_job(shape: str, arguments: dict[str, Any], table: LimitTable, *, mechanism: bool = False) -> Job:
    """The job for one function of `fem.limit.shapes`. Impossible arguments are refused here, before any work."""
    from fem.limit import shapes

    build_problem = getattr(shapes, shape)
    try:
        build_problem(**arguments)
    except ValueError as error:
        raise InputError(str(error)) from error
    inputs = {"shape": shape, "arguments": arguments, "mechanism": mechanism, **table.model_dump()}
    return Job(limit_bounds, inputs, seconds=_expected_seconds(shape, table), version=VERSION)


def _expected_seconds(shape: str, table: LimitTable) -> float:
    """Roughly how long it takes to reach the target bracket or the largest mesh, whichever comes first."""
    to_target_bracket = (0.1 if shape in ("face", "shaft") else 0.03) / table.bracket
    to_largest_mesh = table.max_elements / 80
    return min(to_target_bracket, to_largest_mesh)


def limit_bounds(
    *, shape: str, arguments: dict[str, Any], bracket: float, max_elements: int, mechanism: bool
) -> Result:
    """Both bounds, with their residuals, the steps of refinement and, if asked for, the mechanism."""
    from fem.limit import NoAdmissibleFieldError, shapes
    from fem.limit.adapt import find_bounds

    problem = getattr(shapes, shape)(**arguments)
    try:
        bounds = find_bounds(problem, bracket=bracket, max_elements=max_elements)
    except NoAdmissibleFieldError as error:
        raise InputError(str(error)) from error
    result: Result = {
        "low": bounds.low,
        "high": bounds.high,
        "bracket": bounds.bracket,
        "floor": problem.floor * problem.load_unit,
        "stands": bounds.stands_unsupported,
        "residuals": {name: float(f"{size:.2g}") for name, size in bounds.residuals.items()},
        "steps": [[step.elements, step.low, step.high, step.bracket] for step in bounds.steps],
        "warnings": list(bounds.warnings),
    }
    if mechanism:
        result["mechanism"] = _mechanism_as_json(bounds.mechanism, problem.length_unit)
    return result


def _mechanism_as_json(mechanism: "Mechanism", length_unit: float) -> Result:
    """In the model's unit of length, with as many digits as a picture needs."""
    return {
        "points": (mechanism.points / length_unit).round(5).tolist(),
        "triangles": mechanism.triangles.tolist(),
        "velocity": mechanism.velocity.round(3).tolist(),
    }
