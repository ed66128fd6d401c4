"""The module `tunnelcheck`, and the commands that name formulas."""

import json
import re
from pathlib import Path

import pytest

import tunnelcheck as tc
from benchmarks.problems import problem_names, template_path

LINING = template_path("lining")


@pytest.mark.parametrize("hiding", ["fem.py", "benchmarks/__init__.py"])
def test_a_hidden_package_is_named_and_the_command_line_is_not_affected(start, tmp_path, hiding):
    (tmp_path / hiding).parent.mkdir(exist_ok=True)
    (tmp_path / hiding).write_text("raise SystemExit('imported')")
    assert f"{Path(hiding)} hides tunnelcheck's own package" in start("-c", "import tunnelcheck").communicate()[1]
    assert 'problem = "face"' in start("-m", "tunnelcheck", "new", "face").communicate()[0]


def test_python_raises_the_command_lines_message(tunnelcheck):
    with pytest.raises(ValueError, match="Did you mean 'kiyama'") as raised:
        tc.solve(LINING, formula="kyama")
    assert tunnelcheck("solve", LINING, "--formula", "kyama").stderr == f"Error: {raised.value}\n"


def test_a_case_from_python_needs_units_as_a_file_does():
    with pytest.raises(tc.InputError, match=r"face\.height: 8 has no unit"):
        tc.case("face", ground={"unit_weight": "20 kN/m3", "friction_angle": 30}, face={"height": 8, "cover": "9 m"})


def test_a_formula_that_does_not_claim_the_case_says_why(tunnelcheck):
    for command in ("solve", "run"):
        refused = tunnelcheck(command, template_path("trapdoor"), "--formula", "tamura")
        assert refused.code == 2 and "it is for a rising door" in refused.stderr


def test_formulas_lists_each_problems_default_first(tunnelcheck):
    listed = json.loads(tunnelcheck("formulas", "--json").stdout)
    first = {each["problem"]: each["name"] for each in reversed(listed)}
    assert first.items() >= {"lining": "kiyama", "trapdoor": "terzaghi", "face": "murayama", "shaft": "prater"}.items()
    assert all(each["source"] for each in listed)


def test_run_prints_only_json(tunnelcheck, tmp_path, no_pictures):
    run = tunnelcheck("run", LINING, "--json", "--formula", "kiyama", "--require", "agrees", "--out", tmp_path)
    answers = {answer["quantity"]: answer for answer in json.loads(run.stdout)["answers"]}
    crown = answers["moment_crown"]
    assert run.code == 0 and crown["value"] == tc.solve(LINING).quantities["moment_crown"].value
    assert (crown["formula"], crown["judge"], crown["verdict"], crown["unsafe"]) == ("kiyama", "fem", "PASS", False)
    assert crown["low"] <= crown["high"] == pytest.approx(crown["value"], rel=1e-5)


def test_results_show_as_tables(tunnelcheck):
    assert "<td>moment_crown</td>" in tc.solve(LINING)._repr_html_()
    assert "<td>kiyama</td>" in tc.run(LINING)._repr_html_()


def test_no_layer_but_the_problems_names_one():
    root = Path(tc.__file__).parent / "benchmarks"
    quoted = re.compile("|".join(f'(?:==|!=|in \\(|[{{\\[]) ?"{name}"' for name in problem_names()))
    layers = ("cli", "tasks", "report", "running", "files", "core")
    sources = [path for layer in layers for path in (root / layer).rglob("*.py")]
    naming = [path.name for path in sources if quoted.search(path.read_text(encoding="utf-8"))]
    # That file lists the English words in a user's symbols, as in E_lining, and not the problems.
    assert naming == ["guesses.py"]
