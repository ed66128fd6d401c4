"""The drawing of a trapdoor case, in units of the door's width."""

import numpy as np

from benchmarks.core.plots import Arrows, Figure, Layer, Line, Panel, Text
from benchmarks.problems._limit.sketch import ground_drawing, headroom, soil_label, surcharge_drawing
from benchmarks.problems._shared.sketching import box, length_text
from benchmarks.problems.trapdoor.case import TrapdoorCase


def sketch(case: TrapdoorCase) -> Figure:
    """A section through the door and its ground, with the sides of the sliding column dashed."""
    door = case.door
    cover = float(np.clip(door.cover / door.width, 0.5, 2.5))
    side = 2.2
    moved = -0.08 if door.direction == "down" else 0.08
    arrow = [0, -0.3, 0, -0.6] if door.direction == "down" else [0, -0.6, 0, -0.3]
    layers: list[Layer] = [
        *ground_drawing(case, -side, 0, side, lambda depth: cover * (1 - depth / (door.cover or door.width))),
        box(-0.5, min(moved, 0), 0.5, 0.01, "ground", edge="none"),
        box(-side, -0.16, -0.5, 0, "light", hatch="////"),
        box(0.5, -0.16, side, 0, "light", hatch="////"),
        box(-0.5, moved - 0.16, 0.5, moved, "lining"),
        Line(
            x=[-0.5, -0.5, np.nan, 0.5, 0.5], y=[0, cover, np.nan, 0, cover], color="grey", dashes="dashed", width=0.9
        ),
        Arrows(ends=[arrow]),
        Arrows(ends=[[-0.5, -0.72, 0.5, -0.72], [side + 0.15, 0, side + 0.15, cover]], both=True),
        Text(x=0, y=-0.88, text=f"{'diameter ' if door.shape == 'circle' else ''}D = {length_text(door.width)}"),
        Text(x=side + 0.32, y=cover / 2, text=f"H = {length_text(door.cover)}", rotation=90),
        *soil_label(case, -1.35, cover / 2),
        Text(x=0, y=cover / 2, text=f"Kh = {case.ground.lateral_ratio_above:.3g}", boxed=not case.is_dry_and_uniform),
        *surcharge_drawing(case, -side, side, cover),
    ]
    top = cover + headroom(case)
    panel = Panel(layers=layers, equal=True, axes=False, x_limits=(-2.3, 2.7), y_limits=(-1.05, top))
    scale_note = "" if cover == door.cover / door.width else " The cover is not to scale."
    motion = "is lowered" if door.direction == "down" else "rises"
    shape = "circular" if door.shape == "circle" else "strip"
    caption = f"A {shape} door {motion} under a layer of ground.{scale_note}"
    return Figure(name="sketch", caption=caption, panels=[panel])
