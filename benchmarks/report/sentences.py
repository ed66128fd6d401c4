"""Answers, gaps and summaries in the words that an engineer would use. No other module words a verdict."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from benchmarks.core.findings import Answer, Gap
from benchmarks.core.region import Condition, Place, Region, is_choice, values_taken
from benchmarks.core.summary import Summary, worst_answer
from benchmarks.report.wording import amount, capital, listed

_ANGLES = ("φ", "ψ")
_CHOICES = {
    "no-slip": "no slip",
    "full-slip": "full slip",
    "down": "a lowered door",
    "up": "a rising door",
    "strip": "a strip",
    "circle": "a circle",
}
_REVERSED = {"≥": "≤", ">": "<"}
_NEGLIGIBLE = 5e-4
_MOST_CASES_NAMED = 3


def quantity_words(answer: Answer) -> str:
    """Such as "largest thrust" for thrust_most."""
    words = answer.quantity_title or answer.quantity.replace("_", " ")
    words = re.sub("(.*) most$", r"largest \1", words)
    words = re.sub("(.*) mean$", r"mean \1", words)
    return re.sub("(.*) (crown|springline|invert)$", r"\1 at the \2", words)


def formula_words(answer: Answer) -> str:
    """What a sentence calls the answer's formula, at its start. A user's own name keeps its case."""
    return capital(answer.formula_title) if answer.formula_title else answer.formula


def per_cent(share: float) -> str:
    """The size of a share, without its sign."""
    size = 100 * abs(share)
    if size < 0.1:
        return f"{float(f'{size:.1g}'):.10f}".rstrip("0").removesuffix(".") + " %"
    return f"{size:.{0 if size >= 9.95 else 1}f}".removesuffix(".0") + " %"


def tiny_share(share: float) -> str:
    """An error that only rounding and the judge's mesh cause, rounded up to one digit."""
    if not share:
        return "0"
    power = math.floor(math.log10(abs(share)))
    rounded = math.ceil(abs(share) / 10**power) * 10**power
    return f"{rounded:.0e}".replace("e-0", "e-") if rounded < 1e-3 else per_cent(rounded)


def _has_wrong_sign(answer: Answer) -> bool:
    return (answer.value - answer.water) * (answer.middle - answer.water) < 0


def error_words(answer: Answer) -> str:
    """How far off it is, in magnitude: "13 % too small", or "2.4 times too large"."""
    excess = answer.excess
    if answer.is_fault:
        return "no number"
    if answer.stands:
        return "both stand"
    if answer.verdict == "PASS" and answer.exactness:
        return f"exact to {tiny_share(excess)}"
    if abs(excess) < _NEGLIGIBLE and answer.verdict != "FAIL":
        return f"within {per_cent(_NEGLIGIBLE)}"
    if excess < 0:
        if _has_wrong_sign(answer):
            return f"{per_cent(excess)} off, with the wrong sign"
        return f"{per_cent(excess)} too small"
    if excess < 1:
        return f"{per_cent(excess)} too large"
    if answer.is_on_own_scale:
        return f"{_factor(1 + excess)} times too large"
    # The judge's value is below the scale, and may be zero, so that only a least factor can be given.
    return f"more than {_factor(max(excess, 2))} times too large"


def scaled_error_words(answer: Answer) -> str:
    """The same beside the two values, which a reader may divide: so it names any other scale than the judge's value."""
    if answer.is_fault or answer.stands or answer.verdict == "PASS" or answer.is_on_own_scale:
        return error_words(answer)
    if answer.middle == answer.water and answer.excess >= 1:
        return "too large: the judge gives none"
    if not _NEGLIGIBLE <= abs(answer.excess) < 1:
        return error_words(answer)
    size = f"{per_cent(answer.excess)} of {scale_words(answer)}"
    if _has_wrong_sign(answer):
        return f"off by {size}, with the wrong sign"
    return f"too {'small' if answer.excess < 0 else 'large'} by {size}"


def _factor(ratio: float) -> str:
    return f"{ratio:.1f}".removesuffix(".0") if ratio < 10 else f"{float(f'{ratio:.2g}'):,.0f}"


def side_word(answer: Answer) -> str:
    """Either "unsafe", or "safe" for a miss on the other side, or nothing."""
    if answer.unsafe:
        return "unsafe"
    return "safe" if answer.unsafe is False and answer.verdict == "DIFFERS" and answer.excess > 0 else ""


