"""The bolted ring against the outcomes of Nishimura's 28 model shafts."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from analytic.shaft import least_bolt_length
from benchmarks.core.case import Tolerance
from benchmarks.core.evaluation import evaluate
from benchmarks.core.findings import Findings, Table
from benchmarks.core.judge import DATA_JUDGE, Interval, Judgement
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.plots import Band, Figure, Layer, Level, Line, Markers, Panel
from benchmarks.files.published import published
from benchmarks.problems import find_problem
from benchmarks.problems.shaft.case import Bolts, ShaftCase, hoop_ratios, ring_inputs
from benchmarks.problems.shaft.formulas import least_length

_SERIES = ("plain bolts", "anchor heads")
_BAND = Tolerance(value=0, reason="A length at which the shaft collapsed is too short, by however little.")


class Score(NamedTuple):
    """Counts of tests."""

    right: int
    collapses_caught: int
    false_alarms: int


@dataclass(frozen=True)
class ModelTests:
    """The paper's table of tests. Each row is two or three shafts with the same bolts."""

    table: Mapping[str, np.ndarray]
    counts: np.ndarray
    series: np.ndarray
    """Each row's place in `_SERIES`."""
    lengths: np.ndarray
    stood: np.ndarray
    dead_length_ranges: np.ndarray
    """For each series, the shortest and the longest dead length that the paper fitted."""

    @classmethod
    def read(cls, plain_dead_lengths: tuple[float, float], anchored_dead_lengths: tuple[float, float]) -> Self:
        table = published("nishimura-tests")
        numbers = [name.split("-") for name in table["tests"]]
        return cls(
            table=table,
            counts=np.array([int(last) - int(first) + 1 for first, last in numbers]),
            series=(table["anchor_head_cm"] > 0).astype(int),
            lengths=table["bolt_length_cm"] / 100,
            stood=table["outcome"] == "stood",
            dead_length_ranges=np.array([plain_dead_lengths, anchored_dead_lengths]),
        )

    @property
    def dead_lengths(self) -> np.ndarray:
        """For each series, the middle of its range."""
        return self.dead_length_ranges.mean(axis=1)

    @property
    def effective_lengths(self) -> np.ndarray:
        return self.lengths - self.dead_lengths[self.series]

    def count(self, rows: np.ndarray) -> int:
        """How many shafts the chosen rows hold."""
        return int(self.counts[rows].sum())

    def should_stand(self, least: float) -> np.ndarray:
        """What a method that needs this least effective length says of each row."""
        return self.effective_lengths >= least

    def score(self, least: float) -> Score:
        stands = self.should_stand(least)
        return Score(
            right=self.count(stands == self.stood),
            collapses_caught=self.count(~stands & ~self.stood),
            false_alarms=self.count(~stands & self.stood),
        )


def judged_series(case: ShaftCase, tests: ModelTests) -> list[JudgedCase]:
    """A case for each kind of bolt.

    One shaft shows only that its bolts were long enough, or were not. A series brackets the least length, between the
    longest bolts that collapsed and the shortest that stood.
    """
    judged_cases = []
    for series, name in enumerate(_SERIES):
        rows = tests.series == series
        bracket = Interval(tests.lengths[rows & ~tests.stood].max(), tests.lengths[rows & tests.stood].min())
        judgement = Judgement(
            {"least_bolt_length": bracket},
            label=f"the paper's {tests.counts.sum()} model tests",
            evidence="measurement",
            band=_BAND,
            assumptions="a model shaft, and the middle of the dead lengths that the paper fitted",
            caveat="The bolts' dead length was fitted to those same tests, and no numerical model judges the ring.",
        )
        with_bolts = case.changed({"bolts.dead_length": float(tests.dead_lengths[series])})
        label = f"{name}, {tests.count(rows)} tests"
        judged_cases.append(JudgedCase(find_problem("shaft"), with_bolts, DATA_JUDGE, judgement, label))
    return judged_cases


def rate_by_tests(case: ShaftCase, bolts: Bolts, tests: ModelTests) -> Findings:
    """The method's answers, its score beside that of saying "stands" every time, and how the hoop ratio moves it."""
    least = _least_effective_length(case, bolts)
    residual = case.ground.residual_friction_angle
    ratios = hoop_ratios(case.ground.friction_angle if residual is None else residual)
    least_by_ratio = {
        name: _least_effective_length(case.changed({"ground.hoop_ratio": ratio}), bolts)
        for name, ratio in ratios.items()
    }
    panels = [_outcome_panel(tests, least), _hoop_ratio_panel(case, bolts, tests, ratios)]
    caption = "The outcomes of the model tests, and the least length against the hoop ratio."
    formula = find_problem("shaft").formula("nishimura")
    return Findings(
        statements=[_score_sentence(tests, least), _hoop_ratio_sentence(tests, least_by_ratio)],
        figures=[Figure(name="tests", caption=caption, panels=panels, columns=2)],
        tables=[_score_table(tests, ratios, least_by_ratio), _outcome_table(tests, least)],
        answers=evaluate([formula], judged_series(case, tests), name=case.name).answers,
    )


