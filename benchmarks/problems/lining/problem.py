"""The lining as a problem."""

from collections.abc import Mapping

from benchmarks.core.case import Tolerance
from benchmarks.core.problem import Measure, Problem, Scale, lazy
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.data import DATA
from benchmarks.problems.lining.fields import (
    FIBRE_STRESS,
    RING_QUANTITIES,
    RING_UNITS,
    SECTION_FORCES,
    STIFFNESSES,
    field_of,
    scale_of,
    unit_of,
)
from benchmarks.problems.lining.formulas import FORMULAS
from benchmarks.problems.lining.judge import FEM
from benchmarks.problems.lining.sketch import sketch
from benchmarks.problems.lining.space import SPACE, ground_parameters
from benchmarks.problems.lining.terms import TERMS

_AT_PLACES = (f"{field}_{place}" for field in RING_QUANTITIES for place in ("crown", "springline"))
_PEAKS = (f"{field}_most" for field in SECTION_FORCES)
# A lining is designed for its peaks, wherever they lie.
_LEADING = (FIBRE_STRESS, "thrust_most", "moment_most")


def _moment_floor(case: LiningCase, values: Mapping[str, float]) -> Scale:
    """The moment that would stress the section as much as the largest thrust does."""
    return values.get("thrust_most", 0.0) * (case.lining.thickness or 0.0) / 6, "N t/6"


def _shear_floor(case: LiningCase, values: Mapping[str, float]) -> Scale:
    """The shear that goes with that moment in a ring, whose moment varies as cos 2θ."""
    thickness, outer_radius = case.lining.thickness, case.lining.outer_radius
    slenderness = thickness / (outer_radius - thickness / 2) if thickness and outer_radius else 0.0
    return values.get("thrust_most", 0.0) * slenderness / 3, "N t/3R"


_FLOORS = {"moment": _moment_floor, "shear": _shear_floor}


def _measure(name: str) -> Measure:
    """How a quantity is compared: over the largest of the judge's quantities of the same field."""
    field = field_of(name)

    def scale(case: LiningCase, values: Mapping[str, float]) -> tuple[float, str]:
        of_this_field = [value for quantity, value in values.items() if field_of(quantity) == field]
        size, scale_name = scale_of(field, of_this_field, case.arguments())
        return size, "field's peak" if scale_name == "peak" else scale_name

    return Measure(
        unit_of(name),
        scale,
        demand=lambda case: name not in STIFFNESSES,
        leading=name in _LEADING,
        floor=_FLOORS.get(field),
    )


PROBLEM = Problem(
    case=LiningCase,
    quantities={name: _measure(name) for name in (*_AT_PLACES, "thrust_mean", *STIFFNESSES, FIBRE_STRESS, *_PEAKS)},
    formulas=FORMULAS,
    judges=[FEM],
    space=SPACE,
    fields={name: _measure(name) for name in RING_UNITS},
    terms=TERMS,
    sketch=sketch,
    band=Tolerance(value=0.05, reason="A difference under 5 % of the peak would not change a design."),
    data=DATA,
    unsampled=ground_parameters,
    subjects=lazy("benchmarks.problems.lining.faults:subjects"),
)
