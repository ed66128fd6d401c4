"""From judged cases to a saved map, and back."""

from collections.abc import Mapping, Sequence
from typing import Any

from benchmarks.core.judge import Interval, Judgement
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.problem import Problem
from benchmarks.core.saved_map import MapPoint, SavedMap


def map_of(judged_cases: Sequence[JudgedCase], left_out: Mapping[str, Sequence[str]] | None = None) -> SavedMap:
    """The map of some cases that one judge has solved."""
    keys = [judged.case.keys_given() for judged in judged_cases]
    shared = {key: value for key, value in keys[0].items() if all(other.get(key) == value for other in keys)}
    points = [
        _point(judged, {key: value for key, value in given.items() if key not in shared})
        for judged, given in zip(judged_cases, keys, strict=True)
    ]
    return SavedMap(
        format_version=1,
        problem=judged_cases[0].problem.name,
        judge=judged_cases[0].judge.name,
        inputs=shared,
        left_out=left_out or {},
        points=points,
    )


def judged_point(saved: SavedMap, problem: Problem, point: MapPoint) -> JudgedCase:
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
    case = problem.case_of({**saved.inputs, **point.inputs})
    return JudgedCase(problem, case, problem.judge(saved.judge), judgement)


def judged_points(saved: SavedMap, problem: Problem) -> list[JudgedCase]:
    return [judged_point(saved, problem, point) for point in saved.points]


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
