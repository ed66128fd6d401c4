"""The closed forms' benchmarks pass, and fail when a formula is wrong."""

import dataclasses

import numpy as np
import pytest

from analytic import face, lining, shaft, trapdoor
from benchmarks.problems import template_path
from benchmarks.tasks.formulas import rated_formulas
from benchmarks.tasks.plans import bundled_cases, make_plan
from benchmarks.tasks.run import assess_here


def verdicts(name):
    return {found.name: found.verdict for found in assess_here(make_plan(bundled_cases()[name])).comparisons}


@pytest.mark.parametrize(
    "name",
    ["kikumoto", "kirsch", "kiyama", "lining-table", "murayama", "nishimura", "ono-mai-tables", "prater", "thin-shell"],
)
def test_a_benchmark_passes(name):
    found = verdicts(name)
    assert "PASS" in found.values()
    assert "FAIL" not in found.values(), found


def test_measured_door_loads_give_answers_and_no_pass():
    findings = assess_here(make_plan(bundled_cases()["ono-mai-measured"]))
    assert {item.verdict for item in (*findings.comparisons, *findings.answers)} <= {
        "AGREES",
        "DIFFERS",
        "INCONCLUSIVE",
    }
    assert {answer.evidence for answer in findings.answers} == {"measurement"}
    assert {answer.verdict for answer in findings.answers if answer.formula == "friction-theory"} == {"DIFFERS"}
    # Table 2 gives 2,917 gf on the 20 cm door.
    answer = next(answer for answer in findings.answers if answer.case_label == "20 cm circle, under 50 cm")
    assert answer.low == answer.high == pytest.approx(2.917 * 9.80665 / (np.pi * 0.1**2))


def test_the_bolted_ring_is_rated_unsafe_by_its_model_tests():
    (rated,) = rated_formulas("nishimura")
    plain, anchored = rated.rating.answers
    assert (plain.low, plain.high, anchored.low, anchored.high) == pytest.approx((0.15, 0.16, 0.09, 0.105))
    assert (plain.value, anchored.value) == pytest.approx((0.0399 + 0.105, 0.0399 + 0.045), abs=1e-4)
    assert plain.unsafe and anchored.unsafe
    assert "28 model tests, which is unsafe" in rated.rating.sentence
    assert "fitted to those same tests" in rated.rating.sentence


@pytest.mark.parametrize("problem", ["lining", "ground-reaction"])
def test_a_plain_case_is_solved_once(problem):
    plan = make_plan(template_path(problem))
    assert len(plan.jobs) == 2
    assert len({job.key for job in plan.jobs.values()}) == 1


@pytest.mark.parametrize("factor", [1 + 1e-5, np.nan])
@pytest.mark.parametrize(
    ("name", "package", "function", "field", "comparison"),
    [
        ("kikumoto", trapdoor, "terzaghi", "pressure", "slice equation"),
        ("kirsch", lining, "kirsch", "hoop_stress", "stresses"),
        ("murayama", face, "murayama", "support_force", "support force"),
        ("prater", shaft, "prater", "thrust", "wall thrust"),
    ],
)
def test_a_wrong_formula_fails(monkeypatch, name, package, function, field, comparison, factor):
    right = getattr(package, function)

    def wrong(**inputs):
        result = right(**inputs)
        return dataclasses.replace(result, **{field: getattr(result, field) * factor})

    monkeypatch.setattr(package, function, wrong)
    assert verdicts(name)[comparison] == "FAIL"


def test_the_speed_command_reports_every_closed_form(tunnelcheck, tmp_path, monkeypatch):
    monkeypatch.setattr("benchmarks.speed.closed_forms._PEER_CASES", 1)
    run = tunnelcheck("speed", "closed-forms", "--share", "0.001", "--out", tmp_path)
    assert run.code == 0
    assert all(name in run.stdout for name in ("lining", "trapdoor", "face", "shaft"))
