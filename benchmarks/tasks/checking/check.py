"""`check`: a formula against the judges, over a sample of cases."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

from benchmarks.core.case import Tolerance
from benchmarks.core.errors import InputError
from benchmarks.core.findings import Answer, Findings
from benchmarks.core.formula import Formula
from benchmarks.core.results import Input
from benchmarks.core.space import Space
from benchmarks.core.text import html_table
from benchmarks.report.publish import publish, results_from
from benchmarks.report.report import Report
from benchmarks.report.wording import worst_verdict
from benchmarks.tasks.checking.diagnosis import likely_causes
from benchmarks.tasks.checking.findings import WORST_CASE, check_findings
from benchmarks.tasks.checking.function import Function, inputs_text
from benchmarks.tasks.checking.judging import Judged, judged, solved
from benchmarks.tasks.checking.loading import find_formula, named_problem, names_a_file
from benchmarks.tasks.checking.notation import Notation, Returns, Term
from benchmarks.tasks.checking.points import select
from benchmarks.tasks.checking.ranges import read_ranges, within_claims
from benchmarks.tasks.checking.sampling import check_counts
from benchmarks.tasks.checking.trial import Trial, reply_of
from benchmarks.tasks.checking.vocabulary import Vocabulary
from benchmarks.tasks.inputs import FilePath, output_folder, read_band


@dataclass(frozen=True, repr=False)
class CheckResult:
    """What `check` found. It is false if anything failed, and then explains itself in a failed `assert`."""

    verdict: str
    """The worst of PASS, AGREES, INCONCLUSIVE, DIFFERS and FAIL."""
    summary: str
    worst_case: str | None
    """A case file of the case that fails worst."""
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
    def figures(self) -> Mapping[str, Any]:
        return self.report.figures if self.report else {}

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"{self.verdict}: {self.summary}"

    def _repr_html_(self) -> str:
        table = self.report.tables["summary"] if self.report else None
        columns, rows = (table.columns, [list(map(str, row)) for row in table.rows]) if table else ((), ())
        return html_table(columns, rows, repr(self).splitlines())


@dataclass(frozen=True)
class _Tried:
    """A function or a file with its trials, and what the user should know of how they came about."""

    name: str
    vocabulary: Vocabulary
    space: Space
    trials: Sequence[Trial]
    live: Judged
    notes: Sequence[str]
    returned: Sequence[Term] = ()
    formula: Formula | None = None
    function: Function | None = None


def check(
    function: Callable[..., Any] | FilePath,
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

    The formula is a function, "FILE.py:FUNCTION", the name of one of ours, or a filled file of cases. A function is
    called with the keyword scalars that it names, in SI, and returns a dict of quantities, unless it states its own
    notation: `args` to `position_origin` are those of the decorator `formula`. `band` is the error allowed to an
    approximate formula, as a share of the scale. `ranges` maps a parameter to (low, high) in SI, or to a choice.
    `samples` cases are solved, on `jobs` processes; without it a slow judge stands by its saved results where they are
    enough. `decimal`, `encoding` and `sheet` say how to read a file. With `out`, the report is written to that folder
    and slow jobs are saved there. Bad input raises `ValueError`.
    """
    started, ranges, share = time.perf_counter(), dict(ranges or {}), read_band(band)
    check_counts(samples, seed)
    notation = Notation(args or {}, returns, only or {}, sign, flip, angle_origin, angle_direction, position_origin)
    given = str(function) if isinstance(function, PathLike) else function
    stated = None if share is None else Tolerance(value=share, reason="Set by the user.")
    if isinstance(given, str) and names_a_file(given):
        if samples is not None:
            raise InputError("--samples cannot stand with a file of cases: its rows are the sample")
        reading = {"decimal": decimal, "encoding": encoding, "sheet": sheet}
        tried = _try_file(Path(given), problem, notation, ranges, reading, out, jobs)
    else:
        tried = _try_formula(given, problem, notation, ranges, samples, seed, out, jobs)
    trials = [replace(trial, band=stated) for trial in tried.trials]
    causes = likely_causes(tried.vocabulary, trials, tried.returned, tried.function, filled=tried.formula is None)
    findings = check_findings(tried.name, tried.space, trials, causes)
    hints = list(_hints(tried, trials)) if findings.files and not all(causes.values()) else []
    findings += Findings((), hints, warnings=tried.notes)
    settings = {"problem": tried.vocabulary.problem.name, "band": share, "ranges": inputs_text(ranges) or None}
    settings |= {"samples": samples, "seed": seed, **{key: repr(v) for key, v in vars(notation).items() if v}}
    results, _ = results_from(
        tried.name,
        f"{tried.name} against the numerical model",
        findings,
        started=started,
        inputs=[Input(key=key, value=value) for key, value in settings.items() if value is not None],
        problem=tried.vocabulary.problem.name,
        formulas=[tried.name],
        jobs=tried.live.records,
        # The worst case goes at the top of the folder, where it is easy to run.
        files=list(findings.files),
    )
    folder = None if out is None else Path(out)
    if folder:
        publish(results, folder, files=findings.files, workers=jobs)
    summary = "\n".join([*findings.statements, *findings.warnings])
    worst = findings.files[WORST_CASE].decode() if findings.files else None
    named = {name: cause.remedy.words for name, cause in causes.items() if cause}
    return CheckResult(str(worst_verdict(findings.comparisons)), summary, worst, Report(results, folder), named)


