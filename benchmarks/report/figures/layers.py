"""Draws one layer of a declared figure with matplotlib."""

from typing import Any, Literal

import numpy as np
from matplotlib import rcParams, rcParamsDefault
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import Collection, EllipseCollection, LineCollection, PolyCollection
from matplotlib.patheffects import withStroke
from numpy.typing import ArrayLike, NDArray

from benchmarks.core import plots
from benchmarks.report.figures.colors import color_of, coloring
from benchmarks.report.figures.notes import CELL
from benchmarks.report.figures.text import literal, unsigned_zero

_DASHES: tuple[Any, ...] = ("solid", "dashed", "dashdot", "dotted", (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 2)))
_SYMBOLS = "os^DvPX*"
# A vector file of more shapes than this is slow to open and larger than its picture.
_MOST_VECTOR_SHAPES = 1000
_MOST_VECTOR_CELLS = 400
_MOST_SEPARATE_ARROWS = 30
_LUMINANCE = (0.3, 0.59, 0.11)


def draw_layer(axes: Axes, layer: plots.Layer, series: int) -> ScalarMappable | None:
    """Draw a layer, and return it if it is coloured by value. `series` picks the style of one that names none."""
    match layer:
        case plots.Line():
            _draw_line(axes, layer, series)
        case plots.Markers():
            _draw_markers(axes, layer, series)
        case plots.Band():
            x, low, high = np.broadcast_arrays(_array(layer.x), _array(layer.low), _array(layer.high))
            axes.fill_between(x, low, high, color=color_of(layer.color), alpha=0.3, lw=0, label=_label(layer.label))
        case plots.Level():
            _draw_level(axes, layer)
        case plots.Arrows():
            _draw_arrows(axes, layer)
        case plots.Text():
            _draw_text(axes, layer)
        case plots.Polygons():
            return _draw_polygons(axes, layer)
        case plots.Discs():
            return _draw_discs(axes, layer)
        case plots.Segments():
            return _draw_segments(axes, layer)
        case plots.Map():
            return _draw_map(axes, layer)
        case plots.Mesh():
            return _draw_mesh(axes, layer)
    return None


def _array(values: ArrayLike) -> NDArray[np.float64]:
    return np.atleast_1d(np.asarray(values, dtype=float))


def _style_factor(key: Literal["lines.linewidth", "lines.markersize"]) -> float:
    """What the user's style multiplies a size by."""
    return float(rcParams[key] / rcParamsDefault[key])


def _label(text: str) -> str:
    # A legend leaves out labels that start with an underscore.
    return f" {literal(text)}" if text.startswith("_") else literal(text)


def _draw_line(axes: Axes, layer: plots.Line, series: int) -> None:
    x, y = _array(layer.x), _array(layer.y)
    unstyled = layer.color is None
    points = np.column_stack([x, y])
    points = points[np.isfinite(points).all(axis=1)]
    has_length = (points != points[:1]).any()
    axes.plot(
        x,
        y,
        color=color_of(series if layer.color is None else layer.color),
        linestyle=layer.dashes or (_DASHES[series % len(_DASHES)] if unstyled else "solid"),
        linewidth=layer.width * _style_factor("lines.linewidth"),
        marker="." if len(points) and not has_length else "",
        label=_label(layer.label),
    )


def _draw_markers(axes: Axes, layer: plots.Markers, series: int) -> None:
    x, y = _array(layer.x), _array(layer.y)
    color = color_of(series if layer.color is None else layer.color)
    index = layer.color if isinstance(layer.color, int) else series
    if layer.low is not None and layer.high is not None:
        axes.vlines(x, _array(layer.low), _array(layer.high), color=color, linewidth=0.9)
    axes.plot(
        x,
        y,
        marker=layer.symbol or _SYMBOLS[index % len(_SYMBOLS)],
        markersize=layer.size * _style_factor("lines.markersize"),
        markerfacecolor=color if layer.filled else "none",
        color=color,
        linestyle="solid" if layer.joined else "none",
        markeredgewidth=rcParams["lines.markeredgewidth"] or 1,
        linewidth=_style_factor("lines.linewidth"),
        label=_label(layer.label),
        rasterized=x.size > _MOST_VECTOR_SHAPES,
        zorder=3,
    )


def _draw_level(axes: Axes, layer: plots.Level) -> None:
    style: dict[str, Any] = {"color": color_of(layer.color), "linestyle": layer.dashes, "linewidth": 0.9}
    if layer.x is None:
        axes.axhline(layer.y or 0, label=_label(layer.label), **style)
    else:
        axes.axvline(layer.x, label=_label(layer.label), **style)


def _draw_arrows(axes: Axes, layer: plots.Arrows) -> None:
    ends = _array(layer.ends).reshape(-1, 4)
    ends = ends[np.isfinite(ends).all(axis=1)]
    axes.update_datalim(ends.reshape(-1, 2))
    # An arrow of no length would still have a head.
    ends = ends[(ends[:, :2] != ends[:, 2:]).any(axis=1)]
    color = color_of(layer.color)
    if len(ends) > _MOST_SEPARATE_ARROWS and not layer.both:
        vectors = ends[:, 2:] - ends[:, :2]
        shaft: dict[str, Any] = {"units": "inches", "width": 0.008, "headwidth": 4.5, "color": color, "zorder": 3}
        axes.quiver(*ends[:, :2].T, *vectors.T, angles="xy", scale_units="xy", scale=1, **shaft)
        return
    shape = {"arrowstyle": "<|-|>" if layer.both else "-|>", "shrinkA": 0, "shrinkB": 0, "mutation_scale": 8}
    for x0, y0, x1, y1 in ends:
        axes.annotate("", (x1, y1), (x0, y0), arrowprops=shape | {"color": color, "linewidth": 0.8}, in_layout=False)


