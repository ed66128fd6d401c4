"""One value of a formula beside a judge's interval, and the verdict that follows."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from benchmarks.core.case import Tolerance
from benchmarks.core.findings import Answer, Basis, Comparison, Verdict, validate, verify, within_band
from benchmarks.core.formula import Formula
from benchmarks.core.judge import Interval
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.problem import Measure, Scale

ESTIMATE_MARGIN = 10
"""How many times its own error estimate an exact judge is allowed to be off."""
ROUNDING_ALLOWANCE = 1e-5
"""A right formula typed as the paper gives it loses digits in a very thin ring, and must still pass."""


@dataclass(frozen=True)
class Pairing:
    """The verdict follows from the formula, the case, the judge and the band, and from nothing else."""

    formula: Formula
    judged: JudgedCase
    quantity: str
    value: float

    @property
    def interval(self) -> Interval:
        return self.judged.judgement.quantities[self.quantity]

    @property
    def measure(self) -> Measure:
        return self.judged.problem.quantities[self.quantity]

    @property
    def own_scale(self) -> Scale:
        """The quantity's scale before any floor, such as the peak of its field."""
        return self.judged.scales[self.quantity]

    @property
    def judge_band(self) -> Tolerance:
        """The band that applies unless the user states one."""
        return self.judged.judgement.band or self.judged.problem.band

    @property
    def stated_band(self) -> Tolerance | None:
        """The user's, from `--band` or from the case file."""
        return self.formula.band or self.judged.case.tolerances.get("formula")

    @property
    def band(self) -> Tolerance:
        return self.stated_band or self.judge_band

    @property
    def verification(self) -> bool:
        """Whether it passes or fails: the judge solves the same equations, and the formula is bound to meet them."""
        return self.judged.judgement.exact and (self.formula.exact or self.formula.band is not None)

    @property
    def tests_exactness(self) -> bool:
        return self.verification and self.stated_band is None

    @cached_property
    def design_scale(self) -> Scale:
        """The scale for a band or a side, on which an error that no design would feel is small."""
        floor = self.measure.floor
        if floor is None:
            return self.own_scale
        return max(self.own_scale, floor(self.judged.case, self.judged.values), key=_size)

    @property
    def named_scale(self) -> Scale:
        """The scale that this pairing's difference is a share of, with its name."""
        return self.own_scale if self.tests_exactness else self.design_scale

    @property
    def scale(self) -> float:
        return _size(self.named_scale)

    @property
    def size(self) -> float:
        """The scale, or the judge's value where that is larger, as a ratio with a scale of 1 can be."""
        return max(self.scale, abs(self.interval.middle))

    @property
    def difference(self) -> float:
        return (self.value - self.interval.middle) / self.scale

    @cached_property
    def water(self) -> float:
        """The part of a load that is the water's, which formula and judge share and no verdict counts."""
        return self.measure.water(self.judged.case)

    @property
    def stands(self) -> bool:
        """Whether formula and judge both say that the ground needs no support, which tests nothing."""
        return self.measure.clipped and max(self.value, self.interval.high) <= self.water + 1e-9 * self.scale

    @cached_property
    def allowed(self) -> float:
        """The largest difference that passes or agrees, in the quantity's unit."""
        if not self.verification:
            return self.band.value * self.scale
        if self.tests_exactness:
            for_formula = ROUNDING_ALLOWANCE * self.size + self.formula.rounding.get(self.quantity, 0.0)
        else:
            for_formula = self.band.value * self.scale
        return for_formula + ESTIMATE_MARGIN * (self.interval.high - self.interval.low) / 2

    @cached_property
    def verdict(self) -> Verdict | None:
        if self.verification:
            return "PASS" if abs(self.value - self.interval.middle) <= self.allowed else "FAIL"
        if self.judged.judgement.withheld:
            return None
        return within_band(self.value - self.interval.high, self.value - self.interval.low, self.allowed)

    @property
    def shortfall(self) -> float:
        """How far the formula's magnitude lies below the least that the judge allows, in the quantity's unit."""
        least = max(self.interval.low - self.water, self.water - self.interval.high, 0.0)
        return least - abs(self.value - self.water)

    @property
    def unsafe(self) -> bool | None:
        """Below a rigorous lower bound, or else below the judge by more than the band. None if neither side is safe."""
        judgement = self.judged.judgement
        if judgement.withheld or not self.measure.demand(self.judged.case):
            return None
        # A bound is proven only to the residuals of its field.
        share = ROUNDING_ALLOWANCE if judgement.rigorous else self.band.value
        return bool(self.shortfall > max(share * _size(self.design_scale), self.allowed if self.verification else 0.0))

    def answer(self, benchmark: str) -> Answer:
        """The pairing as it is saved, under the name of its benchmark or case file."""
        return Answer(
            **answer_context(self.formula, self.judged, benchmark),
            quantity=self.quantity,
            quantity_title=self.measure.title,
            unit=self.measure.unit,
            value=self.value,
            low=self.interval.low,
            high=self.interval.high,
            verdict=self.verdict,
            unsafe=self.unsafe,
            difference=self.difference,
            scale=self.scale,
            scale_name=self.named_scale[1],
            band=self.allowed / self.scale,
            leading=self.measure.leading,
            note=self.judged.judgement.withheld or self.judged.judgement.caveat,
            stands=self.stands,
            water=self.water,
            exactness=self.tests_exactness,
        )

    def comparison(self, name: str, note: str = "") -> Comparison:
        """The same as a row of `errors.csv`. It is given this pairing's tolerance, and so comes to its verdict."""
        withheld = self.judged.judgement.withheld
        shared: dict[str, Any] = {
            "value": self.value,
            "reference": self.interval.middle,
            "scale": self.scale,
            "scale_name": self.named_scale[1],
            "unit": self.measure.unit,
            "note": withheld or note,
            "basis": Basis(self.judged.judgement.evidence, "the formula", self.judged.judge_title),
        }
        if not self.verification:
            interval = (self.value - self.interval.high, self.value - self.interval.low)
            return validate(name, band=None if withheld else self.band, interval=interval, **shared)
        if self.tests_exactness:
            for_formula = f"{ROUNDING_ALLOWANCE:g} for the formula's rounding"
            if self.quantity in self.formula.rounding:
                for_formula += " and half of the last digit that it gives"
        else:
            for_formula = f"the band of {self.band.value:g}"
        reason = f"{ESTIMATE_MARGIN} times the judge's own error estimate in that case, plus {for_formula}."
        return verify(name, tolerance=Tolerance(value=self.allowed / self.scale, reason=reason), **shared)


def _size(scale: Scale) -> float:
    size, _name = scale
    return size


def answer_context(formula: Formula, judged: JudgedCase, benchmark: str) -> dict[str, Any]:
    """The fields that all answers of one formula in one judged case share."""
    return {
        "case": benchmark,  # The released name of the field.
        "case_id": judged.case_id,
        "case_label": judged.label,
        "problem": judged.problem.name,
        "where": judged.where,
        "practical": judged.is_practical,
        "formula": formula.name,
        "formula_title": formula.title,
        "judge": judged.judge.name,
        "judge_title": judged.judge_title,
        "assumptions": judged.assumptions,
        "rigorous": judged.judgement.rigorous,
        "evidence": judged.judgement.evidence,
    }