def _least_effective_length(case: ShaftCase, bolts: Bolts) -> float:
    return float(least_length(case, bolts, case.shaft.depth, on_the_way_down=True).effective_length)


def _score_sentence(tests: ModelTests, least: float) -> str:
    score = tests.score(least)
    sentence = (
        f"Nishimura's bolted ring predicts {score.collapses_caught} of the {tests.count(~tests.stood)} collapses in "
        f"the paper's {tests.counts.sum()} model tests and gets {score.right} outcomes right, with the middle of the "
        f"dead lengths that were fitted to those tests. Always saying “stands” gets {tests.count(tests.stood)}."
    )
    missed = tests.table["tests"][tests.should_stand(least) & ~tests.stood]
    if missed.size:
        sentence += f" Tests {' and '.join(missed)} collapsed where the method says that they stand."
    return sentence


def _hoop_ratio_sentence(tests: ModelTests, least_by_ratio: Mapping[str, float]) -> str:
    sentences = ["The paper leaves the hoop ratio λ open, and the least effective length depends on it."]
    for name, least in least_by_ratio.items():
        score = tests.score(least)
        sentences.append(
            f"With λ = {name} it is {100 * least:.2f} cm, which predicts {score.collapses_caught} collapses and gets "
            f"{score.right} outcomes right."
        )
    return " ".join(sentences)


def _score_table(tests: ModelTests, ratios: Mapping[str, float], least_by_ratio: Mapping[str, float]) -> Table:
    rows = [
        [f"λ = {name}", round(ratios[name], 3), round(100 * least, 2), *tests.score(least)]
        for name, least in least_by_ratio.items()
    ]
    return Table(
        name="scores",
        caption=(
            f"The {tests.counts.sum()} tests, of which {tests.count(~tests.stood)} collapsed, scored for each hoop "
            "ratio of the cone."
        ),
        columns=["rule", "λ", "least effective length [cm]", "right", "collapses caught", "false alarms"],
        rows=[*rows, ["always “stands”", "", "", *tests.score(-np.inf)]],
    )


def _outcome_table(tests: ModelTests, least: float) -> Table:
    published_columns = [tests.table[key] for key in ("tests", "bolt_length_cm", "anchor_head_cm", "outcome")]
    predictions = np.where(tests.should_stand(least), "stands", "collapses")
    return Table(
        name="tests",
        caption="The model tests, and what the method says with the middle of the fitted dead lengths.",
        columns=["tests", "bolt length [cm]", "anchor head [cm]", "outcome", "method"],
        rows=list(zip(*published_columns, predictions, strict=True)),
    )


def _outcome_panel(tests: ModelTests, least: float) -> Panel:
    layers: list[Layer] = [
        Band(x=100 * (least + dead_lengths), low=series - 0.3, high=series + 0.3, label="least + fitted dead length")
        for series, dead_lengths in enumerate(tests.dead_length_ranges)
    ]
    x, y = 100 * tests.lengths, tests.series
    layers.append(Markers(x=x[tests.stood], y=y[tests.stood], label="stood", color=0, symbol="o", size=6))
    layers.append(Markers(x=x[~tests.stood], y=y[~tests.stood], label="collapsed", color=1, symbol="x", size=6))
    return Panel(layers=layers, x_label="bolt length [cm]", y_ticks=list(enumerate(_SERIES)), y_limits=(-0.6, 1.6))


def _hoop_ratio_panel(case: ShaftCase, bolts: Bolts, tests: ModelTests, ratios: Mapping[str, float]) -> Panel:
    hoop = np.linspace(0.9 * ratios["Ka"], 1, 13)
    inputs: dict[str, Any] = ring_inputs(case, bolts) | {"hoop_ratio": hoop}
    least = least_bolt_length(
        **inputs, safety_factor=bolts.target_safety_factor, depth=case.shaft.depth, on_the_way_down=True
    )
    tested = 100 * tests.effective_lengths
    layers: list[Layer] = [
        Level(y=tested[tests.stood].min(), label="shortest that stood", color=0, dashes="dashed"),
        Level(y=tested[~tests.stood].max(), label="longest that collapsed", color=1, dashes="dashdot"),
        Line(x=hoop, y=100 * least.effective_length, label="least length", color="black", dashes="solid"),
    ]
    ticks = [(ratio, name if name == "1" else f"{name}\n{ratio:.2f}") for name, ratio in ratios.items()]
    return Panel(layers=layers, x_label="hoop ratio λ", y_label="effective length [cm]", x_ticks=ticks)
