"""Nishimura's model shaft: the bolted ring, the 28 tests, the wall's displacement and the pressure at rest."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from analytic import shaft as formulas
from benchmarks.core.case import Angle, Length, Section
from benchmarks.core.case import validate as validate_table
from benchmarks.core.findings import Basis, Comparison, Findings, validate, verify
from benchmarks.core.job import Result
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.plots import Layer, Level, Line, Markers, Panel, side_by_side
from benchmarks.core.study import Study
from benchmarks.files.published import published
from benchmarks.problems import load_case
from benchmarks.problems._shared.comparisons import depth_panels
from benchmarks.problems._shared.sketching import DASHES
from benchmarks.problems.shaft.case import ShaftCase, hoop_ratios, stage_depths
from benchmarks.problems.shaft.formulas import least_length
from benchmarks.problems.shaft.statics import rest_pressure
from benchmarks.problems.shaft.studies import shaft
from benchmarks.problems.shaft.studies._model_tests import ModelTests, judged_series, rate_by_tests


class Settings(Section):
    known_least_lengths: list[Length]
    plain_dead_lengths: tuple[Length, Length]
    anchored_dead_lengths: tuple[Length, Length]
    friction_zone_width: Length
    """At full depth."""
    box_friction_angle: Angle

    def model_tests(self) -> ModelTests:
        return ModelTests.read(self.plain_dead_lengths, self.anchored_dead_lengths)


def measurements() -> list[JudgedCase]:
    """The paper's tests in its own ground, on which the bolted ring is rated."""
    case = load_case(Path(__file__).with_name("nishimura.toml"))
    assert isinstance(case, ShaftCase)
    return judged_series(case, validate_table(Settings, case.benchmark.settings).model_tests())


def _displacement_factors(depth_ratios: np.ndarray) -> np.ndarray:
    """Eq 6's inward displacement over H: a row for the factor of c, and one for that of c0."""
    return -formulas.wall_displacement(
        depth=depth_ratios, shaft_depth=1, local_rate=np.c_[[1, 0]], uniform_rate=np.c_[[0, 1]]
    )


def _check_table_3(case: ShaftCase) -> list[Comparison]:
    """Eq 6 against the paper's table of it. A noted cell of the second row gets no verdict."""
    table = published("nishimura-table3")
    printed = np.array([table["first"], table["second"]])
    values = _displacement_factors(table["depth_ratio"])
    sound = np.ones(printed.shape, dtype=bool)
    sound[1] = table["note"] == ""
    return [
        verify(
            "Table 3",
            value=values[sound],
            reference=printed[sound],
            scale=1e-3,
            scale_name="third decimal",
            tolerance=case.tolerances["rounding"],
        ),
        validate(
            "Table 3, noted cell",
            value=values[~sound],
            reference=printed[~sound],
            scale=1e-3,
            scale_name="third decimal",
            band=None,
            note="The transcribed cell reads 0.0210, and eq 6 differs in the fourth decimal.",
        ),
    ]


def _check_stages(case: ShaftCase) -> Comparison:
    """The closed form for a shaft sunk in stages, against the sum of what each later stage adds at a level."""
    stages = case.shaft.stages
    levels = range(1, stages + 1)
    staged = -formulas.staged_wall_displacement(
        stage=np.array(levels), stages=stages, stage_height=1 / stages, local_rate=1, uniform_rate=0.3
    )
    summed = [sum(0.7 * level / dug + 0.3 for dug in range(level, stages + 1)) / stages for level in levels]
    return verify(
        "stages against their sum",
        value=staged,
        reference=summed,
        scale_name="cH",
        tolerance=case.tolerances["statics"],
    )


def _displacement_panels() -> tuple[Panel, Panel]:
    table = published("nishimura-table3")
    ratios = table["depth_ratio"]
    depth = np.linspace(0, 1, 101)
    curves: list[Layer] = []
    differences: list[Layer] = [Level(y=0)]
    for row, (symbol, printed) in enumerate({"c": table["first"], "c0": table["second"]}.items()):
        curve = _displacement_factors(depth)[row]
        curves.append(Line(x=depth, y=curve, label=f"factor of {symbol}", color=row, dashes=DASHES[row]))
        curves.append(Markers(x=ratios, y=printed, label="Table 3", color="black", symbol="s"))
        differences.append(Markers(x=ratios, y=_displacement_factors(ratios)[row] - printed, color=row, symbol="s"))
    return (
        Panel(layers=curves, y_label="inward displacement / H"),
        Panel(layers=differences, x_label="z / H", y_label="difference", height=0.5),
    )


def _check_pressure_at_rest(case: ShaftCase, settings: Settings) -> tuple[Comparison, tuple[Panel, Panel]]:
    """Eq 2 against its own differential equation."""
    ground = case.ground
    depths = np.linspace(0, case.shaft.depth, 49)
    wall = settings.box_friction_angle
    zone = settings.friction_zone_width / np.sqrt(case.shaft.depth)
    closed = formulas.pressure_at_rest(
        depth=depths,
        unit_weight=ground.unit_weight,
        friction_angle=ground.friction_angle,
        wall_friction_angle=wall,
        zone_coefficient=zone,
    )
    lateral = hoop_ratios(ground.friction_angle)["K0"]
    numerical = rest_pressure(depths, unit_weight=ground.unit_weight, lateral=lateral, wall=wall, zone=zone)
    peak = numerical.max()
    comparison = verify(
        "pressure at rest",
        value=closed,
        reference=numerical,
        scale=peak,
        scale_name="peak",
        unit="Pa",
        tolerance=case.tolerances["statics"],
    )
    return comparison, depth_panels(
        depths, closed, numerical, peak, y_label="pressure at rest [kPa]", numerical_label="integrated"
    )


def _check_wall(case: ShaftCase, settings: Settings) -> Findings:
    """The wall's displacement, and the pressure on it before excavation."""
    at_rest, pressure_panels = _check_pressure_at_rest(case, settings)
    caption = "The wall's displacement (eq 6), and the pressure before excavation (eq 2)."
    figure = side_by_side("wall", caption, [_displacement_panels(), pressure_panels])
    return Findings([*_check_table_3(case), _check_stages(case), at_rest], figures=[figure])


def assess(case: ShaftCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    if case.bolts is None:
        raise ValueError("this study needs the table [bolts]")
    known_lengths = verify(
        "known least lengths",
        value=least_length(case, case.bolts, stage_depths(case)).effective_length,
        reference=settings.known_least_lengths,
        scale=1e-4,
        scale_name="last digit",
        unit="m",
        tolerance=case.tolerances["rounding"],
    )
    return (
        rate_by_tests(case, case.bolts, settings.model_tests())
        + shaft.describe_shaft(case)
        + shaft.check_bolts(case, case.bolts)
        + Findings([known_lengths])
        + _check_wall(case, settings)
    )


STUDY = Study(
    assess=assess,
    settings=Settings,
    tolerances=["statics", "rounding"],
    basis=Basis("coding", "Nishimura", "its paper or statics"),
)
