"""The face's formulas."""

import numpy as np

from analytic import face
from benchmarks.core.findings import Table
from benchmarks.core.formula import Formula
from benchmarks.core.plots import Figure
from benchmarks.core.solution import Details, Quantity, Solution
from benchmarks.problems.face.case import FaceCase, face_inputs
from benchmarks.problems.face.limit import COLLAPSE
from benchmarks.problems.face.sketch import force_panel, mechanism_panel


def trial_angles(case: FaceCase, count: int) -> np.ndarray:
    """Toe angles across the range of the search, short of the spirals so thin that cohesion swamps a plot."""
    widest = min(90, 180 - 2 * case.averaged().ground.friction_angle)
    return 90 - widest * np.linspace(0.12, 1, count)


def _murayama(case: FaceCase) -> Solution:
    worst = face.murayama(**face_inputs(case))
    quantities = {
        "support_force": Quantity(float(worst.support_force) + COLLAPSE.water(case), "N/m"),
        **COLLAPSE.water_quantities(case),
        "slip_width": Quantity(float(worst.slip_width), "m"),
        "support_pressure": Quantity(float(worst.support_pressure) + case.water_pressure, "Pa"),
        "loosening_pressure": Quantity(float(worst.loosening_pressure), "Pa"),
        "toe_angle": Quantity(float(worst.spiral.toe_angle), "deg"),
    }
    warnings = worst.warnings + case.formula_warnings()
    return Solution(quantities, warnings, lambda: _details(case, worst))


def _details(case: FaceCase, worst: face.FaceSupport) -> Details:
    """The worst spiral, and the force that each trial spiral needs."""
    trials = face.murayama(**face_inputs(case), toe_angle=trial_angles(case, 89))
    forces = Table(
        name="trial-spirals",
        caption="The force that each trial spiral needs, less any water.",
        columns=["toe angle [deg]", "slip width [m]", "loosening pressure [kPa]", "support force [kN/m]"],
        rows=np.column_stack(
            [trials.spiral.toe_angle, trials.slip_width, trials.loosening_pressure / 1e3, trials.support_force / 1e3]
        ),
    )
    surface = Table(
        name="slip-surface",
        caption="The worst spiral.",
        columns=["distance ahead of the face [m]", "height above the toe [m]"],
        rows=np.column_stack(worst.spiral.outline()),
    )
    figure = Figure(
        name="mechanism",
        caption="The worst spiral, and the force that each trial spiral needs, less any water.",
        panels=[mechanism_panel(worst), force_panel(trials, worst)],
        columns=2,
    )
    return Details(profiles=[forces, surface], figures=[figure])


FORMULAS = (
    Formula(
        "murayama",
        _murayama,
        "Murayama's force",
        "Murayama's logarithmic spiral, from an unsigned derivation that cites Fukushima (1994)",
    ),
)
