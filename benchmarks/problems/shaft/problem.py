"""The shaft as a problem."""

from functools import partial

from benchmarks.core import units
from benchmarks.core.problem import Measure, Problem, lazy
from benchmarks.core.space import Practical, Range, Space
from benchmarks.problems._limit.space import GROUND, ORDINARY, UNMAPPED, ground_parameters, ground_ranges, load_measure
from benchmarks.problems.shaft.case import ShaftCase, hoop_ratios
from benchmarks.problems.shaft.formulas import FORMULAS, overview
from benchmarks.problems.shaft.limit import COLLAPSE
from benchmarks.problems.shaft.sketch import sketch
from benchmarks.problems.shaft.terms import TERMS


def _loaded_area(case: ShaftCase) -> float:
    """Times the unit weight, the size of the thrust: γh² on a shallow shaft, and γrh on a deep one."""
    radius, depth = case.shaft.radius, case.shaft.depth
    return min(radius, depth) * depth if depth else radius**2


PROBLEM = Problem(
    case=ShaftCase,
    quantities={
        "wall_thrust": load_measure(COLLAPSE, _loaded_area),
        "wall_pressure": Measure("Pa"),
        "least_bolt_length": Measure("m"),
    },
    formulas=FORMULAS,
    judges=[COLLAPSE.judge()],
    space=Space(
        arguments=GROUND | {"hoop_ratio": "ground.hoop_ratio", "radius": "shaft.radius", "depth": "shaft.depth"},
        ranges={
            **ground_ranges("radius", "r"),
            "depth_ratio": Range("h/r", 1, 20, bounds=(1e-3, 1e3), ratio=("depth", "radius")),
            "radius": Range("r", 1, 8, dimension=units.LENGTH),
        },
        defaults={"hoop_ratio": lambda case: hoop_ratios(case.ground.friction_angle)["K0"]},
        ordinary=ORDINARY,
        practical=Practical(
            ranges={"depth_ratio": (1, 20)},
            words="shafts of radius r and a depth h of 1 to 20 r, in soil of friction φ, cohesion c and weight γ",
            reason="A shaft in soil is seldom deeper than ten diameters.",
        ),
    ),
    terms=TERMS,
    sketch=sketch,
    subjects=lazy("benchmarks.problems.shaft.faults:subjects"),
    measurements=lazy("benchmarks.problems.shaft.studies.nishimura:measurements"),
    overview=overview,
    unmapped=UNMAPPED,
    unsampled=partial(ground_parameters, "shaft.depth", "h"),
    simplified=ShaftCase.averaged,
)
