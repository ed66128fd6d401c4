"""Plots of the rods' loads against the formulas."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.core.plots import Band, Dashes, Figure, Layer, Level, Line, Markers, Panel, Text
from benchmarks.problems.trapdoor.formulas import TAMURA_RATIOS
from benchmarks.problems.trapdoor.rods.back_analysis import ratio_above, ratio_beside
from benchmarks.problems.trapdoor.rods.formulas import DoorFormulas
from benchmarks.problems.trapdoor.rods.observations import RIVALS_ABOVE
from benchmarks.problems.trapdoor.rods.series import HISTORY, ON_DOOR, CoverBeds, CoverSeries, first_block_history
from benchmarks.problems.trapdoor.rods.statistics import DerivedValue, SampleMean
from dem.rods import FloatArray

_CHIEF_COVERS = (0.5, 1, 2, 4)
"""The H/D that a figure shows when it has no room for all."""

_COVER = "cover H/D"
_DOOR_LOAD = "door pressure / γH"
_DRAWN_BLOCKS = 8


def markers(
    x: ArrayLike, means: Sequence[SampleMean], over: ArrayLike = 1.0, less: float = 0.0, **style: Any
) -> Markers:
    """Means with their intervals, each divided by `over` and then reduced by `less`."""
    middle, *ends = np.array([(mean.mean, mean.low, mean.high) for mean in means]).T / np.asarray(over) - less
    low, high = np.sort(ends, axis=0)
    return Markers(x=x, y=middle, low=low, high=high, **style)


def band_layers(x: FloatArray, band: float) -> list[Layer]:
    """The background of a plot of differences in per cent."""
    return [Band(x=x[[0, -1]], low=-100 * band, high=100 * band), Level(y=0)]


def nudged(x: FloatArray, index: int, count: int, by: float) -> FloatArray:
    """Moves the series apart, so that their bars do not hide each other."""
    return x + by * (index - (count - 1) / 2)


def _formula_curves(formulas: DoorFormulas, ratios: FloatArray) -> list[Layer]:
    """The formula with the case's Kh, and with the two others that the paper names."""
    label = f"{formulas.name}, Kh = {formulas.above:g}"
    curves: list[Layer] = [Line(x=ratios, y=formulas.door(ratios), label=label, color="black", dashes="solid")]
    styles: tuple[Dashes, ...] = ("dashed", "dashdot")
    for above, dashes in zip(TAMURA_RATIOS if formulas.rising else RIVALS_ABOVE, styles, strict=True):
        if above != formulas.above:
            label = f"{formulas.name}, Kh = {above:g}"
            curves.append(Line(x=ratios, y=formulas.door(ratios, above), label=label, color="grey", dashes=dashes))
    return curves


def _door_markers(series: CoverSeries, x: FloatArray, color: int) -> list[Layer]:
    """The door loads, with a cross on the one that was fitted."""
    loads = markers(x, series.door, label=series.rods.title, color=color)
    layers: list[Layer] = [loads]
    for index, cover in enumerate(series.covers):
        if series.is_fitted(cover):
            layers.append(
                Markers(x=[x[index]], y=[loads.y[index]], label="cover of the fit", color="black", symbol="x", size=7)
            )
    return layers


def load_against_cover(all_series: Sequence[CoverSeries], formulas: DoorFormulas, band: float) -> Figure:
    deepest = max(series.ratios.max() for series in all_series)
    ratios = np.linspace(0.02, 1.08, 120) * deepest
    upper = _formula_curves(formulas, ratios)
    upper.append(Line(x=ratios, y=formulas.wedge(ratios), label="rigid wedge", color=2, dashes="dotted"))
    lower = band_layers(ratios, band)
    # As in the tables, a difference is what is being judged less its judge.
    rods_are_judged = all_series[0].stands_for_tests
    sign = 1 if rods_are_judged else -1
    difference = f"rods − {formulas.name}" if rods_are_judged else f"{formulas.name} − rods"
    for index, series in enumerate(all_series):
        x = nudged(series.ratios, index, len(all_series), 0.006 * deepest)
        upper += _door_markers(series, x, index)
        per_cent = sign * formulas.door(series.ratios) / 100
        lower.append(markers(x, series.door, over=per_cent, less=sign * 100, color=index))
    panels = [
        Panel(layers=upper, y_label=_DOOR_LOAD, height=1.3),
        Panel(layers=lower, x_label=_COVER, y_label=f"{difference} [%]", height=0.7),
    ]
    caption = "The door pressure over the second half of the travel: means over the seeds, with 90 % intervals."
    return Figure(name="load-against-cover", caption=caption, panels=panels, share_x=True)


