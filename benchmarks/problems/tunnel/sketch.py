"""The drawing of a bored tunnel, in units of its diameter."""

import numpy as np

from benchmarks.core.plots import Arrows, Figure, Layer, Panel, Polygons, Text
from benchmarks.problems._limit.sketch import ground_drawing, headroom, opening_levels, soil_label, surcharge_drawing
from benchmarks.problems._shared.sketching import length_text
from benchmarks.problems.tunnel.case import TunnelCase

_SIDE = 2.2
_BOTTOM = -0.5


def sketch(case: TunnelCase) -> Figure:
    """A section through the tunnel and its ground."""
    tunnel = case.tunnel
    cover = float(np.clip(tunnel.cover / tunnel.diameter, 0.6, 2))
    top = 1 + cover
    angles = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    outward = np.column_stack([np.cos(angles), np.sin(angles)])
    centre = np.array([0, 0.5])
    layers: list[Layer] = [
        *ground_drawing(case, -_SIDE, _BOTTOM, _SIDE, opening_levels(case, top)),
        Polygons(outlines=[centre + 0.5 * outward], fill="white"),
        Arrows(ends=np.hstack([centre + 0.24 * outward[::6], centre + 0.5 * outward[::6]])),
        Text(x=0, y=0.5, text="p"),
        Arrows(ends=[[-2, 0, -2, 1], [-2, 1, -2, top]], both=True),
        Text(x=-1.9, y=0.5, text=f"D = {length_text(tunnel.diameter)}", align="left", boxed=bool(case.layers)),
        Text(
            x=-1.9,
            y=1 + cover / 2,
            text=f"C = {length_text(tunnel.cover)}",
            align="left",
            boxed=not case.is_dry_and_uniform,
        ),
        *soil_label(case, 1.3, top / 2),
        *surcharge_drawing(case, -_SIDE, _SIDE, top),
    ]
    scale_note = "" if cover == tunnel.cover / tunnel.diameter else " The cover is not to scale."
    return Figure(
        name="sketch",
        caption=f"A bored tunnel in plane strain, held by the pressure p.{scale_note}",
        panels=[Panel(layers=layers, equal=True, axes=False, y_limits=(_BOTTOM - 0.05, top + headroom(case)))],
    )
