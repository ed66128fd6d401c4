"""A stiffness matrix solved under supports and ties, without penalties: u = P x + jump, and PᵀKP x = Pᵀ(f − K jump)."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fem.arrays import FloatArray, IndexArray

_VALUES_AT_ONCE = 4_000_000


def prolongation(size: int, *, fixed: IndexArray, followers: IndexArray, leaders: IndexArray) -> sparse.csr_array:
    """P, which holds the `fixed` unknowns at zero and makes each follower equal to its leader."""
    free = np.ones(size, dtype=bool)
    free[fixed] = free[followers] = False
    column = np.where(free, np.cumsum(free) - 1, -1)
    column[followers] = column[leaders]
    rows = np.flatnonzero(column >= 0)
    return sparse.csr_array((np.ones(rows.size), (rows, column[rows])), shape=(size, int(free.sum())))


class TiedSystem:
    """The factors of PᵀKP. A matrix that is not `definite` holds pressures, and needs pivoting."""

    def __init__(self, stiffness: sparse.csr_array, ties: sparse.csr_array, *, definite: bool = True) -> None:
        self.stiffness, self.ties, self._gather = stiffness, ties, ties.T.tocsr()
        reduced = (self._gather @ stiffness @ ties).tocsc()
        try:
            self._factors = splu(
                reduced,
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0.0 if definite else 1e-4,
                options={"SymmetricMode": True},
            )
        except RuntimeError as error:
            raise ValueError(f"the model has no unique solution: a part of it is free to move ({error})") from error

    def solve(self, forces: FloatArray) -> FloatArray:
        """The displacements under these forces, with every tie closed."""
        return self.ties @ self._factors.solve(self._gather @ forces)

    def jump_stiffness(self, jumps: sparse.csr_array) -> FloatArray:
        """The force across each tie when one is prised apart by a unit, for the ties that are columns of `jumps`."""
        forces = (self.stiffness @ jumps).tocsc()
        count, step = forces.shape[1], max(1, _VALUES_AT_ONCE // forces.shape[0])
        relief = [forces.T @ self.solve(forces[:, start : start + step].toarray()) for start in range(0, count, step)]
        return (jumps.T @ forces).toarray() - np.hstack(relief)
