"""The unknowns inside the cells, eliminated by Cholesky's method."""

import numpy as np
from scipy.linalg import blas

from fem.arrays import FloatArray

_WORTH_A_LOOP = 24


class Interiors:
    """Stacks (ring, sector, row, column) of the interiors' matrices, and of their coupling to the shared unknowns.

    Each matrix is factored as L S Lᵀ. The signs S are negative for its last unknowns, which are the `pressures`.
    Forces and displacements are stacks of rows.
    """

    def __init__(self, matrices: FloatArray, coupling: FloatArray, *, pressures: int) -> None:
        self._factors = _signed_cholesky(matrices, pressures)
        self._signs = np.repeat([1.0, -1.0], [matrices.shape[-1] - pressures, pressures])
        self._coupling = _substitute(self._factors, coupling)

    def relief(self) -> FloatArray:
        """The stiffness that the shared unknowns lose when the interior is free to move."""
        signed = self._coupling if self._signs.min(initial=1) > 0 else self._signs[:, None] * self._coupling
        return self._coupling.mT @ signed

    def reduced(self, forces: FloatArray) -> FloatArray:
        """L⁻¹ × the forces on the interiors, which is how the next two methods take them."""
        return _substitute(self._factors, forces.mT).mT if forces.any() else forces

    def passed_on(self, reduced: FloatArray) -> FloatArray:
        """What the interiors' forces take from those on the shared unknowns."""
        return self._signs * reduced @ self._coupling

    def balanced(self, reduced: FloatArray, shared: FloatArray) -> FloatArray:
        """The interiors in balance with their forces and with these shared unknowns."""
        return _substitute(self._factors, (self._signs * (reduced - shared @ self._coupling.mT)).mT, back=True).mT


def _signed_cholesky(matrices: FloatArray, negatives: int) -> FloatArray:
    if not negatives:
        return np.linalg.cholesky(matrices).astype(float, copy=False)
    first = _signed_cholesky(matrices[..., :-negatives, :-negatives], 0)
    border = _substitute(first, matrices[..., :-negatives, -negatives:])
    last = _signed_cholesky(border.mT @ border - matrices[..., -negatives:, -negatives:], 0)
    return np.block([[first, np.zeros_like(border)], [border.mT, last]])


def _substitute(factors: FloatArray, columns: FloatArray, *, back: bool = False) -> FloatArray:
    """L⁻¹ × columns, or going `back` L⁻ᵀ × columns. numpy solves stacks, but does not know a triangle."""
    if factors.shape[-1] < _WORTH_A_LOOP:
        return np.linalg.solve(factors.mT if back else factors, columns).astype(float, copy=False)
    solutions = np.array(columns, order="C")
    # BLAS reads each array as its transpose, so it solves from the right, in place.
    for factor, right in zip(*(stack.reshape(-1, *stack.shape[2:]) for stack in (factors, solutions)), strict=True):
        right[:] = blas.dtrsm(1.0, factor.T, right.T, side=1, trans_a=back, overwrite_b=True).T
    return solutions
