"""Keeps a fault in the making of a figure from costing the answers that it would have shown."""

from collections.abc import Callable, Sequence

from benchmarks.core.findings import Findings
from benchmarks.core.plots import Figure, undrawn_warning


def findings_or_warning(name: str, make: Callable[[], Findings]) -> Findings:
    """Findings that only illustrate the answers, or else a warning that gives their `name` and what went wrong."""
    try:
        return make()
    except Exception as error:
        return Findings(warnings=[undrawn_warning(name, f"{type(error).__name__}: {error}")])


def figures_or_warning(name: str, make: Callable[[], Sequence[Figure]]) -> Findings:
    return findings_or_warning(name, lambda: Findings(figures=make()))


def sketch_or_warning(make: Callable[[], Figure]) -> Findings:
    return findings_or_warning("of the case", lambda: Findings(sketch=make()))
