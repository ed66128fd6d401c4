"""`tunnelcheck compare`."""

import json
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from benchmarks.cli._options import Json, Require, Verbose, finish

if TYPE_CHECKING:
    from benchmarks.core.results import Results


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def command(
    path: Annotated[Path, typer.Argument(metavar="CASE.toml")],
    data: Annotated[list[Path], typer.Argument(metavar="DATA...", help="CSV, TSV or xlsx files.")],
    solver: Annotated[
        bool, typer.Option("--solver", help="The data come from a solver of the same equations: PASS or FAIL.")
    ] = False,
    band: Annotated[
        str | None, _option("X", "The error allowed: by default 5% of the scale, or 1% with --solver.")
    ] = None,
    unit: Annotated[list[str] | None, _option("COLUMN=UNIT", "The unit of a column whose heading has none.")] = None,
    column: Annotated[
        list[str] | None, _option("HEADING=MEANING[:UNIT]", "What a column holds, by its heading or its number.")
    ] = None,
    angle_origin: Annotated[str, _option("PLACE", "crown, springline, invert or left-springline.")] = "crown",
    angle_direction: Annotated[str, _option("clockwise|anticlockwise", "As seen with the crown on top.")] = "clockwise",
    sign: Annotated[str, _option("compression|tension", "Which is positive in the data.")] = "compression",
    flip: Annotated[list[str] | None, _option("COLUMN", "A column whose sign is opposite to ours.")] = None,
    position_origin: Annotated[str, _option("centre|edge", "Where on the door positions start.")] = "centre",
    block_width: Annotated[str | None, _option("LENGTH", "Base pressures are means over blocks this wide.")] = None,
    formula: Annotated[
        str | None, _option("NAME", "One that `tunnelcheck formulas` lists, or FILE.py:FUNCTION.")
    ] = None,
    mesh_size: Annotated[list[str] | None, _option("SIZE", "Each file's mesh size, in order; may be relative.")] = None,
    decimal: Annotated[str | None, _option("point|comma", "The decimal mark, where the file is ambiguous.")] = None,
    encoding: Annotated[str | None, _option("NAME", "The text encoding, if it is misread.")] = None,
    sheet: Annotated[str | None, _option("NAME", "The sheet of a workbook.")] = None,
    as_json: Json = False,
    require: Require = None,
    verbose: Verbose = False,
    out: Annotated[Path, typer.Option(help="The output folder.")] = Path("results/latest/compare"),
) -> None:
    """Compare your measurements, or another solver's output, with the closed form."""
    from benchmarks.core.requirement import requirement_name
    from benchmarks.report.terminal import print_results
    from benchmarks.tasks.comparing.compare import compare

    requirement = requirement_name(require)
    # Whatever a user's formula prints must not spoil the JSON.
    with redirect_stdout(sys.stderr if as_json else sys.stdout):
        report = compare(
            path,
            *data,
            solver=solver,
            band=band,
            formula=formula,
            unit=unit,
            column=column,
            angle_origin=angle_origin,
            angle_direction=angle_direction,
            sign=sign,
            flip=flip or (),
            position_origin=position_origin,
            block_width=block_width,
            mesh_size=mesh_size or (),
            decimal=decimal,
            encoding=encoding,
            sheet=sheet,
            out=out,
        )
    if as_json:
        _print_json(report.results, report.extra["convergence"])
        print(f"Report: {out / 'report.html'}", file=sys.stderr)
    else:
        print_results(report.results, out, verbose=verbose)
    finish(report.results, requirement)


def _print_json(results: "Results", convergence: Sequence[Any]) -> None:
    from benchmarks.report.wording import worst_verdict

    (outcome,) = results.benchmarks
    printed = {
        "problem": outcome.problem,
        "verdict": worst_verdict(outcome.answers) if outcome.answers else None,
        "comparisons": [json.loads(comparison.model_dump_json()) for comparison in outcome.comparisons],
        "answers": [json.loads(answer.model_dump_json()) for answer in outcome.answers],
        "unjudged": [gap.model_dump(mode="json") for gap in outcome.gaps],
        "convergence": convergence,
        "statements": outcome.statements,
        "warnings": outcome.warnings,
    }
    print(json.dumps(printed))
