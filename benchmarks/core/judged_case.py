"""A case with what one judge found for it: what every formula is set against."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from benchmarks.core.case import Case
from benchmarks.core.judge import Judge, Judgement
from benchmarks.core.problem import Problem, Scale


@dataclass(frozen=True)
class JudgedCase:
    """It comes from a model that was just run, from a saved map, or from a row of data."""

    problem: Problem
    case: Case
    judge: Judge
    judgement: Judgement
    label: str = ""
    """What tells it from the other cases of its task, as "row 4" or "ground.cohesion = 10 kPa"."""
    coefficients: Mapping[str, float] = field(default_factory=dict)
    """By their symbols, the constants of a formula that were set in the case to rate that formula."""

    @property
    def judge_title(self) -> str:
        return self.judgement.label or self.judge.title

    @property
    def assumptions(self) -> str:
        return self.judgement.assumptions or self.judge.assumptions

    @cached_property
    def arguments(self) -> dict[str, Any]:
        """The case as the arguments of its problem's space, in SI."""
        return self.problem.space.arguments_of(self.case)

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """The arguments, and the ratios between them that are sampled."""
        return self.problem.space.parameters_of(self.arguments)

    @cached_property
    def where(self) -> dict[str, Any]:
        """The parameters without dimension, by their symbols. Regions are described in these."""
        place = self.problem.space.place_of(self.arguments)
        return {**place, **self.problem.unsampled(self.case), **self.coefficients}

    @cached_property
    def is_practical(self) -> bool:
        practical = self.problem.space.practical
        return practical is None or practical.holds(self.parameters)

    @cached_property
    def case_id(self) -> str:
        """The same for the same inputs, so that a case which two benchmarks hold is counted once."""
        keys = {key: f"{v:.9g}" if isinstance(v, float) else v for key, v in self.case.keys_given().items()}
        # Two tests of the same ground are two results, where two calculations are one.
        test = self.label if self.judgement.evidence == "measurement" else ""
        return hashlib.sha256(json.dumps([keys, test], sort_keys=True).encode()).hexdigest()[:12]

    @cached_property
    def values(self) -> dict[str, float]:
        """The middle of the judge's interval, less any water, for each quantity that a formula may give."""
        measures = self.problem.quantities
        return {
            name: interval.middle - measures[name].water(self.case)
            for name, interval in self.judgement.quantities.items()
            if name in measures
        }

    @cached_property
    def scales(self) -> dict[str, Scale]:
        """What a difference in each of those quantities is a share of."""
        scales = {}
        for name, value in self.values.items():
            rule = self.problem.quantities[name].scale
            scales[name] = rule(self.case, self.values) if rule else (abs(value) or 1.0, "judge's value")
        return scales
