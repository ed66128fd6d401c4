"""The built-in mesh of eight-node cells round a circular lining, in units of its outer radius."""

import math

import numpy as np

from fem.arrays import FloatArray, IndexArray
from fem.mesh.cells import Cells
from fem.mesh.layout import Layout, survey
from fem.polar.grid import Grid, blended_sectors, subdivided

_REACH = 50.0
"""Of deep ground, in radii for each sector. A finer mesh reaches further, so the estimate sees the boundary."""
_REACH_UNDER_SURFACE = 200.0
"""In depths of the axis, for each sector. The opening's buoyancy is felt much further than its closure."""
_RINGS_BY_SECTOR = 1.5
_NEAR = 0.35
"""The rings widen in proportion to this plus ln r."""
_LINING_RING = 0.8
"""The widest ring of the lining in ln r, times the number of sectors."""


def circle_layout(thickness: float, axis_depth: float | None, sectors: int) -> Layout:
    """A quarter of a deep tunnel, or half of one under a surface, with so many cells to a quarter."""
    grid = _deep_grid(sectors) if axis_depth is None else _shallow_grid(axis_depth, sectors)
    span = -math.log1p(-thickness)
    lining_rings = max(2, math.ceil(span * sectors / _LINING_RING))
    outward = np.concatenate([np.linspace(-span, 0, lining_rings + 1)[:-1], grid.outward])
    parameters = np.stack(np.meshgrid(subdivided(outward, 2), subdivided(grid.around, 2), indexing="ij"), axis=-1)
    numbers = np.arange(parameters.size // 2).reshape(parameters.shape[:2])
    cells = _eight_node_cells(numbers)
    if axis_depth is not None:
        parameters, cells = _reaching_far(parameters, numbers, sectors)

    used, cells = np.unique(cells, return_inverse=True)
    log_radius, angle = grid.position(*parameters.reshape(-1, 2)[used].T)
    points = np.exp(log_radius)[:, None] * np.column_stack([np.sin(angle), np.cos(angle)])
    lining, ground = np.split(cells.reshape(-1, 8), [lining_rings * (grid.around.size - 1)])
    return survey(points, [Cells("quad8", ground), Cells("quad8", lining, True)])


def _eight_node_cells(numbers: IndexArray) -> IndexArray:
    """Row by row, from a grid of the numbers of nodes with two rows and two columns to each cell."""
    blocks = np.lib.stride_tricks.sliding_window_view(numbers, (3, 3))[::2, ::2]
    return blocks[:, :, [0, 0, 2, 2, 0, 1, 2, 1], [0, 2, 2, 0, 1, 2, 1, 0]].reshape(-1, 8)


def _widening(span: float, rings: int, near: float = _NEAR) -> FloatArray:
    return near * np.expm1(np.linspace(0, math.log1p(span / near), rings + 1))


def _deep_grid(sectors: int) -> Grid:
    outward = _widening(math.log(_REACH * sectors), round(_RINGS_BY_SECTOR * sectors))
    return Grid(outward, np.linspace(0, np.pi / 2, sectors + 1))


def _shallow_grid(axis_depth: float, sectors: int) -> Grid:
    """The whole half-plane, with rings near the tunnel about as narrow as a deep one's."""
    span = math.acosh(axis_depth)
    pole = math.exp(-span)
    # The rings nearest to infinity must not be wide, so the widening stops short of them.
    near = span - _far_part(span)
    widening = _widening(near, math.ceil(sectors * math.log1p(near / _NEAR) * max(0.5, near / 5)))
    outward = np.concatenate([widening[:-1], np.linspace(near, span, math.ceil(sectors / 4) + 1)])
    return Grid(outward, blended_sectors(pole, 2 * sectors), pole)


def _far_part(span: float) -> float:
    """The side, in both parameters, of the square round the point at infinity."""
    return min(span / 2, 1.0)


def _reaching_far(parameters: FloatArray, numbers: IndexArray, sectors: int) -> tuple[FloatArray, IndexArray]:
    """The grid's last node is the point at infinity. Replace the cells round it by layers that close in on it.

    The innermost layer's free sides are the far boundary. Returns all the nodes' parameters, and all the cells.
    """
    infinity = parameters[-1, -1]
    size = _far_part(infinity[0])
    row = 2 * int(np.abs(infinity[0] - parameters[:-1:2, 0, 0] - size).argmin())
    column = 2 * int(np.abs(infinity[1] - parameters[0, :-1:2, 1] - size).argmin())
    cells = _eight_node_cells(numbers)
    replaced = np.isin(cells[:, 0], numbers[row:, column:])

    rim = np.concatenate([numbers[:row:-1, column], numbers[row, column:]])
    shrinking = np.exp(-subdivided(_widening(math.log(_REACH_UNDER_SURFACE * sectors / 2), sectors + 6, 2.0), 2))
    parameters = parameters.reshape(-1, 2)
    added = infinity + shrinking[1:, None, None] * (parameters[rim] - infinity)
    layers = np.vstack([rim, numbers.size + np.arange(added.size // 2).reshape(-1, rim.size)])
    return np.vstack([parameters, added.reshape(-1, 2)]), np.vstack([cells[~replaced], _eight_node_cells(layers)])
