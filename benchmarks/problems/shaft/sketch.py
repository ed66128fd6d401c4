"""The drawing of a shaft case, in units of its radius."""

import numpy as np

from benchmarks.core.plots import Arrows, Figure, Layer, Panel, Polygons, Segments, Text
from benchmarks.problems._limit.sketch import ground_drawing
from benchmarks.problems._shared.sketching import box, length_text
from benchmarks.problems.shaft.case import ShaftCase


def sketch(case: ShaftCase) -> Figure:
    """A section through the shaft, its bolted ring if it has one, and the cone that slides toward it."""
    shaft = case.shaft
    ground = case.ground
    bolts = case.bolts
    depth = float(np.clip(shaft.depth / shaft.radius, 2.5, 5))
    scale = depth / (shaft.depth or shaft.radius)
    ring = 1 + (float(np.clip(bolts.effective_length / shaft.radius, 0.3, 1)) if bolts else 0)
    rim = ring + 0.45 * depth
    side = rim + 0.5
    cones = [[(sign * ring, 0), (sign * rim, 0), (sign * ring, -depth)] for sign in (-1, 1)]
    layers: list[Layer] = [
        *ground_drawing(case, -side, -depth - 0.9, side, lambda below: -below * scale),
        Polygons(outlines=cones, fill="light" if case.is_dry_and_uniform else "none", label="sliding cone"),
        box(-ring, -depth, ring, 0, "lining"),
        box(-1, -depth, 1, 0, "white"),
        Arrows(ends=[[0, 0.25, 1, 0.25], [-side - 0.25, 0, -side - 0.25, -depth]], both=True),
        Text(x=0.5, y=0.6, text=f"r = {length_text(shaft.radius)}"),
        Text(x=-side - 0.6, y=-depth / 2, text=f"h = {length_text(shaft.depth)}", rotation=90),
    ]
    if case.is_dry_and_uniform:
        soil = f"γ = {ground.unit_weight / 1e3:.4g} kN/m³, φ = {ground.friction_angle:.4g}°"
        layers.append(Text(x=0, y=-depth - 0.45, text=f"{soil}, c = {ground.cohesion / 1e3:.4g} kPa"))
    caption = "A cone of ground slides toward the wall of a shaft."
    if bolts:
        levels = -depth * (np.arange(7) + 0.5) / 7
        ends = [[sign, level, sign * ring, level] for sign in (-1, 1) for level in levels]
        label = f"bolts, Le = {length_text(bolts.effective_length)}, {bolts.plan_angle:.3g}° apart in plan"
        layers.append(Segments(ends=ends, width=1.4, label=label))
        caption = "A cone of ground slides toward the ring that the bolts bind around a shaft."
    panel = Panel(layers=layers, equal=True, axes=False, x_limits=(-side - 0.9, side + 0.1), y_limits=(-depth - 1, 0.9))
    return Figure(name="sketch", caption=f"{caption} Not to scale.", panels=[panel])
