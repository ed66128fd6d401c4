"""Tables, paragraphs and warnings for the terminal, in 100 columns."""

import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from benchmarks.report.sheet import MARKED

_WIDTH = 100
_UNBROKEN = re.compile(r"`[^`]{1,80}`|\d (%|times)( too (small|large))?|\d ([kMG]?Pa|mm?|kN)\b|\S [=≤≥] ")
_HELD_SPACE = "\0"
_STYLES = {"FAIL": "bold red", "unsafe": "bold red", "INCONCLUSIVE": "cyan", "AGREES": "green", "PASS": "green"}


def _width() -> int:
    return min(_WIDTH, shutil.get_terminal_size().columns) if sys.stdout.isatty() else _WIDTH


def print_table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print cells as plain text, never as markup, with verdicts in colour."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for column in columns:
        table.add_column(Text(column), overflow="fold")
    for row in rows:
        cells = [Text(cell) for cell in row]
        for cell in cells:
            for word in MARKED.finditer(cell.plain):
                cell.stylize(_STYLES.get(word[0], "yellow"), *word.span())
        table.add_row(*cells)
    console = Console(width=_width())
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def wrapped(text: str, *, indent: int = 0, hanging: int = 2) -> str:
    """Lines that fit. A path, a number with its unit and a command in backticks are each kept whole."""
    held = _UNBROKEN.sub(lambda match: match[0].replace(" ", _HELD_SPACE), text)
    lines = textwrap.fill(
        held,
        _width(),
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + hanging),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return lines.replace(_HELD_SPACE, " ")


def print_paragraph(text: str, *, indent: int = 0, hanging: int = 2) -> None:
    print(wrapped(text, indent=indent, hanging=hanging))


def print_warnings(warnings: Iterable[str]) -> None:
    """Print warnings to standard error."""
    for warning in warnings:
        print(wrapped(f"Warning: {warning}"), file=sys.stderr)
