"""What the terminal and both reports say, and in which order."""

import re
from pathlib import Path

import pytest

from benchmarks.core.case import Tolerance
from benchmarks.core.findings import Answer, Basis, Table, verify
from benchmarks.core.plots import Figure, Line, Panel
from benchmarks.core.results import JobRecord, Outcome, Results
from benchmarks.files.results import load_results
from benchmarks.report.answer_tables import record_sheet, table_sheet
from benchmarks.report.documents import html_report, markdown_report
from benchmarks.report.evidence import comparison_sheets, totals
from benchmarks.report.names import figure_stems
from benchmarks.report.ratings import ratings
from benchmarks.report.terminal import print_results

TOLERANCE = Tolerance(value=0.01, reason="Rounding.")
STATICS = verify("slices", value=1, reference=1, tolerance=TOLERANCE, basis=Basis("coding", "the formula", "statics"))
FIGURE = Figure(name="load", caption="The load.", panels=[Panel(layers=[Line(x=[0, 1], y=[0, 1])])])


def answer(value, *, formula="terzaghi", judge="limit analysis", friction=0):
    return Answer(
        case="door",
        problem="trapdoor",
        formula=formula,
        quantity="door_pressure",
        unit="Pa",
        value=value,
        low=99e3,
        high=101e3,
        scale=100e3,
        scale_name="model's value",
        band=0.1,
        judge="limit",
        judge_title=judge,
        difference=value / 100e3 - 1,
        where={"φ": friction},
        verdict="AGREES" if abs(value - 100e3) < 9e3 else "DIFFERS",
        unsafe=value < 99e3,
    )


def run(**parts):
    return Results(benchmarks=[Outcome(**{"name": "door", "title": "A door", "problem": "trapdoor"} | parts)])


@pytest.fixture(params=["html", "markdown", "terminal"])
def shown(request, capsys):
    def text_of(results):
        if request.param == "terminal":
            print_results(results, None)
            printed = capsys.readouterr()
            return " ".join(f"{printed.err} {printed.out}".split())
        if request.param == "markdown":
            return markdown_report(results)
        return re.sub("<[^>]*>", "", html_report(results, {}).partition("<body>")[2])

    return text_of


def test_an_unsafe_answer_comes_before_the_statics_that_pass(shown):
    text = shown(run(answers=[answer(0)], comparisons=[STATICS]))
    assert text.index("terzaghi") < text.index("100 % too small") < text.index("PASS")
    assert "independent model: 1 DIFFERS; 1 of them unsafe." in text
    assert "coded rightly): 1 PASS." in text


def test_statics_alone_never_read_as_approval(shown):
    text = shown(run(comparisons=[STATICS], unjudged={"nishimura": "no judge gives its quantities"}))
    assert max(text.index("unverified"), text.index("none is verified")) < text.index("PASS")


def test_a_failed_self_check_is_not_folded_away(shown):
    failed = verify("residual", value=1, tolerance=TOLERANCE, basis=Basis("self", "the model"))
    assert re.search(
        r"FAIL:\W* door: residual, \+1 against ±0.01", shown(run(answers=[answer(1e5)], comparisons=[failed]))
    )


def test_reused_results_are_counted_and_their_versions_named():
    saved = JobRecord(name="a", key="a", inputs={}, reused=True, by_version=True, version="3", packages={"pymunk": "7"})
    text = markdown_report(run(answers=[answer(1e5)], jobs=[saved, JobRecord(name="b", key="b", inputs={})]))
    assert "1 of 2 results; 1 computed by pymunk 7 (trusted by its model's version, 3)" in text


def test_a_rating_says_where_not_to_use_a_formula_and_how_far_off_it_is_elsewhere():
    loads = {0: 0, 5: 50e3, 10: 110e3, 20: 150e3, 30: 200e3, 40: 240e3}
    [rating] = ratings(answer(load, friction=friction) for friction, load in loads.items())
    assert rating.grade == "avoid"
    assert rating.sentence == (
        "Do not use terzaghi with φ < 10°, where it can give no load at all; "
        "elsewhere it is safe, being from 10 % too large to 2.4 times too large."
    )


