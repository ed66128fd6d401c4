"""How many injected faults `tunnelcheck check` catches, and whether the causes that it names are the true ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmarks.core import plots
from benchmarks.core.case import Case, Section
from benchmarks.core.findings import Basis, Comparison, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.problem import Problem, Subject
from benchmarks.core.study import Study
from benchmarks.problems import find_problem, problem_names
from benchmarks.tasks.checking.check import check
from benchmarks.tasks.checking.selection import SLOW_SECONDS


class Settings(Section):
    problem: str = ""
    """By default every problem that has formulas to try."""
    samples: int | None = None
    seeds: tuple[int, ...] = (0,)


@dataclass(frozen=True)
class _Tried:
    """One formula, and what `check` said of it on each seed."""

    problem: str
    name: str
    subject: Subject
    runs: Sequence[Mapping[str, Any]]

    @property
    def exact(self) -> bool:
        """An approximate formula misses its judge with or without a fault, so only its causes are counted."""
        return all(run["exact"] for run in self.runs)

    @property
    def judged_rightly(self) -> bool:
        return all(run["rejected"] == self.subject.faulty for run in self.runs)

    def _is_true(self, cause: str) -> bool:
        return bool(self.subject.cause) and self.subject.cause in cause

    @property
    def named(self) -> bool:
        return all(any(map(self._is_true, run["causes"])) for run in self.runs)

    @property
    def other_causes(self) -> list[str]:
        return sorted({cause for run in self.runs for cause in run["causes"] if not self._is_true(cause)})


def _size(comparison: Comparison) -> float:
    """The error, with a support stiffness above 1 as its own scale: it reaches tens of thousands."""
    return abs(comparison.value - comparison.reference) / max(comparison.scale, abs(comparison.reference))


def check_all(*, problem: str, samples: int | None, seed: int) -> Result:
    """Check every right and every faulty formula as the command would."""
    outcomes = {}
    for name, subject in find_problem(problem).subjects().items():
        options: dict[str, Any] = {"samples": samples, "seed": seed, "jobs": 1, **subject.options}
        found = check(subject.function, problem=problem, **options)
        assert found.report is not None
        comparisons = found.report.comparisons[1:]
        outcomes[name] = {
            "exact": "band" not in options and any(each.verdict in ("PASS", "FAIL") for each in comparisons),
            "rejected": not found.passed,
            "error": max(_size(each) for each in comparisons if np.isfinite(each.error)),
            "causes": sorted(set(found.causes.values())),
        }
    return outcomes


def _seeds(problem: Problem, settings: Settings) -> Sequence[int]:
    """No seed changes a slow judge's saved cases."""
    return settings.seeds[: 1 if problem.judges[0].seconds > SLOW_SECONDS and not settings.samples else None]


def _problems(settings: Settings) -> list[Problem]:
    return [find_problem(name) for name in ([settings.problem] if settings.problem else problem_names())]


def plan(case: Case, settings: Settings) -> dict[str, Job]:
    return {
        f"{problem.name}, seed {seed}": Job(
            check_all, {"problem": problem.name, "samples": settings.samples, "seed": seed}, seconds=count
        )
        for problem in _problems(settings)
        for seed in _seeds(problem, settings)
        if (count := len(problem.subjects()))
    }


def _causes(group: str, tried: Sequence[_Tried]) -> str:
    known = [each for each in tried if each.subject.cause]
    return (
        f"Of {len(tried)} {group} formulas, {len(known)} have a mistake of a kind that check knows, and it names "
        f"{sum(each.named for each in known)}. It names a false cause for {sum(bool(e.other_causes) for e in tried)}."
    )


def assess(case: Case, settings: Settings, results: Mapping[str, Result]) -> Findings:
    none = case.tolerances["mistakes"]
    tried = [
        _Tried(
            problem.name, name, subject, [results[f"{problem.name}, seed {s}"][name] for s in _seeds(problem, settings)]
        )
        for problem in _problems(settings)
        for name, subject in problem.subjects().items()
    ]
    exact, rough = ([each for each in tried if each.exact == side] for side in (True, False))
    faulty, right = ([each for each in exact if each.subject.faulty == side] for side in (True, False))
    caught, accepted = (sum(each.judged_rightly for each in group) for group in (faulty, right))
    known = [each for each in exact if each.subject.cause]
    comparisons = [
        verify("faults caught", value=caught, reference=len(faulty), tolerance=none),
        verify("right formulas accepted", value=accepted, reference=len(right), tolerance=none),
        verify("usual mistakes named", value=sum(each.named for each in known), reference=len(known), tolerance=none),
        verify("formulas with a false cause", value=sum(bool(each.other_causes) for each in tried), tolerance=none),
    ]
    statements = [
        f"In exact formulas ({', '.join(dict.fromkeys(each.problem for each in exact))}), check caught {caught} of "
        f"{len(faulty)} faults and accepted {accepted} of {len(right)} right formulas, on every seed.",
        *(_causes(words, group) for words, group in (("exact", exact), ("approximate", rough)) if group),
        *(
            f"Not named in '{each.name}': {each.subject.cause}."
            for each in tried
            if each.subject.cause and not each.named
        ),
        *(f"Falsely named in '{each.name}': {cause}." for each in tried for cause in each.other_causes),
    ]
    rows = [
        [e.name, e.subject.faulty, run["rejected"], run["error"], " ".join(run["causes"]), e.problem, e.exact]
        for e in tried
        for run in e.runs[:1]
    ]
    columns = ["formula", "faulty", "rejected", "largest error / scale", "cause named", "problem", "exact"]
    table = Table(name="formulas", caption="Each formula on the first seed.", columns=columns, rows=rows)
    return Findings(comparisons, statements, [_figure(exact)] if exact else [], [table])


def _figure(tried: Sequence[_Tried]) -> plots.Figure:
    ordered = sorted(tried, key=lambda each: each.runs[0]["error"])
    labels = [
        "right" if not e.subject.faulty else f"faulty, {'caught' if e.judged_rightly else 'missed'}" for e in ordered
    ]
    layers = [
        plots.Markers(x=[ordered[row].runs[0]["error"] for row in rows], y=rows, label=label)
        for label in dict.fromkeys(labels)
        for rows in [[row for row, own in enumerate(labels) if own == label]]
    ]
    panel = plots.Panel(
        layers=layers,
        x_label="largest |error| / scale",
        x_log=True,
        y_ticks=[(row, each.name) for row, each in enumerate(ordered)],
        y_limits=(-1, len(ordered)),
        height=3,
    )
    caption = (
        "The largest finite error of each exact formula against the FEM; a support stiffness above 1 is its own "
        "scale. A formula that raises is caught for that."
    )
    return plots.Figure(name="errors", caption=caption, panels=[panel])


STUDY = Study(plan=plan, assess=assess, settings=Settings, tolerances=["mistakes"], basis=Basis("self", "check"))
