"""`compare`: a user's measurements, or another solver's output, against a formula."""

import time
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from benchmarks.core import units
from benchmarks.core.case import Case, Tolerance, match_name
from benchmarks.core.errors import InputError
from benchmarks.core.formula import Formula, Named
from benchmarks.core.numbers import is_number
from benchmarks.core.options import Pairs, several
from benchmarks.core.readings import ANGLE_ORIGINS, Columns, Conventions
from benchmarks.core.results import Input, inputs_of
from benchmarks.files.frames import table_source
from benchmarks.files.headings import Dialect, dialect_of, known_headings
from benchmarks.problems import tolerances_of
from benchmarks.report.publish import publish_findings
from benchmarks.report.report import Report
from benchmarks.tasks.comparing.findings import compare_findings
from benchmarks.tasks.comparing.layouts import OpenedTable, read_data
from benchmarks.tasks.comparing.mesh_series import split_by_mesh
from benchmarks.tasks.comparing.readings import DataSet
from benchmarks.tasks.inputs import FilePath, as_case, output_folder, problem_of, read_band
from benchmarks.tasks.named_formulas import formula_named

_FOR_MEASUREMENTS = Tolerance(
    value=0.05, reason="The default for measurements: 5 % of the scale would not change a design."
)
_FOR_A_SOLVER = Tolerance(value=0.01, reason="The default for a solver of the same equations.")


def compare(
    case: Case | FilePath,
    *data: FilePath | Any,
    solver: bool = False,
    band: float | str | None = None,
    formula: Named | None = None,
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
    """Compare tables of data with the case's default formula, or with a named one or your own.

    A table is a CSV, TSV or xlsx file, a data frame, a dict of columns or an array. The keywords are the options of
    `tunnelcheck compare`; `unit` and `column` are dicts. With `out`, the report is written to that folder.
    """
    started = time.perf_counter()
    case = as_case(case)
    chosen, warnings = _formula(case, formula)
    sources = [table_source(given) for given in data]
    if not sources:
        raise InputError("compare needs at least one file of data")
    dialect = dialect_of(unit=unit, column=column, decimal=decimal, encoding=encoding, sheet=sheet)
    tension = match_name(sign, ["compression", "tension"], "--sign") == "tension"
    conventions = _conventions(angle_origin, angle_direction, position_origin, block_width)
    allowed = _band(case, band, solver=solver)
    parts = []
    for source in sources:
        opened, columns = read_data(case, source, dialect)
        negated = _negated(opened, columns, dialect, several(flip), tension=tension)
        parts += [(opened.layout, part, replace(conventions, negated=negated)) for part in split_by_mesh(columns)]
    labels = _labels([part for _, part, _ in parts])
    data_sets = [
        (DataSet(problem_of(case), case, chosen, label, part, its_conventions, allowed, bool(solver)), layout)
        for label, (layout, part, its_conventions) in zip(labels, parts, strict=True)
    ]
    compared = compare_findings(data_sets, _mesh_sizes(several(mesh_size)))
    folder = output_folder(out)
    results = publish_findings(
        case.name,
        f"{chosen.words} against {', '.join(source.name for source in sources)}",
        replace(compared.findings, warnings=[*warnings, *compared.findings.warnings]),
        folder,
        keep_earlier=True,
        started=started,
        problem=case.problem,
        inputs=[*inputs_of(case), *_stated_conventions([data_set for data_set, _ in data_sets])],
        formulas=compared.formulas,
    )
    return Report(results, folder, {"convergence": compared.convergence})


def _formula(case: Case, given: Named | None) -> tuple[Formula, list[str]]:
    """The formula to compare, and a warning if it is used outside its claims."""
    problem = problem_of(case)
    named = formula_named(given) if given else None
    if not isinstance(named, str):
        return problem.formula_for(case, named), []
    aliases = problem.data.aliases if problem.data else {}
    name = match_name(named, sorted({*aliases, *(formula.name for formula in problem.formulas)}), "--formula")
    if name not in aliases:
        return problem.formula_for(case, name), []
    meant = aliases[name]
    if meant is None:
        return problem.formula_for(case), []
    formula = problem.formula(meant)
    # A name that `compare` has always taken is not refused for a case that its formula does not claim.
    if reason := formula.declines(case):
        return replace(formula, declines=lambda case: None), [f"{meant} is used outside its claims: {reason}."]
    return formula, []


def _conventions(angle_origin: str, angle_direction: str, position_origin: str, block_width: str | None) -> Conventions:
    directions = ["clockwise", "anticlockwise", "counterclockwise"]
    return Conventions(
        angle_origin=match_name(angle_origin, list(ANGLE_ORIGINS), "--angle-origin"),
        anticlockwise=match_name(angle_direction, directions, "--angle-direction") != "clockwise",
        from_edge=match_name(position_origin, ["centre", "center", "edge"], "--position-origin") == "edge",
        block_width=None if block_width is None else _length("--block-width", block_width),
    )


def _band(case: Case, given: float | str | None, *, solver: bool) -> Tolerance:
    in_the_case = tolerances_of(case).get("compare")
    if (stated := read_band(given)) is not None:
        return Tolerance(value=stated, reason="Set by the user.")
    return in_the_case or (_FOR_A_SOLVER if solver else _FOR_MEASUREMENTS)


def _negated(
    opened: OpenedTable, columns: Columns, dialect: Dialect, flipped: Sequence[object], *, tension: bool
) -> frozenset[str]:
    """The columns whose sign is opposite to ours, by --flip and --sign."""
    known = known_headings(opened.meanings, dialect)
    names = {name for column in flipped for name in opened.table.meanings_of(str(column), known, "--flip")}
    if tension:
        names |= {name for name, meaning in opened.meanings.items() if meaning.compressive}
    return frozenset(names & {*columns.values})


def _labels(parts: Sequence[Columns]) -> list[str]:
    """What tells each file or mesh from the others."""
    names = [
        f"{part.name}, mesh {part.values['mesh_size'][0]:g} m" if "mesh_size" in part.values else part.name
        for part in parts
    ]
    return [f"{name} ({number})" if names.count(name) > 1 else name for number, name in enumerate(names, start=1)]


def _stated_conventions(data_sets: Sequence[DataSet]) -> list[Input]:
    """Those that differ from ours, for the report's table of inputs."""
    negated = sorted({name for data in data_sets for name in data.conventions.negated})
    stated = vars(data_sets[0].conventions) | {"negated": negated}
    ours = vars(Conventions())
    return [Input(key=f"data.{key}", value=value) for key, value in stated.items() if value and value != ours[key]]


def _length(option: str, text: str) -> float:
    try:
        length = units.parse_value(text, units.LENGTH)
    except InputError as error:
        raise InputError(f"{option}: {error}") from error
    if length <= 0:
        raise InputError(f"{option} must be positive, got {text}")
    return length


def _mesh_sizes(given: Sequence[object]) -> list[float]:
    """Only their ratios matter, so either all have a unit or none has."""
    texts = [str(size) for size in given]
    relative = all(map(is_number, texts))
    return [_length("--mesh-size", f"{text} m" if relative else text) for text in texts]
