"""The sound beds of one material at each cover, and their means over the seeds. Pressures are shares of γH."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from benchmarks.core.job import Result
from benchmarks.problems.trapdoor.rods.setup import ChosenRods, same_ground
from benchmarks.problems.trapdoor.rods.statistics import SampleMean, pooled
from dem import Apparatus
from dem.apparatus import DOOR_BLOCKS
from dem.rods import FloatArray

Window = Literal["rest", "halfway", "second half", "end"]

_WINDOWS: dict[Window, tuple[float, float]] = {
    "rest": (-1.0, 0.0),
    "halfway": (0.45, 0.55),
    "second half": (0.5, 1.0),
    "end": (0.75, 1.0),
}
"""Each window's span of the door's travel."""
HISTORY = np.linspace(0, 1, 41)
"""The shares of the travel at which a cover keeps its mean door load."""
ON_DOOR = DOOR_BLOCKS // 2
"""How many blocks lie between the door's centre and its edge. It is also the number of the first block beside it."""
_JUDGED_BESIDE = 3


@dataclass(frozen=True)
class CoverBeds:
    """The beds of one cover."""

    apparatus: Apparatus
    overburden: float
    door_loads: FloatArray
    """Each bed's mean over the second half of the travel."""
    door_history: FloatArray
    """The mean of all beds, at each of `HISTORY`."""
    windows: Mapping[Window, FloatArray]
    beds: Sequence[Result] = ()
    """The jobs' whole results. A saved campaign has only the loads."""

    @classmethod
    def of(cls, apparatus: Apparatus, unit_weight: float, beds: Sequence[Result]) -> "CoverBeds":
        overburden = unit_weight * apparatus.cover
        histories = [np.interp(HISTORY * apparatus.travel, bed["travel"], bed["door_pressures"]) for bed in beds]
        return cls(
            apparatus,
            overburden,
            door_loads=np.array([bed["door_pressure"] for bed in beds]) / overburden,
            door_history=np.mean(histories, axis=0) / overburden,
            windows={name: np.array([folded_pressures(bed, name) for bed in beds]) / overburden for name in _WINDOWS},
            beds=beds,
        )

    @property
    def count(self) -> int:
        return self.door_loads.size

    @property
    def ratio(self) -> float:
        """H/D."""
        return round(self.apparatus.cover / self.apparatus.door_width, 9)

    @property
    def name(self) -> str:
        return f"H/D {self.ratio:.3g}"

    @property
    def edges(self) -> FloatArray:
        """Of the blocks, from the door's centre to one wall."""
        edges = self.apparatus.block_edges
        return edges[edges.size // 2 :]

    def block_loads(self, window: Window = "second half") -> FloatArray:
        """A row for each bed and a column for each block out from the centre, averaged with its mirror image."""
        return self.windows[window]


def first_block_history(cover: CoverBeds) -> FloatArray:
    """The mean load on the two blocks next to the door, at each of `HISTORY`. It needs the beds' whole results."""
    histories = []
    for bed in cover.beds:
        pressures = np.array(bed["block_pressures"])
        middle = pressures.shape[1] // 2
        beside = pressures[:, [middle - ON_DOOR - 1, middle + ON_DOOR]].mean(axis=1)
        histories.append(np.interp(HISTORY * cover.apparatus.travel, bed["travel"], beside))
    return np.mean(histories, axis=0) / cover.overburden


def folded_pressures(bed: Result, window: Window) -> FloatArray:
    """One bed's pressure on each block out from the centre, averaged with its mirror image. In pascals."""
    start, end = _WINDOWS[window]
    share = np.array(bed["travel"]) / bed["travel"][-1]
    pressures = np.array(bed["block_pressures"])[(share > start + 1e-6) & (share <= end + 1e-6)].mean(axis=0)
    return (pressures + pressures[::-1])[pressures.size // 2 :] / 2


@dataclass(frozen=True)
class CoverSeries:
    """One material's covers, from the shallowest."""

    rods: ChosenRods
    covers: Sequence[CoverBeds]
    friction_angle: float
    """The one that the formulas take."""
    stands_for_tests: bool = False
    """The formulas stand for Adachi's measurements, so they keep the paper's angle whatever the rods have."""
    biaxial: tuple[float, float] | None = None
    """The friction and dilation angles that biaxial tests of these rods gave, if any were run."""

    @property
    def ratios(self) -> FloatArray:
        return np.array([cover.ratio for cover in self.covers])

    @property
    def true_angle(self) -> float:
        """The rods' friction angle: the biaxial one, or else the one that they were set to, or else the formulas'."""
        return self.biaxial[0] if self.biaxial else self.rods.friction_angle or self.friction_angle

    @cached_property
    def door(self) -> list[SampleMean]:
        """The door load at each cover. Loads fall with depth and their scatter with them, so its ratio is pooled."""
        return pooled([cover.door_loads for cover in self.covers], relative=True)

    @property
    def door_means(self) -> FloatArray:
        return np.array([load.mean for load in self.door])

    @property
    def judged_blocks(self) -> range:
        """The door's own blocks when it rises, and otherwise the three beside it."""
        if self.covers[0].apparatus.direction == "up":
            return range(ON_DOOR)
        return range(ON_DOOR, min(ON_DOOR + _JUDGED_BESIDE, *(cover.edges.size - 1 for cover in self.covers)))

    def by_block(self, loads: Callable[[CoverBeds], FloatArray]) -> list[list[SampleMean]]:
        """For each cover, the mean of each block. Each block's scatter is pooled over the covers that have it."""
        tables = [loads(cover) for cover in self.covers]
        means: list[list[SampleMean]] = [[] for _ in tables]
        for block in range(max(table.shape[1] for table in tables)):
            having = [index for index, table in enumerate(tables) if block < table.shape[1]]
            for index, mean in zip(having, pooled([tables[index][:, block] for index in having]), strict=True):
                means[index].append(mean)
        return means

    @cached_property
    def blocks(self) -> list[list[SampleMean]]:
        return self.by_block(CoverBeds.block_loads)

    @cached_property
    def walls(self) -> list[SampleMean]:
        """What the block at the wall gains as the door moves. At rest it carries γH, give or take a few rods."""
        return pooled([(cover.block_loads() - cover.block_loads("rest"))[:, -1] for cover in self.covers])

    @property
    def withheld(self) -> str:
        """Why nothing gets a verdict, if nothing does."""
        angle = self.rods.friction_angle
        if angle is None or self.stands_for_tests:
            return ""
        if same_ground(angle, self.friction_angle) or same_ground(self.true_angle, self.friction_angle):
            return ""
        return "The rods do not have the case's friction angle."

    def door_withheld(self, cover: CoverBeds) -> str:
        """Why this cover's door load gets no verdict, if it gets none."""
        return self.withheld or ("The material was fitted at this cover." if self.is_fitted(cover) else "")

    def blocks_withheld(self, cover: CoverBeds) -> str:
        """The same for its blocks."""
        if cover.apparatus.is_graded(self.rods.material):
            return "The larger rods at the sides draw load from these blocks."
        return self.withheld

    def is_fitted(self, cover: CoverBeds) -> bool:
        return cover.apparatus.direction == "down" and self.rods.is_fitted_at(cover.ratio)

    @property
    def tested(self) -> list[int]:
        """The places of the covers whose door loads can test a formula."""
        return [index for index, cover in enumerate(self.covers) if not self.door_withheld(cover)]
