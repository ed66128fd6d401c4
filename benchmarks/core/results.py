"""The format of `results.json`: all that the tables, figures and report are drawn from."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any, Literal

from pydantic import Field

from benchmarks.core.case import Case, Section
from benchmarks.core.findings import Answer, Comparison, Gap, Headline, Table
from benchmarks.core.plots import Figure, Record
from benchmarks.core.provenance import machine, package_versions

FORMAT_VERSION = 1


class Input(Record):
    """One key of a case, in SI."""

    key: str
    value: Any
    unit: str = ""


class JobRecord(Record):
    """What one job was given, seeds and solver settings included, and how it ended."""

    name: str
    key: str
    inputs: Mapping[str, Any]
    version: str | None = None
    seconds: float | None = None
    environment: Mapping[str, Any] | None = None
    """Its machine and packages, where a saved or remote job differs from the run's."""
    reused: bool = False
    """Whether the result was read from a saved job, and not computed in this run."""
    by_version: bool = False
    """Whether a saved result is trusted on the model's `version` alone, whatever its source and libraries are now."""
    packages: Mapping[str, str] | None = None
    """The versions that computed a reused result."""


class Outcome(Record):
    """One benchmark."""

    name: str
    title: str
    source: str = ""
    problem: str = ""
    inputs: Sequence[Input] = ()
    jobs: Sequence[JobRecord] = ()
    crashes: Sequence[str] = ()
    comparisons: Sequence[Comparison] = ()
    statements: Sequence[str] = ()
    warnings: Sequence[str] = ()
    sketch: Figure | None = None
    figures: Sequence[Figure] = ()
    tables: Sequence[Table] = ()
    files: Sequence[str] = ()
    answers: Sequence[Answer] = ()
    gaps: Sequence[Gap] = ()
    formulas: Sequence[str] = ()
    """Those that were named, or else the default one: what `--require` is about."""
    unjudged: Mapping[str, str] = Field(default_factory=dict)
    """Each formula that has gaps and no answer at all, and why."""
    headline: Headline | None = None
    practical_cases: str = ""
    """Where its formulas are rated over their problem's practical cases, those in words."""

    @property
    def failed(self) -> bool:
        verdicts = [comparison.verdict for comparison in self.comparisons]
        verdicts += [answer.verdict for answer in self.answers]
        return bool(self.crashes) or "FAIL" in verdicts


class Results(Record):
    """One run."""

    format_version: Literal[1] = 1
    created: str = Field(default_factory=lambda: datetime.now(UTC).isoformat(timespec="seconds"))
    machine: Mapping[str, str | int] = Field(default_factory=machine)
    packages: Mapping[str, str] = Field(default_factory=package_versions)
    seconds: float | None = None
    benchmarks: Sequence[Outcome]

    @property
    def failed(self) -> bool:
        return any(outcome.failed for outcome in self.benchmarks)


def inputs_of(case: Case, *settings: Section) -> list[Input]:
    """The physical inputs of a case and the settings of its study, defaults included."""
    shared = tuple(Case.model_fields)
    rows = [row for row in case.described() if row[0].partition(".")[0] not in shared]
    rows += [row for section in settings for row in section.described()]
    return [Input(key=key, value=value, unit=unit) for key, value, unit in rows]
