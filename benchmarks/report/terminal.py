"""Tables for the terminal."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from benchmarks.report.wording import error_text, headline, limit_text, rows_of, tally
from benchmarks.results import Results

_STYLES = {"FAIL": "bold red", "DIFFERS": "yellow", "INCONCLUSIVE": "cyan", "AGREES": "green", "PASS": "green"}
_ROWS_WORTH_LISTING = 40


def print_table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print cells as plain text, never as markup, with verdicts in colour."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for column in columns:
        table.add_column(Text(column), overflow="fold")
    for row in rows:
        cells = [Text(cell) for cell in row]
        for cell in cells:
            for verdict, style in _STYLES.items():
                cell.highlight_words([verdict], style)
        table.add_row(*cells)
    # A log has no width to keep to, and folded rows are hard to search.
    console = Console(width=None if sys.stdout.isatty() else 240)
    console.print(table)


def print_warnings(warnings: Iterable[str]) -> None:
    """Print warnings to standard error."""
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def print_results(results: Results, folder: Path | None) -> None:
    """Print the error table: every comparison of a small run, and each benchmark's worst of a large one."""
    every = sum(len(outcome.comparisons) for outcome in results.benchmarks) <= _ROWS_WORTH_LISTING
    alone = len(results.benchmarks) == 1
    lines = []
    for outcome in results.benchmarks:
        lines += [[outcome.name, crash, "", "", "", "FAIL (crashed)"] for crash in outcome.crashes]
        for row in rows_of(outcome):
            for shown in row.comparisons if every else [row.worst]:
                verdict = (shown.verdict or "unjudged") if every else tally(row.comparisons)
                lines.append(
                    [outcome.name, shown.name, error_text(shown), shown.scale_name, limit_text(shown), verdict]
                )
    columns = ["Benchmark", "Comparison" if every else "Worst comparison", "Error", "Scale", "Allowed", "Verdict"]
    if lines:
        print_table(columns[alone:], [line[alone:] for line in lines])
    if alone:
        print("", *results.benchmarks[0].statements, sep="\n")
        print_warnings(results.benchmarks[0].warnings)
    print(f"\n{headline(results)}".rstrip())
    if folder is not None:
        print(f"Report: {folder / 'report.html'}")
