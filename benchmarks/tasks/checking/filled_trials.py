"""The answers in a file of cases, each beside its judge."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.core.case import Case
from benchmarks.core.readings import Array
from benchmarks.tasks.checking.along import sampled
from benchmarks.tasks.checking.filled import Answered, Filled
from benchmarks.tasks.checking.judging import Judged, judged
from benchmarks.tasks.checking.legacy_answer import Point
from benchmarks.tasks.checking.points import saved_for
from benchmarks.tasks.checking.trial import Reply, Trial
from benchmarks.tasks.checking.vocabulary import Vocabulary

_DIGITS = 6
"""A spreadsheet may save no more digits than it shows, and a case is still the saved one."""


def _nearest(places: Array, values: Array, asked: Any) -> Array:
    """Each row speaks for the places up to halfway to the next, and as far beyond the last."""
    gaps, reach = np.abs(np.asarray(asked)[..., None] - places), np.diff(np.sort(places)).max(initial=0) / 2
    return np.where(gaps.min(axis=-1) <= reach * (1 + 1e-9), values[gaps.argmin(axis=-1)], np.nan)


def _reply(vocabulary: Vocabulary, answered: Answered, point: Point) -> Reply:
    merged = {name: value for own in answered.answers.values() for name, value in own.items()}
    if failed := [name for own in answered.answers.values() for name, value in own.items() if math.isinf(value)]:
        values = {name: math.nan if name in failed else v for name, v in merged.items() if name in point.scales}
        return Reply(values, fault=f"has no finite number for {failed[0]}")
    fields = {}
    for name in (name for name in vocabulary.problem.fields if name in merged):
        if pairs := [(at, own[name]) for at, own in answered.answers.items() if at is not None and name in own]:
            fields[name] = np.array(pairs)[:, 0], np.array(pairs)[:, 1]

    def give(name: str, **changes: float) -> float:
        if set(changes) - {vocabulary.place}:
            return math.nan
        return float(_nearest(*fields[name], *changes.values())) if name in fields and changes else merged[name]

    values, profiles = vocabulary.quantities(answered.case, merged, give), point.judgement.fields
    compared = {
        name: sampled(partial(_nearest, at, own), profiles[name]) if profiles[name].width else (at, own)
        for name, (at, own) in fields.items()
        if name in profiles
    }
    return Reply(values, compared)


def _identity(vocabulary: Vocabulary, case: Case) -> tuple[Any, ...]:
    values = vocabulary.space.arguments_of(case).values()
    return tuple(f"{value:.{_DIGITS}g}" if isinstance(value, float) else value for value in values)


def trials_of(filled: Filled, folder: Path | None, workers: int | None) -> tuple[list[Trial], Judged]:
    """A case that a saved map holds is judged by it, and any other is solved."""
    vocabulary, problem, saved = filled.vocabulary, filled.problem, defaultdict(list)
    for point in saved_for(problem, fields=any(term.key in problem.fields for term in filled.returned)):
        saved[_identity(vocabulary, point.case)].append(point)
    keys = [_identity(vocabulary, each.case) for each in filled.cases]
    live = judged(
        problem, [c.case for c, key in zip(filled.cases, keys, strict=True) if key not in saved], folder, workers
    )
    solved: Iterator[Point | None] = iter(live.points)
    trials = [
        Trial(point, _reply(vocabulary, each, point), origin=f"row {each.row}")
        for each, key in zip(filled.cases, keys, strict=True)
        for point in (saved[key] if key in saved else [next(solved)])
        if point
    ]
    return trials, live
