"""When a tunnel is too shallow for the closed forms, told without solving a model. `lining-shallow` checks it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analytic import lining

_DEEP_ENOUGH = 20.0
"""The depth of the axis, in radii, from which the closed forms may be used."""
_BAND = 0.05
# Fitted, as an upper bound on 400 random cases of the FEM from 20 to 400 radii deep, and then rounded up.
_BY_WEIGHT = 0.8
_BY_SURFACE = 0.6


def depth_warnings(arguments: Mapping[str, Any], axis_depth: float | None) -> list[str]:
    """A warning if the tunnel is too shallow for the closed form, or for its moment alone."""
    if axis_depth is None:
        return []
    depth = axis_depth / arguments["outer_radius"]
    if depth < _DEEP_ENOUGH:
        return [
            f"The tunnel is too shallow for the closed form: its axis is {depth:.3g} radii deep, under"
            f" {_DEEP_ENOUGH:g}, and the formula knows neither the surface nor the ground's weight."
            " `tunnelcheck run` models both"
        ]
    if (error := moment_error(arguments, depth)) > _BAND:
        return [
            f"The tunnel is too shallow for the closed form's moment, which may be off by up to {error:.0%} of its"
            f" peak: at k = {arguments['lateral_ratio']:g} the moment is small, and even {depth:.3g} radii deep"
            " the surface adds to it. `tunnelcheck run` models the surface"
        ]
    return []


def moment_error(arguments: Mapping[str, Any], depth: float) -> float:
    """A bound on the moment's error over its peak, `depth` radii deep.

    The ground's weight varies the load by a share of 1/depth. The surface turns a share of 1/depth² of the mean stress
    into a deviator, which bends the ring even at k = 1, where the closed form has next to no moment.
    """
    lateral = arguments["lateral_ratio"]
    moments = lining.solve(**{**arguments, "lateral_ratio": [lateral, 0.0]}).moment(angle=[[0], [90]])
    in_this_case, without_lateral_stress = moments.T
    peak = np.abs(in_this_case).max()
    if not peak:
        return 0.0
    by_deviator = np.ptp(without_lateral_stress) / 2
    return float(_BY_WEIGHT / depth + _BY_SURFACE * (1 + lateral) * by_deviator / (peak * depth**2))
