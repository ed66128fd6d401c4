"""Kikumoto's paper: Terzaghi's door, the distribution beside it with its sensitivities, and Tamura's rising door."""

from collections.abc import Mapping
from functools import partial
from itertools import product
from typing import Any, Literal

import numpy as np

from analytic import trapdoor
from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Comparison, Findings, verify
from benchmarks.core.job import Result
from benchmarks.core.plots import Figure, Layer, Level, Line, Markers, Panel, side_by_side
from benchmarks.core.study import Study
from benchmarks.files.published import published
from benchmarks.problems._shared.comparisons import furthest_off
from benchmarks.problems._shared.sketching import DASHES
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.formulas import TAMURA_RATIOS, redistribution
from benchmarks.problems.trapdoor.studies.trapdoor_statics import check_closed_form, integrated, shed_load_balance

Direction = Literal["down", "up"]

_DIRECTIONS: tuple[Direction, ...] = ("down", "up")
_RATIOS = (0.47, 1.0, 2.0)
"""The ratios of horizontal to vertical stress that are drawn for a lowered door."""


def _varied(case: TrapdoorCase, *, direction: str, shape: str = "strip", **ground: float) -> TrapdoorCase:
    """The case with another door, and other values of some keys of its ground."""
    door = case.door.model_copy(update={"direction": direction, "shape": shape})
    return case.model_copy(update={"ground": case.ground.model_copy(update=ground), "door": door})


def _sand(case: TrapdoorCase) -> dict[str, Any]:
    """The door's width, and its ground without cohesion or surcharge."""
    return {"width": case.door.width} | case.ground.model_dump(include={"unit_weight", "friction_angle"})


def _check_table(case: TrapdoorCase) -> Comparison:
    table = published("trapdoor")
    base = redistribution(case, cover=table["cover_ratio"] * case.door.width)
    return verify(
        "reference table",
        value=[base.door_pressure / 1e3, base.edge_pressure / 1e3, base.decay_length * 1e3],
        reference=[table["door_pressure_kpa"], table["edge_pressure_kpa"], table["decay_length_mm"]],
        scale=np.c_[[1e-6, 1e-6, 1e-3]],
        scale_name="last digit",
        tolerance=case.tolerances["rounding"],
    )


def _check_statics(case: TrapdoorCase) -> list[Comparison]:
    """The worst of each check, over both directions and shapes, with and without cohesion and surcharge."""
    weight = case.ground.unit_weight * case.door.width
    ratios = {"down": case.ground.lateral_ratio_above, "up": 0.4}
    grounds: tuple[dict[str, float], ...] = ({}, {"cohesion": 0.07 * weight, "surcharge": 0.6 * weight})
    comparisons: list[Comparison] = []
    for direction, shape, ground in product(ratios, ("strip", "circle"), grounds):
        varied = _varied(case, direction=direction, shape=shape, lateral_ratio_above=ratios[direction], **ground)
        comparisons += check_closed_form(varied).comparisons
    (door_pressure,) = integrated(case, np.array([case.door.cover]))
    comparisons.append(shed_load_balance(case, door_pressure, zone_width=case.door.width / 4))
    names = dict.fromkeys(comparison.name for comparison in comparisons)
    return [furthest_off(comparison for comparison in comparisons if comparison.name == name) for name in names]


def _wedge_pressures(case: TrapdoorCase) -> tuple[list[Any], list[float]]:
    """The rigid wedge on shallow and deep doors that move either way: by its formula, and from its outline."""
    width = case.door.width
    unit_weight = case.ground.unit_weight
    angle = case.ground.friction_angle
    slope = np.tan(np.radians(angle))
    wedge = partial(trapdoor.rigid_wedge, width=width, unit_weight=unit_weight, slip_angle=angle)
    by_formula = []
    by_outline = []
    for cover, direction in product((0.3 * width, 4 * width), _DIRECTIONS):
        by_formula.append(wedge(cover=cover, direction=direction).pressure)
        # The trapezium rule is exact for a wedge, given a node where its sides meet.
        heights = np.array([0, min(cover, width / 2 / slope), cover])
        lean = 1 if direction == "up" else -1
        area = np.trapezoid(np.maximum(width + lean * 2 * slope * heights, 0), heights)
        by_outline.append(float(unit_weight * area / width))
    return by_formula, by_outline


def _check_limits(case: TrapdoorCase) -> list[Comparison]:
    width = case.door.width
    overburden = case.ground.unit_weight * case.door.cover
    distance = np.linspace(0, width, 21)
    check = partial(verify, scale=overburden, scale_name="γH", unit="Pa", tolerance=case.tolerances["statics"])
    smooth: dict[str, Any] = _sand(case) | {"cover": case.door.cover, "friction_angle": 0, "lateral_ratio_above": 0.4}
    wedge_by_formula, wedge_by_outline = _wedge_pressures(case)
    return [
        check(
            "eq 27 tends to eq 28",
            value=redistribution(case, zone_width=1e10 * width).pressure_beside(distance=distance),
            reference=redistribution(case).pressure_beside(distance=distance),
        ),
        check(
            "φ = 0 gives γH",
            value=[trapdoor.terzaghi(**smooth).pressure, trapdoor.tamura(**smooth).pressure],
            reference=overburden,
        ),
        check("wedge against its polygon", value=wedge_by_formula, reference=wedge_by_outline),
    ]


