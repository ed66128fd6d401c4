"""Figures of the column collapse."""

from collections.abc import Sequence

import numpy as np

from benchmarks.core.job import Result
from benchmarks.core.plots import (
    Arrows,
    Colors,
    Discs,
    Figure,
    Layer,
    Level,
    Line,
    Panel,
    Polygons,
    Text,
    side_by_side,
)
from benchmarks.problems.trapdoor.rods.charts import band_layers, markers
from benchmarks.problems.trapdoor.rods.columns import (
    LEAST_FOR_REACH,
    CollapsedColumns,
    Size,
    measured,
    measured_height,
    measured_reach,
)


def against_the_laws(all_columns: Sequence[CollapsedColumns], band: float) -> Figure:
    sizes = list(all_columns[0].tests)
    widths, heights = np.array(sizes).T
    aspects = heights / widths
    fine = np.linspace(0.8 * aspects.min(), 1.05 * aspects.max(), 200)
    reaches = np.where(fine < LEAST_FOR_REACH, np.nan, measured_reach(fine))
    kinds = [
        ("final_height", "final height / height", measured_height(fine), heights),
        ("reach", "reach / width", reaches, widths),
    ]
    pairs = []
    for quantity, label, law, unit in kinds:
        upper: list[Layer] = [Line(x=fine, y=law, label="measured law", color="black")]
        lower = band_layers(fine, band)
        per_cent = [measured(quantity, size) / 100 for size in sizes]
        for color, columns in enumerate(all_columns):
            means = list(columns.means(quantity).values())
            upper.append(markers(aspects, means, over=unit, label=columns.label, color=color))
            lower.append(markers(aspects, means, over=per_cent, less=100, color=color))
        difference = Panel(layers=lower, x_label="height / width", y_label="rods − measured [%]", height=0.7)
        pairs.append((Panel(layers=upper, y_label=label), difference))
    caption = "The deposit of a released column, against the laws measured on aluminium rods, with 90 % intervals."
    return side_by_side("columns", caption, pairs)


def animation(test: Result, size: Size, label: str) -> Figure:
    final_height, reach = (1e3 * measured(quantity, size) for quantity in ("final_height", "reach"))
    start = 1e3 * np.array(test["frames"][0]["centres"])
    radii = 1e3 * np.array(test["radii"])

    def panel(frame: Result) -> Panel:
        x, y = 1e3 * np.array(frame["centres"]).T
        return Panel(
            layers=[
                Discs(x=x, y=y, radius=radii, values=start[:, 1].round(), colors=Colors(label="first height [mm]")),
                Level(y=final_height, color="black"),
                Level(x=reach, color="black"),
            ],
            x_label="from the wall [mm]",
            y_label="height [mm]",
            title=f"{label}: {frame['time']:.2f} s",
            x_limits=(0, 1.25 * reach),
            y_limits=(0, 1.05e3 * size[1]),
            equal=True,
            height=0.6,
        )

    frames = [[panel(frame)] for frame in test["frames"]]
    caption = "One column's collapse. The dotted lines are the measured final height and reach."
    return Figure(name="collapse", caption=caption, panels=frames[-1], frames=frames)


def sketch() -> Figure:
    walls = [(-0.12, 2.2), (-0.12, -0.12), (5, -0.12), (5, 0), (0, 0), (0, 2.2)]
    layers: list[Layer] = [
        Polygons(outlines=[[(0, 0), (4.5, 0), (2.2, 0.35), (0, 0.95)]], fill="ground"),
        Polygons(outlines=[walls], fill="lining"),
        Line(x=[0, 1, 1], y=[2, 2, 0], color="black", dashes="dashed"),
        Arrows(ends=[(0, -0.3, 4.5, -0.3), (-0.3, 0, -0.3, 0.95)], both=True),
        Text(x=2.25, y=-0.52, text="reach"),
        Text(x=-0.42, y=0.48, text="final height", align="right"),
        Text(x=1.12, y=1.6, text="the column, behind a gate that vanishes", align="left"),
    ]
    panel = Panel(layers=layers, equal=True, axes=False, x_limits=(-1.7, 5.2), y_limits=(-0.7, 2.3))
    return Figure(name="sketch", caption="A column against a smooth wall, on a rough floor.", panels=[panel])
