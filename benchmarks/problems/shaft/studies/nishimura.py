"""Nishimura's model shaft: the bolted ring, the 28 tests, the wall's displacement and the pressure at rest."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from analytic import shaft as formulas
from benchmarks.core.case import Angle, Length, Section
from benchmarks.core.findings import Basis, Comparison, Findings, validate, verify
from benchmarks.core.job import Result
from benchmarks.core.plots import Layer, Level, Line, Markers, Panel, comparison_panels, side_by_side
from benchmarks.core.study import Study
from benchmarks.files.published import published
from benchmarks.problems.shaft.case import ShaftCase, stage_depths
from benchmarks.problems.shaft.formulas import least_length
from benchmarks.problems.shaft.statics import rest_pressure
from benchmarks.problems.shaft.studies import shaft
from benchmarks.problems.shaft.studies._model_tests import scored


class Settings(Section):
    known_least_lengths: list[Length]
    plain_dead_lengths: tuple[Length, Length]
    anchored_dead_lengths: tuple[Length, Length]
    friction_zone_width: Length
    """At full depth."""
    box_friction_angle: Angle


def _displacement(case: ShaftCase) -> tuple[list[Comparison], tuple[Panel, Panel]]:
    table, stages = published("nishimura-table3"), case.shaft.stages
    ratios, printed, sound = table["depth_ratio"], np.array([table["first"], table["second"]]), table["note"] == ""
    parts = partial(formulas.wall_displacement, shaft_depth=1, local_rate=np.c_[[1, 0]], uniform_rate=np.c_[[0, 1]])
    values, depth = -parts(depth=ratios), np.linspace(0, 1, 101)
    judged = np.array([np.ones_like(sound), sound])
    staged = -formulas.staged_wall_displacement(
        stage=np.arange(1, stages + 1), stages=stages, stage_height=1 / stages, local_rate=1, uniform_rate=0.3
    )
    summed = [
        sum(0.7 * level / dug + 0.3 for dug in range(level, stages + 1)) / stages for level in range(1, stages + 1)
    ]
    comparisons = [
        verify(
            "Table 3",
            value=values[judged],
            reference=printed[judged],
            scale=1e-3,
            scale_name="third decimal",
            tolerance=case.tolerances["rounding"],
        ),
        validate(
            "Table 3, noted cell",
            value=values[~judged],
            reference=printed[~judged],
            scale=1e-3,
            scale_name="third decimal",
            band=None,
            note="The transcribed cell reads 0.0210, and eq 6 differs in the fourth decimal.",
        ),
        verify(
            "stages against their sum",
            value=staged,
            reference=summed,
            scale_name="cH",
            tolerance=case.tolerances["statics"],
        ),
    ]
    curves: list[Layer] = []
    differences: list[Layer] = [Level(y=0)]
    for color, (name, curve) in enumerate(zip(("c", "c0"), -parts(depth=depth), strict=True)):
        curves.append(
            Line(x=depth, y=curve, label=f"factor of {name}", color=color, dashes="dashed" if color else "solid")
        )
        curves.append(Markers(x=ratios, y=printed[color], label="Table 3", color="black", symbol="s"))
        differences.append(Markers(x=ratios, y=printed[color] - values[color], color=color, symbol="s"))
    return comparisons, (
        Panel(layers=curves, y_label="inward displacement / H"),
        Panel(layers=differences, x_label="z / H", y_label="difference", height=0.5),
    )


def _at_rest(case: ShaftCase, settings: Settings) -> tuple[Comparison, tuple[Panel, Panel]]:
    depths, ground, wall = np.linspace(0, case.shaft.depth, 49), case.ground, settings.box_friction_angle
    zone, lateral = (
        settings.friction_zone_width / np.sqrt(case.shaft.depth),
        1 - np.sin(np.radians(ground.friction_angle)),
    )
    closed = formulas.pressure_at_rest(
        depth=depths,
        unit_weight=ground.unit_weight,
        friction_angle=ground.friction_angle,
        wall_friction_angle=wall,
        zone_coefficient=zone,
    )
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
    return comparison, comparison_panels(
        x=depths,
        reference=closed / 1e3,
        model=numerical / 1e3,
        scale=peak / 1e3,
        x_label="depth [m]",
        y_label="pressure at rest [kPa]",
        difference_label="difference / peak",
        model_label="integrated",
    )


def assess(case: ShaftCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    if case.bolts is None:
        raise ValueError("this study needs the table [bolts]")
    found = shaft.assess(case, settings, results)
    least = least_length(case, case.bolts, stage_depths(case)).effective_length
    known = verify(
        "known least lengths",
        value=least,
        reference=settings.known_least_lengths,
        scale=1e-4,
        scale_name="last digit",
        unit="m",
        tolerance=case.tolerances["rounding"],
    )
    tests = scored(case, case.bolts, settings.plain_dead_lengths, settings.anchored_dead_lengths)
    displacement, moved = _displacement(case)
    at_rest, pressed = _at_rest(case, settings)
    wall = side_by_side(
        "wall", "The wall's displacement (eq 6), and the pressure before excavation (eq 2).", [moved, pressed]
    )
    return Findings(
        comparisons=[*found.comparisons[2:], known, *displacement, at_rest, *tests.comparisons],
        statements=[*tests.statements, *found.statements],
        figures=[*tests.figures, *found.figures[1:], wall],
        tables=[*tests.tables, *found.tables],
        warnings=found.warnings,
    )


STUDY = Study(
    assess=assess,
    settings=Settings,
    tolerances=["statics", "rounding"],
    basis=Basis("coding", "Nishimura", "its paper or statics"),
)
