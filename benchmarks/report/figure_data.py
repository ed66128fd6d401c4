"""A figure's numbers as one table, with a row for each point, in the units of its axes."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from benchmarks.core import plots
from benchmarks.report.figure_panels import standalone_panels


class LayerPoints(NamedTuple):
    """A layer's numbers. Each is one number for all its points, or one for every point, or None."""

    part: ArrayLike | None = None
    """Which of the layer's shapes a corner belongs to, from 1."""
    x: ArrayLike | None = None
    y: ArrayLike | None = None
    low: ArrayLike | None = None
    high: ArrayLike | None = None
    value: ArrayLike | None = None
    size: ArrayLike | None = None


COLUMNS = ("panel", "title", "layer", "kind", "series", *LayerPoints._fields, "x_label", "y_label", "value_label")


def data_rows(figure: plots.Figure) -> Iterator[list[Any]]:
    """Rows under `COLUMNS`. What a layer does not have, and NaN, is None."""
    for panel_number, panel in enumerate(standalone_panels(figure), 1):
        for layer_number, layer in enumerate(panel.layers, 1):
            series = layer.text if isinstance(layer, plots.Text) else getattr(layer, "label", "")
            names = [panel_number, panel.title, layer_number, layer.kind, series]
            labels = [panel.x_label, panel.y_label, plots.bar_label(layer)]
            columns = np.broadcast_arrays(*map(_cells, points_of(layer)))
            for point in np.column_stack(columns).tolist():
                yield [*names, *point, *labels]


def _cells(numbers: ArrayLike | None) -> NDArray[np.object_]:
    return np.array([_cell(number) for number in np.asarray(numbers, dtype=float).ravel().tolist()], dtype=object)


def _cell(value: float) -> float | None:
    if math.isnan(value):
        return None
    return int(value) if value.is_integer() and abs(value) < 1e15 else float(f"{value:.6g}")


def points_of(layer: plots.Layer) -> LayerPoints:
    """The points of any layer: a shape gives its corners, and a cell or a coloured triangle its centre."""
    match layer:
        case plots.Line() | plots.Level() | plots.Text():
            return LayerPoints(x=layer.x, y=layer.y)
        case plots.Markers():
            return LayerPoints(x=layer.x, y=layer.y, low=layer.low, high=layer.high)
        case plots.Band():
            return LayerPoints(x=layer.x, low=layer.low, high=layer.high)
        case plots.Discs():
            return LayerPoints(x=layer.x, y=layer.y, value=layer.values, size=layer.radius)
        case plots.Polygons():
            return _corners(layer.outlines, layer.values)
        case plots.Segments():
            widths = layer.width if np.ndim(layer.width) else None
            return _corners(np.reshape(layer.ends, (-1, 2, 2)), layer.values, widths)
        case plots.Arrows():
            return _corners(np.reshape(layer.ends, (-1, 2, 2)))
        case plots.Map():
            x, y = np.meshgrid(layer.x, layer.y)
            return LayerPoints(x=x, y=y, value=layer.values)
        case plots.Mesh():
            if layer.values is None or len(layer.values) == len(layer.x):
                return LayerPoints(x=layer.x, y=layer.y, value=layer.values)
            triangles = np.asarray(layer.triangles, dtype=int).reshape(-1, 3)
            x, y = (np.asarray(nodes, dtype=float)[triangles].mean(axis=1) for nodes in (layer.x, layer.y))
            return LayerPoints(x=x, y=y, value=layer.values)


def _corners(shapes: Any, values: ArrayLike | None = None, sizes: ArrayLike | None = None) -> LayerPoints:
    """The corners of shapes, each with the value and size of its shape."""
    counts = np.array([len(shape) for shape in shapes], dtype=int)

    def at_corners(numbers: ArrayLike | None) -> ArrayLike | None:
        if numbers is None or np.ndim(numbers) == 0:
            return numbers
        return np.repeat(np.asarray(numbers, dtype=float), counts)

    x, y = np.array([corner for shape in shapes for corner in shape], dtype=float).reshape(-1, 2).T
    parts = at_corners(np.arange(1, len(shapes) + 1))
    return LayerPoints(part=parts, x=x, y=y, value=at_corners(values), size=at_corners(sizes))
