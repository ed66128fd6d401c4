"""Each formula in one sentence: what it is good for, how far off it is there, and where not to use it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from benchmarks.core.findings import Answer
from benchmarks.core.region import Region
from benchmarks.core.summary import HARMFUL_SHORTFALL, Summary, distinct, summaries, summarise
from benchmarks.report import sentences

Grade = Literal["sound", "rough", "caution", "avoid", "unverified"]
"""Never unsafe; off by more than the band, where neither side is the safe one; unsafe, but by less than a load factor
covers; unsafe by more, somewhere; or with no judge."""

KEY = (
    f"Red: it can be more than {sentences.per_cent(HARMFUL_SHORTFALL)} too small, which uses up a load factor of 1.35. "
    "Amber: it is unsafe by less, or in ground that it is not meant for. Green: it is never unsafe. Grey: neither side "
    "is the safe one. Limit analysis bounds the collapse load of ground that dilates at its friction angle; real sand "
    "dilates less, and may need more support."
)


@dataclass(frozen=True)
class Rating:
    """One formula over its problem's practical cases."""

    problem: str
    formula: str
    grade: Grade
    sentence: str
    answers: Sequence[Answer] = ()
    """Its whole record, the cases that are not practical included."""
    judge_title: str = ""
    """The judge that speaks in the sentence."""

    @property
    def formula_title(self) -> str:
        """What the sentence calls the formula."""
        return (self.answers and self.answers[0].formula_title) or self.formula


def ratings(answers: Iterable[Answer]) -> list[Rating]:
    """One for each formula that has a verdict."""
    by_formula = defaultdict(list)
    for answer in distinct(answers):
        if answer.verdict:
            by_formula[answer.problem, answer.formula].append(answer)
    return [_rating(record) for record in by_formula.values()]


def unverified(problem: str, formula: str) -> Rating:
    return Rating(problem, formula, "unverified", f"No saved map sets {formula} against a judge, so it is unverified.")


def _rating(record: Sequence[Answer]) -> Rating:
    practical = [answer for answer in record if answer.practical] or record
    leading = [answer for answer in practical if answer.leading] or practical
    main, *others = sorted(summaries(leading), key=lambda summary: -summary.cases)
    sentence = _sentence(main)
    # The judge that took most cases speaks, but may not hide a shortfall that another finds.
    untold = [answer for other in others for answer in other.answers if _is_untold(answer, main)]
    if untold:
        shortest = summarise(untold).smallest
        sentence += f" Against {shortest.judge_title} it can be {sentences.error_words(shortest)}."
    # Red goes by the main judge. Another, such as one of yielding ground, may lie outside what the formula is for.
    grade = "caution" if untold and not main.harmful else _grade(main)
    return Rating(record[0].problem, record[0].formula, grade, sentence, record, main.worst.judge_title)


def _is_untold(answer: Answer, main: Summary) -> bool:
    """Whether an answer is unsafe by more than the main judge's sentence says of a case like it."""
    if not answer.unsafe:
        return False
    avoided = _avoided(main)
    told = main.outside(avoided) if avoided and not avoided.holds(answer.where) else main
    return answer.excess < told.smallest.excess


def _avoided(summary: Summary) -> Region | None:
    """Where not to use a formula that can hurt a design, if that is only some of its cases."""
    if not summary.harmful:
        return None
    # The region of every unsafe case leaves nothing to worry about outside it, unless it leaves little outside.
    every_unsafe = summary.unsafe_within
    if every_unsafe and every_unsafe.count <= len(summary.tested) / 2:
        return every_unsafe
    return summary.harmful_within or every_unsafe


def _grade(summary: Summary) -> Grade:
    if summary.harmful or summary.faulty:
        return "avoid"
    if summary.unsafe:
        return "caution"
    return "sound" if summary.sided or summary.held == len(summary.tested) else "rough"


def _sentence(summary: Summary) -> str:
    if summary.is_exact or summary.faulty or not summary.tested:
        return sentences.summary_sentence(summary)
    if summary.worst.evidence == "measurement":
        return _by_tests(summary)
    return _warning(summary) if summary.harmful else _recommendation(summary)


def _by_tests(summary: Summary) -> str:
    """For a formula whose chief evidence is a few published tests, which say too little to mark out a region."""
    worst = summary.worst
    sentence = (
        f"{sentences.formula_words(worst)} gives a {sentences.quantity_words(worst)} "
        f"{sentences.spread_words(summary)} against {worst.judge_title}"
    )
    if summary.unsafe == len(summary.tested):
        sentence += ", which is unsafe"
    elif summary.sided:
        sentence += f", and is {sentences.side_words(summary)}"
    return f"{sentence}. {worst.note}".strip()


def _spread(summary: Summary) -> str:
    """To follow the formula's name, or "it". Of several quantities the first speaks, with any that falls shorter."""
    if len(summary.quantities) == 1 and not summary.worst.quantity_title:
        return f"is {sentences.spread_words(summary)}"
    first = summary.of(summary.quantities[0])
    words = f"gives a {sentences.quantity_words(first.worst)} {sentences.spread_words(first)}"
    shortest = summary.smallest
    if shortest.unsafe and sentences.error_words(shortest) != sentences.error_words(first.smallest):
        words += f" (its {sentences.quantity_words(shortest)} up to {sentences.error_words(shortest)})"
    return words


def _recommendation(summary: Summary) -> str:
    """For a formula that hurts no design."""
    formula = sentences.formula_words(summary.worst)
    sentence = f"{formula} {_spread(summary)}"
    band = sentences.band_words(summary)
    if summary.held == len(summary.tested):
        return f"{sentence}, and so {band} throughout."
    if summary.sided and summary.smallest.excess >= 0:
        sentence += ", and never unsafe"
    if region := summary.holds_in:
        sentence += f"; it is {band} for {sentences.region_words(region)}"
    elif not summary.sided:
        sentence += f"; it is {sentences.holds_words(summary)}, and neither side is the safe one"
    return f"{sentence}."


def _warning(summary: Summary) -> str:
    """For a formula that somewhere falls short by enough to hurt a design."""
    shortest = summary.smallest
    formula = shortest.formula_title or shortest.formula
    subject = "it" if len(summary.quantities) == 1 else f"its {sentences.quantity_words(shortest)}"
    if shortest.value == shortest.water:
        shortfall = "it can give no load at all"
    else:
        shortfall = f"{subject} can be {sentences.error_words(shortest)}"
    region = _avoided(summary)
    if region is None:
        cases = f"{summary.unsafe} of {summary.sided} cases"
        return f"Do not rely on {formula}: it is unsafe in {cases}, and {shortfall}."
    elsewhere = summary.outside(region)
    spread = _spread(elsewhere)
    if not (elsewhere.unsafe or sentences.falls_short(elsewhere)) and spread.startswith("is "):
        spread = f"is safe, being {spread.removeprefix('is ')}"
    where = sentences.region_words(region)
    return f"Do not use {formula} with {where}, where {shortfall}; elsewhere it {spread}."
