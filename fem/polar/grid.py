"""A grid of rings and sectors, mapped exactly onto the plane of (ln r, θ)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.arrays import FloatArray
from fem.polar.reference import gauss


@dataclass(frozen=True)
class Grid:
    """Cell edges in two parameters, `outward` (0 on the unit circle) and `around` (0 at the crown).

    With no `pole` they are ln r and θ themselves. Otherwise ζ = exp(outward + i around) goes to
    y + ix = (ζ + pole) / (1 + pole ζ), which keeps the unit circle and takes the circle |ζ| = 1 / pole to the level
    surface y = (pole + 1 / pole) / 2: a ring becomes the whole half-plane. Inside the unit circle the rings stay
    concentric, and the sectors follow those outside.
    """

    outward: FloatArray
    around: FloatArray
    pole: float = 0.0

    @property
    def shape(self) -> tuple[int, int]:
        return self.outward.size - 1, self.around.size - 1

    @cached_property
    def sizes(self) -> tuple[FloatArray, FloatArray]:
        """The widths of the rings and of the sectors, in the parameters."""
        return self.outward[1:] - self.outward[:-1], self.around[1:] - self.around[:-1]

    @cached_property
    def sectors_alike(self) -> bool:
        """Whether the cells of a ring are all the same rectangle, and so have the same stiffness."""
        return self.pole == 0 and bool(self.sizes[1].max() - self.sizes[1].min() < 1e-14)

    def position(self, outward: FloatArray, around: FloatArray) -> tuple[FloatArray, FloatArray]:
        """ln r and θ at these parameters."""
        outward, around = np.broadcast_arrays(outward, around)
        if self.pole == 0:
            return outward, around
        logarithm = _logarithm(np.maximum(outward, 0) + 1j * around, self.pole)
        return np.where(outward > 0, logarithm.real, outward), logarithm.imag

    def parameters(self, log_radius: FloatArray, angle: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The inverse of `position`."""
        return Grid(self.outward, self.around, -self.pole).position(log_radius, angle)

    def jacobian(self, outward: FloatArray, around: FloatArray) -> FloatArray:
        """∂(ln r, θ) / ∂(outward, around), on the last two axes."""
        zeta = np.exp(np.maximum(outward, 0) + 1j * around)
        slope = zeta / (zeta + self.pole) - self.pole * zeta / (1 + self.pole * zeta)
        outside = outward > 0
        entries = [np.where(outside, slope.real, 1), -slope.imag * outside, slope.imag * outside, slope.real]
        return np.stack(entries, axis=-1).reshape(*slope.shape, 2, 2)

    def gauss_points(self, count: int) -> tuple[FloatArray, FloatArray]:
        """The parameters at the Gauss points, to broadcast as (ring, sector, point outward, point around)."""
        return stations(self.outward, count)[:, None, :, None], stations(self.around, count)[None, :, None, :]


def _logarithm(parameter: np.ndarray, pole: float) -> np.ndarray:
    """ln((ζ + pole) / (1 + pole ζ)), with its angle in [0, π] even where rounding puts it just over the cut."""
    zeta = np.exp(parameter)
    image = (zeta + pole) / (1 + pole * zeta)
    return np.log(np.abs(image)) + 1j * np.abs(np.angle(image))


def blended_sectors(pole: float, count: int) -> FloatArray:
    """The edges of so many sectors from crown to invert, under a surface.

    Equal steps of the parameter crowd at the crown, where the cover is thin; equal angles suit the lining.
    """
    fine = np.linspace(0, np.pi, 2001)
    blend = (fine + Grid(np.zeros(1), fine, pole).position(np.zeros(1), fine)[1]) / 2
    return np.interp(np.linspace(0, np.pi, count + 1), blend, fine)


def stations(edges: FloatArray, count: int) -> FloatArray:
    """The Gauss points of each interval: (interval, point)."""
    return edges[:-1, None] + (edges[1:] - edges[:-1])[:, None] * gauss(count)[0]


def subdivided(edges: FloatArray, parts: int) -> FloatArray:
    """Each interval cut into equal parts."""
    if parts == 1:
        return edges
    return np.interp(np.arange((edges.size - 1) * parts + 1) / parts, np.arange(edges.size), edges)
