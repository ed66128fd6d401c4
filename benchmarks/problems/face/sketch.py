"""Drawings of a face case and of Murayama's mechanism."""

import numpy as np

from analytic.face import FaceSupport
from benchmarks.core.plots import Arrows, Figure, Layer, Line, Markers, Panel, Polygons, Text
from benchmarks.problems._limit.sketch import ground_drawing, headroom, opening_levels, soil_label, surcharge_drawing
from benchmarks.problems._shared.sketching import box, length_text
from benchmarks.problems.face.case import FaceCase


def sketch(case: FaceCase) -> Figure:
    """The heading, in units of its height."""
    face = case.face
    cover = float(np.clip(face.cover / face.height, 0.6, 2))
    top = 1 + cover
    layers: list[Layer] = [
        *ground_drawing(case, -2.4, -0.4, 2.2, opening_levels(case, top)),
        box(-2.4, 0, 0, 1, "white"),
        box(-2.4, 1, 0, 1.07, "lining"),
        box(-2.4, -0.07, 0, 0, "lining"),
        Arrows(ends=[[-0.55, 0.5, 0, 0.5]]),
        Text(x=-0.3, y=0.64, text="P"),
        Arrows(ends=[[-2.2, 0, -2.2, 1], [-2.2, 1.07, -2.2, top]], both=True),
        Text(x=-2.1, y=0.5, text=f"H = {length_text(face.height)}", align="left"),
        Text(
            x=-2.1,
            y=1 + cover / 2,
            text=f"C = {length_text(face.cover)}",
            align="left",
            boxed=not case.is_dry_and_uniform,
        ),
        *soil_label(case, 1.2, top / 2),
        *surcharge_drawing(case, -2.4, 2.2, top),
    ]
    limits = (-0.45, top + headroom(case))
    scale_note = "" if cover == face.cover / face.height else " The cover is not to scale."
    return Figure(
        name="sketch",
        caption=f"A lined heading in plane strain, whose face is held by the force P.{scale_note}",
        panels=[Panel(layers=layers, equal=True, axes=False, y_limits=limits)],
    )


def mechanism_panel(worst: FaceSupport) -> Panel:
    """One spiral to scale, with its pole and the forces on its block."""
    spiral = worst.spiral
    height, width = float(spiral.height), float(spiral.slip_width)
    ahead, up = spiral.outline()
    pole_x, pole_y = -float(spiral.pole_offset), height + float(spiral.pole_height)
    centroid = pole_x + float(spiral.lever_arm)
    back = -0.7 * height
    layers: list[Layer] = [
        Polygons(outlines=[[(0, height), *zip(ahead, up, strict=True)]], fill="ground"),
        Line(x=[back, 0, np.nan, back, 0], y=[height, height, np.nan, 0, 0], color="grey", width=2.5),
        Line(x=ahead, y=up, color="black"),
        Arrows(ends=[[-0.3 * height, height / 2, 0, height / 2], [centroid, 0.75 * height, centroid, 0.5 * height]]),
        Text(x=-0.33 * height, y=height / 2, text="P", align="right"),
        Text(x=centroid, y=0.83 * height, text="W"),
    ]
    if worst.loosening_pressure > 0:
        layers.append(Arrows(ends=[[x, 1.13 * height, x, height] for x in np.linspace(0, width, 5)]))
        layers.append(Text(x=width + 0.05 * height, y=1.08 * height, text="q", align="left"))
    top = 1.25 * height
    # The pole of a nearly straight spiral would shrink the block to a dot.
    if spiral.start_radius < 3 * height:
        layers.append(Line(x=[width, pole_x, 0], y=[height, pole_y, 0], color="grey", dashes="dashed", width=0.8))
        layers.append(Markers(x=[pole_x], y=[pole_y], color="black", symbol="+", size=7))
        layers.append(Text(x=pole_x, y=pole_y + 0.11 * height, text="pole"))
        top = max(top, pole_y + 0.25 * height)
        back = min(back, pole_x - 0.25 * height)
    return Panel(
        layers=layers,
        equal=True,
        x_limits=(back, width + 0.25 * height),
        y_limits=(-0.1 * height, top),
        x_label="distance ahead of the face [m]",
        y_label="height above the toe [m]",
    )


def force_panel(trials: FaceSupport, worst: FaceSupport, *others: Layer) -> Panel:
    """The support force against the slip width, with its maximum."""
    peak = Markers(
        x=[worst.slip_width], y=[worst.support_force / 1e3], label="worst spiral", color=1, symbol="D", filled=True
    )
    return Panel(
        layers=[
            Line(x=trials.slip_width, y=trials.support_force / 1e3, label="closed form", color="black"),
            *others,
            peak,
        ],
        x_label="slip width B [m]",
        y_label="support force P [kN/m]",
    )
