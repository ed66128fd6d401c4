"""Three methods and limit analysis against Ono and Mai's measured loads, in gram-force and centimetres."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from analytic import trapdoor
from benchmarks.core.case import Angle, Number, Section
from benchmarks.core.evaluation import evaluate
from benchmarks.core.findings import Basis, Comparison, Findings, Table, validate
from benchmarks.core.job import Result
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.map_cases import judged_points
from benchmarks.core.plots import Band, Color, Figure, Layer, Level, Line, Markers
from benchmarks.core.study import Study
from benchmarks.problems import find_problem, load_case, saved_maps
from benchmarks.problems._shared.sketching import DASHES
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.studies._door_tests import (
    MEANS,
    MIDDLE_DEPTH,
    TITLE,
    DoorTest,
    door_tests,
    judged_test,
)
from benchmarks.problems.trapdoor.studies.ono_mai import by_diameter, sand_weight
from benchmarks.report.wording import capital

Method = Callable[..., trapdoor.DoorLoad]

_SUBJECTS = {
    "arch": "With the authors' loosened sand, the arch",
    "Terzaghi": "Terzaghi's formula",
    "friction theory": "The friction theory",
}
"""How a sentence about each method starts."""


class Settings(Section):
    """The sand as the authors take it inside their arch."""

    loosened_friction_angle: Angle = 20
    loosening: Number = 0.1


@dataclass(frozen=True)
class Prediction:
    """A method's load in one test. It has a range if the test's depth has one, or if the method gives bounds."""

    test: DoorTest
    low: float
    middle: float
    high: float

    @property
    def ratio(self) -> float:
        return self.middle / self.test.load

    @property
    def difference_range(self) -> tuple[float, float]:
        """The prediction minus the measurement, over the ranges of both."""
        return self.low - self.test.load - self.test.uncertainty, self.high - self.test.load + self.test.uncertainty


def measurements() -> list[JudgedCase]:
    """The tests in the paper's own sand, on which the door's formulas are rated."""
    case = load_case(Path(__file__).with_name("ono-mai-measured.toml"))
    assert isinstance(case, TrapdoorCase)
    return [judged_test(case, test) for test in door_tests()]


def _methods(case: TrapdoorCase, settings: Settings) -> dict[str, Method]:
    weight = sand_weight(case)
    angle = case.ground.friction_angle
    return {
        "arch": partial(
            trapdoor.geostatic_arch,
            unit_weight=weight,
            friction_angle=settings.loosened_friction_angle,
            loosening=settings.loosening,
        ),
        "Terzaghi": partial(
            trapdoor.terzaghi,
            unit_weight=weight,
            friction_angle=angle,
            lateral_ratio_above=case.ground.lateral_ratio_above,
        ),
        "friction theory": partial(trapdoor.friction_theory, unit_weight=weight, friction_angle=angle),
    }


def _predict(method: Method, test: DoorTest) -> Prediction:
    loads = method(width=test.width, cover=test.depths, shape=test.shape).load
    return Prediction(test, loads.min(), float(np.median(loads)), loads.max())


def _unit_load(case: TrapdoorCase, width: float | np.ndarray) -> float | np.ndarray:
    """The load of a pressure γD on a circular door."""
    return sand_weight(case) * np.pi / 4 * width**3


def _saved_bounds(friction_angle: float) -> dict[float, np.ndarray]:
    """Both bounds on σ/γD for a circular door, by H/D. Empty if none are saved for this angle."""
    bounds = {}
    for judged in judged_points(saved_maps("trapdoor")["limit-ono-mai"], find_problem("trapdoor")):
        arguments = judged.arguments
        if abs(arguments["friction_angle"] - friction_angle) < 0.01:
            pressure = judged.judgement.quantities["door_pressure"]
            unit = arguments["unit_weight"] * arguments["width"]
            bounds[arguments["cover"] / arguments["width"]] = np.array([pressure.low, pressure.high]) / unit
    return bounds


def _enclose(case: TrapdoorCase, bounds: Mapping[float, np.ndarray], test: DoorTest) -> Prediction:
    """The widest of the saved bounds about the test's range of depths."""
    first = max(cover for cover in bounds if cover < 1.001 * test.depths[0] / test.width)
    last = min(cover for cover in bounds if cover > 0.999 * test.depths[-1] / test.width)
    loads = np.array([pair for cover, pair in bounds.items() if first <= cover <= last]) * _unit_load(case, test.width)
    return Prediction(test, loads.min(), (loads.min() + loads.max()) / 2, loads.max())


