"""From the coordinates of points on a ring to their angles."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from benchmarks.core.errors import InputError
from benchmarks.core.readings import Array

_FLAT = 1e-3
"""Points whose spread across a line is under this share of their spread along it have no circle."""
_NO_RING = 0.2
"""Points further than this share of the radius from their circle are not one ring."""
_ROUNDING_DEGREES = 1e-3
"""A point this close before the crown keeps an angle near 0°, not near 360°."""


@dataclass(frozen=True)
class Ring:
    """The circle nearest to some points, in the plane of two `axes` of which the second points up."""

    axes: tuple[str, ...]
    centre: Array
    radius: float
    out_of_round: float
    """The furthest that a point lies from the circle, over its radius."""
    angles: Array
    """In degrees, clockwise from the crown."""


def _fit(axes: tuple[str, ...], points: Array) -> Ring | None:
    """The circle by least squares, or None if the points lie in a line."""
    distinct = np.unique(points, axis=0)
    # Survey coordinates are large, and their squares would lose the ring's digits.
    middle = distinct.mean(axis=0)
    local = distinct - middle
    if len(local) < 3:
        return None
    spread_along, spread_across = np.linalg.svd(local, compute_uv=False)
    if spread_across / spread_along < _FLAT:
        return None
    # |p|² = 2 p·c + constant is linear in the centre c.
    system = np.column_stack([2 * local, np.ones(len(local))])
    centre_and_constant = np.linalg.lstsq(system, (local**2).sum(axis=1))[0]
    centre = middle + centre_and_constant[:2]
    radii = np.hypot(*(distinct - centre).T)
    angles = (np.degrees(np.arctan2(*(points - centre).T)) + _ROUNDING_DEGREES) % 360 - _ROUNDING_DEGREES
    radius = float(radii.mean())
    return Ring(axes, centre, radius, float(np.abs(radii / radius - 1).max()), angles)


def ring_through(coordinates: Mapping[str, Array]) -> Ring:
    """Of three coordinates, the two in which the points are roundest: the third runs along the tunnel."""
    pairs = itertools.combinations(coordinates, 2)
    rings = [ring for axes in pairs if (ring := _fit(axes, np.column_stack([coordinates[axis] for axis in axes])))]
    if not rings:
        raise InputError("a ring's centre needs three points that are not in line; or give a column of angle")
    ring = min(rings, key=lambda candidate: round(candidate.out_of_round, 6))
    if ring.out_of_round > _NO_RING:
        raise InputError(
            f"the points do not lie on one ring: one is {100 * ring.out_of_round:.0f} % of the radius off the nearest "
            "circle. Keep the rows of one lining only, or give a column of angle"
        )
    return ring
