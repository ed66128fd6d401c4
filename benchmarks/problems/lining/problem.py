"""The lining as a problem."""

from collections.abc import Mapping

from benchmarks.core.case import Tolerance
from benchmarks.core.problem import Measure, Problem, lazy
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.data import DATA
from benchmarks.problems.lining.fields import (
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
from benchmarks.problems.lining.space import SPACE
from benchmarks.problems.lining.terms import TERMS

_AT_PLACES = (f"{field}_{place}" for field in RING_QUANTITIES for place in ("crown", "springline"))
_PEAKS = (f"{field}_most" for field in SECTION_FORCES)
# A lining is designed for its peaks, wherever they lie.
_LEADING = ("thrust_most", "moment_most", "thrust", "moment")


def _measure(name: str) -> Measure:
    """How a quantity is compared: over the largest of the judge's quantities of the same field."""
    field = field_of(name)

    def scale(case: LiningCase, values: Mapping[str, float]) -> tuple[float, str]:
        of_this_field = [value for quantity, value in values.items() if field_of(quantity) == field]
        size, scale_name = scale_of(field, of_this_field, case.arguments())
        return size, "field's peak" if scale_name == "peak" else scale_name

    return Measure(unit_of(name), scale, demand=lambda case: name not in STIFFNESSES, leading=name in _LEADING)


PROBLEM = Problem(
    case=LiningCase,
    quantities={name: _measure(name) for name in (*_AT_PLACES, "thrust_mean", *STIFFNESSES, *_PEAKS)},
    formulas=FORMULAS,
    judges=[FEM],
    space=SPACE,
    fields={name: _measure(name) for name in RING_UNITS},
    terms=TERMS,
    sketch=sketch,
    band=Tolerance(value=0.05, reason="A difference under 5 % of the peak would not change a design."),
    data=DATA,
    subjects=lazy("benchmarks.problems.lining.faults:subjects"),
)