def _compare(
    case: TrapdoorCase, name: str, predictions: Sequence[Prediction], *, note: str = "", basis: Basis | None = None
) -> list[Comparison]:
    """The worst test of each group."""
    comparisons = []
    for group in dict.fromkeys(prediction.test.group for prediction in predictions):
        in_group = [prediction for prediction in predictions if prediction.test.group == group]
        worst = max(in_group, key=lambda prediction: abs(prediction.ratio - 1))
        comparisons.append(
            validate(
                f"{name}, {group}",
                value=worst.middle,
                reference=worst.test.load,
                scale=worst.test.load,
                scale_name="measured load",
                interval=worst.difference_range,
                band=case.tolerances["measured"],
                note=note,
                basis=basis,
            )
        )
    return comparisons


def _sentence(subject: str, predictions: Sequence[Prediction]) -> str:
    circles = [prediction.ratio for prediction in predictions if prediction.test.is_large_circle]
    strips = [prediction.ratio for prediction in predictions if prediction.test.shape == "strip"]
    sentence = (
        f"{subject} gives {min(circles):.2f} to {max(circles):.2f} times the measured load on circular doors of 8 cm "
        "and more"
    )
    if strips:
        sentence += f", and {min(strips):.2f} to {max(strips):.2f} times on the strip"
    return f"{sentence}."


def _band(case: TrapdoorCase, name: str, predictions: Sequence[Prediction], color: Color) -> Band:
    """The bounds as σ/γD, over all the tests of each diameter."""
    widths = sorted({prediction.test.width for prediction in predictions})
    low = []
    high = []
    for width in widths:
        of_width = [prediction for prediction in predictions if prediction.test.width == width]
        low.append(min(prediction.low for prediction in of_width) / _unit_load(case, width))
        high.append(max(prediction.high for prediction in of_width) / _unit_load(case, width))
    return Band(x=widths, low=low, high=high, label=name, color=color)


def _check_limit_analysis(case: TrapdoorCase, circles: Sequence[DoorTest]) -> tuple[Findings, list[Band]]:
    """The saved bounds against the circular doors, with full dilation and with none."""
    from fem.limit import davis_strength

    friction_angle = case.ground.friction_angle
    reduced_angle, _ = davis_strength(friction_angle=friction_angle, cohesion=0, dilation_angle=0)
    models: list[tuple[str, float, Color]] = [
        ("limit analysis", friction_angle, "grey"),
        ("Davis's estimate for ψ = 0", reduced_angle, 4),
    ]
    findings = Findings()
    bands = []
    for name, angle, color in models:
        bounds = _saved_bounds(angle)
        if not bounds:
            return Findings(warnings=[f"No bounds are saved for a friction angle of {friction_angle:g}°."]), []
        predictions = [_enclose(case, bounds, test) for test in circles]
        comparisons = _compare(case, name, predictions, basis=Basis("measurement", name, TITLE))
        findings += Findings(comparisons, [_sentence(f"{capital(name)}, as saved for φ = {angle:.1f}°,", predictions)])
        bands.append(_band(case, name, predictions, color))
    return findings, bands


def _table(case: TrapdoorCase, tests: Sequence[DoorTest], predictions: Mapping[str, Sequence[Prediction]]) -> Table:
    rows = []
    for row, test in enumerate(tests):
        depths = "-".join(f"{depth:g}" for depth in test.depths[::2])
        ratios = [round(by_method[row].ratio, 3) for by_method in predictions.values()]
        height = trapdoor.arch_height_from_load(
            load=test.load, width=test.width, unit_weight=sand_weight(case), shape=test.shape
        )
        rows.append([test.door, test.width, depths, round(test.load, 1), *ratios, (2 * height / test.width).round(2)])
    ratio_columns = [f"{name} / measured" for name in predictions]
    return Table(
        name="measured",
        caption="Every measured load, with repeated trials averaged, and the height of the arch that weighs as much.",
        columns=["door", "width [cm]", "depth [cm]", "load [gf or gf/cm]", *ratio_columns, "h/r"],
        rows=rows,
    )