def _distribution_figure(case: TrapdoorCase) -> Figure:
    width = case.door.width
    # The pressure jumps at the door's edge.
    position = np.concatenate([[0, 0.49999], np.linspace(0.5, 2, 121)])

    def panel(title: str, variants: Mapping[str, dict[str, Any]]) -> Panel:
        layers = []
        for label, changes in variants.items():
            pressure = redistribution(case, **changes).pressure(position=position * width)
            layers.append(Line(x=position, y=pressure / (case.ground.unit_weight * width), label=label))
        return Panel(layers=layers, title=title, x_label="position from the door's centre / D", y_label="pressure / γD")

    zones = {"B/D = 0.15": 0.15, "B/D = 0.3": 0.3, "B/D = ∞": np.inf}
    panels = [
        panel("Cover", {f"H/D = {ratio:g}": {"cover": ratio * width} for ratio in (0.5, 1, 2, 4)}),
        panel(
            "Width of the loaded zone (eq 27)", {name: {"zone_width": ratio * width} for name, ratio in zones.items()}
        ),
        panel(
            "Kh sets the load that is shed", {f"Kh = {ratio:g}": {"lateral_ratio_above": ratio} for ratio in _RATIOS}
        ),
        panel("Ks sets how far it spreads", {f"Ks = {ratio:g}": {"lateral_ratio_beside": ratio} for ratio in _RATIOS}),
    ]
    caption = "Pressure on the base. Each panel varies one input of the case."
    return Figure(name="distributions", caption=caption, panels=panels, columns=2)


def _door_pressure_panels(case: TrapdoorCase, direction: Direction) -> tuple[Panel, Panel]:
    """The door's pressure against its cover, and below, the closed form minus the integrated slice equation."""
    lowered = direction == "down"
    width = case.door.width
    scale = case.ground.unit_weight * width
    covers = np.linspace(0, 4, 81)
    marked = slice(None, None, 8)
    formula = trapdoor.terzaghi if lowered else trapdoor.tamura
    curves: list[Layer] = []
    differences: list[Layer] = [Level(y=0)]
    for color, ratio in enumerate(_RATIOS if lowered else TAMURA_RATIOS):
        closed = formula(**_sand(case), cover=covers * width, lateral_ratio_above=ratio).pressure / scale
        varied = _varied(case, direction=direction, lateral_ratio_above=ratio)
        numerical = integrated(varied, covers[marked] * width) / scale
        curves.append(Line(x=covers, y=closed, label=f"Kh = {ratio:g}", color=color, dashes=DASHES[color]))
        curves.append(Markers(x=covers[marked], y=numerical, color=color))
        differences.append(Markers(x=covers[marked], y=closed[marked] - numerical, color=color))
    angle = case.ground.friction_angle
    wedge = trapdoor.rigid_wedge(width=1, cover=covers, unit_weight=1, slip_angle=angle, direction=direction)
    curves.append(Line(x=covers, y=wedge.pressure, label="rigid wedge, ψ = φ", color="black", dashes="dotted"))
    title = "Lowered door (Terzaghi)" if lowered else "Rising door (Tamura)"
    return (
        Panel(layers=curves, title=title, y_label="door pressure / γD"),
        Panel(layers=differences, x_label="H/D", y_label="difference / γD", height=0.5),
    )


def _door_pressure_figure(case: TrapdoorCase) -> Figure:
    caption = "Mean door pressure: closed forms as lines, and the slice equation integrated numerically as markers."
    return side_by_side("door-pressure", caption, [_door_pressure_panels(case, direction) for direction in _DIRECTIONS])


def _rising_door_figure(case: TrapdoorCase) -> Figure:
    position = np.linspace(-0.5, 0.5, 101)
    cover = case.door.cover
    layers = []
    for ratio in TAMURA_RATIOS:
        pressure = trapdoor.tamura_distribution(
            **_sand(case), cover=cover, position=position * case.door.width, lateral_ratio_above=ratio
        )
        layers.append(Line(x=position, y=pressure / (case.ground.unit_weight * cover), label=f"Kh = {ratio:g}"))
    panel = Panel(layers=layers, x_label="position from the door's centre / D", y_label="pressure / γH", height=0.8)
    return Figure(name="rising-door", caption="Tamura's distribution across a rising door.", panels=[panel])


def _sensitivity_sentence(case: TrapdoorCase) -> str:
    above = redistribution(case, lateral_ratio_above=_RATIOS)
    pressures = above.door_pressure / above.overburden
    lengths = redistribution(case, lateral_ratio_beside=_RATIOS).decay_length / case.door.width
    return (
        f"Raising Kh from {_RATIOS[0]:g} to {_RATIOS[-1]:g} takes the door's pressure from {pressures[0]:.2f} to "
        f"{pressures[-1]:.2f} γH. Raising Ks as far takes the decay length from {lengths[0]:.2f} to "
        f"{lengths[-1]:.2f} D."
    )


def assess(case: TrapdoorCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    return Findings(
        comparisons=[_check_table(case), *_check_statics(case), *_check_limits(case)],
        statements=[_sensitivity_sentence(case)],
        figures=[_door_pressure_figure(case), _distribution_figure(case), _rising_door_figure(case)],
    )


STUDY = Study(
    assess=assess, tolerances=["statics", "rounding"], basis=Basis("coding", "Kikumoto", "its paper or statics")
)
