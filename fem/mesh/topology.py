"""How cells join, and the faults that make a mesh unusable."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from fem.arrays import BoolArray, FloatArray, IndexArray
from fem.mesh.cells import Cells, determinants, node_positions, quadrature

_REVERSED = {3: [0, 2, 1, 5, 4, 3], 4: [0, 3, 2, 1, 7, 6, 5, 4, 8]}
_SAME_PLACE = 1e-3
"""Nodes of two meshes coincide within this share of the shortest side at each."""
_CRACK_TIP = -0.995
"""The cosine of a boundary's turn that only the end of a slit makes."""


def near(points: FloatArray, nodes: IndexArray) -> str:
    """Where to look, in the file's coordinates."""
    x, y = points[np.ravel(nodes), :2].mean(axis=0)
    return f"near ({x:.9g}, {y:.9g})"


@dataclass(frozen=True)
class Sides:
    """Every side of every cell, each with its cell on the left."""

    nodes: IndexArray
    cell: IndexArray
    is_lining: BoolArray
    twin: IndexArray
    """The same side in the neighbouring cell, or −1."""


def oriented(points: FloatArray, blocks: Sequence[Cells]) -> tuple[list[Cells], Sides]:
    """The cells, all anticlockwise. Meshers turn whole surfaces either way; a single turned cell is a fault."""
    turned = []
    clockwise = []
    for block in blocks:
        backward = _is_clockwise(points, block)
        order = _REVERSED[block.corners][: block.nodes.shape[1]]
        turned.append(
            Cells(block.kind, np.where(backward[:, None], block.nodes[:, order], block.nodes), block.is_lining)
        )
        clockwise.append(backward)
    sides = _sides(points, turned)
    backward = np.concatenate(clockwise)

    inner = np.flatnonzero((sides.twin >= 0) & (sides.is_lining == sides.is_lining[sides.twin]))
    cell = sides.cell[inner]
    neighbour = sides.cell[sides.twin[inner]]
    neighbours, alike = (np.bincount(cell, w, backward.size) for w in (None, backward[cell] == backward[neighbour]))
    if (alone := np.flatnonzero((neighbours > 1) & (alike == 0))).size:
        place = near(points, sides.nodes[sides.cell == alone[0], 0])
        raise ValueError(f"a cell is inverted {place}: its nodes run the other way round from all its neighbours'")
    pieces = components(cell, neighbour, backward.size)[sides.cell]
    for name, part in (("lining", sides.is_lining), ("ground", ~sides.is_lining)):
        labels, first, sizes = np.unique(pieces[part], return_index=True, return_counts=True)
        if labels.size > 1:
            place = near(points, sides.nodes[part][first[sizes.argmin()]])
            raise ValueError(f"the {name} is in {labels.size} parts that are not joined; one is {place}")
    return turned, sides


def _is_clockwise(points: FloatArray, block: Cells) -> BoolArray:
    inside, at_nodes = (
        determinants(points, block, at) for at in (quadrature(block.kind)[0], node_positions(block.kind))
    )
    mean = inside.mean(axis=1, keepdims=True)
    size = np.ptp(points[block.nodes], axis=1).max(axis=1)
    flat = (np.abs(mean[:, 0]) <= 1e-12 * size**2) | (np.diff(np.sort(block.nodes), axis=1) == 0).any(axis=1)
    # A corner of exactly 180° has no area of its own, and does no harm.
    folded = (inside * mean <= 0).any(axis=1) | (at_nodes * mean < -1e-3 * mean**2).any(axis=1)
    for wrong, fault in ((flat, "degenerate, with no area or a repeated node"), (folded, "inverted or folded")):
        if wrong.any():
            raise ValueError(f"{wrong.sum():,} cell(s) are {fault}, the first {near(points, block.nodes[wrong][0])}")
    return mean[:, 0] < 0


