"""`formulas`: each closed form with its source, its judges, and where the saved maps found it to hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from benchmarks.core.case import match_name
from benchmarks.core.formula import Formula
from benchmarks.core.problem import Problem
from benchmarks.core.summary import HARMFUL_SHORTFALL, Summary, summaries
from benchmarks.core.text import squash
from benchmarks.problems import find_problem, problem_names
from benchmarks.report import sentences
from benchmarks.report.answer_tables import record_sheet
from benchmarks.report.ratings import Rating, ratings, unverified
from benchmarks.report.wording import capital
from benchmarks.tasks.maps import rate, saved_cases

_INTRODUCTION = f"""\
# Formulas

This page says what each formula is good for, how far off it is there, and where not to use it. `tunnelcheck formulas`
prints the sentences, and `tunnelcheck formulas NAME` one formula's whole record. `tunnelcheck formulas --markdown`
wrote this page. The first formula that claims a case is its problem's default.

Each sentence rates the formula over its problem's practical cases, against saved results of the judges. "Do not use"
marks a formula that can be more than {sentences.per_cent(HARMFUL_SHORTFALL)} too small, which uses up a load factor of
1.35. Errors are in magnitude, as a share of [each quantity's scale](running.md#answers). Nothing is claimed outside the
tested range, whose corners need not all have been tried: `solve` warns where a formula is unsafe or unchecked, and
`run` settles one case.
"""


@dataclass(frozen=True)
class RatedFormula:
    problem: Problem
    formula: Formula
    rating: Rating


def rated_formulas(name: str | None = None) -> list[RatedFormula]:
    """Every formula, or those of the problem of this name, or the one formula of this name."""
    if name is None or squash(name) in map(squash, problem_names()):
        problems = [find_problem(problem) for problem in ([name] if name else problem_names())]
        return [rated for problem in problems for rated in _rated(problem, problem.formulas)]
    owners = {formula.name: problem for problem in map(find_problem, problem_names()) for formula in problem.formulas}
    formula = match_name(name, [*problem_names(), *owners], "problem or formula")
    return _rated(owners[formula], [owners[formula].formula(formula)])


def _rated(problem: Problem, formulas: Sequence[Formula]) -> list[RatedFormula]:
    judged_cases = [*saved_cases(problem), *problem.measurements()]
    answers = rate(formulas, judged_cases, name=problem.name).answers
    by_name = {rating.formula: rating for rating in ratings(answers)}
    return [
        RatedFormula(problem, formula, by_name.get(formula.name) or unverified(problem.name, formula.name))
        for formula in formulas
    ]


def practical_sentence(problem: Problem) -> str:
    """The cases that the problem's formulas are rated over, and why."""
    practical = problem.space.practical
    return f"Rated for {practical.words}. {practical.reason}" if practical else "Rated over every saved case."


def as_json(rated: RatedFormula) -> dict[str, Any]:
    """Its `findings` are over every saved case, and its `practical` ones over those that it is rated on."""
    answers = rated.rating.answers
    return {
        "name": rated.formula.name,
        "problem": rated.problem.name,
        "title": rated.formula.title,
        "source": rated.formula.source,
        "grade": rated.rating.grade,
        "rating": rated.rating.sentence,
        "judges": list(dict.fromkeys(answer.judge for answer in answers)),
        "findings": [_finding(summary) for summary in summaries(answers)],
        "practical": [_finding(summary) for summary in summaries(answer for answer in answers if answer.practical)],
    }


def _finding(summary: Summary) -> dict[str, Any]:
    differences = [answer.difference for answer in summary.answers]
    return {
        "problem": summary.worst.problem,
        "formula": summary.worst.formula,
        "judge": summary.worst.judge_title,
        "quantities": summary.quantities,
        "cases": summary.cases,
        "held": summary.held,
        "standing": summary.standing,
        "sided": summary.sided,
        "unsafe": summary.unsafe,
        "least": min(differences),
        "greatest": max(differences),
        "error": sentences.spread_words(summary),
        "side": "exact" if summary.is_exact else sentences.side_words(summary),
        "holds": sentences.holds_words(summary),
        "in_brief": sentences.summary_sentence(summary),
        "tested": sentences.range_words(summary.ranges),
    }


def formulas_page(listed: Sequence[RatedFormula]) -> str:
    """The page docs/formulas.md."""
    lines = [_INTRODUCTION]
    for problem in {rated.problem.name: rated.problem for rated in listed}.values():
        lines += [f"## {capital(problem.name.replace('-', ' '))}", "", practical_sentence(problem), ""]
        for rated in listed:
            if rated.problem.name == problem.name:
                lines += _page_entry(rated)
    return "\n".join(lines)


def _page_entry(rated: RatedFormula) -> list[str]:
    lines = [f"**`{rated.formula.name}`.** {rated.rating.sentence}", ""]
    lines += ["<details><summary>Source and whole record</summary>", "", f"{rated.formula.source.rstrip('.')}.", ""]
    if sheet := record_sheet(rated.rating.answers):
        lines += [f"| {' | '.join(sheet.columns)} |", "|---" * len(sheet.columns) + "|"]
        lines += [f"| {' | '.join(row)} |" for row in sheet.rows]
        lines += ["", " ".join(sentences.assumption_sentences(rated.rating.answers)), ""]
    return [*lines, "</details>", ""]
