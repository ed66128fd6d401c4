"""Which cases a formula is tried on: the saved maps where the judge is slow and they hold enough, or else a sample."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.formula import Formula
from benchmarks.core.problem import Problem
from benchmarks.core.space import Space
from benchmarks.tasks.checking.judging import QUICK_SECONDS, seconds_for
from benchmarks.tasks.checking.legacy_answer import Point
from benchmarks.tasks.checking.ranges import Ranges, outside, space_with
from benchmarks.tasks.checking.sampling import DEFAULT_SAMPLES, sample, small_sample
from benchmarks.tasks.checking.vocabulary import Vocabulary
from benchmarks.tasks.maps import saved_cases

LIVE_CASES = 8
SLOW_SECONDS = 1.0
"""A judge that takes longer for a case stands by its saved maps."""
_BUDGET_SECONDS = 15
_PROBES = 48
_MOST_REDRAWN = 64


@dataclass(frozen=True)
class Selection:
    """Saved points, and cases that are yet to be solved."""

    problem: Problem
    space: Space
    saved: Sequence[Point] = ()
    cases: Sequence[Case] = ()
    notes: Sequence[str] = ()


def saved_for(problem: Problem, *, fields: bool) -> list[Point]:
    """The saved points of a slow judge. Their fields cost time to read."""
    saved = saved_cases(problem) if problem.judges[0].seconds > SLOW_SECONDS else []
    return [Point(problem, judged.case, judged.judge, judged.judgement) for judged in saved]


def select(
    vocabulary: Vocabulary, formula: Formula, wanted: Ranges, *, samples: int | None, seed: int, fields: bool = True
) -> Selection:
    """The cases within the ranges that the formula claims."""
    usual = vocabulary.problem
    if not usual.judges:
        raise InputError(f"the {usual.name} has no numerical model to check against")
    problem = vocabulary.widened([*wanted, *(formula.arguments or ())], wanted)
    seen = {*(usual.space.arguments if formula.arguments is None else formula.arguments)}
    seen |= {span.ratio[0] if (span := problem.space.ranges.get(key)) and span.ratio else key for key in wanted}
    ordinary = {key: value for key, value in usual.space.ordinary.items() if key not in seen}
    wanted = {**wanted, **{key: (v,) if isinstance(v, str) else (v, v) for key, v in ordinary.items()}}
    only = " and ".join(f"{key} = {value}" for key, value in ordinary.items())
    notes = [f"The function does not take {' or '.join(ordinary)}, so only cases with {only} were tried."] * bool(only)
    saved = []
    if samples is None and problem.space == usual.space:
        every = saved_for(problem, fields=fields)
        saved = [p for p in every if not outside(p.parameters, wanted) and not formula.declines(p.case)]
        count = sum(point.judge.name == problem.judges[0].name for point in saved)
        if count >= LIVE_CASES:
            return Selection(problem, problem.space, saved, notes=notes)
        notes += [f"Only {count} saved cases lie within the ranges, so a sample is solved."] * bool(every)
        saved = [point for point in saved if point.judge.name != problem.judges[0].name]
    try:
        return replace(_drawn(vocabulary, problem, formula, wanted, samples, seed), saved=saved, notes=notes)
    except _UnclaimedError as error:
        # A formula may be for a loading that is sampled only when it is named.
        for extension in (each for each in usual.terms.extensions if set(each.choices) & set(usual.space.choices)):
            if not set(extension.choices) & set(wanted):
                return select(vocabulary, formula, {**wanted, **extension.choices}, samples=samples, seed=seed)
        which = "within the ranges" if wanted else "that a numerical model takes, so it has no judge and is unverified"
        raise InputError(f"{formula.name} claims no case {which}: {error}") from error


class _UnclaimedError(Exception):
    """A formula declines every case, and the first for this reason."""


def _drawn(
    vocabulary: Vocabulary, problem: Problem, formula: Formula, wanted: Ranges, samples: int | None, seed: int
) -> Selection:
    space = space_with(problem.space, wanted, vocabulary.inputs)

    def drawn(draw: Callable[..., list[dict[str, Any]]], count: int) -> list[Case]:
        try:
            cases = [problem.case_of(each) for each in draw(space, count=count, seed=seed)]
        except InputError as error:
            raise InputError(f"the ranges cannot be sampled: {error}") from error
        return [case for case in cases if not formula.declines(case)]

    if not (probes := drawn(small_sample, _PROBES) or drawn(small_sample, _PROBES * _MOST_REDRAWN // 8)):
        raise _UnclaimedError(formula.declines(problem.case_of(small_sample(space, count=1, seed=seed)[0])))
    # No part of the sample is spent on a choice that the formula never claims.
    claimed = [problem.space.arguments_of(case) for case in probes]
    choices = {key: [c for c in own if any(each[key] == c for each in claimed)] for key, own in space.choices.items()}
    space = replace(space, choices=choices)
    seconds = max(seconds_for(problem, case) for case in probes[:LIVE_CASES])
    if seconds < QUICK_SECONDS:
        return Selection(problem, space, cases=drawn(sample, samples or DEFAULT_SAMPLES))
    count = samples or LIVE_CASES * max(1, int(_BUDGET_SECONDS / seconds / LIVE_CASES))
    size = count
    while len(cases := drawn(small_sample, size)) < count and size < _MOST_REDRAWN * count:
        size *= 2
    return Selection(problem, space, cases=cases[:count] or probes[:count])
