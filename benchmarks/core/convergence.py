"""What three meshes say about the answer: observed order, Richardson extrapolation and the grid convergence index."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from scipy.optimize import brentq

SAFETY = 1.25
"""Roache's factor of safety for a study of three meshes."""
_ORDERS = (1e-3, 40.0)
_ROUNDING = 1e-13


@dataclass(frozen=True)
class Convergence:
    """Unless the values are "converging" or already "converged", nothing can be extrapolated and the rest is None."""

    state: Literal["converging", "converged", "not monotone", "not converging"]
    order: float | None = None
    extrapolated: float | None = None
    uncertainty: float | None = None
    """The grid convergence index of the finest mesh, in the unit of the values: divide it by a scale."""


def richardson(*, sizes: Sequence[float], values: Sequence[float]) -> Convergence:
    """Fit value = limit + C × size^order through three meshes, in any sequence and with any ratios of size.

    >>> fit = richardson(sizes=[0.4, 0.1, 0.3], values=[1.16, 1.01, 1.09])
    >>> fit.state, round(fit.order, 6), round(fit.extrapolated, 6), round(fit.uncertainty, 6)
    ('converging', 2.0, 1.0, 0.0125)
    """
    if len(sizes) != 3 or len(set(sizes)) != 3 or not all(0 < size < math.inf for size in sizes):
        raise ValueError(f"sizes is {list(sizes)}, but must be three different positive numbers")
    if len(values) != 3 or not all(map(math.isfinite, values)):
        raise ValueError(f"values is {list(values)}, but must be three finite numbers")
    (fine, best), (middle, second), (coarse, third) = sorted(zip(sizes, values, strict=True))
    near = second - best
    far = third - second
    noise = _ROUNDING * max(map(abs, values))
    if abs(near) <= noise:
        return Convergence("converged", None, best, 0.0)
    if abs(far) > noise and (near > 0) != (far > 0):
        return Convergence("not monotone")
    first_step, second_step = math.log(middle / fine), math.log(coarse / middle)

    def mismatch(order: float) -> float:
        """ln of the ratio of the two changes at this order, less the observed one, written not to overflow."""
        ratio = math.expm1(-order * second_step) / math.expm1(-order * first_step)
        return order * second_step + math.log(ratio) - math.log(far / near)

    if abs(far) <= noise or mismatch(_ORDERS[0]) >= 0:
        return Convergence("not converging")
    order = brentq(mismatch, *_ORDERS, xtol=1e-13) if mismatch(_ORDERS[1]) > 0 else _ORDERS[1]
    remaining = -near * math.exp(-order * first_step) / math.expm1(-order * first_step)
    return Convergence("converging", order, best - remaining, SAFETY * abs(remaining))


def observed_order(*, sizes: Sequence[float], errors: Sequence[float]) -> float:
    """The slope of known errors against size over the last two meshes; NaN unless both errors are positive."""
    if not (errors[-2] > 0 and errors[-1] > 0):
        return math.nan
    return math.log(errors[-2] / errors[-1]) / math.log(sizes[-2] / sizes[-1])