def verdict_words(answer: Answer) -> str:
    """The verdict with its side, for a table."""
    side = side_word(answer)
    return f"{answer.verdict}, {side} side" if side else answer.verdict or "no verdict"


def value_words(answer: Answer) -> tuple[str, str]:
    """The formula's value and the judge's interval, in one engineering unit."""
    if answer.is_fault:
        return "no number", ""
    like = max(abs(answer.value), abs(answer.middle), 1e-3 * answer.scale)
    # A title such as "convergence" names the direction, so its value is given in magnitude.
    sign = -1 if answer.quantity_title and answer.middle < 0 else 1
    value, unit = amount(sign * answer.value, answer.unit, like)
    is_narrow = answer.high - answer.low < 2e-3 * like
    ends = (answer.middle, answer.middle) if is_narrow else (answer.low, answer.high)
    low, high = (amount(end, answer.unit, like)[0] for end in sorted(sign * end for end in ends))
    return f"{value} {unit}".strip(), f"{low if low == high else f'{low} to {high}'} {unit}".strip()


def case_words(item: Answer | Gap) -> str:
    """Which case it is."""
    return item.case_label or place_words([item.where])


def answer_sentence(answer: Answer) -> str:
    """One answer: both values, how far off the formula is, and on which side."""
    formula, judge = formula_words(answer), answer.judge_title
    if answer.is_fault:
        return f"{formula} {answer.note.rstrip('.')}. FAIL."
    if answer.stands:
        return f"{formula} and {judge} both say that the ground stands unsupported."
    value, judge_value = value_words(answer)
    quantity = quantity_words(answer)
    article = "an" if quantity[0] in "aeiou" else "a"
    error = scaled_error_words(answer)
    if answer.water:
        error += ", leaving the water out of both"
    side = f", on the {side_word(answer)} side" if side_word(answer) else ""
    verdict = answer.verdict or f"No verdict: {answer.note.rstrip('.')}"
    values = f"{article} {quantity} of {value}, against {judge_value} from {judge}"
    return f"{formula} gives {values}: {error}{side}. {verdict}."


def scale_words(answer: Answer) -> str:
    name = answer.scale_name
    is_symbol = not re.match("[a-z]{4}", name)
    return name if is_symbol else f"the {name}"


def leading_answer(summary: Summary) -> Answer:
    """The answer that speaks for one case: any that fails or is unsafe, and else the worst of the leading ones."""
    answers = summary.answers
    failing = [answer for answer in answers if answer.verdict == "FAIL"]
    unsafe = [answer for answer in answers if answer.unsafe]
    candidates = failing or unsafe or answers
    return worst_answer([answer for answer in candidates if answer.leading] or candidates)


def case_sentence(summary: Summary) -> str:
    """One formula against one judge in a single case."""
    if summary.is_exact and len(summary.answers) > 1:
        return (
            f"{formula_words(summary.worst)} is exact: it matches {summary.worst.judge_title} to "
            f"{tiny_share(summary.worst.difference)} in all {len(summary.answers)} quantities. PASS."
        )
    return answer_sentence(leading_answer(summary))


def _number(parameter: str, value: Any) -> str:
    if is_choice(value):
        return str(value).lower()
    return f"{float(f'{value:.3g}'):g}" + ("°" if parameter in _ANGLES else "")


def _condition_words(condition: Condition) -> str:
    value = _number(condition.parameter, condition.value)
    if isinstance(condition.value, str):
        return _CHOICES.get(value, f"{condition.parameter} {value}")
    if is_choice(condition.value):
        return f"{condition.parameter} {value}"
    return f"{condition.parameter} {condition.relation} {value}"


def _parameter_words(conditions: Sequence[Condition]) -> str:
    """The conditions on one parameter, with a bound on each side read as one range."""
    lower = [condition for condition in conditions if condition.relation in _REVERSED]
    upper = [condition for condition in conditions if condition.relation in _REVERSED.values()]
    if len(conditions) == 2 and lower and upper:
        start = lower[0]
        return f"{_number(start.parameter, start.value)} {_REVERSED[start.relation]} {_condition_words(upper[0])}"
    return " and ".join(_condition_words(condition) for condition in conditions)


def region_words(region: Region) -> str:
    """Such as "φ < 20° and 0.75 ≤ H/D ≤ 2"."""
    by_parameter: dict[str, list[Condition]] = defaultdict(list)
    for condition in region.conditions:
        by_parameter[condition.parameter].append(condition)
    return listed([_parameter_words(conditions) for conditions in by_parameter.values()])


