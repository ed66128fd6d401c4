"""`tunnelcheck check`."""

import time
from pathlib import Path
from typing import Annotated, Any

import typer

from benchmarks.commands.options import pairs
from benchmarks.user.sampling import DEFAULT_SAMPLES


def command(
    target: Annotated[str, typer.Argument(metavar="FILE.py:FUNCTION")],
    problem: Annotated[str, typer.Option(metavar="lining|trapdoor|face")],
    band: Annotated[
        str | None, typer.Option(metavar="X", help="The error allowed to an approximate formula, as 0.05 or 5%.")
    ] = None,
    ranges: Annotated[
        list[str] | None, typer.Option("--range", metavar="KEY=FROM:TO", help="Change a range; may be repeated.")
    ] = None,
    samples: Annotated[int, typer.Option(help="Lining cases inside the ranges; the ends are added.")] = DEFAULT_SAMPLES,
    seed: Annotated[int, typer.Option(help="The seed of the sample.")] = 0,
    out: Annotated[Path, typer.Option(help="The output folder.")] = Path("results/latest/check"),
) -> None:
    """Compare your own closed form with the numerical model."""
    from benchmarks.commands.options import read_band
    from benchmarks.output import claim
    from benchmarks.report.publish import REPORT_FILES
    from benchmarks.report.terminal import print_results
    from benchmarks.user.check import examine, write_report
    from benchmarks.user.check_lining import WORST_CASE
    from benchmarks.user.function import load_function
    from benchmarks.user.trial import judge_in_processes

    started, function = time.perf_counter(), load_function(target)
    settings: dict[str, Any] = {"problem": problem, "band": read_band(band), "ranges": pairs("--range", ranges)}
    settings |= {"samples": samples, "seed": seed}
    claim(out, [*REPORT_FILES, WORST_CASE])
    findings = examine(function, **settings, solver=judge_in_processes)
    results = write_report(target.rpartition(":")[2], findings, settings, out, started)
    print_results(results, out)
    if findings.files:
        print(f"\n{findings.files[WORST_CASE].decode()}\nRun it with: tunnelcheck solve {out / WORST_CASE} --model fem")
    raise typer.Exit(int(results.failed))
