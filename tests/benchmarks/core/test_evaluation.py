"""The one path: verdicts, gaps, the summary and its regions."""

import math
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tunnelcheck as tc
from benchmarks.core.evaluation import evaluate
from benchmarks.core.findings import Findings
from benchmarks.core.formula import Formula
from benchmarks.core.judge import Interval, Judge, Judgement
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.map_cases import judged_points, map_of
from benchmarks.core.profile import Profile
from benchmarks.core.region import Condition, Region, enclosing_region, largest_region
from benchmarks.core.requirement import unmet
from benchmarks.core.solution import Quantity, Solution
from benchmarks.core.summary import summarise
from benchmarks.files.maps import map_bytes, read_map
from benchmarks.problems import find_problem
from benchmarks.report import sentences
from benchmarks.report.publish import results_from
from benchmarks.tasks.judging import plan_judge

FACE = find_problem("face")
LIMIT = FACE.judge("limit")
UNIT = 20e3 * 10**2
"""γH² of the face below."""


def face(angle=30):
    ground = {"unit_weight": "20 kN/m3", "friction_angle": angle}
    return tc.case("face", ground=ground, face={"height": "10 m", "cover": "20 m"})


def bounded(low, high, angle=30, problem=FACE):
    judgement = Judgement({"support_force": Interval(low * UNIT, high * UNIT)}, rigorous=True)
    return JudgedCase(problem, face(angle), LIMIT, judgement)


def constant(load):
    return Formula("constant", lambda case: Solution({"support_force": Quantity(load * UNIT, "N/m")}))


@pytest.mark.parametrize(
    ("value", "bounds", "verdict", "unsafe", "words"),
    [
        (1.5, (0.98, 1.02), "DIFFERS", False, "50 % too large"),
        (2.4, (0.98, 1.02), "DIFFERS", False, "2.4 times too large"),
        (1.09, (0.98, 1.02), "INCONCLUSIVE", False, "9 % too large"),
        (0.97, (0.98, 1.02), "AGREES", True, "3 % too small"),
        (0.87, (0.98, 1.02), "DIFFERS", True, "13 % too small"),
        (-0.2, (0, 0), "AGREES", False, "both stand"),
        (0.2, (0, 0), "DIFFERS", False, "more than 4 times too large"),
    ],
)
def test_a_formula_beside_the_bounds(value, bounds, verdict, unsafe, words):
    [answer] = evaluate([constant(value)], [bounded(*bounds)], name="it").answers
    assert (answer.verdict, answer.unsafe, sentences.error_words(answer)) == (verdict, unsafe, words)


def test_water_does_not_hide_an_error():
    measure = replace(FACE.quantities["support_force"], water=lambda case: 10 * UNIT)
    wet = replace(FACE, quantities={"support_force": measure})
    [answer] = evaluate([constant(10.5)], [bounded(11, 11, problem=wet)], name="it").answers
    assert answer.difference == pytest.approx(-0.5) and answer.unsafe
    [answer] = evaluate([constant(9)], [bounded(10, 10, problem=wet)], name="it").answers
    assert answer.stands


def test_ground_that_stands_in_both_is_neither_a_hold_nor_a_miss():
    cases = [bounded(0, 0, 40), bounded(0, 0, 35), bounded(1, 1, 10)]
    summary = summarise(evaluate([constant(0)], cases, name="it").answers)
    assert (summary.cases, summary.standing, summary.held, summary.unsafe) == (3, 2, 0, 1)
    assert summary.worst.where["φ"] == 10


def _raise(case):
    raise ZeroDivisionError("division by zero")


BEHAVIOURS = {
    "answers": lambda case: Solution({"support_force": Quantity(UNIT, "N/m")}),
    "raises": _raise,
    "gives NaN": lambda case: Solution({"support_force": Quantity(math.nan, "N/m")}),
    "gives another quantity": lambda case: Solution({"slip_width": Quantity(1.0, "m")}),
    "declines": _raise,
}
JUDGEMENTS = {
    "bounds": Judgement({"support_force": Interval(0.5 * UNIT, 0.5 * UNIT)}),
    "withheld": Judgement({"support_force": Interval(UNIT, UNIT)}, withheld="it was fitted here"),
    "refusal": Judgement(refusal="the ground is too deep"),
    "failure": Judgement(failure="it did not converge"),
}
CASES = [face(angle) for angle in (10, 20, 30)]


def _for_each_case(choices):
    return st.lists(st.lists(st.sampled_from(list(choices)), min_size=3, max_size=3), min_size=1, max_size=2)


def _formula(name, behaviours):
    def behaviour(case):
        return behaviours[CASES.index(case)]

    def declines(case):
        return "it is for other ground" if behaviour(case) == "declines" else None

    return Formula(name, lambda case: BEHAVIOURS[behaviour(case)](case), declines=declines)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(_for_each_case(BEHAVIOURS), _for_each_case(JUDGEMENTS))
