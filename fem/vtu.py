"""Fields as a VTU file, for ParaView."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from fem.arrays import FloatArray, IndexArray


def vtu_bytes(
    points: FloatArray, cells: Sequence[tuple[str, IndexArray, bool]], fields: Mapping[str, FloatArray]
) -> bytes:
    """Points (n, 2), blocks of (cell type, nodes, whether lining), and fields (n,) or (n, 2) at the points."""
    import meshio

    def spatial(values: FloatArray) -> FloatArray:
        return np.pad(values, ((0, 0), (0, 1))) if values.ndim == 2 else values

    mesh = meshio.Mesh(
        spatial(points),
        [(kind, nodes) for kind, nodes, _ in cells],
        point_data={name: spatial(values) for name, values in fields.items()},
        cell_data={"lining": [np.full(len(nodes), lining, dtype=np.int32) for _, nodes, lining in cells]},
    )
    with TemporaryDirectory() as folder:
        path = Path(folder) / "fields.vtu"
        meshio.vtu.write(path, mesh)
        return path.read_bytes()
