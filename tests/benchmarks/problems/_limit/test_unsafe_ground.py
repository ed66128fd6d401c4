"""Ground in which a formula gives far too little: `run` proves it, and `solve` warns from the saved maps."""

import pytest

import tunnelcheck as tc
from benchmarks.problems import find_problem
from benchmarks.tasks.maps import rate, saved_cases
from benchmarks.tasks.plans import make_plan
from benchmarks.tasks.run import assess_here


def ground(angle, cohesion):
    return {"unit_weight": "20 kN/m3", "friction_angle": angle, "cohesion": f"{cohesion} kPa"}


def face(angle, cohesion, cover, **tables):
    return tc.case("face", ground=ground(angle, cohesion), face={"height": "8 m", "cover": f"{cover} m"}, **tables)


def door(angle, cohesion, cover, shape="strip"):
    size = {"width": "6 m", "cover": f"{cover} m", "shape": shape}
    return tc.case("trapdoor", ground=ground(angle, cohesion), door=size)


def shaft(angle, depth, cohesion=0, **more):
    return tc.case("shaft", ground=ground(angle, cohesion) | more, shaft={"radius": "4 m", "depth": f"{depth} m"})


@pytest.mark.parametrize(("cover", "formula", "needed"), [(32, 147e3, 611e3), (28, 0, 153e3)])
def test_a_deep_face_in_clay_needs_more_than_murayamas_force(cover, formula, needed):
    [answer] = assess_here(make_plan(face(0, 96, cover, limit={"bracket": 0.9}))).answers
    assert answer.value == pytest.approx(formula, abs=500)
    assert answer.value < answer.low and needed < answer.high < needed + 400e3
    assert (answer.verdict, answer.unsafe) == ("DIFFERS", True)


def test_the_saved_map_holds_the_clay_face_closely():
    problem = find_problem("face")
    [point] = [judged for judged in saved_cases(problem) if judged.where == {"φ": 0, "c/γH": 0.6, "q/γH": 0, "C/H": 4}]
    [answer] = rate([problem.formula("murayama")], [point], name="face").answers
    assert 611e3 < answer.low < answer.high < 1.06 * answer.low


def test_a_face_stands_only_by_the_formula():
    warnings = " ".join(tc.solve(face(0, 96, 28)).warnings)
    assert "stands unsupported by this formula" in warnings and "unsafe here" in warnings


@pytest.mark.parametrize(
    ("case", "formula", "words"),
    [
        (door(0, 61, 24), None, "unsafe here"),
        (door(3, 40, 45), "kikumoto", "is unsafe here"),
        (door(21, 0, 18), "ono-mai", "unsafe here"),
        (door(21, 0, 18, "circle"), "ono-mai", "unsafe here"),
        (door(33, 0, 30), "rigid-wedge", "is unsafe here"),
        (door(33, 0, 9, "circle"), "friction-theory", None),
        (door(33, 0, 9, "circle"), None, None),
        (face(15, 0, 320), None, "is unsafe here"),
        (face(33, 0, 320), None, None),
        (shaft(30, 70), None, "is unsafe here"),
        (shaft(27, 10), None, None),
        (shaft(27, 10, hoop_ratio=1), None, "is unsafe here"),
        (shaft(30, 70, hoop_ratio=0.2), None, None),
        (shaft(30, 200), None, "unsafe in the nearest saved case"),
        (shaft(27, 10, surcharge="20 kPa"), None, "is unchecked here"),
        (shaft(27, 10, dilation_angle=5), None, "is unchecked here"),
    ],
)
def test_solve_warns_without_solving(case, formula, words, monkeypatch):
    monkeypatch.setattr("fem.limit.adapt.find_bounds", None)
    said = [warning for warning in tc.solve(case, formula=formula).warnings if "tunnelcheck run" in warning]
    assert [words in warning for warning in said] == [True] * bool(words)