def _measured_markers(case: TrapdoorCase, tests: Sequence[DoorTest], label: str, *, filled: bool) -> Markers:
    widths, loads, uncertainties = np.transpose([(test.width, test.load, test.uncertainty) for test in tests])
    unit = _unit_load(case, widths)
    low, high = (loads - uncertainties) / unit, (loads + uncertainties) / unit
    return Markers(x=widths, y=loads / unit, low=low, high=high, label=label, color="black", symbol="o", filled=filled)


def _difference_markers(predictions: Sequence[Prediction], color: int) -> Markers:
    widths, loads = np.transpose([(prediction.test.width, prediction.test.load) for prediction in predictions])
    low, high = 100 * np.transpose([prediction.difference_range for prediction in predictions]) / loads
    percents = [100 * (prediction.ratio - 1) for prediction in predictions]
    return Markers(x=widths, y=percents, low=low, high=high, color=color)


def _figure(
    case: TrapdoorCase, circles: Sequence[DoorTest], methods: Mapping[str, Method], bands: list[Band]
) -> Figure:
    widths = np.geomspace(4, 60, 40)
    pressures: list[Layer] = [*bands]
    differences: list[Layer] = [Level(y=0)]
    for color, (name, method) in enumerate(methods.items()):
        curve = method(width=widths, cover=MIDDLE_DEPTH, shape="circle").load / _unit_load(case, widths)
        pressures.append(Line(x=widths, y=curve, label=name, color=color, dashes=DASHES[color]))
        differences.append(_difference_markers([_predict(method, test) for test in circles], color))
    least = [test for test in circles if test.group != MEANS]
    means = [test for test in circles if test.group == MEANS]
    pressures.append(_measured_markers(case, least, "measured, least", filled=True))
    pressures.append(_measured_markers(case, means, "measured, mean of Fig. 11", filled=False))
    panels = [
        by_diameter(pressures, x_label="", y_label="pressure on the door σ/γD", height=1.3),
        by_diameter(differences, y_label="(formula − measured) / measured [%]", height=0.8),
    ]
    caption = (
        f"Circular doors. The lines are for {MIDDLE_DEPTH:g} cm of sand, and the differences for each test's own "
        "depth. Bars span the 95 % interval of repeated trials, or the range of depths where the table gives none. "
        "The bands enclose the collapse load of sand that dilates at its friction angle, and Davis's estimate for none."
    )
    return Figure(name="loads", caption=caption, panels=panels, share_x=True)


def assess(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    """Two of the methods are our formulas as they stand, and get answers. The arch in loosened sand is not."""
    tests = door_tests()
    circles = [test for test in tests if test.shape == "circle"]
    methods = _methods(case, settings)
    predictions = {name: [_predict(method, test) for test in tests] for name, method in methods.items()}
    formulas = [find_problem("trapdoor").formula(name) for name in ("terzaghi", "friction-theory")]
    evaluation = evaluate(formulas, [judged_test(case, test) for test in tests], name=case.name)
    limit_analysis, bands = _check_limit_analysis(case, circles)
    fitted = "The authors chose the loosened angle and weight with these tests in hand."
    findings = Findings(
        comparisons=_compare(case, "arch", predictions["arch"], note=fitted),
        statements=[_sentence(_SUBJECTS[name], by_method) for name, by_method in predictions.items()],
        figures=[_figure(case, circles, methods, bands)],
        tables=[_table(case, tests, predictions)],
        answers=evaluation.answers,
        gaps=evaluation.gaps,
    )
    return findings + limit_analysis


STUDY = Study(
    assess=assess, settings=Settings, tolerances=["measured"], basis=Basis("measurement", "the formula", TITLE)
)
