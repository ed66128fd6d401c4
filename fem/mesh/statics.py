"""The displacements of a user's mesh, loaded as the circle is.

The lining gets its own copy of each interface node, and there both bodies' unknowns are normal and tangential.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fem.arrays import FloatArray, IndexArray, scatter, selection
from fem.contact import open_interface
from fem.lining.tunnel import Tunnel
from fem.mesh.cells import Cells, stiffness
from fem.mesh.interface import Interface, cross, leftward, side_quadrature
from fem.mesh.layout import Layout
from fem.ties import Block, TiedSystem

_LEVEL = 1e-6
_MOST_OPENING_NODES = 1500


@dataclass(frozen=True)
class State:
    """Arrays by node, in x and y. The lining's copies of the interface's nodes come last."""

    points: FloatArray
    blocks: Sequence[Cells]
    displacement: FloatArray
    """The ground's is since the initial state."""
    lining_forces: Sequence[tuple[Cells, FloatArray]]
    """What each cell of the lining takes at each of its nodes."""
    gap: FloatArray | None
    imbalance: float
    """The largest force left unbalanced at a node, over the largest load."""


def solve_statics(layout: Layout, line: Interface, tunnel: Tunnel, length: float, support: str) -> State:
    count = len(layout.points)
    points, copies = np.vstack([layout.points, layout.points[line.nodes]]), count + np.arange(line.nodes.size)
    in_lining = np.arange(count)
    in_lining[line.nodes] = copies
    blocks = [Cells(b.kind, in_lining[b.nodes], True) if b.is_lining else b for b in layout.blocks]
    # Rows are a node's own two directions. Normal and clockwise tangent make a reflection, which is its own inverse.
    axes = np.tile(np.eye(2), (len(points), 1, 1))
    axes[line.nodes] = axes[copies] = np.stack([line.normals, line.tangents], axis=1)
    matrices = [(block.unknowns, _turned_stiffness(points, block, tunnel, axes)) for block in blocks]

    def turn(vectors: FloatArray) -> FloatArray:
        return (axes @ vectors.reshape(-1, 2, 1))[..., 0]

    size, load = 2 * len(points), turn(_excavation_load(layout, tunnel, length, len(points))).ravel()
    fixed = _supports(layout, line, in_lining, tunnel, support)
    before = np.zeros(size)
    if tunnel.release:
        ground = [pair for pair, block in zip(matrices, blocks, strict=True) if not block.is_lining]
        absent = np.setdiff1d(np.arange(size), np.concatenate([unknowns.ravel() for unknowns, _ in ground]))
        unlined = TiedSystem(ground, size, fixed=np.union1d(fixed, absent), followers=fixed[:0], leaders=fixed[:0])
        before = unlined.solve(tunnel.release * load)
        del unlined

    sticks = np.flatnonzero(~line.on_plane if tunnel.bonded else line.sticking(points))
    followers, leaders = (np.concatenate([2 * nodes, 2 * nodes[sticks] + 1]) for nodes in (line.nodes, copies))
    system = TiedSystem(matrices, size, fixed=fixed, followers=followers, leaders=leaders)
    jump, remaining = np.zeros(size), (1 - tunnel.release) * load
    if tunnel.external:
        jump[followers] = -turn(tunnel.initial_displacement(points[:, 0], points[:, 1], length).T).ravel()[followers]

    def settle(start: FloatArray) -> FloatArray:
        """The second pass corrects the first one's rounding."""
        for _ in range(2):
            start = start + system.solve(remaining - _forces(matrices, start))
        return start

    after, gap = settle(jump), None
    if not tunnel.tension:
        if line.nodes.size > _MOST_OPENING_NODES:
            raise ValueError(f"an interface that opens may have {_MOST_OPENING_NODES} nodes, not {line.nodes.size:,}")
        jumps, closed = selection(2 * line.nodes, size), (_forces(matrices, after) - remaining)[2 * line.nodes]
        gap = open_interface(system.jump_stiffness(jumps), closed)
        after = settle(after + jumps @ gap)

    residual = remaining - _forces(matrices, after)
    residual[leaders] += residual[followers]
    residual[fixed] = residual[followers] = 0
    taken = [
        (block, (axes[block.nodes] @ (matrix @ after[unknowns][..., None]).reshape(*block.nodes.shape, 2, 1))[..., 0])
        for block, (unknowns, matrix) in zip(blocks, matrices, strict=True)
        if block.is_lining
    ]
    displacement = turn(before + after)
    if support == "traction":
        displacement -= _drift(layout, points, displacement)
    return State(points, blocks, displacement, taken, gap, float(np.abs(residual).max() / np.abs(load).max()))


