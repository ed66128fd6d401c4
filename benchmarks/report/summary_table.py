"""For each formula of a run: its judge, its error, the side, and where it holds."""

from collections.abc import Sequence

from benchmarks.core.results import Outcome
from benchmarks.core.summary import by_case, distinct, summaries
from benchmarks.report.answer_tables import answer_sheet, summary_sheet
from benchmarks.report.sentences import leading_answer
from benchmarks.report.sheet import Sheet


def is_one_case(outcome: Outcome) -> bool:
    return len(by_case(outcome.answers)) <= 1


def case_by_case(outcomes: Sequence[Outcome]) -> bool:
    return all(map(is_one_case, outcomes))


def opening(outcomes: Sequence[Outcome], *, every_judge: bool = False, brief: bool = False) -> Sheet:
    answers = [answer for outcome in outcomes for answer in outcome.answers]
    if case_by_case(outcomes):
        return answer_sheet(leading_answer(summary) for summary in summaries(answers, unjudged=True))
    return summary_sheet(summaries(distinct(answers)))
