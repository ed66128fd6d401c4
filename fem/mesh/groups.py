"""From a file's groups to ground and lining, with every cell accounted for."""

import math
import os
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from fem.arrays import BoolArray, FloatArray, IndexArray
from fem.lining.tunnel import require
from fem.mesh.cells import Cells
from fem.mesh.files import read_source
from fem.mesh.layout import GroupSize, Layout, TunnelMesh, centred, survey
from fem.mesh.naming import find, listed
from fem.mesh.source import MOST_UNKNOWNS, Group, Holding, Source, concatenated
from fem.mesh.topology import among, joined, near

Groups = str | int | Sequence[str | int]
Chosen = Mapping[str, Sequence[tuple[str, Group]]]
"""For each argument of `read`, the names that it gave and the groups that they mean."""

_BODIES = ("ground", "lining", "excavated")


def read(
    path: str | os.PathLike[str],
    *,
    ground: Groups,
    lining: Groups,
    unit: float = 1.0,
    excavated: Groups | None = None,
    interface: Groups | None = None,
    outer_boundary: Groups | None = None,
) -> TunnelMesh:
    """Read a Gmsh (2.2 or 4.1), Abaqus or VTU mesh of one lined opening, with y upward.

    Each group is a name or a number, or a list of them. `unit` is the length of one unit of the file's coordinates.
    Cells of the core are left out only if `excavated` names them. The interface and the outer boundary are found from
    the geometry: `interface` is checked against it, and `outer_boundary` limits the supports to a part of it.
    A mesh that cannot be used raises `ValueError` with the cause.
    """
    require("unit", unit, 0 < unit < math.inf, "positive and finite")
    optional = {"excavated": excavated, "interface": interface, "outer_boundary": outer_boundary}
    named = {"ground": ground, "lining": lining} | {key: names for key, names in optional.items() if names is not None}
    try:
        return _tunnel(read_source(Path(path)), named, unit)
    except ValueError as error:
        raise ValueError(f"the mesh {Path(path).name} cannot be used: {error}") from error


def _tunnel(source: Source, named: Mapping[str, Groups], unit: float) -> TunnelMesh:
    if not source.blocks:
        raise ValueError("it has no 2-D cells. Gmsh saves only what is in a physical group, so group the surfaces")
    chosen, notes = _choose(source, named)
    blocks = _sort_cells(source, chosen)
    if left_out := sum(len(nodes) for _, nodes in source.blocks) - sum(len(block.nodes) for block in blocks):
        notes.append(f"{left_out:,} excavated cells are left out of the model")
    used = np.unique(concatenated(block.nodes for block in blocks))
    if 2 * used.size > MOST_UNKNOWNS:
        raise ValueError(f"it has {2 * used.size:,} unknowns, and the limit is {MOST_UNKNOWNS:,}")
    _check_planar(source.points[used])

    # Each of the file's nodes gets its number in the model, or −1.
    same = np.arange(len(source.points)) if source.parts is None else joined(source.points, blocks, source.parts)
    kept = np.unique(same[used])
    number = np.full(len(source.points), -1)
    number[kept] = np.arange(kept.size)
    number = number[same]
    if kept.size < used.size:
        notes.append(f"The file's separate meshes are joined at {used.size - kept.size:,} nodes that coincide")
    layout = survey(source.points[kept, :2], [Cells(b.kind, number[b.nodes], b.is_lining) for b in blocks])

    sizes = [GroupSize(key, name, len(group.members), 0) for key in _BODIES for name, group in chosen.get(key, ())]
    tagged: dict[str, BoolArray] = {}
    for key, sides in (("interface", layout.interface), ("outer_boundary", layout.outer)):
        for name, group in chosen.get(key, ()):
            on = _on(sides, group, number)
            if not on.any():
                place = "where ground meets lining" if key == "interface" else "on the ground's outer boundary"
                raise ValueError(f"the group {name!r}, named as {key}, is not {place}")
            if key == "outer_boundary":
                notes += _not_held(layout, name, group, number)
            sizes.append(GroupSize(key, name, 0, int(on.sum())))
            tagged[key] = on | tagged.get(key, False)
    if "interface" in chosen:
        _check_interface(layout, number[concatenated(group.members for _, group in chosen["interface"])])
    return centred(layout, unit=unit, supported=tagged.get("outer_boundary"), notes=notes, groups=sizes)


