"""`tunnelcheck solve`."""

import json
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.cli._options import Json


def command(
    path: Annotated[Path, typer.Argument(metavar="CASE.toml")],
    model: Annotated[str, typer.Option(metavar="analytic|fem|dem|limit")] = "analytic",
    formula: Annotated[
        str | None, typer.Option(metavar="NAME", help="In place of the default; see `tunnelcheck formulas`.")
    ] = None,
    as_json: Json = False,
    out: Annotated[Path | None, typer.Option(help="Also write the profiles as CSV, and figures, here.")] = None,
) -> None:
    """Solve one case with one formula or model, and print a table in engineering units."""
    from benchmarks.tasks.inputs import load, problem_of
    from benchmarks.tasks.solve import CLOSED_FORM, model_name, solve

    case = load(path)
    with redirect_stdout(sys.stderr):
        solution = solve(case, model=model, formula=formula, out=out)
    if as_json:
        answer = {"problem": case.problem, "model": model_name(case, model), "warnings": [*solution.warnings]}
        answer |= {"notes": [*solution.notes]} if solution.notes else {}
        quantities = {name: vars(quantity) for name, quantity in solution.quantities.items()}
        print(json.dumps(answer | {"quantities": quantities}))
    else:
        from benchmarks.report.printing import print_table, print_warnings

        print_table(["Quantity", "Value", "Unit"], solution.rows())
        problem = problem_of(case)
        if model_name(case, model) == CLOSED_FORM and not (formula or problem.overview):
            default = problem.formula_for(case)
            print(f"This is {default.words}, the default formula for the case.", file=sys.stderr)
        for note in solution.notes:
            print(note)
        print_warnings(solution.warnings)
    if out:
        print(f"Report: {out / 'report.html'}", file=sys.stderr)
