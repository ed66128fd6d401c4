"""Results in the terminal: what the report's first screen says, in less."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from pathlib import Path

from benchmarks.core.findings import Answer
from benchmarks.core.results import Outcome, Results
from benchmarks.core.summary import Summary, summaries
from benchmarks.report import contents, evidence, sentences
from benchmarks.report.answer_tables import answer_sheet, leading_answers
from benchmarks.report.printing import print_paragraph, print_table, print_warnings
from benchmarks.report.ratings import Rating
from benchmarks.report.reuse import reuse_note
from benchmarks.report.sheet import Sheet

_MOST_ROWS = 12
_MOST_WARNINGS = 6
_RATING_INDENT = 21


def print_results(results: Results, folder: Path | None, *, verbose: bool = False) -> None:
    """Print the answers, then the totals and any failure. `verbose` adds every answer, comparison and warning."""
    outcomes = results.benchmarks
    rated = contents.problem_ratings(outcomes)
    if rated:
        _print_first_screen(outcomes, rated)
    # Beside the ratings, the bundled studies are left to the report.
    for outcome in outcomes if verbose or not rated else ():
        if len(outcomes) > 1:
            print_paragraph(f"{outcome.name}: {outcome.title.removeprefix(f'{outcome.name}: ')}")
        _print_outcome(outcome, verbose=verbose)
    for line in filter(None, [*evidence.totals(results), reuse_note(outcomes, versions=False)]):
        print_paragraph(line)
    for failure in evidence.failures(results):
        print_paragraph(f"FAIL: {failure}")
    if folder is not None:
        print(f"Report: {folder / 'report.html'}")


def print_rating(rating: Rating) -> None:
    """A formula's name, and its sentence beside it."""
    print_paragraph(f"  {rating.formula} ".ljust(_RATING_INDENT) + rating.sentence, hanging=_RATING_INDENT)


def _show(sheet: Sheet) -> None:
    if sheet:
        print_table(sheet.columns, sheet.rows)
        print()


def _print_first_screen(outcomes: Sequence[Outcome], rated: Sequence[contents.ProblemRatings]) -> None:
    for result in contents.main_results(outcomes):
        print_paragraph(f"{result.headline.heading}. {result.headline.sentence}")
        _show(result.sheet)
    for group in rated:
        print_paragraph(f"{group.problem}, {group.scope}")
        for rating in group.ratings:
            print_rating(rating)
        print()


def _print_outcome(outcome: Outcome, *, verbose: bool) -> None:
    tabulated = _tabulated(outcome, verbose=verbose)
    needless = [sentences.case_sentence(summary) for summary in tabulated]
    statements = [statement for statement in outcome.statements if statement not in needless]
    _print_paragraphs([*evidence.unverified_sentences(outcome), *statements])
    _print_answers(tabulated, verbose=verbose)
    _print_paragraphs(sentences.assumption_sentences(outcome.answers))
    if verbose:
        for sheet in evidence.comparison_sheets(outcome, (*evidence.FINDINGS, *evidence.SELF_CHECKS)):
            _show(sheet.without("Note"))
    elif not outcome.answers:
        has_findings = evidence.comparisons_of(outcome, evidence.FINDINGS)
        _print_comparisons(outcome, evidence.FINDINGS if has_findings else evidence.SELF_CHECKS)
    warnings = list(outcome.warnings)
    if len(warnings) > _MOST_WARNINGS + 1 and not verbose:
        warnings[_MOST_WARNINGS:] = [f"{len(warnings) - _MOST_WARNINGS} more; --verbose prints them."]
    print_warnings(warnings)


def _print_paragraphs(paragraphs: Sequence[str]) -> None:
    for paragraph in paragraphs:
        print_paragraph(paragraph)
    if paragraphs:
        print()


def _tabulated(outcome: Outcome, *, verbose: bool) -> list[Summary]:
    """The answers of one case that go into tables, in place of their sentences."""
    if not contents.is_one_case(outcome):
        return []
    numbered = [summary for summary in summaries(outcome.answers, unjudged=True) if not summary.faulty]
    if verbose:
        return numbered
    # A sentence says more than a row can of an exact formula, of ground that stands, and of why there is no verdict.
    return [summary for summary in numbered if summary.worst.verdict and not (summary.is_exact or summary.standing)]


def _print_answers(summarised: Sequence[Summary], *, verbose: bool) -> None:
    tables: dict[tuple[str, str], list[Answer]] = defaultdict(list)
    for summary in summarised:
        answers = summary.answers if verbose else leading_answers(summary)
        # Formulas that give one quantity share a table, and one that gives several has its own.
        judge = summary.worst.judge_title
        if len(answers) == 1:
            tables[f"The {sentences.quantity_words(answers[0])} against {judge}:", "Quantity"] += answers
        else:
            tables[f"{sentences.formula_words(answers[0])} against {judge}:", "Formula"] += answers
    for (heading, named_column), answers in tables.items():
        print_paragraph(heading)
        _show(answer_sheet(answers).without("Judge", named_column))


def _print_comparisons(outcome: Outcome, kinds: Collection[str]) -> None:
    """All those of a small study, or else its worst of each kind."""
    if len(evidence.comparisons_of(outcome, kinds)) > _MOST_ROWS:
        _show(evidence.worst_sheet([outcome], kinds).without("Benchmark", "Scale"))
        return
    for sheet in evidence.comparison_sheets(outcome, kinds):
        _show(sheet.without("Note", "Scale"))
