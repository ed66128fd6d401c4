"""The format of a saved map: what a judge found for many cases, and nothing of any formula."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from pydantic import Field

from benchmarks.core.judge import Interval, Judgement, Profile
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.plots import Record
from benchmarks.core.problem import Problem


class MapPoint(Record):
    """One case. The fields from `label` on are those of its `Judgement`."""

    inputs: Mapping[str, Any]
    """The `table.key`s, in SI, in which it differs from the map's other cases."""
    quantities: Mapping[str, tuple[float, float]]
    """The low and the high end of each."""
    label: str = ""
    exact: bool = False
    rigorous: bool = False
    withheld: str = ""
    assumptions: str = ""
    fields: Mapping[str, Profile] = Field(default_factory=dict)
    details: Mapping[str, Any] = Field(default_factory=dict)


class SavedMap(Record):
    """One file of a problem's `maps/`, which is named after the benchmark that wrote it."""

    format_version: Literal[1]
    problem: str
    judge: str
    inputs: Mapping[str, Any]
    """The keys that all its cases share."""
    left_out: Mapping[str, Sequence[str]] = Field(default_factory=dict)
    """For each check that failed, the runs that failed it. None of them is in any point."""
    points: Sequence[MapPoint]

    @classmethod
    def of(cls, judged_cases: Sequence[JudgedCase], left_out: Mapping[str, Sequence[str]] | None = None) -> "SavedMap":
        """The map of some cases that one judge has solved."""
        keys = [judged.case.keys_given() for judged in judged_cases]
        shared = {key: value for key, value in keys[0].items() if all(other.get(key) == value for other in keys)}
        points = [
            _point(judged, {key: value for key, value in given.items() if key not in shared})
            for judged, given in zip(judged_cases, keys, strict=True)
        ]
        return cls(
            format_version=1,
            problem=judged_cases[0].problem.name,
            judge=judged_cases[0].judge.name,
            inputs=shared,
            left_out=left_out or {},
            points=points,
        )

    def judged_case(self, problem: Problem, point: MapPoint) -> JudgedCase:
        judgement = Judgement(
            {name: Interval(*ends) for name, ends in point.quantities.items()},
            label=point.label,
            exact=point.exact,
            rigorous=point.rigorous,
            withheld=point.withheld,
            assumptions=point.assumptions,
            fields=point.fields,
            details=point.details,
        )
        case = problem.case_of({**self.inputs, **point.inputs})
        return JudgedCase(problem, case, problem.judge(self.judge), judgement)

    def judged_cases(self, problem: Problem) -> list[JudgedCase]:
        return [self.judged_case(problem, point) for point in self.points]


def _point(judged: JudgedCase, inputs: Mapping[str, Any]) -> MapPoint:
    judgement = judged.judgement
    return MapPoint(
        inputs=inputs,
        quantities={
            name: (float(f"{interval.low:.10g}"), float(f"{interval.high:.10g}"))
            for name, interval in judgement.quantities.items()
            if name in judged.problem.quantities
        },
        label=judgement.label,
        exact=judgement.exact,
        rigorous=judgement.rigorous,
        withheld=judgement.withheld,
        assumptions=judgement.assumptions,
        fields={name: profile for name, profile in judgement.fields.items() if name in judged.problem.fields},
        details=judgement.details,
    )
