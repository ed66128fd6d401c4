"""Array types, and the sparse assembly that every model shares."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

FloatArray = NDArray[np.float64]
IndexArray = NDArray[np.intp]
BoolArray = NDArray[np.bool_]


def assemble(blocks: Iterable[tuple[IndexArray, FloatArray]], size: int) -> sparse.csr_array:
    """Sum cell matrices (..., n, n) into one matrix, by each cell's unknowns (..., n)."""
    total = sparse.csr_array((size, size))
    for unknowns, matrices in blocks:
        shape = (*unknowns.shape, unknowns.shape[-1])
        narrow = unknowns.astype(np.int32)
        parts = (matrices, narrow[..., :, None], narrow[..., None, :])
        values, rows, columns = (np.broadcast_to(part, shape).ravel() for part in parts)
        block = sparse.csr_array((values, (rows, columns)), shape=(size, size))
        total = total + block if total.nnz else block
    return total


def scatter(unknowns: IndexArray, values: FloatArray, size: int) -> FloatArray:
    """Sum cell vectors into one vector."""
    return np.bincount(unknowns.ravel(), values.ravel(), size).astype(float, copy=False)


def selection(rows: IndexArray, size: int) -> sparse.csr_array:
    """The matrix that puts entry i of a short vector at `rows[i]` of a long one."""
    return sparse.csr_array((np.ones(rows.size), (rows, np.arange(rows.size))), shape=(size, rows.size))
