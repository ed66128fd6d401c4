"""What the geometry says: the interface, the opening, the outer boundary, planes of symmetry, and any circle."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fem.arrays import BoolArray, FloatArray, IndexArray
from fem.mesh.cells import Cells
from fem.mesh.topology import chained, check_free_sides, components, near, oriented

_ON_PLANE = 1e-6
_ROUND = 1e-3


@dataclass(frozen=True)
class Frame:
    """The tunnel's axis in the file's coordinates, the model's unit of length in them, and their own unit."""

    centre: FloatArray
    size: float
    unit: float
    inner_radius: float | None
    """In the model's units, in which a circular lining's outer radius is 1. None for any other shape."""

    @property
    def is_circular(self) -> bool:
        return self.inner_radius is not None

    @property
    def length(self) -> float:
        return self.size * self.unit


@dataclass(frozen=True)
class GroupSize:
    """What one named group holds: 2-D cells, or sides of the interface or of the outer boundary."""

    key: str
    """The argument of `read` that named it."""
    name: str
    cells: int
    sides: int


@dataclass(frozen=True)
class TunnelMesh:
    """A checked mesh. Its arrays are the model's own, centred on the tunnel's axis and scaled by its size."""

    notes: tuple[str, ...]
    _frame: Frame = field(repr=False)
    _layout: "Layout" = field(repr=False)
    groups: tuple[GroupSize, ...] = ()

    @property
    def outer_radius(self) -> float | None:
        """The lining's, if it is a circular ring."""
        return None if self._frame.inner_radius is None else self._frame.length

    @property
    def thickness(self) -> float | None:
        """The lining's, if it is a circular ring."""
        return None if self._frame.inner_radius is None else self._frame.length * (1 - self._frame.inner_radius)

    @property
    def extent(self) -> str:
        """Whether the model is "whole", a "half" or a "quarter"."""
        return ("whole", "half", "quarter")[len(self._layout.planes)]

    @property
    def boundary_distance(self) -> float:
        """From the axis to the nearest node of the outer boundary."""
        return float(np.hypot(*self._layout.points[self._layout.outer].reshape(-1, 2).T).min()) * self._frame.length


@dataclass(frozen=True)
class Layout:
    """Boundaries are rows of sides, each with the ground (or on the inner face, the lining) on its left."""

    points: FloatArray
    blocks: Sequence[Cells]
    interface: IndexArray
    """In order, clockwise about the tunnel."""
    inner_face: IndexArray
    wall: IndexArray
    """All the ground that faces the tunnel: the interface, and any unlined floor."""
    outer: IndexArray
    mirrors: IndexArray
    """The sides that lie on a plane of symmetry."""
    planes: Mapping[int, IndexArray]
    """The nodes on each plane of symmetry, by the axis that is normal to it."""
    supported: BoolArray | None
    """Which sides of `outer` the user named as the outer boundary."""


def survey(points: FloatArray, blocks: Sequence[Cells]) -> Layout:
    blocks, sides = oriented(points, blocks)
    is_free = sides.twin < 0
    free = sides.nodes[is_free]
    of_lining = sides.is_lining[is_free]
    check_free_sides(points, free)
    shared = sides.nodes[~is_free & ~sides.is_lining & sides.is_lining[sides.twin]]
    if shared.size == 0:
        raise ValueError("ground and lining are not joined: they share no side. They must meet node for node")
    if (interface := chained(shared)) is None:
        raise ValueError("ground and lining are not joined along one unbroken line")

    planes = {}
    on_plane = np.zeros(len(free), dtype=bool)
    tolerance = _ON_PLANE * np.ptp(points[interface[:, :2].ravel()], axis=0).max()
    for axis in (0, 1):
        for level in (points[:, axis].min(), points[:, axis].max()):
            on_level = (np.abs(points[free, axis] - level) <= tolerance).all(axis=1)
            if (on_level & of_lining).any() and axis not in planes:
                planes[axis] = np.unique(free[on_level])
                on_plane = on_plane | on_level
    mirrors = free[on_plane]
    free = free[~on_plane]
    of_lining = of_lining[~on_plane]
    loop = components(free[:, 0], free[:, 1], len(points))[free[:, 0]]
    opening = np.isin(loop, loop[of_lining])
    if not opening.any():
        raise ValueError("the lining has no opening: if the core is meshed, give it a group and name that as excavated")
    if opening.all():
        raise ValueError(
            "the lining reaches the outer boundary. The ground must surround it, and a half or quarter model must be"
            " cut along x or y"
        )
    for part, name in ((opening, "the lining"), (~opening, "the ground")):
        labels, first, sizes = np.unique(loop[part], return_index=True, return_counts=True)
        if labels.size > 1:
            raise ValueError(
                f"{name} has a second hole {near(points, free[part][first[sizes.argmin()]])}: cells are missing or not"
                " joined there, and the model takes one opening"
            )
    wall = np.concatenate([interface, free[opening & ~of_lining]])
    return Layout(points, blocks, interface, free[of_lining], wall, free[~opening], mirrors, planes, None)


def centred(
    layout: Layout, *, unit: float, supported: BoolArray | None, notes: Sequence[str], groups: Sequence[GroupSize]
) -> TunnelMesh:
    frame = _frame(layout, unit)
    layout = replace(layout, points=(layout.points - frame.centre) / frame.size, supported=supported)
    return TunnelMesh(tuple(notes), frame, layout, tuple(groups))


def _frame(layout: Layout, unit: float) -> Frame:
    """The axis of a shape that is not a circle is the middle of its height and width."""
    points = layout.points
    wall = layout.points[layout.wall.ravel()]
    centre = (wall.min(axis=0) + wall.max(axis=0)) / 2
    for axis, nodes in layout.planes.items():
        centre[axis] = np.median(points[nodes, axis])
    size = float(np.abs(wall - centre).max())
    unknown = [axis for axis in (0, 1) if axis not in layout.planes]
    # Quadratic cells may have straight sides, so that only their corners lie on the circle.
    for columns in (3, 2) if len(layout.wall) == len(layout.interface) else ():
        outer, inner = ((points[sides[:, :columns]] - centre) / size for sides in (layout.interface, layout.inner_face))
        longest = np.hypot(*(outer[:, 1] - outer[:, 0]).T).max() / (outer.shape[1] - 1)
        outer = outer.reshape(-1, 2)
        inner = inner.reshape(-1, 2)
        shift = np.zeros(2)
        terms = np.column_stack([2 * outer[:, unknown], np.ones(len(outer))])
        shift[unknown] = np.linalg.lstsq(terms, (outer**2).sum(axis=1))[0][:-1]
        outside = np.hypot(*(outer - shift).T)
        inside = np.hypot(*(inner - shift).T)
        allowed = min(_ROUND * outside.mean(), 0.1 * (outside.mean() - inside.mean()))
        if max(np.ptp(outside), np.ptp(inside)) < allowed and longest < 0.8 * outside.mean():
            return Frame(
                centre + size * shift, size * float(outside.mean()), unit, float(inside.mean() / outside.mean())
            )
    return Frame(centre, size, unit, None)
