"""An error is one that an engineer would act on, in words that say which way it goes."""

from pathlib import Path

import pytest

import tunnelcheck as tc
from benchmarks.report.sentences import answer_sentence

INPUTS = Path(__file__).parent / "inputs"


@pytest.fixture
def run(tunnelcheck, tmp_path, no_pictures):
    return lambda case, *options: tunnelcheck("run", INPUTS / case, *options, "--jobs", "1", "--out", tmp_path)


def test_a_moment_that_adds_little_stress_is_not_unsafe(run):
    ended = run("even-stress.toml", "--formula", "einstein-schwartz", "--require", "safe")
    assert ended.code == 0 and "3.1 % too small" in ended.stdout and "N t/6" in ended.stdout


def test_exactness_keeps_the_moments_own_peak():
    @tc.formula("lining", returns="moment_most:kNm/m", exact=True)
    def no_moment(outer_radius):
        return 0.0

    [answer] = tc.run(INPUTS / "even-stress.toml", formula=no_moment, jobs=1).answers
    assert (answer.verdict, answer.difference, answer.unsafe) == ("FAIL", pytest.approx(-1), False)


def test_the_fibre_stress_is_that_of_the_section_forces():
    case = tc.load(INPUTS / "lining.toml")
    thickness = case.lining.thickness
    for model in ("analytic", "fem"):
        values = {name: quantity.value for name, quantity in tc.solve(case, model=model).quantities.items()}
        stresses = [
            values[f"thrust_{place}"] / thickness + 6 * abs(values[f"moment_{place}"]) / thickness**2
            for place in ("crown", "springline")
        ]
        assert values["fibre_stress_most"] == pytest.approx(max(stresses), rel=1e-6)


def test_a_convergence_is_too_small_though_its_signed_difference_is_plus(run):
    assert "7 % too small" in next(line for line in run("dilating.toml").stdout.splitlines() if "convergence" in line)
    answer = tc.run(INPUTS / "dilating.toml", jobs=1).answers[0]
    assert answer.difference == pytest.approx(0.07, abs=1e-3) and answer.unsafe


def test_the_terminal_is_brief_and_verbose_gives_the_rest(run):
    brief, whole = run("lining.toml"), run("lining.toml", "--verbose")
    assert max(map(len, f"{brief.stdout}{whole.stdout}".splitlines())) <= 100
    assert len(brief.stdout.splitlines()) < 30 and "assumes plane strain" in brief.stdout
    assert "at the crown" in whole.stdout and "at the crown" not in brief.stdout


def test_a_report_on_a_case_opens_with_its_inputs_under_the_real_judge(run, tmp_path):
    run("lining.toml")
    text = (tmp_path / "report.md").read_text(encoding="utf-8")
    assert text.splitlines()[0].endswith("against FEM") and "e+0" not in text
    assert text.index("## Inputs") < text.index("## Assumptions") < text.index("## Answer")


def test_a_formula_has_one_verdict_under_run_and_check():
    assert {answer.verdict for answer in tc.check("curtis", samples=4, jobs=1).answers} <= {"AGREES", "DIFFERS"}


def test_a_failed_answer_names_a_scale_that_is_not_the_judges_value():
    @tc.formula("lining", returns="thrust_crown:kN/m", exact=True)
    def pulling(outer_radius):
        return -1.0

    [answer] = tc.run(INPUTS / "lining.toml", formula=pulling, jobs=1).answers
    assert "of the field's peak, with the wrong sign" in answer_sentence(answer)
