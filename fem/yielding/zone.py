"""Where the ground has yielded."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fem.arrays import FloatArray, IndexArray
from fem.mesh.cells import Cells, averaged_at_nodes
from fem.yielding.excavation import Excavated
from fem.yielding.ground import ROUNDING

_BESIDE = 1e-9
"""A ray is moved this far into the ground, off any plane of symmetry that it runs along."""


@dataclass(frozen=True)
class Zone:
    """Nodes from the tunnel's axis, in the caller's units, with a `level` that is positive where ground has yielded."""

    points: FloatArray
    blocks: list[Cells]
    level: FloatArray

    def has_yielded(self, nodes: IndexArray) -> bool:
        return bool((self.level[nodes] > 0).any())

    def reach(self, axis: int) -> float | None:
        """How far the yield runs unbroken from the wall: sideways along axis 0, or up along axis 1.

        None if the mesh has no ground there.
        """
        # A half or quarter model may lie on either side of its planes.
        flip = np.where(self.points.max(axis=0) > _BESIDE * np.ptp(self.points), 1, -1)
        points = self.points * flip
        start, end = np.concatenate([_edges(block) for block in self.blocks]).T
        aside = points[:, 1 - axis] - _BESIDE * np.hypot(*points.T)
        crossing = aside[start] * aside[end] < 0
        start, end = start[crossing], end[crossing]
        share = aside[start] / (aside[start] - aside[end])
        distance, level = (at[start] + share * (at[end] - at[start]) for at in (points[:, axis], self.level))
        ahead = np.argsort(distance)[np.count_nonzero(distance <= 0) :]
        return _first_zero(distance[ahead], level[ahead]) if ahead.size else None

    def outlines(self) -> list[FloatArray]:
        """The yielded part of every cell that has one, as a polygon (corner, 2)."""
        polygons = []
        for block in self.blocks:
            rims = _rims(block)
            polygons += [np.array(list(self._clipped(rim))) for rim in rims[(self.level[rims] > 0).any(axis=1)]]
        return polygons

    def _clipped(self, rim: IndexArray) -> Iterator[FloatArray]:
        for start, end in zip(rim, np.roll(rim, -1), strict=True):
            here, there = self.level[start], self.level[end]
            if here > 0:
                yield self.points[start]
            if (here > 0) != (there > 0):
                yield self.points[start] + here / (here - there) * (self.points[end] - self.points[start])


def zone_of(excavated: Excavated) -> Zone:
    """Outside the zone the level is the nearest that the ground came to yield, and inside it what flow has relieved.

    Together they pass through the zone's edge almost without a kink, so it can be placed within a cell.
    """
    body = excavated.body
    assembly = body.assembly
    end = excavated.end
    level = np.where(end.relief > 0, end.relief, np.minimum(end.nearest_yield, -ROUNDING))
    in_cells = body.points.at_nodes(level[:, None])
    at_nodes = averaged_at_nodes(assembly.ground_blocks, in_cells, len(assembly.points))[:, 0]
    if not end.relief.any():
        at_nodes = np.minimum(at_nodes, 0)
    return Zone(assembly.length * assembly.points, assembly.ground_blocks, at_nodes)


def _rims(block: Cells) -> IndexArray:
    """Each cell's nodes in order round its sides."""
    return block.sides()[..., ::2].reshape(len(block.nodes), -1)


def _edges(block: Cells) -> IndexArray:
    rims = _rims(block)
    return np.column_stack([rims.ravel(), np.roll(rims, -1, axis=1).ravel()])


def _first_zero(distance: FloatArray, level: FloatArray) -> float:
    """Where the level first stops being positive; the first or last distance if it never is, or always is."""
    elastic = np.flatnonzero(level <= 0)
    if elastic.size == 0:
        return float(distance[-1])
    if (first := elastic[0]) == 0:
        return float(distance[0])
    return float(np.interp(0, level[[first, first - 1]], distance[[first, first - 1]]))
