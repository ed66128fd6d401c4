"""The format of a saved map: what a judge found for many cases, and nothing of any formula."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from pydantic import Field

from benchmarks.core.plots import Record
from benchmarks.core.profile import Profile


class MapPoint(Record):
    """One case. The fields from `label` on are those of its `Judgement`."""

    inputs: Mapping[str, Any]
    """The `table.key`s, in SI, in which it differs from the map's other cases."""
    quantities: Mapping[str, tuple[float, float]]
    """The low and the high end of each."""
    label: str = ""
    exact: bool = False
    rigorous: bool = False
    withheld: str = ""
    assumptions: str = ""
    fields: Mapping[str, Profile] = Field(default_factory=dict)
    details: Mapping[str, Any] = Field(default_factory=dict)


class SavedMap(Record):
    """One file of a problem's `maps/`, which is named after the benchmark that wrote it."""

    format_version: Literal[1]
    problem: str
    judge: str
    inputs: Mapping[str, Any]
    """The keys that all its cases share."""
    left_out: Mapping[str, Sequence[str]] = Field(default_factory=dict)
    """For each check that failed, the runs that failed it. None of them is in any point."""
    points: Sequence[MapPoint]
