import itertools
import json
import math
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from analytic import face, trapdoor
from benchmarks import check
from benchmarks.core.summary import summarise
from benchmarks.problems import find_problem
from benchmarks.problems.lining import paper_formula
from benchmarks.running import progress
from benchmarks.tasks.checking.ranges import read_ranges, space_with
from benchmarks.tasks.checking.sampling import DEFAULT_SAMPLES, sample
from benchmarks.tasks.checking.vocabulary import Vocabulary
from benchmarks.tasks.judging import judge_cases

INPUTS = Path(__file__).parent / "inputs"
ONE_KIND = {"interface": "no-slip", "loading": "external"}
WEAK = {"cohesion_ratio": (0.04, 0.15), "support_pressure": 0}
FEW = {"problem": "lining", "samples": 8}


LINING = find_problem("lining")


def space_of(changes):
    vocabulary = Vocabulary(LINING)
    return space_with(LINING.space, read_ranges(vocabulary, changes), vocabulary.inputs)


def right(**case):
    return paper_formula.lining(**case)


def thrust(**case):
    return {"thrust_crown": right(**case)["thrust_crown"]}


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


def test_the_sample_is_that_of_the_released_version():
    cases = sample(space_of({}), count=DEFAULT_SAMPLES, seed=0)
    assert (len(cases), cases[0]["outer_radius"], cases[0]["thickness"]) == (264, 5.305, 1.6525075)
    assert {case["outer_radius"] for case in cases[58:66]} == {0.8, 12}


def test_a_band_is_held_over_the_practical_cases_unless_a_range_says_otherwise():
    def thickness_and_k(**options):
        result = check(thrust, problem="lining", samples=2, ranges=ONE_KIND | options.pop("ranges", {}), **options)
        ranges = summarise(result.answers).ranges
        return [(ranges[name][0], ranges[name][-1]) for name in ("t/b", "k")], result.summary

    assert thickness_and_k()[0] == [(0.001, 0.7), (0, 3)]
    ranges, summary = thickness_and_k(band=0.05)
    assert ranges == [(0.03, 0.12), (0.5, 1.5)] and "concrete or shotcrete" in summary
    assert thickness_and_k(band=0.05, ranges={"thickness_ratio": (0.2, 0.3)})[0] == [(0.2, 0.3), (0.5, 1.5)]


def test_tamura_is_checked_at_his_own_coefficients_and_given_no_cause():
    result = check("tamura")
    assert {answer.where["Kh"] for answer in result.answers} == {0.25, 0.5} and not result.causes


def test_a_round_face_is_told_that_the_judge_is_a_plane_wall(tunnelcheck, tmp_path, no_pictures):
    run = tunnelcheck("check", INPUTS / "round-face.py", "--out", tmp_path)
    words = " ".join(run.stdout.split())
    assert "a round face needs less" in words and "too small" in words and "ikely cause" not in words
    assert max(len(line) for line in run.stdout.splitlines() if str(tmp_path) not in line) <= 100


def test_the_worst_case_is_the_same_in_the_table_the_sentence_and_the_file():
    result = check(INPUTS / "worst.py", samples=4, ranges=WEAK, jobs=1)
    worst = max(result.answers, key=lambda answer: abs(answer.difference))
    assert {"FAIL", "DIFFERS"} <= {answer.verdict for answer in result.answers} and worst.verdict == "DIFFERS"
    error = f"{100 * abs(worst.difference):.0f} % too small"
    assert result.report.tables["summary"].rows[0][3].endswith(error)
    assert error in next(line for line in result.summary.splitlines() if line.startswith("At worst"))
    assert f"poisson_ratio = {worst.where['ν']}" in result.worst_case


def test_ground_that_stands_in_both_is_counted_apart():
    result = check(lambda cohesion: {"support_force": 0.0}, problem="face")
    standing = sum(answer.stands for answer in result.answers)
    assert standing and f"{standing} stand" in result.report.tables["summary"].rows[0][4]
    assert f" of {len(result.answers) - standing} cases" in result.summary


def test_json_lists_the_cases_with_no_answer_and_they_do_not_meet_a_requirement(tunnelcheck, tmp_path, no_pictures):
    source = "def f(friction_angle): return {'support_force': 1e9} if friction_angle > 25 else {}"
    (tmp_path / "part.py").write_text(source)
    run = tunnelcheck(
        "check", tmp_path / "part.py", "--problem", "face", "--json", "--require", "safe", "--out", tmp_path
    )
    printed = json.loads(run.stdout)
    assert run.code == 1 and all(gap["where"]["φ"] <= 25 for gap in printed["unjudged"])
    assert len(printed["unjudged"]) + len(printed["answers"]) == len(
        check(lambda: {"support_force": 1}, problem="face").answers
    )


@pytest.mark.parametrize("option", [{"band": 5}, {"samples": 2.5}, {"seed": -1}, {"jobs": 0}, {"samples": True}])
def test_python_refuses_what_the_command_line_does(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        check(lambda: {"support_force": 0.0}, problem="face", **option)


def test_python_takes_numpy_and_the_command_lines_texts():
    def where(**options):
        return [answer.where for answer in check(lambda: {"support_force": 1.0}, problem="face", **options).answers]

    numpy = {"ranges": {"friction_angle": np.array([30, 40])}, "seed": np.int64(0), "band": np.float32(0.5)}
    assert where(**numpy) == where(ranges=["friction_angle=30:40"], band="50%")


def test_a_slow_function_gets_a_progress_bar(monkeypatch, capsys):
    seconds = itertools.count()
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: next(seconds)))
    check(INPUTS / "round-face.py")
    assert "cases of pressure, about" in capsys.readouterr().err


def test_the_judge_is_the_fem_and_not_the_closed_form(monkeypatch):
    monkeypatch.setattr("analytic.lining.solve", None)
    case = sample(space_of({}), count=1, seed=5)[0]
    (judged,) = judge_cases(LINING, LINING.judges, [LINING.case_of(case)]).cases
    assert math.isfinite(judged.judgement.quantities["thrust_crown"].middle)


def test_a_band_lets_an_approximate_formula_pass():
    def rough(**case):
        return {"thrust_crown": 1.03 * right(**case)["thrust_crown"]}

    passed = check(rough, band=0.05, ranges=ONE_KIND, **FEW)
    assert passed
    assert not summarise(passed.answers).is_exact
    assert "constant factor: it is 1.03" in repr(check(rough, band=0.02, ranges=ONE_KIND, **FEW))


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


def test_an_exception_that_is_confined_to_one_regime_is_said_to_be():
    result = check(lambda **case: thrust(**case) if case["interface"] == "no-slip" else 1 / 0, **FEW)
    assert not result and "It fails only where the interface is full-slip." in result.summary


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
