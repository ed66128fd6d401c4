"""Comparisons and sentences that the studies of limit analysis share."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from benchmarks.core.case import Case
from benchmarks.core.findings import Basis, Comparison, validate, verify
from benchmarks.core.job import Result
from benchmarks.problems._limit.ground import Soil

SOUNDNESS = ("admissibility", "bracket")
"""The tolerances that `soundness` reads."""


def flow_rule(ground: Soil) -> str:
    """What the bounds assume of this ground's dilation."""
    if ground.associated:
        return (
            "The bounds assume associated flow, in which the ground dilates at its friction angle. Real sand and rods "
            "dilate less, and so may need more support and resist a rising door less: see ground.dilation_angle."
        )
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
    for name, result in unresolved.items():
        bracket = bracket_of(result)
        checks.append(validate(f"bracket, {name}", value=bracket, reference=0, scale=1, scale_name="1", band=target))
    return Basis("self", "limit analysis").on(checks)


@dataclass(frozen=True)
class Judged:
    """A formula's value beside the bounds for the same ground."""

    where: str
    value: float
    result: Result

    @property
    def middle(self) -> float:
        return sum(enclosure(self.result)) / 2

    @property
    def scale(self) -> float:
        return max(self.middle, self.result["floor"])

    @property
    def difference(self) -> float:
        return (self.value - self.middle) / self.scale

    @property
    def side(self) -> str:
        """Whether the value is below, within or above the bounds, allowing for the residuals of their fields."""
        low, high = enclosure(self.result)
        slack = 1e-5 * self.scale
        if self.value < low - slack:
            return "below"
        if self.value > high + slack:
            return "above"
        return "within"


def extremes(case: Case, formula: str, points: Sequence[Judged]) -> list[Comparison]:
    """The formula against the bounds, where it lies lowest and where highest."""
    # Where both give zero, the agreement says nothing of the formula's size.
    loaded = [point for point in points if point.value > 0 or point.middle > 0]
    ordered = sorted(loaded or points, key=lambda point: point.difference)
    if len(points) == 1:
        return [compare(case, formula, ordered[0])]
    return [compare(case, f"{formula}, lowest", ordered[0]), compare(case, f"{formula}, highest", ordered[-1])]


def compare(case: Case, name: str, point: Judged) -> Comparison:
    """One value against the middle of the bounds, with the bracket as its uncertainty."""
    low, high = enclosure(point.result)
    return validate(
        name,
        value=point.value,
        reference=point.middle,
        scale=point.scale,
        scale_name="collapse load" if point.scale == point.middle else "bracket's floor",
        band=case.tolerances["formula"],
        interval=(point.value - high, point.value - low),
        note=point.where,
        basis=Basis("model", name.partition(",")[0], "limit analysis"),
    )


def account(formula: str, points: Sequence[Judged]) -> str:
    """Where a formula lies beside the bounds, and how many times the collapse load it is, in words."""
    return " ".join(filter(None, [_sides_sentence(formula, points), _ratio_sentence(points)]))


def _sides_sentence(formula: str, points: Sequence[Judged]) -> str:
    if len(points) == 1:
        return f"{formula} lies {points[0].side} the bounds."
    counts = Counter(point.side for point in points)
    tally = ", ".join(f"{side} the bounds at {counts[side]}" for side in ("above", "within", "below") if counts[side])
    return f"{formula} lies {tally} of {len(points)} points."


def _ratio_sentence(points: Sequence[Judged]) -> str:
    """Empty if no point has a load large enough to divide by."""
    loaded = [point for point in points if point.result["low"] > point.result["floor"]]
    if not loaded:
        return ""
    least = min(point.value / point.result["high"] for point in loaded)
    most = max(point.value / point.result["low"] for point in loaded)
    sentence = f"It is {least:.2f} to {most:.2f} times the collapse load"
    standing = sum(point.result["stands"] for point in points)
    omitted = {"the ground stands": standing, "that load is near zero": len(points) - len(loaded) - standing}
    reasons = [f"{count} where {reason}" for reason, count in omitted.items() if count]
    if reasons:
        sentence += f", leaving out {' and '.join(reasons)}"
    return f"{sentence}."


def precision(results: Collection[Result]) -> str:
    """A sentence on the brackets, meshes and residuals."""
    residual = max(map(largest_residual, results))
    elements = max(map(element_count, results))
    brackets = [bracket_of(result) for result in results if not result["stands"]]
    sentence = f"Meshes have up to {elements:,} triangles, and the largest residual of any field is {residual:.0e}."
    if len(brackets) > 1:
        return f"The bracket has a median of {np.median(brackets):.1%} and is at most {max(brackets):.1%}. {sentence}"
    return f"The bracket is {brackets[0]:.1%}. {sentence}" if brackets else sentence
