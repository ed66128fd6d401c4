"""Results in the terminal."""

from collections.abc import Collection, Sequence
from pathlib import Path

from benchmarks.core.results import Outcome, Results
from benchmarks.report import evidence
from benchmarks.report.answer_tables import answer_sheet
from benchmarks.report.printing import print_table, print_warnings
from benchmarks.report.reuse import reuse_note
from benchmarks.report.sheet import Sheet
from benchmarks.report.summary_table import case_by_case, opening

_ROWS_WORTH_LISTING = 40


def _show(sheet: Sheet) -> None:
    if sheet:
        print_table(sheet.columns, sheet.rows)
        print()


def _comparisons(outcomes: Sequence[Outcome], kinds: Collection[str]) -> list[Sheet]:
    """Every comparison of one small benchmark, or else each benchmark's worst."""
    if len(outcomes) == 1 and len(evidence.comparisons_of(outcomes[0], kinds)) <= _ROWS_WORTH_LISTING:
        return [sheet.without("Note") for sheet in evidence.comparison_sheets(outcomes[0], kinds)]
    return [evidence.worst_sheet(outcomes, kinds)]


def print_results(results: Results, folder: Path | None, *, verbose: bool = False) -> None:
    """Print the answers, then the other findings and the totals. Self-checks are listed only if there is no other."""
    outcomes = results.benchmarks
    first, alone = opening(outcomes, brief=True), len(outcomes) == 1
    _show(first)
    if first and not case_by_case(outcomes):
        print("Unsafe means too small a load, force or movement. The report gives the range that was tested.\n")
    if alone and outcomes[0].statements:
        print(*outcomes[0].statements, "", sep="\n")
    every = answer_sheet(outcomes[0].answers) if alone and case_by_case(outcomes) else first
    if len(first.rows) < len(every.rows) <= _ROWS_WORTH_LISTING:
        _show(every)
    findings = _comparisons(outcomes, evidence.FINDINGS)
    for sheet in findings if first or any(findings) else _comparisons(outcomes, evidence.SELF_CHECKS):
        _show(sheet)
    for outcome in outcomes if alone or case_by_case(outcomes) else ():
        print_warnings(f"{outcome.name}: " * (not alone) + warning for warning in outcome.warnings)
    failed = (f"FAIL: {failure}" for failure in evidence.failures(results))
    for line in filter(None, [*evidence.totals(results), reuse_note(outcomes, versions=False), *failed]):
        print(line)
    if folder is not None:
        print(f"Report: {folder / 'report.html'}")
