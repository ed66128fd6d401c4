"""A study: a benchmark that is more than formulas against judges, such as a model's convergence."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from benchmarks.core.case import Case, Section
from benchmarks.core.findings import Basis, Findings
from benchmarks.core.job import Job, Result


def no_jobs(case: Case, settings: Section) -> Mapping[str, Job]:
    """The plan of a study that only evaluates closed forms."""
    return {}


@dataclass(frozen=True)
class Study:
    """`plan(case, settings)` names the jobs; `assess(case, settings, results)` judges those that finished."""

    assess: Callable[[Any, Any, Mapping[str, Result]], Findings]
    plan: Callable[[Any, Any], Mapping[str, Job]] = no_jobs
    settings: type[Section] = Section
    """The keys of `[benchmark.settings]`."""
    tolerances: Sequence[str] = ()
    """The names that it reads from `case.tolerances`. The problem's template gives those that a case leaves out."""
    title: str = ""
    source: str = ""
    """The title and source for a case file that states none."""
    declines: Callable[[Any], str | None] = lambda case: None
    """Why it cannot take a case, if it cannot."""
    basis: Basis | None = None
    """That of every comparison that states none of its own."""