def _sides(points: FloatArray, blocks: Sequence[Cells]) -> Sides:
    nodes = np.concatenate([block.sides().reshape(len(block.nodes) * block.corners, -1) for block in blocks])
    corners = np.concatenate([np.full(len(block.nodes), block.corners) for block in blocks])
    is_lining = np.concatenate([np.full(len(block.nodes) * block.corners, block.is_lining) for block in blocks])
    forward, backward = nodes[:, 0] * len(points) + nodes[:, 1], nodes[:, 1] * len(points) + nodes[:, 0]
    order = np.argsort(forward)
    if (repeated := order[1:][np.diff(forward[order]) == 0]).size:
        raise ValueError(f"cells overlap {near(points, nodes[repeated[0]])}: one is inverted, or is given twice")
    twin = order[np.minimum(np.searchsorted(forward[order], backward), order.size - 1)]
    twin = np.where(forward[twin] == backward, twin, -1)
    if (apart := np.flatnonzero((twin >= 0) & (nodes[:, 2:] != nodes[twin, 2:]).any(axis=1))).size:
        raise ValueError(f"cells are not joined {near(points, nodes[apart[0]])}: they share a side but not its middle")
    return Sides(nodes, np.repeat(np.arange(corners.size), corners), is_lining, twin)


def components(first: IndexArray, second: IndexArray, count: int) -> IndexArray:
    """A label for each of `count` things, the same for those that these pairs connect."""
    return connected_components(sparse.coo_array((np.ones(first.size), (first, second)), (count, count)), False)[1]


def among(sides: IndexArray, others: IndexArray) -> BoolArray:
    """Which of these pairs of nodes are among the others, either way round."""
    ours, theirs = (pairs.min(axis=1).astype(np.int64) * 2**32 + pairs.max(axis=1) for pairs in (sides, others))
    return np.isin(ours, theirs)


def joined(points: FloatArray, blocks: Sequence[Cells], parts: IndexArray) -> IndexArray:
    """For each node, the first node that lies on it in another part, or else itself."""
    sides = np.concatenate([block.sides().reshape(-1, 2 + block.quadratic) for block in blocks])
    used = np.unique(sides)
    reach = np.full(len(points), np.inf)
    if np.ptp(parts[used]) == 0:
        return np.arange(len(points))
    np.minimum.at(reach, sides, _SAME_PLACE * np.linalg.norm(np.diff(points[sides[:, :2]], axis=1), axis=2))
    close = used[KDTree(points[used, :2]).query(points[used, :2], 2)[0][:, 1] < reach[used]]
    neighbours = KDTree(points[close, :2]).query_ball_point(points[close, :2], reach[close])
    first = np.repeat(close, [len(nearby) for nearby in neighbours])
    second = close[[index for nearby in neighbours for index in nearby]]
    across = parts[first] != parts[second]
    labels = components(first[across], second[across], len(points))
    return np.unique(labels, return_index=True)[1][labels]


def check_free_sides(points: FloatArray, free: IndexArray) -> None:
    """Refuse the slits left by doubled or hanging nodes, which would otherwise be solved as cracks."""
    run = points[free[:, 1]] - points[free[:, 0]]
    length = np.hypot(*run.T)
    starts, first, counts = np.unique(free[:, 0], return_index=True, return_counts=True)
    if (
        doubled := np.flatnonzero(KDTree(points[starts]).query(points[starts], 2)[0][:, 1] < 1e-4 * length[first])
    ).size:
        place = near(points, starts[doubled[0]])
        raise ValueError(
            f"its parts are not joined: {doubled.size:,} nodes lie on others, the first {place}. Merge them"
        )
    following = first[np.searchsorted(starts, free[:, 1])]
    tips = free[(run * run[following]).sum(axis=1) < _CRACK_TIP * length * length[following], 1]
    if (faults := np.concatenate([starts[counts > 1], tips])).size:
        raise ValueError(f"its cells are not joined side to side {near(points, faults[0])}")


def chained(sides: IndexArray) -> IndexArray | None:
    """The sides in walking order, or None if they make more than one line."""
    leaving = {int(start): index for index, start in enumerate(sides[:, 0])}
    node = int([*np.setdiff1d(sides[:, 0], sides[:, 1]), sides[0, 0]][0])
    order = []
    while node in leaving:
        order.append(leaving.pop(node))
        node = int(sides[order[-1], 1])
    return sides[order] if len(order) == len(sides) else None
