"""A vertical tunnel face in plane strain."""

from typing import Any

import numpy as np
from pydantic import Field

from analytic import face
from benchmarks.bounds.table import LimitTable
from benchmarks.case import Angle, Case, Length, Number, Section, Stress, UnitWeight
from benchmarks.findings import Table
from benchmarks.plots import Figure
from benchmarks.problem import Details, Problem, Quantity, Solution, lazy
from benchmarks.sketches.face import force_panel, mechanism_panel, sketch


class Ground(Section):
    unit_weight: UnitWeight = Field(gt=0)
    friction_angle: Angle = Field(ge=0, lt=90)
    cohesion: Stress = Field(0.0, ge=0)
    surcharge: Stress = Field(0.0, ge=0)


class Face(Section):
    height: Length = Field(gt=0)
    cover: Length = Field(ge=0)
    width_factor: Number = Field(1.8, gt=0)
    lateral_ratio: Number = Field(1.0, ge=0)
    loosening_pressure: Stress | None = Field(None, ge=0)


class FaceCase(Case):
    ground: Ground
    face: Face
    limit: LimitTable = LimitTable()


def face_inputs(case: FaceCase) -> dict[str, Any]:
    """The arguments of `murayama`."""
    return case.ground.model_dump() | case.face.model_dump()


def trial_angles(case: FaceCase, count: int) -> np.ndarray:
    """Toe angles across the range of the search, short of the spirals so thin that cohesion swamps a plot."""
    widest = min(90, 180 - 2 * case.ground.friction_angle)
    return 90 - widest * np.linspace(0.12, 1, count)


def solve_analytic(case: FaceCase) -> Solution:
    worst = face.murayama(**face_inputs(case))
    quantities = {
        "support_force": Quantity(float(worst.support_force), "N/m"),
        "slip_width": Quantity(float(worst.slip_width), "m"),
        "support_pressure": Quantity(float(worst.support_pressure), "Pa"),
        "loosening_pressure": Quantity(float(worst.loosening_pressure), "Pa"),
        "toe_angle": Quantity(float(worst.spiral.toe_angle), "deg"),
    }
    return Solution(quantities, worst.warnings, lambda: _details(case, worst))


def _details(case: FaceCase, worst: face.FaceSupport) -> Details:
    trials = face.murayama(**face_inputs(case), toe_angle=trial_angles(case, 89))
    forces = Table(
        name="trial-spirals",
        caption="The force that each trial spiral needs.",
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
        caption="The worst spiral, and the force that each trial spiral needs.",
        panels=[mechanism_panel(worst), force_panel(trials, worst)],
        columns=2,
    )
    return Details(profiles=[forces, surface], figures=[figure])


PROBLEM = Problem(
    case=FaceCase,
    models={"analytic": solve_analytic, "limit": lazy("benchmarks.bounds.solve:solve_face")},
    sketch=sketch,
)
