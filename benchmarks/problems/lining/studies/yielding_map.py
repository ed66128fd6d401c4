"""Where Kiyama's forces and displacements hold in ground that yields, from the two saved maps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.core.case import Section
from benchmarks.core.evaluation import evaluate
from benchmarks.core.findings import Answer, Basis, Findings
from benchmarks.core.job import Result
from benchmarks.core.map_cases import judged_points
from benchmarks.core.plots import Colors, Figure, Map, Panel, Segments
from benchmarks.core.study import Study
from benchmarks.core.summary import summarise
from benchmarks.problems import find_problem, saved_maps
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.formulas import KIYAMA
from benchmarks.problems.lining.yielding import LABEL

_MAPS = {"lining-yielding-rock-map": "frictional ground", "lining-yielding-clay-map": "clay"}
_QUANTITIES = {
    "thrust": ("thrust_most",),
    "moment": ("moment_most",),
    "displacement": ("wall_displacement_crown", "wall_displacement_springline"),
}
_COLORS = Colors(centre=0, limits=(-100, 100))


@dataclass(frozen=True)
class ErrorGrid:
    """The worst answer of one kind in each case: a row for each stiffness, and a column for each overstress."""

    overstresses: Sequence[float]
    stiffnesses: Sequence[float]
    answers: Sequence[Sequence[Answer | None]]

    @property
    def percent(self) -> np.ndarray:
        return np.array([[100 * answer.excess if answer else np.nan for answer in row] for row in self.answers])

    @property
    def holds(self) -> np.ndarray:
        return np.array([[bool(answer and answer.holds) for answer in row] for row in self.answers])


def _place(answer: Answer) -> tuple[float, float]:
    """The ring's stiffness Ē t / E b, and the overstress p / σcm."""
    return float(f"{answer.where['Ē/E'] * answer.where['t/b']:.3g}"), float(f"{1 / answer.where['σcm/p']:.2f}")


def _error_grid(answers: Sequence[Answer]) -> ErrorGrid:
    by_place: dict[tuple[float, float], list[Answer]] = {}
    for answer in answers:
        by_place.setdefault(_place(answer), []).append(answer)
    worst = {place: summarise(of_case).worst for place, of_case in by_place.items()}
    stiffnesses, overstresses = (sorted(set(values)) for values in zip(*worst, strict=True))
    rows = [[worst.get((stiffness, overstress)) for overstress in overstresses] for stiffness in stiffnesses]
    return ErrorGrid(overstresses, stiffnesses, rows)


def _outline(holds: np.ndarray) -> list[tuple[float, float, float, float]]:
    """The sides between the cells that hold and all others."""
    padded = np.pad(holds, 1)
    upright = [(x - 0.5, y - 1.5, x - 0.5, y - 0.5) for y, x in np.argwhere(padded[:, 1:] != padded[:, :-1])]
    level = [(x - 1.5, y - 0.5, x - 0.5, y - 0.5) for y, x in np.argwhere(padded[1:] != padded[:-1])]
    return upright + level


def _panel(title: str, grid: ErrorGrid) -> Panel:
    columns, rows = range(len(grid.overstresses)), range(len(grid.stiffnesses))
    return Panel(
        layers=[
            Map(x=columns, y=rows, values=grid.percent.round() + 0.0, colors=_COLORS, cell_format=".0f"),
            Segments(ends=_outline(grid.holds), width=1.8),
        ],
        title=title,
        x_label="overstress p / σcm",
        y_label="stiffness Ēt / Eb",
        x_ticks=[(column, f"{value:.3g}") for column, value in enumerate(grid.overstresses)],
        y_ticks=[(row, f"{value:g}") for row, value in enumerate(grid.stiffnesses)],
        height=0.62,
    )


def _sentence(ground: str, grids: Mapping[str, ErrorGrid], band: float) -> str:
    holding = ", ".join(f"its {kind} in {grid.holds.sum()}" for kind, grid in grids.items())
    worst = ", ".join(f"{max(-np.nanmin(grid.percent), 0):.0f} %" for grid in grids.values())
    cases = np.isfinite(grids["thrust"].percent).sum()
    return (
        f"Of {cases} cases in {ground}, Kiyama's solution is within {100 * band:g} % for {holding}. At worst these are"
        f" too small by {worst}."
    )


def assess(case: LiningCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    problem = find_problem("lining")
    band = case.tolerances["idealisation"]
    grids = {}
    for name, ground in _MAPS.items():
        judged_cases = judged_points(saved_maps("lining")[name], problem)
        answers = evaluate([replace(KIYAMA, band=band)], judged_cases, name=case.name).answers
        grids[ground] = {
            kind: _error_grid([answer for answer in answers if answer.quantity in quantities])
            for kind, quantities in _QUANTITIES.items()
        }
    caption = (
        "Kiyama's error in per cent, against the FEM in ground that yields; below zero it is too small. Inside the"
        f" heavy line it is within {100 * band.value:g} %. Ēt / Eb is the ring's stiffness against the ground's, p the"
        " vertical stress and σcm the ground's unconfined strength. The frictional ground has φ 26°, ψ 5° and a release"
        " of 0.6, and the clay a release of 0.4; k is 0.7 and the ring is bonded. The moment's error is a share of at"
        " least N t/6."
    )
    panels = [_panel(f"{kind} [%], {ground}", grids[ground][kind]) for kind in _QUANTITIES for ground in grids]
    return Findings(
        statements=[_sentence(ground, of_ground, band.value) for ground, of_ground in grids.items()],
        figures=[Figure(name="errors", caption=caption, panels=panels, columns=2)],
    )


STUDY = Study(assess=assess, tolerances=["idealisation"], basis=Basis("model", "Kiyama", LABEL))