def place_words(places: Sequence[Place]) -> str:
    """The range of each parameter, as "φ 20° to 40°, C/H 2"."""
    return range_words(values_taken(places))


def range_words(ranges: Mapping[str, Sequence[Any]]) -> str:
    parts = []
    for parameter, values in ranges.items():
        if isinstance(values[0], str):
            parts.append(" or ".join(values))
        elif not isinstance(values[0], bool) or len(values) == 1:
            ends = dict.fromkeys(_number(parameter, end) for end in (values[0], values[-1]))
            parts.append(f"{parameter} {' to '.join(ends)}")
    return ", ".join(parts)


def spread_words(summary: Summary) -> str:
    """The range of the error, to follow "is": "from 13 % too small to 2.4 times too large"."""
    smallest, largest = summary.smallest, summary.largest
    if summary.is_exact:
        return f"exact to {tiny_share(summary.worst.difference)}"
    if smallest.is_fault or smallest.stands:
        return "untested"
    if largest.excess >= 1 and largest.rigorous and not largest.is_on_own_scale and summary.largest_ratio:
        return f"{_between(smallest, summary.largest_ratio)}, and larger still where the ground nearly stands"
    return _between(smallest, largest)


def _between(smallest: Answer, largest: Answer) -> str:
    reach = max(-smallest.excess, largest.excess)
    if reach < _NEGLIGIBLE:
        return f"within {per_cent(max(reach, 1e-6))}"
    if abs(largest.excess) < _NEGLIGIBLE:
        return f"up to {error_words(smallest)}"
    if abs(smallest.excess) < _NEGLIGIBLE:
        return f"up to {error_words(largest)}".replace("up to more than", "at worst more than")
    low, high = error_words(smallest), error_words(largest)
    if low == high or smallest is largest:
        return low
    if largest.excess < 0 and low.endswith("too small"):
        return f"{per_cent(largest.excess)} to {low}"
    if smallest.excess > 0 and largest.excess < 1:
        return f"{per_cent(smallest.excess)} to {high}"
    if smallest.excess >= 1 and smallest.is_on_own_scale:
        return f"{_factor(1 + smallest.excess)} to {high}"
    return f"from {low} to {high}"


def _count(part: int, whole: int) -> str:
    if whole == 1:
        return "this case" if part else "no case"
    if part in (0, whole):
        return f"{'all' if part else 'none of the'} {whole} cases"
    return f"{part} of {whole} cases"


def band_words(summary: Summary) -> str:
    """What its cases were held to: "exact", or "within 10 %"."""
    bands = {per_cent(answer.band) for answer in summary.answers if not (answer.exactness or answer.is_fault)}
    within = f"within {' or '.join(sorted(bands))}"
    # A case that failed to be exact may yet lie within the band, and must not be counted as outside it unsaid.
    if bands and any(answer.exactness and not answer.holds for answer in summary.answers):
        return f"exact, or {within} where the judge has left its equations,"
    return within if bands else "exact"


def holds_words(summary: Summary) -> str:
    """To follow "is": "within 10 % in 20 of 60 cases, among them all 12 with φ ≥ 30°"."""
    if not summary.tested:
        return "tested in no case"
    words = f"{band_words(summary)} in {_count(summary.held, len(summary.tested))}"
    if region := summary.holds_in:
        which = "those" if region.count == summary.held else f"among them all {region.count}"
        words += f", {which} with {region_words(region)}"
    return words


def falls_short(summary: Summary) -> bool:
    """Whether its sentence says "too small" of some case, which may be by too little to be unsafe."""
    return summary.smallest.excess <= -_NEGLIGIBLE


def side_words(summary: Summary) -> str:
    """To follow "is": "never unsafe", or "unsafe in 12 of 60 cases, all with φ ≤ 10°". Empty if no side is safe."""
    if not summary.sided:
        return ""
    if not summary.unsafe:
        margin = "the width of the bounds" if summary.smallest.rigorous else "the band"
        words = f"too small by more than {margin}" if falls_short(summary) else "unsafe"
        return f"{'never' if summary.sided > 1 else 'not'} {words}"
    words = f"unsafe in {_count(summary.unsafe, summary.sided)}"
    if region := summary.unsafe_within:
        words += f", {'all ' if summary.unsafe > 1 else ''}with {region_words(region)}"
    return words


