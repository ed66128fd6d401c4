"""`check`: a formula against the judges, over a sample of cases."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from benchmarks.core.errors import InputError, shorten
from benchmarks.core.findings import Answer, Gap
from benchmarks.core.options import read_jobs
from benchmarks.core.results import Input
from benchmarks.core.text import html_table
from benchmarks.files.frames import is_frame, table_source
from benchmarks.files.headings import Dialect, decimal_mark
from benchmarks.report.publish import publish, results_from
from benchmarks.report.report import Report
from benchmarks.report.wording import listed, worst_verdict
from benchmarks.tasks.checking.diagnosis import diagnose
from benchmarks.tasks.checking.examination import WORST_CASE, CheckSettings, Examination, examine_function, examine_ours
from benchmarks.tasks.checking.findings import check_findings
from benchmarks.tasks.checking.loading import named_problem, names_a_function, names_a_table, our_formula, user_function
from benchmarks.tasks.checking.notation import Notation, Returns
from benchmarks.tasks.checking.ranges import written_ranges
from benchmarks.tasks.checking.sampling import read_samples, read_seed
from benchmarks.tasks.checking.table_formula import examine_table
from benchmarks.tasks.checking.vocabulary import Vocabulary
from benchmarks.tasks.inputs import FilePath, read_band


@dataclass(frozen=True, repr=False)
class CheckResult:
    """What `check` found. It is false if anything failed, and then explains itself in a failed `assert`."""

    verdict: str
    """The worst of PASS, AGREES, INCONCLUSIVE, DIFFERS and FAIL."""
    summary: str
    worst_case: str | None
    """A case file of the case that misses worst."""
    report: Report | None = field(default=None, compare=False)
    """Its answers, figures and tables."""
    causes: Mapping[str, str] = field(default_factory=dict, compare=False)
    """The likely cause of each quantity's errors, where one was found."""

    @property
    def passed(self) -> bool:
        return self.verdict != "FAIL"

    @property
    def answers(self) -> Sequence[Answer]:
        return self.report.answers if self.report else ()

    @property
    def gaps(self) -> Sequence[Gap]:
        """The cases that have no answer, each with its reason."""
        return self.report.gaps if self.report else ()

    @property
    def figures(self) -> Mapping[str, Any]:
        return self.report.figures if self.report else {}

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"{self.verdict}: {self.summary}"

    def _repr_html_(self) -> str:
        notes = repr(self).splitlines()
        if self.report is None:
            return html_table((), (), notes)
        table = self.report.tables["summary"]
        return html_table(table.columns, [list(map(str, row)) for row in table.rows], notes)


def check(
    function: Callable[..., Any] | FilePath | Any,
    *,
    problem: str | None = None,
    args: Mapping[str, str | float] | None = None,
    returns: Returns = (),
    only: Mapping[str, Any] | None = None,
    sign: str | None = None,
    flip: str | Sequence[str] = (),
    angle_origin: str | None = None,
    angle_direction: str | None = None,
    position_origin: str | None = None,
    band: float | str | None = None,
    ranges: Mapping[str, Any] | None = None,
    samples: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    out: FilePath | None = None,
) -> CheckResult:
    """Compare a formula with the numerical models of its `problem`.

    The formula is a function, "FILE.py:FUNCTION", the name of one of ours, or a filled table of cases: a file or a
    data frame. A function is called with the keyword scalars that it names, in SI, and returns a dict of quantities or
    an object with such fields, unless it states its own notation: `args` to `position_origin` are those of the
    decorator `formula`. `band` is the error allowed to an approximate formula, as a share of the scale; the formula is
    then tried on the problem's practical cases. `ranges` maps a parameter to (low, high) in SI, or to a choice.
    `samples` cases are solved, on `jobs` processes; without it a slow judge stands by its saved results where they are
    enough. `decimal`, `encoding` and `sheet` say how to read a file. With `out`, the report is written to that folder
    and slow jobs are saved there. Bad input raises `ValueError`.
    """
    started = time.perf_counter()
    settings = CheckSettings(
        written_ranges("--range", ranges), read_band(band), read_samples(samples), read_seed(seed), read_jobs(jobs), out
    )
    notation = Notation.of(args, returns, only, sign, flip, angle_origin, angle_direction, position_origin)
    dialect = Dialect(decimal=decimal_mark(decimal), encoding=encoding, sheet=sheet, option="--arg")
    examination = examine(function, problem, notation, dialect, settings)
    diagnosis = diagnose(examination)
    findings = check_findings(examination, diagnosis)

    name = examination.evaluation.name
    problem_name = examination.vocabulary.problem.name
    judges = listed(list(dict.fromkeys(answer.judge_title for answer in findings.answers)))
    results, _ = results_from(
        name,
        f"{name} against {judges}",
        findings,
        started=started,
        inputs=_inputs(problem_name, notation, settings),
        problem=problem_name,
        formulas=[name],
        jobs=examination.judging.records,
        crashes=examination.judging.crashes,
        # The worst case goes at the top of the folder, where it is easy to run.
        files=list(findings.files),
    )
    folder = None if out is None else Path(out)
    if folder:
        publish(results, folder, files=findings.files, workers=settings.jobs)
    return CheckResult(
        verdict=verdict_of(examination),
        summary="\n".join([*findings.statements, *findings.warnings]),
        worst_case=findings.files[WORST_CASE].decode() if findings.files else None,
        report=Report(results, folder),
        causes={quantity: cause.words for quantity, cause in diagnosis.causes.items() if cause},
    )


def examine(
    given: object, problem: str | None, notation: Notation, dialect: Dialect, settings: CheckSettings
) -> Examination:
    """Try whichever kind of formula this is."""
    given = str(given) if isinstance(given, PathLike) else given
    if callable(given) or (isinstance(given, str) and names_a_function(given) and not names_a_table(given)):
        return examine_function(user_function(given, problem, notation, settings.ranges), settings)
    if is_frame(given) or (isinstance(given, str) and names_a_table(given)):
        if settings.samples is not None:
            raise InputError("--samples cannot stand with a file of cases: its rows are the sample")
        vocabulary = Vocabulary(named_problem(problem, "the table's cases are of"))
        return examine_table(table_source(given), vocabulary, notation, dialect, settings)
    if not isinstance(given, str):
        raise InputError(f"expected a function, the name of a formula or a table of cases, got {shorten(given)}")
    if notation != Notation():
        raise InputError(f"{shorten(given)} is in our own notation; choose its cases with --range")
    its_problem, formula = our_formula(given, problem)
    return examine_ours(Vocabulary(its_problem), formula, settings)


def verdict_of(examination: Examination) -> str:
    """The worst of its verdicts. A model that crashed in some case has left that case untested, which is no pass."""
    trials = examination.evaluation.trials
    if examination.judging.crashes or any(trial.reply.fault for trial in trials):
        return "FAIL"
    return str(worst_verdict(pairing for trial in trials for pairing in trial.pairings.values()))


def _inputs(problem_name: str, notation: Notation, settings: CheckSettings) -> list[Input]:
    """What was asked, for the report to show."""
    values = {
        "problem": problem_name,
        "band": settings.band,
        "ranges": ", ".join(f"{key}={value!r}" for key, value in settings.ranges.items()) or None,
        "samples": settings.samples,
        "seed": settings.seed,
        **{key: repr(value) for key, value in vars(notation).items() if value},
    }
    return [Input(key=key, value=value) for key, value in values.items() if value is not None]