def _travel_panel(covers: Sequence[CoverBeds], formulas: DoorFormulas, title: str, *, in_legend: bool) -> Panel:
    """Each cover's door load against travel, named in the legend or else at the end of its curve."""
    travel = 1e3 * covers[0].apparatus.travel
    layers: list[Layer] = []
    for color, cover in enumerate(covers):
        load = float(formulas.door(cover.ratio))
        if in_legend:
            dashes: Dashes | None = "dashed" if color % 2 else None
            layers.append(Line(x=travel * HISTORY, y=cover.door_history, label=cover.name, color=color, dashes=dashes))
            layers.append(Markers(x=[1.04 * travel], y=[load], color=color, symbol="D", filled=True))
        else:
            layers.append(Line(x=[0, travel], y=[load, load], color="black", dashes="dotted", width=0.8))
            layers.append(Line(x=travel * HISTORY, y=cover.door_history, color=0, dashes="solid"))
            layers.append(
                Text(x=0.98 * travel, y=max(load, cover.door_history[-1]) + 0.06, text=cover.name, align="right")
            )
    return Panel(
        layers=layers,
        x_label="door travel [mm]",
        y_label=_DOOR_LOAD,
        title=title,
        y_limits=None if formulas.rising else (0, 1.08),
        height=1.3 if in_legend else 1.0,
    )


def load_against_travel(all_series: Sequence[CoverSeries], formulas: DoorFormulas) -> Figure:
    panels = [_travel_panel(series.covers, formulas, series.rods.label, in_legend=True) for series in all_series]
    caption = f"The door pressure against its travel, averaged over the seeds. Diamonds mark {formulas.name}'s value."
    return Figure(name="load-against-travel", caption=caption, panels=panels, columns=len(panels))


def _block_panel(
    all_series: Sequence[CoverSeries], cover: CoverBeds, formulas: DoorFormulas, title: str, most: int | None = None
) -> Panel:
    """The blocks of every series that has this cover, out to the `most`-th from the door's centre."""
    edges = 1e3 * cover.edges
    means = formulas.blocks(cover.ratio, cover.edges)[:most]
    steps = np.repeat(edges[: means.size + 1], 2)[1:-1]
    label = f"{formulas.profile_name}, block means"
    layers: list[Layer] = [
        Level(y=1),
        Level(x=500 * formulas.width),
        Line(x=steps, y=np.repeat(means, 2), label=label, color=1, dashes="solid"),
    ]
    for index, series in enumerate(all_series):
        for other, loads in zip(series.covers, series.blocks, strict=True):
            if other.ratio == cover.ratio:
                middles = 500 * (other.edges[:-1] + other.edges[1:])[:most]
                x = nudged(middles, index, len(all_series), edges[1] / 5)
                layers.append(markers(x, loads[:most], label=series.rods.title, color=index))
    x_label = "from the door's centre [mm]"
    return Panel(layers=layers, x_label=x_label, y_label="block pressure / γH", title=title, height=0.75)


def block_loads(all_series: Sequence[CoverSeries], formulas: DoorFormulas) -> Figure:
    """At every cover, each in the widest box that has it."""
    by_width = sorted((cover for series in all_series for cover in series.covers), key=lambda cover: cover.edges[-1])
    covers = {cover.ratio: cover for cover in by_width}
    panels = [_block_panel(all_series, cover, formulas, cover.name) for _, cover in sorted(covers.items())]
    caption = "The load on each block, averaged over both sides and the seeds, with 90 % intervals."
    return Figure(name="block-loads", caption=caption, panels=panels, columns=min(len(panels), 3))


