"""The ground reaction curve as a problem."""

from benchmarks.core.case import Tolerance
from benchmarks.core.problem import Measure, Problem, lazy
from benchmarks.problems.ground_reaction.case import GroundReactionCase
from benchmarks.problems.ground_reaction.data import DATA
from benchmarks.problems.ground_reaction.formulas import FORMULAS
from benchmarks.problems.ground_reaction.judge import FEM
from benchmarks.problems.ground_reaction.sketch import sketch
from benchmarks.problems.ground_reaction.space import SPACE, further_parameters
from benchmarks.problems.ground_reaction.terms import TERMS

PROBLEM = Problem(
    case=GroundReactionCase,
    quantities={
        "wall_displacement": Measure("m", title="convergence"),
        "plastic_radius": Measure("m"),
        # It passes through zero as the ground grows stronger, so its magnitude is neither a scale nor a demand.
        "critical_pressure": Measure(
            "Pa",
            scale=lambda case, values: (case.ground.initial_stress, "initial stress"),
            demand=lambda case: False,
            leading=False,
        ),
        "support_pressure": Measure("Pa"),
    },
    formulas=FORMULAS,
    judges=[FEM],
    space=SPACE,
    terms=TERMS,
    sketch=sketch,
    subjects=lazy("benchmarks.problems.ground_reaction.faults:subjects"),
    band=Tolerance(value=0.05, reason="A difference under 5 % in convergence or pressure would not change a design."),
    data=DATA,
    unsampled=further_parameters,
)