def test_every_formula_case_and_judge_ends_as_answers_or_as_a_gap(behaviours, judgements):
    formulas = [_formula(f"formula {number}", row) for number, row in enumerate(behaviours)]
    judged_cases = [
        JudgedCase(FACE, case, Judge(f"judge {number}", f"judge {number}", None, None, None), JUDGEMENTS[kind])
        for number, row in enumerate(judgements)
        for case, kind in zip(CASES, row, strict=True)
    ]
    evaluation = evaluate(formulas, judged_cases, name="it")
    asked = [(formula.name, judged.judge.name, judged.case_id) for formula in formulas for judged in judged_cases]
    ended = [(item.formula, item.judge, item.case_id) for item in (*evaluation.answers, *evaluation.gaps)]
    assert sorted(ended) == sorted(asked) and all(gap.reason for gap in evaluation.gaps)

    findings = Findings(answers=evaluation.answers, gaps=evaluation.gaps)
    results, _ = results_from("it", "it", findings, formulas=["formula 0"])
    judged_everywhere = all("bounds" in column for column in zip(*judgements, strict=True))
    assert (not list(unmet(results, "safe"))) == (judged_everywhere and set(behaviours[0]) == {"answers"})
    faults = [answer for answer in evaluation.answers if answer.is_fault]
    assert all(answer.verdict == "FAIL" and answer.note for answer in faults) and results.failed == bool(faults)


PLACES = [{"φ": angle, "C/H": cover, "shape": "strip"} for angle in (0, 10, 20, 30) for cover in (1, 2, 4, 8)]


def test_a_region_holds_only_good_cases():
    region = largest_region(PLACES, [place["φ"] >= 10 and place["C/H"] <= 4 for place in PLACES])
    assert (sentences.region_words(region), region.count) == ("φ ≥ 10° and C/H ≤ 4", 9)
    assert largest_region(PLACES, [index == 5 for index in range(16)]) is None


def test_a_region_is_true_as_it_is_printed():
    places = [{"k": 0.1234 + 0.0001 * step} for step in range(40)]
    good = [step < 25 for step in range(40)]
    region = largest_region(places, good)
    assert all(is_good for place, is_good in zip(places, good, strict=True) if region.holds(place))
    assert region.conditions == [Condition("k", "≤", 0.125)]


def test_the_enclosing_region_leaves_no_picked_case_out():
    picked = [place["φ"] <= 10 and place["C/H"] >= 4 and place != PLACES[6] for place in PLACES]
    region = enclosing_region(PLACES, picked)
    assert (sentences.region_words(region), region.count) == ("φ < 20° and C/H > 2", 4)


def test_a_map_comes_back_as_it_was_saved(tmp_path):
    cases = [bounded(1, 1.02, 20), bounded(0.5, 0.51, 30)]
    path = tmp_path / "map.json"
    path.write_bytes(map_bytes(map_of(cases)))
    read = judged_points(read_map(path), FACE)
    assert [(judged.case_id, judged.judgement) for judged in read] == [(c.case_id, c.judgement) for c in cases]
    path.write_bytes(path.read_bytes().replace(b'"format_version": 1', b'"format_version": 2'))
    with pytest.raises(tc.InputError, match="format_version"):
        read_map(path)


def test_a_nan_in_a_field_is_never_passed_over():
    lining = find_problem("lining")
    case = tc.load(Path(__file__).parents[1] / "tasks/inputs/lining.toml")
    sound = Judgement({"thrust_most": Interval(1, 1)}, fields={"thrust": Profile([0, 90], [1.0, 1.0], 0.0)}, exact=True)
    holed = Formula("holed", lambda case: Solution({}, fields={"thrust": lambda angle: [1.0, math.nan]}), exact=True)
    [answer] = evaluate([holed], [JudgedCase(lining, case, LIMIT, sound)], name="it").answers
    assert answer.verdict == "FAIL" and "thrust" in answer.note

    broken = replace(sound, fields={"thrust": Profile([0, 90], [1.0, math.nan], 0.0)})
    judge = Judge("fem", "FEM", lambda case: {}, lambda case, results: broken, None)
    [gap] = evaluate(lining.formulas[:1], [plan_judge(lining, judge, case).judged_case({})], name="it").gaps
    assert (gap.kind, gap.reason) == ("no result", "its thrust is not a finite number")


def test_two_bounds_on_a_parameter_read_as_one_range():
    conditions = [Condition("H/D", "≤", 2), Condition("φ", "<", 20), Condition("H/D", "≥", 0.75)]
    assert sentences.region_words(Region(conditions, 4)) == "0.75 ≤ H/D ≤ 2 and φ < 20°"
