"""A user's mesh in words and pictures: its groups, its supports, and the lining's forces."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from benchmarks.core.plots import Figure, Layer, Line, Markers, Panel, Polygons, Segments
from benchmarks.problems.lining.fields import Fields
from benchmarks.problems.lining.figures import axis_unit

if TYPE_CHECKING:
    from fem.arrays import FloatArray
    from fem.mesh import MeshResult, TunnelMesh

_MOST_CELLS_DRAWN = 1500
_MOST_MARKS = 60
_NEAR = 1.8
"""The close view reaches this many times as far as the opening."""
_SUPPORT_MARKERS: dict[str, dict[str, Any]] = {
    "fixed": {"label": "fixed", "color": 1, "symbol": "^", "filled": True},
    "rollers": {"label": "on rollers", "color": 1, "symbol": "o"},
    "symmetry": {"label": "plane of symmetry", "color": 2, "symbol": "x"},
}
_AXES: dict[str, Any] = {"x_label": "x [m]", "y_label": "y [m]", "equal": True, "height": 1.35}
_SUPPORT_WORDS = {
    "fixed": "fixed",
    "rollers": "on rollers",
    "traction": "under the initial stress",
    "symmetry": "on a plane of symmetry",
}


def describe_mesh(tunnel: "TunnelMesh", result: "MeshResult") -> list[str]:
    """What each named group holds and what holds the model, so that a wrong group shows."""
    groups = [
        f"{group.key} {group.name!r} has {group.cells or group.sides:,} {'cells' if group.cells else 'boundary sides'}"
        for group in tunnel.groups
    ]
    sides = result.boundaries()
    supports = [f"{len(sides[name]):,} {words}" for name, words in _SUPPORT_WORDS.items() if name in sides]
    return [
        f"The mesh is a {tunnel.extent} model with {result.unknowns:,} unknowns: {'; '.join(groups)}.",
        f"The sides of its boundary: {', '.join(supports)}.",
    ]


def drawing_of(result: "MeshResult") -> dict[str, Any]:
    """What the figures need, as JSON values."""
    return {
        "lining": _cell_outlines(result.lining_cells(), most=_MOST_CELLS_DRAWN),
        "ground": _cell_outlines(result.ground_cells(), most=4 * _MOST_CELLS_DRAWN),
        "sides": {name: ends.tolist() for name, ends in result.boundaries().items()},
    }


def _cell_outlines(blocks: Sequence["FloatArray"], most: int) -> list[Any]:
    """Every cell's corners, or none if the cells are too many to tell apart."""
    if sum(map(len, blocks)) > most:
        return []
    return [cell for block in blocks for cell in block.tolist()]


def mesh_figure(drawing: Mapping[str, Any]) -> Figure:
    """The whole model with its supports, beside a close view of the lining."""
    points = np.concatenate(list(drawing["sides"].values())).reshape(-1, 2)
    low, high = points.min(axis=0), points.max(axis=0)
    reach = _NEAR * np.abs(drawing["sides"]["opening"]).max()
    panels = [
        _mesh_panel(drawing, "whole model", low, high),
        _mesh_panel(drawing, "near the lining", np.maximum(low, -reach), np.minimum(high, reach)),
    ]
    caption = (
        "The mesh from the tunnel's axis, with a mark at the middle of each supported side, or fewer where they crowd."
        " The rest of the outer boundary keeps its initial stress."
    )
    return Figure(name="mesh", caption=caption, panels=panels, columns=2)


def _mesh_panel(drawing: Mapping[str, Any], title: str, low: "FloatArray", high: "FloatArray") -> Panel:
    """The part of the mesh between two corners."""
    margin = 0.05 * (high - low).max()
    low, high = low - margin, high + margin
    layers: list[Layer] = []
    for part in ("ground", "lining"):
        cells = [cell for cell in drawing[part] if ((np.min(cell, 0) < high) & (np.max(cell, 0) > low)).all()]
        if cells:
            layers.append(Polygons(outlines=cells, fill=part, edge="grey", width=0.25, label=part))
    sides = drawing["sides"]
    layers.append(Segments(ends=np.concatenate(list(sides.values())).reshape(-1, 4), color="black", width=0.7))
    for support, style in _SUPPORT_MARKERS.items():
        if support in sides:
            x, y = _spaced_middles(np.asarray(sides[support]), (high - low).max() / _MOST_MARKS).T
            layers.append(Markers(x=x, y=y, size=4, **style))
    return Panel(layers=layers, title=title, x_limits=(low[0], high[0]), y_limits=(low[1], high[1]), **_AXES)


def _spaced_middles(sides: "FloatArray", spacing: float) -> "FloatArray":
    """The middles of the sides, keeping one in each square of this `spacing`."""
    middles = sides.mean(axis=1)
    _, kept = np.unique(np.round(middles / spacing), axis=0, return_index=True)
    return middles[kept]


def forces_figure(profile: Fields, cells: list[Any]) -> Figure:
    """Thrust and moment drawn off the lining, as on a frame diagram."""
    wall = np.column_stack([profile["x"], profile["y"]])
    order = _drawing_order(wall)
    wall = wall[order]
    normal = np.column_stack([profile["normal_x"], profile["normal_y"]])[order]
    reach = 0.35 * np.abs(wall).max()
    # The diagram breaks where the wall turns a corner.
    breaks = np.flatnonzero((normal[1:] * normal[:-1]).sum(axis=1) < 0.7) + 1
    x_limits, y_limits = zip(wall.min(axis=0) - 1.1 * reach, wall.max(axis=0) + 1.1 * reach, strict=True)
    panels = []
    for name in ("thrust", "moment"):
        values = np.asarray(profile[name])[order]
        tips = wall + normal * (reach * values / (np.abs(values).max() or 1))[:, None]
        outline = np.insert(tips, breaks, np.nan, axis=0)
        layers: list[Layer] = [Polygons(outlines=cells, fill="light", edge="grey", width=0.3)] if cells else []
        layers += [
            Segments(ends=np.hstack([wall, tips])[:: 1 + len(wall) // 150], color=0, width=0.5),
            Line(x=outline[:, 0], y=outline[:, 1], color=0, dashes="solid"),
        ]
        factor, label = axis_unit(name, values)
        title = f"{label}\n{factor * values.min():,.5g} to {factor * values.max():,.5g}"
        panels.append(Panel(layers=layers, title=title, x_limits=x_limits, y_limits=y_limits, **_AXES))
    caption = (
        "The lining's forces, drawn outward where positive: thrust in compression, moment stretching the inner face."
    )
    return Figure(name="forces", caption=caption, panels=panels, columns=2)


def _drawing_order(wall: "FloatArray") -> list[int]:
    """The wall's points in turn, and back to the first if the lining is a closed ring."""
    order = list(range(len(wall)))
    steps = np.hypot(*np.diff(wall, axis=0, append=wall[:1]).T)
    is_closed = steps[-1] < 2 * np.median(steps)
    return [*order, 0] if is_closed else order
