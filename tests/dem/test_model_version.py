"""Saved runs are found by the model's version, so the numbers of a few small runs are pinned to it.

If one of these fails, the physics has changed: raise `MODEL_VERSION`, run the campaign again, and pin the new numbers.
"""

import zlib

import numpy as np
import pymunk
import pytest

from dem import MATERIALS, Apparatus, Solver, biaxial_test, column_test, internals, trapdoor_test
from dem.named import MODEL_VERSION

BOX = Apparatus(cover=0.06, door_width=0.06, box_width=0.12)


def door(name, box=BOX, settings=Solver.suited_to):
    material = MATERIALS[name].material.scaled(3)
    return trapdoor_test(material=material, apparatus=box, solver=settings(material, box)).door_pressure


RUNS = {
    "adachi": lambda: door("adachi"),
    "round": lambda: door("round"),
    "stand-in": lambda: door("stand-in"),
    "measured": lambda: door(
        "measured", Apparatus(cover=0.09, door_width=0.048, box_width=0.15, far_scale=2), Solver.lean
    ),
    "biaxial": lambda: (
        biaxial_test(material=MATERIALS["measured"].material, pressure=2e3, rods=200, strain=0.04).friction_angle
    ),
    "column": lambda: column_test(material=MATERIALS["measured"].material, width=0.015, height=0.02).reach_of(0.9),
}
PINNED = {
    "1": {
        "adachi": 488.751808,
        "round": 291.231986,
        "stand-in": 502.0571,
        "measured": 670.412948,
        "biaxial": 13.8114477,
        "column": 0.0420589233,
    }
}
SAME_ARITHMETIC = internals.solver_name() == "AVX2" and zlib.crc32(np.arcsin(np.arange(999) / 999)) == 1658333697


@pytest.mark.skipif(not SAME_ARITHMETIC, reason="a bed is chaotic, and this machine rounds the last bit differently")
@pytest.mark.parametrize("name", RUNS)
def test_the_numbers_are_those_of_the_model_version(name):
    assert RUNS[name]() == pytest.approx(PINNED[MODEL_VERSION][name], rel=1e-6)


def test_an_unchecked_release_of_pymunk_gives_the_same_numbers_by_public_names_alone(monkeypatch):
    checked = door("round")
    monkeypatch.setattr(pymunk, "version", "99.0.0")
    monkeypatch.setattr(internals, "import_module", None)
    assert internals.solver_name() == "AUTO"
    assert door("round") == checked
