"""The lining's formulas."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from analytic import lining
from benchmarks.core.formula import Formula
from benchmarks.core.solution import Details, Solution
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.depth import depth_warnings
from benchmarks.problems.lining.fields import (
    ANGLES,
    PLACES,
    RING_UNITS,
    STIFFNESSES,
    closed_quantities,
    fibre_stress_of,
    field_of,
    peaked_fields,
    peaks_of,
    with_units,
)
from benchmarks.problems.lining.figures import profile_figure, profile_table
from benchmarks.problems.lining.overstress import overstress_warnings

# Every field is a constant plus a multiple of cos 2θ or sin 2θ, and so peaks at one of these.
PEAK_ANGLES = np.array([0.0, 45.0, 90.0, 135.0])
_LINING_STRESSES = ("inner_hoop_stress", "outer_hoop_stress")
_ATTRIBUTED = "The form commonly attributed to {}; the original was not opened"


class ThinRingFormula(NamedTuple):
    """A formula that takes the lining as a thin ring, and the one loading that it is for."""

    function: Callable[..., Any]
    loading: str
    title: str
    source: str


THIN_RINGS = {
    "einstein-schwartz": ThinRingFormula(
        lining.thin_shell,
        "excavation",
        "Einstein and Schwartz's thin shell",
        "Einstein and Schwartz (1979), from secondary sources",
    ),
    "curtis": ThinRingFormula(lining.curtis, "excavation", "Curtis's thin ring", _ATTRIBUTED.format("Curtis")),
    "wang": ThinRingFormula(lining.wang, "ovaling", "Wang's seismic ring", _ATTRIBUTED.format("Wang")),
    "park": ThinRingFormula(lining.park, "ovaling", "Park's seismic ring", _ATTRIBUTED.format("Park")),
    "penzien": ThinRingFormula(lining.penzien, "ovaling", "Penzien's seismic ring", _ATTRIBUTED.format("Penzien")),
}


def closed_form(case: LiningCase) -> lining.LinedOpening:
    """Kiyama's thick ring for this case."""
    return lining.solve(**case.arguments())


def closed_form_warnings(arguments: Mapping[str, Any], axis_depth: float | None) -> list[str]:
    """The thick ring's warnings, with those of a shallow tunnel."""
    return [*lining.solve(**arguments).warnings, *depth_warnings(arguments, axis_depth)]


def _solution(case: LiningCase, ring: Any, values: Mapping[str, float], field_names: Sequence[str]) -> Solution:
    """A thick or thin ring's `values`, with the peaks and the profiles of the fields that it has."""

    def field(name: str) -> Callable[[Any], Any]:
        return lambda angle: getattr(ring, name)(angle=angle) + 0.0

    fields = {name: field(name) for name in field_names}

    def profile_at(angles: np.ndarray, names: Iterable[str]) -> dict[str, Any]:
        return {"angle": angles} | {name: fields[name](angles) for name in names if name in fields}

    def details() -> Details:
        profile = profile_at(ANGLES, RING_UNITS)
        return Details(profiles=[profile_table(profile)], figures=[profile_figure(profile)])

    peaked = peaked_fields(case.lining.loading)
    at_peaks = profile_at(PEAK_ANGLES, peaked)
    peaks = peaks_of(at_peaks, peaked) | fibre_stress_of(at_peaks, case.lining.thickness)
    warnings = [*ring.warnings, *depth_warnings(case.arguments(), case.ground.axis_depth), *overstress_warnings(case)]
    return Solution(with_units({**values, **peaks}), warnings, details, fields)


def _kiyama(case: LiningCase) -> Solution:
    opening = closed_form(case)
    values = {} if case.ovaling else closed_quantities(opening)
    # Only a support stiffness can be infinite, and then the closed form warns of it.
    values = {name: value for name, value in values.items() if not math.isinf(value)}
    # The support stiffnesses are defined for dry ground, and a lining that is not there has no stress.
    left_out: tuple[str, ...] = STIFFNESSES if case.ground.water_pressure else ()
    left_out += () if case.lining.thickness else _LINING_STRESSES
    values = {name: value for name, value in values.items() if field_of(name) not in left_out}
    return _solution(
        case, opening, values, [name for name in (*RING_UNITS, "outer_hoop_stress") if name not in left_out]
    )


def thin_ring(name: str, arguments: Mapping[str, Any]) -> Any:
    """One of the thin rings, from the thick ring's arguments, which may be arrays."""
    unused = ("loading", "release") if arguments["loading"] == "ovaling" else ("loading",)
    return THIN_RINGS[name].function(**{key: value for key, value in arguments.items() if key not in unused})


def _thin_ring_formula(name: str) -> Formula:
    formula = THIN_RINGS[name]
    field_names = ("thrust", "moment")

    def solve(case: LiningCase) -> Solution:
        ring = thin_ring(name, case.arguments())
        values = {}
        if not case.ovaling:
            for field in field_names:
                for place, angle in PLACES.items():
                    values[f"{field}_{place}"] = float(getattr(ring, field)(angle=angle))
            values["thrust_mean"] = float(ring.thrust_mean)
        return _solution(case, ring, values, field_names)

    def declines(case: LiningCase) -> str | None:
        return None if case.lining.loading == formula.loading else f"it is for {formula.loading} loading"

    return Formula(name, solve, formula.title, formula.source, declines=declines)


KIYAMA = Formula(
    "kiyama",
    _kiyama,
    "Kiyama's solution",
    "Kiyama, Fujimura, Nishimura and Ikezoe, JSCE (received 1996), eqs 2-39",
    exact=True,
)
FORMULAS = (KIYAMA, *map(_thin_ring_formula, THIN_RINGS))
