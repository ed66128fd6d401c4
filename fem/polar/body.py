"""One elastic body on a grid of rings and sectors.

The unknowns are the polar displacements (u, v). With s = ln r the strains are

    r εrr = ∂u/∂s,    r εθθ = ∂v/∂θ + u,    r γrθ = ∂u/∂θ + ∂v/∂s − v,

and the area is r² ds dθ, so r cancels from the stiffness. A mixed body also has r × pressure as an unknown in each
cell, in place of λ, and so takes ν = 0.5. The unknowns inside a cell are condensed out.

A state is an array (ring, sector, unknown of the cell): u, then v, then the pressures. Forces have the same shape.
"""

import math

import numpy as np

from fem.arrays import FloatArray, IndexArray, scatter
from fem.material import Material
from fem.polar.grid import Grid, stations
from fem.polar.interiors import Interiors
from fem.polar.reference import gauss, numbering, reference

# (strain, displacement component, ∂/∂s or ∂/∂θ or value)
_STRAIN = np.array([[[1, 0, 0], [0, 0, 0]], [[0, 0, 1], [0, 1, 0]], [[0, 1, 0], [1, 0, -1]]], dtype=float)
INNER, OUTER, FIRST, LAST = range(4)


class Body:
    """The cells' stiffness, condensed onto the unknowns that they share, which are numbered from `offset`."""

    def __init__(
        self,
        grid: Grid,
        material: Material,
        *,
        order: int,
        mixed: bool,
        offset: int = 0,
        radial_order: int | None = None,
    ) -> None:
        self.grid = grid
        self.material = material
        self.mixed = mixed
        radial_order = radial_order or order
        self.cell = reference(order, radial_order, order + (1 if grid.pole == 0 else 2))
        self.functions = self.cell.shapes.shape[1]
        self._elasticity = material.elasticity(0.0 if mixed else material.lame_modulus)
        self._strain, self._area = self._geometry()

        scalar = numbering(*grid.shape, order, radial_order)
        shared = [2 * scalar, 2 * scalar + 1]
        is_shared = [np.arange(self.functions) < self.cell.on_edges] * 2
        pressures = len(self.cell.pressures) if mixed else 0
        if mixed:
            # The mean pressure stays global: a cell's interior alone can hardly change the cell's volume.
            shared.append(2 * scalar.max() + 2 + np.arange(scalar[..., 0].size).reshape(*grid.shape, 1))
            is_shared.append(np.arange(pressures) == 0)
        self.unknowns = offset + np.concatenate(shared, axis=-1)
        self.end = int(self.unknowns.max()) + 1

        matrices = self.cell_matrices()
        mask = np.concatenate(is_shared)
        self.shape = (*grid.shape, matrices.shape[-1])
        self._shared = mask.nonzero()[0]
        self._inner_unknowns = (~mask).nonzero()[0]
        self.size = self.end - offset + self._inner_unknowns.size * scalar[..., 0].size
        inner_rows = matrices.take(self._inner_unknowns, axis=-2)
        self._interiors = Interiors(
            inner_rows.take(self._inner_unknowns, axis=-1),
            inner_rows.take(self._shared, axis=-1),
            pressures=max(pressures - 1, 0),
        )
        self.condensed = matrices.take(self._shared, axis=-2).take(self._shared, axis=-1) - self._interiors.relief()

    def _geometry(self) -> tuple[FloatArray, FloatArray]:
        """The strain operator (ring, sector, point, strain, 2 × 3) and the area in (s, θ). Constants broadcast."""
        grid = self.grid
        widths, arcs = self.grid.sizes
        if grid.sectors_alike:
            scales = np.ones((widths.size, 1, 1, 1, 3))
            scales[:, 0, 0, 0, 0] = 1 / widths
            scales[..., 1] = 1 / arcs[0]
            return (_STRAIN.reshape(6, 3) * scales).reshape(-1, 1, 1, 3, 6), widths[:, None, None] * arcs[0]
        sizes = np.zeros((*grid.shape, 1, 1, 2))
        sizes[..., 0] = widths[:, None, None, None]
        sizes[..., 1] = arcs[:, None, None]
        jacobian = grid.jacobian(*grid.gauss_points(self.cell.count)).reshape(*grid.shape, -1, 2, 2) * sizes
        chain = np.zeros((*jacobian.shape[:3], 3, 3))
        chain[..., :2, :2] = np.linalg.inv(jacobian).mT
        chain[..., 2, 2] = 1
        return (_STRAIN.reshape(6, 3) @ chain).reshape(*chain.shape[:3], 3, 6), np.linalg.det(jacobian)

    def cell_matrices(self) -> FloatArray:
        """∫ ε(test) · D ε(trial) over each cell, bordered by the pressure's terms if the body is mixed."""
        cell = self.cell
        count = self.functions
        cells = self._area.shape[:2]
        weights = self._area * cell.weights
        if self.grid.sectors_alike:
            moduli = self._strain.mT @ self._elasticity @ self._strain * self._area[..., None, None]
            blocks = moduli.reshape(-1, 2, 3, 2, 3).transpose(0, 1, 3, 2, 4).reshape(-1, 9) @ cell.products
            stiffness = blocks.reshape(*cells, 2, 2, count, count).swapaxes(3, 4).reshape(*cells, 2 * count, -1)
        else:
            strains = (self._strain.reshape(*cells, -1, 6, 3) @ cell.shapes.transpose(2, 0, 1)).reshape(
                *cells, -1, 3, 2 * count
            )
            stresses = self._elasticity @ strains * weights[..., None, None]
            stiffness = strains.reshape(*cells, -1, 2 * count).mT @ stresses.reshape(*cells, -1, 2 * count)
        if not self.mixed:
            return stiffness
        swelling = self._strain[..., :2, :].sum(axis=-2).reshape(*cells, -1, 2, 3) @ cell.shapes.transpose(2, 0, 1)
        tests = self.material.shear_modulus * cell.pressures * weights[..., None, :]
        coupling = tests @ swelling.reshape(*cells, -1, 2 * count)
        return np.block([[stiffness, coupling.mT], [coupling, -self._compliance * tests @ cell.pressures.T]])

    @property
    def _compliance(self) -> float:
        """μ / λ. The pressure unknown is in units of μ, which keeps the matrix in scale."""
        return (1 - 2 * self.material.poisson_ratio) / (2 * self.material.poisson_ratio)

    def _derivatives(self, state: FloatArray) -> FloatArray:
        """(ring, sector, point, 2 × 3): both components' derivatives in the cell's coordinates, and their values."""
        components = state[..., : 2 * self.functions].reshape(-1, self.functions)
        values = (components @ self.cell.shapes).reshape(3, *self.grid.shape, 2, -1)
        return values.transpose(1, 2, 4, 3, 0).reshape(*self.grid.shape, -1, 6)

    def _times(self, operator: FloatArray, vectors: FloatArray) -> FloatArray:
        if operator.shape[2] == 1:
            return vectors @ operator[:, :, 0].mT
        return np.einsum("...ij,...j->...i", operator, vectors)

    def _stress(self, state: FloatArray, derivatives: FloatArray) -> tuple[FloatArray, FloatArray]:
        """r × stress at the Gauss points, and by how much the pressure there misses the change of volume."""
        strain = self._times(self._strain, derivatives)
        stress = strain @ self._elasticity
        misfit = np.zeros(0)
        if self.mixed:
            pressure = state[..., 2 * self.functions :] @ self.cell.pressures
            stress[..., :2] += self.material.shear_modulus * pressure[..., None]
            misfit = self.material.shear_modulus * (strain[..., 0] + strain[..., 1] - self._compliance * pressure)
        return stress, misfit

    def internal_forces(self, state: FloatArray) -> FloatArray:
        """K × state, by way of the stresses: in a thin ring that keeps digits which the matrix has lost."""
        stress, misfit = self._stress(state, self._derivatives(state))
        weights = self._area * self.cell.weights
        dual = self._times(self._strain.mT, stress * weights[..., None]).reshape(-1, self.cell.weights.size, 2, 3)
        rows = dual.transpose(3, 0, 2, 1).reshape(3, -1, self.cell.weights.size)
        forces = (rows @ self.cell.shapes.mT).sum(axis=0).reshape(*self.grid.shape, -1)
        return np.concatenate([forces, misfit * weights @ self.cell.pressures.T], axis=-1) if self.mixed else forces

    def fields(self, state: FloatArray) -> FloatArray:
        """u, v, r σrr, r σθθ and r σrθ at the Gauss points: (5, ring, sector, point outward, point around)."""
        derivatives = self._derivatives(state)
        values = np.concatenate([derivatives[..., [2, 5]], self._stress(state, derivatives)[0]], axis=-1)
        return values.transpose(3, 0, 1, 2).reshape(5, *self.grid.shape, self.cell.count, self.cell.count)

    def _by_matrix(self, values: FloatArray) -> FloatArray:
        """Rows of the cells, grouped under the matrix that they share."""
        return values[:, None] if self.grid.sectors_alike else values[:, :, None]

    def condense(self, forces: FloatArray, size: int) -> tuple[FloatArray, FloatArray]:
        """The cells' forces as forces on the shared unknowns, and the interiors' part for `expand`."""
        inside = self._interiors.reduced(self._by_matrix(forces.take(self._inner_unknowns, axis=-1)))
        passed_on = self._interiors.passed_on(inside).reshape(self.unknowns.shape)
        return scatter(self.unknowns, forces.take(self._shared, axis=-1) - passed_on, size), inside

    def shared_forces(self, shared: FloatArray) -> FloatArray:
        """The condensed stiffness × the shared unknowns."""
        return scatter(self.unknowns, self._by_matrix(shared[self.unknowns]) @ self.condensed, shared.size)

    def spread(self, shared: FloatArray) -> FloatArray:
        """The state with these shared unknowns, and nothing inside the cells."""
        state = np.zeros(self.shape)
        state[..., self._shared] = shared[self.unknowns]
        return state

    def expand(self, shared: FloatArray, inside: FloatArray) -> FloatArray:
        """The state with these shared unknowns, and each cell's interior in balance with its forces."""
        state = self.spread(shared)
        interior = self._interiors.balanced(inside, self._by_matrix(shared[self.unknowns]))
        state[..., self._inner_unknowns] = interior.reshape(*self.grid.shape, self._inner_unknowns.size)
        return state

    def side(self, side: int) -> IndexArray:
        """The shared unknowns along one side of the grid: (component, cell, function)."""
        cells = self.unknowns[-side] if side in (INNER, OUTER) else self.unknowns[:, FIRST - side]
        first = cells.take(self.cell.sides[side], axis=-1)
        return np.array([first, first + 1])

    def face(self, side: int) -> tuple[float, FloatArray, FloatArray]:
        """The radius of the INNER or OUTER circle, and its Gauss points' angles and lengths (sector, point)."""
        outward, around = self.grid.outward[-side], stations(self.grid.around, self.cell.count)
        radius = math.exp(outward)
        lengths = radius * self.grid.sizes[1][:, None] * gauss(self.cell.count)[1]
        if self.grid.pole == 0:
            return radius, around, lengths
        turning = self.grid.jacobian(np.full_like(around, outward), around)[..., 1, 1]
        return radius, self.grid.position(outward, around)[1], turning * lengths

    def radial_displacement(self, state: FloatArray, side: int) -> FloatArray:
        """u at the Gauss points (sector, point) of the INNER or OUTER circle."""
        return state[-side][:, self.cell.sides[side]] @ self.cell.trace

    def face_forces(self, side: int, traction: FloatArray) -> FloatArray:
        """The forces of a traction (component, sector, point) on the INNER or OUTER circle."""
        forces = np.zeros(self.shape)
        for component, nodal in enumerate(traction * self.face(side)[2] @ self.cell.trace.T):
            forces[-side][:, component * self.functions + self.cell.sides[side]] = nodal
        return forces

    def volume_forces(self, density: FloatArray) -> FloatArray:
        """The forces of r² × a force per volume (component, ring, sector, point outward, point around)."""
        nodal = (density.reshape(2, *self.grid.shape, -1) * self._area * self.cell.weights) @ self.cell.shapes[2].T
        forces = np.zeros(self.shape)
        forces[..., : 2 * self.functions] = np.concatenate(nodal, axis=-1)
        return forces
