"""`tunnelcheck sweep`."""

import time
from pathlib import Path
from typing import Annotated

import typer


def command(
    path: Annotated[Path, typer.Argument(metavar="CASE.toml")],
    vary: Annotated[
        list[str], typer.Option(metavar="KEY=FROM:TO:N[:log]", help='Once or twice, as "lining.thickness=0.1m:1m:10".')
    ],
    model: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A model to set beside the closed form; may be repeated.")
    ] = None,
    quantity: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A quantity to plot; may be repeated. By default all.")
    ] = None,
    out: Annotated[Path, typer.Option(help="The output folder.")] = Path("results/latest/sweep"),
    jobs: Annotated[int | None, typer.Option(min=1, help="Processes to use; by default one for each core.")] = None,
) -> None:
    """Solve a case over one or two of its keys: a CSV table, and plots or error maps."""
    from benchmarks.errors import InputError
    from benchmarks.output import claim
    from benchmarks.problem import model_name
    from benchmarks.reading.cases import load_case, read_toml
    from benchmarks.report.names import table_paths
    from benchmarks.report.publish import REPORT_FILES, publish_findings
    from benchmarks.report.terminal import print_results
    from benchmarks.runner import inputs_of
    from benchmarks.user.sweep import closed_curve, parse_axes, solve_grid
    from benchmarks.user.sweep_findings import sweep_findings

    started, case = time.perf_counter(), load_case(path)
    asked = [model_name(case, name) for names in model or ["analytic"] for name in names.split(",")]
    axes = parse_axes(vary, case)
    claim(out, REPORT_FILES)
    tables = read_toml(path)
    answers = solve_grid(tables, path.parent, axes, [*dict.fromkeys(["analytic", *asked])], out, jobs)
    for name in asked:
        if all(answer.get("refused") for answer in answers[name]):
            raise InputError(f"the {name} model cannot solve this case: {answers[name][0]['error']}")
    crashes = {f"{name}: {a['error']}" for name, own in answers.items() for a in own if not a.get("refused", True)}
    varied = [axis.key for axis in axes]
    results = publish_findings(
        path.stem,
        f"{case.benchmark.title or path.stem} over {' and '.join(varied)}",
        sweep_findings(axes, answers, quantity or [], closed_curve(tables, path.parent, axes)),
        out,
        started=started,
        problem=case.problem,
        inputs=[row for row in inputs_of(case) if row.key not in varied],
        crashes=sorted(crashes),
    )
    print_results(results, out)
    print(f"Table: {out / table_paths(results.benchmarks[0])[0][1]}")
    raise typer.Exit(int(results.failed))