def _cover_panel(series: CoverSeries, formulas: DoorFormulas, band: float, title: str = "") -> Panel:
    ratios = np.linspace(0.02, 1.08, 120) * series.ratios.max()
    loads = formulas.door(ratios)
    layers: list[Layer] = [
        Band(x=ratios, low=(1 - band) * loads, high=(1 + band) * loads, label=f"±{100 * band:g} %"),
        *_formula_curves(formulas, ratios),
        *_door_markers(series, series.ratios, 0),
    ]
    return Panel(layers=layers, x_label=_COVER, y_label=_DOOR_LOAD, title=title, y_limits=(0, 1.08))


def door_loads(series: CoverSeries, formulas: DoorFormulas, band: float) -> Figure:
    """The load against cover in a single panel."""
    caption = (
        f"The door's load in the rods, with 90 % intervals. Adachi's tests followed {formulas.name}'s solid curve."
    )
    return Figure(name="load-against-cover", caption=caption, panels=[_cover_panel(series, formulas, band)])


def _chief_covers(series: CoverSeries) -> Sequence[CoverBeds]:
    return [cover for cover in series.covers if cover.ratio in _CHIEF_COVERS] or series.covers[-len(_CHIEF_COVERS) :]


def first_block(series: CoverSeries, formulas: DoorFormulas) -> Figure:
    """How far the block next to the door is from the formula, as the door moves."""
    layers: list[Layer] = [Level(y=0, color="black", dashes="solid")]
    for cover in _chief_covers(series):
        difference = first_block_history(cover) - formulas.blocks(cover.ratio, cover.edges)[ON_DOOR]
        layers.append(Line(x=1e3 * cover.apparatus.travel * HISTORY, y=difference, label=cover.name))
    panel = Panel(layers=layers, x_label="door travel [mm]", y_label=f"(rods − {formulas.profile_name}) / γH")
    caption = f"The load on the block next to the door, less that of {formulas.profile_name}: means over the seeds."
    return Figure(name="first-block", caption=caption, panels=[panel])


def overview(series: CoverSeries, formulas: DoorFormulas, band: float) -> Figure:
    """The whole result in one figure, laid out as Kikumoto et al. show the tests."""
    covers = _chief_covers(series)
    panels = [
        _travel_panel(covers, formulas, "(a) Load against travel", in_legend=False),
        _cover_panel(series, formulas, band, "(b) Load against cover"),
    ]
    limits = {"x_limits": (0, 1e3 * covers[0].edges[1] * _DRAWN_BLOCKS), "y_limits": (0, 2.1)}
    for letter, cover in zip("cdef", covers, strict=False):
        panel = _block_panel([series], cover, formulas, f"({letter}) Blocks at {cover.name}", _DRAWN_BLOCKS)
        panels.append(panel.model_copy(update=limits))
    caption = (
        f"The {series.rods.title} against the formulas that match Adachi's tests. In (a) the dotted lines are "
        f"{formulas.name}'s loads. The other panels show means over the second half of the travel, with 90 % intervals."
    )
    return Figure(name="overview", caption=caption, panels=panels, columns=2)


def lateral_ratios(all_series: Sequence[CoverSeries], formulas: DoorFormulas) -> Figure:
    def panel(label: str, back_calculate: Callable[..., DerivedValue], assumed: float) -> Panel:
        layers: list[Layer] = [Level(y=assumed, label="assumed by the formula", color="black", dashes="solid")]
        for index, series in enumerate(all_series):
            ratios = [back_calculate(series, formulas, [place]) for place in range(len(series.covers))]
            value, low, high = np.array(ratios).T
            x = nudged(series.ratios, index, len(all_series), 0.012 * series.ratios.max())
            layers.append(Markers(x=x, y=value, low=low, high=high, label=series.rods.title, color=index))
        return Panel(layers=layers, x_label=_COVER, y_label=label)

    panels = [panel("Kh, above the door", ratio_above, formulas.above)]
    if not formulas.rising:
        panels.append(panel("Ks, beside the door", ratio_beside, formulas.beside))
    caption = "The lateral ratios with which the formulas would give the rods' loads, with 90 % intervals."
    return Figure(name="lateral-ratios", caption=caption, panels=panels, columns=len(panels))