def test_a_formula_that_is_a_little_too_small_is_not_called_safe():
    loads = {0: 0, 5: 50e3, 10: 99.5e3, 20: 150e3, 30: 200e3, 40: 240e3}
    [rating] = ratings(answer(load, friction=friction) for friction, load in loads.items())
    assert rating.sentence.endswith("elsewhere it is from 0.5 % too small to 2.4 times too large.")


def test_the_ratings_name_their_judge_and_a_formula_that_has_another():
    answers = [answer(1e5), answer(1e5, formula="tamura"), answer(1e5, formula="kikumoto", judge="rods")]
    text = markdown_report(run(answers=answers, practical_cases="doors in sand"))
    assert "for doors in sand. Judged by limit analysis and, for kikumoto, rods." in text


def test_a_report_on_one_case_states_its_band():
    assert "AGREES means within 10 % of the judge." in markdown_report(run(answers=[answer(1e5)]))


def test_a_rating_hides_no_judge_that_finds_it_unsafe():
    answers = [answer(100e3 + 1e3 * friction, friction=friction) for friction in range(0, 40, 2)]
    assert ratings(answers)[0].grade == "sound"
    [rating] = ratings([*answers, answer(90e3, judge="rods", friction=32)])
    assert rating.grade == "caution" and rating.sentence.endswith("Against rods it can be 10 % too small.")


def test_a_rating_is_over_practical_cases_and_its_record_over_all():
    absurd = answer(0, friction=1).model_copy(update={"practical": False})
    [rating] = ratings([absurd, answer(105e3, friction=30)])
    sides = {row[1]: row[4] for row in record_sheet(rating.answers).rows}
    assert rating.grade == "sound" and sides["all saved cases"].startswith("unsafe in 1 of 2")


def test_an_answer_that_two_benchmarks_hold_or_a_comparison_restates_is_counted_once():
    shared = answer(1e5).model_copy(update={"case_id": "same"})
    restated = verify("load", value=1, reference=1, tolerance=TOLERANCE, basis=Basis("model", "Terzaghi"))
    first, second = (run(name=name, answers=[shared], comparisons=[restated]).benchmarks[0] for name in "ab")
    assert totals(Results(benchmarks=[first, second])) == ["Formula against an independent model: 1 AGREES."]


def test_a_table_in_si_is_shown_in_engineering_units():
    columns = ["quantity", "value", "unit", "limit [Pa]"]
    rows = [["stress", 1.27e7, "Pa", 2e5], ["thrust", -0.0, "N/m", None]]
    sheet = table_sheet(Table(name="a", caption="", columns=columns, rows=rows, in_row_unit=["value"]))
    assert sheet.columns[3] == "limit [kPa]"
    assert sheet.rows == [["stress", "12.7", "MPa", "200"], ["thrust", "0", "kN/m", ""]]


def test_a_comparison_saved_as_model_less_formula_is_shown_as_formula_less_model():
    basis = Basis("model", "Kiyama", "FEM", swapped=True)
    saved = verify("moment", value=62, reference=67, scale=100, side="at most", tolerance=TOLERANCE, basis=basis)
    (sheet,) = comparison_sheets(run(comparisons=[saved]).benchmarks[0], ["model"])
    cells = dict(zip(sheet.columns, sheet.rows[0], strict=True))
    assert [cells[key] for key in ("Kiyama", "FEM", "Kiyama − FEM", "Allowed")] == ["67", "62", "+0.05", "≥ -0.01"]


@pytest.mark.parametrize("name", ["sec_(a)", "_a_", "断面 [1]"])
def test_markdown_points_at_the_files_that_are_written(name):
    results = run(name=name, answers=[answer(0)], figures=[FIGURE], sketch=FIGURE.model_copy(update={"name": "sketch"}))
    linked = re.findall(r'figures/([^")]+)\.png', markdown_report(results))
    assert sorted(linked) == sorted(stem for _, stem in figure_stems(results))


def test_a_released_file_shows_every_comparison_under_no_kind_of_evidence():
    results = load_results(Path(__file__).parents[2] / "released/format-1")
    assert all("unrecorded evidence" in total for total in totals(results))
    text = html_report(results, {})
    assert all(each.name in text for outcome in results.benchmarks for each in outcome.comparisons)
