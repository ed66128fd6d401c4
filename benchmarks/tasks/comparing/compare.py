"""`compare`: a user's measurements, or another solver's output, against a formula."""

import time
from collections.abc import Sequence
from dataclasses import replace

from benchmarks.core import units
from benchmarks.core.case import Case, Tolerance, match_name
from benchmarks.core.errors import InputError
from benchmarks.core.formula import Formula
from benchmarks.core.numbers import is_number
from benchmarks.core.options import Pairs, several
from benchmarks.core.readings import ANGLE_ORIGINS, Conventions
from benchmarks.core.results import Input, inputs_of
from benchmarks.files.frames import table_source
from benchmarks.files.headings import dialect_of, known_headings
from benchmarks.problems import tolerances_of
from benchmarks.report.publish import publish_findings
from benchmarks.report.report import Report
from benchmarks.tasks.comparing.findings import COMPUTED, MEASURED, compare_findings
from benchmarks.tasks.comparing.layouts import read_data
from benchmarks.tasks.comparing.mesh_series import split_by_mesh
from benchmarks.tasks.comparing.readings import DataFile
from benchmarks.tasks.inputs import FilePath, as_case, output_folder, problem_of, read_band


def compare(
    case: Case | FilePath,
    *data: FilePath,
    solver: bool = False,
    band: float | str | None = None,
    formula: str | None = None,
    unit: Pairs | None = None,
    column: Pairs | None = None,
    angle_origin: str = "crown",
    angle_direction: str = "clockwise",
    sign: str = "compression",
    flip: Sequence[str] = (),
    position_origin: str = "centre",
    block_width: str | None = None,
    mesh_size: Sequence[float | str] = (),
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    out: FilePath | None = None,
) -> Report:
    """Compare CSV, TSV or xlsx files with the case's default formula, or with a named one.

    The keywords are the options of `tunnelcheck compare`; `unit` and `column` are dicts. With `out`, the report is
    written to that folder.
    """
    started, case = time.perf_counter(), as_case(case)
    chosen, paths = _formula(case, formula), [table_source(given) for given in data]
    if not paths:
        raise InputError("compare needs at least one file of data")
    dialect = dialect_of(unit=unit, column=column, decimal=decimal, encoding=encoding, sheet=sheet)
    tension = match_name(sign, ["compression", "tension"], "--sign") == "tension"
    directions = ["clockwise", "anticlockwise", "counterclockwise"]
    conventions = Conventions(
        angle_origin=match_name(angle_origin, list(ANGLE_ORIGINS), "--angle-origin"),
        anticlockwise=match_name(angle_direction, directions, "--angle-direction") != "clockwise",
        from_edge=match_name(position_origin, ["centre", "center", "edge"], "--position-origin") == "edge",
        block_width=None if block_width is None else _length("--block-width", block_width),
    )
    allowed = tolerances_of(case).get("compare", COMPUTED if solver else MEASURED)
    if (stated := read_band(band)) is not None:
        allowed = Tolerance(value=stated, reason="Set by the user.")
    files = []
    for path in paths:
        opened, columns = read_data(case, path, dialect)
        layout, meanings = opened.layout, opened.meanings
        known = known_headings(meanings, dialect)
        negated = {
            name for flipped in several(flip) for name in opened.table.meanings_of(str(flipped), known, "--flip")
        }
        negated |= {name for name, meaning in meanings.items() if tension and meaning.compressive}
        own = replace(conventions, negated=frozenset(negated & {*columns.values}))
        files += [DataFile(case, chosen, layout, part, own) for part in split_by_mesh(columns)]
    sizes = _mesh_sizes([str(size) for size in several(mesh_size)])
    findings, convergence = compare_findings(files, band=allowed, verification=solver, sizes=sizes)
    stated_as = vars(conventions) | {"negated": sorted({name for file in files for name in file.conventions.negated})}
    changed = {key: value for key, value in stated_as.items() if value and value != getattr(Conventions(), key)}
    folder = output_folder(out)
    results = publish_findings(
        case.name,
        f"{', '.join(path.name for path in paths)} against {chosen.title or chosen.name}",
        findings,
        folder,
        keep_earlier=True,
        started=started,
        problem=case.problem,
        inputs=[*inputs_of(case), *(Input(key=f"data.{key}", value=value) for key, value in changed.items())],
        formulas=[*dict.fromkeys(answer.formula for answer in findings.answers)],
    )
    return Report(results, folder, {"convergence": convergence})


def _formula(case: Case, formula: str | None) -> Formula:
    problem = problem_of(case)
    aliases = problem.data.aliases if problem.data else {}
    name = formula and match_name(formula, sorted({*aliases, *(each.name for each in problem.formulas)}), "--formula")
    # A name that `compare` has always taken is not refused for a case that its formula does not claim.
    if name and (meant := aliases.get(name)):
        return problem.formula(meant)
    return problem.formula_for(case, None if name in aliases else name)


def _length(flag: str, text: str) -> float:
    try:
        length = units.parse_value(text, units.LENGTH)
    except InputError as error:
        raise InputError(f"{flag}: {error}") from error
    if length <= 0:
        raise InputError(f"{flag} must be positive, got {text}")
    return length


def _mesh_sizes(texts: Sequence[str]) -> list[float]:
    """Only their ratios matter, so either all have a unit or none has."""
    relative = all(map(is_number, texts))
    return [_length("--mesh-size", f"{text} m" if relative else text) for text in texts]
