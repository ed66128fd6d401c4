"""Saves the results of the `speed` commands in results/speed.json, and writes them into docs/speed.md.

`make speed` calls this as `python -m benchmarks.speed._page FOLDER...`, from the top of the repository, with the
output folders of those commands. What is saved of any other command stays.
"""

import re
import shutil
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from pydantic import TypeAdapter

from benchmarks.core.findings import Table
from benchmarks.core.plots import Record
from benchmarks.core.results import Results
from benchmarks.files.results import load_results
from benchmarks.running.worker import unpack

SAVED = Path("results/speed.json")
PAGE = Path("docs/speed.md")
BLOCK = re.compile(r"<!-- saved: (?P<name>[\w-]+) -->\n.*?<!-- end -->", re.DOTALL)
"""A part of the page that is generated from the saved timing of this name."""

_LONG_JOBS = Path("results/reference/jobs")
_PICTURES = {"figures/speed-fem-error.png": Path("docs/speed-fem.png")}
_MOST_ROWS = 24
"""A longer table lists everything that was tried, and stays in the command's own report."""


class Timing(Record):
    """What one command measured, and where."""

    statements: Sequence[str]
    tables: Sequence[Table] = ()
    date: str = ""
    machine: Mapping[str, str | int] = {}
    packages: Mapping[str, str] = {}


_TIMINGS = TypeAdapter(dict[str, Timing])


def timing_of(results: Results) -> Timing:
    (outcome,) = results.benchmarks
    return Timing(
        statements=[*outcome.statements, *outcome.warnings],
        tables=[table for table in outcome.tables if len(table.rows) <= _MOST_ROWS],
        date=results.created.partition("T")[0],
        machine=results.machine,
        packages=results.packages,
    )


def _timing_of_long_jobs(folder: Path) -> Timing:
    """Each saved job records its own time. One that a user's case left there has a longer name."""
    paths = [path for path in folder.glob("*.json.gz") if path.name.count("-") == 1]
    hours = {path.name: unpack(path.read_bytes()).seconds / 3600 for path in paths}
    rod_hours = sum(job_hours for name, job_hours in hours.items() if name.startswith("rod"))
    statement = (
        f"The {len(hours):,} saved long jobs took {sum(hours.values()):.1f} hours in all, "
        f"{rod_hours:.1f} of them for the rods."
    )
    return Timing(statements=[statement])


def saved_timings(root: Path) -> dict[str, Timing]:
    path = root / SAVED
    return _TIMINGS.validate_json(path.read_bytes()) if path.exists() else {}


def _cell(value: object) -> str:
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, float):
        return f"{value:.3g}" if abs(value) < 1000 else f"{value:,.0f}"
    return str(value)


def _markdown(table: Table) -> str:
    lines = [table.columns, ["---"] * len(table.columns), *([_cell(value) for value in row] for row in table.rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines) + f"\n\n{table.caption}"


def _block(name: str, timing: Timing) -> str:
    paragraphs = [" ".join(timing.statements), *map(_markdown, timing.tables)]
    if timing.date:
        machine = ", ".join(f"{key} {value}" for key, value in timing.machine.items())
        paragraphs.append(f"<sub>Measured on {timing.date}: {machine}.</sub>")
    return "\n\n".join([f"<!-- saved: {name} -->", *filter(None, paragraphs), "<!-- end -->"])


def filled_page(text: str, timings: Mapping[str, Timing]) -> str:
    """The page with each block written from its timing. A block that has none is left as it is."""

    def fill(block: re.Match[str]) -> str:
        name = block["name"]
        return _block(name, timings[name]) if name in timings else block[0]

    return BLOCK.sub(fill, text)


def save_timings(folders: Sequence[Path], root: Path) -> None:
    """Save what the commands wrote to these output folders, and bring the page and its picture up to date."""
    timings = saved_timings(root)
    timings["long-jobs"] = _timing_of_long_jobs(root / _LONG_JOBS)
    for folder in folders:
        results = load_results(folder)
        timings[results.benchmarks[0].name] = timing_of(results)
        for picture, copy in _PICTURES.items():
            if (folder / picture).exists():
                shutil.copyfile(folder / picture, root / copy)
    (root / SAVED).write_bytes(_TIMINGS.dump_json(dict(sorted(timings.items())), indent=1) + b"\n")
    page = filled_page((root / PAGE).read_text(encoding="utf-8"), timings)
    (root / PAGE).write_bytes(page.encode())


if __name__ == "__main__":
    save_timings([Path(folder) for folder in sys.argv[1:]], root=Path())
