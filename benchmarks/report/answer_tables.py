"""Answers and summaries as tables of text."""

from collections.abc import Iterable

from benchmarks.core.findings import Answer
from benchmarks.core.summary import Summary
from benchmarks.report import sentences
from benchmarks.report.sheet import Sheet


def answer_sheet(answers: Iterable[Answer]) -> Sheet:
    """A row for each answer."""
    columns = ["Formula", "Quantity", "Formula gives", "Judge gives", "Judge", "The formula is", "Verdict", "Side"]
    rows = [
        [
            answer.formula,
            answer.quantity,
            *sentences.value_words(answer),
            answer.judge_title,
            sentences.error_words(answer),
            answer.verdict or "unjudged",
            sentences.side_word(answer),
        ]
        for answer in answers
    ]
    return Sheet(columns, rows)


def summary_sheet(summaries: Iterable[Summary]) -> Sheet:
    """A row for each formula and judge."""
    columns = ["Formula", "Judge", "The formula is", "Side", "Where it holds", "Both stand", "Tested for"]
    rows = [
        [
            summary.worst.formula,
            summary.worst.judge_title,
            sentences.spread_words(summary),
            "" if summary.is_exact else sentences.side_words(summary),
            sentences.holds_words(summary),
            f"{summary.standing} more" if summary.standing else "",
            sentences.range_words(summary.ranges),
        ]
        for summary in summaries
    ]
    return Sheet(columns, rows).without()
