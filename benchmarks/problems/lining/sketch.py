"""A drawing of the lined tunnel."""

import numpy as np

from benchmarks.core.plots import Arrows, Figure, Layer, Line, Panel, Polygons, Text
from benchmarks.problems._shared.sketching import box
from benchmarks.problems.lining.case import LiningCase

_EDGE = 2.6
"""Half the width of the ground that is drawn, in radii."""


def _circle(radius: float) -> np.ndarray:
    angle = np.radians(np.arange(0, 360, 4))
    return radius * np.column_stack([np.sin(angle), np.cos(angle)])


def sketch(case: LiningCase) -> Figure:
    """In radii. A thin lining is drawn thicker, and a deep surface nearer, than they are."""
    radius = case.lining.outer_radius
    thickness = case.lining.thickness
    depth = case.ground.axis_depth
    share = thickness / radius if radius and thickness is not None else 0.1
    inner = 1 - max(share, 0.07) if share else 1.0
    top = min(depth / radius, _EDGE) if depth and radius else _EDGE
    layers: list[Layer] = [
        box(-_EDGE, -_EDGE, _EDGE, top, "ground", edge="none"),
        Polygons(outlines=[_circle(1)], fill="lining"),
        Polygons(outlines=[_circle(inner)], fill="white"),
        Line(x=[0, 0], y=[0, 1.45], color="black", dashes="dotted", width=0.8),
        Line(x=[0, 1.45 * np.sin(0.7)], y=[0, 1.45 * np.cos(0.7)], color="black", dashes="dotted", width=0.8),
        Text(x=0.17, y=0.47, text="θ"),
        Arrows(ends=[(0, 0, -0.8, -0.6)]),
        Text(x=-0.25, y=-0.45, text="b"),
        Text(x=1.08, y=0, text="springline", align="left"),
        Text(x=0, y=-1.3, text="lining: t, Ē, ν̄" if share else "no lining"),
        Text(x=0, y=-2.2, text="ground: E, ν, c, φ, ψ" if case.ground.has_strength else "ground: E, ν"),
        *(_shear_arrows() if case.ovaling else _stress_arrows(top, shallow=depth is not None)),
    ]
    opens = "" if case.lining.tension else ", and may open in the FEM"
    caption = (
        f"Plane strain, not to scale. θ runs from the crown. The interface is {case.lining.interface}{opens}; the"
        f" loading is {case.lining.loading}."
    )
    if case.ground.water_pressure:
        caption += " The lining is watertight, and k applies to the effective stress."
    if case.mesh:
        caption += " The FEM takes its shape from the mesh."
    limit = _EDGE + 1.1
    panel = Panel(layers=layers, equal=True, axes=False, x_limits=(-limit, limit), y_limits=(-limit + 0.3, top + 1))
    return Figure(name="sketch", caption=caption, panels=[panel])


def _shear_arrows() -> list[Layer]:
    """The free field's shear stress, which carries the top to the right."""
    outside = _EDGE + 0.2
    starts = (-2.2, -0.6, 1.0)
    ends = [
        (side * start, side * outside, side * (start + 1.2), side * outside) for side in (-1, 1) for start in starts
    ]
    ends += [(y0, x0, y1, x1) for x0, y0, x1, y1 in ends]
    return [Arrows(ends=ends), Text(x=0, y=outside + 0.35, text="τ = Gγ")]


def _stress_arrows(top: float, *, shallow: bool) -> list[Layer]:
    """The initial stress: uniform on all four sides, or growing with depth below a free surface."""
    heights = np.linspace(-_EDGE + 0.3, top - 0.3, 6)
    lengths = 0.7 * (top + 0.4 - heights) / (top + _EDGE) if shallow else np.full(6, 0.45)
    ends = [
        (side * (_EDGE + run), y, side * _EDGE, y) for side in (-1, 1) for y, run in zip(heights, lengths, strict=True)
    ]
    label = Text(x=_EDGE + 0.6, y=0, text="kγz" if shallow else "kp", align="left")
    if shallow:
        return [
            Arrows(ends=ends),
            label,
            Line(x=[-_EDGE, _EDGE], y=[top, top], color="black", dashes="solid"),
            Text(x=0, y=top + 0.3, text="free surface"),
            Arrows(ends=[(-1.7, 0, -1.7, top)], both=True),
            Text(x=-1.95, y=top / 2, text="H"),
        ]
    across = np.linspace(-_EDGE + 0.3, _EDGE - 0.3, 6)
    ends += [(x, side * (_EDGE + 0.65), x, side * _EDGE) for side in (-1, 1) for x in across]
    return [Arrows(ends=ends), label, Text(x=0, y=_EDGE + 0.5, text="p")]
