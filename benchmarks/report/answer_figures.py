"""Answers as figures."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from benchmarks.core.findings import Answer
from benchmarks.core.plots import Band, Figure, Layer, Level, Markers, Panel
from benchmarks.core.region import is_choice
from benchmarks.core.summary import Summary, by_case, summaries, worst_answer
from benchmarks.core.units import engineering
from benchmarks.report.sentences import quantity_words

_WIDE_RANGE = 20
_MOST_PANELS = 6
_MOST_GROUPS = 5
_LOOKS: dict[str, dict[str, Any]] = {
    "not shown to be within the band": {"color": 0, "symbol": "o"},
    "within the band": {"color": 2, "symbol": "s", "filled": True},
    "unsafe": {"color": 1, "symbol": "v", "filled": True},
}


def single_figures(answers: Sequence[Answer]) -> list[Figure]:
    """One case: each formula's value beside each judge's interval, where they share a single leading quantity."""
    answers = [answer for answer in answers if answer.leading and not answer.is_fault]
    if len({answer.quantity for answer in answers}) != 1 or all(answer.stands for answer in answers):
        return []
    peak = max(max(abs(answer.value), abs(answer.high), answer.scale) for answer in answers)
    shown, unit = engineering(peak, answers[0].unit)
    factor = shown / peak
    values = {answer.formula: factor * answer.value for answer in answers}
    across = (-0.5, len(values) - 0.5)
    layers: list[Layer] = [Level(y=0)]
    for color, answer in enumerate({answer.judge_title: answer for answer in answers}.values()):
        layers.append(Band(x=across, low=[factor * answer.low] * 2, high=[factor * answer.high] * 2, color=color))
        layers.append(Level(y=factor * answer.middle, label=answer.judge_title, color=color, dashes="dashed"))
    layers.append(Markers(x=range(len(values)), y=list(values.values()), label="formula", color="black", filled=True))
    label = f"{quantity_words(answers[0])} [{unit}]".removesuffix(" []")
    panel = Panel(layers=layers, y_label=label, x_ticks=list(enumerate(values)), x_limits=across)
    return [Figure(name="answers", caption="Each formula's value beside the judge's.", panels=[panel])]


def grid_figures(answers: Sequence[Answer]) -> list[Figure]:
    """Many cases: each formula's worst error in each, against the parameters that it depends on most."""
    summarised = summaries(answer for answer in answers if not (answer.is_fault or answer.stands))
    if len(summarised) > _MOST_PANELS:
        summarised = _with_main_judge(summarised)
    panels = []
    for summary in summarised:
        worst = [worst_answer(case) for case in by_case(summary.answers)]
        parameters = _by_influence(worst)[: {1: 4, 2: 2}.get(len(summarised), 1)]
        title = f"{summary.worst.formula} against {summary.worst.judge_title}"
        panels += [_panel(worst, parameter, title) for parameter in parameters]
    caption = (
        "The formula's error in each case, against the parameters that matter most. Below zero it is too small. "
        "Ground that stands unsupported by both formula and judge is left out."
    )
    return [Figure(name="answers", caption=caption, panels=panels, columns=min(len(panels), 2))] if panels else []


def _with_main_judge(summarised: Sequence[Summary]) -> list[Summary]:
    """For each formula, the summary against the judge that took most of its cases."""
    main: dict[str, Summary] = {}
    for summary in summarised:
        formula = summary.worst.formula
        if formula not in main or summary.cases > main[formula].cases:
            main[formula] = summary
    return list(main.values())


def _by_influence(answers: Sequence[Answer]) -> list[str]:
    """The parameters that vary, led by the one that explains most of the order of the errors."""
    ranks = np.argsort(np.argsort([answer.excess for answer in answers], kind="stable"))
    shared = [parameter for parameter in answers[0].where if all(parameter in answer.where for answer in answers)]
    explained = {}
    for parameter in shared:
        values, places = np.unique([answer.where[parameter] for answer in answers], return_inverse=True)
        # A scattered sample has a value for each case, which would explain everything.
        groups = places * min(len(values), _MOST_GROUPS) // len(values)
        if len(values) > 1:
            explained[parameter] = float(np.sum(np.bincount(groups, ranks) ** 2 / np.bincount(groups)))
    return sorted(explained, key=lambda parameter: -explained[parameter])


def _state(answer: Answer) -> str:
    if answer.unsafe:
        return "unsafe"
    return "within the band" if answer.holds else "not shown to be within the band"


def _panel(answers: Sequence[Answer], parameter: str, title: str) -> Panel:
    values = sorted({answer.where[parameter] for answer in answers})
    named = is_choice(values[0])
    layers: list[Layer] = [Level(y=0)]
    for state, look in _LOOKS.items():
        if marked := [answer for answer in answers if _state(answer) == state]:
            places = [answer.where[parameter] for answer in marked]
            x = [values.index(place) for place in places] if named else places
            layers.append(Markers(x=x, y=[100 * answer.excess for answer in marked], label=state, size=3.5, **look))
    return Panel(
        layers=layers,
        title=title,
        x_label=parameter,
        y_label="error [%]",
        x_log=not named and 0 < _WIDE_RANGE * values[0] <= values[-1],
        x_ticks=[(place, str(value)) for place, value in enumerate(values) if named],
        x_limits=(-0.5, len(values) - 0.5) if named else None,
    )
