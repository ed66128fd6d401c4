"""What `formulas` says of each formula, from the saved maps."""

from pathlib import Path

import pytest

from benchmarks.tasks.formulas import as_json, formulas_page, rated_formulas


@pytest.fixture(scope="module")
def listed():
    return {rated.formula.name: rated for rated in rated_formulas()}


def test_the_whole_record_holds_the_worst_of_every_leading_quantity(listed):
    # Where Curtis's thrust is twenty times too large his moment is a little too small, and must not hide it.
    entry = as_json(listed["curtis"])
    assert entry["findings"][0]["greatest"] == pytest.approx(1782500 / 84976 - 1, rel=1e-3)
    assert (entry["findings"][0]["cases"], entry["practical"][0]["cases"]) == (640 + 384, 384)


def test_only_a_real_miss_is_marked_to_avoid(listed):
    grades = {name: rated.rating.grade for name, rated in listed.items()}
    assert [grades[name] for name in ("penzien", "terzaghi", "murayama", "prater")] == ["avoid"] * 4
    assert (grades["friction-theory"], grades["einstein-schwartz"]) == ("sound", "caution")
    assert "is exact" in listed["kiyama"].rating.sentence and "yielding ground" in listed["kiyama"].rating.sentence


def test_tamura_is_rated_at_his_own_coefficients(listed):
    assert {answer.where["Kh"] for answer in listed["tamura"].rating.answers} == {0.25, 0.5}


def test_a_formula_has_a_few_lines_in_the_list_and_a_record_of_its_own(tunnelcheck):
    brief, whole = (tunnelcheck("formulas", name).stdout for name in ("face", "murayama"))
    assert max(map(len, f"{brief}{whole}".splitlines())) <= 100
    assert "Source:" in whole and "Tested for" in whole and "Tested for" not in brief
    assert "Did you mean 'murayama'" in tunnelcheck("formulas", "murajama").stderr


def test_the_page_in_the_docs_is_current(listed):
    page = Path(__file__).parents[3] / "docs" / "formulas.md"
    assert page.read_text(encoding="utf-8").strip() == formulas_page(list(listed.values())).strip()
