"""The formulas and models of a sweep, and what each gives at every point of its grid."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from benchmarks.core.case import Case
from benchmarks.core.errors import FormulaError, InputError
from benchmarks.core.formula import Formula
from benchmarks.core.job import Job, Result
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.solution import Quantity
from benchmarks.problems import build_case
from benchmarks.running.store import run_jobs
from benchmarks.running.worker import Crash
from benchmarks.tasks.solve import solution_of

Changes = Mapping[str, Any]
"""The keys that make one point of the grid from the case, with their values."""

# Quick formulas share a job among many points; a slow model saves each point as it finishes.
_SECONDS_PER_JOB = 0.5


@dataclass(frozen=True)
class Method:
    """A formula or a model: its name in the table, and its title in figures."""

    name: str
    title: str
    is_formula: bool


@dataclass(frozen=True)
class PointResult:
    """What one method gives at one point: what `solve` would, or why there is nothing."""

    quantities: Mapping[str, Quantity] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    error: str = ""
    failed: bool = False
    """The error is the method's own, and not a case that it does not take."""

    @property
    def notes(self) -> Sequence[str]:
        return [f"no result: {self.error}"] if self.error else self.warnings


def _last_line(error: Exception) -> str:
    return str(error).strip().rpartition("\n")[2] or type(error).__name__


def formula_result(formula: Formula, case: Case) -> PointResult:
    if reason := formula.declines(case):
        return PointResult(error=f"the formula '{formula.name}' does not claim this case: {reason}")
    try:
        solution = formula.solve(case)
    except (FormulaError, RuntimeError, ArithmeticError) as error:
        return PointResult(error=_last_line(error), failed=True)
    except ValueError as error:
        # As in `solve`, this is how a closed form refuses impossible input.
        return PointResult(error=_last_line(error))
    return PointResult(solution.quantities, solution.warnings)


def model_result(judged: JudgedCase) -> PointResult:
    """From the results of the judge's own jobs."""
    judgement = judged.judgement
    if judgement.solution:
        solution = judgement.solution()
        return PointResult(solution.quantities, solution.warnings)
    measures = judged.problem.quantities
    quantities = {
        name: Quantity(interval.middle, measures[name].unit)
        for name, interval in judgement.quantities.items()
        if name in measures
    }
    return PointResult(quantities, judgement.warnings, judgement.refusal or judgement.failure)


def solve_points(
    *,
    tables: Mapping[str, Any],
    folder: str,
    model: str,
    points: Sequence[Changes],
    files: Sequence[str],
    formula: str | None = None,
) -> Result:
    """The job of `solve` at some points. `files` are the digests of the files that the case names, and key the job."""
    case = build_case(tables, path=Path(folder, "case.toml"), si=True)
    results = []
    for changes in points:
        try:
            solution = solution_of(case.changed(changes), model, formula)
        except (InputError, RuntimeError, ArithmeticError) as error:
            results.append(PointResult(error=_last_line(error), failed=not isinstance(error, InputError)))
        else:
            results.append(PointResult(solution.quantities, solution.warnings))
    if files and case.input_digests() != list(files):
        raise InputError("a file that the case names has changed since the sweep began")
    return {"points": [asdict(result) for result in results]}


def solve_in_jobs(
    case: Case,
    points: Sequence[Changes],
    *,
    model: str,
    formula: str | None = None,
    seconds: float,
    folder: Path | None,
    workers: int | None,
) -> list[PointResult]:
    """What `solve` gives at points that are not judged, each of which takes about these `seconds`."""
    inputs: dict[str, Any] = {"tables": case.tables(), "folder": str(case.folder), "files": case.input_digests()}
    inputs |= {"model": model, "formula": formula}
    size = math.ceil(_SECONDS_PER_JOB / seconds)
    chunks = [points[start : start + size] for start in range(0, len(points), size)]
    jobs = [Job(solve_points, inputs | {"points": chunk}, seconds * len(chunk)) for chunk in chunks]
    outcomes = run_jobs(jobs, folder, workers=workers) if jobs else {}
    results = []
    for job, chunk in zip(jobs, chunks, strict=True):
        outcome = outcomes[job.key]
        if isinstance(outcome, Crash):
            results += [PointResult(error=outcome.message, failed=True)] * len(chunk)
            continue
        for saved in outcome.result["points"]:
            quantities = {name: Quantity(**quantity) for name, quantity in saved["quantities"].items()}
            results.append(PointResult(**saved | {"quantities": quantities}))
    return results
