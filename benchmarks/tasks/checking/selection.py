"""Which cases a formula is tried on: the saved maps where the judge is slow and they hold enough, or else a sample."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.formula import Formula
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.problem import Problem
from benchmarks.core.space import Arguments, Practical, Space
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
_MOST_REMEMBERED = 4096
_remembered: dict[tuple[object, ...], Case] = {}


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
    scope = _scope(vocabulary, formula, wanted, practical=practical)
    first_judge = vocabulary.problem.judges[0].name
    mapped = scope.mapped_cases() if samples is None else []
    saved = [judged for judged in mapped if scope.holds(judged) and not formula.declines(judged.case)]
    count = sum(judged.judge.name == first_judge for judged in saved)
    if count >= FEWEST_CASES:
        return Selection(scope.problem, scope.problem.space, saved, notes=scope.notes, practical=scope.practical)

    selection = _sampled(scope, formula, samples, seed)
    # A formula that claims no usual case may be for a loading that is sampled only when it is named.
    if selection is None and (further := _further_choices(vocabulary.problem, wanted)):
        scope = _scope(vocabulary, formula, {**wanted, **further}, practical=practical)
        selection = _sampled(scope, formula, samples, seed)
    if selection is None:
        (case,) = _Sampler(scope.problem, formula, scope.space(), seed).drawn(small_sample, 1)
        which = "within the ranges" if wanted else "that a numerical model takes, so it has no judge and is unverified"
        raise InputError(f"{formula.name} claims no case {which}: {formula.declines(case)}")
    notes = list(scope.notes)
    if mapped:
        notes.append(f"Only {count} saved cases lie within the ranges, so a sample is solved.")
    return replace(selection, saved=[judged for judged in saved if judged.judge.name != first_judge], notes=notes)


@dataclass(frozen=True)
class _Scope:
    """The part of a problem that a formula is to be tried in."""

    vocabulary: Vocabulary
    problem: Problem
    """With any optional arguments, such as a depth or a water table, that the formula or the ranges name."""
    ranges: Ranges
    """The user's, and one value for each argument that the formula is taken to assume."""
    practical: Practical | None
    notes: Sequence[str]

    def mapped_cases(self) -> list[JudgedCase]:
        """None if an optional argument is named, since the maps vary none of those."""
        return saved_for(self.problem) if self.problem.space == self.vocabulary.problem.space else []

    def holds(self, judged: JudgedCase) -> bool:
        is_practical = self.practical is None or self.practical.holds(judged.parameters)
        return is_practical and not outside(judged.parameters, self.ranges)

    def space(self) -> Space:
        """What to sample."""
        space = space_with(self.problem.space, self.ranges, self.vocabulary.inputs)
        for key, ends in self.practical.ranges.items() if self.practical else ():
            space = with_ends(space, key, ends, self.vocabulary.inputs[key])
        return space


def _scope(vocabulary: Vocabulary, formula: Formula, wanted: Ranges, *, practical: bool) -> _Scope:
    problem = vocabulary.widened([*wanted, *(formula.arguments or ())], wanted)
    ordinary = _ordinary_values(vocabulary, formula, wanted)
    ranges = dict(wanted)
    for key, value in ordinary.items():
        ranges[key] = (value,) if isinstance(value, str) else (value, value)
    limits = _practical_limits(vocabulary, problem.space, ranges) if practical else None
    return _Scope(vocabulary, problem, ranges, limits, [_ordinary_note(ordinary)] if ordinary else [])


def _sampled(scope: _Scope, formula: Formula, samples: int | None, seed: int) -> Selection | None:
    """None if the formula claims no case in the scope."""
    sampler = _Sampler(scope.problem, formula, scope.space(), seed)
    claimed = sampler.claimed(_PROBES) or sampler.claimed(_PROBES * 8)
    if not claimed:
        return None
    sampler = replace(sampler, space=_narrowed(scope.vocabulary, sampler.space, claimed, scope.ranges))
    return Selection(scope.problem, sampler.space, cases=sampler.cases(samples, claimed), practical=scope.practical)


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
    sampled = set(map(vocabulary.argument_of, space.ranges))
    settled = set(map(vocabulary.argument_of, wanted))
    applying = {key: ends for key, ends in space.practical.ranges.items() if vocabulary.argument_of(key) in sampled}
    ranges = {key: ends for key, ends in applying.items() if vocabulary.argument_of(key) not in settled}
    words = space.practical.words if ranges == applying else "those that get built, but for the ranges that were given"
    return replace(space.practical, ranges=ranges, words=words) if ranges else None


def _further_choices(problem: Problem, wanted: Ranges) -> Ranges:
    """Those that an extension adds to a key for which the user chose none, such as ovaling to the loading."""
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


def _case(problem: Problem, arguments: Arguments) -> Case:
    """Remembered, as its judge's results are, since a user's test suite checks many formulas on one sample."""
    key = (problem.case, *arguments.items())
    if key not in _remembered:
        if len(_remembered) > _MOST_REMEMBERED:
            _remembered.clear()
        _remembered[key] = problem.case_of(arguments)
    return _remembered[key]


@dataclass(frozen=True)
class _Sampler:
    problem: Problem
    formula: Formula
    space: Space
    seed: int

    def drawn(self, draw: Callable[..., list[dict[str, Any]]], count: int) -> list[Case]:
        try:
            return [_case(self.problem, arguments) for arguments in draw(self.space, count=count, seed=self.seed)]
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
