"""The lining's forces on a user's mesh, by statics.

Thrust, shear and moment follow from the nodal forces on one cut and along the interface. They are in exact balance with
the mesh's own solution, and far smoother than integrals of its stresses.
"""

import numpy as np
from scipy.spatial import KDTree

from fem.arrays import BoolArray, FloatArray, scatter
from fem.mesh.cells import along_sides
from fem.mesh.interface import Interface, cross, leftward
from fem.mesh.layout import Layout
from fem.mesh.statics import State

_PIECES = 64
_OPPOSITE = np.cos(np.radians(20))


def sections(
    layout: Layout, line: Interface, state: State, stress: FloatArray, *, circular: bool
) -> dict[str, FloatArray]:
    """The fields at each vertex that has an inner face opposite. `stress` is nodal, and compression is positive."""
    count = len(layout.points)
    here = layout.points[line.nodes]
    taken = _sum_at_nodes(state, [np.ones(len(cells.nodes), dtype=bool) for cells, _ in state.lining_forces])
    # On a plane of symmetry the tangential force is the support's, not the ground's.
    normal = (taken[count:] * line.normals).sum(axis=1)
    tangential = (taken[count:] * line.tangents).sum(axis=1) * ~line.on_plane
    contact = normal[:, None] * line.normals + tangential[:, None] * line.tangents
    pressure = -normal / line.lengths
    drag = -tangential / line.lengths

    first, start = _first_cut(layout, line, state, taken, contact)
    order = np.roll(np.arange(len(here)), -first)
    passed = np.empty((len(here), 3))
    passed[order] = start + np.cumsum(_wrench(here, contact)[order], axis=0)
    # A section through a node has passed only the part of that node's force which acts behind it.
    not_yet = contact - (-pressure[:, None] * line.behind + drag[:, None] * leftward(line.behind))
    passed -= _wrench(here, not_yet)

    opposite, inner_stress = _inner_face(layout, line, here, stress)
    depth = ((here - opposite) * line.normals).sum(axis=1)
    middle = here - line.normals * depth[:, None] / 2
    along_x, along_y = line.tangents.T
    fields = {
        "x": here[:, 0],
        "y": here[:, 1],
        "distance": np.concatenate([[0], np.cumsum(np.hypot(*np.diff(here, axis=0).T))]),
        "normal_x": line.normals[:, 0],
        "normal_y": line.normals[:, 1],
        "thrust": (passed[:, :2] * line.tangents).sum(axis=1),
        "moment": cross(middle, passed[:, :2]) - passed[:, 2],
        "shear": (passed[:, :2] * line.normals).sum(axis=1),
        "contact_pressure": pressure,
        "contact_shear": drag,
        "inner_hoop_stress": (inner_stress * np.array([along_x**2, along_y**2, 2 * along_x * along_y]).T).sum(axis=1),
        "wall_displacement": (state.displacement[line.nodes] * line.normals).sum(axis=1),
    } | ({} if state.gap is None else {"gap": state.gap})
    across = circular | (depth > _OPPOSITE * np.hypot(*(here - opposite).T))
    if not (keep := line.is_vertex & ~line.is_corner & across).any():
        raise ValueError("no section can be cut through the lining: its inner face is nowhere opposite its outer face")
    return {name: values[keep] for name, values in fields.items()}


def _wrench(points: FloatArray, forces: FloatArray) -> FloatArray:
    """Forces with their moments about the origin."""
    return np.column_stack([forces, cross(points, forces)])


def _sum_at_nodes(state: State, chosen: list[BoolArray]) -> FloatArray:
    pairs = zip(state.lining_forces, chosen, strict=True)
    parts = [scatter(cells.unknowns[some], forces[some], state.points.size) for (cells, forces), some in pairs]
    return np.sum(parts, axis=0).reshape(-1, 2)


def _first_cut(
    layout: Layout, line: Interface, state: State, taken: FloatArray, contact: FloatArray
) -> tuple[int, FloatArray]:
    """A node of the interface, and the force and moment that the lining there gets from behind."""
    count = len(layout.points)
    points = state.points
    if line.is_closed:
        return _cut_ring(line, state, count)
    if not line.on_plane[0]:
        return 0, np.zeros(3)
    plane = next(nodes for nodes in layout.planes.values() if line.nodes[0] in nodes)
    # A half ring meets its plane twice, on either side of the opening.
    opening = points[np.intersect1d(layout.inner_face, plane)]
    inward = (points[plane] - points[line.nodes[0]]) @ -line.normals[0]
    reach = ((opening - points[line.nodes[0]]) @ -line.normals[0]).min()
    cut = plane[inward <= reach * (1 + 1e-9)]
    at_wall = _wrench(points[count : count + 1], taken[count : count + 1] - contact[:1])[0]
    return 0, at_wall + _wrench(points[cut], taken[cut]).sum(axis=0)


def _cut_ring(line: Interface, state: State, count: int) -> tuple[int, FloatArray]:
    """Part the cells along a ray from the axis. The cut must meet the interface at one node only."""
    blocks = [cells for cells, _ in state.lining_forces]
    middles = [state.points[cells.nodes].mean(axis=1) for cells in blocks]
    for first in np.flatnonzero(line.is_vertex):
        ray = state.points[count + first]
        facing = [middle @ ray > 0 for middle in middles]
        earlier = [cross(ray, middle) > 0 for middle in middles]
        behind, ahead = ([f & (e == side) for f, e in zip(facing, earlier, strict=True)] for side in (True, False))
        before, after = (
            np.concatenate([b.nodes[c].ravel() for b, c in zip(blocks, s, strict=True)]) for s in (behind, ahead)
        )
        cut = np.intersect1d(before, after)
        if cut[cut >= count].tolist() == [count + first]:
            return int(first), -_wrench(state.points[cut], _sum_at_nodes(state, behind)[cut]).sum(axis=0)
    raise ValueError("the lining cannot be cut along any ray from its axis")


def _inner_face(layout: Layout, line: Interface, here: FloatArray, stress: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The nearest point of the inner face to each of these, and the stress there."""
    in_lining = np.arange(len(layout.points))
    in_lining[line.nodes] = len(layout.points) + np.arange(line.nodes.size)
    values = along_sides(layout.inner_face.shape[1], np.linspace(0, 1, _PIECES + 1))[0]
    samples = values @ np.concatenate([layout.points[layout.inner_face], stress[in_lining[layout.inner_face]]], axis=-1)
    starts = samples[:, :-1].reshape(-1, 5)
    runs = np.diff(samples, axis=1).reshape(-1, 5)
    piece = KDTree(starts[:, :2] + runs[:, :2] / 2).query(here)[1]
    starts = starts[piece]
    runs = runs[piece]
    share = ((here - starts[:, :2]) * runs[:, :2]).sum(axis=1) / (runs[:, :2] ** 2).sum(axis=1)
    nearest = starts + np.clip(share, 0, 1)[:, None] * runs
    return nearest[:, :2], nearest[:, 2:]
