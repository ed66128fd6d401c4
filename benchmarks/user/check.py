"""`check`: a user's own formula against a numerical model."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from benchmarks.case import match_name
from benchmarks.errors import InputError
from benchmarks.findings import Findings
from benchmarks.problem import problem_names
from benchmarks.report.publish import outcome_of, publish
from benchmarks.report.wording import worst_verdict
from benchmarks.results import Input, Results
from benchmarks.user.check_lining import WORST_CASE, lining_findings
from benchmarks.user.check_points import point_findings
from benchmarks.user.function import Inputs, formula_of, inputs_text
from benchmarks.user.sampling import ARGUMENTS, DEFAULT_SAMPLES, sample, space_of
from benchmarks.user.trial import UNITS, Judgement, judge, trial_of

Judge = Callable[[Sequence[Inputs]], Sequence[Judgement]]


@dataclass(frozen=True, repr=False)
class CheckResult:
    """What `check` found. It is false if anything failed, and then explains itself in a failed `assert`."""

    verdict: str
    """The worst of PASS, AGREES, INCONCLUSIVE, DIFFERS and FAIL."""
    summary: str
    worst_case: str | None
    """A case file of the lining case that fails worst."""

    @property
    def passed(self) -> bool:
        return self.verdict != "FAIL"

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"{self.verdict}: {self.summary}"


def check(
    function: Callable[..., Any],
    *,
    problem: str,
    band: float | None = None,
    ranges: Mapping[str, Any] | None = None,
    samples: int = DEFAULT_SAMPLES,
    seed: int = 0,
    out: str | PathLike[str] | None = None,
) -> CheckResult:
    """Compare a formula for "lining", "trapdoor" or "face" with the numerical model.

    The function is called with the keyword scalars that it names, in SI, and returns a dict of quantities. `band` is
    the error allowed to an approximate formula, as a share of the scale. `ranges` maps a parameter to (low, high) in
    SI, or to a choice. With `out`, the report is written to that folder. Bad input raises `ValueError`.
    """
    settings: dict[str, Any] = {
        "problem": problem,
        "band": band,
        "ranges": dict(ranges or {}),
        "samples": samples,
        "seed": seed,
    }
    started = time.perf_counter()
    findings = examine(function, **settings)
    if out is not None:
        write_report(getattr(function, "__name__", "formula"), findings, settings, Path(out), started)
    worst = findings.files[WORST_CASE].decode() if findings.files else None
    return CheckResult(
        str(worst_verdict(findings.comparisons)), "\n".join([*findings.statements, *findings.warnings]), worst
    )


def examine(
    function: Callable[..., Any],
    *,
    problem: str,
    band: float | None,
    ranges: Mapping[str, Any],
    samples: int,
    seed: int,
    solver: Judge = lambda cases: list(map(judge, cases)),
) -> Findings:
    """The findings of a check. `solver` gives the FEM's answers to the lining cases."""
    problem = match_name(problem, problem_names(), "problem")
    if band is not None and not (math.isfinite(band) and band > 0):
        raise InputError(f"band must be a positive share of the scale, such as 0.05; got {band}")
    if problem in ("trapdoor", "face"):
        return point_findings(function, problem, ranges, band)
    if problem != "lining":
        raise InputError(f"the {problem} has no numerical model to check against; lining, trapdoor and face have")
    space, formula = space_of(ranges), formula_of(function, ARGUMENTS, UNITS)
    cases = sample(space, count=samples, seed=seed)
    answers = [formula(case) for case in cases]
    trials = [trial_of(*parts, band) for parts in zip(cases, answers, solver(cases), strict=True)]
    return lining_findings(formula, space, trials)


def write_report(name: str, findings: Findings, settings: Mapping[str, Any], out: Path, started: float) -> Results:
    """Write a check's output folder, with its worst case at the top, where it is easy to run."""
    outcome, _ = outcome_of(name, f"{name} against the numerical model", findings)
    shown = {**settings, "ranges": inputs_text(settings["ranges"]) or None}
    inputs = [Input(key=key, value=value) for key, value in shown.items() if value is not None]
    results = Results(
        benchmarks=[outcome.model_copy(update={"inputs": inputs, "files": list(findings.files)})],
        seconds=round(time.perf_counter() - started, 2),
    )
    publish(results, out, files=findings.files)
    return results
