"""`tunnelcheck speed rods`."""

import time
from pathlib import Path
from typing import Annotated

import typer


def command(
    out: Annotated[Path, typer.Option(help="Where the report goes.")] = Path("results/latest/speed-rods"),
    box: Annotated[int, typer.Option(min=150, max=4000, help="The box's width in mm; 200 holds 6,000 rods.")] = 200,
    beds: Annotated[int, typer.Option(min=1, max=100, help="How many beds to average.")] = 1,
    deep: Annotated[bool, typer.Option(help="Also time one bed at H/D 4 in the campaign's box.")] = False,
    scaling: Annotated[bool, typer.Option(help="Also time one step of 3,000 to 100,000 rods.")] = True,
) -> None:
    """Time the rod model against LAMMPS at equal convergence, one thread each. It takes a few minutes."""
    from benchmarks.files.output import claim
    from benchmarks.files.results import REPORT_FILES
    from benchmarks.report.printing import print_table
    from benchmarks.report.publish import publish_findings
    from benchmarks.speed._rod_timing import measure

    claim(out, REPORT_FILES)
    started = time.perf_counter()
    findings = measure(box_width=box / 1e3, beds=beds, scaling=scaling, deep=deep)
    for table in findings.tables:
        print(table.caption)
        print_table(table.columns, [[str(cell) for cell in row] for row in table.rows])
    print(*findings.statements, *findings.warnings, sep="\n")
    publish_findings("speed-rods", "Speed of the rod model", findings, out, started=started)
    print(f"Report: {out / 'report.html'}")
    raise typer.Exit(int(any(check.verdict == "FAIL" for check in findings.comparisons)))
