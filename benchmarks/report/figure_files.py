"""The files of a report's figures. A figure that cannot be drawn costs only itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from benchmarks.core.plots import Figure, undrawn_warning
from benchmarks.core.provenance import core_count
from benchmarks.core.results import Outcome, Results
from benchmarks.files.output import csv_bytes
from benchmarks.report.figure_data import COLUMNS, data_rows
from benchmarks.report.names import figure_stems
from benchmarks.running import pool
from benchmarks.running.progress import progress
from benchmarks.running.worker import Crash

_FIGURES_WORTH_PROCESSES = 8
_SECONDS_PER_FIGURE = 0.3


@dataclass(frozen=True)
class FigureFiles:
    results: Results
    """The results as the report shows them, with a warning in place of each figure that could not be drawn."""
    files: Mapping[str, bytes]
    """By their paths in the output folder."""
    previews: Mapping[str, bytes]
    """The pictures that the HTML report holds, by their figures' stems."""
    warnings: Sequence[str]


def draw_figures(results: Results, workers: int | None) -> FigureFiles:
    """Draw every figure of the results, in several processes if there are many."""
    stems = figure_stems(results)
    by_stem = _draw_all({stem: figure for figure, stem in stems}, workers)
    drawn = {}
    warnings = {}
    for figure, stem in stems:
        outcome = by_stem[stem]
        if isinstance(outcome, Crash):
            warnings[id(figure)] = undrawn_warning(stem, outcome.message)
        else:
            drawn[id(figure)] = outcome
    shown = results.model_copy(update={"benchmarks": [_without(outcome, warnings) for outcome in results.benchmarks]})
    files: dict[str, bytes] = {}
    previews = {}
    for figure, stem in figure_stems(shown):
        by_ending = dict(drawn[id(figure)])
        previews[stem] = by_ending.pop("preview")
        files |= {f"figures/{stem}.{ending}": content for ending, content in by_ending.items()}
    return FigureFiles(shown, files, previews, list(dict.fromkeys(warnings.values())))


def _draw_all(figures: Mapping[str, Figure], workers: int | None) -> dict[str, dict[str, bytes] | Crash]:
    many = len(figures) >= _FIGURES_WORTH_PROCESSES and workers != 1
    call_all = pool.in_processes if many else pool.in_this_process
    stems = list(figures)
    outcomes = {}
    with progress("figures", [_SECONDS_PER_FIGURE] * len(figures), workers or core_count()) as finish:
        for index, outcome in call_all(_files_of, [(figure,) for figure in figures.values()], workers):
            outcomes[stems[index]] = outcome
            finish(index)
    return outcomes


def _files_of(figure: Figure) -> dict[str, bytes]:
    """Its pictures and its numbers, by file ending."""
    # Only a process that draws pays for importing matplotlib.
    from benchmarks.report.figures import render

    return render(figure) | {"csv": csv_bytes(COLUMNS, data_rows(figure), read_by_heading=True)}


def _without(outcome: Outcome, undrawn: Mapping[int, str]) -> Outcome:
    """The benchmark with warnings in place of some figures. `undrawn` holds them by the figure's `id`."""
    warnings = [undrawn[id(figure)] for figure in (outcome.sketch, *outcome.figures) if id(figure) in undrawn]
    changes = {
        "sketch": None if id(outcome.sketch) in undrawn else outcome.sketch,
        "figures": [figure for figure in outcome.figures if id(figure) not in undrawn],
        "warnings": [*outcome.warnings, *warnings],
    }
    return outcome.model_copy(update=changes)
