"""Arches over a door, which leave it the weight beneath them: Ono and Mai's, and Willmann's."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import (
    ACUTE,
    NON_NEGATIVE,
    POSITIVE,
    FloatArray,
    Range,
    checked,
    choose,
    never_nan,
    unit_steps,
    warning,
)
from analytic._numerics import ratio, tangent
from analytic.trapdoor import _geostatic
from analytic.trapdoor._door import DoorLoad, Shape, door_area, is_circle

Curve = Literal["ellipse", "exact"]
_IS_EXACT = {"ellipse": False, "exact": True}


@dataclass(frozen=True)
class Arch(DoorLoad):
    """The load under an arch, and the height of its crown above the door."""

    height: FloatArray
    _half: Callable[[FloatArray], tuple[FloatArray, FloatArray]] = field(repr=False)

    def outline(self, *, points: int = 50) -> tuple[FloatArray, FloatArray]:
        """Distance from the axis and height above the door, from crown to edge, along a new last axis."""
        across, up = self._half(unit_steps(points, self.height))
        return np.moveaxis(across, 0, -1), np.moveaxis(up, 0, -1)


def _cubic_height(deep_height: FloatArray, cover: FloatArray) -> FloatArray:
    # Cardano's two cube roots cancel under a shallow cover; the hyperbolic form of the same root does not.
    depth = np.sqrt(3 * cover / deep_height)
    return np.minimum(deep_height * ratio(2 * np.sinh(np.arcsinh(depth**3 / 2) / 3), depth, at_zero=0.0), cover)


def _ellipse(radius: FloatArray, height: FloatArray, along: FloatArray) -> tuple[FloatArray, FloatArray]:
    return radius * np.sin(along * np.pi / 2), height * np.sin((1 - along) * np.pi / 2)


def _parabola(
    radius: FloatArray, crown: FloatArray, edge: FloatArray, along: FloatArray
) -> tuple[FloatArray, FloatArray]:
    return radius * along, crown + (edge - crown) * along**2


def arch_height(
    *, width: ArrayLike, cover: ArrayLike, friction_angle: ArrayLike, curve: Curve = "ellipse"
) -> FloatArray:
    """The height of `geostatic_arch`, which is the same over a strip and over a circle.

    >>> print(arch_height(width=20, cover=100, friction_angle=20).round(2))
    13.6
    """
    return geostatic_arch(width=width, cover=cover, unit_weight=1, friction_angle=friction_angle, curve=curve).height


@never_nan
def geostatic_arch(
    *,
    width: ArrayLike,
    cover: ArrayLike,
    unit_weight: ArrayLike,
    friction_angle: ArrayLike,
    shape: Shape = "strip",
    curve: Curve = "ellipse",
    loosening: ArrayLike = 0.0,
) -> Arch:
    """The weight of sand under Ono and Mai's arch (their chapter 7).

    With half-width r, cover t and α² = (1 − sin φ)/(1 + sin φ), the ellipse's height h is the real root of
    h³ + (r/α)³ (h/t − 1) = 0. The "exact" curve is the line of thrust that the ellipse stands for. `loosening` is the
    share by which the sand under the arch is lighter; the authors take 0.1, and φ = 20° for their loosened sand.

    >>> print(geostatic_arch(width=20, cover=100, unit_weight=1.4, friction_angle=20, shape="circle").load.round())
    3988.0
    """
    circle, exact = is_circle(shape), choose("curve", curve, _IS_EXACT)
    width, cover, weight, angle, loosening = checked(
        width=(width, POSITIVE),
        cover=(cover, NON_NEGATIVE),
        unit_weight=(unit_weight, NON_NEGATIVE),
        friction_angle=(friction_angle, ACUTE),
        loosening=(loosening, Range(0, 1, "[)")),
    )
    radius, alpha = width / 2, tangent(45 - angle / 2)
    half: Callable[[FloatArray], tuple[FloatArray, FloatArray]]
    if exact:
        line = _geostatic.thrust_line(radius, cover, alpha)
        height, mean_height, half = line.height, line.mean_height(circle=circle), line.half
    else:
        height = _cubic_height(radius / alpha, cover)
        mean_height, half = height * (2 / 3 if circle else np.pi / 4), partial(_ellipse, radius, height)
    pressure = weight * (1 - loosening) * mean_height
    warnings = warning(cover < radius, "Ono and Mai found an arch only where the cover exceeds the door's half-width")
    return Arch(pressure, pressure * door_area(width, shape), warnings, height, half)


@never_nan
def willmann(
    *,
    width: ArrayLike,
    unit_weight: ArrayLike,
    centre_settlement: ArrayLike,
    edge_settlement: ArrayLike,
    bulking: ArrayLike,
    shape: Shape = "strip",
) -> Arch:
    """The loosened ground whose gain in volume fills the settlement of the support (Ono and Mai, chapter 6).

    z(y) = (a − (a − c) y²/r²) / bulking, for settlements a at the centre and c at the edges. `bulking` is a share:
    0.03 for 3 %. Ono and Mai's tests contradict it for dry sand, whose load does not grow with settlement.

    >>> print(willmann(width=6, unit_weight=20, centre_settlement=0.06, edge_settlement=0, bulking=0.03).load.round())
    160.0
    """
    width, weight, centre, edge, bulking = checked(
        width=(width, POSITIVE),
        unit_weight=(unit_weight, NON_NEGATIVE),
        centre_settlement=(centre_settlement, NON_NEGATIVE),
        edge_settlement=(edge_settlement, NON_NEGATIVE),
        bulking=(bulking, Range(0, 1, "(]")),
    )
    crown, side = centre / bulking, edge / bulking
    pressure = weight * (crown + (side - crown) / (2 if is_circle(shape) else 3))
    warnings = warning(edge > centre, "The edges settle more than the centre, so the parabola is no arch")
    return Arch(
        pressure, pressure * door_area(width, shape), warnings, crown, partial(_parabola, width / 2, crown, side)
    )
