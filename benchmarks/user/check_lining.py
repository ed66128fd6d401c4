"""A user's lining formula against the FEM, over a sample of cases."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from benchmarks import plots
from benchmarks.case import Tolerance
from benchmarks.errors import InputError
from benchmarks.findings import Comparison, Findings, Table, verify
from benchmarks.report.wording import measure, share
from benchmarks.user.diagnosis import likely_cause
from benchmarks.user.function import Formula, Inputs, call_faults
from benchmarks.user.region import where_it_holds
from benchmarks.user.sampling import ARGUMENTS, CHOICES, Space
from benchmarks.user.trial import ESTIMATE_MARGIN, ROUNDING_ALLOWANCE, UNITS, Trial

WORST_CASE = "worst-case.toml"

_SMALLEST_PLOTTED = 1e-16
_CASE_FILE = """\
# The case in which the checked formula is furthest from the finite-element model.
problem = "lining"
[ground]
youngs_modulus = "{ground_modulus!r} Pa"
poisson_ratio = {ground_poisson_ratio!r}
vertical_stress = "{vertical_stress!r} Pa"
lateral_ratio = {lateral_ratio!r}
[lining]
outer_radius = "{outer_radius!r} m"
thickness = "{thickness!r} m"
youngs_modulus = "{lining_modulus!r} Pa"
poisson_ratio = {lining_poisson_ratio!r}
interface = "{interface}"
loading = "{loading}"
release = {release!r}
"""


def lining_findings(formula: Formula, space: Space, trials: Sequence[Trial]) -> Findings:
    """The verdict on each quantity and, where one fails, the worst case, the likely cause and where it holds."""
    quantities = [name for name in UNITS if any(name in trial.answer.values for trial in trials)]
    calls, faults = call_faults([(_arguments(trial.case), trial.answer) for trial in trials])
    if not quantities and not faults:
        raise InputError(f"the function returned no quantity in any case. Known: {', '.join(UNITS)}")
    comparisons = [calls, *(_worst(trials, name) for name in quantities)]
    partial = _partly_checked(trials, quantities)
    # A function may leave out the cases that it does not cover, and those prove nothing.
    trials = [trial for trial in trials if trial.answer.values or trial.answer.fault]
    holds = np.array([trial.holds for trial in trials])
    statements, files = [f"The formula holds in all {len(trials)} cases."], {}
    if not holds.all():
        worst = max((trial for trial in trials if not trial.holds), key=_largest_miss)
        files = {WORST_CASE: _CASE_FILE.format(**worst.case).encode()}
        statements = [
            *faults,
            *_describe_worst(worst),
            *_causes(formula, trials, quantities),
            where_it_holds(space, [trial.case for trial in trials], holds),
            *_unseen_arguments(formula, space),
        ]
    figures = [_error_figure(space, trials)] if quantities else []
    return Findings(comparisons, statements, figures, [_table(trials, quantities)], partial, files=files)


def _partly_checked(trials: Sequence[Trial], quantities: Sequence[str]) -> list[str]:
    given = {name: sum(name in trial.answer.values for trial in trials) for name in quantities}
    partial = [f"{name} ({count})" for name, count in given.items() if count < len(trials)]
    return [f"Of {len(trials)} cases, only some were checked for {', '.join(partial)}."] if partial else []


def _arguments(case: Inputs) -> Inputs:
    return {name: case[name] for name in ARGUMENTS}


def _largest_miss(trial: Trial) -> float:
    return max((trial.severity(name) for name in _finite(trial) if trial.misses(name)), default=0.0)


def _finite(trial: Trial) -> list[str]:
    return [name for name, value in trial.answer.values.items() if np.isfinite(value)]


def _worst(trials: Sequence[Trial], quantity: str) -> Comparison:
    given = [trial for trial in trials if quantity in trial.answer.values]
    missed = [trial for trial in given if trial.misses(quantity)]
    worst = max(missed or given, key=lambda trial: np.nan_to_num(abs(trial.error(quantity)), nan=np.inf))
    own = f"{ROUNDING_ALLOWANCE:g} for the formula's rounding" if worst.band is None else f"the band of {worst.band:g}"
    scale = worst.model.scales[quantity]
    comparison = verify(
        quantity,
        value=worst.answer.values[quantity],
        reference=worst.model.values[quantity],
        scale=scale,
        scale_name="field's peak" if UNITS[quantity] else "1",
        tolerance=Tolerance(
            value=worst.allowed(quantity) / scale,
            reason=f"{ESTIMATE_MARGIN} times the FEM's own error estimate in that case, plus {own}.",
        ),
        unit=UNITS[quantity],
        note=f"fails in {len(missed)} cases" if missed else "",
    )
    return comparison.model_copy(update={"points": len(given)})


def _describe_worst(worst: Trial) -> list[str]:
    missed = [name for name in _finite(worst) if worst.misses(name)]
    if not missed:
        return []
    name = max(missed, key=worst.severity)
    yours, model = (measure(side.values[name], UNITS[name]) for side in (worst.answer, worst.model))
    return [
        f"At worst {name} is {yours} where the FEM gives {model}: {share(worst.error(name), signed=True)} of its scale."
    ]


def _causes(formula: Formula, trials: Sequence[Trial], quantities: Sequence[str]) -> list[str]:
    explained: dict[str | None, list[str]] = defaultdict(list)
    for name in quantities:
        if any(trial.misses(name) and name in _finite(trial) for trial in trials):
            explained[likely_cause(formula, trials, name)].append(name)
    lists = {
        cause: "every failing quantity" if len(explained) == 1 else ", ".join(names)
        for cause, names in explained.items()
    }
    return [
        f"Likely cause for {names}: {cause}." if cause else f"None of the usual mistakes explains {names}."
        for cause, names in lists.items()
    ]


def _unseen_arguments(formula: Formula, space: Space) -> list[str]:
    options = {key: f"{key}={choices[0]}" for key, choices in space.choices.items() if len(choices) > 1}
    if space.ranges["release"].high > 0 and "excavation" in space.choices["loading"]:
        options["release"] = "release=0:0"
    unseen = {key: option for key, option in options.items() if key not in formula.arguments}
    if not unseen:
        return []
    flags = " ".join(f"--range {option}" for option in unseen.values())
    return [f"The function does not take {' or '.join(unseen)}. If it is meant for one case, say so, as in {flags}."]


def _error_figure(space: Space, trials: Sequence[Trial]) -> plots.Figure:
    errors = np.array([max(map(trial.severity, _finite(trial)), default=np.nan) for trial in trials])
    errors, holds = np.maximum(errors, _SMALLEST_PLOTTED), np.array([trial.holds for trial in trials])

    def layers(x: Sequence[float]) -> list[plots.Layer]:
        kinds = (("holds", holds, 0, "o"), ("fails", ~holds, 1, "x"))
        return [
            plots.Markers(x=np.array(x)[own], y=errors[own], label=label, color=color, symbol=symbol, size=3)  # type: ignore[arg-type]
            for label, own, color, symbol in kinds
            if own.any()
        ]

    panels = []
    for key, span in space.ranges.items():
        if span.low < span.high:
            label = f"{span.label} [{span.dimension.unit}]" if span.dimension.unit else span.label
            panels.append(plots.Panel(layers=layers([t.case[key] for t in trials]), x_label=label, x_log=span.log))
    spread = np.linspace(-0.25, 0.25, len(trials))[np.argsort(np.arange(len(trials)) * 0.618 % 1)]
    for key, choices in CHOICES.items():
        places = [choices.index(trial.case[key]) + shift for trial, shift in zip(trials, spread, strict=True)]
        panels.append(plots.Panel(layers=layers(places), x_label=key, x_ticks=list(enumerate(choices))))
    shared: Mapping[str, object] = {"y_label": "|error| / scale", "y_log": True, "height": 0.8}
    caption = (
        "The largest error among the returned quantities in each case, against each parameter. "
        "A support stiffness above 1 is its own scale here."
    )
    return plots.Figure(name="errors", caption=caption, panels=[p.model_copy(update=shared) for p in panels], columns=3)


def _table(trials: Sequence[Trial], quantities: Sequence[str]) -> Table:
    rows = [
        [
            *_arguments(trial.case).values(),
            *(trial.error(name) if name in _finite(trial) else None for name in quantities),
            "PASS" if trial.holds else "FAIL",
            trial.answer.fault,
        ]
        for trial in trials
    ]
    columns = [*ARGUMENTS, *(f"{name} error" for name in quantities), "verdict", "fault"]
    return Table(
        name="cases", caption="Every case, in SI, with its errors over their scales.", columns=columns, rows=rows
    )
