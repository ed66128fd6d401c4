"""Keeps a fault in the making of a figure from costing the answers that it would have shown."""

from collections.abc import Callable, Sequence

from benchmarks.core.findings import Findings
from benchmarks.core.plots import Figure, undrawn_warning


def figures_or_warning(name: str, make: Callable[[], Sequence[Figure]]) -> Findings:
    """Findings that hold the figures, or else a warning that gives their `name` and what went wrong."""
    try:
        return Findings(figures=make())
    except Exception as error:
        return Findings(warnings=[undrawn_warning(name, f"{type(error).__name__}: {error}")])


def sketch_or_warning(make: Callable[[], Figure]) -> Findings:
    """The same for the sketch of a case."""
    made = figures_or_warning("of the case", lambda: [make()])
    return Findings(sketch=made.figures[0]) if made.figures else made
