"""`tunnelcheck run`."""

import sys
from pathlib import Path
from typing import Annotated

import typer


def command(
    targets: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME or CASE.toml]...", help="Bundled benchmarks or case files.")
    ] = None,
    suite: Annotated[str | None, typer.Option(metavar="quick|full", help="A bundled suite.")] = None,
    out: Annotated[Path, typer.Option(help="The output folder. Jobs saved there are reused.")] = Path("results/latest"),
    jobs: Annotated[int | None, typer.Option(min=1, help="Processes to use; by default one for each core.")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run the jobs on this dask cluster.")] = None,
) -> None:
    """Solve, compare and report. With no arguments, the quick suite."""
    from benchmarks.case import match_name
    from benchmarks.report.terminal import print_results
    from benchmarks.runner import run_plans
    from benchmarks.study import select_plans

    plans = select_plans(targets or [], None if suite is None else match_name(suite, ["quick", "full"], "--suite"))
    try:
        results = run_plans(plans, out, workers=jobs, scheduler=scheduler)
    except (KeyboardInterrupt, OSError):
        print(f"Stopped. Finished jobs are saved in {out / 'jobs'}; the same command goes on.", file=sys.stderr)
        raise
    print_results(results, out)
    raise typer.Exit(int(results.failed))
