"""`tunnelcheck speed start`."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

_LIBRARIES = "import numpy, typer, rich.table; from pydantic import BaseModel"


def _seconds(arguments: Sequence[str], repeats: int) -> float:
    """The mean CPU time of a fresh interpreter, after one run that fills the caches."""
    command = [sys.executable, *arguments]
    subprocess.run(command, capture_output=True, check=True)
    before = os.times()
    started = time.perf_counter()
    for _ in range(repeats):
        subprocess.run(command, capture_output=True, check=True)
    after = os.times()
    used = after.children_user + after.children_system - before.children_user - before.children_system
    # Windows counts no time for children.
    return (used or time.perf_counter() - started) / repeats


def command(
    repeats: Annotated[int, typer.Option(min=1, help="Runs of each command.")] = 5,
    out: Annotated[Path, typer.Option(help="Write the table here.")] = Path("results/latest/speed-start"),
) -> None:
    """Time a closed-form `solve` in a fresh process, against only importing the libraries that it needs."""
    from benchmarks.core.findings import Table
    from benchmarks.files.output import claim
    from benchmarks.files.results import REPORT_FILES
    from benchmarks.problems import problem_names, template_path
    from benchmarks.speed._table import publish_table

    claim(out, REPORT_FILES)
    import_seconds = _seconds(["-c", _LIBRARIES], repeats)
    times = {"importing numpy, pydantic, rich and typer": import_seconds}
    for name in problem_names():
        times[f"solve, {name}"] = _seconds(["-m", "tunnelcheck", "solve", str(template_path(name))], repeats)
    columns = ["command", "CPU time [s]", "over the imports"]
    rows = [[name, f"{seconds:.2f}", f"{seconds / import_seconds:.1f}"] for name, seconds in times.items()]
    table = Table(name="times", caption="Each problem's template, in a fresh process.", columns=columns, rows=rows)
    publish_table("speed-start", "Speed of a closed-form solve", table, out)
