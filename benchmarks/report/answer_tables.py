"""Answers, summaries and saved tables as tables of text."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from benchmarks.core.findings import Answer, Table
from benchmarks.core.summary import Summary, is_harmful, summaries
from benchmarks.report import sentences
from benchmarks.report.sheet import Sheet
from benchmarks.report.wording import amount, number

_SI_HEADING = re.compile(r"(.*) \[(Pa|N|N/m|N\*m/m|N/m3)\]")
_SUMMARY_COLUMNS = ["The formula is", "Side", "It holds", "Both stand", "Tested for"]


def answer_sheet(answers: Iterable[Answer]) -> Sheet:
    """A row for each answer."""
    answers = list(answers)
    columns = ["Formula", "Quantity", "Judge", "Formula gives", "Judge gives", "The formula is", "Verdict"]
    rows = [
        [
            answer.formula,
            sentences.quantity_words(answer),
            answer.judge_title,
            *sentences.value_words(answer),
            sentences.scaled_error_words(answer),
            sentences.verdict_words(answer),
        ]
        for answer in answers
    ]
    return Sheet(columns, rows, harmful_rows=[index for index, answer in enumerate(answers) if is_harmful(answer)])


def leading_answers(summary: Summary) -> list[Answer]:
    """The few that say it all for one case: the leading quantities, and the worst other that fails or is unsafe."""
    speaker = sentences.leading_answer(summary)
    leading = [answer for answer in summary.answers if answer.leading]
    return leading if speaker in leading else [*leading, speaker]


def _summary_cells(summary: Summary) -> list[str]:
    return [
        sentences.spread_words(summary),
        "" if summary.is_exact else sentences.side_words(summary),
        sentences.holds_words(summary),
        f"in {summary.standing} more" if summary.standing else "",
        sentences.range_words(summary.ranges),
    ]


def summary_sheet(summarised: Sequence[Summary]) -> Sheet:
    """A row for each formula and judge."""
    rows = [[summary.worst.formula, summary.worst.judge_title, *_summary_cells(summary)] for summary in summarised]
    harmful = [index for index, summary in enumerate(summarised) if summary.harmful]
    return Sheet(["Formula", "Judge", *_SUMMARY_COLUMNS], rows, harmful_rows=harmful).without()


def record_sheet(answers: Sequence[Answer]) -> Sheet:
    """One formula's whole record: a row for each judge and quantity, in the practical cases and then in all."""
    practical = [answer for answer in answers if answer.practical]
    rows = []
    for whole in summaries(answers):
        judged = [answer for answer in practical if answer.judge_title == whole.worst.judge_title]
        scopes = {"practical cases": summaries(judged)} if len(judged) < len(whole.answers) else {}
        for scope, summarised in (scopes | {"all saved cases": [whole]}).items():
            for summary in (part.of(quantity) for part in summarised for quantity in part.quantities):
                names = [summary.worst.judge_title, scope, sentences.quantity_words(summary.worst)]
                rows.append([*names, *_summary_cells(summary)])
    return Sheet(["Judge", "Cases", "Quantity", *_SUMMARY_COLUMNS], rows).without()


def table_sheet(table: Table) -> Sheet:
    """A benchmark's table in engineering units. Its CSV file keeps SI."""
    columns = list(table.columns)
    rows = [[number(cell) for cell in row] for row in table.rows]
    for index, heading in enumerate(table.columns):
        if match := _SI_HEADING.fullmatch(heading):
            cells, unit = _in_one_unit([row[index] for row in table.rows], match[2])
            columns[index] = f"{match[1]} [{unit}]"
            for row, cell in zip(rows, cells, strict=True):
                row[index] = cell
    if table.in_row_unit:
        measured = [columns.index(heading) for heading in table.in_row_unit]
        unit_index = columns.index("unit")
        for row, saved in zip(rows, table.rows, strict=True):
            cells, row[unit_index] = _in_one_unit([saved[index] for index in measured], saved[unit_index])
            for index, cell in zip(measured, cells, strict=True):
                row[index] = cell
    return Sheet(columns, rows)


def _in_one_unit(values: Sequence[Any], unit: str) -> tuple[list[str], str]:
    """SI values in the engineering unit that suits the largest. A cell that is no number stays as it is."""
    like = max((abs(value) for value in values if _is_measured(value)), default=0.0)
    cells = [amount(value, unit, like, digits=6)[0] if _is_measured(value) else number(value) for value in values]
    return cells, amount(like, unit, like)[1]


def _is_measured(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < float("inf")
