"""The excavation on finer and finer meshes, whose differences estimate the error."""

import math
from dataclasses import dataclass

import numpy as np

from fem.arrays import BoolArray, FloatArray
from fem.ground_reaction import grid
from fem.ground_reaction.body import TOLERANCE, Body
from fem.ground_reaction.opening import Opening
from fem.ground_reaction.unloading import Path, first_yield, schedule, unload
from fem.strength import require

CELLS = 20
"""Across the yielded ring on the coarse mesh, and as many again each time that yield multiplies the closure by e."""
SPLITS = (4, 16)
SAFETY = 5
"""On Richardson's estimate, for an error of second order."""
_PILOT_DEPTH = 25.0


@dataclass(frozen=True)
class Estimate:
    """A value, and an estimate of how far from it the exact solution can lie, in the same unit."""

    value: float
    error: float


@dataclass(frozen=True)
class Curve:
    """The wall at rest and after each step."""

    support_pressure: FloatArray
    wall_displacement: FloatArray
    plastic_radius: FloatArray
    axial_yield: BoolArray


@dataclass(frozen=True)
class Profile:
    """The ground at its quadrature points, in the end."""

    radius: FloatArray
    radial_stress: FloatArray
    hoop_stress: FloatArray
    axial_stress: FloatArray
    radial_displacement: FloatArray


@dataclass(frozen=True)
class Excavation:
    """Compression is positive, and displacement is positive outward."""

    wall_displacement: Estimate
    plastic_radius: Estimate
    critical_pressure: Estimate
    support_pressure: Estimate
    """On the wall in the end, with what a lining gives."""
    axial_yield: bool
    """Whether the stress along the tunnel has reached a corner of the yield surface anywhere."""
    curve: Curve
    profile: Profile
    cells: int


def excavate(opening: Opening, *, steps: int = 8, tolerance: float = 1e-4) -> Excavation:
    """Unload the wall in `steps` for each stage that yields, and again in half as many on a coarser mesh.

    If the displacement's estimated error is above the share `tolerance` of it, the mesh is refined once more.

    >>> from fem.ground_reaction import MohrCoulomb
    >>> rock = MohrCoulomb(friction_angle=30, cohesion=3.45)
    >>> result = excavate(Opening(radius=1, initial_stress=30, modulus=10_000, poisson_ratio=0.2, strength=rock))
    >>> round(result.plastic_radius.value, 4), round(1000 * result.wall_displacement.value, 3), result.axial_yield
    (1.735, -8.318, True)
    """
    require(steps >= 8 and steps % 2 == 0, "steps", steps, "an even number of at least 8")
    require(tolerance > 0, "tolerance", tolerance, "above 0")
    # A rough first run finds how far the ground yields, and so where the cells should go.
    pilot = Body(opening, grid.radii(opening, depth=0, cells=1, beyond=_PILOT_DEPTH))
    yields_at = first_yield(pilot)
    rough = unload(pilot, schedule(opening, yields_at, 1))
    depth = 1.05 * math.log(rough.plastic_radius[-1])
    cells = round(
        CELLS * (1 + math.log(max(rough.closure[-1] / (opening.initial_stress - rough.critical_pressure), 1)))
    )

    def run(split: int, steps: int) -> Path:
        body = Body(opening, grid.radii(opening, depth=depth, cells=cells, split=split))
        return unload(body, schedule(opening, yields_at, steps))

    fine = run(1, steps // 2)
    for level, split in enumerate(SPLITS):
        coarse, fine = fine, run(split, steps * 2**level)
        result = _compared(coarse, fine)
        if result.wall_displacement.error <= tolerance * abs(result.wall_displacement.value):
            break
    return result


def _compared(coarse: Path, fine: Path) -> Excavation:
    opening = fine.body.opening
    body = fine.body
    share = SAFETY / ((len(body.radius) / len(coarse.body.radius)) ** 2 - 1)
    shared = np.isin(fine.unloading, coarse.unloading)

    def estimate(rough: FloatArray, values: FloatArray, unit: float, floor: float = TOLERANCE) -> Estimate:
        # The error swings with the place of the yield front in its cell, so two meshes can agree by luck at one
        # step. The worst of all the steps that they share stands for the last.
        apart = np.abs(rough[1:] / values[shared][1:] - 1).max(initial=0) if values[-1] else 0
        value = float(values[-1] * unit) + 0.0
        return Estimate(value, float(share * apart + floor) * abs(value))

    inward = -opening.radius / (2 * opening.shear_modulus)
    # Yielding that has not reached the first quadrature point is not seen.
    unseen = body.radius[body.in_ground][0] - 1 if fine.plastic_radius[-1] == 1 else 0
    critical = abs(fine.critical_pressure - coarse.critical_pressure)
    displacement = np.asarray(body.u_basis.interpolate(fine.end.displacement))
    radial, hoop, axial = fine.end.response.stress[:, body.in_ground]
    return Excavation(
        wall_displacement=estimate(coarse.closure, fine.closure, inward),
        plastic_radius=estimate(coarse.plastic_radius, fine.plastic_radius, opening.radius, TOLERANCE + unseen),
        critical_pressure=Estimate(
            fine.critical_pressure, share * critical + TOLERANCE * (opening.initial_stress - fine.critical_pressure)
        ),
        support_pressure=estimate(coarse.pressure, fine.pressure, 1),
        axial_yield=bool(fine.at_corner.any()),
        curve=Curve(fine.pressure, fine.closure * inward + 0.0, fine.plastic_radius * opening.radius, fine.at_corner),
        profile=Profile(
            body.radius[body.in_ground] * opening.radius, radial, hoop, axial, displacement[body.in_ground] * inward
        ),
        cells=len(body.radius),
    )
