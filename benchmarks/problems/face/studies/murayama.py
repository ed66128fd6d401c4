"""The study of a face, with the known values of Murayama's method."""

from collections.abc import Mapping
from functools import partial

from analytic import face as formulas
from benchmarks.core.case import Angle, Length, Number, Section
from benchmarks.core.findings import Basis, Findings, verify
from benchmarks.core.job import Result
from benchmarks.core.study import Study
from benchmarks.problems.face.case import FaceCase, face_inputs
from benchmarks.problems.face.studies import face


class Settings(Section):
    """The known values: the dimensions of one standard spiral, and the case's own force and slip width."""

    standard_toe_angle: Angle
    standard_start_radius: Length
    standard_height: Length
    standard_slip_width: Length
    standard_pole_offset: Length
    known_force_kn_per_m: Number
    known_slip_width: Length


def assess(case: FaceCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    basis = Basis("coding", "Murayama", "known values")
    check = partial(verify, scale_name="last digit", tolerance=case.tolerances["rounding"], basis=basis)
    unit_spiral = formulas.spiral(
        height=1, friction_angle=case.ground.friction_angle, toe_angle=settings.standard_toe_angle
    )
    height = settings.standard_start_radius / unit_spiral.start_radius
    worst = formulas.murayama(**face_inputs(case))
    known = [
        check(
            "standard spiral",
            value=[height, height * unit_spiral.slip_width, height * unit_spiral.pole_offset],
            reference=[settings.standard_height, settings.standard_slip_width, settings.standard_pole_offset],
            scale=[1e-3, 1e-4, 1e-4],
            unit="m",
        ),
        check(
            "known force and width",
            value=[worst.support_force / 1e3, worst.slip_width],
            reference=[settings.known_force_kn_per_m, settings.known_slip_width],
            scale=1e-3,
        ),
    ]
    caveat = (
        "The source's own example, 766 kN at B = 3.5 m, gives no unit weight, cohesion, cover or surcharge. "
        "It cannot be reproduced, and no inputs were fitted to it."
    )
    return face.assess(case, settings, results) + Findings(known, [caveat])


STUDY = Study(
    plan=face.plan,
    assess=assess,
    settings=Settings,
    tolerances=[*face.STUDY.tolerances, "rounding"],
    basis=face.STUDY.basis,
)
