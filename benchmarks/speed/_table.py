"""What the commands whose result is one table share."""

from pathlib import Path

from benchmarks.core.findings import Findings, Table
from benchmarks.report.printing import print_table
from benchmarks.report.publish import publish_findings


def publish_table(name: str, title: str, table: Table, folder: Path) -> None:
    """Print a table of text, and write it to the folder with its report."""
    print_table(table.columns, table.rows)
    publish_findings(name, title, Findings(comparisons=(), tables=[table]), folder)
