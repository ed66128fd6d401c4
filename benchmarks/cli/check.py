"""`tunnelcheck check`."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from benchmarks.cli._options import Jobs, Json, Require, Verbose, finish
from benchmarks.core.console import shell_word
from benchmarks.core.errors import InputError

if TYPE_CHECKING:
    from benchmarks.report.report import Report
    from benchmarks.tasks.checking.check import CheckResult

_MOST_ROWS = 6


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
    samples: Annotated[
        int | None,
        _option("N", "Solve a sample of this size, whatever is saved. A quick judge adds each range's ends."),
    ] = None,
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
    verbose: Verbose = False,
) -> None:
    """Compare your own closed form, another tool's answers or one of our formulas with the numerical model."""
    from benchmarks.core.requirement import requirement_name
    from benchmarks.tasks.checking.check import check

    requirement = requirement_name(require)
    of_cases: dict[str, Any] = {
        "problem": problem,
        "args": arg,
        "returns": returns,
        "only": only,
        "ranges": ranges,
        "samples": samples,
        "seed": seed,
        "band": band,
    }
    conventions: dict[str, Any] = {
        "sign": sign,
        "flip": flip,
        "angle_origin": angle_origin,
        "angle_direction": angle_direction,
        "position_origin": position_origin,
    }
    if write_cases:
        if target or any(conventions.values()):
            raise InputError("--write-cases takes no formula and no conventions: state them when you check the file")
        _write(write_cases, of_cases)
        return
    if target is None:
        raise InputError("name a formula, a function as FILE.py:FUNCTION or a file of cases, or give --write-cases")
    result = check(
        target, jobs=jobs, decimal=decimal, encoding=encoding, sheet=sheet, out=out, **of_cases, **conventions
    )
    assert result.report is not None
    if as_json:
        _print_json(result, result.report)
    else:
        _print(result, result.report, out, verbose=verbose)
        if result.worst_case:
            is_declared_here = any([problem, arg, returns, only, *conventions.values()])
            print(_worst_case_hint(target, result, out, is_declared_here=is_declared_here))
    finish(result.report.results, requirement)


def _write(path: Path, options: dict[str, Any]) -> None:
    from benchmarks.tasks.checking.case_table import write_cases

    count = write_cases(path, **options)
    band = f" --band {shell_word(options['band'])}" if options["band"] else ""
    print(f"Wrote {count} cases to {path}. Fill in any of the empty columns, and then run:")
    print(f"  tunnelcheck check {shell_word(path)} --problem {options['problem']}{band}")


def _print(result: "CheckResult", report: "Report", out: Path, *, verbose: bool) -> None:
    from benchmarks.report.printing import print_paragraph, print_table, print_warnings

    every_row = report.tables["summary"].rows
    rows = every_row if verbose else _leading_rows(every_row, result)
    # The sentences say all that the rows of a single quantity would.
    if len({row[0] for row in every_row}) > 1 or (verbose and rows):
        columns = ["Quantity", "Judge", "Cases", "The formula is", "Verdicts", "Unsafe"]
        print_table(columns, [list(map(str, row)) for row in rows])
        if len(rows) < len(every_row):
            print(f"--verbose and the report give {len(every_row) - len(rows)} more rows.")
        print()
    for statement in report.statements:
        # Options to paste stand on a line of their own, which is not folded.
        sentences, *options = statement.split("\n")
        print_paragraph(sentences)
        for line in options:
            print(line)
    print_warnings(report.warnings)
    if result.worst_case and verbose:
        print(f"\n{result.worst_case}", end="")
    print(f"\nVerdict: {result.verdict}\nReport: {out / 'report.html'}")


def _worst_case_hint(target: str, result: "CheckResult", out: Path, *, is_declared_here: bool) -> str:
    """`run` takes one of our formulas or a decorated function. Of any other it can show only the model's answer."""
    from benchmarks.tasks.checking.examination import WORST_CASE
    from benchmarks.tasks.checking.loading import names_a_function, names_a_table

    command = f"tunnelcheck run {shell_word(out / WORST_CASE)}"
    if names_a_table(target) or (names_a_function(target) and is_declared_here):
        return f"See the model and our own formulas in the worst case with: {command}"
    formula = target if names_a_function(target) else result.answers[0].formula
    return f"Run the worst case with: {command} --formula {shell_word(formula)}"


def _leading_rows(rows: Sequence[Sequence[Any]], result: "CheckResult") -> Sequence[Sequence[Any]]:
    """The worst quantity and those that a design turns on, then any others that miss, as far as there is room."""
    from benchmarks.core.summary import worst_answer

    if len(rows) <= _MOST_ROWS:
        return rows
    answers = [answer for answer in result.answers if answer.verdict]
    first = [worst_answer(answers), *(answer for answer in answers if answer.leading)]
    names = list(dict.fromkeys(a.quantity for a in (*first, *(answer for answer in answers if not answer.holds))))
    return sorted((row for row in rows if row[0] in names), key=lambda row: names.index(row[0]))[:_MOST_ROWS]


def _print_json(result: "CheckResult", report: "Report") -> None:
    document = {
        "verdict": result.verdict,
        "causes": result.causes,
        "answers": [answer.model_dump(mode="json") for answer in report.answers],
        "unjudged": [gap.model_dump(mode="json") for gap in report.gaps],
        "statements": report.statements,
        "warnings": report.warnings,
    }
    print(json.dumps(document))
