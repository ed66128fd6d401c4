"""What a report holds, in its order: answers, a section for each problem, and the self-checks."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from benchmarks.core.plots import Figure
from benchmarks.core.results import Outcome, Results
from benchmarks.report import evidence
from benchmarks.report.answer_tables import answer_sheet
from benchmarks.report.reuse import reuse_note
from benchmarks.report.sheet import Sheet
from benchmarks.report.summary_table import is_one_case, opening


@dataclass(frozen=True)
class Part:
    """One benchmark. Where it is not `whole`, only its comparisons stand here: the rest is in its problem's section."""

    outcome: Outcome
    whole: bool
    figures: Sequence[Figure]
    sheets: Sequence[Sheet]
    reasons: Sequence[str]
    reuse: str


@dataclass(frozen=True)
class Section:
    """One problem, led by a figure."""

    problem: str
    figure: Figure | None
    sheets: Sequence[Sheet]
    parts: Sequence[Part]


@dataclass(frozen=True)
class Contents:
    opening: Sheet
    failures: Sequence[str]
    totals: Sequence[str]
    sections: Sequence[Section]
    self_checks: Sequence[Part]
    self_check_sheet: Sheet


def only_checks_itself(outcome: Outcome) -> bool:
    found = outcome.answers or outcome.unjudged or evidence.comparisons_of(outcome, evidence.FINDINGS)
    return bool(outcome.comparisons) and not found


def _part(outcome: Outcome, kinds: Collection[str], *, whole: bool = True, shown: Figure | None = None) -> Part:
    answers = answer_sheet(outcome.answers if whole and is_one_case(outcome) else ())
    more_than_opening = len(answers.rows) > len({(each.formula, each.judge_title) for each in outcome.answers})
    return Part(
        outcome,
        whole,
        [figure for figure in outcome.figures if whole and figure is not shown],
        [*[answers] * more_than_opening, *evidence.comparison_sheets(outcome, kinds)],
        evidence.reasons(outcome, kinds),
        reuse_note([outcome]),
    )


def _section(problem: str, outcomes: Sequence[Outcome]) -> Section:
    ordered = sorted(outcomes, key=lambda outcome: is_one_case(outcome) or not outcome.answers)
    figure = next((figure for outcome in ordered for figure in outcome.figures), None)
    overview = [opening(ordered, every_judge=True), evidence.worst_sheet(ordered, evidence.FINDINGS)]
    parts = [_part(outcome, evidence.FINDINGS, shown=figure) for outcome in ordered]
    return Section(problem, figure, [sheet for sheet in overview if sheet and len(outcomes) > 1], parts)


def contents(results: Results) -> Contents:
    outcomes = results.benchmarks
    found = [outcome for outcome in outcomes if not only_checks_itself(outcome)]
    checked = [outcome for outcome in outcomes if evidence.comparisons_of(outcome, evidence.SELF_CHECKS)]
    problems = dict.fromkeys(outcome.problem for outcome in found)
    return Contents(
        opening(outcomes) or evidence.worst_sheet(outcomes, evidence.FINDINGS),
        evidence.failures(results),
        [*evidence.totals(results), *filter(None, [reuse_note(outcomes, versions=False)])],
        [_section(problem, [outcome for outcome in found if outcome.problem == problem]) for problem in problems],
        [_part(outcome, evidence.SELF_CHECKS, whole=only_checks_itself(outcome)) for outcome in checked],
        evidence.worst_sheet(checked, evidence.SELF_CHECKS),
    )
