"""The format of `results.json`: all that the tables, figures and report are drawn from."""

import json
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, ValidationError

from benchmarks.errors import InputError
from benchmarks.findings import Comparison, Table
from benchmarks.plots import Figure, Record
from benchmarks.provenance import machine, package_versions
from benchmarks.reading.text import read_text

FORMAT_VERSION = 1
RESULTS_FILE = "results.json"
RESULTS_FILE_BYTES = 500_000_000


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

    @property
    def failed(self) -> bool:
        return bool(self.crashes) or any(comparison.verdict == "FAIL" for comparison in self.comparisons)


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


def load_results(folder: Path) -> Results:
    """Read the `results.json` of an output folder."""
    path = folder / RESULTS_FILE
    text = read_text(path, limit=RESULTS_FILE_BYTES, what="results file")
    try:
        saved = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid JSON: {error}") from error
    version = saved.get("format_version") if isinstance(saved, dict) else None
    if version != FORMAT_VERSION:
        raise InputError(
            f"{path} has format_version {version}, and this tunnelcheck reads {FORMAT_VERSION}: "
            "it comes from a later release, or from another program"
        )
    try:
        return Results.model_validate(saved)
    except ValidationError as error:
        fault = error.errors()[0]
        raise InputError(f"{path} is damaged at {'.'.join(map(str, fault['loc']))}: {fault['msg']}") from error
    except TypeError as error:
        raise InputError(f"{path} is damaged: {error}") from error
