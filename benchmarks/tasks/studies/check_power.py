"""How many injected faults `tunnelcheck check` catches, and whether the causes that it names are the true ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from benchmarks.core import plots
from benchmarks.core.case import Case, Section
from benchmarks.core.findings import Basis, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.problem import Problem, Subject
from benchmarks.core.study import Study
from benchmarks.files.headings import Dialect
from benchmarks.problems import find_problem, problem_names
from benchmarks.tasks.checking.check import examine, verdict_of
from benchmarks.tasks.checking.diagnosis import diagnose
from benchmarks.tasks.checking.examination import CheckSettings, Examination
from benchmarks.tasks.checking.notation import Notation
from benchmarks.tasks.checking.selection import SLOW_SECONDS


class Settings(Section):
    problem: str = ""
    """By default every problem that has formulas to try."""
    samples: int | None = None
    """For a quick judge. A slow one stands by its saved cases, unless `problem` names it."""
    seeds: tuple[int, ...] = (0,)


def check_all(*, problem: str, samples: int | None, seed: int) -> Result:
    """The verdict and the causes of every right and every faulty formula, as the command finds them."""
    settings = CheckSettings(samples=samples, seed=seed, jobs=1)
    return {
        name: check_subject(problem, subject, settings) for name, subject in find_problem(problem).subjects().items()
    }


def check_subject(problem: str, subject: Subject, settings: CheckSettings) -> Result:
    settings = replace(settings, **subject.options)
    examination = examine(subject.function, problem, Notation(), Dialect(), settings)
    if subject.as_table:
        table = _table_of(examination, subject.lost_column)
        examination = examine(table, problem, Notation(), Dialect(), CheckSettings(band=settings.band, jobs=1))
    pairings = [pairing for trial in examination.evaluation.trials for pairing in trial.pairings.values()]
    return {
        "exact": any(pairing.tests_exactness for pairing in pairings),
        "rejected": verdict_of(examination) == "FAIL",
        # A support stiffness reaches tens of thousands of times its scale of 1, and is then its own.
        "error": max(abs(pairing.value - pairing.interval.middle) / pairing.size for pairing in pairings),
        "causes": sorted({cause.words for cause in diagnose(examination).causes.values() if cause}),
    }


def _table_of(examination: Examination, lost_column: str) -> dict[str, list[Any]]:
    """A function's cases and answers as the columns that another tool would hand back."""
    dimensions = examination.vocabulary.inputs | examination.vocabulary.outputs
    rows = [{**trial.judged.arguments, **trial.reply.values} for trial in examination.evaluation.trials]
    return {
        f"{key} [{dimensions[key].unit or '-'}]": [row[key] for row in rows] for key in rows[0] if key != lost_column
    }


@dataclass(frozen=True)
class _CheckedFormula:
    """One formula, and what `check` said of it on each seed."""

    problem: str
    name: str
    subject: Subject
    runs: Sequence[Mapping[str, Any]]

    @property
    def is_exact(self) -> bool:
        """An approximate formula misses its judge with or without a fault, so only its causes are counted."""
        return all(run["exact"] for run in self.runs)

    @property
    def has_right_verdict(self) -> bool:
        return all(run["rejected"] == self.subject.faulty for run in self.runs)

    @property
    def has_cause_named(self) -> bool:
        phrase = self.subject.cause
        return bool(phrase) and all(any(phrase in cause for cause in run["causes"]) for run in self.runs)

    @property
    def false_causes(self) -> list[str]:
        true_phrases = [phrase for phrase in (self.subject.cause, *self.subject.also_true) if phrase]
        causes = {cause for run in self.runs for cause in run["causes"]}
        return sorted(cause for cause in causes if not any(phrase in cause for phrase in true_phrases))


def _problems(settings: Settings) -> list[Problem]:
    names = [settings.problem] if settings.problem else problem_names()
    return [problem for problem in map(find_problem, names) if problem.subjects()]


def _jobs(problem: Problem, settings: Settings) -> dict[str, Job]:
    """One for each seed. No seed changes a slow judge's saved cases."""
    stands_by_maps = problem.judges[0].seconds > SLOW_SECONDS and not (settings.samples and settings.problem)
    return {
        f"{problem.name}, seed {seed}": Job(
            check_all,
            {"problem": problem.name, "samples": None if stands_by_maps else settings.samples, "seed": seed},
            seconds=len(problem.subjects()) / 3,
        )
        for seed in (settings.seeds[:1] if stands_by_maps else settings.seeds)
    }


