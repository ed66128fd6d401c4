"""`tunnelcheck speed yielding`."""

import time
from pathlib import Path
from typing import Annotated, Any

import typer

from benchmarks.speed._memory import peak_memory

_COLUMNS = (
    "case",
    "unknowns",
    "thrust ± [%]",
    "wall ± [%]",
    "time [s]",
    "CPU [s]",
    "peak memory [MB]",
    "times the elastic FEM",
)


def time_yielding(*, name: str) -> dict[str, Any]:
    """A job that solves one bundled example, and gives its row of the table."""
    from benchmarks.problems.lining.studies.yielding_practical import example
    from fem import lining, yielding

    case = example(name)
    lining.solve(**case.arguments())
    start = time.process_time()
    lining.solve(**case.arguments())
    elastic = time.process_time() - start

    wall_start = time.perf_counter()
    start = time.process_time()
    result = yielding.solve(**case.arguments(), **case.departures())
    processor = time.process_time() - start
    wall = time.perf_counter() - wall_start
    shares = [result.errors[field] / abs(result.profile[field]).max() for field in ("thrust", "wall_displacement")]
    cells = [name.rpartition("-")[2], f"{result.unknowns:,}", *(f"{100 * share:.2f}" for share in shares)]
    # A coarse clock may not have moved during the elastic solve.
    ratio = f"{processor / elastic:.0f}" if elastic else ""
    return {"row": [*cells, f"{wall:.1f}", f"{processor:.1f}", f"{peak_memory():.0f}", ratio]}


def command(
    out: Annotated[Path, typer.Option(help="Write the table here.")] = Path("results/latest/speed-yielding"),
) -> None:
    """Time and memory for a lining in ground that yields, with its error estimate, on one thread."""
    from benchmarks.core.findings import Table
    from benchmarks.core.job import Job
    from benchmarks.files.output import claim
    from benchmarks.files.results import REPORT_FILES
    from benchmarks.problems.lining.studies.yielding_practical import EXAMPLES
    from benchmarks.running.pool import results_of
    from benchmarks.speed._table import publish_table

    claim(out, REPORT_FILES)
    # A process of its own for each, so that the peak is that case's.
    rows = [results_of([Job(time_yielding, {"name": name})], 1)[0]["row"] for name in EXAMPLES]
    caption = (
        "A time covers every mesh that the estimate needs. The estimates, of thrust and of the wall's displacement, are"
        " shares of their peaks."
    )
    table = Table(name="times", caption=caption, columns=_COLUMNS, rows=rows)
    publish_table("speed-yielding", "Time and memory in ground that yields", table, out)