def _draw_text(axes: Axes, layer: plots.Text) -> None:
    if not np.isfinite([layer.x, layer.y]).all():
        return
    box = {"facecolor": rcParams["figure.facecolor"], "edgecolor": "none", "pad": 1} if layer.boxed else None
    text = axes.text(layer.x, layer.y, literal(layer.text), ha=layer.align, va="center", bbox=box, zorder=5)
    text.set(rotation=layer.rotation, color=color_of(layer.color))


def _draw_polygons(axes: Axes, layer: plots.Polygons) -> ScalarMappable | None:
    outlines = [_array(outline).reshape(-1, 2) for outline in layer.outlines]
    fill = color_of(layer.fill) if layer.values is None else None
    polygons = PolyCollection(outlines, facecolors=fill, edgecolors=color_of(layer.edge), linewidths=layer.width)
    polygons.set(hatch=layer.hatch, label=_label(layer.label))
    return _add_shapes(axes, polygons, layer, len(outlines))


def _draw_discs(axes: Axes, layer: plots.Discs) -> ScalarMappable | None:
    x, y, radius = np.broadcast_arrays(_array(layer.x), _array(layer.y), _array(layer.radius))
    if not x.size:
        return None
    centres = np.column_stack([x, y])
    discs = EllipseCollection(2 * radius, 2 * radius, 0, units="xy", offsets=centres, offset_transform=axes.transData)
    discs.set(edgecolor=color_of(layer.edge), linewidth=0.8 if x.size < 100 else 0.2)
    if layer.values is None:
        discs.set_facecolor(color_of(layer.fill))
    axes.update_datalim(np.vstack([centres - radius[:, None], centres + radius[:, None]]))
    return _add_shapes(axes, discs, layer, x.size)


def _draw_segments(axes: Axes, layer: plots.Segments) -> ScalarMappable | None:
    ends = _array(layer.ends).reshape(-1, 2, 2)
    if not ends.size:
        return None
    color = color_of(layer.color) if layer.values is None else None
    lines = LineCollection(list(ends), linewidths=layer.width, colors=color, capstyle="round")
    lines.set_label(_label(layer.label))
    return _add_shapes(axes, lines, layer, len(ends))


def _add_shapes(axes: Axes, shapes: Collection, layer: plots.ColoredLayer, count: int) -> ScalarMappable | None:
    shapes.set_rasterized(count > _MOST_VECTOR_SHAPES)
    axes.add_collection(shapes)
    if layer.values is None:
        return None
    shapes.set(array=_array(layer.values), **coloring(layer.values, layer.colors))
    return shapes


def _draw_map(axes: Axes, layer: plots.Map) -> ScalarMappable | None:
    x, y = _array(layer.x), _array(layer.y)
    values = np.ma.masked_invalid(_array(layer.values))
    if not values.size:
        return None
    edges = _cell_edges(x, log=axes.get_xscale() == "log"), _cell_edges(y, log=axes.get_yscale() == "log")
    heavy = values.size > _MOST_VECTOR_CELLS
    cells = axes.pcolormesh(*edges, values, rasterized=heavy, **coloring(layer.values, layer.colors))
    if layer.contours and values.count() and min(values.shape) > 1:
        _draw_contours(axes, layer, values)
    if layer.cell_format:
        brightness = cells.to_rgba(values)[..., :3] @ _LUMINANCE
        for row, column in np.argwhere(~np.ma.getmaskarray(values)):
            shade = "black" if brightness[row, column] > 0.5 else "white"
            written = unsigned_zero(format(values[row, column], layer.cell_format))
            text = axes.text(x[column], y[row], written, ha="center", va="center", color=shade, clip_on=True)
            text.set(fontsize=rcParams["legend.fontsize"], label=CELL, in_layout=False)
    return cells


def _cell_edges(centres: NDArray[np.float64], *, log: bool) -> NDArray[np.float64]:
    """Edges midway between the centres, as the axis measures it."""
    places = np.log(centres) if log else centres
    steps = np.diff(places) if places.size > 1 else np.ones(1)
    edges = np.concatenate([places[:1] - steps[0] / 2, places[:-1] + np.diff(places) / 2, places[-1:] + steps[-1] / 2])
    return np.exp(edges) if log else edges


def _draw_contours(axes: Axes, layer: plots.Map, values: NDArray[np.float64]) -> None:
    levels = sorted({level for level in layer.contours if values.min() < level < values.max()})
    if not levels:
        return
    lines = axes.contour(_array(layer.x), _array(layer.y), values, levels=levels, colors="black", linewidths=0.9)
    lines.set(path_effects=[withStroke(linewidth=2.2, foreground="white")])
    for text in axes.clabel(lines, fmt="%g", fontsize=rcParams["legend.fontsize"]):
        # A halo would turn the text into outlines.
        text.set_bbox({"facecolor": "white", "edgecolor": "none", "pad": 0.5, "alpha": 0.8})


def _draw_mesh(axes: Axes, layer: plots.Mesh) -> ScalarMappable | None:
    x, y = _array(layer.x), _array(layer.y)
    triangles = np.asarray(layer.triangles)
    if not triangles.size:
        return None
    field = None
    if layer.values is not None:
        values = _array(layer.values)
        shading: Literal["gouraud", "flat"] = "gouraud" if values.size == x.size else "flat"
        scale = coloring(values, layer.colors)
        field = axes.tripcolor(x, y, values, triangles=triangles, shading=shading, rasterized=True, **scale)
    if layer.edges or field is None:
        heavy = len(triangles) > _MOST_VECTOR_SHAPES
        axes.triplot(x, y, triangles, color="#555555", linewidth=0.15 if heavy else 0.3, rasterized=heavy)
    return field
