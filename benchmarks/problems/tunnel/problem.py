"""The bored tunnel as a problem."""

from functools import partial

from benchmarks.core import units
from benchmarks.core.problem import Problem, lazy
from benchmarks.core.space import Practical, Range, Space
from benchmarks.problems._limit.space import GROUND, ORDINARY, UNMAPPED, ground_parameters, ground_ranges, load_measure
from benchmarks.problems.tunnel.case import TunnelCase
from benchmarks.problems.tunnel.formulas import FORMULAS
from benchmarks.problems.tunnel.limit import COLLAPSE
from benchmarks.problems.tunnel.sketch import sketch
from benchmarks.problems.tunnel.terms import TERMS

PROBLEM = Problem(
    case=TunnelCase,
    quantities={"support_pressure": load_measure(COLLAPSE, lambda case: case.tunnel.diameter)},
    formulas=FORMULAS,
    judges=[COLLAPSE.judge()],
    space=Space(
        arguments=GROUND | {name: f"tunnel.{name}" for name in ("diameter", "cover", "lateral_ratio")},
        ranges={
            **ground_ranges("diameter", "D"),
            "cover_ratio": Range("C/D", 0.5, 4, bounds=(1e-3, 1e3), ratio=("cover", "diameter")),
            "diameter": Range("D", 3, 14, dimension=units.LENGTH),
        },
        ordinary=ORDINARY,
        practical=Practical(
            ranges={"cover_ratio": (0.5, 10)},
            words="tunnels of diameter D with a cover C of 0.5 to 10 D, in soil of friction φ, cohesion c and weight γ",
            reason="Tunnels in soil seldom lie deeper than ten diameters, and a shield needs half a diameter of cover.",
        ),
    ),
    terms=TERMS,
    sketch=sketch,
    subjects=lazy("benchmarks.problems.tunnel.faults:subjects"),
    unmapped=UNMAPPED,
    unsampled=partial(ground_parameters, "tunnel.cover", "C"),
    simplified=TunnelCase.averaged,
)
