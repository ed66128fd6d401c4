"""Whether the ground is too weak for the closed forms, told without solving a model."""

import math
from typing import Any

import numpy as np

from analytic import lining
from benchmarks.problems.lining.case import LiningCase

_ANGLES = np.arange(0.0, 91.0, 5.0)
_UNDISTURBED = 1e9
"""In radii."""


def overstress_warnings(case: LiningCase) -> list[str]:
    """A warning if the case gives a strength, and the elastic stresses exceed it."""
    if not case.ground.has_strength or (ratio := overstress(case)) <= 1:
        return []
    extent = f"is {ratio:.3g} times its strength" if math.isfinite(ratio) else "comes with more tension than it bears"
    return [
        f"The ground yields: at the wall, its elastic shear stress {extent}. The formula takes it as elastic, so the"
        " lining's forces and the wall's displacement may be far too small. `tunnelcheck run` models the yield"
    ]


def overstress(case: LiningCase) -> float:
    """The largest elastic shear stress at the wall over the strength there, as the lining is placed or in the end."""
    arguments = case.arguments()
    water = arguments.get("water_pressure", 0.0)
    stress = arguments["vertical_stress"] - water
    radius = arguments["outer_radius"]
    dry: dict[str, Any] = {"vertical_stress": stress, "water_pressure": 0.0, "thickness": 0.0}
    unlined = lining.solve(**arguments | dry)
    initial = _stresses(unlined, _UNDISTURBED * radius)
    placed = initial + arguments["release"] * (_stresses(unlined, radius) - initial)
    final = _stresses(lining.solve(**arguments), radius) - water * np.array([[1], [1], [0]])
    radial, hoop, shear = np.hstack([placed, final])

    change = radial + hoop - stress * (1 + arguments["lateral_ratio"])
    along = stress * arguments["lateral_ratio"] + case.ground.poisson_ratio * change
    in_plane = np.hypot((radial - hoop) / 2, shear)
    major = np.maximum((radial + hoop) / 2 + in_plane, along)
    minor = np.minimum((radial + hoop) / 2 - in_plane, along)
    strength = case.ground.strength()
    friction = math.radians(strength["friction_angle"])
    borne = strength["cohesion"] * math.cos(friction) + (major + minor) / 2 * math.sin(friction)
    return float(((major - minor) / 2 / borne).max()) if (borne > 0).all() else math.inf


def _stresses(opening: lining.LinedOpening, radius: float) -> np.ndarray:
    """The ground's radial, hoop and shear stress round a circle."""
    field = opening.ground(radius=radius, angle=_ANGLES)
    return np.array([field.radial_stress, field.hoop_stress, field.shear_stress])
