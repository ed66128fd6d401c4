"""`tunnelcheck speed commands`."""

import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer


def everyday_commands() -> dict[str, list[str]]:
    """The arguments of each command, by what the table calls it."""
    from benchmarks.problems import problem_names, template_path

    runs = {f"`run` on the case of `new {name}`": ["run", str(template_path(name))] for name in problem_names()}
    return {
        "`run`, the quick suite": ["run"],
        **runs,
        "`check kiyama`, a lining formula": ["check", "kiyama"],
        "`check murayama --samples 8`": ["check", "murayama", "--samples", "8"],
    }


def wall_seconds(arguments: Sequence[str]) -> float:
    """The time of one command in an empty folder, where no saved job can shorten it."""
    with TemporaryDirectory() as folder:
        start = time.perf_counter()
        run = subprocess.run([sys.executable, "-m", "tunnelcheck", *arguments], cwd=folder, capture_output=True)
        seconds = time.perf_counter() - start
    if run.returncode != 0:
        output = (run.stdout + run.stderr).decode(errors="replace")
        raise RuntimeError(f"`tunnelcheck {' '.join(arguments)}` failed, so its time means nothing:\n{output[-2000:]}")
    return seconds


def command(
    out: Annotated[Path, typer.Option(help="Write the table here.")] = Path("results/latest/speed-commands"),
) -> None:
    """Time the everyday commands with their reports, on every core. It takes a few minutes."""
    from benchmarks.core.findings import Table
    from benchmarks.files.output import claim
    from benchmarks.files.results import REPORT_FILES
    from benchmarks.speed._table import publish_table

    claim(out, REPORT_FILES)
    rows = []
    for name, arguments in everyday_commands().items():
        print(f"Timing {name}", file=sys.stderr)
        rows.append([name, f"{wall_seconds(arguments):.0f}"])
    caption = "One run of each in an empty folder, from the start of the process to the finished report."
    table = Table(name="times", caption=caption, columns=["command", "wall time [s]"], rows=rows)
    publish_table("speed-commands", "Speed of the everyday commands", table, out)
