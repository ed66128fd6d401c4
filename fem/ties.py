"""Cell matrices solved under supports and ties. A tie gives two unknowns one equation, so there is no penalty.

A small model is dense, so scipy's sparse matrices are imported only where they are used.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from scipy import linalg
from scipy.linalg import lapack

from fem.arrays import FloatArray, IndexArray, scatter

if TYPE_CHECKING:
    from scipy import sparse

Block = tuple[IndexArray, FloatArray]
"""The unknowns (..., n) of some cells, and matrices that broadcast to (..., n, n)."""

_MOST_DENSE = 500
_VALUES_AT_ONCE = 4_000_000


def assemble(blocks: Sequence[Block], size: int) -> "sparse.csc_array":
    from scipy import sparse

    values, rows, columns = _entries(blocks)
    return sparse.csc_array((values, (rows, columns)), shape=(size, size))


def _entries(blocks: Sequence[Block]) -> tuple[FloatArray, IndexArray, IndexArray]:
    total = sum(unknowns.size * unknowns.shape[-1] for unknowns, _ in blocks)
    start = 0
    entries = np.empty(total), np.empty(total, dtype=np.int32), np.empty(total, dtype=np.int32)
    for unknowns, matrices in blocks:
        end = start + unknowns.size * unknowns.shape[-1]
        for entry, part in zip(entries, (matrices, unknowns[..., :, None], unknowns[..., None, :]), strict=True):
            entry[start:end].reshape(*unknowns.shape, unknowns.shape[-1])[...] = part
        start = end
    return entries  # type: ignore[return-value]


class TiedSystem:
    """The factored stiffness, with the `fixed` unknowns at zero and each follower equal to its leader.

    A system that is not `definite` holds pressures, and needs pivoting.
    """

    def __init__(
        self,
        blocks: Sequence[Block],
        size: int,
        *,
        fixed: IndexArray,
        followers: IndexArray,
        leaders: IndexArray,
        definite: bool = True,
    ) -> None:
        free = np.ones(size, dtype=bool)
        free[fixed] = free[followers] = False
        self._blocks = blocks
        self._count = int(free.sum())
        # Everything fixed goes to one last equation, which is then left out.
        self._equation = np.where(free, np.cumsum(free) - 1, self._count)
        self._equation[followers] = self._equation[leaders]
        self._solve = _factor([(self._equation[cells], matrices) for cells, matrices in blocks], self._count, definite)

    def solve(self, forces: FloatArray) -> FloatArray:
        """The displacements under these forces, with every tie closed."""
        return np.append(self._solve(scatter(self._equation, forces, self._count + 1)[:-1]), 0.0)[self._equation]

    def jump_stiffness(self, jumps: "sparse.csc_array") -> FloatArray:
        """The force across each tie when one is prised apart by a unit, for the ties that are columns of `jumps`."""
        from scipy import sparse

        size = self._equation.size
        forces = assemble(self._blocks, size) @ jumps
        gather = sparse.csc_array((np.ones(size), (self._equation, np.arange(size))), shape=(self._count + 1, size))
        tied = (gather @ forces)[:-1]
        step = max(1, _VALUES_AT_ONCE // size)
        relief = [tied.T @ self._solve(tied[:, at : at + step].toarray()) for at in range(0, tied.shape[1], step)]
        return (jumps.T @ forces).toarray() - np.hstack(relief)


def _factor(blocks: Sequence[Block], count: int, definite: bool) -> Callable[[FloatArray], FloatArray]:
    if count <= _MOST_DENSE:
        return _factor_dense(blocks, count, definite)
    from scipy.sparse.linalg import splu

    stiffness = assemble(blocks, count + 1)[:-1, :-1]
    pivoting = {"diag_pivot_thresh": 0.0 if definite else 1e-4, "options": {"SymmetricMode": True}}
    try:
        return splu(stiffness, permc_spec="MMD_AT_PLUS_A", **pivoting).solve
    except RuntimeError as error:
        raise ValueError(f"the model has no unique solution: a part of it is free to move ({error})") from error


def _factor_dense(blocks: Sequence[Block], count: int, definite: bool) -> Callable[[FloatArray], FloatArray]:
    values, rows, columns = _entries(blocks)
    matrix = scatter(rows * (count + 1) + columns, values, (count + 1) ** 2).reshape(count + 1, -1)[:-1, :-1]
    if definite:
        factor, failed = lapack.dpotrf(matrix.T, lower=True, clean=False)
        # Rounding can make the matrix of a very thin ring indefinite.
        if not failed:
            return lambda forces: lapack.dpotrs(factor, forces, lower=True)[0]
    return partial(linalg.lu_solve, linalg.lu_factor(matrix.T, check_finite=False), check_finite=False)
