"""A stiffness matrix solved under supports and ties. A tie gives two unknowns one equation, so there is no penalty."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fem.arrays import FloatArray, IndexArray

_VALUES_AT_ONCE = 4_000_000


def prolongation(size: int, fixed: IndexArray, ties: IndexArray | None = None) -> sparse.csr_array:
    """P, which gives all the unknowns from the free ones: each follower equals its leader, and the `fixed` are zero.

    `ties` is a row of followers over a row of leaders.
    """
    unknowns = np.arange(size, dtype=np.int32)
    followers, leaders = np.zeros((2, 0), dtype=np.intp) if ties is None else ties
    led = unknowns.copy()
    led[followers] = leaders
    tie = sparse.csr_array((np.ones(size), (unknowns, led)), shape=(size, size))
    return tie[:, np.setdiff1d(unknowns, np.concatenate([fixed, followers]))]


class Constrained:
    """The factors of Pᵀ K P. `skfem.utils.mpc` would drop the followers' rows, and the force that crosses the tie."""

    def __init__(self, stiffness: sparse.csr_array, fixed: IndexArray, ties: IndexArray | None = None) -> None:
        self._stiffness = stiffness
        self._spread = prolongation(stiffness.shape[0], fixed, ties)
        matrix = (self._spread.T.tocsr() @ stiffness @ self._spread).tocsc()
        try:
            # The matrix is positive definite, so it needs no pivoting, and a symmetric ordering fills in least.
            self._factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
        except RuntimeError as error:
            raise ValueError(f"the model has no unique solution: a part of it is free to move ({error})") from error

    def settle(self, load: FloatArray, start: FloatArray) -> FloatArray:
        """The displacement that balances the load, and keeps the supports and the ties' jumps as they `start`."""
        # The second pass corrects the first one's rounding.
        for _ in range(2):
            start = start + self._spread @ self._factors.solve(self.unbalanced(load, start))
        return start

    def unbalanced(self, load: FloatArray, displacement: FloatArray) -> FloatArray:
        """The force left over in each equation."""
        return self._spread.T @ (load - self._stiffness @ displacement)

    def jump_stiffness(self, jumps: sparse.csc_array) -> FloatArray:
        """The force across each tie when one is prised apart by a unit, for the ties that are columns of `jumps`."""
        forces = self._stiffness @ jumps
        tied = (self._spread.T @ forces).tocsc()
        step = max(1, _VALUES_AT_ONCE // jumps.shape[0])
        starts = range(0, tied.shape[1], step)
        relief = [tied.T @ self._factors.solve(tied[:, at : at + step].toarray()) for at in starts]
        return (jumps.T @ forces).toarray() - np.hstack(relief)
