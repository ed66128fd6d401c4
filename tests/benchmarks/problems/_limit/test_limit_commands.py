import json
import math

import pytest

from benchmarks.problems import load_case
from benchmarks.problems._limit.table import LimitTable
from benchmarks.problems.trapdoor.limit import COLLAPSE
from benchmarks.speed import limit as speed
from fem.limit import adapt

DOOR = """
problem = "trapdoor"
[ground]
unit_weight = "19 kN/m3"
friction_angle = 33
{ground}
[door]
width = "3 m"
cover = "4.5 m"
{door}
[limit]
bracket = "5 %"
"""
FACE = """
problem = "face"
[ground]
unit_weight = "20 kN/m3"
friction_angle = {angle}
cohesion = "{cohesion} kPa"
[face]
height = "8 m"
cover = "{cover} m"
[limit]
bracket = 0.2
"""
SHAFT = """
problem = "shaft"
[ground]
unit_weight = "20 kN/m3"
friction_angle = 25
residual_friction_angle = 22
[shaft]
radius = "2 m"
depth = "8 m"
"""


@pytest.fixture
def solve(tunnelcheck, tmp_path):
    def call(text, *options):
        (tmp_path / "case.toml").write_text(text, encoding="utf-8")
        return tunnelcheck("solve", tmp_path / "case.toml", "--model", "limit", "--json", *options)

    return call


def answer(ended):
    assert ended.code == 0, ended.stderr
    printed = json.loads(ended.stdout)
    return {name: quantity["value"] for name, quantity in printed["quantities"].items()}, " ".join(printed["warnings"])


def test_the_case_file_and_the_model_share_their_defaults():
    assert LimitTable().model_dump(exclude_none=True) == {"bracket": adapt.BRACKET, "max_elements": adapt.MAX_ELEMENTS}


def test_a_rising_door_in_si(solve):
    values, warnings = answer(solve(DOOR.format(ground="", door='direction = "up"')))
    exact = 19e3 * 4.5 * (1 + 1.5 * math.tan(math.radians(33)))
    assert 0.95 * exact < values["door_pressure_low"] <= exact <= values["door_pressure_high"] < 1.05 * exact
    assert values["admissibility_residual"] < 1e-6
    assert "associated flow" in warnings
    assert "unsupported" not in warnings


def test_a_circular_door_in_si(solve):
    values, _ = answer(solve(DOOR.format(ground="", door='shape = "circle"')))
    cone = 19e3 * 3 / (6 * math.tan(math.radians(33)))
    assert (
        0.95 * cone < values["door_pressure_low"] < cone * 1.01 and cone <= values["door_pressure_high"] < 1.06 * cone
    )


def test_a_shaft_with_a_surcharge(solve, tmp_path, no_pictures):
    coarse = SHAFT + "[limit]\nbracket = 0.1\n"
    bare, _ = answer(solve(coarse))
    loaded, _ = answer(solve(coarse.replace("[shaft]", 'surcharge = "50 kPa"\n[shaft]'), "--out", tmp_path / "out"))
    rankine = math.tan(math.radians(45 - 25 / 2)) ** 2 * 8 * (20e3 * 8 / 2)
    assert 0.4 * rankine < bare["wall_thrust_low"] < bare["wall_thrust_high"] < 0.55 * rankine
    assert 1.1 * bare["wall_thrust_high"] < loaded["wall_thrust_low"] < loaded["wall_thrust_high"] < rankine


def test_less_dilation_gives_an_estimate_with_davis_strength(solve):
    values, warnings = answer(solve(DOOR.format(ground="dilation_angle = 0", door='direction = "up"')))
    assert (
        values["door_pressure_low"]
        <= 19e3 * 4.5 * (1 + 1.5 * math.sin(math.radians(33)))
        <= values["door_pressure_high"]
    )
    assert "an estimate, not a bound" in warnings


@pytest.mark.parametrize(
    ("dilation", "rigorous"), [("", True), ("dilation_angle = 33", True), ("dilation_angle = 5", False)]
)
def test_only_associated_flow_is_rigorous(tmp_path, dilation, rigorous):
    (tmp_path / "case.toml").write_text(DOOR.format(ground=dilation, door=""), encoding="utf-8")
    judgement = COLLAPSE.judgement(load_case(tmp_path / "case.toml"), {"low": 1, "high": 2, "stands": False})
    assert (judgement.rigorous, "estimate" in judgement.label) == (rigorous, not rigorous)


def test_a_face_with_its_figures(solve, tmp_path, no_pictures):
    values, _ = answer(solve(FACE.format(angle=30, cohesion=0, cover=16), "--out", tmp_path / "out"))
    # A separate code with quadratic velocities proved 0.215 γH², and Murayama's force is 0.374 γH².
    assert 0.2 * 1280e3 < values["support_force_low"] < values["support_force_high"] < 0.3 * 1280e3
    assert values["support_force_high"] > 0.215 * 1280e3
    [outcome] = json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))["benchmarks"]
    layers = outcome["figures"][0]["panels"][0]["layers"]
    spiral = next(layer for layer in layers if layer.get("label") == "Murayama's spiral")
    assert (spiral["x"][-1], spiral["y"][-1]) == pytest.approx((0, 0), abs=1e-6)
    arrows = next(layer for layer in layers if layer["kind"] == "arrows")["ends"]
    assert sum(x1 - x0 for x0, _, x1, _ in arrows) < 0 > sum(y1 - y0 for _, y0, _, y1 in arrows)


@pytest.mark.parametrize(
    "text", [FACE.format(angle=30, cohesion=60, cover=4), DOOR.format(ground='cohesion = "40 kPa"', door="")]
)
def test_ground_that_stands(solve, text):
    values, warnings = answer(solve(text))
    assert 1 < values.pop("strength_factor_low") < values.pop("strength_factor_high")
    assert [value for name, value in values.items() if name.endswith(("_low", "_high"))] == [0, 0]
    assert "stands unsupported" in warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (DOOR.format(ground="dilation_angle = 34", door=""), "must not exceed friction_angle"),
        (SHAFT.replace('"8 m"', '"0 m"'), "depth / radius"),
        (FACE.format(angle=30, cohesion=0, cover=0), "cover / height"),
        (FACE.format(angle=0, cohesion=0, cover=8), "some strength"),
        (FACE.format(angle=0, cohesion=2, cover=4), "no uniform pressure"),
    ],
)
def test_refusals(solve, text, message):
    ended = solve(text)
    assert (ended.code, ended.stdout) == (2, "")
    assert message in " ".join(ended.stderr.split())


def test_the_speed_command(tunnelcheck, tmp_path, monkeypatch):
    monkeypatch.setattr(speed, "CASES", {name: case for name, case in speed.CASES.items() if "door up" in name})
    monkeypatch.setattr(speed, "NEARLY_STANDING", {})
    door = {"width": 1.0, "cover": 1.0, "friction_angle": 30.0, "provided_pressure": 0.7}
    monkeypatch.setattr(speed, "REAL_GROUND", {"strength factor": door})
    ended = tunnelcheck("speed", "limit", "--bracket", "0.1", "--out", tmp_path)
    assert ended.code == 0, ended.stderr
    assert "door up" in (tmp_path / "report.md").read_text(encoding="utf-8")
