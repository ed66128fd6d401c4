"""`tunnelcheck run`."""

import json
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.cli._options import Jobs, Json, Require, Verbose, finish


def command(
    targets: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME or CASE.toml]...", help="Bundled benchmarks or case files.")
    ] = None,
    suite: Annotated[str | None, typer.Option(metavar="quick|full", help="A bundled suite.")] = None,
    formula: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Judge only this formula; may be repeated.")
    ] = None,
    require: Require = None,
    as_json: Json = False,
    verbose: Verbose = False,
    out: Annotated[Path, typer.Option(help="The output folder. Jobs saved there are reused.")] = Path("results/latest"),
    jobs: Jobs = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run the jobs on this dask cluster.")] = None,
) -> None:
    """Set formulas against their judges, and report. With no arguments, the quick suite."""
    from benchmarks.core.requirement import requirement_name
    from benchmarks.report.terminal import print_results
    from benchmarks.tasks.run import run

    requirement = requirement_name(require)
    with redirect_stdout(sys.stderr if as_json else sys.stdout):
        try:
            report = run(*targets or (), formula=formula or (), suite=suite, out=out, jobs=jobs, scheduler=scheduler)
        except (KeyboardInterrupt, OSError):
            print(f"Stopped. Finished jobs are saved in {out / 'jobs'}; the same command goes on.", file=sys.stderr)
            raise
        print_results(report.results, out, verbose=verbose)
    if as_json:
        unjudged = [gap.model_dump(mode="json") for gap in report.gaps]
        answers = [answer.model_dump(mode="json") for answer in report.answers]
        print(json.dumps({"answers": answers, "unjudged": unjudged, "warnings": report.warnings}))
    finish(report.results, requirement)
