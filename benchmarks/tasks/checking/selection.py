"""Which cases a formula is tried on: the saved maps where the judge is slow and they hold enough, or else a sample."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.formula import Formula
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.problem import Problem
from benchmarks.core.space import Practical, Space
from benchmarks.report.wording import listed
from benchmarks.tasks.checking.ranges import Ranges, outside, space_with, with_ends
from benchmarks.tasks.checking.sampling import DEFAULT_SAMPLES, sample, small_sample
from benchmarks.tasks.checking.vocabulary import Vocabulary
from benchmarks.tasks.judging import QUICK_SECONDS, plan_judge
from benchmarks.tasks.maps import saved_cases

FEWEST_CASES = 8
SLOW_SECONDS = 1.0
"""A judge that takes longer for a case stands by its saved maps."""
_BUDGET_SECONDS = 15
_PROBES = 48
_MOST_REDRAWN = 64


@dataclass(frozen=True)
class Selection:
    """Saved cases, and cases that are yet to be solved."""

    problem: Problem
    space: Space
    """The problem's, with the ranges that were sampled."""
    saved: Sequence[JudgedCase] = ()
    cases: Sequence[Case] = ()
    notes: Sequence[str] = ()
    practical: Practical | None = None
    """The practical ranges that were kept to, if any were."""


def judge_seconds(problem: Problem, case: Case) -> float:
    """Roughly what the problem's first judge takes for a case."""
    return sum(job.seconds for job in plan_judge(problem, problem.judges[0], case).jobs.values())


def saved_for(problem: Problem) -> list[JudgedCase]:
    """The saved cases of a slow judge. A quick one is simply asked."""
    return saved_cases(problem) if problem.judges[0].seconds > SLOW_SECONDS else []


def select(
    vocabulary: Vocabulary, formula: Formula, wanted: Ranges, *, samples: int | None, seed: int, practical: bool
) -> Selection:
    """The cases to try. With `practical`, the problem's practical ranges stand wherever `wanted` gives none."""
    if not vocabulary.problem.judges:
        raise InputError(f"the {vocabulary.problem.name} has no numerical model to check against")
    problem = vocabulary.widened([*wanted, *(formula.arguments or ())], wanted)
    ordinary = _ordinary_values(vocabulary, formula, wanted)
    ranges = dict(wanted)
    for key, value in ordinary.items():
        ranges[key] = (value,) if isinstance(value, str) else (value, value)
    notes = [_ordinary_note(ordinary)] if ordinary else []
    limits = _practical_limits(vocabulary, problem.space, ranges) if practical else None

    # The maps vary none of the arguments that an extension adds.
    use_maps = samples is None and problem.space == vocabulary.problem.space
    mapped = saved_for(problem) if use_maps else []
    saved = [
        judged
        for judged in mapped
        if not outside(judged.parameters, ranges)
        and (limits is None or limits.holds(judged.parameters))
        and not formula.declines(judged.case)
    ]
    by_other_judges = [judged for judged in saved if judged.judge.name != problem.judges[0].name]
    count = len(saved) - len(by_other_judges)
    if count >= FEWEST_CASES:
        return Selection(problem, problem.space, saved, notes=notes, practical=limits)
    if mapped:
        notes.append(f"Only {count} saved cases lie within the ranges, so a sample is solved.")

    space = space_with(problem.space, ranges, vocabulary.inputs)
    for key, ends in limits.ranges.items() if limits else ():
        space = with_ends(space, key, ends, vocabulary.inputs[key])
    sampler = _Sampler(problem, formula, space, seed)
    if claimed := sampler.claimed(_PROBES) or sampler.claimed(_PROBES * 8):
        sampler = replace(sampler, space=_narrowed(vocabulary, space, claimed, ranges))
        return Selection(problem, sampler.space, by_other_judges, sampler.cases(samples, claimed), notes, limits)
    if further := _further_choices(vocabulary.problem, wanted):
        return select(vocabulary, formula, {**wanted, **further}, samples=samples, seed=seed, practical=practical)
    which = "within the ranges" if wanted else "that a numerical model takes, so it has no judge and is unverified"
    raise InputError(f"{formula.name} claims no case {which}: {formula.declines(sampler.drawn(small_sample, 1)[0])}")