def _choose(source: Source, named: Mapping[str, Groups]) -> tuple[Chosen, list[str]]:
    chosen = {}
    notes = list(source.notes)
    for key, given in named.items():
        names = list(given) if isinstance(given, Sequence | np.ndarray) and not isinstance(given, str) else [given]
        require(key, given, bool(names), "at least one group")
        wanted: list[Holding] = ["cells"] if key in _BODIES else ["sides", "nodes"]
        matches = [find(source, key, name, wanted) for name in names]
        chosen[key] = [(str(name), group) for name, (group, _) in zip(names, matches, strict=True)]
        notes += [note for _, of_match in matches for note in of_match]
    return chosen, notes


def _sort_cells(source: Source, chosen: Chosen) -> list[Cells]:
    starts = np.cumsum([0, *(len(nodes) for _, nodes in source.blocks)])
    roles = np.zeros((starts[-1], len(_BODIES)), dtype=bool)
    blocks = []
    for column, key in enumerate(_BODIES):
        roles[concatenated(group.members for _, group in chosen.get(key, ())), column] = True
    for (kind, nodes), start, role in zip(source.blocks, starts, np.split(roles, starts[1:-1]), strict=False):
        count = role.sum(axis=1)
        if (count > 1).any():
            place = near(source.points, nodes[count > 1][0])
            keys = ", ".join(key for key in _BODIES if key in chosen)
            raise ValueError(f"{(count > 1).sum():,} cells are in more than one of {keys}, {place}")
        if (stray := np.flatnonzero(count == 0)).size:
            holders = listed(g for g in source.groups if g.holds == "cells" and np.isin(g.members, start + stray).any())
            raise ValueError(
                f"{stray.size:,} cells are neither ground nor lining, {near(source.points, nodes[stray[0]])}"
                f" (their groups: {holders}). Add them to ground, lining or excavated"
            )
        blocks += [Cells(kind, nodes[role[:, i]], i == 1) for i in (0, 1) if role[:, i].any()]
    if len({block.quadratic for block in blocks}) > 1:
        raise ValueError("it mixes linear and quadratic cells, whose sides do not join")
    return blocks


def _on(sides: IndexArray, group: Group, number: IndexArray) -> BoolArray:
    """Which of these sides a group holds: as lines, or as nodes at both their ends."""
    members = number[group.members]
    if group.holds == "nodes":
        return np.isin(sides[:, 0], members) & np.isin(sides[:, 1], members)
    # A quadratic side may be given as two straight lines.
    return among(sides[:, :2], members) | among(sides[:, [0, -1]], members)


def _not_held(layout: Layout, name: str, group: Group, number: IndexArray) -> list[str]:
    """A group that strays from the outer boundary may be the wrong one. A plane of symmetry has its own support."""
    nodes = np.unique(number[group.members])
    stray = np.setdiff1d(nodes[nodes >= 0], concatenated([layout.outer, layout.mirrors]))
    if stray.size == 0:
        return []
    return [
        f"{stray.size:,} nodes of the group {name!r}, named as outer_boundary, are not on the outer boundary and are"
        f" not held; one is {near(layout.points, stray[0])}"
    ]


def _check_interface(layout: Layout, tagged: IndexArray) -> None:
    corners = concatenated(block.nodes[:, : block.corners] for block in layout.blocks)
    if (wrong := corners[np.isin(corners, layout.interface) != np.isin(corners, tagged)]).size:
        place = near(layout.points, wrong[0])
        raise ValueError(f"the group named as interface is not where ground meets lining, {place}")


def _check_planar(points: FloatArray) -> None:
    if not (np.abs(points) < 1e100).all():
        raise ValueError("a node's coordinate is not a finite number")
    extents = np.ptp(points, axis=0)
    if extents[2:].sum() > 1e-6 * extents.max():
        raise ValueError("its nodes do not lie in a plane of constant z: the section must be drawn in x and y")
