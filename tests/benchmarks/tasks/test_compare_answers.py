"""A table of data as the judge: its scales, its gaps, and a user's own formula before it."""

import json
from pathlib import Path

import numpy as np
import pytest

import tunnelcheck as tc
from benchmarks.problems import template_path

INPUTS = Path(__file__).parent / "inputs"
DOOR = INPUTS / "door.toml"
SAND = INPUTS / "sand.toml"

pytestmark = pytest.mark.usefixtures("no_pictures")


def test_a_deep_door_is_measured_by_its_own_load(tunnelcheck, tmp_path):
    run = tunnelcheck("compare", DOOR, INPUTS / "deep-door.csv", "--require", "safe", "--out", tmp_path)
    printed = " ".join(run.stdout.split())
    assert run.code == 1 and "The data are 1.9 to 2.5 times the formula" in printed and "unsafe in all 3" in printed


@pytest.mark.parametrize(
    ("case", "heading", "scales"),
    [
        (DOOR, "pressure [Pa]", [0.05 * 21e3 * 0.1, 1e5]),
        (DOOR, "load [N/m]", [0.05 * 21e3 * 0.1**2, 1e5]),
        (SAND, "support pressure [Pa]", [0.05 * 16e3 * 6, 1e5]),
        (SAND, "support force [N/m]", [0.05 * 16e3 * 6**2, 1e5]),
    ],
)
def test_a_mean_load_in_any_form_is_scaled_by_the_data_with_the_floor_of_run(case, heading, scales):
    answers = tc.compare(case, {"cover [m]": [1, 2], heading: [1, 1e5]}).answers
    assert [answer.scale for answer in answers] == pytest.approx(scales)


def test_ground_that_stands_in_both_is_counted_apart():
    report = tc.compare(SAND, {"c [kPa]": [80, 90], "support force [kN/m]": [0, -3]})
    assert [(answer.stands, answer.verdict) for answer in report.answers] == [(True, "AGREES")] * 2


def test_a_load_of_the_wrong_sign_is_not_taken_for_standing_ground():
    report = tc.compare(DOOR, {"H/D": [1, 4], "pressure [kPa]": [-1.2, -1.67]})
    assert "--flip pressure" in report.warnings[0] and {answer.verdict for answer in report.answers} == {"DIFFERS"}


def test_a_small_moment_is_measured_by_the_thrust_unless_a_solver_gave_it():
    case = tc.load(template_path("lining"))
    data = {"angle": [0, 90], "N [kN/m]": [1592.73, 2400], "M [kNm/m]": [16, -15.283]}
    _, measured = tc.compare(case, data).answers
    _, solved = tc.compare(case, data, solver=True).answers
    assert (measured.scale, measured.verdict, measured.unsafe) == (pytest.approx(2400e3 * 0.125 / 6), "AGREES", False)
    assert (solved.scale, solved.verdict) == (pytest.approx(15283, rel=1e-4), "FAIL")


def test_a_formula_that_is_too_small_at_any_gauge_is_unsafe():
    (answer,) = tc.compare(template_path("lining"), {"angle": [0, 90], "N [kN/m]": [2000, 2000]}).answers
    assert answer.unsafe and answer.note.startswith("row 1")


def test_a_row_that_the_formula_declines_is_a_gap(tunnelcheck, tmp_path):
    (tmp_path / "doors.csv").write_text("H/D,c [kPa],pressure [kPa]\n1,0,0.1\n1,0.2,0.1")
    options = ["--formula", "ono-mai", "--require", "safe", "--json", "--out", tmp_path / "out"]
    run = tunnelcheck("compare", DOOR, tmp_path / "doors.csv", *options)
    (gap,) = json.loads(run.stdout)["unjudged"]
    assert (run.code, gap["case_label"], gap["kind"]) == (1, "row 3", "declined")


def test_a_users_formula_is_judged_and_fails_where_it_raises():
    @tc.formula("trapdoor", returns="door_pressure:Pa")
    def weight(unit_weight, cover):
        return unit_weight * cover * cover / (cover if cover < 0.3 else 0)

    report = tc.compare(DOOR, {"H/D": [1, 4], "load [N/m]": [210, 1]}, formula=weight)
    assert [answer.verdict for answer in report.answers] == ["AGREES", "FAIL"] and report.failed


def test_a_users_formula_along_a_ring_a_base_and_a_curve():
    @tc.formula("lining", returns="thrust:kN/m")
    def ring(angle):
        return 2000 + 100 * np.cos(np.radians(2 * angle))

    @tc.formula("trapdoor", returns="pressure:kPa")
    def base(position, width):
        return 1 if position < width / 2 else 3

    @tc.formula("ground-reaction", returns="convergence:m")
    def curve(initial_stress, support_pressure):
        return (initial_stress - support_pressure) / 4e8

    for case, formula, data in [
        (template_path("lining"), ring, {"angle": [0, 90], "N [kN/m]": [2100, 1900]}),
        (DOOR, base, {"x [mm]": [-80, 0, 80], "pressure [kPa]": [3, 1, 3]}),
        (INPUTS / "rock.toml", curve, {"support pressure [MPa]": [0, 2], "convergence [mm]": [10, 5]}),
    ]:
        (answer,) = tc.compare(case, data, formula=formula).answers
        assert (answer.formula, answer.difference) == (formula.__name__, pytest.approx(0))


def test_the_plotted_difference_has_the_sign_of_the_answers():
    report = tc.compare(DOOR, INPUTS / "deep-door.csv")
    (figure,) = report.results.benchmarks[0].figures
    assert figure.panels[1].layers[1].y == pytest.approx(
        [100 * answer.difference for answer in report.answers], rel=1e-4
    )
    assert "unsafe in 3 of 3" in report.unmet("safe")[0]
    assert report.comparisons[0].error == pytest.approx(0.6, abs=1e-3)
