"""Many answers as a few numbers. Every task and page quotes these, so that no two can disagree."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from benchmarks.core.findings import Answer
from benchmarks.core.region import Place, Region, enclosing_region, largest_region, values_taken

HARMFUL_SHORTFALL = 1 - 1 / 1.35
"""A formula that is this much too small uses up the whole of a usual load factor, 1.35."""


@dataclass(frozen=True)
class CaseVerdict:
    """All the answers of one case together."""

    place: Place
    holds: bool
    unsafe: bool | None
    """None if neither side is the safe one."""
    harmful: bool
    """It is unsafe by enough to hurt a design."""
    faulty: bool
    """The formula raised, or gave no number."""


@dataclass(frozen=True)
class Summary:
    """One formula against one judge. Its counts are of cases."""

    answers: Sequence[Answer]
    """Those with a verdict."""
    tested: Sequence[CaseVerdict]
    standing: int
    """Cases in which both say that the ground stands unsupported. They neither hold nor miss, and are not `tested`."""
    worst: Answer
    """Furthest from the judge, on either side."""
    smallest: Answer
    largest: Answer
    """The ends of the error in magnitude: furthest too small, and furthest too large."""

    @property
    def cases(self) -> int:
        return len(self.tested) + self.standing

    @property
    def held(self) -> int:
        return sum(case.holds for case in self.tested)

    @property
    def faulty(self) -> int:
        return sum(case.faulty for case in self.tested)

    @property
    def sided(self) -> int:
        """Cases in which one side is the safe one."""
        return sum(case.unsafe is not None for case in self.tested)

    @property
    def unsafe(self) -> int:
        return sum(bool(case.unsafe) for case in self.tested)

    @property
    def harmful(self) -> int:
        return sum(case.harmful for case in self.tested)

    @property
    def is_exact(self) -> bool:
        return all(answer.exactness and answer.verdict == "PASS" for answer in self.answers)

    @property
    def largest_ratio(self) -> Answer | None:
        """The furthest too large of the answers whose judge's value is large enough to divide by."""
        divisible = [answer for answer in self.answers if answer.is_on_own_scale and not answer.is_fault]
        return max(divisible, key=lambda answer: answer.excess, default=None)

    @property
    def quantities(self) -> list[str]:
        return list(dict.fromkeys(answer.quantity for answer in self.answers))

    @property
    def ranges(self) -> dict[str, list[Any]]:
        """The values that each parameter took, outside which nothing is claimed."""
        return values_taken([answer.where for answer in self.answers])

    @cached_property
    def holds_in(self) -> Region | None:
        """Where only some cases hold, the largest simple region in which all do."""
        return largest_region([case.place for case in self.tested], [case.holds for case in self.tested])

    @cached_property
    def unsafe_within(self) -> Region | None:
        """A simple region that holds every unsafe case."""
        return enclosing_region([case.place for case in self.tested], [bool(case.unsafe) for case in self.tested])

    @cached_property
    def harmful_within(self) -> Region | None:
        """A simple region that holds every harmful case."""
        return enclosing_region([case.place for case in self.tested], [case.harmful for case in self.tested])

    def of(self, quantity: str) -> "Summary":
        """The same for one of its quantities."""
        return summarise(answer for answer in self.answers if answer.quantity == quantity)

    def outside(self, region: Region) -> "Summary":
        """The same for the cases that a region leaves out."""
        return summarise(answer for answer in self.answers if not region.holds(answer.where))


def is_harmful(answer: Answer) -> bool:
    return bool(answer.unsafe) and answer.excess < -HARMFUL_SHORTFALL


def worst_answer(answers: Iterable[Answer]) -> Answer:
    """The one ranking of "worst": no number at all, then a miss, and among those the furthest from the judge."""

    def badness(answer: Answer) -> tuple[bool, bool, bool, float]:
        distance = 0.0 if answer.is_fault else abs(answer.difference)
        return answer.is_fault, not answer.holds, not answer.stands, distance

    return max(answers, key=badness)


def by_case(answers: Iterable[Answer]) -> list[list[Answer]]:
    """The answers of each case, in the order of the cases."""
    cases = defaultdict(list)
    for answer in answers:
        cases[answer.case_key].append(answer)
    return list(cases.values())


def distinct(answers: Iterable[Answer]) -> list[Answer]:
    """Each answer once, though several benchmarks hold its case."""
    return list({(a.problem, a.formula, a.judge_title, a.case_key, a.quantity): a for a in answers}.values())


def summarise(answers: Iterable[Answer]) -> Summary:
    """The answers of one formula against one judge. Those without a verdict count only if there are no others."""
    answers = list(answers)
    judged = [answer for answer in answers if answer.verdict] or answers
    cases = by_case(judged)
    tested = [case for case in cases if not all(answer.stands for answer in case)]
    measured = [answer for answer in judged if not (answer.is_fault or answer.stands)] or judged
    return Summary(
        answers=judged,
        tested=[_case_verdict(case) for case in tested],
        standing=len(cases) - len(tested),
        worst=worst_answer(judged),
        smallest=min(measured, key=lambda answer: answer.excess),
        largest=max(measured, key=lambda answer: answer.excess),
    )


def summaries(answers: Iterable[Answer], *, unjudged: bool = False) -> list[Summary]:
    """One for each formula and each judge that gave it a verdict, or with `unjudged` any answer."""
    groups = defaultdict(list)
    for answer in answers:
        if answer.verdict or unjudged:
            groups[answer.problem, answer.formula, answer.judge_title].append(answer)
    return [summarise(group) for group in groups.values()]


def _case_verdict(answers: Sequence[Answer]) -> CaseVerdict:
    sides = [answer.unsafe for answer in answers if answer.unsafe is not None]
    return CaseVerdict(
        place=answers[0].where,
        holds=all(answer.holds for answer in answers),
        unsafe=any(sides) if sides else None,
        harmful=any(map(is_harmful, answers)),
        faulty=any(answer.is_fault for answer in answers),
    )
