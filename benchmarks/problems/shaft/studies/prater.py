"""The study of a shaft, with known values of Prater's thrust and Coulomb's limit."""

from collections.abc import Mapping

import numpy as np

from analytic import shaft as formulas
from benchmarks.core.case import Number, Section
from benchmarks.core.findings import Basis, Comparison, Findings, verify
from benchmarks.core.job import Result
from benchmarks.core.study import Study
from benchmarks.problems.shaft.case import ShaftCase, wall_inputs
from benchmarks.problems.shaft.studies import shaft


class Settings(Section):
    depth_ratios: list[Number]
    known_thrusts: list[Number]
    """Over γh²/2."""


def _known_thrusts(case: ShaftCase, settings: Settings) -> Comparison:
    depths = case.shaft.radius * np.array(settings.depth_ratios)
    thrusts = formulas.prater(**wall_inputs(case), depth=depths).thrust
    return verify(
        "known thrusts",
        value=thrusts / (case.ground.unit_weight * depths**2 / 2),
        reference=settings.known_thrusts,
        scale=1e-6,
        scale_name="last digit",
        tolerance=case.tolerances["rounding"],
    )


def _coulombs_limit(case: ShaftCase) -> Comparison:
    """A shaft of huge radius is a plane wall, from smooth to fully rough."""
    angles = np.linspace(5, 45, 9)
    wall_angles = np.outer([0, 0.5, 1], angles)
    plane = formulas.prater(radius=1e12, depth=1, unit_weight=2, friction_angle=angles, wall_friction_angle=wall_angles)
    phi, delta = np.radians(angles), np.radians(wall_angles)
    coulomb = np.cos(phi) ** 2 / (1 + np.sqrt(np.sin(phi + delta) * np.sin(phi) / np.cos(delta))) ** 2
    return verify(
        "Coulomb's limit",
        value=plane.thrust,
        reference=coulomb,
        scale_name="γh²/2",
        tolerance=case.tolerances["statics"],
    )


def assess(case: ShaftCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    return shaft.assess(case, settings, results) + Findings([_known_thrusts(case, settings), _coulombs_limit(case)])


STUDY = Study(
    assess=assess,
    settings=Settings,
    tolerances=["statics", "rounding"],
    basis=Basis("coding", "Prater", "known values"),
)
