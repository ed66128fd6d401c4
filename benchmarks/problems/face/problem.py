"""The face as a problem."""

from functools import partial

from benchmarks.core import units
from benchmarks.core.problem import Measure, Problem, lazy
from benchmarks.core.space import Practical, Range, Space
from benchmarks.problems._limit.space import GROUND, ORDINARY, UNMAPPED, ground_parameters, ground_ranges, load_measure
from benchmarks.problems.face.case import FaceCase
from benchmarks.problems.face.formulas import FORMULAS
from benchmarks.problems.face.limit import COLLAPSE
from benchmarks.problems.face.sketch import sketch
from benchmarks.problems.face.terms import TERMS

_FACE_KEYS = ("height", "cover", "width_factor", "lateral_ratio", "loosening_pressure")

PROBLEM = Problem(
    case=FaceCase,
    quantities={"support_force": load_measure(COLLAPSE, lambda case: case.face.height**2), "slip_width": Measure("m")},
    formulas=FORMULAS,
    judges=[COLLAPSE.judge()],
    space=Space(
        arguments=GROUND | {name: f"face.{name}" for name in _FACE_KEYS},
        ranges={
            **ground_ranges("height", "H"),
            "cover_ratio": Range("C/H", 0.5, 4, bounds=(1e-3, 1e3), ratio=("cover", "height")),
            "height": Range("H", 3, 12, dimension=units.LENGTH),
        },
        ordinary=ORDINARY,
        practical=Practical(
            ranges={"cover_ratio": (0.5, 10)},
            words="faces of height H under a cover C of 0.5 to 10 H, in soil of friction φ, cohesion c and weight γ",
            reason="Tunnels in soil seldom lie deeper than ten times their height.",
        ),
    ),
    terms=TERMS,
    sketch=sketch,
    subjects=lazy("benchmarks.problems.face.faults:subjects"),
    unmapped=["face.loosening_pressure", *UNMAPPED],
    unsampled=partial(ground_parameters, "face.cover", "C"),
    simplified=FaceCase.averaged,
)
