"""The displacements and stresses of a mesh in elastic ground, loaded as the circle is."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fem.arrays import FloatArray
from fem.contact import open_interface
from fem.mesh import elasticity
from fem.mesh.assembly import Assembly
from fem.mesh.cells import Cells, averaged_at_nodes
from fem.mesh.constraints import Constrained
from fem.mesh.interface import cross, leftward, side_quadrature
from fem.mesh.layout import Layout

_MOST_OPENING_NODES = 1500
_UNBALANCED = 1e-4


@dataclass(frozen=True)
class State:
    """Arrays by node, in x and y. The lining's copies of the interface's nodes come last."""

    points: FloatArray
    blocks: Sequence[Cells]
    displacement: FloatArray
    """The ground's is since the initial state."""
    stress: FloatArray
    """The change of (σxx, σyy, σxy) since then, tension positive."""
    lining_forces: Sequence[tuple[Cells, FloatArray]]
    """What each cell of the lining takes at each of its nodes."""
    gap: FloatArray | None
    imbalance: float
    """The largest force left unbalanced at a node, over the largest load."""


def solve_statics(assembly: Assembly) -> State:
    tunnel = assembly.tunnel
    stiffness = assembly.stiffness(of_lining=False)
    released = tunnel.release * (assembly.load - assembly.water_load)
    before = np.zeros_like(released)
    if tunnel.release:
        before = Constrained(stiffness, assembly.fixed_before_lining).settle(released, before)

    stiffness = stiffness + assembly.stiffness(of_lining=True)
    system = Constrained(stiffness, assembly.fixed, assembly.ties)
    remaining = assembly.load - released
    after = system.settle(remaining, assembly.misfit())
    gap = None
    if not tunnel.tension:
        if (count := assembly.line.nodes.size) > _MOST_OPENING_NODES:
            raise ValueError(f"an interface that opens may have {_MOST_OPENING_NODES} nodes, not {count:,}")
        # Water fills a gap, so the faces part where the effective force would be a tension.
        closed = assembly.gaps.T @ (stiffness @ after - remaining + assembly.water_load)
        gap = open_interface(system.jump_stiffness(assembly.gaps), closed)
        after = system.settle(remaining, after + assembly.gaps @ gap)

    imbalance = float(np.abs(system.unbalanced(remaining, after)).max() / np.abs(assembly.load).max())
    if not imbalance < _UNBALANCED:
        raise ValueError("the mesh cannot be brought into balance: a part is free to move, or its cells are too thin")
    displacement = (assembly.turn @ (before + after)).reshape(-1, 2)
    in_ground = [
        elasticity.stresses(assembly.points, block, tunnel.ground, displacement) for block in assembly.ground_blocks
    ]
    return state_of(assembly, displacement, in_ground, gap, imbalance)


def state_of(
    assembly: Assembly,
    displacement: FloatArray,
    ground_stresses: Sequence[FloatArray],
    gap: FloatArray | None,
    imbalance: float,
) -> State:
    """Add what follows for the elastic lining. `ground_stresses` are (cell, node, 3) for each block of the ground."""
    points = assembly.points
    lining = assembly.tunnel.lining
    blocks = assembly.lining_blocks
    forces = [(block, elasticity.cell_forces(points, block, lining, displacement)) for block in blocks]
    stresses = [elasticity.stresses(points, block, lining, displacement) for block in blocks]
    stress = averaged_at_nodes([*assembly.ground_blocks, *blocks], [*ground_stresses, *stresses], len(points))
    if assembly.support == "traction":
        displacement = displacement - _drift(assembly.layout, points, displacement)
    return State(points, assembly.blocks, displacement, stress, forces, gap, imbalance)


def _drift(layout: Layout, points: FloatArray, displacement: FloatArray) -> FloatArray:
    """The wall's mean rigid motion, which under traction alone depends only on where the pins are."""
    values, positions, normals = side_quadrature(points, layout.wall)
    weights = np.linalg.norm(normals, axis=-1).ravel()
    moved = (values @ displacement[layout.wall]).reshape(-1, 2)
    middle, shift = (np.average(part, axis=0, weights=weights) for part in (positions.reshape(-1, 2), moved))
    if layout.planes:
        return shift * [axis not in layout.planes for axis in (0, 1)]
    arms = positions.reshape(-1, 2) - middle
    return shift + weights @ cross(arms, moved) / (weights @ (arms**2).sum(axis=1)) * leftward(points - middle)
