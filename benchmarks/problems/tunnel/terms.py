"""The terms in which papers write a bored tunnel's formula."""

from collections.abc import Callable

from benchmarks.core.terms import Derived, Substitute, Terms
from benchmarks.core.units import LENGTH, RATIO, STRESS
from benchmarks.problems._limit.terms import DERIVED, SYMBOLS, ground_extensions, unseen_ground
from benchmarks.problems.tunnel.case import TunnelCase


def _axis_stress(case: TunnelCase) -> float:
    """The total vertical stress at the level of the axis, before the tunnel is bored."""
    return case.profile.overburden(sum(case.support_depths) / 2)


def _from_stability_number(case: TunnelCase, number: Callable[..., float]) -> float:
    """The pressure at which (σv − p)/c reaches a critical stability number."""
    return _axis_stress(case) - number() * case.averaged().ground.cohesion


TERMS = Terms(
    derived=DERIVED
    | {
        "radius": Derived(LENGTH, lambda diameter: diameter / 2),
        "axis_depth": Derived(LENGTH, lambda cover, diameter: cover + diameter / 2),
        "vertical_stress": Derived(STRESS, _axis_stress),
    },
    extensions=ground_extensions("cover", "C"),
    substitutes={"stability_number": Substitute(RATIO, "support_pressure", _from_stability_number)},
    symbols=SYMBOLS
    | {
        "diameter": "D",
        "radius": "R r a",
        "cover": "C H",
        "lateral_ratio": "K Kh",
        "axis_depth": "z0",
        "cover_ratio": "C/D H/D",
        "support_pressure": "p s sigmaT σT",
        "stability_number": "N",
    },
    unseen=unseen_ground,
)
