import math

import numpy as np
import pytest

from analytic import face, trapdoor
from benchmarks import check
from benchmarks.core.summary import summarise
from benchmarks.problems import find_problem
from benchmarks.problems.lining import paper_formula
from benchmarks.problems.lining.faults import FAULTS, with_fault
from benchmarks.tasks.checking.ranges import read_ranges, space_with
from benchmarks.tasks.checking.sampling import DEFAULT_SAMPLES, sample
from benchmarks.tasks.checking.vocabulary import Vocabulary
from benchmarks.tasks.judging import judge_cases

FEW = {"problem": "lining", "samples": 8}


LINING = find_problem("lining")


def space_of(changes):
    vocabulary = Vocabulary(LINING)
    return space_with(LINING.space, read_ranges(vocabulary, changes), vocabulary.inputs)


def right(**case):
    return paper_formula.lining(**case)


def test_the_sample_is_seeded_and_reaches_every_end_in_every_kind_of_case():
    cases = sample(space_of({}), count=DEFAULT_SAMPLES, seed=0)
    assert cases == sample(space_of({}), count=DEFAULT_SAMPLES, seed=0) != sample(space_of({}), count=160, seed=1)
    for interface in ("no-slip", "full-slip"):
        for loading in ("excavation", "external"):
            own = [case for case in cases if (case["interface"], case["loading"]) == (interface, loading)]
            for key, span in LINING.space.ranges.items():
                high = 0 if (key, loading) == ("release", "external") else span.high
                assert (min(case[key] for case in own), max(case[key] for case in own)) == (span.low, high)


def test_ranges_take_units_choices_and_the_case_files_keys():
    changes = {
        "lining.thickness": "100 mm:0.3m",
        "Outer Radius": (3, 4),
        "interface": "Full Slip",
        "release": "0.2:0.3",
    }
    cases = sample(space_of(changes), count=20, seed=0)
    assert {(case["interface"], case["loading"]) for case in cases} == {("full-slip", "excavation")}
    assert (min(case["thickness"] for case in cases), max(case["thickness"] for case in cases)) == (0.1, 0.3)


def test_each_kind_of_fault_is_caught_and_named_and_the_right_formula_passes():
    assert check(right, **FEW).verdict == "PASS"
    faulty = {name: with_fault(fault) for name, fault in FAULTS.items()}
    assert len(faulty) >= 40
    # The benchmark check-power tries them all.
    for name in {fault.cause: name for name, fault in reversed(FAULTS.items())}.values():
        ranges = {} if "swapped" in FAULTS[name].cause else {"interface": "no-slip", "loading": "excavation"}
        fault, result = FAULTS[name], check(faulty[name], ranges=ranges, **FEW)
        assert not result, name
        if fault.cause:
            assert any(fault.cause in line for line in result.summary.splitlines() if "Likely" in line), name


def test_the_judge_is_the_fem_and_not_the_closed_form(monkeypatch):
    monkeypatch.setattr("analytic.lining.solve", None)
    case = sample(space_of({}), count=1, seed=5)[0]
    (judged,) = judge_cases(LINING, LINING.judges, [LINING.case_of(case)]).cases
    assert math.isfinite(judged.judgement.quantities["thrust_crown"].middle)


def test_a_band_lets_an_approximate_formula_pass():
    def rough(**case):
        return {"thrust_crown": 1.03 * right(**case)["thrust_crown"]}

    passed = check(rough, band=0.05, **FEW)
    assert passed
    assert not summarise(passed.answers).is_exact
    assert "constant factor: it is 1.03" in repr(check(rough, band=0.02, **FEW))


def test_cases_that_the_function_leaves_out_are_gaps():
    result = check(lambda **case: right(**case) if case["interface"] == "no-slip" else {}, **FEW)
    bonded = sum(case["interface"] == "no-slip" for case in sample(space_of({}), count=8, seed=0))
    assert f"in all {bonded} cases" in result.summary and "Not judged" in result.summary
    assert len(result.gaps) == len(sample(space_of({}), count=8, seed=0)) - bonded
    assert {(gap.kind, gap.where["interface"]) for gap in result.gaps} == {("no quantity", "full-slip")}


def test_it_says_where_the_formula_holds():
    def wrong_when_bonded(**case):
        return {"thrust_mean": right(**case)["thrust_mean"] * (1 + (case["interface"] == "no-slip"))}

    assert "those with full slip." in check(wrong_when_bonded, **FEW).summary


@pytest.mark.parametrize(
    ("bad", "words"),
    [(lambda k: 1 / k, "raised ZeroDivisionError"), (lambda k: np.float64(k) / k, "returned thrust_crown = nan")],
)
def test_an_exception_or_nan_is_reported_with_its_inputs(bad, words):
    result = check(lambda lateral_ratio: {"thrust_crown": bad(lateral_ratio)}, **FEW)
    assert not result and words in result.summary and "lateral_ratio=0.0" in result.summary


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ("def g(): pass", [], "unknown function 'f'"),
        ("def f(:", [], "SyntaxError"),
        ("def f(thicknes): return {}", [], "Did you mean 'thickness'"),
        ("def f(): return 1.0", [], "must return a dict"),
        ("def f(): return {'thrust_crwn': 1}", [], "Did you mean 'thrust_crown'"),
        ("def f(): return {}", [], "no quantity"),
        ("def f(): return {}", ["--range", "outer_radius=3:6"], "has no unit"),
        ("def f(): return {}", ["--range", "lateral_ratio=2:1"], "must rise"),
        ("def f(): return {}", ["--range", "ground_poisson_ratio=0:0.6"], "within 0 to 0.5"),
        ("def f(): return {}", ["--band", "nan"], "--band"),
        ("def f(): return {}", ["--samples", "1000000000"], "limit of 20,000"),
        ("def f(): return {}", ["--problem", "slope"], "unknown problem"),
    ],
)
def test_bad_input(tunnelcheck, tmp_path, source, options, cause):
    (tmp_path / "fem.py").write_text(source)
    run = tunnelcheck(
        "check", f"{tmp_path / 'fem.py'}:f", "--problem", "lining", "--samples", 8, *options, "--out", tmp_path
    )
    assert run.code == 2 and cause in run.stderr


def test_a_door_formula_meets_the_rods_and_the_bounds():
    def terzaghi(width, cover, unit_weight, friction_angle):
        ground = {"unit_weight": unit_weight, "friction_angle": friction_angle}
        return {"door_pressure": trapdoor.terzaghi(width=width, cover=cover, **ground).pressure}

    result = check(terzaghi, problem="trapdoor")
    assert result.verdict == "DIFFERS" and result.passed
    assert "against limit analysis" in result.summary and "rods" in result.summary
    assert check(lambda: {"door_pressure": math.nan}, problem="trapdoor").verdict == "FAIL"


@pytest.mark.parametrize("answers_from", [20, 90])
def test_the_range_of_differences_is_that_of_the_cases_with_an_answer(answers_from):
    def force(friction_angle):
        return {"support_force": 0.0 if friction_angle >= answers_from else math.nan}

    result = check(force, problem="face")
    assert result.verdict == "FAIL" and "nan %" not in result.summary
    assert ("is 100 % too small" in result.summary) == (answers_from == 20)


def test_a_face_formula_is_judged_by_its_band():
    def murayama(**case):
        return {"support_force": face.murayama(**case).support_force}

    sand = {"cohesion": (0, 0), "friction_angle": (30, 40)}
    assert check(murayama, problem="face", ranges=sand).verdict == "DIFFERS"
    assert check(murayama, problem="face", ranges=sand, band="500%").verdict == "AGREES"
