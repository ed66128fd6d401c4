"""Cases that are written for another tool, and checked when it has answered them."""

import csv
import json
from pathlib import Path

import openpyxl
import pytest

import tunnelcheck as tc
from benchmarks.problems.lining import paper_formula

INPUTS = Path(__file__).parent / "inputs"
THRUST = "thrust_mean [kN/m]"
RANGES = {"interface": "no-slip", "loading": "external"}


def columns_of(name):
    """A file of ours as a data frame would hold it."""
    with (INPUTS / name).open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    return {key: [row[key] if key in RANGES else float(row[key]) for row in rows] for key in rows[0]}


def thrust(**case):
    return {"thrust_crown": paper_formula.lining(**case)["thrust_crown"]}


def answer(headings, row, factor):
    case = {name.split()[0]: cell for name, cell in zip(headings[:-1], row, strict=False)}
    numbers = {key: cell if key in RANGES else float(cell) for key, cell in case.items()}
    return factor * thrust(**numbers)["thrust_crown"]


@pytest.fixture
def filled(tmp_path):
    def fill(factor=1.0, edit=lambda rows: rows):
        path = tmp_path / "cases.csv"
        tc.write_cases(path, problem="lining", samples=4, ranges=RANGES, returns="thrust_crown:kN/m")
        with path.open(encoding="utf-8-sig", newline="") as stream:
            headings, *rows = csv.reader(stream)
        rows = edit([[*row[:-1], answer(headings, row, factor / 1e3)] for row in rows])
        with path.open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream).writerows([headings, *rows])
        return path

    return fill


def test_a_file_gets_the_verdict_and_the_cause_of_its_function(filled):
    from_file = tc.check(filled(-1), problem="lining")
    negated = tc.check(
        lambda **case: {"thrust_crown": -thrust(**case)["thrust_crown"]}, problem="lining", samples=4, ranges=RANGES
    )
    assert (from_file.verdict, from_file.causes) == ("FAIL", negated.causes) and "sign" in negated.causes[
        "thrust_crown"
    ]
    assert from_file.report.tables["summary"].rows == negated.report.tables["summary"].rows
    assert list(from_file.figures) == list(negated.figures)


def test_rows_may_be_reordered_dropped_added_and_left_empty(filled):
    def edit(rows):
        doubled = [2 * float(cell) if index == 6 else cell for index, cell in enumerate(rows[0][:-1])]
        return [*rows[8:2:-1], [*rows[1][:-1], ""], [*doubled, 2 * rows[0][-1]]]

    result = tc.check(filled(edit=edit), problem="lining")
    assert result.verdict == "PASS" and "all 7 cases" in result.summary
    assert "rows with no answer, so not checked: 8" in result.summary
    assert [gap.case_label for gap in result.gaps] == ["row 8"]


def test_an_impossible_row_is_named_and_answers_are_never_overwritten(filled):
    path = filled(edit=lambda rows: [rows[0], [rows[1][0], -1, *rows[1][2:]]])
    with pytest.raises(tc.InputError, match="row 3: thickness"):
        tc.check(path, problem="lining")
    with pytest.raises(tc.InputError, match="not overwritten"):
        tc.write_cases(path, problem="lining")


def test_a_workbook_of_a_faces_cases_is_judged_by_the_saved_bounds(tunnelcheck, tmp_path, no_pictures):
    path, options = tmp_path / "cases.xlsx", ["--problem", "face", "--range", "friction_angle=35:40"]
    assert tunnelcheck("check", *options, "--write-cases", path).code == 0
    assert "holds no answer" in tunnelcheck("check", path, *options).stderr
    book = openpyxl.load_workbook(path)
    headings, *rows = book.active.rows
    assert headings[-1].value == "support_force [N/m]"
    for row in rows:
        row[-1].value = 0
    book.save(path)
    run = tunnelcheck("check", path, *options, "--require", "safe", "--out", tmp_path / "out")
    assert run.code == 1 and "unsafe side" in " ".join(run.stdout.split()) and not (tmp_path / "out/jobs").exists()