def _ordinary_values(vocabulary: Vocabulary, formula: Formula, wanted: Ranges) -> dict[str, Any]:
    """The values that a formula is taken to assume, for arguments that it does not take and that no range sets."""
    space = vocabulary.problem.space
    taken = space.arguments if formula.arguments is None else formula.arguments
    settled = {*taken, *map(vocabulary.argument_of, wanted)}
    return {key: value for key, value in space.ordinary.items() if key not in settled}


def _ordinary_note(ordinary: dict[str, Any]) -> str:
    values = listed([f"{key} = {value}" for key, value in ordinary.items()])
    return f"The function does not take {' or '.join(ordinary)}, so only cases with {values} were tried."


def _practical_limits(vocabulary: Vocabulary, space: Space, wanted: Ranges) -> Practical | None:
    """The practical ranges of the arguments that are sampled, less those for which the user gave a range."""
    if space.practical is None:
        return None
    unsettled = set(map(vocabulary.argument_of, space.ranges)) - set(map(vocabulary.argument_of, wanted))
    ranges = {key: ends for key, ends in space.practical.ranges.items() if vocabulary.argument_of(key) in unsettled}
    return replace(space.practical, ranges=ranges) if ranges else None


def _further_choices(problem: Problem, wanted: Ranges) -> Ranges:
    """A formula may be for a loading that is sampled only when it is named."""
    for extension in problem.terms.extensions:
        keys = set(extension.choices)
        if keys & set(problem.space.choices) and not keys & set(wanted):
            return extension.choices
    return {}


def _narrowed(vocabulary: Vocabulary, space: Space, claimed: Sequence[Case], wanted: Ranges) -> Space:
    """The space without the choices that a formula never claims, and at any low end that alone it claims.

    A range that the user gave stays as it is, and the cases in it that the formula declines end as gaps.
    """
    cases = [space.parameters_of(space.arguments_of(case)) for case in claimed]
    choices = {}
    for key, offered in space.choices.items():
        choices[key] = [choice for choice in offered if any(case[key] == choice for case in cases)]
    settled = set(map(vocabulary.argument_of, wanted))
    ranges = dict(space.ranges)
    for key, span in space.ranges.items():
        if span.often_low and vocabulary.argument_of(key) not in settled and all(c[key] == span.low for c in cases):
            ranges[key] = replace(span, high=span.low)
    return replace(space, choices=choices, ranges=ranges)


@dataclass(frozen=True)
class _Sampler:
    problem: Problem
    formula: Formula
    space: Space
    seed: int

    def drawn(self, draw: Callable[..., list[dict[str, Any]]], count: int) -> list[Case]:
        try:
            return [self.problem.case_of(arguments) for arguments in draw(self.space, count=count, seed=self.seed)]
        except InputError as error:
            raise InputError(f"the ranges cannot be sampled: {error}") from error

    def claimed(self, count: int) -> list[Case]:
        """Those of a small sample that the formula claims."""
        return [case for case in self.drawn(small_sample, count) if not self.formula.declines(case)]

    def cases(self, samples: int | None, claimed: Sequence[Case]) -> list[Case]:
        """A whole sample for a quick judge. A slower one gets a few cases, all among those that the formula claims."""
        seconds = max(judge_seconds(self.problem, case) for case in claimed[:FEWEST_CASES])
        if seconds < QUICK_SECONDS:
            return self.drawn(sample, samples or DEFAULT_SAMPLES)
        count = samples or FEWEST_CASES * max(1, int(_BUDGET_SECONDS / seconds / FEWEST_CASES))
        size = count
        cases = self.claimed(size)
        while len(cases) < count and size < _MOST_REDRAWN * count:
            size *= 2
            cases = self.claimed(size)
        return list(cases[:count] or claimed[:count])
