"""The terms in which papers write a door's formula."""

import math
from collections.abc import Callable

import numpy as np

from benchmarks.core.readings import Conventions
from benchmarks.core.terms import Derived, FieldPath, Substitute, Terms
from benchmarks.core.units import FORCE, LENGTH, LINE_FORCE, STRESS
from benchmarks.problems._limit.terms import DERIVED, SYMBOLS, ground_extensions, unseen_ground
from benchmarks.problems.trapdoor.case import TrapdoorCase

_STEPS = 64


def _mean_pressure(case: TrapdoorCase, pressure: Callable[..., float]) -> float:
    """A pressure's mean over the door, from its centre to its edge."""
    positions = (np.arange(_STEPS) + 0.5) / _STEPS * case.door.width / 2
    weights = positions if case.door.shape == "circle" else None
    return float(np.average([pressure(position=float(x)) for x in positions], weights=weights))


def _strip_pressure(case: TrapdoorCase, load: Callable[..., float]) -> float:
    """The mean pressure from a strip's load per length. A circle has no such load."""
    return load() / case.door.width if case.door.shape == "strip" else math.nan


def _circle_pressure(case: TrapdoorCase, load: Callable[..., float]) -> float:
    """The mean pressure from a circle's whole load. A strip has no such load."""
    return load() / (math.pi / 4 * case.door.width**2) if case.door.shape == "circle" else math.nan


def _origin(case: TrapdoorCase, conventions: Conventions) -> float:
    """Where a user's positions start, measured from the door's centre."""
    return case.door.width / 2 if conventions.from_edge else 0.0


TERMS = Terms(
    derived=DERIVED
    | {
        "half_width": Derived(LENGTH, lambda width: width / 2),
        "radius": Derived(LENGTH, lambda width: width / 2),
        "diameter": Derived(LENGTH, lambda width: width),
        "vertical_stress": Derived(STRESS, lambda unit_weight, cover, surcharge: unit_weight * cover + surcharge),
    },
    extensions=ground_extensions("cover", "H"),
    substitutes={
        "pressure": Substitute(STRESS, "door_pressure", _mean_pressure),
        "strip_load": Substitute(LINE_FORCE, "door_pressure", _strip_pressure),
        "circle_load": Substitute(FORCE, "door_pressure", _circle_pressure),
    },
    line=FieldPath(
        "position",
        "position from the door's centre",
        LENGTH,
        written=lambda case, position, conventions: position - _origin(case, conventions),
        read=lambda case, position, conventions: abs(position + _origin(case, conventions)),
        # The middles of equal steps, over the door and the three blocks beside it.
        places=lambda case: [(step + 0.5) / 32 * case.door.width for step in range(40)],
        misreadings={
            "its position runs from the door's edge": {"position_origin": "edge"},
            "its position runs from the door's centre": {"position_origin": "centre"},
        },
    ),
    symbols=SYMBOLS
    | {
        "width": "D W B",
        "half_width": "B b B1",
        "cover": "H h z C",
        "cover_ratio": "H/D C/D H/B H/W C/B",
        "lateral_ratio_above": "K Kh",
        "position": "x",
        "door_pressure": "p pv sigmav σv",
    },
    unseen=unseen_ground,
)
