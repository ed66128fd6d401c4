"""Second-order cone programs, as sparse rows, and their solution by Clarabel."""

from collections.abc import Sequence

import clarabel
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from fem.limit.bernstein import Floats

Affine = tuple[sparse.csr_array, ArrayLike]
"""The values `matrix @ unknowns + constant`."""

REGULARISATIONS = (1e-8, 1e-8, 1e-9, 1e-10)
"""The solver's, at each attempt. Less of it leaves a smaller residual, but may stop further from the best field."""


def rows(columns: ArrayLike, weights: ArrayLike, size: int) -> sparse.csr_array:
    """A row for each weighted sum, along the last axis, of the unknowns numbered by `columns`."""
    columns, weights = np.broadcast_arrays(columns, weights)
    starts = np.arange(0, columns.size + 1, columns.shape[-1])
    return sparse.csr_array((weights.flatten(), columns.flatten(), starts), shape=(starts.size - 1, size))


def scaled(factors: Floats, matrix: sparse.csr_array) -> sparse.csr_array:
    """Each row times its factor."""
    return sparse.csr_array(sparse.diags_array(factors) @ matrix)


def _stack(parts: Sequence[Affine], free: NDArray[np.bool_]) -> tuple[sparse.csr_array, Floats]:
    matrix = sparse.vstack([sparse.csr_array((0, free.size)), *(part for part, _ in parts)], format="csr")
    constants = [np.broadcast_to(np.ravel(constant), part.shape[0]) for part, constant in parts]
    return matrix[:, free], np.concatenate([np.empty(0), *constants])


def _binding(matrix: sparse.csr_array, constant: Floats) -> tuple[sparse.csr_array, Floats]:
    """Without the rows that are zero whatever the unknowns, which would make the solver's equations singular."""
    needed = (abs(matrix).sum(axis=1) > 0) | (np.abs(constant) > 1e-13)
    return matrix[needed], constant[needed]


def minimise(
    cost: Floats,
    *,
    free: NDArray[np.bool_],
    zero: Sequence[Affine],
    positive: Sequence[Affine],
    cones: Sequence[Affine],
    attempt: int,
    sizes: Floats | None = None,
) -> Floats:
    """The solver's last iterate, whatever its status: only the check of admissibility may accept it.

    Unknowns that are not `free` are zero. `cones` holds three sets of rows (a, b, c), which must satisfy
    a ≥ √(b² + c²) row by row. `sizes` says how large each unknown may be expected to be, if they differ widely.
    """
    equal, equal_constant = _binding(*_stack(zero, free))
    signed, signed_constant = _binding(*_stack(positive, free))
    conic, conic_constant = _stack(cones, free)
    order = np.arange(conic_constant.size).reshape(3, -1).T.ravel()
    matrix = sparse.csc_matrix(-sparse.vstack([equal, signed, conic[order]]))
    matrix.sum_duplicates()
    matrix.data[np.abs(matrix.data) < 1e-14] = 0
    matrix.eliminate_zeros()
    constant = np.concatenate([equal_constant, signed_constant, conic_constant[order]])
    if sizes is not None:
        matrix, constant = _rescaled(matrix, constant, sizes[free], order.size)
        cost = cost * sizes
    kinds = [clarabel.ZeroConeT(equal_constant.size), clarabel.NonnegativeConeT(signed_constant.size)]
    kinds += [clarabel.SecondOrderConeT(3)] * (order.size // 3)
    quadratic = sparse.csc_matrix((matrix.shape[1],) * 2)
    unknowns = np.zeros(cost.size)
    unknowns[free] = (
        clarabel.DefaultSolver(quadratic, cost[free], matrix, constant, kinds, _settings(attempt)).solve().x
    )
    return unknowns if sizes is None else unknowns * sizes


def _rescaled(
    matrix: sparse.csc_matrix, constant: Floats, sizes: Floats, conic: int
) -> tuple[sparse.csc_matrix, Floats]:
    """The same conditions on the unknowns over their sizes, with each row about as large as it was.

    The last `conic` rows are cones, whose three rows must share one factor.
    """
    before = abs(matrix) @ np.ones(sizes.size)
    after = abs(matrix) @ sizes
    for norms in (before, after):
        norms[-conic:] = np.repeat(norms[-conic:].reshape(-1, 3).sum(axis=1), 3)
    factors = np.divide(before, after, out=np.ones(before.size), where=after > 0)
    return sparse.csc_matrix(sparse.diags_array(factors) @ matrix @ sparse.diags_array(sizes)), factors * constant


def _settings(attempt: int) -> clarabel.DefaultSettings:
    careful = attempt > 0
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.direct_solve_method = "qdldl"
    # Any admissible field is a bound, so optimality may be loose where feasibility may not.
    settings.tol_gap_abs, settings.tol_gap_rel = 1e-7, 1e-5
    settings.tol_feas = 1e-10 if careful else 1e-8
    # Refining each linear solve costs two fifths of the time, and few problems need it.
    settings.iterative_refinement_enable = careful
    settings.static_regularization_constant = REGULARISATIONS[attempt]
    return settings
