"""From a formula's value and a judge's interval to an answer. Every task takes this path."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from benchmarks.core.case import Case, Tolerance
from benchmarks.core.findings import Answer, Basis, Comparison, Verdict, validate, verify, within_band
from benchmarks.core.formula import Formula
from benchmarks.core.judge import Interval, Judge, Judgement
from benchmarks.core.problem import Measure, Problem
from benchmarks.core.space import Arguments, Space

ESTIMATE_MARGIN = 10
ROUNDING_ALLOWANCE = 1e-5
"""A right formula typed as the paper gives it loses digits in a very thin ring, and must still pass."""


def place_of(space: Space, arguments: Arguments) -> dict[str, Any]:
    """The parameters that have no dimension, by their labels, and the choices."""
    labels = {key: span.label for key, span in space.ranges.items() if span.dimension.bare}
    parameters = space.parameters_of(arguments)
    found = {label: parameters.get(key) for key, label in (labels | {key: key for key in space.choices}).items()}
    # Six digits, so that a ratio of rounded lengths is the round number that it was meant to be.
    return {label: float(f"{v:.6g}") if isinstance(v, float) else v for label, v in found.items() if v is not None}


@dataclass(frozen=True)
class Point:
    """A case with one judge's judgement of it."""

    problem: Problem
    case: Case
    judge: Judge
    judgement: Judgement

    @property
    def title(self) -> str:
        return self.judgement.label or self.judge.title

    @cached_property
    def arguments(self) -> dict[str, Any]:
        return self.problem.space.arguments_of(self.case)

    @cached_property
    def parameters(self) -> dict[str, Any]:
        return self.problem.space.parameters_of(self.arguments)

    @cached_property
    def where(self) -> dict[str, Any]:
        return {**place_of(self.problem.space, self.arguments), **self.problem.unsampled(self.case)}

    @cached_property
    def scales(self) -> dict[str, tuple[float, str]]:
        """For each quantity that both a formula and this judge can give, its scale and the scale's name."""
        measures, found = self.problem.quantities, self.judgement.quantities
        values = {name: interval.middle for name, interval in found.items() if name in measures}
        rules = {name: measures[name].scale for name in values}
        return {
            name: rule(self.case, values) if rule else (abs(values[name]) or 1.0, "judge's value")
            for name, rule in rules.items()
        }

    def answers(self, formula: Formula, name: str, case: Case | None = None) -> tuple[list[Answer], Sequence[str]]:
        """A formula's answers here and its warnings; none unless it claims the case. It may be given another `case`."""
        case = case or self.case
        if formula.declines(case):
            return [], ()
        solution = formula.solve(case)
        values = {quantity: found.value for quantity, found in solution.quantities.items()}
        pairings = self.pairings(values, exact=formula.exact, band=case.tolerances.get("formula"))
        return [pairing.answer(name, formula.name) for pairing in pairings.values()], solution.warnings

    def pairings(self, values: Mapping[str, float], *, exact: bool, band: Tolerance | None) -> dict[str, "Pairing"]:
        """A formula's values beside the judge's. Only an `exact` formula can pass or fail."""
        return {
            name: Pairing(
                self,
                name,
                max(value, 0.0) if self.problem.quantities[name].clipped else value,
                exact and self.judgement.exact,
                band,
            )
            for name, value in values.items()
            if name in self.scales
        }


@dataclass(frozen=True)
class Pairing:
    """One value beside a judge's interval. `stated` is the user's own band."""

    point: Point
    quantity: str
    value: float
    verification: bool
    stated: Tolerance | None = None

    @property
    def interval(self) -> Interval:
        return self.point.judgement.quantities[self.quantity]

    @property
    def measure(self) -> Measure:
        return self.point.problem.quantities[self.quantity]

    @property
    def named_scale(self) -> tuple[float, str]:
        return self.point.scales[self.quantity]

    @property
    def scale(self) -> float:
        return self.named_scale[0]

    @property
    def size(self) -> float:
        """The scale, or the judge's value where that is larger, as a ratio with a scale of 1 can be."""
        return max(self.scale, abs(self.interval.middle))

    @property
    def difference(self) -> float:
        return (self.value - self.interval.middle) / self.scale

    @property
    def band(self) -> Tolerance:
        return self.stated or self.point.judgement.band or self.point.problem.band

    @cached_property
    def allowed(self) -> float:
        """The largest difference that passes or agrees, in the quantity's unit."""
        if not self.verification:
            return self.band.value * self.scale
        own = self.stated.value * self.scale if self.stated else ROUNDING_ALLOWANCE * self.size
        return own + ESTIMATE_MARGIN * (self.interval.high - self.interval.low) / 2

    @cached_property
    def verdict(self) -> Verdict | None:
        if self.verification:
            return "PASS" if abs(self.value - self.interval.middle) <= self.allowed else "FAIL"
        if self.point.judgement.withheld:
            return None
        return within_band(self.value - self.interval.high, self.value - self.interval.low, self.allowed)

    @property
    def unsafe(self) -> bool | None:
        """Below a rigorous lower bound, or else below the judge by more than the band, in magnitude."""
        judgement, (low, high) = self.point.judgement, (self.interval.low, self.interval.high)
        if judgement.withheld or not self.measure.demand(self.point.case):
            return None
        # A bound is proven only to the residuals of its field.
        slack = ROUNDING_ALLOWANCE * self.scale if judgement.rigorous else self.allowed
        return bool(abs(self.value) < max(low, -high, 0.0) - slack)

    def comparison(self, name: str, note: str = "") -> Comparison:
        low, high, withheld = self.interval.low, self.interval.high, self.point.judgement.withheld
        shared: dict[str, Any] = {"value": self.value, "reference": self.interval.middle, "scale": self.scale}
        shared |= {"scale_name": self.named_scale[1], "note": withheld or note}
        shared["unit"] = self.measure.unit
        shared["basis"] = Basis("model", "the formula", self.point.title)
        if not self.verification:
            band = None if withheld else self.band
            return validate(name, band=band, interval=(self.value - high, self.value - low), **shared)
        own = (
            f"the band of {self.band.value:g}" if self.stated else f"{ROUNDING_ALLOWANCE:g} for the formula's rounding"
        )
        reason = f"{ESTIMATE_MARGIN} times the judge's own error estimate in that case, plus {own}."
        return verify(name, tolerance=Tolerance(value=self.allowed / self.scale, reason=reason), **shared)

    def answer(self, case: str, formula: str) -> Answer:
        point, measure = self.point, self.measure
        return Answer(
            case=case,
            formula=formula,
            quantity=self.quantity,
            unit=measure.unit,
            value=self.value,
            judge=point.judge.name,
            low=self.interval.low,
            high=self.interval.high,
            verdict=self.verdict if math.isfinite(self.difference) else "FAIL",
            unsafe=self.unsafe,
            difference=self.difference,
            scale=self.scale,
            scale_name=self.named_scale[1],
            band=self.allowed / self.scale,
            problem=point.problem.name,
            judge_title=point.title,
            rigorous=point.judgement.rigorous,
            leading=measure.leading,
            where=point.where,
            note=point.judgement.withheld,
        )


def worst_answer(answers: Iterable[Answer]) -> Answer:
    """Among the leading ones if any: one that is unsafe before one that is not, and then the furthest off."""
    return max(answers, key=lambda answer: (answer.leading, bool(answer.unsafe), abs(answer.difference)))


def per_cent(share: float) -> str:
    return f"{100 * share:+.{0 if abs(share) >= 0.1 else 1}f} %" if abs(share) >= 1e-3 else f"{100 * share:+.1g} %"
