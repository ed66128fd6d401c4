"""A mesh as its file gives it, in the same terms whatever the format."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from fem.arrays import FloatArray, IndexArray

MOST_UNKNOWNS = 1_000_000
MOST_NODES = MOST_UNKNOWNS // 2
MOST_DECLARED = 4 * MOST_NODES

Block = tuple[str, IndexArray]
"""Cells of one kind, by meshio's name for it, and their nodes. A line's two ends come first."""
Holding = Literal["cells", "sides", "nodes"]


@dataclass(frozen=True)
class Group:
    names: tuple[str, ...]
    members: IndexArray
    """Cells by their place in all the blocks together, sides as rows of two nodes, or nodes."""
    holds: Holding = "cells"
    other_names: tuple[str, ...] = ()
    """They count only where no group has them among its `names`."""


@dataclass(frozen=True)
class Source:
    points: FloatArray
    blocks: Sequence[Block]
    """The 2-D cells, each once, in one block for each kind."""
    groups: Sequence[Group]
    parts: IndexArray | None = None
    """For each point, which of several separately numbered meshes it belongs to."""
    notes: tuple[str, ...] = ()
    advice: str = ""
    """Why a group may be missing from this file."""


def check_declared(what: str, count: int, most: int = MOST_DECLARED) -> None:
    if count > most:
        raise ValueError(f"the file has {count:,} {what}, and the limit is {most:,}")


def positions(labels: IndexArray, wanted: IndexArray) -> IndexArray:
    """Where each wanted label stands among the labels, or −1."""
    if labels.size == 0:
        return np.full(np.shape(wanted), -1)
    order = np.argsort(labels)
    places = order[np.minimum(np.searchsorted(labels, wanted, sorter=order), labels.size - 1)]
    return np.where(labels[places] == wanted, places, -1)


def concatenated(arrays: Iterable[IndexArray]) -> IndexArray:
    return np.concatenate([np.zeros(0, dtype=np.intp), *(np.ravel(array) for array in arrays)])


def gather(points: FloatArray, blocks: Sequence[Block], groups: Iterable[Group]) -> Source:
    """From blocks that include lines and points. A group of mixed cells becomes one group for each dimension."""
    if any(((nodes < 0) | (nodes >= len(points))).any() for _, nodes in blocks):
        raise ValueError("a cell names a node that the file does not have")
    kinds = np.repeat(np.arange(len(blocks)), [len(nodes) for _, nodes in blocks])
    ends = np.zeros((kinds.size, 2), dtype=np.intp)
    place = np.zeros(kinds.size, dtype=np.intp)
    dimension = np.zeros(kinds.size, dtype=int)
    surfaces = list[Block]()
    for kind in sorted({kind for kind, nodes in blocks if len(nodes)}):
        alike = [index for index, (other, _) in enumerate(blocks) if other == kind]
        rows = np.isin(kinds, alike)
        nodes = np.concatenate([blocks[index][1] for index in alike])
        if kind == "vertex":
            ends[rows] = nodes
        elif kind.startswith("line"):
            dimension[rows] = 1
            ends[rows] = nodes[:, :2]
        else:
            # Gmsh 2.2 repeats a cell for each group that holds it, and reverses it for a group that says so.
            _, first, copy = np.unique(np.sort(nodes, axis=1), axis=0, return_index=True, return_inverse=True)
            dimension[rows] = 2
            place[rows] = sum(len(cells) for _, cells in surfaces) + copy.ravel()
            surfaces.append((kind, nodes[first]))

    parted = []
    for group in groups:
        if group.holds == "cells":
            vertices, lines, cells = (group.members[dimension[group.members] == wanted] for wanted in range(3))
            parted += [
                replace(group, members=np.unique(place[cells])),
                replace(group, members=ends[lines], holds="sides"),
                replace(group, members=ends[vertices, 0], holds="nodes"),
            ]
        else:
            parted.append(group)
    return Source(points, surfaces, [group for group in parted if group.members.size])