def _turned_stiffness(points: FloatArray, block: Cells, tunnel: Tunnel, axes: FloatArray) -> FloatArray:
    matrices = stiffness(points, block, tunnel.lining if block.is_lining else tunnel.ground)
    touching = (axes[:, 0, 0] * axes[:, 1, 1] != 1)[block.nodes].any(axis=1)
    own, size = axes[block.nodes[touching]], block.nodes.shape[1]
    turning = np.einsum("cnij,nm->cnimj", own, np.eye(size)).reshape(-1, 2 * size, 2 * size)
    matrices[touching] = turning @ matrices[touching] @ turning.mT
    return matrices


def _forces(matrices: Sequence[Block], displacement: FloatArray) -> FloatArray:
    parts = [scatter(cells, matrix @ displacement[cells][..., None], displacement.size) for cells, matrix in matrices]
    return np.sum(parts, axis=0)


def _excavation_load(layout: Layout, tunnel: Tunnel, length: float, count: int) -> FloatArray:
    """The initial traction, taken off the wall."""
    values, positions, normals = side_quadrature(layout.points, layout.wall)
    traction = np.moveaxis(tunnel.initial_stress(positions[..., 1], length)[:2], 0, -1) * normals
    return scatter(2 * layout.wall[..., None] + np.arange(2), values.T @ traction, 2 * count)


def _supports(layout: Layout, line: Interface, in_lining: IndexArray, tunnel: Tunnel, support: str) -> IndexArray:
    points, sides = layout.points, layout.outer
    fixed = [
        2 * copy + np.where(np.isin(nodes, line.nodes), 1, axis)
        for axis, nodes in layout.planes.items()
        for copy in (nodes, in_lining[nodes])
    ]
    if support == "traction":
        # The load is in balance, so the pins that stop rigid motion carry nothing.
        outer = sides[:, 0]
        left, right = outer[points[outer, 0].argmin()], outer[points[outer, 0].argmax()]
        pins = [2 * left + axis for axis in (0, 1) if axis not in layout.planes]
        return np.concatenate([*fixed, pins, [] if layout.planes else [2 * right + 1]]).astype(np.intp)
    if layout.supported is not None:
        sides = sides[layout.supported[sides[:, :2]].all(axis=1)]
    elif tunnel.axis_depth is not None:
        sides = sides[(points[sides, 1] < points[:, 1].max() * (1 - _LEVEL)).any(axis=1)]
    if tunnel.ground_poisson_ratio == 0.5 and len(sides) == len(layout.outer):
        raise ValueError(
            "incompressible ground inside a held boundary cannot close the opening: use support 'traction'"
        )
    if support == "fixed":
        return np.concatenate([*fixed, 2 * sides.ravel(), 2 * sides.ravel() + 1])
    run = np.abs(points[sides[:, 1]] - points[sides[:, 0]])
    across = run.argmin(axis=1)
    if (run.min(axis=1) > _LEVEL * run.max(axis=1)).any() or {*across, *layout.planes} != {0, 1}:
        raise ValueError(
            "support 'rollers' needs an outer boundary of vertical and horizontal sides, with some of each"
        )
    return np.concatenate([*fixed, (2 * sides + across[:, None]).ravel()])


def _drift(layout: Layout, points: FloatArray, displacement: FloatArray) -> FloatArray:
    """The wall's mean rigid motion, which under traction alone depends only on where the pins are."""
    values, positions, normals = side_quadrature(points, layout.wall)
    weights, moved = np.linalg.norm(normals, axis=-1).ravel(), (values @ displacement[layout.wall]).reshape(-1, 2)
    middle, shift = (np.average(part, axis=0, weights=weights) for part in (positions.reshape(-1, 2), moved))
    if layout.planes:
        return shift * [axis not in layout.planes for axis in (0, 1)]
    arms = positions.reshape(-1, 2) - middle
    return shift + weights @ cross(arms, moved) / (weights @ (arms**2).sum(axis=1)) * leftward(points - middle)
