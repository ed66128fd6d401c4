"""The lining's fields as tables and figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.core.findings import Table
from benchmarks.core.plots import Colors, Dashes, Figure, Layer, Level, Line, Map, Markers, Panel, side_by_side
from benchmarks.core.units import engineering
from benchmarks.problems.lining.fields import Fields, unit_of

ANGLE_LABEL = "angle from the crown [°]"
_PLOTTED = ("thrust", "moment", "shear", "contact_pressure", "inner_hoop_stress", "wall_displacement", "gap")
_DASHES: tuple[Dashes, ...] = ("solid", "dashed", "dotted", "dashdot")


def axis_unit(name: str, values: ArrayLike) -> tuple[float, str]:
    """The factor to an engineer's unit that suits these values, and the axis label with that unit."""
    peak = float(np.abs(np.nan_to_num(values, posinf=0, neginf=0)).max()) or 1e-3
    scaled, unit = engineering(peak, unit_of(name))
    return scaled / peak, f"{name.replace('_', ' ')} [{unit}]"


def angle_ticks(angle: ArrayLike) -> list[tuple[float, str]]:
    """Ticks at round angles, over the part of the ring that these angles cover."""
    step = 90 if np.ptp(angle) > 180 else 45
    return [(tick, str(tick)) for tick in range(0, 361, step) if np.min(angle) - 10 <= tick <= np.max(angle) + 10]


def profile_table(profile: Fields) -> Table:
    """Fields in SI, after the columns that say where they are."""
    columns = [f"{name} [{unit_of(name)}]".removesuffix(" []") for name in profile]
    rows = np.column_stack(list(profile.values()))
    return Table(name="ring", caption="The lining's fields, in SI.", columns=columns, rows=rows)


def profile_figure(profile: Fields, along: str = "angle") -> Figure:
    """One model's fields against angle, or against distance along the wall."""
    x = profile[along]
    is_angle = along == "angle"
    plotted = [name for name in _PLOTTED if name in profile]
    panels = []
    for name in plotted:
        factor, label = axis_unit(name, profile[name])
        panels.append(
            Panel(
                layers=[Line(x=x, y=factor * np.asarray(profile[name]), color=0, dashes="solid")],
                x_label=ANGLE_LABEL if is_angle else "distance along the wall [m]",
                y_label=label,
                x_ticks=angle_ticks(x) if is_angle else (),
                height=0.8,
            )
        )
    caption = "Around the lining, clockwise. Compression is positive; a positive moment stretches the inner face."
    return Figure(name="ring", caption=caption, panels=panels, columns=3 if len(panels) % 3 == 0 else 2)


@dataclass(frozen=True)
class Curves:
    """The closed form's and the FEM's fields along one line, and the scale of each."""

    label: str
    x: ArrayLike
    closed: Fields
    model: Fields
    scales: Mapping[str, float]


def comparison_figure(
    name: str, caption: str, fields: Sequence[str], curves: Sequence[Curves], x_label: str, *, one_label: bool = False
) -> Figure:
    """A column for each field: closed forms as lines and the FEM as markers, and below, the first minus the second.

    With `one_label` the legend names each case once, and the caption must say what lines and markers are.
    """
    return side_by_side(name, caption, [_field_panels(field, curves, x_label, one_label) for field in fields])


def _field_panels(field: str, curves: Sequence[Curves], x_label: str, one_label: bool) -> tuple[Panel, Panel]:
    """One field by both models, and their difference."""
    factor, y_label = axis_unit(field, np.concatenate([curve.closed[field] for curve in curves]))
    above: list[Layer] = []
    below: list[Layer] = [Level(y=0)]
    for color, curve in enumerate(curves):
        x = np.asarray(curve.x)
        closed = np.asarray(curve.closed[field])
        model = np.asarray(curve.model[field])
        dashes = _DASHES[color % len(_DASHES)]
        marked = slice(None, None, max(1, x.size // 18))
        suffix = f", {curve.label}" if curve.label else ""
        line_label, marker_label = (curve.label, "") if one_label else (f"closed form{suffix}", f"FEM{suffix}")
        above.append(Line(x=x, y=factor * closed, label=line_label, color=color, dashes=dashes))
        above.append(Markers(x=x[marked], y=factor * model[marked], label=marker_label, color=color, size=3.5))
        below.append(Line(x=x, y=(closed - model) / curve.scales[field], width=1, color=color, dashes=dashes))
    ticks = angle_ticks(curves[0].x) if x_label == ANGLE_LABEL else []
    return (
        Panel(layers=above, y_label=y_label, x_ticks=ticks),
        Panel(layers=below, x_label=x_label, y_label="(formula − FEM) / scale", x_ticks=ticks, height=0.55),
    )


def estimate_table(quantities: Mapping[str, float], errors: Mapping[str, float]) -> Table:
    """The FEM's quantities, each beside its estimated error."""
    rows = [[name, value, errors.get(name), unit_of(name)] for name, value in quantities.items()]
    caption = "The FEM's own estimate of its error, from a second model and without the closed form."
    return Table(
        name="estimates",
        caption=caption,
        columns=["quantity", "value", "estimated error", "unit"],
        rows=rows,
        in_row_unit=["value", "estimated error"],
    )


def error_map(title: str, percent: ArrayLike, x: tuple[str, Sequence[float]], y: tuple[str, Sequence[float]]) -> Panel:
    """Percentages in equal cells, each with its number. `x` and `y` are each a label and its values."""
    x_label, x_values = x
    y_label, y_values = y
    darkest = float(np.clip(np.nanmax(percent, initial=0), 10, 50))
    colors = Colors(limits=(0, darkest), light=True)
    cells = Map(x=range(len(x_values)), y=range(len(y_values)), values=percent, colors=colors, cell_format=".1f")
    return Panel(
        layers=[cells],
        title=f"{title} [%]",
        x_label=x_label,
        y_label=y_label,
        x_ticks=_cell_ticks(x_values),
        y_ticks=_cell_ticks(y_values),
        height=0.55,
    )


def _cell_ticks(values: Sequence[float]) -> list[tuple[float, str]]:
    return [(index, f"{value:g}") for index, value in enumerate(values)]
