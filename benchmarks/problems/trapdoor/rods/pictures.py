"""Pictures of one bed: its force chains, how far its rods moved, and the arch as it forms."""

import numpy as np

from benchmarks.core.job import Result
from benchmarks.core.plots import Colors, Discs, Figure, Layer, Panel, Polygons, Segments
from benchmarks.problems.trapdoor.rods.setup import ChosenRods
from dem import Apparatus

_THICKEST_LINE = 3.0


def rectangle(left: float, right: float, bottom: float, top: float) -> list[tuple[float, float]]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _panel(layer: Layer, apparatus: Apparatus, travel: float, title: str) -> Panel:
    """A layer over the base and the door, in millimetres."""
    door = 1e3 * apparatus.door_width / 2
    cover = 1e3 * apparatus.cover
    reach = min(2.5 * door, 1e3 * apparatus.box_width / 2)
    depth = 0.12 * door
    level = 1e3 * travel * (-1 if apparatus.direction == "down" else 1)
    bottom = min(level, 0) - depth
    base = Polygons(outlines=[rectangle(-reach, -door, bottom, 0), rectangle(door, reach, bottom, 0)])
    return Panel(
        layers=[base, Polygons(outlines=[rectangle(-door, door, bottom, level)], fill=1), layer],
        x_label="from the door's centre [mm]",
        y_label="height [mm]",
        title=title,
        x_limits=(-reach, reach),
        y_limits=(-1e3 * apparatus.travel - depth, 1.05 * cover + max(1e3 * apparatus.travel, 0)),
        equal=True,
        height=float(np.clip(1.1 * cover / reach, 0.7, 2)),
    )


def _chains(chains: Result, largest: float, most: int | None = None) -> Segments:
    """The `most` strongest contacts, as thick as their force up to `largest`."""
    share = np.minimum(np.array(chains["forces"]) / largest, 1)
    shown = np.argsort(-share)[:most]
    return Segments(
        ends=1e3 * np.reshape(chains["ends"], (-1, 4))[shown], width=(_THICKEST_LINE * share[shown]).round(1)
    )


def _force_scale(bed: Result) -> float:
    return float(np.quantile(bed["chains"][-1]["forces"], 0.995))


def bed_figure(bed: Result, apparatus: Apparatus, rods: ChosenRods) -> Figure:
    """The force chains and the displacements at the end of the travel."""
    shown = bed["rods"]
    scale = _force_scale(bed)
    x, y = 1e3 * np.array(shown["centres"]).T
    colors = Colors(label="displacement [mm]", limits=(0, 1e3 * apparatus.travel))
    discs = Discs(x=x, y=y, radius=1e3 * np.array(shown["radii"]), values=1e3 * np.array(shown["moved"]), colors=colors)
    drawn = "Each rod is" if shown["every"] == 1 else f"One rod in {shown['every']} is"
    caption = (
        f"One bed of {rods.title} under {1e3 * apparatus.cover:g} mm of cover, at the end of the travel. Above: the "
        f"strongest contacts, as thick as their force up to {scale:.3g} N/m. Below: how far the rods have moved. "
        f"{drawn} drawn as a circle."
    )
    panels = [
        _panel(_chains(bed["chains"][-1], scale), apparatus, apparatus.travel, f"{rods.label}: force chains"),
        _panel(discs, apparatus, apparatus.travel, "displacements"),
    ]
    return Figure(name=f"bed-{rods.name}", caption=caption, panels=panels)


def arch_animation(bed: Result, apparatus: Apparatus, rods: ChosenRods) -> Figure:
    scale = _force_scale(bed)
    most = min(len(chains["forces"]) for chains in bed["chains"])
    frames = []
    for chains in bed["chains"]:
        title = f"{rods.label}: travel {1e3 * chains['travel']:.2f} mm"
        frames.append([_panel(_chains(chains, scale, most), apparatus, chains["travel"], title)])
    caption = "The arch forming: the strongest contacts as the door moves, as thick as their force."
    return Figure(name="arch", caption=caption, panels=frames[-1], frames=frames)
