"""A user's trapdoor, face and shaft cases, through `new`, `solve` and `run`."""

import json
import re
from dataclasses import replace

import pytest

from benchmarks.problems import template_path
from benchmarks.tasks.plans import make_plan
from benchmarks.tasks.run import assess_here

DOOR = {"door_pressure", "edge_pressure", "decay_length", "arch_height"}
FACE = {"support_force", "slip_width", "support_pressure", "loosening_pressure", "toe_angle"}
SHAFT = {"wall_thrust", "wall_pressure", "ring_thrust", "safety_factor", "least_effective_length"}


def case_file(folder, problem, changes):
    text = template_path(problem).read_text(encoding="utf-8")
    for key, value in changes.items():
        # The first is the ground's, and a commented layer repeats its keys.
        text, count = re.subn(rf"(?m)^(# )?{key} = .*$", f"{key} = {json.dumps(value)}", text, count=1)
        assert count == 1, key
    if problem == "trapdoor":
        text += '\n[benchmark]\nstudy = "trapdoor-statics"\n'
    path = folder / "case.toml"
    path.write_text(text, encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("problem", "changes", "names", "warning"),
    [
        ("trapdoor", {}, DOOR, None),
        ("trapdoor", {"friction_angle": 0}, DOOR, "decay length is zero"),
        ("trapdoor", {"friction_angle": 0, "cohesion": "0.3 kPa"}, DOOR - {"edge_pressure"}, "infinite"),
        ("trapdoor", {"cover": "0 m"}, DOOR, "half-width"),
        ("trapdoor", {"cover": "100 m"}, DOOR, None),
        ("trapdoor", {"cohesion": "50 kPa", "surcharge": "9 kPa"}, DOOR, "Cohesion holds"),
        ("trapdoor", {"shape": "circle", "width": "10 m", "cover": "30 m"}, {"door_pressure", "arch_height"}, None),
        ("trapdoor", {"direction": "up", "lateral_ratio_above": 0.4}, {"door_pressure"}, None),
        ("trapdoor", {"direction": "up", "friction_angle": 0}, {"door_pressure"}, "0.25"),
        ("trapdoor", {"direction": "up", "cover": "100 m"}, set(), "too large"),
        ("face", {"cover": "0 m"}, FACE, None),
        ("face", {"cover": "8000 m", "friction_angle": 70}, FACE, None),
        ("face", {"friction_angle": 0, "cohesion": "60 kPa", "cover": "200 m"}, FACE, "level at the toe"),
        ("face", {"friction_angle": 0, "cohesion": "0 kPa"}, FACE, "arbitrary"),
        ("face", {"cohesion": "300 kPa", "loosening_pressure": "50 kPa"}, FACE, "unsupported"),
        ("shaft", {"dead_length": "10 cm", "cohesion": "1 kPa"}, SHAFT | {"least_bolt_length"}, "ignores cohesion"),
        ("shaft", {"friction_angle": 0.01, "residual_friction_angle": 0.005, "hoop_ratio": 0.3}, SHAFT, None),
        ("shaft", {"surcharge": "2 kPa"}, SHAFT, "ignore the surcharge"),
        ("face", {"dilation_angle": 4}, FACE, "ignore ground.dilation_angle"),
        ("shaft", {"depth": "0 m"}, SHAFT - {"safety_factor"}, "no thrust"),
        ("shaft", {"depth": "1.5 m"}, SHAFT, "less safe than full depth"),
        ("shaft", {"depth": "120 m"}, SHAFT - {"safety_factor", "least_effective_length"}, "is left out"),
        ("shaft", {"friction_angle": 0, "residual_friction_angle": 0}, SHAFT - {"least_effective_length"}, "No length"),
        (
            "shaft",
            {"friction_angle": 0, "residual_friction_angle": 0, "hoop_ratio": 0.5},
            {"safety_factor"},
            "infinite",
        ),
    ],
)
def test_an_edge_is_an_ordinary_case(tunnelcheck, no_pictures, tmp_path, problem, changes, names, warning):
    path = case_file(tmp_path, problem, changes)
    solved = tunnelcheck("solve", path, "--json", "--out", tmp_path / "out")
    assert solved.code == 0, solved.stderr
    answer = json.loads(solved.stdout)
    assert set(answer["quantities"]) == names
    warnings = [each for each in answer["warnings"] if " unchecked here" not in each]
    assert warning in " ".join(warnings) if warning else warnings == []
    findings = assess_here(replace(make_plan(path), evaluation=None))
    assert [found for found in findings.comparisons if found.verdict != "PASS"] == []
    assert findings.comparisons or "no bound" in findings.statements[0]


@pytest.mark.parametrize(
    ("problem", "key", "value"),
    [
        ("trapdoor", "friction_angle", 90),
        ("trapdoor", "width", 0.1),
        ("face", "cover", "-1 m"),
        ("shaft", "residual_friction_angle", 26),
        ("shaft", "plan_angle", 0),
    ],
)
def test_a_bad_value_is_refused_by_name(tunnelcheck, tmp_path, problem, key, value):
    run = tunnelcheck("solve", case_file(tmp_path, problem, {key: value}))
    assert run.code == 2
    assert key in run.stderr
