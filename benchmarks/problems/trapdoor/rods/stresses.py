"""The lateral ratios in the rods themselves, from their contact forces, beside those that the formulas assume."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmarks.core.findings import Table
from benchmarks.core.job import Result
from benchmarks.core.plots import Figure, Layer, Level, Markers, Panel
from benchmarks.problems.trapdoor.rods.formulas import DoorFormulas
from benchmarks.problems.trapdoor.rods.series import CoverBeds, CoverSeries
from benchmarks.problems.trapdoor.rods.statistics import SampleMean, pooled, span_text
from dem.rods import FloatArray

_BESIDE = 0.75
"""In door widths: the three blocks that eq. 28 is judged on."""
_ROWS_PER_POINT = 2
_DRAWN_COVERS = (1, 2, 4)


@dataclass(frozen=True)
class _StressField:
    """σx, σy and τ by row and column, with the edges in door widths."""

    across: FloatArray
    up: FloatArray
    at_rest: FloatArray
    moving: FloatArray

    @classmethod
    def of(cls, cover: CoverBeds, beds: Sequence[Result]) -> "_StressField":
        across, up, at_rest, moving = (
            np.mean([bed["stresses"][name] for bed in beds], axis=0) for name in ("across", "up", "at_rest", "moving")
        )
        return cls(across / cover.apparatus.door_width, up / cover.apparatus.door_width, at_rest, moving)

    @property
    def edge(self) -> int:
        """The first column beside the door."""
        return int(np.abs(self.across - 0.5).argmin())

    def on_the_plane(self, component: int) -> FloatArray:
        """In each row, on Terzaghi's slip plane above the door's edge."""
        return self.moving[component, :, self.edge - 1 : self.edge + 1].mean(axis=1)

    @property
    def over_the_door(self) -> FloatArray:
        """Terzaghi's σv in each row."""
        return self.moving[1, :, : self.edge].mean(axis=1)

    def ratio_beside(self) -> float:
        lateral, vertical, _ = self.moving[:, :, self.edge : round(self.edge * (1 + 2 * _BESIDE))].sum(axis=(1, 2))
        return float(lateral / vertical)


_RATIOS: dict[str, Callable[[_StressField], float]] = {
    "Kh": lambda field: field.on_the_plane(0).sum() / field.over_the_door.sum(),
    "τ/σh": lambda field: abs(field.on_the_plane(2).sum()) / field.on_the_plane(0).sum(),
    "Ks": _StressField.ratio_beside,
    "K0": lambda field: field.at_rest[0].sum() / field.at_rest[1].sum(),
}


def _covers(series: CoverSeries) -> list[CoverBeds]:
    """Those whose beds were saved with their stresses."""
    return [cover for cover in series.covers if cover.beds and all(bed.get("stresses") for bed in cover.beds)]


def _mean_ratios(series: CoverSeries) -> dict[str, list[SampleMean]]:
    fields = [[_StressField.of(cover, [bed]) for bed in cover.beds] for cover in _covers(series)]
    return {name: pooled([list(map(ratio, beds)) for beds in fields]) for name, ratio in _RATIOS.items()}


def _assumed(formulas: DoorFormulas) -> dict[str, float]:
    friction = math.tan(math.radians(formulas.friction_angle))
    return {"Kh": formulas.above, "τ/σh": friction, "Ks": formulas.beside, "K0": formulas.at_rest}


def statements(series: CoverSeries, formulas: DoorFormulas) -> list[str]:
    if not _covers(series):
        return []
    assumed = _assumed(formulas)
    spans = {
        name: f"{name} = {span_text([ratio.mean for ratio in means], '.2f')} (assumed: {assumed[name]:.2f})"
        for name, means in _mean_ratios(series).items()
    }
    return [
        f"{series.rods.label}: over the whole depth, the contact forces give {spans['Kh']} and {spans['τ/σh']} on the "
        f"planes above the door's edges, {spans['Ks']} beside the door, and {spans['K0']} at rest."
    ]


def tables(all_series: Sequence[CoverSeries], formulas: DoorFormulas) -> list[Table]:
    rows = [
        [series.rods.label, f"{cover.ratio:g}", *(ratio.text(2) for ratio in means)]
        for series in all_series
        for cover, *means in zip(_covers(series), *_mean_ratios(series).values(), strict=True)
    ]
    caption = (
        "Stress ratios from the contact forces, over the whole depth, with 90 % intervals. Kh is σh on the planes "
        "above the door's edges over the mean σv between them. Ks is σh/σv over the three blocks beside the door."
    )
    assumed = ["assumed by the formulas", "", *(f"{value:.2f}" for value in _assumed(formulas).values())]
    table = Table(name="stress-ratios", caption=caption, columns=["material", "H/D", *_RATIOS], rows=[*rows, assumed])
    return [table] if rows else []


def figures(all_series: Sequence[CoverSeries], formulas: DoorFormulas) -> list[Figure]:
    """For the first material that has stresses."""
    for series in all_series:
        if _covers(series):
            return [_figure(series, formulas)]
    return []


def _figure(series: CoverSeries, formulas: DoorFormulas) -> Figure:
    assumed = _assumed(formulas)
    covers = _covers(series)
    above = [_level(x=assumed["Kh"])]
    shear = [_level(x=assumed["τ/σh"])]
    beside = [_level(y=assumed["Ks"])]
    for color, cover in enumerate([cover for cover in covers if cover.ratio in _DRAWN_COVERS] or covers[-3:]):
        field = _StressField.of(cover, cover.beds)
        starts = np.arange(0, field.up.size - 1, _ROWS_PER_POINT)
        height = (field.up[starts] + np.append(field.up[starts[1:]], field.up[-1])) / 2
        lateral, tangential, vertical = (
            np.add.reduceat(rows, starts)
            for rows in (field.on_the_plane(0), field.on_the_plane(2), field.over_the_door)
        )
        style: dict[str, Any] = {"label": cover.name, "color": color, "joined": True, "size": 3.5}
        above.append(Markers(x=lateral / vertical, y=height, **style))
        shear.append(Markers(x=np.abs(tangential) / lateral, y=height, **style))
        lateral, vertical, _ = field.moving[:, :, field.edge :].sum(axis=1)
        distance = (field.across[1:] + field.across[:-1])[field.edge :] / 2 - 0.5
        beside.append(Markers(x=distance, y=lateral / vertical, **style))
    panels = [
        Panel(layers=above, x_label="Kh = σh/σv", y_label="height above the door / D"),
        Panel(layers=shear, x_label="τ/σh", y_label="height above the door / D"),
        Panel(layers=beside, x_label="from the door's edge / D", y_label="Ks = σh/σv"),
    ]
    caption = (
        f"Stress ratios in the {series.rods.title} over the second half of the travel, from the contact forces of "
        "all beds: on the planes above the door's edges, and beside the door over the whole depth."
    )
    return Figure(name="stress-ratios", caption=caption, panels=panels, columns=3)


def _level(*, x: float | None = None, y: float | None = None) -> Layer:
    return Level(x=x, y=y, label="assumed by the formulas", color="black", dashes="solid")
