"""The return of a trial stress to the full yield surface: its faces, both kinds of corner, and its apex."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import BoolArray, FloatArray
from fem.strength import Strength, flow_ratio


class NotConvergedError(ValueError):
    """The model found no equilibrium, so it has no number to give."""


@dataclass(frozen=True)
class Response:
    """The three principal stresses on axis 0, compression positive, at quadrature points."""

    stress: FloatArray
    tangent: FloatArray
    """The derivative of stress i by trial stress j."""
    yielding: BoolArray
    at_corner: BoolArray


def returned(
    trial: FloatArray, strength: Strength, dilation_angle: float, may_yield: BoolArray, lame_ratio: float = 0.0
) -> Response:
    """One backward Euler step of perfect plasticity with the potential σ1 − Kψ σ3. Any stress may be the major one.

    `lame_ratio` is λ/2G. It is 0 for a model in which the part of the stress that λ gives is an unknown of its own.
    """
    dilation = flow_ratio(dilation_angle)
    # Ground that dilates with no room to do so presses on all sides, by this much for each unit of flow.
    swelling = lame_ratio * (dilation - 1)
    rank = trial.argsort(axis=0).argsort(axis=0)
    low, middle, high = np.sort(trial, axis=0)
    yielding = may_yield & (strength.excess(high, low) > 0)

    # The return lowers the major stress and raises the minor. If either passes the middle one, it takes that along.
    face_tilt = np.array((1 - swelling) / (dilation + swelling))
    on_face, _ = strength.meet(high + face_tilt * low, face_tilt)
    above = high - middle
    below = (middle - low) / dilation
    at_corner = yielding & ((on_face - low) / (dilation + swelling) > np.minimum(above, below))
    joins = (rank == 1) & at_corner
    major = (rank == 2) | (joins & (above <= below))
    minor = (rank == 0) | (joins & (above > below))

    # Flow leaves a weighted sum of the major and minor stresses as it is.
    minor_mean = minor / minor.sum(axis=0)
    minor_rise = dilation / minor.sum(axis=0) + swelling
    tilt = (1 / major.sum(axis=0) - swelling) / minor_rise
    weights = major / major.sum(axis=0) + tilt * minor_mean
    level = (weights * trial).sum(axis=0)
    least, slope = strength.meet(level, tilt)
    flow = (least - (minor_mean * trial).sum(axis=0)) / minor_rise
    stress = np.where(major, level - tilt * least, np.where(minor, least, trial + swelling * flow))

    identity = np.expand_dims(np.eye(3), tuple(range(2, trial.ndim + 1)))
    of_middle = identity + swelling * (slope * weights - minor_mean) / minor_rise
    tangent = (major * (1 - tilt * slope) + minor * slope)[:, None] * weights + ~(major | minor)[:, None] * of_middle

    at_apex = least < strength.apex
    stress = np.where(at_apex, strength.apex, stress)
    tangent = np.where(at_apex, 0.0, tangent)
    return Response(np.where(yielding, stress, trial), np.where(yielding, tangent, identity), yielding, at_corner)
