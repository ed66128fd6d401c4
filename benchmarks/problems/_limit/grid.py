"""A grid over friction, cohesion and cover: its points, its table and its figure."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from benchmarks.core.case import Angle, Number, Section
from benchmarks.core.findings import Answer, Table
from benchmarks.core.job import Result
from benchmarks.core.plots import Colors, Figure, Layer, Map, Markers, Panel
from benchmarks.problems._limit.judging import bracket_warnings, element_count
from benchmarks.report.sentences import formula_words


class GridPoint(NamedTuple):
    """Cohesion and cover are relative to the face's height, the door's width or the shaft's radius."""

    friction_angle: float
    cohesion: float
    cover: float


class Names(NamedTuple):
    """What a problem calls its relative cohesion, its relative cover and its scale of load, and their keys."""

    cohesion: str
    cover: str
    load: str
    length_key: str
    cover_key: str
    setting: str = "cover_ratios"
    """The key of the settings that lists the relative covers."""

    def of(self, point: GridPoint) -> str:
        return f"φ {point.friction_angle:g}°, {self.cohesion} {point.cohesion:g}, {self.cover} {point.cover:g}"


Triple = Annotated[list[Number], Field(min_length=3, max_length=3)]


class MapSettings(Section):
    """The axes of the map. One that is left out holds the case's own value."""

    friction_angles: list[Angle] = Field(default_factory=list)
    cohesion_ratios: list[Number] = Field(default_factory=list)
    mechanisms: list[Triple] = Field(default_factory=list)
    """Points [friction angle, cohesion ratio, cover ratio] whose mechanism is drawn; by default the case's own."""
    refined: list[Triple] = Field(default_factory=list)
    """Points that may have twice `limit.max_elements`, because their ground nearly stands."""
    unresolved: list[Triple] = Field(default_factory=list)
    """Points whose bracket is known to miss its target. Their bounds still hold, and the miss is reported as one."""

    def grid(self, case_point: GridPoint, covers: Sequence[float]) -> list[GridPoint]:
        axes = (self.friction_angles, self.cohesion_ratios, covers)
        values = [sorted(set(axis)) or [value] for axis, value in zip(axes, case_point, strict=True)]
        return [GridPoint(*point) for point in product(*values)]

    def drawn(self, case_point: GridPoint) -> list[GridPoint]:
        return [GridPoint(*point) for point in self.mechanisms] or [case_point]


def warnings_of(results: Mapping[str, Result]) -> list[str]:
    """Each job's warnings, after its name."""
    return [f"{name}: {warning}" for name, result in results.items() for warning in bracket_warnings(result)]


def map_table(
    names: Names, results: Mapping[GridPoint, Result], formulas: Sequence[Mapping[GridPoint, Answer]], unit_load: float
) -> Table:
    """The bounds and each formula's load at every point, in the jobs' units."""
    columns = ["φ [deg]", names.cohesion, names.cover, f"{names.load} low", f"{names.load} high"]
    columns += ["bracket", "triangles"]
    columns += [formula_words(next(iter(answers.values()))) for answers in formulas]
    rows = [
        [
            *point,
            round(result["low"], 5),
            round(result["high"], 5),
            "stands" if result["stands"] else round(result["bracket"], 4),
            element_count(result),
            *(round(answers[point].value / unit_load, 5) if point in answers else "" for answers in formulas),
        ]
        for point, result in results.items()
    ]
    caption = "The bounds, and each formula's load, which is shown as zero where it finds that the ground stands."
    return Table(name="bounds", caption=caption, columns=columns, rows=rows)


def map_figures(name: str, names: Names, answers: Mapping[GridPoint, Answer]) -> list[Figure]:
    """The formula's difference from the bounds: a panel for each cover, or one in all if only two axes vary."""
    if len(answers) < 2:
        return []
    angles, cohesions, covers = (sorted(set(axis)) for axis in zip(*answers, strict=True))
    friction = _Axis("friction_angle", "friction angle φ [deg]", angles)
    cohesion = _Axis("cohesion", f"cohesion {names.cohesion}", cohesions)
    cover = _Axis("cover", f"{names.cover_key.partition('.')[2]} {names.cover}", covers)
    first = GridPoint(angles[0], cohesions[0], covers[0])
    if len(cohesions) == 1:
        panels = [_map_panel(answers, first, friction, cover, f"{names.cohesion} = {cohesions[0]:g}")]
    elif len(angles) == 1:
        panels = [_map_panel(answers, first, cohesion, cover, f"φ = {angles[0]:g}°")]
    else:
        panels = [
            _map_panel(answers, first._replace(cover=value), friction, cohesion, f"{names.cover} = {value:g}")
            for value in covers
        ]
    caption = (
        f"{formula_words(next(iter(answers.values())))} against the middle of the bounds: below zero it is too small. "
        "The error is a percentage of that middle, or of the load's floor where the ground nearly stands."
    )
    return [Figure(name=name, caption=caption, panels=panels, columns=min(len(panels), 2))]


class _Axis(NamedTuple):
    field: str
    """Of a `GridPoint`."""
    label: str
    values: Sequence[float]

    @property
    def ticks(self) -> list[tuple[float, str]]:
        return [(place, f"{value:g}") for place, value in enumerate(self.values)]


def _map_panel(answers: Mapping[GridPoint, Answer], fixed: GridPoint, x: _Axis, y: _Axis, title: str) -> Panel:
    """The plane of the grid along two axes that holds the point `fixed`."""
    cells = [[answers.get(fixed._replace(**{x.field: across, y.field: up})) for across in x.values] for up in y.values]
    return Panel(
        layers=_cell_layers(cells), title=title, x_label=x.label, y_label=y.label, x_ticks=x.ticks, y_ticks=y.ticks
    )


def _cell_layers(cells: Sequence[Sequence[Answer | None]]) -> list[Layer]:
    colors = Colors(label="difference [%]", centre=0, limits=(-100, 100))
    values = [[100 * cell.difference if cell else np.nan for cell in row] for row in cells]
    unsafe = [[bool(cell and cell.unsafe) for cell in row] for row in cells]
    standing = [[bool(cell and cell.high == 0) for cell in row] for row in cells]
    return [
        Map(x=range(len(cells[0])), y=range(len(cells)), values=values, colors=colors, cell_format="+z.0f"),
        *_marks(unsafe, "unsafe: below the lower bound", stands=False),
        *_marks(standing, "stands unsupported", stands=True),
    ]


def _marks(marked: Sequence[Sequence[bool]], label: str, *, stands: bool) -> list[Markers]:
    """Marks in the corner of cells, clear of their numbers."""
    rows, columns = np.nonzero(np.array(marked))
    marks = Markers(
        x=columns + 0.33, y=rows + 0.3, label=label, color="black", symbol="o" if stands else "v", filled=not stands
    )
    backing = marks.model_copy(update={"label": "", "color": "white", "filled": True, "size": 7})
    return [backing, marks] if rows.size else []
