"""A finer model of the same geometry, for the error estimate."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fem.arrays import FloatArray
from fem.mesh.cells import Cells, node_positions, shapes
from fem.mesh.layout import Layout, survey
from fem.mesh.topology import among

_RAISED = {3: "triangle6", 4: "quad9"}
_QUARTERS = {
    3: [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]],
    4: [[0, 4, 8, 7], [4, 1, 5, 8], [8, 5, 2, 6], [7, 8, 6, 3]],
}


def finer_layout(layout: Layout) -> Layout:
    finer = survey(*refined(layout.points, layout.blocks))
    if layout.supported is None:
        return finer
    # A finer side is an old one, or runs from an end of an old one to its middle.
    named = layout.outer[layout.supported]
    return replace(finer, supported=among(finer.outer[:, :2], named[:, [0, 1, 0, -1, 1, -1]].reshape(-1, 2)))


def refined(points: FloatArray, blocks: Sequence[Cells]) -> tuple[FloatArray, list[Cells]]:
    """Linear cells become quadratic, and quadratic ones are cut in four. The old nodes keep their numbers."""
    linear = []
    positions = []
    for block in blocks:
        kind = _RAISED[block.corners]
        nodes = block.nodes
        plain = "triangle" if block.corners == 3 else "quad"
        if block.kind == "quad8":
            centres = shapes(block.kind, np.full((2, 1), 0.5))[0][0] @ points[nodes]
            nodes = np.column_stack([nodes, len(points) + np.arange(len(nodes))])
            points = np.vstack([points, centres])
        pieces = np.array(_QUARTERS[block.corners] if block.quadratic else [range(block.corners)])
        reference = node_positions(kind)
        inside = reference[:, pieces] @ shapes(plain, reference)[0].T
        mapped = shapes(block.kind, inside.reshape(2, -1))[0] @ points[block.nodes]
        linear.append(Cells(plain, nodes[:, pieces].reshape(-1, block.corners), block.is_lining))
        positions.append(mapped.reshape(-1, reference.shape[1], 2))

    # A new node is known by the two corners that it lies between: a side's, or a diagonal's.
    keys = []
    for block in linear:
        pairs = np.concatenate([block.sides(), block.nodes[:, None, [0, 2]]], axis=1)[:, : 2 * block.corners - 3]
        keys.append(pairs.min(axis=-1) * len(points) + pairs.max(axis=-1))
    known = np.unique(np.concatenate([key.ravel() for key in keys]))
    added = np.empty((known.size, 2))
    raised = []
    for block, key, position in zip(linear, keys, positions, strict=True):
        new = np.searchsorted(known, key)
        added[new] = position[:, block.corners :]
        raised.append(Cells(_RAISED[block.corners], np.hstack([block.nodes, len(points) + new]), block.is_lining))
    return np.vstack([points, added]), raised
