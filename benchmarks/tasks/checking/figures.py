"""The trials of a formula as figures: the formula beside the judge, and its error against the parameters."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from benchmarks.core import plots, units
from benchmarks.core.errors import FormulaError
from benchmarks.core.evaluation import Trial
from benchmarks.core.field_pairing import FieldPairing, SampledField
from benchmarks.core.findings import Answer
from benchmarks.core.readings import Array
from benchmarks.core.space import Space
from benchmarks.core.summary import worst_answer
from benchmarks.report.sentences import quantity_words

Answered = tuple[Trial, Sequence[Answer]]
"""A trial and its answers."""

_SMALLEST_PLOTTED = 1e-16
_LINEAR_UP_TO = 5
"""Times the scale. Larger errors are drawn by their size, on a logarithmic axis."""
_POINTS_OF_A_CURVE = 139
_FEWEST_PANELS = 3
_MOST_PANELS = 6
_SHARE_THAT_BEARS = 0.1


def check_figures(space: Space, answered: Sequence[Answered]) -> list[plots.Figure]:
    """The answer at a glance, and each case's worst error against the parameters that bear on it most."""
    answered = [(trial, answers) for trial, answers in answered if answers and not trial.reply.fault]
    if not answered:
        return []
    errors = _CaseErrors([trial for trial, _ in answered], [worst_answer(answers) for _, answers in answered])
    axes = sorted(_parameter_axes(space, errors.trials), key=errors.bearing, reverse=True)
    bearing = sum(errors.bearing(axis) > _SHARE_THAT_BEARS for axis in axes)
    axes = axes[: min(max(bearing, _FEWEST_PANELS), _MOST_PANELS)]

    of_fields = [(trial, a) for trial, answers in answered for a in answers if a.quantity in trial.reply.fields]
    worst = worst_answer([answer for _, answer in of_fields if answer.verdict] or errors.answers)
    if trial := next((trial for trial, answer in of_fields if answer is worst), None):
        panels = [_field_panel(trial, worst), errors.panel(axes[0], title="every case")]
        shown = "in the worst case of any field"
    else:
        panels = [_parity_panel([a for _, answers in answered for a in answers], worst), errors.panel(axes[0])]
        shown = "in every case"
    return [
        plots.Figure(
            name="answer",
            caption=f"The formula beside the judge {shown}, and its error against the parameter that bears on it most.",
            panels=panels,
            columns=2,
        ),
        plots.Figure(
            name="errors",
            caption="The worst error of each case, against the parameters that bear on it most.",
            panels=[errors.panel(axis, height=0.8) for axis in axes],
            columns=min(3, len(axes)),
        ),
    ]


@dataclass(frozen=True)
class _ParameterAxis:
    """Where each case lies along one parameter. NaN for a case that does not have it."""

    places: Array
    label: str
    is_log: bool = False
    ticks: Sequence[tuple[float, str]] = ()


def _parameter_axes(space: Space, trials: Sequence[Trial]) -> list[_ParameterAxis]:
    """One for each parameter that varies."""
    axes = []
    for key, span in space.ranges.items():
        values = [trial.judged.parameters.get(key) for trial in trials]
        if len(set(values) - {None}) > 1:
            places = np.array(values, dtype=float)
            factor, label = _in_unit(span.label, span.dimension.unit, float(np.nanmedian(places)))
            axes.append(_ParameterAxis(factor * places, label, span.log and np.nanmin(places) > 0))
    # The cases of one choice are spread sideways, so that they do not hide one another.
    shifts = np.linspace(-0.25, 0.25, len(trials))[np.argsort(np.arange(len(trials)) * 0.618 % 1)]
    for key in space.choices:
        chosen = [str(trial.judged.parameters.get(key)).lower() for trial in trials]
        choices = sorted(set(chosen))
        if len(choices) > 1:
            places = np.array([choices.index(choice) for choice in chosen]) + shifts
            axes.append(_ParameterAxis(places, key, ticks=list(enumerate(choices))))
    return axes or [_ParameterAxis(np.arange(1.0, len(trials) + 1), "case")]


@dataclass(frozen=True)
class _CaseErrors:
    """The worst answer of each trial."""

    trials: Sequence[Trial]
    answers: Sequence[Answer]

    @cached_property
    def per_cent(self) -> Array:
        """In magnitude, as the summary table has it: below zero the formula is too small."""
        return np.array([100 * answer.excess for answer in self.answers])

    def bearing(self, axis: _ParameterAxis) -> float:
        """The share of the error's variance, in ranks, that lies between four groups of the parameter's values."""
        ranks = np.argsort(np.argsort(np.abs(self.per_cent)))[np.argsort(axis.places)]
        groups = np.array_split(ranks, min(4, ranks.size))
        return float(np.var([group.mean() for group in groups]) / (np.var(ranks) or 1))

    def panel(self, axis: _ParameterAxis, *, height: float = 1.0, title: str = "") -> plots.Panel:
        bands = {answer.band for answer in self.answers if not answer.exactness}
        tests_exactness = any(answer.exactness for answer in self.answers)
        band = float(f"{100 * min(bands, default=0):.3g}")
        levels = [plots.Level(y=band, label=f"band of {band:g} %", dashes="dashed")] if not tests_exactness else []
        is_log = tests_exactness or bool(np.abs(self.per_cent).max() > 100 * _LINEAR_UP_TO)
        if is_log:
            sizes = np.maximum(np.abs(self.per_cent), 100 * _SMALLEST_PLOTTED)
            markers = _markers(self.answers, axis.places, sizes)
            label = "size of the error [%]"
        else:
            spread = np.array([50 * (answer.high - answer.low) / answer.scale for answer in self.answers])
            markers = _markers(self.answers, axis.places, self.per_cent, spread if spread.max() > 0.1 else None)
            levels.append(plots.Level(y=-band, dashes="dashed"))
            label = "too small (−) or large (+) [%]"
        return plots.Panel(
            layers=[*levels, *markers],
            x_label=axis.label,
            x_log=axis.is_log,
            x_ticks=axis.ticks,
            y_label=label,
            y_log=is_log,
            height=height,
            title=title,
        )


