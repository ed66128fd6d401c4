"""The linear equations of Newton's method, whose matrix changes little from one iteration to the next."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from fem.arrays import FloatArray

_KRYLOV_STEPS = 6
_ACCURACY = 0.1


class TangentSolver:
    """Keeps its last factors for as long as a few Krylov steps make up for their age. Factoring costs twenty steps."""

    def __init__(self) -> None:
        self._factors: SuperLU | None = None

    def solve(self, matrix: sparse.csr_array, forces: FloatArray) -> FloatArray | None:
        """Displacements that balance all but a tenth of the forces, or None if the matrix is singular."""
        if self._factors is not None and (solution := _iterate(matrix, self._factors, forces)) is not None:
            return solution
        try:
            # The matrix is nearly symmetric, and Newton's method mends any rounding that pivoting would have saved.
            options = {"diag_pivot_thresh": 0.0, "relax": 4, "panel_size": 4, "options": {"SymmetricMode": True}}
            self._factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", **options)
        except RuntimeError:
            return None
        solution = self._factors.solve(forces)
        return solution if np.isfinite(solution).all() else None


def _iterate(matrix: sparse.csr_array, factors: SuperLU, forces: FloatArray) -> FloatArray | None:
    """Generalised conjugate residuals. scipy's GMRES would use the factors twice more, which is half of the work."""
    solution = np.zeros_like(forces)
    left = forces
    tried: list[tuple[FloatArray, FloatArray]] = []
    for _ in range(_KRYLOV_STEPS):
        direction = factors.solve(left)
        response = matrix @ direction
        for earlier_direction, earlier_response in tried:
            overlap = response @ earlier_response / (earlier_response @ earlier_response)
            direction = direction - overlap * earlier_direction
            response = response - overlap * earlier_response
        if not response @ response > 0:
            return None
        length = left @ response / (response @ response)
        solution = solution + length * direction
        left = left - length * response
        if np.linalg.norm(left) <= _ACCURACY * np.linalg.norm(forces):
            return solution
        tried.append((direction, response))
    return None