def fault_sentence(summary: Summary) -> str:
    """The cases in which the formula gave no number, with its errors."""
    faults = [answer for answer in summary.answers if answer.is_fault]
    named = [f"for {case_words(answer)} it {answer.note.rstrip('.')}" for answer in faults[:_MOST_CASES_NAMED]]
    return f"{formula_words(faults[0])} FAILs in {_count(summary.faulty, summary.cases)}: {'; '.join(named)}."


def standing_sentence(summary: Summary) -> str:
    if not summary.tested:
        return f"Both say that the ground stands unsupported in {_count(summary.standing, summary.standing)}."
    more = f"{summary.standing} more case{'s' if summary.standing > 1 else ''}"
    return f"In {more} both say that the ground stands unsupported, which tests nothing."


def summary_sentence(summary: Summary) -> str:
    """One formula against one judge in many cases: how far off, on which side, and where it holds."""
    if summary.cases == 1 and not summary.faulty:
        return case_sentence(summary)
    formula, judge = formula_words(summary.worst), summary.worst.judge_title
    parts = [fault_sentence(summary)] if summary.faulty else []
    if summary.is_exact:
        parts.append(
            f"{formula} is exact: it matches {judge} to {tiny_share(summary.worst.difference)} in "
            f"{_count(summary.cases, summary.cases)}."
        )
    elif len(summary.tested) > summary.faulty:
        spread, comma, standing = spread_words(summary).partition(", and larger")
        parts.append(f"{formula} is {spread} against {judge}{comma}{standing}. It is {holds_words(summary)}.")
        if side := side_words(summary):
            parts.append(f"It is {side}.")
    elif not summary.faulty:
        parts.append(f"{formula} was set against {judge}.")
    if summary.standing:
        parts.append(standing_sentence(summary))
    return " ".join(parts)


def multiple_sentence(summary: Summary) -> str:
    """Data as a multiple of the formula, where they reach half as much again and a share of them says too little."""
    answers = [answer for answer in summary.answers if not (answer.is_fault or answer.stands)]
    if not answers or any((answer.value - answer.water) * (answer.middle - answer.water) <= 0 for answer in answers):
        return ""
    ratios = [(answer.middle - answer.water) / (answer.value - answer.water) for answer in answers]
    if max(ratios) < 1.5 or summary.smallest.holds:
        return ""
    ends = dict.fromkeys(f"{ratio:.2g}" if ratio < 1 else _factor(ratio) for ratio in (min(ratios), max(ratios)))
    water = ", leaving the water out of both" if any(answer.water for answer in answers) else ""
    return f"The data are {' to '.join(ends)} times the formula{water}."


def assumption_sentences(answers: Iterable[Answer]) -> list[str]:
    """A line for each judge, on what it takes the ground to be."""
    stated = dict.fromkeys((answer.judge_title, answer.assumptions) for answer in answers if answer.assumptions)
    return [f"The judge, {judge}, assumes {assumptions}." for judge, assumptions in stated]


def band_sentences(answers: Iterable[Answer]) -> list[str]:
    """What the verdicts on these answers allow, for a reader who has only the printed page."""
    bands = {answer.band for answer in answers if answer.verdict in ("AGREES", "DIFFERS", "INCONCLUSIVE")}
    words = " or ".join(dict.fromkeys(map(per_cent, sorted(bands))))
    return [f"AGREES means within {words} of the judge. No load is factored."] if bands else []


def gap_reason(gap: Gap) -> str:
    """Why there is no answer, as a clause that names who is responsible."""
    return {
        "declined": f"{gap.formula} declines the case: {gap.reason}",
        "refused": f"{gap.judge_title} cannot take the case: {gap.reason}",
        "no result": f"{gap.judge_title} found no result: {gap.reason}",
        "no quantity": f"{gap.formula} gives nothing here that {gap.judge_title} gives",
    }[gap.kind]


def gap_sentences(gaps: Sequence[Gap], answers: Sequence[Answer]) -> list[str]:
    """A sentence for each reason, with its cases."""
    cases: dict[str, dict[str, Gap]] = defaultdict(dict)
    for gap in gaps:
        cases[gap_reason(gap)][gap.case_id] = gap
    many = len({gap.case_id for gap in gaps} | {answer.case_id for answer in answers}) > 1
    lines = []
    for reason, affected in cases.items():
        named = [case_words(gap) for gap in affected.values()]
        if len(named) > _MOST_CASES_NAMED:
            named = [*named[:_MOST_CASES_NAMED], f"and {len(named) - _MOST_CASES_NAMED} more cases"]
        which = f" ({'; '.join(named)})" if many else ""
        lines.append(f"Not judged{which}: {reason}.")
    return lines
