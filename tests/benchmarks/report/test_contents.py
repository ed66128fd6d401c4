"""What the terminal and both reports say, and in which order."""

import re
from pathlib import Path

import pytest

from benchmarks.core.case import Tolerance
from benchmarks.core.findings import Answer, Basis, verify
from benchmarks.core.plots import Figure, Line, Panel
from benchmarks.core.results import JobRecord, Outcome, Results
from benchmarks.files.results import load_results
from benchmarks.report.documents import html_report, markdown_report
from benchmarks.report.evidence import comparison_sheets, totals
from benchmarks.report.names import figure_stems
from benchmarks.report.summary_table import opening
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
            return capsys.readouterr().out
        if request.param == "markdown":
            return markdown_report(results)
        return re.sub("<[^>]*>", "", html_report(results, {}).partition("<body>")[2])

    return text_of


def test_an_unsafe_answer_comes_before_the_statics_that_pass(shown):
    text = shown(run(answers=[answer(0)], comparisons=[STATICS]))
    assert text.index("terzaghi") < text.index("-100 %") < text.index("PASS")
    assert "independent model: 1 DIFFERS; 1 unsafe." in text
    assert "coded rightly): 1 PASS." in text


def test_statics_alone_never_read_as_approval(shown):
    text = shown(run(comparisons=[STATICS], unjudged={"nishimura": "no judge gives its quantities"}))
    assert text.index("unverified") < text.index("none is verified") < text.index("PASS")


def test_a_failed_self_check_is_not_folded_away(shown):
    failed = verify("residual", value=1, tolerance=TOLERANCE, basis=Basis("self", "the model"))
    assert re.search(
        r"FAIL:\W* door: residual, \+1 against ±0.01", shown(run(answers=[answer(1e5)], comparisons=[failed]))
    )


def test_reused_results_are_counted_and_their_versions_named():
    saved = JobRecord(name="a", key="a", inputs={}, reused=True, by_version=True, version="3", packages={"pymunk": "7"})
    text = markdown_report(run(answers=[answer(1e5)], jobs=[saved, JobRecord(name="b", key="b", inputs={})]))
    assert "1 of 2 results; 1 computed by pymunk 7 (trusted by its model's version, 3)" in text


def test_many_cases_give_one_row_for_each_formula_and_hide_no_unsafe_judge():
    answers = [answer(100e3 + 1e3 * friction, friction=friction) for friction in range(0, 40, 2)]
    answers += [answer(50e3, judge="rods", friction=32), answer(1e5, formula="arch")]
    first, second = opening(run(answers=answers).benchmarks).rows
    assert first == [
        *("terzaghi", "limit analysis", "+0 % to +38 %", "never unsafe; unsafe against rods"),
        *("within 10 % in 5 of 20 cases (all 5 with φ ≤ 8)", "φ 0 to 38"),
    ]
    assert second[0] == "arch"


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
