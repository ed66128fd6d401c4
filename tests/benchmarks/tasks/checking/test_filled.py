"""Cases that are written for another tool, and checked when it has answered them."""

import csv

import openpyxl
import pytest

import tunnelcheck as tc
from benchmarks.problems.lining import paper_formula

RANGES = {"interface": "no-slip", "loading": "external"}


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
