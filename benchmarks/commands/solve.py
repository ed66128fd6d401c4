"""`tunnelcheck solve`."""

import json
import sys
import time
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from benchmarks.case import Case
    from benchmarks.problem import Solution


def command(
    path: Annotated[Path, typer.Argument(metavar="CASE.toml")],
    model: Annotated[str, typer.Option(metavar="analytic|fem|dem|limit")] = "analytic",
    as_json: Annotated[bool, typer.Option("--json", help="Print only JSON, in SI units.")] = False,
    out: Annotated[Path | None, typer.Option(help="Also write the profiles as CSV, and figures, here.")] = None,
) -> None:
    """Solve one case with one model, and print a table in engineering units."""
    from benchmarks.output import claim
    from benchmarks.problem import model_name, solve
    from benchmarks.reading.cases import load_case
    from benchmarks.reading.units import engineering
    from benchmarks.report.publish import REPORT_FILES
    from benchmarks.report.terminal import print_table, print_warnings

    started, case = time.perf_counter(), load_case(path)
    model = model_name(case, model)
    if out:
        claim(out, REPORT_FILES)
    with redirect_stdout(sys.stderr):
        solution = solve(case, model)
    if as_json:
        quantities = {name: vars(quantity) for name, quantity in solution.quantities.items()}
        answer = {"problem": case.problem, "model": model, "quantities": quantities, "warnings": [*solution.warnings]}
        print(json.dumps(answer))
    else:
        shown = {name: engineering(quantity.value, quantity.unit) for name, quantity in solution.quantities.items()}
        print_table(["Quantity", "Value", "Unit"], [[name, f"{v:.6g}", unit] for name, (v, unit) in shown.items()])
        print_warnings(solution.warnings)
    if out:
        _write(path.stem, case, model, solution, out, started)


def _write(name: str, case: "Case", model: str, solution: "Solution", out: Path, started: float) -> None:
    from benchmarks.findings import Findings, Table
    from benchmarks.problem import Details, find_problem
    from benchmarks.report.publish import publish_findings
    from benchmarks.results import Input
    from benchmarks.runner import inputs_of

    details = solution.details() if solution.details else Details()
    rows = [[key, quantity.value, quantity.unit] for key, quantity in solution.quantities.items()]
    table = Table(name="quantities", caption="The quantities, in SI.", columns=["quantity", "value", "unit"], rows=rows)
    findings = Findings(
        comparisons=(),
        warnings=solution.warnings,
        sketch=find_problem(case.problem).sketch(case),
        figures=details.figures,
        tables=[table, *details.profiles],
        files=details.files,
    )
    settings = [Input(key=f"solver.{key}", value=value) for key, value in details.settings.items()]
    inputs = [*inputs_of(case), *settings]
    title = f"{case.benchmark.title or name}: {case.problem}, {model} model"
    publish_findings(f"{name}-{model}", title, findings, out, started=started, problem=case.problem, inputs=inputs)
    print(f"Report: {out / 'report.html'}", file=sys.stderr)
