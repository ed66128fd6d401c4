"""Figures declared as data, so that saved results redraw without the code that solved them.

Text is plain Unicode. A colour is an index into a palette that is safe for colour blindness, or a name: "black",
"grey", "light", "white", "ground", "lining", "none". Lines and markers without a colour take the next one, each with
its own dashes or symbol, so that they survive grey print.
"""

from collections.abc import Sequence
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

_MARKERS_ON_A_CURVE = 24


def _rounded(values: Any) -> Any:
    """Nested lists of floats to six digits: enough for any plot, and a third of the text."""
    if values is None:
        return None
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if isinstance(values, list | tuple | range):
        return [_rounded(value) for value in values]
    number = float(f"{float(values):.6g}")
    return int(number) if number.is_integer() and abs(number) < 1e6 else number


def _indices(values: ArrayLike) -> Any:
    """Nested lists of whole numbers."""
    return np.asarray(values, dtype=int).tolist()


Numbers = Annotated[Any, BeforeValidator(_rounded)]
Color = int | Literal["black", "grey", "light", "white", "ground", "lining", "none"]
Dashes = Literal["solid", "dashed", "dotted", "dashdot"]


class Record(BaseModel):
    """A frozen part of `results.json`. JSON has no NaN or infinity, so they are saved as text."""

    model_config = ConfigDict(frozen=True, extra="forbid", ser_json_inf_nan="strings", defer_build=True)


class Colors(Record):
    """How values become colours, and the label of the colour bar. An empty label draws no bar."""

    label: str = ""
    log: bool = False
    centre: float | None = None
    """The neutral value of a diverging scale."""
    limits: tuple[float, float] | None = None
    light: bool = False
    """Start from near white, for drawing lines over it."""


class Line(Record):
    """A curve; NaN breaks it."""

    kind: Literal["line"] = "line"
    x: Numbers
    y: Numbers
    label: str = ""
    color: Color | None = None
    dashes: Dashes | None = None
    width: float = 1.4


class Markers(Record):
    """Points, with bars from `low` to `high` if given."""

    kind: Literal["markers"] = "markers"
    x: Numbers
    y: Numbers
    low: Numbers = None
    high: Numbers = None
    label: str = ""
    color: Color | None = None
    symbol: Literal["o", "s", "^", "D", "v", "P", "X", "*", "x", "+", "_", "."] | None = None
    size: float = 4.5
    filled: bool = False
    joined: bool = False


class Band(Record):
    """The area between two curves."""

    kind: Literal["band"] = "band"
    x: Numbers
    low: Numbers
    high: Numbers
    label: str = ""
    color: Color = "grey"


class Level(Record):
    """A line right across the panel, at `y` or at `x`."""

    kind: Literal["level"] = "level"
    x: float | None = None
    y: float | None = None
    label: str = ""
    color: Color = "grey"
    dashes: Dashes = "dotted"


class Polygons(Record):
    """Closed outlines, each a list of (x, y), filled plainly or by one value each."""

    kind: Literal["polygons"] = "polygons"
    outlines: Numbers
    values: Numbers = None
    colors: Colors = Field(default_factory=Colors)
    fill: Color = "light"
    edge: Color = "black"
    width: float = 0.8
    hatch: str = ""
    label: str = ""


class Discs(Record):
    """Circles in the axes' units, filled plainly or by one value each."""

    kind: Literal["discs"] = "discs"
    x: Numbers
    y: Numbers
    radius: Numbers
    values: Numbers = None
    colors: Colors = Field(default_factory=Colors)
    fill: Color = "light"
    edge: Color = "none"


class Segments(Record):
    """Straight lines, each (x0, y0, x1, y1), with one width in points or one each."""

    kind: Literal["segments"] = "segments"
    ends: Numbers
    width: Numbers = 0.8
    values: Numbers = None
    colors: Colors = Field(default_factory=Colors)
    color: Color = "black"
    label: str = ""


class Arrows(Record):
    """Arrows from (x0, y0) to (x1, y1), each a row of `ends`. With `both` heads they are dimension lines."""

    kind: Literal["arrows"] = "arrows"
    ends: Numbers
    color: Color = "black"
    both: bool = False


