"""Comparisons and sentences that the studies of limit analysis share."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from benchmarks.core.case import Case, Tolerance
from benchmarks.core.findings import Basis, Comparison, validate, verify
from benchmarks.core.job import Result
from benchmarks.problems._limit.case import CollapseCase
from benchmarks.problems._limit.table import LimitTable

SOUNDNESS = ("admissibility", "bracket")
"""The tolerances that `soundness` reads."""
_SELF = Basis("self", "limit analysis")


def flow_rule(case: CollapseCase) -> str:
    """What the bounds assume of this ground's dilation."""
    if case.associated:
        return (
            "The bounds assume associated flow, in which the ground dilates at its friction angle. Real sand "
            "dilates less, and so may fail sooner: see ground.dilation_angle."
        )
    if case.layers:
        return (
            "This is an estimate, not a bound. Davis's rule reduces the strength of each ground that dilates less than "
            "its friction angle, and the low and high values enclose the collapse load of that weaker ground."
        )
    ground = case.ground
    reduced = ground.associated_arguments()
    return (
        f"This is an estimate, not a bound. For a dilation angle of {ground.dilation_angle:g}°, Davis's rule puts "
        f"φ* = {reduced['friction_angle']:.2f}° and c* = {reduced['cohesion'] / 1e3:.4g} kPa in place of the ground's "
        "strength, and the low and high values enclose the collapse load of that weaker ground."
    )


def enclosure(result: Result) -> tuple[float, float]:
    """The bounds on a load that cannot pull: zero where the ground stands by itself."""
    if result["stands"]:
        return 0.0, 0.0
    return max(result["low"], 0.0), max(result["high"], 0.0)


def element_count(result: Result) -> int:
    """The number of triangles in the last mesh."""
    elements, *_ = result["steps"][-1]
    return elements


def largest_residual(result: Result) -> float:
    """How far the final fields break the condition that they meet least well."""
    return max(result["residuals"].values())


def bracket_of(result: Result) -> float:
    """The bracket as it was solved, with any part below zero. Ground that is proved to stand needs none."""
    return 0.0 if result["stands"] else result["bracket"]


def soundness(case: Case, results: Collection[Result], unresolved: Mapping[str, Result] = {}) -> list[Comparison]:
    """The order and the width of the bracket, each at its worst. An `unresolved` point gets its own verdict.

    Residuals are no check here: the model has already discarded every field whose residual is too large.
    """
    target = case.tolerances["bracket"]
    signed_brackets = [result["bracket"] for result in results]
    brackets = [bracket_of(result) for result in results if result not in unresolved.values()]
    checks = [
        verify("low below high", value=signed_brackets, tolerance=case.tolerances["admissibility"], side="at least"),
        verify("bracket", value=brackets, tolerance=target, side="at most"),
    ]
    checks += [_missed(f"bracket misses its target, {name}", result, target) for name, result in unresolved.items()]
    return _SELF.on(checks)


def missed_bracket(name: str, result: Result, table: LimitTable) -> Comparison:
    """The bracket of a single case against the target that it did not reach."""
    return _missed(name, result, Tolerance(value=table.bracket, reason="The target of refinement, limit.bracket."))


def _missed(name: str, result: Result, target: Tolerance) -> Comparison:
    return validate(name, value=bracket_of(result), reference=0, scale=1, scale_name="1", band=target, basis=_SELF)


def bracket_warnings(result: Result) -> list[str]:
    """That the bracket missed its target, and why. The model's warnings end with the cause."""
    return [
        f"The bracket misses its target and is {100 * result['bracket']:.3g} % wide: {warning.rpartition(': ')[2]}. "
        "The bounds still hold."
        for warning in result["warnings"]
    ]


def precision(results: Collection[Result]) -> str:
    """A sentence on the brackets, meshes and residuals."""
    residual = max(map(largest_residual, results))
    elements = max(map(element_count, results))
    brackets = [bracket_of(result) for result in results if not result["stands"]]
    sentence = f"Meshes have up to {elements:,} triangles, and the largest residual of any field is {residual:.0e}."
    if len(brackets) > 1:
        return f"The bracket has a median of {np.median(brackets):.1%} and is at most {max(brackets):.1%}. {sentence}"
    return f"The bracket is {brackets[0]:.1%}. {sentence}" if brackets else sentence


def overlap(case: Case, name: str, ours: tuple[float, float], theirs: tuple[float, float]) -> list[Comparison]:
    """Two brackets of one value overlap: neither lies wholly above the other."""
    shared: dict[str, Any] = {"scale": theirs[1], "scale_name": "reference", "tolerance": case.tolerances["enclosure"]}
    return [
        verify(f"{name}: low", value=ours[0], reference=theirs[1], side="at most", **shared),
        verify(f"{name}: high", value=ours[1], reference=theirs[0], side="at least", **shared),
    ]
