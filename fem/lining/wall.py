"""The circle where ground and lining meet: functions along it, and the tractions across it."""

import numpy as np

from fem.arrays import FloatArray, IndexArray, scatter
from fem.polar.body import INNER, OUTER, Body
from fem.polar.reference import from_gauss, line_numbering, lobatto


class Wall:
    """The ground's functions on the unit circle. The lining's outer face has the same ones."""

    def __init__(self, ground: Body) -> None:
        _, self.angles, self.lengths = ground.face(INNER)
        self._cell = ground.cell
        self._around = ground.grid.around
        trace = self._cell.trace
        sectors = ground.grid.shape[1]
        self._numbers = line_numbering(sectors, len(trace) - 1)
        self.size = sectors * (len(trace) - 1) + 1
        pairs = self._numbers[:, :, None] * self.size + self._numbers[:, None, :]
        self._mass = scatter(pairs, trace * self.lengths[:, None, :] @ trace.T, self.size**2).reshape(self.size, -1)

    def unknowns(self, body: Body, side: int) -> IndexArray:
        """A body's unknowns on the wall: (component, function)."""
        numbers = np.empty((2, self.size), dtype=np.intp)
        numbers[:, self._numbers] = body.side(side)
        return numbers

    def values(self, coefficients: FloatArray) -> FloatArray:
        """Functions (component, function) at the Gauss points: (component, sector, point)."""
        return coefficients[:, self._numbers] @ self._cell.trace

    def density(self, forces: FloatArray) -> FloatArray:
        """The traction that does the same work as these forces. By symmetry it has no shear at the two ends."""
        traction = np.zeros_like(forces)
        traction[0] = np.linalg.solve(self._mass, forces[0])
        traction[1, 1:-1] = np.linalg.solve(self._mass[1:-1, 1:-1], forces[1, 1:-1])
        return traction

    def forces(self, values: FloatArray) -> FloatArray:
        """The work of a vector at the Gauss points on each function."""
        return self._gather(values * self.lengths @ self._cell.trace.T)

    def _gather(self, nodal: FloatArray) -> FloatArray:
        return np.array([scatter(self._numbers, component, self.size) for component in nodal])

    def forces_on(self, lining: Body, state: FloatArray) -> FloatArray:
        """The ground's forces on the lining.

        The forces on every circle of the lining are summed. Those inside are zero but for rounding, and that
        rounding is the opposite of the outer face's, which in a thin ring would swamp the contact pressure.
        """
        nodal = lining.internal_forces(state)[..., : 2 * lining.functions].sum(axis=0).reshape(-1, 2, lining.functions)
        faces = nodal[..., self._cell.sides[INNER]] + nodal[..., self._cell.sides[OUTER]]
        return self._gather(faces.swapaxes(0, 1))

    def nodes(self) -> tuple[FloatArray, FloatArray]:
        """The wall's Gauss-Lobatto points, and the coefficients (function, point) of each one's own function."""
        order = self._cell.trace.shape[0] - 1
        points = np.arange(self._numbers.shape[0])[:, None] * order + np.arange(order + 1)
        values = np.zeros((self.size, self.size))
        positions = np.zeros(self.size)
        at_points = from_gauss(self._cell.count, lobatto(order)) @ self._cell.trace.T
        values[points[:, :, None], self._numbers[:, None, :]] = at_points
        positions[points] = self._around[:-1, None] + np.diff(self._around)[:, None] * lobatto(order)
        return positions, np.linalg.inv(values).astype(float)
