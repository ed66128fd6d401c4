"""A judge: a numerical model that knows nothing of the formulas."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from benchmarks.core.case import Case, Tolerance
from benchmarks.core.errors import InputError
from benchmarks.core.findings import Evidence, Findings
from benchmarks.core.job import Job, Result
from benchmarks.core.profile import Profile
from benchmarks.core.solution import Solution


@dataclass(frozen=True)
class Interval:
    """Where a judge puts a quantity, in SI."""

    low: float
    high: float

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2


@dataclass(frozen=True)
class Judgement:
    """What a judge found for one case."""

    quantities: Mapping[str, Interval] = field(default_factory=dict)
    refusal: str = ""
    """Why the judge cannot take the case. It then has no quantities."""
    failure: str = ""
    """Why it took the case and found no result. It then has no quantities."""
    exact: bool = False
    """It solved the very equations that an exact formula does, and its intervals are its own error estimates."""
    rigorous: bool = False
    """Its intervals are proven bounds."""
    label: str = ""
    """What to call it, where that says more than the judge's title."""
    withheld: str = ""
    """Why it gives no verdict, as for a material that was fitted to this case."""
    caveat: str = ""
    """A sentence that must go with any rating by it, such as what was fitted to these same tests."""
    assumptions: str = ""
    """Replaces the judge's, where this case has others."""
    evidence: Evidence = "model"
    band: Tolerance | None = None
    """Replaces the problem's band."""
    case: Case | None = None
    """The case as the judge completed it, with sizes measured from a mesh."""
    fields: Mapping[str, Profile] = field(default_factory=dict)
    details: Mapping[str, Any] = field(default_factory=dict)
    """JSON values that a saved map keeps for the model's own studies, such as the load of each bed of rods."""
    warnings: Sequence[str] = ()
    findings: Callable[[], Findings] | None = None
    """Builds its figures, sentences and checks of itself, which only a single case's report shows."""

    @property
    def not_finite(self) -> list[str]:
        """The quantities and fields that hold a NaN or an infinity, against which nothing can be judged."""
        numbers: dict[str, Sequence[float]] = {name: profile.values for name, profile in self.fields.items()}
        numbers |= {name: (interval.low, interval.high) for name, interval in self.quantities.items()}
        return [name for name, values in numbers.items() if not all(map(math.isfinite, values))]

    solution: Callable[[], Solution] | None = None
    """Builds the quantities of `solve` from the same results, for a sweep. By default the intervals' middles serve."""


@dataclass(frozen=True)
class Judge:
    """For a case it names jobs, and from their results gives each quantity with an interval."""

    name: str
    title: str
    plan: Callable[[Any], Mapping[str, Job]]
    measure: Callable[[Any, Mapping[str, Result]], Judgement]
    solve: Callable[[Any], Solution]
    """All that the model can say about a case, for `solve --model`."""
    declines: Callable[[Any], str | None] = lambda case: None
    """Why it cannot take a case, if it cannot."""
    assumptions: str = ""
    """What it takes the ground to be, to follow "It assumes": "plane strain, in dry elastic ground"."""
    detailed_plan: Callable[[Any], Mapping[str, Job]] | None = None
    """Replaces `plan` for a case with a report of its own, so that the problem's study can share the same jobs."""
    seconds: float = 30
    """Roughly what one case takes."""


def _no_model(case: Case) -> Solution:
    raise InputError("a table of data solves no case")


DATA_JUDGE = Judge("data", "the data", plan=lambda case: {}, measure=lambda *_: Judgement(), solve=_no_model, seconds=0)
"""The judge of a case whose judgement is read from a table, and not from jobs."""
