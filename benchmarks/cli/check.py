"""`tunnelcheck check`."""

import json
import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from benchmarks.cli._options import Jobs, Json, Require, finish
from benchmarks.core.errors import InputError
from benchmarks.core.options import pairs

if TYPE_CHECKING:
    from benchmarks.tasks.checking.check import CheckResult


def _option(metavar: str, text: str, *flags: str) -> Any:
    return typer.Option(*flags, metavar=metavar, help=text)


def command(
    target: Annotated[str | None, typer.Argument(metavar="NAME, FILE.py:FUNCTION or CASES.csv")] = None,
    problem: Annotated[str | None, _option("NAME", "The problem that a function or a file solves.")] = None,
    arg: Annotated[list[str] | None, _option("SYMBOL=KEY[:UNIT]", "What an argument or a column is.")] = None,
    returns: Annotated[list[str] | None, _option("[SYMBOL=]QUANTITY[:UNIT]", "What is returned, in order.")] = None,
    only: Annotated[list[str] | None, _option("KEY=FROM:TO", "The cases that the formula claims.")] = None,
    sign: Annotated[str | None, _option("compression|tension", "Which is positive in the answers.")] = None,
    flip: Annotated[list[str] | None, _option("NAME", "A quantity or key whose sign is opposite to ours.")] = None,
    angle_origin: Annotated[str | None, _option("PLACE", "crown, springline, invert or left-springline.")] = None,
    angle_direction: Annotated[str | None, _option("clockwise|anticlockwise", "With the crown on top.")] = None,
    position_origin: Annotated[str | None, _option("centre|edge", "Where on the door positions start.")] = None,
    band: Annotated[str | None, _option("X", "The error allowed to an approximate formula, as 0.05 or 5%.")] = None,
    ranges: Annotated[list[str] | None, _option("KEY=FROM:TO", "Change a range; may be repeated.", "--range")] = None,
    samples: Annotated[int | None, _option("N", "Solve this many cases, whatever results are saved.")] = None,
    seed: Annotated[int, typer.Option(help="The seed of the sample.")] = 0,
    jobs: Jobs = None,
    write_cases: Annotated[
        Path | None, _option("FILE", "Write the cases as CSV or xlsx, for any tool to fill.")
    ] = None,
    decimal: Annotated[str | None, _option("point|comma", "The decimal mark, where a file is ambiguous.")] = None,
    encoding: Annotated[str | None, _option("NAME", "A file's text encoding, if it is misread.")] = None,
    sheet: Annotated[str | None, _option("NAME", "The sheet of a workbook.")] = None,
    as_json: Json = False,
    require: Require = None,
    out: Annotated[Path, typer.Option(help="The output folder.")] = Path("results/latest/check"),
) -> None:
    """Compare your own closed form, another tool's answers or one of our formulas with the numerical model."""
    from benchmarks.core.requirement import requirement_name
    from benchmarks.tasks.checking.check import check

    requirement = requirement_name(require)
    shared: dict[str, Any] = {"problem": problem, "args": pairs("--arg", arg), "returns": returns or ()}
    shared |= {"only": pairs("--only", only), "ranges": pairs("--range", ranges), "samples": samples, "seed": seed}
    conventions: dict[str, Any] = {"sign": sign, "flip": flip or (), "position_origin": position_origin}
    conventions |= {"angle_origin": angle_origin, "angle_direction": angle_direction}
    if write_cases:
        if target or any(conventions.values()):
            raise InputError("--write-cases takes no formula and no conventions: state them when you check the file")
        _write(write_cases, shared)
        return
    if target is None:
        raise InputError("name a formula, a function as FILE.py:FUNCTION or a file of cases, or give --write-cases")
    reading: dict[str, Any] = {"decimal": decimal, "encoding": encoding, "sheet": sheet}
    result = check(target, band=band, jobs=jobs, out=out, **shared, **conventions, **reading)
    assert result.report is not None
    _print_json(result) if as_json else _print(result, out)
    finish(result.report.results, requirement)


def _write(path: Path, options: dict[str, Any]) -> None:
    from benchmarks.tasks.checking.blank import write_cases

    written = write_cases(path, **options)
    print(f"Wrote {written} cases to {path}. Fill in any of the empty columns, and then run:")
    print(f"  tunnelcheck check {shlex.quote(str(path))} --problem {options['problem']}")


def _print(result: "CheckResult", out: Path) -> None:
    from benchmarks.report.printing import print_table, print_warnings
    from benchmarks.tasks.checking.findings import WORST_CASE

    assert result.report is not None
    table = result.report.tables["summary"]
    if table.rows:
        print_table(table.columns, [list(map(str, row)) for row in table.rows])
    # The table holds the totals against each judge.
    print("", *(line for line in result.report.statements if " The difference runs " not in line), sep="\n")
    print_warnings(result.report.warnings)
    if result.worst_case and not result.passed:
        print(f"\n{result.worst_case}", end="")
    print(f"\nVerdict: {result.verdict}\nReport: {out / 'report.html'}")
    if result.worst_case:
        print(f"Run the worst case with: tunnelcheck run {shlex.quote(str(out / WORST_CASE))}")


def _print_json(result: "CheckResult") -> None:
    assert result.report is not None
    answer = {
        "verdict": result.verdict,
        "causes": result.causes,
        "answers": [each.model_dump(mode="json") for each in result.answers],
        "statements": result.report.statements,
        "warnings": result.report.warnings,
    }
    print(json.dumps(answer))