def _try_formula(
    given: Callable[..., Any] | str,
    problem: str | None,
    notation: Notation,
    ranges: Mapping[str, Any],
    samples: int | None,
    seed: int,
    out: FilePath | None,
    jobs: int | None,
) -> _Tried:
    vocabulary, formula, function = find_formula(given, problem, notation, ranges)
    wanted = within_claims(vocabulary, read_ranges(vocabulary, ranges), function.notation.only if function else {})
    chosen = select(
        vocabulary, formula, wanted, samples=samples, seed=seed, fields=not function or function.takes_place
    )
    folder = output_folder(out, WORST_CASE)
    if function and chosen.cases:
        function.try_on(chosen.cases[0])
    live = judged(chosen.problem, chosen.cases, folder, jobs)
    notes = [*chosen.notes, *solved(live, chosen.problem.judges[0].title)]
    points = [*filter(None, live.points), *chosen.saved]
    trials = [Trial(point, reply_of(function or formula, point)) for point in points]
    returned = function.outputs if function else ()
    return _Tried(formula.name, vocabulary, chosen.space, trials, live, notes, returned, formula, function)


def _try_file(
    path: Path,
    problem: str | None,
    notation: Notation,
    ranges: Mapping[str, Any],
    reading: Mapping[str, str | None],
    out: FilePath | None,
    jobs: int | None,
) -> _Tried:
    from benchmarks.tasks.checking.filled import read_filled
    from benchmarks.tasks.checking.filled_trials import trials_of

    vocabulary = Vocabulary(named_problem(problem, "the file's cases are of"))
    wanted = within_claims(vocabulary, read_ranges(vocabulary, ranges), notation.only)
    filled = read_filled(path, vocabulary, notation, wanted, **reading)
    trials, live = trials_of(filled, output_folder(out, WORST_CASE), jobs)
    notes = [*filled.notes, *solved(live, filled.problem.judges[0].title, others=bool(trials))]
    return _Tried(path.stem, vocabulary, filled.problem.space, trials, live, notes, filled.returned)


def _hints(tried: _Tried, trials: Sequence[Trial]) -> Iterator[str]:
    """What to try next, where no mistake explains a miss."""
    failed = [trial for trial in trials if any(miss.verification for miss in trial.misses)]
    if failed and failed[0].band is None:
        yield "With no --band it is held to be exact. Give an approximate formula one, as in --band 5%."
    if not failed or tried.function is None or tried.formula is None:
        return
    space = tried.space
    options = {key: f"{key}={choices[0]}" for key, choices in space.choices.items() if len(choices) > 1}
    for key, span in space.ranges.items():
        if span.often_low and span.high > span.low and all(v in space.choices[k] for k, v in span.only.items()):
            options[span.ratio[0] if span.ratio else key] = f"{key}={span.low:g}"
    if unseen := {key: option for key, option in options.items() if key not in (tried.formula.arguments or ())}:
        flags = " ".join(f"--range {option}" for option in unseen.values())
        yield f"The function does not take {' or '.join(unseen)}. If it is meant for one case, say so, as in {flags}."
