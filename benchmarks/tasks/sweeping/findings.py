"""The table, sentences and figures of a sweep."""

import itertools
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from benchmarks.core.evaluation import Evaluation
from benchmarks.core.figure_guard import figures_or_warning
from benchmarks.core.findings import Answer, Findings, Table
from benchmarks.core.plots import Figure
from benchmarks.core.problem import Problem
from benchmarks.core.readings import Array
from benchmarks.core.summary import summaries
from benchmarks.report import sentences
from benchmarks.report.wording import measure
from benchmarks.tasks.sweeping.axes import Axis
from benchmarks.tasks.sweeping.figures import FineGrid, sweep_figure
from benchmarks.tasks.sweeping.grid_values import GridValues, Ratios, grid_values_of, ratios_of, units_of
from benchmarks.tasks.sweeping.methods import Method, PointResult

_MOST_WARNINGS = 10
_MOST_ANSWERS = 10_000


@dataclass(frozen=True)
class SolvedGrid:
    """What each method gives at each point, the last axis changing fastest."""

    axes: Sequence[Axis]
    results: Mapping[Method, Sequence[PointResult]]

    def grid_values(self) -> dict[Method, dict[str, GridValues]]:
        return {method: grid_values_of(results, self.axes) for method, results in self.results.items()}


def sweep_findings(
    problem: Problem, solved: SolvedGrid, smooth: SolvedGrid, evaluation: Evaluation, wanted: Sequence[str]
) -> Findings:
    """A table of everything, and a figure for each wanted quantity: by default those that the methods share.

    `smooth` has the formulas between the points of a coarse sweep.
    """
    grids = solved.grid_values()
    smooth_grids = smooth.grid_values()
    given = dict.fromkeys(name for quantities in grids.values() for name in quantities)
    ratios = {name: ratios_of(problem, name, grids) for name in given}
    if wanted:
        shown = [name for name in wanted if name in given]
    else:
        shown = [name for name in given if ratios[name]] or list(given)
    answers = _answers(evaluation, wanted)
    leading = [name for name in shown if name in problem.quantities and problem.quantities[name].leading]
    judged = {answer.quantity for answer in answers}
    statements = [
        _range_sentence(name, _of(name, grids)) for name in (shown if wanted else leading) if name not in judged
    ]
    statements += _verdicts(answers, wanted)
    warnings = [f"{name} has no figure, since nothing gave it at any point" for name in wanted if name not in given]
    warnings += sentences.gap_sentences(evaluation.gaps, answers)
    findings = Findings(
        statements=statements,
        tables=[_table(solved, ratios)],
        warnings=[*warnings, *_warnings(solved, evaluation)],
        answers=answers,
        gaps=evaluation.gaps,
    )

    def figure(name: str) -> list[Figure]:
        curves = FineGrid(smooth.axes, _of(name, smooth_grids))
        return [sweep_figure(name, solved.axes, _of(name, grids), ratios[name], curves)]

    for name in shown:
        findings += figures_or_warning(name, partial(figure, name))
    return findings


def _of(name: str, grids: Mapping[Method, Mapping[str, GridValues]]) -> dict[Method, GridValues]:
    return {method: quantities[name] for method, quantities in grids.items() if name in quantities}


def _answers(evaluation: Evaluation, wanted: Sequence[str]) -> list[Answer]:
    """Those on the wanted quantities, in each trial that has any. A large sweep keeps the leading ones, and misses."""
    is_large = sum(len(trial.pairings) for trial in evaluation.trials) > _MOST_ANSWERS
    answers = []
    for trial in evaluation.trials:
        pairings = [pairing for name, pairing in trial.pairings.items() if name in wanted]
        if not pairings and is_large:
            every = trial.pairings.values()
            pairings = [
                pairing for pairing in every if pairing.measure.leading or pairing.verdict not in ("PASS", "AGREES")
            ]
        answers += [pairing.answer(evaluation.name) for pairing in pairings] or trial.answers(evaluation.name)
    return answers


def _verdicts(answers: Sequence[Answer], wanted: Sequence[str]) -> list[str]:
    """For each formula and model, a sentence on each wanted quantity, or else on each leading one."""
    lines = []
    for summary in summaries(answers, unjudged=True):
        names = [name for name in wanted if name in summary.quantities]
        if summary.faulty or (summary.is_exact and not names):
            lines.append(sentences.summary_sentence(summary))
            continue
        names = names or [name for name in summary.quantities if summary.of(name).worst.leading] or summary.quantities
        lines += [f"{name}: {sentences.summary_sentence(summary.of(name))}" for name in names]
    return lines


def _range_sentence(name: str, grids: Mapping[Method, GridValues]) -> str:
    """The least and the greatest value of a quantity on which there is no verdict."""
    ranges = []
    for method, grid in grids.items():
        low, high = grid.bounds or (grid.values, grid.values)
        ends = (np.nanmin(low), np.nanmax(high))
        words = dict.fromkeys(measure(float(f"{end:.4g}") + 0.0, grid.unit) for end in ends)
        ranges.append(f"{' to '.join(words)} by {method.title}")
    return f"{name} is {'; '.join(ranges)}."


def _warnings(solved: SolvedGrid, evaluation: Evaluation) -> list[str]:
    """The methods' own warnings, commonest first. A point with no result is here unless a gap tells of it."""
    told = {gap.reason for gap in evaluation.gaps}
    counts: Counter[str] = Counter()
    for method, results in solved.results.items():
        for result in results:
            if not any(result.error.rstrip(".").endswith(reason) for reason in told):
                counts.update(f"{method.name}: {note}" for note in result.notes)
    points = np.prod([len(axis.values) for axis in solved.axes])
    warnings = [f"at {count} of {points} points, {note}" for note, count in counts.most_common(_MOST_WARNINGS)]
    if len(counts) > _MOST_WARNINGS:
        warnings.append(f"{len(counts) - _MOST_WARNINGS} more warnings stand in the table")
    return warnings


def _cells(grid: Array) -> list[float | None]:
    return [None if np.isnan(value) else value for value in grid.ravel().tolist()]


def _table(solved: SolvedGrid, ratios: Mapping[str, Ratios]) -> Table:
    axes = solved.axes
    written = [axis.values if axis.numeric else [*map(axis.text, range(len(axis.values)))] for axis in axes]
    points = list(itertools.product(*written))
    columns: dict[str, Sequence[object]] = {}
    for index, axis in enumerate(axes):
        columns[axis.heading] = [point[index] for point in points]
    for method, results in solved.results.items():
        for name, unit in units_of(results).items():
            heading = f"{method.name} {name} [{unit}]" if unit else f"{method.name} {name}"
            columns[heading] = [
                result.quantities[name].value if name in result.quantities else None for result in results
            ]
        if any(result.notes for result in results):
            columns[f"{method.name} notes"] = [" ".join(result.notes) for result in results]
    for name, pairs in ratios.items():
        for (formula, reference), ratio in pairs.items():
            columns[f"ratio of {name}, {formula.name} / {reference.name}"] = _cells(ratio.values)
    rows = list(zip(*columns.values(), strict=True))
    return Table(
        name="sweep", caption="Every point of the sweep.", columns=list(columns), rows=rows, is_main_result=True
    )
