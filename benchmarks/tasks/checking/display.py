"""The trials of a formula as figures and as tables."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from benchmarks.core import plots, units
from benchmarks.core.findings import Table
from benchmarks.core.readings import Array
from benchmarks.core.space import Space
from benchmarks.report.wording import tally, worst_verdict
from benchmarks.tasks.checking.along import Along
from benchmarks.tasks.checking.function import FaultError
from benchmarks.tasks.checking.legacy_answer import Pairing, per_cent
from benchmarks.tasks.checking.trial import Trial, severity

_SMALLEST_PLOTTED = 1e-16
_LINEAR_UP_TO = 5
_POINTS_OF_A_CURVE = 139


def _layers(trials: Sequence[Trial], x: Array, y: Array, spread: Array | None = None) -> list[plots.Layer]:
    """Against one judge the cases that hold and those that do not, and against several each judge's."""
    titles = list(dict.fromkeys(trial.point.title for trial in trials))
    kinds = ["holds", "does not hold"] if len(titles) == 1 else titles
    labels = np.array([kinds[not trial.holds] if len(titles) == 1 else trial.point.title for trial in trials])
    layers: list[plots.Layer] = []
    for color, label in enumerate(kinds):
        if (own := (labels == label) & np.isfinite(x)).any():
            style: dict[str, Any] = {"symbol": "ox"[color]} if len(titles) == 1 else {}
            style |= {} if spread is None else {"low": (y - spread)[own], "high": (y + spread)[own]}
            layers.append(plots.Markers(x=x[own], y=y[own], label=label, color=color, size=3.5, **style))
    return layers


def _error_panels(space: Space, trials: Sequence[Trial]) -> list[tuple[float, plots.Panel]]:
    """A panel for each parameter that varies, with how closely the size of the error follows it."""
    worst = [max(trial.finite, key=severity) for trial in trials]
    exact, y = all(each.verification for each in worst), np.array([100 * each.difference for each in worst])
    spread = None if exact else np.array([50 * (p.interval.high - p.interval.low) / p.scale for p in worst])
    band, log = 100 * worst[0].band.value, exact or np.abs(y).max() > 100 * _LINEAR_UP_TO
    banded = bool(worst[0].stated) or not exact
    marks = [plots.Level(y=band, label=f"band of {band:g} %", dashes="dashed")] if banded else []
    if log:
        y, spread = np.array([100 * max(severity(each), _SMALLEST_PLOTTED) for each in worst]), None
    else:
        marks += [plots.Level(y=-band, dashes="dashed")]
    y_label = "|formula − judge| [% of scale]" if log else "formula − judge [% of scale]"

    def panel(x: Sequence[float | None], **axis: Any) -> tuple[float, plots.Panel]:
        at = np.array(x, dtype=float)
        # The share of the error's variance, in ranks, that lies between four groups of the parameter's values.
        ranks = np.argsort(np.argsort(np.abs(y)))[np.argsort(at)]
        bearing = float(np.var([part.mean() for part in np.array_split(ranks, min(4, ranks.size))]))
        layers = [*marks, *_layers(trials, at, y, spread)]
        return bearing, plots.Panel(layers=layers, y_label=y_label, y_log=log, height=0.8, **axis)

    places: dict[str, list[Any]] = {
        key: [trial.point.parameters.get(key) for trial in trials] for key in (*space.ranges, *space.choices)
    }
    panels = []
    for key, span in space.ranges.items():
        if len(values := set(places[key]) - {None}) > 1:
            label = f"{span.label} [{span.dimension.unit}]".removesuffix(" []")
            panels.append(panel(places[key], x_label=label, x_log=span.log and min(values) > 0))
    shifts = np.linspace(-0.25, 0.25, len(trials))[np.argsort(np.arange(len(trials)) * 0.618 % 1)]
    for key in (key for key in space.choices if len(set(places[key])) > 1):
        choices = sorted(set(places[key]))
        x = [choices.index(choice) + shift for choice, shift in zip(places[key], shifts, strict=True)]
        panels.append(panel(x, x_label=key, x_ticks=[(at, str(choice).lower()) for at, choice in enumerate(choices)]))
    return panels or [panel(range(1, len(trials) + 1), x_label="case")]


def _in_unit(pairing: Pairing, like: float) -> tuple[float, str]:
    """The factor from SI to an engineer's unit, and the quantity's label in that unit."""
    shown, unit = units.engineering(like or 1.0, pairing.measure.unit)
    return shown / (like or 1.0), f"{pairing.quantity.replace('_', ' ')} [{unit}]".removesuffix(" []")


