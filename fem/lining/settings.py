"""How finely the circular lining is modelled, and the grids that follow."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fem.arrays import FloatArray
from fem.lining.tunnel import Tunnel, require
from fem.material import LOCKING_POISSON_RATIO, Material
from fem.polar.grid import Grid, blended_sectors, subdivided

MOST_UNKNOWNS = 300_000
_MOST_MATRIX_ENTRIES = 40_000_000
_MOST_ON_WALL = 1500
_FIRST_RING = 0.6
_LINING_RING = 0.45
_SHALLOW_RING = 0.7
_TOWARD_INFINITY = 0.25
# Order, radial order, sectors and rings. Each step refines every source of error, or the estimate would miss that one.
_LADDER = ((9, 8, 2, 2), (10, 9, 2, 2), (11, 10, 2, 3), (12, 11, 3, 4))
# A pressure is of a lower degree than the displacements, and every other order gains little without a further ring.
_MIXED_LADDER = ((9, 9, 3, 3), (10, 10, 3, 4), (11, 11, 3, 5), (13, 13, 3, 5))


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The discretisation. The defaults resolve every field of a deep tunnel whose interface stays closed."""

    order: int = 10
    """The polynomial order of the displacements, 1 to 14."""
    sectors: int = 3
    """Cells around each quarter of the ring."""
    rings: int | None = None
    """Cells from the wall of a deep tunnel to the outer boundary; by default, as the distance needs."""
    subdivisions: int = 1
    """Cuts every cell into so many parts each way."""
    outer_distance: float = 1e8
    """The ground's extent: in radii, or under a surface roughly in depths."""
    outer_boundary: str = "traction"
    """A deep tunnel's outer circle keeps its initial "traction", or is "fixed"."""
    mixed: bool | None = None
    """Whether the ground has pressure unknowns; by default, when its Poisson's ratio is above 0.45."""
    radial_order: int | None = None
    """A lower order along the radius than around the ring."""

    def __post_init__(self) -> None:
        for name, most in (("order", 14), ("sectors", 512), ("rings", 32), ("subdivisions", 128)):
            value = 1 if name == "rings" and self.rings is None else getattr(self, name)
            require(name, value, isinstance(value, int) and 1 <= value <= most, f"a whole number from 1 to {most}")
        radial = self.order if self.radial_order is None else self.radial_order
        require("radial_order", radial, isinstance(radial, int) and 1 <= radial <= self.order, "from 1 to the order")
        require("outer_distance", self.outer_distance, 1.1 <= self.outer_distance <= 1e12, "from 1.1 to 1e12")
        kind = self.outer_boundary
        require("outer_boundary", kind, kind in ("traction", "fixed"), "'traction' or 'fixed'")

    @classmethod
    def suited_to(cls, *, shallow: bool, opening: bool) -> "Settings":
        """The defaults. The edge of a gap is not smooth, so there many cells do better than a high order."""
        settings = cls(order=7, sectors=4, outer_distance=1e4) if shallow else cls()
        if not opening:
            return settings
        return replace(settings, order=5, sectors=16) if shallow else cls(order=6, sectors=20)

    @classmethod
    def ladder(cls, ground: Material) -> Iterator["Settings"]:
        """Ever finer models of a deep, closed lining, each the rival of the next. They resolve the ring alone.

        The ring feels only the energy of the ground's error, which is its square, so a few rings of ground do.
        """
        for order, radial_order, sectors, rings in _MIXED_LADDER if cls().mixes(ground) else _LADDER:
            distance = 10 ** (order / 2)
            yield cls(order=order, radial_order=radial_order, sectors=sectors, rings=rings, outer_distance=distance)

    def rival(self, *, shallow: bool, opening: bool) -> "Settings":
        """The second model, whose difference from this one is the error estimate."""
        order = self.order - 1 if self.order > 2 else self.order + 1
        sectors = math.ceil(self.sectors * 0.55) if opening else self.sectors
        distance = max(1.1, self.outer_distance * (_TOWARD_INFINITY if shallow else 0.5))
        radial = self.radial_order and min(order, self.radial_order + (-1 if self.radial_order > 2 else 1))
        return replace(self, order=order, radial_order=radial, sectors=sectors, outer_distance=distance)

    def mixes(self, ground: Material) -> bool:
        if self.mixed is None:
            return ground.poisson_ratio > LOCKING_POISSON_RATIO
        holds = ground.poisson_ratio > 0 if self.mixed else ground.poisson_ratio < 0.5
        require("mixed", self.mixed, holds, f"{not self.mixed} at a Poisson's ratio of {ground.poisson_ratio}")
        return self.mixed


def grids(tunnel: Tunnel, radius: float, thickness: float, settings: Settings) -> tuple[Grid, Grid | None]:
    """The grids of the ground and of the lining, if there is one. Too large a model is refused before it is built."""
    if tunnel.axis_depth is None:
        pole = 0.0
        around = np.linspace(0, np.pi / 2, settings.sectors + 1)
        outward = _growing(math.log(settings.outer_distance), settings.rings)
    else:
        pole = math.exp(-math.acosh(tunnel.axis_depth / radius))
        outward, around = _half_plane(pole, settings)
    span = -math.log1p(-thickness / radius)
    inward = np.linspace(-span, 0, math.ceil(span / _LINING_RING) + 1)
    outward, inward, around = (subdivided(edges, settings.subdivisions) for edges in (outward, inward, around))

    rings = outward.size + inward.size - 2
    sectors = around.size - 1
    unknowns = 2 * rings * sectors * settings.order**2
    entries = rings * (sectors if pole else 1) * 4 * (settings.order + 1) ** 4
    most = min(MOST_UNKNOWNS, unknowns * _MOST_MATRIX_ENTRIES // entries)
    require("the number of unknowns", unknowns, unknowns <= most, f"at most {most}: lower the order or the cell count")
    # The wall's own matrices are dense.
    on_wall = sectors * settings.order
    require("the number of the wall's unknowns", on_wall, on_wall <= _MOST_ON_WALL, f"at most {_MOST_ON_WALL}")
    return Grid(outward, around, pole), Grid(inward, around, pole) if thickness > 0 else None


def _growing(span: float, count: int | None) -> FloatArray:
    """Rings that widen geometrically in ln r, so that a handful reach any distance."""
    count = count or math.ceil(math.log2(1 + span / _FIRST_RING))
    # Few rings must widen faster, to keep the first one narrow.
    growth = max(2.0, (span / _FIRST_RING) ** (1 / count))
    edges = growth ** np.arange(count + 1.0) - 1
    return span * edges / edges[-1]


def _half_plane(pole: float, settings: Settings) -> tuple[FloatArray, FloatArray]:
    """Edges that close in on the corner which is the point at infinity."""
    span = -math.log(pole)
    outward = np.linspace(0, span, math.ceil(span / _SHALLOW_RING) + 1)
    around = blended_sectors(pole, 2 * settings.sectors)

    def graded(edges: FloatArray) -> FloatArray:
        last = edges[-1] - edges[-2]
        least = 2 * min(span, 1.0) / settings.outer_distance
        levels = max(1, round(math.log(least / last) / math.log(_TOWARD_INFINITY)))
        return np.concatenate([edges[:-1], edges[-1] - last * _TOWARD_INFINITY ** np.arange(1, levels + 1), edges[-1:]])

    return graded(outward), graded(around)
