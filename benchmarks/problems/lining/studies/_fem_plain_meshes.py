"""Plain meshes of a circular tunnel, written as a user's would be."""

import math
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from fem.arrays import FloatArray
from fem.mesh import TunnelMesh, read
from fem.mesh.cells import Cells
from fem.mesh.refine import refined

GROUND, LINING = 1, 2
"""The numbers of the two groups in a written file."""


def lattice(
    first: FloatArray, second: FloatArray, kind: str, *, lining_rows: int = 0
) -> tuple[FloatArray, list[Cells]]:
    """Cells of one kind between the lines of a grid. The first rows are lining."""
    points = np.stack(np.meshgrid(first, second, indexing="ij"), axis=-1).reshape(-1, 2)
    node = np.arange(len(points)).reshape(first.size, second.size)
    quads = np.stack([node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]], axis=-1)
    blocks = []
    for is_lining, rows in ((True, quads[:lining_rows]), (False, quads[lining_rows:])):
        if not rows.size:
            continue
        if kind.startswith("quad"):
            blocks.append(Cells("quad", rows.reshape(-1, 4), is_lining))
        else:
            blocks.append(Cells("triangle", rows[..., [0, 1, 2, 0, 2, 3]].reshape(-1, 3), is_lining))
    if kind in ("triangle", "quad"):
        return points, blocks
    points, blocks = refined(points, blocks)
    node_count = int(kind[-1])
    return points, [Cells(kind, block.nodes[:, :node_count], block.is_lining) for block in blocks]


def ring_mesh(
    *,
    kind: str,
    sectors: int,
    radius: float,
    thickness: float,
    quarters: int = 1,
    reach: float = 300.0,
    layers: int | None = None,
    rings: int | None = None,
) -> tuple[FloatArray, list[Cells]]:
    """`sectors` cells to a quarter, out to `reach` radii.

    The lining has `layers` of cells and the ground `rings`. By default the cells are near square at the wall.
    """
    # The grid is laid out in ln(r / radius) and angle, in which a square cell is square in the plane too.
    step = math.pi / 2 / sectors
    span = -math.log1p(-thickness / radius)
    layers = layers or max(math.ceil(span / step), sectors // 8, 1)
    outward = math.log(reach) * np.expm1(1.5 * np.linspace(0, 1, (rings or 2 * sectors) + 1)) / math.expm1(1.5)
    log_radii = np.concatenate([np.linspace(-span, 0, layers + 1)[:-1], outward])
    angles = np.linspace(0, quarters * math.pi / 2, quarters * sectors + 1)
    grid, blocks = lattice(log_radii, angles, kind, lining_rows=layers)
    if quarters == 4:
        # The last line of nodes is the first again.
        grid[np.isclose(grid[:, 1], 2 * math.pi), 1] = 0
        grid, merged = np.unique(grid, axis=0, return_inverse=True)
        blocks = [Cells(block.kind, merged.ravel()[block.nodes], block.is_lining) for block in blocks]
    return radius * np.exp(grid[:, :1]) * np.column_stack([np.sin(grid[:, 1]), np.cos(grid[:, 1])]), blocks


def read_ring(shape: Mapping[str, float], **options: Any) -> TunnelMesh:
    """A `ring_mesh` of this `outer_radius` and `thickness`, through a Gmsh file."""
    with TemporaryDirectory() as folder:
        path = Path(folder) / "ring.msh"
        write_gmsh(path, *ring_mesh(radius=shape["outer_radius"], thickness=shape["thickness"], **options))
        return read(path, ground="ground", lining="lining")


def write_gmsh(path: Path, points: FloatArray, blocks: list[Cells], *, binary: bool = True) -> None:
    """The mesh as a Gmsh 2.2 file, with the groups "ground" and "lining"."""
    import meshio

    tags = [np.full(len(block.nodes), LINING if block.is_lining else GROUND) for block in blocks]
    mesh = meshio.Mesh(
        np.pad(points, ((0, 0), (0, 3 - points.shape[1]))),
        [(block.kind, block.nodes) for block in blocks],
        cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags},
        field_data={"ground": [GROUND, 2], "lining": [LINING, 2]},
    )
    meshio.gmsh.write(path, mesh, fmt_version="2.2", binary=binary)