def _field_panel(trials: Sequence[Trial], worst: Along) -> plots.Panel:
    line, order = worst.point.problem.terms.line, np.argsort(worst.places)
    assert line is not None
    factor, label = _in_unit(worst, worst.scale)
    x, judged, errors = worst.places[order], factor * worst.judged[order], factor * worst.errors[order]
    bars: dict[str, Any] = {} if worst.verification else {"low": judged - errors, "high": judged + errors}
    at, values = x, worst.values[order]
    curves = next(trial.reply.curves for trial in trials if trial.pairings.get(worst.quantity) is worst)
    if worst.quantity in curves and worst.verification:
        fine = np.linspace(x[0], x[-1], _POINTS_OF_A_CURVE)
        with suppress(FaultError):
            at, values = fine, curves[worst.quantity](fine)
    layers: list[plots.Layer] = [
        plots.Line(x=at, y=factor * values, label="formula", color="black"),
        plots.Markers(x=x, y=judged, label=worst.point.title, color=2, symbol="s", **bars),
    ]
    ticks = [(angle, str(angle)) for angle in range(0, 361, 90)] if line.dimension == units.ANGLE else []
    x_label = f"{line.label} [{line.dimension.unit}]"
    return plots.Panel(layers=layers, x_label=x_label, y_label=label, x_ticks=ticks, title="the worst case")


def _parity_panel(trials: Sequence[Trial], worst: Pairing) -> plots.Panel:
    trials = [trial for trial in trials if worst.quantity in (each.quantity for each in trial.finite)]
    own = [trial.pairings[worst.quantity] for trial in trials]
    x, y = np.array([each.interval.middle for each in own]), np.array([each.value for each in own])
    factor, label = _in_unit(worst, float(np.median(np.abs(x))) or worst.scale)
    both = factor * np.concatenate([x, y])
    # Sampled sizes span decades, and a value that is exactly zero has no place among them.
    log = bool(both.all() and np.abs(both).max() > 100 * np.abs(both).min())
    x, y = (np.abs(factor * each) if log else factor * each for each in (x, y))
    ends = [min(x.min(), y.min()), max(x.max(), y.max())]
    equal = plots.Line(x=ends, y=ends, label="equal", color="grey", dashes="solid", width=0.8)
    label = f"size of {label}" if log and (both < 0).any() else label
    layers = [equal, *_layers(trials, x, y)]
    return plots.Panel(layers=layers, x_label=f"judge: {label}", y_label=f"formula: {label}", x_log=log, y_log=log)


def figures(space: Space, trials: Sequence[Trial]) -> list[plots.Figure]:
    """The answer at a glance, and each case's largest error against each parameter."""
    if not (trials := [trial for trial in trials if trial.finite]):
        return []
    panels, pairings = _error_panels(space, trials), [each for trial in trials for each in trial.finite]
    fields = [each for each in pairings if isinstance(each, Along) and each.verdict]
    worst = max(fields or pairings, key=severity)
    first = _field_panel(trials, worst) if isinstance(worst, Along) else _parity_panel(trials, worst)
    second = max(panels, key=lambda each: each[0])[1].model_copy(
        update={"height": 1.0, "title": first.title and "every case"}
    )
    shown = "in its worst case" if fields else "in every case"
    caption = f"The formula beside the judge {shown}, and its error against the parameter that bears on it most."
    every = "The largest error among the returned quantities in each case, against each parameter."
    return [
        plots.Figure(name="answer", caption=caption, panels=[first, second], columns=2),
        plots.Figure(name="errors", caption=every, panels=[each for _, each in panels], columns=min(3, len(panels))),
    ]


def summary_table(paired: Mapping[str, Sequence[Pairing]]) -> Table:
    """A row for each quantity and judge."""
    rows = []
    for name, every in paired.items():
        for title in dict.fromkeys(each.point.title for each in every):
            own = [each for each in every if each.point.title == title]
            errors = sorted(each.difference for each in own if np.isfinite(each.difference))
            span = " to ".join(dict.fromkeys(map(per_cent, errors[:1] + errors[-1:])))
            sides = [each.unsafe for each in own]
            unsafe = str(sum(map(bool, sides))) if set(sides) != {None} else ""
            rows.append([name, title, len(own), span, tally(own), unsafe])
    columns = ["Quantity", "Judge", "Cases", "Formula − judge", "Verdicts", "Unsafe"]
    return Table(
        name="summary", caption="Each difference is a share of its quantity's scale.", columns=columns, rows=rows
    )


def trial_table(trials: Sequence[Trial], quantities: Sequence[str]) -> Table:
    """Every case. An exact judge's values are left out, since the errors say all there is."""
    exact, filled = all(trial.point.judgement.exact for trial in trials), bool(trials[0].origin)
    parts = ["error"] if exact else ["error", "formula", "judge low", "judge high"]
    rows = []
    for trial in trials:
        found = {p.quantity: (p.difference, p.value, p.interval.low, p.interval.high) for p in trial.finite}
        cells = [cell for name in quantities for cell in found.get(name, [None] * 4)[: len(parts)]]
        verdict = "FAIL" if trial.reply.fault else worst_verdict(trial.finite)
        ending = [verdict, trial.reply.fault, trial.point.title, *[trial.origin] * filled]
        rows.append([*trial.point.arguments.values(), *cells, *ending])
    columns = [*trials[0].point.arguments, *(f"{name} {part}" for name in quantities for part in parts)]
    columns += ["verdict", "fault", "model", *["in the file"] * filled]
    return Table(
        name="cases", caption="Every case, in SI, with its errors over their scales.", columns=columns, rows=rows
    )
