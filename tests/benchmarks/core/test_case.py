import tomllib

import numpy as np
import pytest

import tunnelcheck as tc
from benchmarks.core.case import Case, Length, Section, validate, with_keys
from benchmarks.core.errors import unknown
from benchmarks.problems import template_path


class Stratum(Section):
    thickness: Length


class Layered(Case):
    layers: tuple[Stratum, ...] = ()


def test_a_repeated_tables_keys_are_numbered_from_one():
    case = validate(Layered, {"problem": "p", "layers": [{"thickness": "1 m"}, {"thickness": "2 m"}]})
    assert list(case.numeric_inputs()) == ["layers.1.thickness", "layers.2.thickness"]
    changed = case.changed({"layers.2.thickness": "50 cm"})
    assert changed.keys_given() == {"layers.1.thickness": 1, "layers.2.thickness": 0.5}
    assert changed.value_of("layers.2.thickness") == 0.5
    assert validate(Layered, tomllib.loads(changed.text())) == changed
    assert validate(Layered, with_keys({"problem": "p"}, changed.keys_given()), si=True) == changed
    with pytest.raises(tc.InputError, match=r"layers\.2\.thickness: 'kPa'"):
        case.changed({"layers.2.thickness": "3 kPa"})


@pytest.mark.parametrize("angle", [np.int64(30), np.uint8(30), np.float32(30), np.array(30.0), np.str_("30 deg")])
def test_numpys_numbers_are_numbers(angle):
    ground = {"unit_weight": "20 kN/m3", "friction_angle": angle, "hoop_ratio": np.float32(0.3)}
    case = tc.case("shaft", ground=ground, shaft={"radius": "2 m", "depth": "9 m", "stages": np.int32(3)})
    assert (case.ground.friction_angle, case.ground.hoop_ratio, case.shaft.stages) == (30, 0.3, 3)


def test_they_need_their_unit_like_any_other_and_may_be_varied():
    case = tc.load(template_path("face"))
    with pytest.raises(tc.InputError, match=r"face\.cover: 8 has no unit"):
        case.changed({"face.cover": np.int64(8)}, si=False)
    varied = tc.case(
        "face",
        ground={"unit_weight": "20 kN/m3", "friction_angle": 30},
        face={"height": "6 m", "cover": "6 m"},
        benchmark={"vary": {"ground.friction_angle": np.arange(20, 31, 10)}},
    )
    assert varied.benchmark.vary == {"ground.friction_angle": [20, 30]}


KEYS = ["youngs_modulus", "outer_radius", "friction_angle", "unit_weight", "height", "mb", "width_factor", "cohesion"]


@pytest.mark.parametrize(
    "written",
    ["bulk_modulus", "shear_modulus", "inner_radius", "residual_friction_angle", "weight", "mi", "width", "adhesion"],
)
def test_another_quantity_is_never_suggested(written):
    assert "Did you mean" not in unknown("key", written, KEYS)


@pytest.mark.parametrize("written", ["young_modulus", "Young's modulas", "youngsmodulos", "youngs_mod"])
def test_a_misspelling_is(written):
    assert "Did you mean 'youngs_modulus'?" in unknown("key", written, KEYS)
