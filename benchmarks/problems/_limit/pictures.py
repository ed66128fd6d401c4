"""The computed mechanism, with the slip lines that a formula assumes drawn over it."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from benchmarks.core.job import Result
from benchmarks.core.plots import Arrows, Band, Colors, Dashes, Layer, Level, Line, Markers, Mesh, Panel
from benchmarks.problems._limit.case import CollapseCase

Floats = NDArray[np.float64]

CAPTION = "How the ground moves as it collapses, at speeds relative to the support's, and the mesh that was used."

_MOVING = 0.05
"""Ground slower than this counts as at rest."""
_QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]
"""A six-noded triangle as four plain ones."""
_ARROWS_ACROSS = 18
_DASHES: tuple[Dashes, ...] = ("solid", "dashed", "dashdot", "dotted")


def window(mechanism: Result, wanted: Sequence[tuple[float, float]]) -> tuple[Floats, Floats]:
    """The corners of a frame round the moving ground and the wanted points, no narrower than it is high."""
    points = np.array(mechanism["points"])
    shown = np.vstack([points[np.linalg.norm(mechanism["velocity"], axis=1) > _MOVING], wanted])
    width, height = np.ptp(shown, axis=0)
    widening = max(height - width, 0) / 2
    margin = 0.1 * max(width, height) + np.array([widening, 0])
    low = np.maximum(shown.min(axis=0) - margin, points.min(axis=0))
    high = np.minimum(shown.max(axis=0) + margin, points.max(axis=0))
    return low, high


def mechanism_panels(
    mechanism: Result, low: Floats, high: Floats, over: list[Layer], title: str, unit: str
) -> list[Panel]:
    """The velocity field and the mesh, between the corners `low` and `high`, with the layers `over` on both.

    If nothing moves, there is the mesh alone.
    """
    points, triangles, velocity = (np.array(mechanism[key]) for key in ("points", "triangles", "velocity"))
    in_frame = ((points[triangles].max(axis=1) > low) & (points[triangles].min(axis=1) < high)).all(axis=1)
    used, renumbered = np.unique(triangles[in_frame, :3], return_inverse=True)
    mesh = Mesh(x=points[used, 0], y=points[used, 1], triangles=renumbered.reshape(-1, 3))
    frame = Panel(
        layers=[],
        x_label=f"x/{unit}",
        y_label=f"y/{unit}",
        x_limits=(low[0], high[0]),
        y_limits=(low[1], high[1]),
        equal=True,
        height=1.2,
    )
    mesh_panel = frame.model_copy(update={"layers": [mesh, *over], "title": f"{len(triangles):,} triangles"})
    if not moves(mechanism):
        return [mesh_panel]
    flow = _flow_layers(points, triangles[in_frame], velocity, low, high)
    return [frame.model_copy(update={"layers": [*flow, *over], "title": title}), mesh_panel]


def moves(mechanism: Result) -> bool:
    """Whether any ground moves. None does behind a wall that withdraws from ground that stands."""
    return bool((np.linalg.norm(mechanism["velocity"], axis=1) > _MOVING).any())


def ground_lines(case: CollapseCase, mechanism: Result) -> list[Layer]:
    """The layers' boundaries and the water table, in the units of a mechanism, whose support ends at y = 0."""
    surface = max(y for _, y in mechanism["points"])
    scale = surface / case.support_depths[1]
    lines: list[Layer] = []
    for depth in accumulate(layer.thickness for layer in case.layers):
        label = "" if lines else "boundary of a layer"
        lines.append(Level(y=surface - scale * depth, label=label, color="black", dashes="dotted"))
    if case.ground.water_depth is not None and case.ground.water_depth >= 0:
        lines.append(Level(y=surface - scale * case.ground.water_depth, label="water table", color=0, dashes="dashed"))
    return lines


def _flow_layers(
    points: Floats, triangles: NDArray[np.intp], velocity: Floats, low: Floats, high: Floats
) -> list[Layer]:
    """The speed as colours and the direction as arrows, in these six-noded triangles."""
    speed = np.linalg.norm(velocity, axis=1)
    # A few points at a corner would otherwise set the scale. Its dark end is kept clear, so that arrows show.
    fastest = max(1.0, round(float(np.quantile(speed[speed > _MOVING], 0.9)), 1))
    quarters = triangles[:, _QUARTERS].reshape(-1, 3)
    used, renumbered = np.unique(quarters, return_inverse=True)
    field = Mesh(
        x=points[used, 0],
        y=points[used, 1],
        triangles=renumbered.reshape(-1, 3),
        values=speed[used].round(2),
        colors=Colors(label="speed", limits=(0, round(1.5 * fastest, 1)), light=True),
    )
    return [field, _arrows(points[quarters], velocity[quarters], low, high, fastest)]


def _arrows(vertices: Floats, velocities: Floats, low: Floats, high: Floats, fastest: float) -> Arrows:
    """Arrows on a square grid, interpolated in the triangles [triangle, vertex, axis] that hold its points."""
    step = (high - low).max() / _ARROWS_ACROSS
    x, y = np.meshgrid(*(np.arange(start + step / 2, end, step) for start, end in zip(low, high, strict=True)))
    places = np.column_stack([x.ravel(), y.ravel()])
    # Barycentric weights of every place in every triangle: all three are positive in the one that contains it.
    local = np.einsum(
        "pta,tab->ptb", places[:, None] - vertices[:, 0], np.linalg.pinv(vertices[:, 1:] - vertices[:, :1])
    )
    weights = np.concatenate([1 - local.sum(axis=2, keepdims=True), local], axis=2)
    containing = weights.min(axis=2).argmax(axis=1)
    weights = weights[np.arange(len(places)), containing]
    velocity = np.einsum("pv,pva->pa", weights, velocities[containing])
    speed = np.linalg.norm(velocity, axis=1, keepdims=True)
    shown = (weights.min(axis=1) > -1e-9) & (speed[:, 0] > 0.15 * fastest)
    half_arrow = 0.5 * step * velocity / np.maximum(speed, fastest)
    return Arrows(ends=np.hstack([places - half_arrow, places + half_arrow])[shown].round(3))


def refinement_panel(result: Result, unit: float, y_label: str, title: str = "") -> Panel:
    """Both bounds, over `unit`, against the size of the mesh."""
    elements, low, high, _ = np.array(result["steps"]).T
    layers = [
        Markers(x=elements, y=high / unit, label="high", color=1, joined=True),
        Markers(x=elements, y=low / unit, label="low", color=0, joined=True),
    ]
    return Panel(layers=layers, title=title, x_label="triangles", y_label=y_label)


def curve_layers(x: Floats, low: Floats, high: Floats, fine: Floats, curves: Mapping[str, Floats]) -> list[Layer]:
    """The bounds at `x`, and each formula's curve over `fine`."""
    middle = (low + high) / 2
    return [
        Band(x=x, low=low, high=high),
        Markers(x=x, y=middle, low=low, high=high, label="bounds", color="black", symbol=".", filled=True, size=7),
        *(
            Line(x=fine, y=curve, label=name, color=index, dashes=_DASHES[index % len(_DASHES)], width=1.1)
            for index, (name, curve) in enumerate(curves.items())
        ),
    ]
