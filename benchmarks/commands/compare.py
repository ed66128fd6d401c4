"""`tunnelcheck compare`."""

import json
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from benchmarks.errors import InputError

if TYPE_CHECKING:
    from benchmarks.results import Results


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
    column: Annotated[list[str] | None, _option("HEADING=MEANING", "What an unknown heading holds.")] = None,
    angle_origin: Annotated[str, _option("PLACE", "crown, springline, invert or left-springline.")] = "crown",
    angle_direction: Annotated[str, _option("clockwise|anticlockwise", "As seen with the crown on top.")] = "clockwise",
    sign: Annotated[str, _option("compression|tension", "Which is positive in the data.")] = "compression",
    flip: Annotated[list[str] | None, _option("COLUMN", "A column whose sign is opposite to ours.")] = None,
    position_origin: Annotated[str, _option("centre|edge", "Where on the door positions start.")] = "centre",
    block_width: Annotated[str | None, _option("LENGTH", "Base pressures are means over blocks this wide.")] = None,
    formula: Annotated[str, _option("terzaghi|arch", "For door load against cover.")] = "terzaghi",
    mesh_size: Annotated[list[str] | None, _option("SIZE", "Each file's mesh size, in order; may be relative.")] = None,
    decimal: Annotated[str | None, _option("point|comma", "The decimal mark, where the file is ambiguous.")] = None,
    encoding: Annotated[str | None, _option("NAME", "The text encoding, if it is misread.")] = None,
    sheet: Annotated[str | None, _option("NAME", "The sheet of a workbook.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print only JSON, in SI units.")] = False,
    out: Annotated[Path, typer.Option(help="The output folder.")] = Path("results/latest/compare"),
) -> None:
    """Compare your measurements, or another solver's output, with the closed form."""
    from benchmarks.case import Tolerance, match_name
    from benchmarks.commands.options import pairs, read_band
    from benchmarks.reading.cases import load_case
    from benchmarks.reading.columns import read_columns
    from benchmarks.reading.headings import Dialect, meaning_of
    from benchmarks.report.publish import publish_findings
    from benchmarks.report.terminal import print_results
    from benchmarks.results import Input
    from benchmarks.runner import inputs_of
    from benchmarks.study import tolerances_of
    from benchmarks.user.compare import COMPUTED, MEASURED, compare_findings
    from benchmarks.user.mesh_series import split_by_mesh
    from benchmarks.user.readings import ANGLE_ORIGINS, COMPRESSIVE, Conventions, meanings_for

    started, case = time.perf_counter(), load_case(path)
    meanings = meanings_for(case)
    mark: Any = decimal and {"point": ".", "comma": ","}[match_name(decimal, ["point", "comma"], "--decimal")]
    dialect = Dialect(pairs("--unit", unit), pairs("--column", column), mark or None, encoding, sheet)
    negated = {meaning_of(name, meanings, dialect, "--flip") for name in flip or ()}
    if match_name(sign, ["compression", "tension"], "--sign") == "tension":
        negated |= set(COMPRESSIVE)
    directions = ["clockwise", "anticlockwise", "counterclockwise"]
    conventions = Conventions(
        angle_origin=match_name(angle_origin, list(ANGLE_ORIGINS), "--angle-origin"),
        anticlockwise=match_name(angle_direction, directions, "--angle-direction") != "clockwise",
        from_edge=match_name(position_origin, ["centre", "center", "edge"], "--position-origin") == "edge",
        block_width=None if block_width is None else _length("--block-width", block_width),
        negated=frozenset(negated),
        formula=match_name(formula, ["terzaghi", "arch"], "--formula"),
    )
    allowed = tolerances_of(case).get("compare", COMPUTED if solver else MEASURED)
    if (stated := read_band(band)) is not None:
        allowed = Tolerance(value=stated, reason="Set by the user.")
    sets = [part for file in data for part in split_by_mesh(read_columns(file, meanings, dialect))]
    sizes = _mesh_sizes(mesh_size or [])
    findings, convergence = compare_findings(case, sets, conventions, band=allowed, verification=solver, sizes=sizes)
    title = f"{', '.join(file.name for file in data)} against the closed form"
    stated_as = vars(conventions) | {"negated": sorted(negated & {name for part in sets for name in part.values})}
    changed = {key: value for key, value in stated_as.items() if value and value != getattr(Conventions(), key)}
    inputs = [*inputs_of(case), *(Input(key=f"data.{key}", value=value) for key, value in changed.items())]
    results = publish_findings(path.stem, title, findings, out, started=started, problem=case.problem, inputs=inputs)
    if as_json:
        _print_json(results, convergence)
        print(f"Report: {out / 'report.html'}", file=sys.stderr)
    else:
        print_results(results, out)
    raise typer.Exit(int(results.failed))


def _length(flag: str, text: str) -> float:
    from benchmarks.reading import units

    try:
        length = units.parse_value(text, units.LENGTH)
    except InputError as error:
        raise InputError(f"{flag}: {error}") from error
    if length <= 0:
        raise InputError(f"{flag} must be positive, got {text}")
    return length


def _mesh_sizes(texts: Sequence[str]) -> list[float]:
    """Only their ratios matter, so either all have a unit or none has."""
    from benchmarks.reading.numbers import is_number

    relative = all(map(is_number, texts))
    return [_length("--mesh-size", f"{text} m" if relative else text) for text in texts]


def _print_json(results: "Results", convergence: Sequence[Any]) -> None:
    from benchmarks.report.wording import worst_verdict

    (outcome,) = results.benchmarks
    answer = {
        "problem": outcome.problem,
        "verdict": worst_verdict(outcome.comparisons),
        "comparisons": [json.loads(comparison.model_dump_json()) for comparison in outcome.comparisons],
        "convergence": convergence,
        "statements": outcome.statements,
        "warnings": outcome.warnings,
    }
    print(json.dumps(answer))