def test_answers_to_three_digits_agree_to_those_digits():
    result = tc.check(INPUTS / "rounded.csv", problem="lining")
    assert result.verdict == "PASS" and "agrees to the three digits given" in result.summary


def test_a_last_digit_that_is_wrong_fails_and_two_digits_test_no_exactness():
    table = columns_of("rounded.csv")
    assert tc.check(table, problem="lining").verdict == "PASS"
    thrusts = table[THRUST]
    assert tc.check(table | {THRUST: [7.72, *thrusts[1:]]}, problem="lining").verdict == "FAIL"
    unrounded = columns_of("no-release.csv")[THRUST]
    coarse = tc.check(table | {THRUST: [float(f"{value:.2g}") for value in unrounded]}, problem="lining")
    assert coarse.verdict == "FAIL" and "two digits" in coarse.causes["thrust_mean"]


def test_a_missing_column_is_named_with_what_it_was_taken_as():
    result = tc.check(INPUTS / "no-release.csv", problem="lining")
    assert "The column release is missing, and was taken as 0." in result.report.warnings
    assert "release is missing" in result.causes["thrust_mean"]
    first_row = {heading: cells[:1] for heading, cells in columns_of("no-release.csv").items()}
    halved = tc.check(first_row | {THRUST: [first_row[THRUST][0] / 2]}, problem="lining", only={"release": 0.5})
    assert halved.verdict == "PASS" and not halved.report.warnings


def test_other_keys_stand_for_the_arguments_that_follow_from_them():
    table = columns_of("rounded.csv")
    radii, thicknesses, moduli = (table.pop(h) for h in ("outer_radius [m]", "thickness [m]", "ground_modulus [Pa]"))
    table["diameter [mm]"] = [2e3 * radius for radius in radii]
    table["thickness_ratio"] = [thickness / radius for thickness, radius in zip(thicknesses, radii, strict=True)]
    ratios = table["ground_poisson_ratio"]
    table["shear_modulus [Pa]"] = [modulus / (2 + 2 * ratio) for modulus, ratio in zip(moduli, ratios, strict=True)]
    assert tc.check(table, problem="lining").verdict == "PASS"


def test_the_options_offered_for_a_tables_own_headings_read_it(tunnelcheck, tmp_path, no_pictures):
    path = tmp_path / "door.csv"
    tc.write_cases(path, problem="trapdoor", ranges={"cohesion": 0, "direction": "down", "shape": "strip"})
    with path.open(encoding="utf-8-sig") as stream:
        case = next(row for row in csv.DictReader(stream) if row["friction_angle [deg]"] == "30.0")
    row = [case[h] for h in ("width [m]", "cover [m]", "unit_weight [N/m3]", "friction_angle [deg]")]
    command = ["check", path, "--problem", "trapdoor", "--json", "--out", tmp_path / "out"]
    path.write_text(f"B [m],H [m],gamma [N/m3],phi [deg],p [kPa]\n{','.join(row)},56.2\n")
    refused = tunnelcheck(*command)
    assert refused.code == 2 and "width or half_width" in " ".join(refused.stderr.split())
    options = next(line for line in refused.stderr.splitlines() if line.strip().startswith("--arg")).split()
    by_heading = json.loads(tunnelcheck(*command, *options).stdout)["answers"]
    assert [(answer["value"], answer["where"]["φ"]) for answer in by_heading] == [(56200, 30)]

    path.write_text(f"{' '.join(row)} 56.2\n")
    assert "--arg 1=" in tunnelcheck(*command).stderr
    meanings = ["width:m", "cover:m", "unit_weight:N/m3", "friction_angle", "door_pressure:kPa"]
    numbered = [f"--arg={number}={meaning}" for number, meaning in enumerate(meanings, 1)]
    assert json.loads(tunnelcheck(*command, *numbered).stdout)["answers"][0]["low"] == by_heading[0]["low"]