def _markers(answers: Sequence[Answer], x: Array, y: Array, spread: Array | None = None) -> list[plots.Layer]:
    """Against one judge the cases that hold and those that do not, and against several each judge's."""
    judges = list(dict.fromkeys(answer.judge_title for answer in answers))
    if len(judges) > 1:
        kinds = judges
        kind_of = np.array([answer.judge_title for answer in answers])
    else:
        kinds = ["holds", "does not hold", "both stand"]
        kind_of = np.array([kinds[2] if answer.stands else kinds[not answer.holds] for answer in answers])
    layers: list[plots.Layer] = []
    for color, kind in enumerate(kinds):
        shown = (kind_of == kind) & np.isfinite(x)
        style: dict[str, Any] = {} if len(judges) > 1 else {"symbol": "oxs"[color]}
        if spread is not None:
            style |= {"low": (y - spread)[shown], "high": (y + spread)[shown]}
        if shown.any():
            layers.append(plots.Markers(x=x[shown], y=y[shown], label=kind, color=color, size=3.5, **style))
    return layers


def _in_unit(words: str, unit: str, like: float) -> tuple[float, str]:
    """The factor from SI to the unit in which an engineer would read `like`, and a label with that unit."""
    like = like or 1.0
    shown, shown_unit = units.engineering(like, unit)
    return shown / like, f"{words} [{shown_unit}]" if shown_unit else words


def _field_panel(trial: Trial, worst: Answer) -> plots.Panel:
    """One field of one case, along the problem's line."""
    pairing = trial.pairings[worst.quantity]
    line = trial.judged.problem.terms.line
    assert line is not None and isinstance(pairing, FieldPairing)
    factor, label = _in_unit(quantity_words(worst), worst.unit, pairing.own_scale[0])
    order = np.argsort(pairing.places)
    places = pairing.places[order]
    judged = factor * pairing.judge_values[order]
    errors = factor * pairing.judge_errors[order]
    bars: dict[str, Any] = {} if trial.judged.judgement.exact else {"low": judged - errors, "high": judged + errors}
    curve = plots.Line(x=places, y=factor * pairing.values[order], label="formula", color="black")
    field = trial.reply.curves[worst.quantity]
    if trial.judged.judgement.exact and not isinstance(field, SampledField):
        fine = np.linspace(places[0], places[-1], _POINTS_OF_A_CURVE)
        # A function may fail between the places at which it was judged, and is then drawn through those.
        with suppress(FormulaError):
            curve = plots.Line(x=fine, y=factor * field(fine), label="formula", color="black")
    return plots.Panel(
        layers=[curve, plots.Markers(x=places, y=judged, label=worst.judge_title, color=2, symbol="s", **bars)],
        x_label=f"{line.label} [{line.dimension.unit}]",
        x_ticks=[(angle, str(angle)) for angle in range(0, 361, 90)] if line.dimension == units.ANGLE else [],
        y_label=label,
        title="the worst case",
    )


def _parity_panel(answers: Sequence[Answer], worst: Answer) -> plots.Panel:
    """The formula's values of the worst quantity against the judge's."""
    answers = [answer for answer in answers if answer.quantity == worst.quantity]
    judged = np.array([answer.middle for answer in answers])
    factor, label = _in_unit(quantity_words(worst), worst.unit, float(np.median(np.abs(judged))) or worst.scale)
    points = factor * np.array([judged, [answer.value for answer in answers]])
    # Sampled sizes span decades, and a value that is exactly zero has no place among them.
    is_log = bool(points.all() and np.abs(points).max() > 100 * np.abs(points).min())
    # As in the words, "too small" is below the line, whatever the quantity's sign.
    if (is_log and (points < 0).any()) or (points <= 0).all():
        points = np.abs(points)
        label = f"size of {label}"
    ends = [points.min(), points.max()]
    equal = plots.Line(x=ends, y=ends, label="equal", color="grey", dashes="solid", width=0.8)
    return plots.Panel(
        layers=[equal, *_markers(answers, *points)],
        x_label=f"judge: {label}",
        y_label=f"formula: {label}",
        x_log=is_log,
        y_log=is_log,
    )