def plan(case: Case, settings: Settings) -> dict[str, Job]:
    return {name: job for problem in _problems(settings) for name, job in _jobs(problem, settings).items()}


def assess(case: Case, settings: Settings, results: Mapping[str, Result]) -> Findings:
    formulas = []
    for problem in _problems(settings):
        runs = [results[name] for name in _jobs(problem, settings)]
        for name, subject in problem.subjects().items():
            formulas.append(_CheckedFormula(problem.name, name, subject, [run[name] for run in runs]))
    exact = [formula for formula in formulas if formula.is_exact]
    faulty = [formula for formula in exact if formula.subject.faulty]
    right = [formula for formula in exact if not formula.subject.faulty]
    with_cause = [formula for formula in exact if formula.subject.cause]
    caught = sum(formula.has_right_verdict for formula in faulty)
    accepted = sum(formula.has_right_verdict for formula in right)
    named = sum(formula.has_cause_named for formula in with_cause)
    falsely_named = sum(bool(formula.false_causes) for formula in formulas)
    none = case.tolerances["mistakes"]
    comparisons = [
        verify("faults caught", value=caught, reference=len(faulty), tolerance=none),
        verify("right formulas accepted", value=accepted, reference=len(right), tolerance=none),
        verify("usual mistakes named", value=named, reference=len(with_cause), tolerance=none),
        verify("formulas with a false cause", value=falsely_named, tolerance=none),
    ]
    problems = ", ".join(dict.fromkeys(formula.problem for formula in exact))
    statements = [
        f"In exact formulas ({problems}), check caught {caught} of {len(faulty)} faults and accepted {accepted} of "
        f"{len(right)} right formulas, on every seed.",
        *_cause_sentences("exact", exact),
        *_cause_sentences("approximate", [formula for formula in formulas if not formula.is_exact]),
    ]
    return Findings(comparisons, statements, [_figure(exact)] if exact else [], [_table(formulas)])


def _cause_sentences(kind: str, formulas: Sequence[_CheckedFormula]) -> list[str]:
    if not formulas:
        return []
    with_cause = [formula for formula in formulas if formula.subject.cause]
    unnamed = [formula for formula in with_cause if not formula.has_cause_named]
    falsely_named = [formula for formula in formulas if formula.false_causes]
    return [
        f"Of {len(formulas)} {kind} formulas, {len(with_cause)} have a mistake of a kind that check knows, and it "
        f"names {len(with_cause) - len(unnamed)}. It names a false cause for {len(falsely_named)}.",
        *(f"Not named in '{formula.name}': {formula.subject.cause}." for formula in unnamed),
        *(f"Falsely named in '{formula.name}': {'; '.join(formula.false_causes)}." for formula in falsely_named),
    ]


def _table(formulas: Sequence[_CheckedFormula]) -> Table:
    rows = []
    for formula in formulas:
        run = formula.runs[0]
        found_by_check = [run["rejected"], run["error"], " ".join(run["causes"])]
        rows.append([formula.name, formula.subject.faulty, *found_by_check, formula.problem, formula.is_exact])
    columns = ["formula", "faulty", "rejected", "largest error / scale", "cause named", "problem", "exact"]
    return Table(name="formulas", caption="Each formula on the first seed.", columns=columns, rows=rows)


def _outcome_words(formula: _CheckedFormula) -> str:
    if not formula.subject.faulty:
        return "right"
    return "faulty, caught" if formula.has_right_verdict else "faulty, missed"


def _figure(formulas: Sequence[_CheckedFormula]) -> plots.Figure:
    ordered = sorted(formulas, key=lambda formula: formula.runs[0]["error"])
    layers = []
    for label in dict.fromkeys(map(_outcome_words, ordered)):
        rows = [row for row, formula in enumerate(ordered) if _outcome_words(formula) == label]
        layers.append(plots.Markers(x=[ordered[row].runs[0]["error"] for row in rows], y=rows, label=label))
    panel = plots.Panel(
        layers=layers,
        x_label="largest |error| / scale",
        x_log=True,
        y_ticks=[(row, formula.name) for row, formula in enumerate(ordered)],
        y_limits=(-1, len(ordered)),
        height=3.5,
    )
    caption = (
        "The largest finite error of each exact formula against the FEM; a support stiffness above 1 is its own "
        "scale. A formula that raises is caught for that, and a table is allowed its rounding."
    )
    return plots.Figure(name="errors", caption=caption, panels=[panel])


STUDY = Study(plan=plan, assess=assess, settings=Settings, tolerances=["mistakes"], basis=Basis("self", "check"))
