"""`tunnelcheck sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from benchmarks.cli._options import Jobs, Require, Verbose, finish


def command(
    path: Annotated[Path, typer.Argument(metavar="CASE.toml")],
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="KEY=VALUES",
            help='Once or twice: "thickness=0.1m:1m:10", with ":log" for equal ratios, "thickness=100,200,400mm" '
            'or "interface=no-slip,full-slip".',
        ),
    ],
    formula: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help='A formula, FILE.py:FUNCTION or "all"; may be repeated.')
    ] = None,
    model: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A model to set beside the closed form; may be repeated.")
    ] = None,
    quantity: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A quantity to plot; may be repeated. By default all.")
    ] = None,
    out: Annotated[Path, typer.Option(help="The output folder.")] = Path("results/latest/sweep"),
    jobs: Jobs = None,
    require: Require = None,
    verbose: Verbose = False,
) -> None:
    """Solve a case over one or two of its keys: a CSV table, and curves or maps."""
    from benchmarks.core.requirement import requirement_name
    from benchmarks.report.names import table_paths
    from benchmarks.report.terminal import print_results
    from benchmarks.tasks.sweeping.sweep import sweep

    requirement = requirement_name(require)
    report = sweep(
        path, vary=vary, model=model or "analytic", formula=formula, quantity=quantity or (), out=out, jobs=jobs
    )
    results = report.results
    print_results(results, out, verbose=verbose)
    print(f"Table: {out / table_paths(results.benchmarks[0])[0][1]}")
    finish(results, requirement)
