"""Answers as figures."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from benchmarks.core.findings import Answer
from benchmarks.core.plots import Band, Figure, Layer, Level, Markers, Panel
from benchmarks.core.summary import worst_answer
from benchmarks.core.units import engineering

_WIDE_RANGE = 20
_MOST_PANELS = 6
_MOST_GROUPS = 5
_LOOKS: dict[str, dict[str, Any]] = {
    "not shown to be within the band": {"color": 0, "symbol": "o"},
    "within the band": {"color": 2, "symbol": "s", "filled": True},
    "unsafe": {"color": 1, "symbol": "v", "filled": True},
}


def single_figures(answers: Sequence[Answer]) -> list[Figure]:
    """One case: each formula's value beside each judge's interval, where a judge gives a single quantity."""
    if len({answer.quantity for answer in answers}) != 1:
        return []
    peak = max(max(abs(answer.value), abs(answer.high), answer.scale) for answer in answers)
    shown, unit = engineering(peak, answers[0].unit)
    factor, formulas = shown / peak, {answer.formula: answer.value for answer in answers}
    across = [-0.5, len(formulas) - 0.5]
    layers: list[Layer] = [Level(y=0)]
    for color, answer in enumerate({answer.judge_title: answer for answer in answers}.values()):
        low, high = factor * answer.low, factor * answer.high
        layers.append(Band(x=across, low=[low, low], high=[high, high], color=color))
        layers.append(Level(y=(low + high) / 2, label=answer.judge_title, color=color, dashes="dashed"))
    values = [factor * value for value in formulas.values()]
    layers.append(Markers(x=range(len(formulas)), y=values, label="formula", color="black", filled=True))
    label = answers[0].quantity.replace("_", " ") + (f" [{unit}]" if unit else "")
    panel = Panel(layers=layers, y_label=label, x_ticks=list(enumerate(formulas)), x_limits=(across[0], across[1]))
    return [Figure(name="answers", caption="Each formula beside each judge's interval.", panels=[panel])]


def grid_figures(answers: Sequence[Answer]) -> list[Figure]:
    """Many cases: each formula's worst difference in each, against the parameters that it depends on most."""
    cases: dict[tuple[str, str], dict[Any, list[Answer]]] = {}
    for answer in (answer for answer in answers if answer.verdict):
        cases.setdefault((answer.formula, answer.judge_title), {}).setdefault(tuple(answer.where.items()), []).append(
            answer
        )
    if len(cases) > _MOST_PANELS:
        # Each formula keeps the judge that took most of its cases.
        main = dict(sorted(cases, key=lambda pair: len(cases[pair])))
        cases = {pair: own for pair, own in cases.items() if main[pair[0]] == pair[1]}
    panels = []
    for (formula, judge), own in cases.items():
        worst = [worst_answer(each) for each in own.values()]
        labels = _by_influence(worst)[: {1: 4, 2: 2}.get(len(cases), 1)]
        panels += [_panel(worst, label, f"{formula} − {judge}") for label in labels]
    caption = (
        "Formula less judge, as a share of the scale: one point for each case, against the parameters that matter "
        "most. Unsafe means too small a load, force or movement."
    )
    return [Figure(name="answers", caption=caption, panels=panels, columns=min(len(panels), 2))] if panels else []


def _by_influence(answers: Sequence[Answer]) -> list[str]:
    """The parameters that vary, led by the one that explains most of the order of the differences."""
    ranks = np.argsort(np.argsort([answer.difference for answer in answers], kind="stable"))
    explained = {}
    for label in (label for label in answers[0].where if all(label in answer.where for answer in answers)):
        values, places = np.unique([answer.where[label] for answer in answers], return_inverse=True)
        # A scattered sample has a value for each case, which would explain everything.
        groups = places * min(len(values), _MOST_GROUPS) // len(values)
        if len(values) > 1:
            explained[label] = float(np.sum(np.bincount(groups, ranks) ** 2 / np.bincount(groups)))
    return sorted(explained, key=lambda label: -explained[label])


def _state(answer: Answer) -> str:
    held = answer.verdict in ("PASS", "AGREES")
    return "unsafe" if answer.unsafe else "within the band" if held else "not shown to be within the band"


def _panel(answers: Sequence[Answer], label: str, title: str) -> Panel:
    values = sorted({answer.where[label] for answer in answers})
    named = isinstance(values[0], str | bool)
    layers: list[Layer] = [Level(y=0)]
    for state, look in _LOOKS.items():
        if own := [answer for answer in answers if _state(answer) == state]:
            x = [values.index(a.where[label]) if named else a.where[label] for a in own]
            layers.append(Markers(x=x, y=[100 * a.difference for a in own], label=state, size=3.5, **look))
    return Panel(
        layers=layers,
        title=title,
        x_label=label,
        y_label="difference [%]",
        x_log=not named and 0 < _WIDE_RANGE * values[0] <= values[-1],
        x_ticks=[(place, str(value)) for place, value in enumerate(values) if named],
        x_limits=(-0.5, len(values) - 0.5) if named else None,
    )
