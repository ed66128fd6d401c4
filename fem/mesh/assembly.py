"""Ground and lining as two bodies: their supports, the ties between them, and the loads of the excavation.

The lining gets its own copy of each interface node, and there both bodies' unknowns are normal and tangential.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fem.arrays import BoolArray, FloatArray, IndexArray, scatter, selection
from fem.lining.tunnel import Tunnel
from fem.mesh import elasticity
from fem.mesh.cells import Cells
from fem.mesh.interface import Interface, side_quadrature
from fem.mesh.layout import Layout
from fem.mesh.supports import fixed_unknowns


@dataclass(frozen=True)
class Assembly:
    """The lining's copies of the interface's nodes come last. Vectors are in each node's own two directions."""

    layout: Layout
    line: Interface
    tunnel: Tunnel
    length: float
    """The model's unit of length, in the caller's units."""
    support: str
    points: FloatArray
    blocks: Sequence[Cells]
    turn: sparse.csr_array
    """From x and y to each node's own directions, and back."""
    fixed: IndexArray
    ties: IndexArray
    """A row of the ground's unknowns over a row of the lining's that they follow."""
    load: FloatArray
    """The initial traction, taken off the wall."""
    water_load: FloatArray
    """The part of `load` that is the water's. It holds the wall until the lining is placed."""

    @property
    def ground_blocks(self) -> list[Cells]:
        return [block for block in self.blocks if not block.is_lining]

    @property
    def lining_blocks(self) -> list[Cells]:
        return [block for block in self.blocks if block.is_lining]

    @property
    def in_ground(self) -> BoolArray:
        """Which nodes are the ground's."""
        nodes = np.concatenate([block.nodes.ravel() for block in self.ground_blocks])
        return np.bincount(nodes, minlength=len(self.points)) > 0

    @property
    def fixed_before_lining(self) -> IndexArray:
        """A lining that is not yet placed has no stiffness, so its unknowns are held too."""
        return np.union1d(self.fixed, np.flatnonzero(np.repeat(~self.in_ground, 2)))

    @property
    def gaps(self) -> sparse.csc_array:
        """For each node of the interface, the displacement that moves the ground a unit off the lining."""
        return selection(2 * self.line.nodes, self.points.size)

    def stiffness(self, *, of_lining: bool) -> sparse.csr_array:
        blocks = self.lining_blocks if of_lining else self.ground_blocks
        material = self.tunnel.lining if of_lining else self.tunnel.ground
        return self.turn @ sum(elasticity.stiffness(self.points, block, material) for block in blocks) @ self.turn

    def misfit(self) -> FloatArray:
        """The jump across the ties, by which a lining under external load follows the wall's initial displacement."""
        jump = np.zeros(self.points.size)
        if self.tunnel.external:
            moved = self.tunnel.initial_displacement(self.points[:, 0], self.points[:, 1], self.length)
            jump[self.ties[0]] = -(self.turn @ moved.T.ravel())[self.ties[0]]
        return jump


def assemble(layout: Layout, line: Interface, tunnel: Tunnel, length: float, support: str) -> Assembly:
    count = len(layout.points)
    points = np.vstack([layout.points, layout.points[line.nodes]])
    copies = count + np.arange(line.nodes.size)
    in_lining = np.arange(count)
    in_lining[line.nodes] = copies
    blocks = [Cells(block.kind, in_lining[block.nodes], True) if block.is_lining else block for block in layout.blocks]
    # Rows are a node's own two directions. Normal and clockwise tangent make a reflection, which is its own inverse.
    axes = np.tile(np.eye(2), (len(points), 1, 1))
    axes[line.nodes] = axes[copies] = np.stack([line.normals, line.tangents], axis=1)
    turn = sparse.csr_array(sparse.bsr_array((axes, np.arange(len(points)), np.arange(len(points) + 1))))
    turn.eliminate_zeros()
    sticks = np.flatnonzero(~line.on_plane if tunnel.bonded else line.sticking(points))
    return Assembly(
        layout=layout,
        line=line,
        tunnel=tunnel,
        length=length,
        support=support,
        points=points,
        blocks=blocks,
        turn=turn,
        fixed=fixed_unknowns(layout, line, in_lining, tunnel, support),
        ties=np.array([np.concatenate([2 * nodes, 2 * nodes[sticks] + 1]) for nodes in (line.nodes, copies)]),
        load=turn @ _excavation_load(points, layout, tunnel, length),
        water_load=turn @ _water_load(points, layout, tunnel, length),
    )


def _excavation_load(points: FloatArray, layout: Layout, tunnel: Tunnel, length: float) -> FloatArray:
    """What the ground's weight and initial stress leave unbalanced at the wall once the core has gone.

    This is the initial traction, taken off the wall. As an integral over cells it needs no `FacetBasis`, whose inverse
    map may not converge in a thin or strongly curved cell.
    """
    weight = -np.diff(tunnel.initial_stress(np.array([0.0, 1.0]), length)[1])[0]
    total = np.zeros(points.size)
    on_wall = np.isin(np.arange(len(points)), layout.wall)
    for block in (block for block in layout.blocks if not block.is_lining):
        total += elasticity.load(
            points,
            Cells(block.kind, block.nodes[on_wall[block.nodes].any(axis=1)]),
            force=lambda x, y: np.array([0 * x, 0 * y + weight]),
            stress=lambda x, y: tunnel.initial_stress(y, length),
        )
    return total * np.repeat(on_wall, 2)


def _water_load(points: FloatArray, layout: Layout, tunnel: Tunnel, length: float) -> FloatArray:
    values, positions, normals = side_quadrature(points, layout.wall)
    forces = values.T @ (-tunnel.pore_pressure(positions[..., 1:], length) * normals)
    return scatter(2 * layout.wall[..., None] + np.arange(2), forces, points.size)
