"""The meshed ground before the tunnel."""

from dataclasses import dataclass, replace

import numpy as np

from fem.arrays import BoolArray, FloatArray
from fem.mesh.assembly import Assembly
from fem.strength import MohrCoulomb
from fem.yielding.ground import ROUNDING, Ground
from fem.yielding.points import Points, points_of


@dataclass(frozen=True)
class Body:
    assembly: Assembly
    ground: Ground
    points: Points
    initial_stress: FloatArray
    """Effective, at the points. The stress along the tunnel starts at the horizontal one."""
    may_yield: BoolArray
    """Far below a surface the initial stress can exceed a strength that suits the tunnel's depth. There it is not."""


def body_of(assembly: Assembly, strength: MohrCoulomb, dilation_angle: float) -> Body:
    """`strength` is in the caller's units."""
    tunnel = assembly.tunnel
    ground = Ground(
        tunnel.ground, replace(strength, cohesion=strength.cohesion / tunnel.vertical_stress), dilation_angle
    )

    def effective_stress(heights: FloatArray) -> FloatArray:
        horizontal, vertical, shear = tunnel.initial_stress(heights, assembly.length)
        water = tunnel.pore_pressure(heights, assembly.length)
        return np.array([horizontal + water, vertical + water, shear, horizontal + water])

    beside_wall = effective_stress(assembly.points[np.unique(assembly.layout.wall), 1])
    if (ground.excess(beside_wall) > ROUNDING).any():
        raise ValueError(
            f"the ground cannot carry its initial stress, even without the tunnel: a lateral_ratio of"
            f" {tunnel.lateral_ratio:g} is too far from 1 for this friction_angle and cohesion"
        )
    points = points_of(assembly.points, assembly.ground_blocks)
    stress = effective_stress(points.heights)
    return Body(assembly, ground, points, stress, ground.excess(stress) <= ROUNDING)
