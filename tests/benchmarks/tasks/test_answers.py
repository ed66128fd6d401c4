"""Formulas against judges: the answers of `run`, `--require`, and what the saved maps say without solving."""

import json

import pytest

import tunnelcheck as tc
from benchmarks.core.map_cases import judged_point
from benchmarks.problems import find_problem, problem_names, saved_maps
from benchmarks.tasks.cautions import _neighbours

CLAY_DOOR = """
problem = "trapdoor"
[ground]
unit_weight = "18 kN/m3"
friction_angle = 0
cohesion = "55 kPa"
[door]
width = "6 m"
cover = "24 m"
[limit]
bracket = 0.1
"""


def face(angle, cohesion, cover, **more):
    ground = {"unit_weight": "20 kN/m3", "friction_angle": angle, "cohesion": f"{cohesion * 200} kPa"}
    return tc.case("face", ground=ground, face={"height": "10 m", "cover": f"{cover * 10} m", **more})


def test_a_load_of_zero_is_unsafe_and_fails_only_when_required(tunnelcheck, tmp_path, no_pictures):
    (tmp_path / "door.toml").write_text(CLAY_DOOR)
    command = "run", tmp_path / "door.toml", "--out", tmp_path / "out"
    run = tunnelcheck(*command, "--json")
    answer = json.loads(run.stdout)["answers"][0]
    assert run.code == 0 and answer["low"] < 133.3e3 and 131.4e3 < answer["high"] < 145e3
    wanted = {"case": "door", "formula": "terzaghi", "quantity": "door_pressure", "unit": "Pa", "value": 0.0}
    assert answer.items() >= (wanted | {"judge": "limit", "verdict": "DIFFERS", "unsafe": True}).items()
    required = tunnelcheck(*command, "--require", "safe")
    assert required.code == 1 and "terzaghi is unsafe" in required.stderr and "unsafe side" in required.stdout
    assert tunnelcheck(*command, "--require", "sure").code == 2


def test_a_formula_with_no_judge_says_so_and_meets_no_requirement(tunnelcheck, tmp_path, no_pictures):
    (tmp_path / "face.toml").write_text(face(30, 0, 0).text())
    command = "run", tmp_path / "face.toml", "--out", tmp_path / "out"
    run = tunnelcheck(*command)
    assert run.code == 0 and "murayama has no judge" in run.stdout + run.stderr
    assert tunnelcheck(*command, "--require", "safe").code == 1


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ((0, 0.6, 4), "is unsafe here"),
        ((0, 0.55, 5), "is unsafe here"),
        ((33, 0.03, 1.5), None),
        ((55, 0, 2), "is unchecked here"),
        ((30, 0, 500), "is unchecked here"),
    ],
)
def test_solve_warns_from_the_saved_maps(case, words, monkeypatch):
    monkeypatch.setattr("fem.limit.adapt.find_bounds", None)
    said = [warning for warning in tc.solve(face(*case)).warnings if "tunnelcheck run" in warning]
    assert [words in warning for warning in said] == [True] * bool(words)


def test_the_warning_uses_the_cases_own_coefficients():
    assert "unsafe" in " ".join(tc.solve(face(20, 0, 4, lateral_ratio=30)).warnings)
    assert "unchecked" in " ".join(tc.solve(face(20, 0, 4, loosening_pressure="1 kPa")).warnings)


@pytest.mark.parametrize("name", problem_names())
def test_the_quick_places_of_a_map_are_those_of_its_cases(name):
    problem = find_problem(name)
    for saved in saved_maps(name).values():
        first = problem.space.place_of(judged_point(saved, problem, saved.points[0]).arguments)
        for neighbour in _neighbours(problem, saved, first)[::7]:
            assert neighbour.place == problem.space.place_of(judged_point(saved, problem, neighbour.point).arguments)


def test_a_benchmark_of_saved_maps_solves_nothing():
    (outcome,) = tc.run("face-maps").results.benchmarks
    assert not outcome.jobs and "saved" in outcome.statements[0] and any(answer.unsafe for answer in outcome.answers)


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({"face.hieght": ["1 m"]}, "Did you mean 'face.height'"),
        ({"face.height": [8]}, "has no unit"),
        ({"face.height": []}, "gives 0 cases"),
        ({"face.height": ["8 m"] * 100, "face.cover": ["8 m"] * 100}, "limit of 5,000"),
    ],
)
def test_a_bad_grid_is_refused_before_any_work(vary, words):
    ground = {"unit_weight": "20 kN/m3", "friction_angle": 30}
    with pytest.raises(tc.InputError, match=words):
        tc.run(tc.case("face", ground=ground, face={"height": "8 m", "cover": "8 m"}, benchmark={"vary": vary}))
