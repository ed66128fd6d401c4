"""The terms in which papers write a shaft's formula."""

from collections.abc import Callable

import numpy as np

from benchmarks.core.terms import Derived, Substitute, Terms
from benchmarks.core.units import LENGTH, STRESS
from benchmarks.problems._limit.terms import DERIVED, SYMBOLS, ground_extensions, unseen_ground
from benchmarks.problems.shaft.case import ShaftCase

_STEPS = 64


def _thrust(case: ShaftCase, pressure: Callable[..., float]) -> float:
    """The pressure at each depth, summed down the wall. Where it is negative the ground stands."""
    step = case.shaft.depth / _STEPS
    pressures = [pressure(depth=(index + 0.5) * step) for index in range(_STEPS)]
    return step * float(np.maximum(pressures, 0).sum())


TERMS = Terms(
    derived=DERIVED | {"diameter": Derived(LENGTH, lambda radius: 2 * radius)},
    extensions=ground_extensions("depth", "h"),
    substitutes={
        "wall_pressure": Substitute(STRESS, "wall_thrust", _thrust),
        "mean_wall_pressure": Substitute(STRESS, "wall_thrust", lambda case, mean: mean() * case.shaft.depth),
    },
    symbols=SYMBOLS
    | {
        "radius": "r a R r0",
        "diameter": "D",
        "depth": "h H z",
        "hoop_ratio": "lam lambda λ",
        "depth_ratio": "h/r H/r H/a",
        "wall_thrust": "P",
        "wall_pressure": "p",
    },
    unseen=unseen_ground,
)
