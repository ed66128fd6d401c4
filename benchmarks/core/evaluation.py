"""Formulas against judged cases. Every task takes this path, and each pair ends as answers or as a gap."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from benchmarks.core.errors import FormulaError
from benchmarks.core.field_pairing import SampledField, pair_field, sample_field
from benchmarks.core.findings import Answer, Gap, GapKind
from benchmarks.core.formula import Formula
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.pairing import Pairing, answer_context
from benchmarks.core.terms import Field


@dataclass(frozen=True)
class Reply:
    """What a formula gives in one case."""

    values: Mapping[str, float] = field(default_factory=dict)
    fields: Mapping[str, SampledField] = field(default_factory=dict)
    """Those that the judge has too, at the places where they are compared."""
    curves: Mapping[str, Field] = field(default_factory=dict)
    """Every field, as a function of the place."""
    warnings: Sequence[str] = ()
    declined: str = ""
    """Why the formula does not claim the case."""
    fault: str = ""
    """How it went wrong, to follow its name: "raised ValueError: math domain error"."""


@dataclass(frozen=True)
class Trial:
    """One formula against one judge in one case."""

    formula: Formula
    judged: JudgedCase
    reply: Reply

    def pairing(self, name: str) -> Pairing | None:
        """One field or quantity, if both the formula and the judge give it."""
        if name in self.reply.fields:
            return pair_field(self.formula, self.judged, name, self.reply.fields[name])
        if name not in self.reply.values or name not in self.judged.scales:
            return None
        measure = self.judged.problem.quantities[name]
        value = self.reply.values[name]
        if measure.clipped:
            value = max(value, measure.water(self.judged.case))
        return Pairing(self.formula, self.judged, name, value)

    @cached_property
    def pairings(self) -> dict[str, Pairing]:
        """In the problem's order, whatever the formula's."""
        names = (*self.judged.problem.quantities, *self.reply.fields)
        return {name: pairing for name in names if (pairing := self.pairing(name))}

    def answers(self, benchmark: str) -> list[Answer]:
        """Empty exactly when there is a gap."""
        if self.reply.fault:
            return [self._failure(benchmark)]
        return [pairing.answer(benchmark) for pairing in self.pairings.values()]

    def gap(self, benchmark: str) -> Gap | None:
        if self.reply.fault or self.pairings:
            return None
        kind, reason = self._why_no_answer()
        return Gap(
            case=benchmark,
            case_id=self.judged.case_id,
            case_label=self.judged.label,
            where=self.judged.where,
            formula=self.formula.name,
            judge=self.judged.judge.name,
            judge_title=self.judged.judge_title,
            kind=kind,
            reason=reason.rstrip("."),
        )

    def _why_no_answer(self) -> tuple[GapKind, str]:
        judgement = self.judged.judgement
        if self.reply.declined:
            return "declined", self.reply.declined
        if judgement.refusal:
            return "refused", judgement.refusal
        if judgement.failure:
            return "no result", judgement.failure
        return "no quantity", f"it gives nothing here that {self.judged.judge_title} gives"

    def _failure(self, benchmark: str) -> Answer:
        """A formula that gives no number fails, beside what it should have given."""
        judged = self.judged
        measures = judged.problem.quantities
        quantity = max(judged.values, key=lambda name: measures[name].leading, default="")
        interval = judged.judgement.quantities.get(quantity)
        scale, scale_name = judged.scales.get(quantity, (1.0, "1"))
        return Answer(
            **answer_context(self.formula, judged, benchmark),
            quantity=quantity,
            unit=measures[quantity].unit if quantity else "",
            value=math.nan,
            low=interval.low if interval else math.nan,
            high=interval.high if interval else math.nan,
            verdict="FAIL",
            unsafe=None,
            difference=math.nan,
            scale=scale,
            scale_name=scale_name,
            band=0.0,
            note=self.reply.fault,
        )


@dataclass(frozen=True)
class Evaluation:
    """A trial for every formula and judged case. `name` is that of the benchmark or case file."""

    name: str
    trials: Sequence[Trial]

    @cached_property
    def answers(self) -> list[Answer]:
        return [answer for trial in self.trials for answer in trial.answers(self.name)]

    @cached_property
    def gaps(self) -> list[Gap]:
        return [gap for trial in self.trials if (gap := trial.gap(self.name))]


def evaluate(
    formulas: Iterable[Formula],
    judged_cases: Sequence[JudgedCase],
    *,
    name: str,
    watch: Callable[[Sequence[JudgedCase]], Iterable[JudgedCase]] = iter,
) -> Evaluation:
    """Set every formula against every judged case. `watch` hands the cases over, and may show the progress."""
    return Evaluation(name, [try_formula(formula, judged) for formula in formulas for judged in watch(judged_cases)])


def try_formula(formula: Formula, judged: JudgedCase) -> Trial:
    return Trial(formula, judged, _reply(formula, judged))


def _reply(formula: Formula, judged: JudgedCase) -> Reply:
    judgement = judged.judgement
    if reason := formula.declines(judged.case):
        return Reply(declined=reason)
    if judgement.refusal or judgement.failure:
        return Reply()
    try:
        solution = formula.solve(judged.case)
        compared = [name for name in solution.fields if name in judgement.fields and name in judged.problem.fields]
        fields = {name: sample_field(solution.fields[name], judgement.fields[name]) for name in compared}
    except FormulaError as error:
        return Reply(fault=error.fault)
    except Exception as error:
        # A formula says beforehand which cases it declines, so whatever it raises here is its own failure.
        return Reply(fault=f"raised {type(error).__name__}: {error}")
    for name, sampled in fields.items():
        # Any other NaN would be passed over, as if its place had been left out.
        if not solution.leaves_places_out and not np.isfinite(sampled.values).all():
            return Reply(fault=f"gave a {name} that is not a finite number everywhere")
    values = {name: quantity.value for name, quantity in solution.quantities.items()}
    return Reply(values, fields, solution.fields, solution.warnings)
