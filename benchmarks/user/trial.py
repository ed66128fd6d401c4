"""One lining case, answered by a formula and by the FEM."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from benchmarks.errors import InputError
from benchmarks.problems._lining_fields import RING_QUANTITIES, STIFFNESSES, field_of, scale_of, unit_of
from benchmarks.provenance import core_count
from benchmarks.running import pool
from benchmarks.running.progress import progress
from benchmarks.running.worker import Crash
from benchmarks.user.function import Answer, Inputs, inputs_text
from benchmarks.user.sampling import ARGUMENTS

_AT_PLACES = (f"{field}_{place}" for field in RING_QUANTITIES for place in ("crown", "springline"))
UNITS = {name: unit_of(name) for name in (*_AT_PLACES, "thrust_mean", *STIFFNESSES)}

_SECONDS_PER_CASE = 0.03

ESTIMATE_MARGIN = 10
ROUNDING_ALLOWANCE = 1e-5
"""A right formula typed as the paper gives it loses digits in a very thin ring, and must still pass."""


@dataclass(frozen=True)
class Judgement:
    """The FEM's value of each quantity, its own estimate of that value's error, and the scale of errors."""

    values: Mapping[str, float]
    estimates: Mapping[str, float]
    scales: Mapping[str, float]


def judge(case: Inputs) -> Judgement:
    """Solve a case with the FEM. Answers are kept, since a test suite checks many formulas on one sample."""
    return _judge(tuple(case[name] for name in ARGUMENTS))


def judge_in_processes(cases: Sequence[Inputs]) -> list[Judgement]:
    """The same for many cases on every core, with a progress bar."""
    judgements = {}
    with progress("cases", [_SECONDS_PER_CASE] * len(cases), core_count()) as finish:
        for index, outcome in pool.in_processes(judge, [(case,) for case in cases]):
            if isinstance(outcome, Crash):
                fault = InputError if outcome.bad_input else RuntimeError
                raise fault(f"{outcome.message} ({inputs_text(cases[index])})")
            judgements[index] = outcome
            finish(index)
    return [judgements[index] for index in range(len(cases))]


@lru_cache(maxsize=4096)
def _judge(arguments: tuple[Any, ...]) -> Judgement:
    from fem import lining

    case = dict(zip(ARGUMENTS, arguments, strict=True))
    try:
        solved = lining.solve(**case)
    except ValueError as error:
        raise InputError(f"the ranges reach a case that the FEM refuses: {error}") from error
    values = {name: float(solved.quantities[name]) for name in UNITS if name in solved.quantities}
    estimates = {name: float(solved.errors[name]) for name in values}
    fields = {name: [values[other] for other in values if field_of(other) == field_of(name)] for name in values}
    scales = {name: scale_of(field_of(name), fields[name], case)[0] for name in values}
    return Judgement(values, estimates, scales)


@dataclass(frozen=True)
class Trial:
    """A case with both answers. `band` is the user's allowance for a formula that is meant to be approximate."""

    case: Inputs
    answer: Answer
    model: Judgement
    band: float | None = None

    def error(self, quantity: str) -> float:
        """The signed error over the scale."""
        return (self.answer.values[quantity] - self.model.values[quantity]) / self.model.scales[quantity]

    def size(self, quantity: str) -> float:
        """The scale, but for a support stiffness (scale 1, yet up to thousands) at least its own value."""
        return max(self.model.scales[quantity], abs(self.model.values[quantity]))

    def severity(self, quantity: str) -> float:
        """How badly a quantity misses, for ranking quantities of different kinds."""
        return abs(self.answer.values[quantity] - self.model.values[quantity]) / self.size(quantity)

    def allowed(self, quantity: str) -> float:
        """The largest difference that passes, in the quantity's unit."""
        own = ROUNDING_ALLOWANCE * self.size(quantity) if self.band is None else self.band * self.model.scales[quantity]
        return own + ESTIMATE_MARGIN * self.model.estimates[quantity]

    def misses(self, quantity: str) -> bool:
        """Whether the formula gave the quantity, and gave it wrong or not finite."""
        if quantity not in self.answer.values:
            return False
        return not abs(self.answer.values[quantity] - self.model.values[quantity]) <= self.allowed(quantity)

    @property
    def holds(self) -> bool:
        return not self.answer.fault and not any(map(self.misses, self.answer.values))


def trial_of(case: Inputs, answer: Answer, model: Judgement, band: float | None) -> Trial:
    """A trial of the quantities that both sides give: a support stiffness may be rightly infinite."""
    values = {name: value for name, value in answer.values.items() if name in model.values}
    return Trial(case, Answer(values, answer.fault), model, band)
