"""Assemblies of rigid rods on pymunk: the trapdoor test, the biaxial test, the column collapse and calibration.

Arguments and results are in SI, with angles in degrees and compression positive.
"""

from dem.apparatus import Apparatus, Solver
from dem.biaxial import BiaxialTest, biaxial_test
from dem.calibration import Calibration, FrictionFit, calibrate, fit_friction
from dem.column import ColumnTest, column_test
from dem.material import Material
from dem.named import MATERIALS, NamedMaterial
from dem.trapdoor import TrapdoorTest, trapdoor_test

__all__ = [
    "MATERIALS",
    "Apparatus",
    "BiaxialTest",
    "Calibration",
    "ColumnTest",
    "FrictionFit",
    "Material",
    "NamedMaterial",
    "Solver",
    "TrapdoorTest",
    "biaxial_test",
    "calibrate",
    "column_test",
    "fit_friction",
    "trapdoor_test",
]