class Text(Record):
    """A label at a point of the axes."""

    kind: Literal["text"] = "text"
    x: float
    y: float
    text: str
    align: Literal["left", "center", "right"] = "center"
    rotation: float = 0
    color: Color = "black"
    boxed: bool = False
    """Put white behind the text."""


class Map(Record):
    """Coloured cells, `values[row of y][column of x]`; NaN is left grey."""

    kind: Literal["map"] = "map"
    x: Numbers
    y: Numbers
    values: Numbers
    colors: Colors = Field(default_factory=Colors)
    contours: Numbers = None
    cell_format: str = ""
    """A format such as ".2f" writes each value in its cell."""


class Mesh(Record):
    """Triangles as rows of three node numbers, with a value at each node, or on each triangle, or none."""

    kind: Literal["mesh"] = "mesh"
    x: Numbers
    y: Numbers
    triangles: Annotated[Any, BeforeValidator(_indices)]
    values: Numbers = None
    colors: Colors = Field(default_factory=Colors)
    edges: bool = False


Layer = Line | Markers | Band | Level | Polygons | Discs | Segments | Arrows | Text | Map | Mesh
ColoredLayer = Polygons | Discs | Segments | Map | Mesh
"""The layers that can be coloured by value."""


def bar_label(layer: Layer) -> str:
    """The label of the layer's colour bar, which is empty if it has none."""
    return layer.colors.label if isinstance(layer, ColoredLayer) else ""


class Panel(Record):
    """One pair of axes. Labelled layers get a legend."""

    layers: Sequence[Annotated[Layer, Field(discriminator="kind")]]
    x_label: str = ""
    y_label: str = ""
    title: str = ""
    x_log: bool = False
    y_log: bool = False
    x_limits: tuple[float, float] | None = None
    y_limits: tuple[float, float] | None = None
    """Give the larger first to turn the axis over."""
    x_ticks: Sequence[tuple[float, str]] = ()
    y_ticks: Sequence[tuple[float, str]] = ()
    equal: bool = False
    axes: bool = True
    height: float = 1.0
    """The height of this panel's row, where 1 is an ordinary plot."""


class Figure(Record):
    """Panels in rows of `columns`. They share one legend if no two of its entries would look alike."""

    name: str
    caption: str
    panels: Sequence[Panel]
    columns: int = 1
    share_x: bool = False
    frames: Sequence[Sequence[Panel]] = ()
    """The panels of each frame of an animation, saved as a GIF; `panels` is then its still picture."""


def undrawn_warning(name: str, cause: str) -> str:
    """What stands in place of a figure that could not be made or drawn."""
    return f"The figure {name} could not be drawn ({' '.join(cause.split())}). The results are not affected."


def comparison_panels(
    *,
    x: ArrayLike,
    reference: ArrayLike,
    model: ArrayLike,
    scale: float,
    x_label: str,
    y_label: str,
    difference_label: str,
    reference_label: str = "closed form",
    model_label: str = "FEM",
    title: str = "",
) -> tuple[Panel, Panel]:
    """The reference as a line with the model as markers, and below, the first minus the second over `scale`."""
    x, reference, model = np.asarray(x), np.asarray(reference), np.asarray(model)
    marked = slice(None, None, max(1, x.size // _MARKERS_ON_A_CURVE))
    curves: list[Layer] = [
        Line(x=x, y=reference, label=reference_label, color="black"),
        Markers(x=x[marked], y=model[marked], label=model_label, color=0),
    ]
    difference: list[Layer] = [Level(y=0), Line(x=x, y=(reference - model) / scale, color=0, dashes="solid")]
    return (
        Panel(layers=curves, y_label=y_label, title=title),
        Panel(layers=difference, x_label=x_label, y_label=difference_label, height=0.5),
    )


def side_by_side(name: str, caption: str, pairs: Sequence[tuple[Panel, Panel]]) -> Figure:
    """A figure with a column for each pair of an upper and a lower panel."""
    panels = [pair[row] for row in (0, 1) for pair in pairs]
    return Figure(name=name, caption=caption, panels=panels, columns=len(pairs), share_x=True)
