"""Limit analysis as the door's judge."""

from typing import Any

import numpy as np

from analytic.trapdoor import geostatic_arch
from benchmarks.core.job import Result
from benchmarks.core.plots import Layer, Line, Panel
from benchmarks.problems._limit.judge import Collapse
from benchmarks.problems._limit.pictures import mechanism_panels, window
from benchmarks.problems.trapdoor.case import TrapdoorCase


def _notes(case: TrapdoorCase) -> list[str]:
    if case.door.direction == "up" and case.limit.provided_pressure is not None:
        return ["A rising door has no strength factor, so limit.provided_pressure is not used."]
    return []


def _geometry(case: TrapdoorCase) -> dict[str, Any]:
    geometry = case.door.model_dump(include={"width", "cover", "shape", "direction"})
    if case.door.shape == "strip":
        # Saved jobs are found by their arguments, and those of a strip name no shape.
        del geometry["shape"]
    return geometry


def _panels(case: TrapdoorCase, mechanism: Result, title: str) -> list[Panel]:
    """The mechanism and the mesh of the right half of a door, in units of its width."""
    friction_angle = case.averaged().ground.friction_angle
    direction = case.door.direction
    cover = max(y for _, y in mechanism["points"])
    # The wedge's side leans outward over a rising door. Over a lowered one it leans in, and may end at the axis.
    lean = np.tan(np.radians(friction_angle)) * (1 if direction == "up" else -1)
    height = cover if 0.5 + lean * cover >= 0 else -0.5 / lean
    column = "Tamura's column" if direction == "up" else "Terzaghi's column"
    lines: list[Layer] = [
        Line(x=[0.5, 0.5], y=[0, cover], label=column, color=0, width=1.8),
        Line(x=[0.5, 0.5 + lean * height], y=[0, height], label="rigid wedge", color="black", dashes="dashed"),
    ]
    if direction == "down":
        across, up = geostatic_arch(width=1, cover=cover, unit_weight=1, friction_angle=friction_angle).outline()
        lines.append(Line(x=across, y=up, label="Ono and Mai's arch", color=2, dashes="dashdot", width=1.8))
    low, high = window(mechanism, [(0, 0), (1, height)])
    return mechanism_panels(mechanism, low, high, lines, title, "D")


COLLAPSE = Collapse(
    quantity="door_pressure",
    unit="Pa",
    shape="trapdoor",
    geometry=_geometry,
    panels=_panels,
    notes=_notes,
    body=lambda case: "plane strain" if case.door.shape == "strip" else "axisymmetry",
)
