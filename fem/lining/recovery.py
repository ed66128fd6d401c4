"""Fields and section forces anywhere on a solved circle: compression positive, in the caller's units."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fem.arrays import FloatArray
from fem.lining.circle import Circle
from fem.lining.tunnel import Tunnel
from fem.material import turned, turned_vector
from fem.polar.grid import Grid, stations
from fem.polar.reference import from_gauss, gauss, locate, slopes

FIELDS = ("radial_displacement", "tangential_displacement", "radial_stress", "hoop_stress", "shear_stress")
_CHANGES_SIGN = {"tangential_displacement", "shear_stress", "shear", "contact_shear"}
_ROUNDING = 1e-9
_THIN = 0.03


@dataclass(frozen=True)
class Recovery:
    tunnel: Tunnel
    radius: float
    thickness: float
    circle: Circle

    def _fold(self, degrees: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """The angle's mirror image inside the model, and −1 where it took an odd number of mirrors."""
        if not np.isfinite(degrees).all():
            raise ValueError(f"angle is {degrees!r}, but must be finite")
        period = 2 * self.circle.ground_grid.around[-1]
        angle = np.radians(np.add(degrees, self.tunnel.turn)) % period
        return np.minimum(angle, period - angle), np.where(angle > period / 2, -1.0, 1.0)

    def _dimensional(self, fields: dict[str, FloatArray], sign: FloatArray) -> dict[str, FloatArray]:
        return {
            name: values * self.tunnel.unit_of(name, self.radius) * (sign if name in _CHANGES_SIGN else 1)
            for name, values in fields.items()
        }

    @cached_property
    def _ring(self) -> dict[str, FloatArray]:
        """Each field of the ring at the Gauss points around it."""
        circle = self.circle
        count = self.circle.ground.shape[-1]
        inner_face = from_gauss(count, np.zeros(1))[0]
        ring = dict.fromkeys(("thrust", "moment", "shear"), np.zeros_like(circle.traction[0]))
        ring |= {"contact_pressure": -circle.traction[0], "contact_shear": -circle.traction[1]}
        ring["wall_displacement"] = circle.wall_displacement
        if circle.lining is None or circle.lining_grid is None:
            return ring
        edges = circle.lining_grid.outward
        share = self.thickness / self.radius
        weights = np.diff(edges)[:, None] * gauss(count)[1]
        lever = np.expm1(stations(edges, count)) + share / 2
        hoop = -circle.lining[3]
        shear = -circle.lining[4]
        ring |= {
            "thrust": np.einsum("rsij,ri->sj", hoop, weights),
            "moment": np.einsum("rsij,ri->sj", hoop, weights * lever),
            "shear": np.einsum("rsij,ri->sj", shear, weights),
            "inner_hoop_stress": inner_face @ hoop[0] / (1 - share),
        }
        if share < _THIN and circle.lining_grid.pole == 0:
            # A thin ring's shear stress is lost in the rounding of its displacements, so use the balance of moments.
            turning = ring["moment"] @ slopes(count) / np.diff(circle.lining_grid.around)[:, None]
            ring["shear"] = (turning + ring["contact_shear"] * share / 2) / (1 - share / 2)
        return ring

    @cached_property
    def _heave(self) -> float:
        """The rise of the opening under a surface. It grows without limit with the ground's extent, so is taken out."""
        if self.tunnel.axis_depth is None:
            return 0.0
        wall = self._ring["wall_displacement"]
        ends = from_gauss(wall.shape[-1], np.array([0.0, 1.0]))
        return float(ends[0] @ wall[0] - ends[1] @ wall[-1]) / 2

    def _carried(self, radius: FloatArray, angle: FloatArray, *, in_ground: bool) -> FloatArray:
        """The polar displacement to add to the model's own."""
        sine, cosine = np.sin(angle), np.cos(angle)
        moved = np.zeros((2, *np.shape(angle)))
        if in_ground and self.tunnel.external:
            moved += self.tunnel.initial_displacement(radius * sine, radius * cosine, self.radius)
        moved[1] -= self._heave
        return turned_vector(moved, sine, cosine)

    def ring(self, degrees: ArrayLike) -> dict[str, FloatArray]:
        angle, sign = self._fold(degrees)
        grid = self.circle.ground_grid
        flat = angle.ravel()
        around = grid.parameters(np.zeros(1), flat)[1]
        sector, weights = locate(grid.around, around, self.circle.ground.shape[-1])
        ring = {name: (values[sector] * weights).sum(axis=-1) for name, values in self._ring.items()}
        ring["wall_displacement"] -= self._heave * np.cos(flat)
        if self.tunnel.wet:
            ring["water_pressure"] = self.tunnel.pore_pressure(np.cos(flat), self.radius)
        if contact := self.circle.contact:
            ring |= {name: np.interp(around, contact.around, values) for name, values in contact.fields.items()}
        return self._dimensional({name: values.reshape(angle.shape) for name, values in ring.items()}, sign)

    def field(self, radius: ArrayLike, degrees: ArrayLike, *, in_ground: bool) -> dict[str, FloatArray]:
        circle = self.circle
        part = "ground" if in_ground else "lining"
        grid, values = (circle.ground_grid, circle.ground) if in_ground else (circle.lining_grid, circle.lining)
        if grid is None or values is None:
            raise ValueError("the opening has no lining: thickness is 0")
        ratio, angle, sign = np.broadcast_arrays(np.asarray(radius, dtype=float) / self.radius, *self._fold(degrees))
        with np.errstate(all="ignore"):
            outward, around = grid.parameters(np.log(ratio), angle)
        outside = ~((outward >= grid.outward[0] - _ROUNDING) & (outward <= grid.outward[-1] + _ROUNDING))
        if outside.any():
            raise ValueError(f"radius is {ratio[outside][0] * self.radius:g}, but must lie in the {part}")
        fields = _interpolate(grid, values, outward.ravel(), around.ravel()).reshape(5, *ratio.shape)
        fields[:2] += self._carried(ratio, angle, in_ground=in_ground)
        fields[2:] /= -ratio
        if in_ground:
            sine, cosine = np.sin(angle), np.cos(angle)
            fields[2:] -= turned(self.tunnel.initial_stress(ratio * cosine, self.radius), sine, cosine)
        return self._dimensional(dict(zip(FIELDS, fields, strict=True)), sign)


def _interpolate(grid: Grid, values: FloatArray, outward: FloatArray, around: FloatArray) -> FloatArray:
    ring, across = locate(grid.outward, outward, values.shape[-1])
    sector, along = locate(grid.around, around, values.shape[-1])
    return np.array([np.einsum("pij,pi,pj->p", field[ring, sector], across, along) for field in values])
