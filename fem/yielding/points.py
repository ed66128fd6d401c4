"""The ground's quadrature points, and their strains from scikit-fem's bases.

Plastic flow ties a point's change of volume to its shear, so a cell with too many points locks. Eight-node cells get
four points and six-node cells three. In the other quadrilaterals the change of volume is projected (B-bar).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import skfem
from scipy import sparse
from skfem.quadrature import get_quadrature

from fem.arrays import FloatArray
from fem.mesh.cells import ELEMENTS, Cells, node_positions, shapes
from fem.mesh.elasticity import bases, pressure_basis

_DEGREES = {"triangle6": 2, "quad": 3, "quad8": 3, "quad9": 5}
_FITTED_BY = {"triangle6": "triangle", "quad": "quad", "quad8": "quad", "quad9": "quad9"}
"""The kind of cell whose shape functions pass through the values at the points."""
_PROJECTED = ("quad", "quad9")


@dataclass(frozen=True)
class Points:
    """All the points of all the blocks, cell after cell."""

    blocks: Sequence[Cells]
    heights: FloatArray
    areas: FloatArray
    strain: sparse.csr_array
    """(εxx, εyy, γxy) of one point after another, from the displacements x₀, y₀, x₁, y₁..."""

    def at_nodes(self, values: FloatArray) -> list[FloatArray]:
        """Values (point, n) extrapolated to the nodes of each block's cells: (cell, node, n)."""
        start = 0
        of_blocks = []
        for block in self.blocks:
            fit = _FITTED_BY[block.kind]
            extrapolation = shapes(fit, node_positions(block.kind))[0] @ np.linalg.inv(shapes(fit, _rule(block)[0])[0])
            end = start + len(block.nodes) * extrapolation.shape[1]
            of_blocks.append(extrapolation @ values[start:end].reshape(len(block.nodes), -1, values.shape[1]))
            start = end
        return of_blocks


def points_of(nodes: FloatArray, blocks: Sequence[Cells]) -> Points:
    heights = []
    areas = []
    strains = []
    for block in blocks:
        for basis, unknowns in bases(nodes, block, _rule(block)):
            values = _strains(basis, block.kind)
            columns = np.broadcast_to(unknowns[basis.element_dofs].T[:, None, None, :], values.shape)
            starts = np.arange(0, values.size + 1, values.shape[-1])
            strains.append(sparse.csr_array((values.ravel(), columns.ravel(), starts), (starts.size - 1, nodes.size)))
            heights.append(np.asarray(basis.global_coordinates())[1].ravel())
            areas.append(basis.dx.ravel())
    strain = sparse.vstack(strains, format="csr")
    strain.eliminate_zeros()
    return Points(blocks, np.concatenate(heights), np.concatenate(areas), strain)


def _rule(block: Cells) -> tuple[FloatArray, FloatArray]:
    return get_quadrature(ELEMENTS[block.kind].refdom, _DEGREES[block.kind])


def _strains(basis: skfem.Basis, kind: str) -> FloatArray:
    """The strain of each basis function: (cell, point, component, function)."""
    gradient = np.stack([function.grad for (function,) in basis.basis], axis=-1)
    strains = np.stack([gradient[0, 0], gradient[1, 1], gradient[0, 1] + gradient[1, 0]], axis=2)
    if kind in _PROJECTED:
        pressures = np.stack([np.asarray(function) for (function,) in pressure_basis(basis, kind).basis], axis=-1)
        weighted = (pressures * basis.dx[..., None]).transpose(0, 2, 1)
        volume = gradient[0, 0] + gradient[1, 1]
        projected = pressures @ np.linalg.solve(weighted @ pressures, weighted @ volume)
        strains[:, :, :2] += (projected - volume)[:, :, None] / 2
    return strains
