"""`solve`: one case, by one formula or one model."""

import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from benchmarks.core.case import Case, match_name
from benchmarks.core.errors import InputError
from benchmarks.core.findings import Findings, Table
from benchmarks.core.formula import Named
from benchmarks.core.solution import Details, Solution
from benchmarks.problems import default_tolerances, tolerances_of
from benchmarks.tasks.cautions import cautions
from benchmarks.tasks.inputs import FilePath, as_case, output_folder, problem_of
from benchmarks.tasks.named_formulas import formula_named

CLOSED_FORM = "analytic"


def model_name(case: Case, model: str) -> str:
    """The proper name of the closed form or of one of the case's judges."""
    return match_name(model, [CLOSED_FORM, *(judge.name for judge in problem_of(case).judges)], "--model")


def solve(
    case: Case | FilePath, *, model: str = CLOSED_FORM, formula: Named | None = None, out: FilePath | None = None
) -> Solution:
    """Solve a case by its closed forms, by one named `formula`, or by a `model` such as "fem" or "limit".

    The solution's `quantities` are in SI. With `out`, its profiles and figures are written to that folder.
    """
    started = time.perf_counter()
    case = as_case(case)
    problem = problem_of(case)
    formula = formula_named(formula) if formula else None
    model = model_name(case, model)
    folder = output_folder(out)
    solution = solution_of(case, model, formula)
    if model == CLOSED_FORM:
        from_maps = cautions(problem, problem.formula_for(case, formula), case)
        solution = replace(solution, warnings=[*from_maps, *solution.warnings])
    if folder:
        _write(case, problem.formula(formula).name if formula else model, solution, folder, started)
    return solution


def solution_of(case: Case, model: str, formula: Named | None = None) -> Solution:
    """The models and formulas refuse impossible input with a `ValueError` that names it."""
    problem = problem_of(case)
    if formula and model != CLOSED_FORM:
        raise InputError(f"--formula names a closed form, so it cannot stand with --model {model}")
    try:
        if model != CLOSED_FORM:
            return problem.judge(model).solve(with_tolerances(case))
        if problem.overview and not formula:
            return problem.overview(case)
        return problem.formula_for(case, formula).solve(case)
    except ValueError as error:
        raise InputError(str(error)) from error


def with_tolerances(case: Case) -> Case:
    """The case with its template's tolerances wherever it states none."""
    tolerances = default_tolerances(case.problem) | case.tolerances
    # A benchmark's file may hold tolerances that only its study knows.
    with suppress(InputError):
        tolerances = tolerances_of(case)
    return case.model_copy(update={"tolerances": tolerances})


def _write(case: Case, model: str, solution: Solution, folder: Path, started: float) -> None:
    from benchmarks.core.results import Input, inputs_of
    from benchmarks.report.publish import publish_findings

    details = solution.details() if solution.details else Details()
    sketch = problem_of(case).sketch
    rows = [[key, quantity.value, quantity.unit] for key, quantity in solution.quantities.items()]
    columns = ["quantity", "value", "unit"]
    table = Table(name="quantities", caption="The quantities.", columns=columns, rows=rows, in_row_unit=["value"])
    findings = Findings(
        statements=solution.notes,
        warnings=solution.warnings,
        sketch=sketch(case) if sketch else None,
        figures=details.figures,
        tables=[table, *details.profiles],
        files=details.files,
    )
    inputs = [*inputs_of(case), *(Input(key=f"solver.{key}", value=value) for key, value in details.settings.items())]
    name = f"{case.name}-{model}"
    title = f"{case.benchmark.title or case.name}: {case.problem}, {model} model"
    publish_findings(name, title, findings, folder, started=started, problem=case.problem, inputs=inputs)
