"""The slip surface r = r0 exp(θ tan φ) and the block that it cuts off."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import ACUTE, POSITIVE, FloatArray, checked, never_nan, unit_steps
from analytic._numerics import exprel, exprel2

_SLENDER = 0.02
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)


@dataclass(frozen=True)
class Spiral:
    """A spiral that is vertical at crown level and passes through the toe of the face."""

    height: FloatArray
    start_radius: FloatArray
    """r0, from the pole to crown level."""
    end_radius: FloatArray
    """rd, from the pole to the toe."""
    pole_offset: FloatArray
    """la, how far the pole lies behind the face."""
    pole_height: FloatArray
    """How far the pole lies above the crown."""
    slip_width: FloatArray
    """B, how far ahead of the face the spiral meets crown level."""
    area: FloatArray
    """Of the block between face, crown level and spiral."""
    lever_arm: FloatArray
    """lw, the horizontal distance from the pole to the block's centroid."""
    _friction: FloatArray = field(repr=False)
    _sweep: FloatArray = field(repr=False)

    @property
    def toe_angle(self) -> FloatArray:
        """δ, the spiral's angle to the horizontal at the toe."""
        return 90 - np.degrees(self._sweep)

    @property
    def cohesion_moment(self) -> FloatArray:
        """The moment of unit cohesion about the pole, (rd² − r0²) / (2 tan φ)."""
        return self.start_radius**2 * self._sweep * exprel(2 * np.tan(self._friction) * self._sweep)

    def outline(self, *, points: int = 50) -> tuple[FloatArray, FloatArray]:
        """Distance ahead of the face and height above the toe, from crown level down, along a new last axis."""
        across, down = _offset(self._friction, self._sweep * unit_steps(points, self._sweep))
        ahead, up = self.slip_width - self.start_radius * across, self.height - self.start_radius * down
        return np.moveaxis(ahead, 0, -1), np.moveaxis(up, 0, -1)


def _offset(friction: FloatArray, sweep: FloatArray) -> tuple[FloatArray, FloatArray]:
    """How far a spiral with r0 = 1 has moved back and down from its start, with no cancellation for a small sweep."""
    rate = (np.tan(friction) + 1j) * sweep
    bend = np.exp(1j * friction) * rate**2 * exprel2(rate)
    return -bend.real, sweep / np.cos(friction) + bend.imag


def _slender_block(friction: FloatArray, sweep: FloatArray) -> tuple[FloatArray, ...]:
    """Width, drop, area and moment about the face. Gauss's rule is exact to rounding over so small a sweep."""
    width, drop = _offset(friction, sweep)
    angles = sweep * (_NODES[:, None] + 1) / 2
    slices = width - _offset(friction, angles)[0]
    depths = _WEIGHTS[:, None] * sweep / 2 * np.exp(np.tan(friction) * angles) * np.cos(angles) / np.cos(friction)
    return width, drop, (slices * depths).sum(axis=0), (slices**2 * depths).sum(axis=0) / 2


def swept(height: FloatArray, friction: FloatArray, sweep: FloatArray) -> Spiral:
    """The spiral that turns through `sweep`. Both angles are in radians."""
    rate, sine, cosine = np.tan(friction), np.sin(friction), np.cos(friction)
    growth = np.exp(rate * sweep)
    offset, depth = growth * np.cos(friction + sweep), growth * np.sin(friction + sweep)
    width, drop = cosine - offset, depth - sine
    # The block is the spiral's sector, less the two triangles between the pole and the block's straight sides.
    area = (sweep * exprel(2 * rate * sweep) - width * sine - offset * drop) / 2
    sector = (growth**2 * (3 * rate * offset + depth) - 4 * sine) / (3 + 27 * rate**2)
    moment = sector - width * sine * (cosine + offset) / 6 - offset**2 * drop / 3

    # A nearly straight spiral has its pole far away, and that difference then loses all its digits.
    slender = sweep < _SLENDER * cosine
    if slender.any():
        width, drop, area, moment = (np.array(part) for part in (width, drop, area, moment))
        block = _slender_block(np.broadcast_to(friction, slender.shape)[slender], sweep[slender])
        width[slender], drop[slender], area[slender] = block[:3]
        moment[slender] = block[3] + offset[slender] * block[2]
    radius = height / drop
    return Spiral(
        height=height[()],
        start_radius=radius,
        end_radius=radius * growth,
        pole_offset=radius * offset,
        pole_height=radius * sine,
        slip_width=radius * width,
        area=radius**2 * area,
        lever_arm=radius * moment / area,
        _friction=friction,
        _sweep=sweep,
    )


@never_nan
def spiral(*, height: ArrayLike, friction_angle: ArrayLike, toe_angle: ArrayLike) -> Spiral:
    """The spiral that meets the toe of a face at `toe_angle` δ to the horizontal.

    θd = 90° − δ and r0 = H / (cos(φ − δ) exp(θd tan φ) − sin φ).

    >>> standard = spiral(height=8, friction_angle=30, toe_angle=54.555)
    >>> print(standard.start_radius.round(2), standard.slip_width.round(3))
    10.0 2.721
    """
    height, friction, toe = checked(
        height=(height, POSITIVE), friction_angle=(friction_angle, ACUTE), toe_angle=(toe_angle, ACUTE)
    )
    return swept(height, np.radians(friction), np.radians(90 - toe))
