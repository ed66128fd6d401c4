"""What a report holds, in its order: the main results, a sentence for each formula, and then each benchmark."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from benchmarks.core.findings import Headline
from benchmarks.core.plots import Figure
from benchmarks.core.results import Outcome, Results
from benchmarks.core.summary import by_case, summaries
from benchmarks.report import evidence, sentences
from benchmarks.report.answer_tables import answer_sheet, leading_answers, record_sheet, summary_sheet, table_sheet
from benchmarks.report.ratings import Rating, ratings, unverified
from benchmarks.report.reuse import reuse_note
from benchmarks.report.sheet import Sheet


@dataclass(frozen=True)
class MainResult:
    """A benchmark's headline, with what it names."""

    outcome: Outcome
    headline: Headline
    sheet: Sheet
    figure: Figure | None


@dataclass(frozen=True)
class ProblemRatings:
    """The formulas of one problem, and the cases that they are rated over."""

    problem: str
    practical_cases: str
    ratings: Sequence[Rating]

    @property
    def scope(self) -> str:
        """To follow the problem's name: in which cases its formulas were rated, and by which judge."""
        judges = Counter(rating.judge_title for rating in self.ratings if rating.judge_title)
        if not judges:
            return f"for {self.practical_cases}"
        usual = max(judges, key=judges.__getitem__)
        exceptions = "".join(
            f" and, for {rating.formula_title}, {rating.judge_title}"
            for rating in self.ratings
            if rating.judge_title != usual and rating.judge_title not in rating.sentence
        )
        return f"for {self.practical_cases}. Judged by {usual}{exceptions}"


@dataclass(frozen=True)
class Part:
    """One benchmark or case."""

    outcome: Outcome
    assumptions: Sequence[str]
    answer: Sheet
    """Its few leading rows."""
    verdicts_lacking: Sequence[str]
    """What must be said before any PASS, so that an unverified formula never reads as approved."""
    every_answer: Sheet
    figures: Sequence[Figure]
    comparisons: list[Sheet]
    self_checks: list[Sheet]
    reasons: Sequence[str]
    reuse: str


@dataclass(frozen=True)
class Contents:
    """A report on one case has `only`. Any other has the parts before and after it."""

    failures: Sequence[str]
    main_results: Sequence[MainResult]
    rated: Sequence[ProblemRatings]
    records: Mapping[str, Sheet]
    """The whole record of each rated formula."""
    overview: Sequence[Sheet]
    """The answers of a run that rates no formulas."""
    only: Part | None
    parts_by_problem: dict[str, list[Part]]
    self_checks: Sequence[Part]
    totals: Sequence[str]


def is_one_case(outcome: Outcome) -> bool:
    return len(by_case(outcome.answers)) <= 1


def only_checks_itself(outcome: Outcome) -> bool:
    has_findings = outcome.answers or outcome.unjudged or evidence.comparisons_of(outcome, evidence.FINDINGS)
    return bool(outcome.comparisons) and not has_findings


def answer_of(outcome: Outcome) -> Sheet:
    """The leading rows of one case, or a row for each formula and judge of many."""
    if not is_one_case(outcome):
        return summary_sheet(summaries(outcome.answers))
    summarised = summaries(outcome.answers, unjudged=True)
    return answer_sheet(answer for summary in summarised for answer in leading_answers(summary))


def problem_ratings(outcomes: Sequence[Outcome]) -> list[ProblemRatings]:
    """From the benchmarks that set a problem's formulas against its saved maps. The main results' problems lead."""
    rated = []
    for outcome in outcomes:
        if outcome.practical_cases:
            unjudged = [unverified(outcome.problem, formula) for formula in outcome.unjudged]
            rated.append(ProblemRatings(outcome.problem, outcome.practical_cases, ratings(outcome.answers) + unjudged))
    main_problems = {outcome.problem for outcome in outcomes if outcome.headline}
    return sorted(rated, key=lambda group: group.problem not in main_problems)


def main_results(outcomes: Sequence[Outcome]) -> list[MainResult]:
    """At most one for each problem, in the order of the problems' names."""
    results = {}
    for outcome in outcomes:
        if headline := outcome.headline:
            table = next(table for table in outcome.tables if table.name == headline.table)
            figure = next((figure for figure in outcome.figures if figure.name == headline.figure), None)
            results[outcome.problem] = MainResult(outcome, headline, table_sheet(table), figure)
    return [results[problem] for problem in sorted(results)]


def overview(outcomes: Sequence[Outcome]) -> list[Sheet]:
    """The answers of several benchmarks, each row led by its benchmark's name, and their worst other findings."""
    rows: dict[tuple[str, ...], list[Sequence[str]]] = {}
    for outcome in outcomes:
        sheet = answer_of(outcome)
        rows.setdefault(("Case", *sheet.columns), []).extend([outcome.name, *row] for row in sheet.rows)
    studies = [outcome for outcome in outcomes if not outcome.answers]
    unjudged = [[outcome.name, formula, "unverified"] for outcome in outcomes for formula in outcome.unjudged]
    sheets = [Sheet(columns, cells) for columns, cells in rows.items()]
    sheets += [Sheet(["Case", "Formula", "Verdict"], unjudged), evidence.worst_sheet(studies, evidence.FINDINGS)]
    return [sheet for sheet in sheets if sheet]


def _part(outcome: Outcome, shown: Collection[int] = ()) -> Part:
    """`shown` holds the ids of the figures that stand on the first screen."""
    is_rating = bool(outcome.practical_cases)
    answer = Sheet([], []) if is_rating else answer_of(outcome)
    of_one_case = outcome.answers if is_one_case(outcome) else ()
    banded = [given for given in of_one_case if given.leading]
    every_answer = answer_sheet(of_one_case)
    return Part(
        outcome,
        assumptions=[*sentences.assumption_sentences(outcome.answers), *sentences.band_sentences(banded)],
        answer=answer,
        verdicts_lacking=evidence.unverified_sentences(outcome),
        every_answer=every_answer if len(every_answer.rows) > len(answer.rows) else Sheet([], []),
        figures=[figure for figure in outcome.figures if id(figure) not in shown],
        comparisons=evidence.comparison_sheets(outcome, evidence.FINDINGS),
        self_checks=evidence.comparison_sheets(outcome, evidence.SELF_CHECKS),
        reasons=evidence.reasons(outcome, (*evidence.FINDINGS, *evidence.SELF_CHECKS)),
        reuse=reuse_note([outcome]),
    )


def contents(results: Results) -> Contents:
    outcomes = results.benchmarks
    rated = problem_ratings(outcomes)
    is_one = len(outcomes) == 1 and not rated
    headlines = [] if is_one else main_results(outcomes)
    shown = {id(result.figure) for result in headlines}
    several = [] if is_one else outcomes
    parts_by_problem: dict[str, list[Part]] = {group.problem: [] for group in rated}
    for outcome in several:
        if not only_checks_itself(outcome):
            parts_by_problem.setdefault(outcome.problem, []).append(_part(outcome, shown))
    return Contents(
        failures=evidence.failures(results),
        main_results=headlines,
        rated=rated,
        records={rating.formula: record_sheet(rating.answers) for group in rated for rating in group.ratings},
        overview=[] if rated else overview(several),
        only=_part(outcomes[0]) if is_one else None,
        parts_by_problem=parts_by_problem,
        self_checks=[_part(outcome) for outcome in several if only_checks_itself(outcome)],
        totals=[*evidence.totals(results), *filter(None, [reuse_note(several, versions=False)])],
    )
