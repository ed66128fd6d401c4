"""The terms in which papers write a face's formula."""

from benchmarks.core.terms import Derived, Substitute, Terms
from benchmarks.core.units import LENGTH, STRESS
from benchmarks.problems._limit.terms import DERIVED, SYMBOLS, ground_extensions, unseen_ground

TERMS = Terms(
    derived=DERIVED
    | {
        "diameter": Derived(LENGTH, lambda height: height),
        "axis_depth": Derived(LENGTH, lambda cover, height: cover + height / 2),
    },
    extensions=ground_extensions("cover", "C"),
    substitutes={
        "support_pressure": Substitute(STRESS, "support_force", lambda case, pressure: pressure() * case.face.height),
    },
    symbols=SYMBOLS
    | {
        "height": "H D",
        "cover": "C",
        "lateral_ratio": "K",
        "axis_depth": "z0",
        "cover_ratio": "C/D C/H",
        "support_pressure": "p s sigmaT σT",
        "support_force": "P F",
    },
    unseen=unseen_ground,
)
