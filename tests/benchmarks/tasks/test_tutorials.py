"""The commands and code of the tutorials, run as they are written."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from benchmarks import check, problems

DOCS = Path(__file__).parents[3] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), flags=re.DOTALL)


def run_commands(tunnelcheck, page):
    lines = "".join(blocks(page, "sh")).splitlines()
    assert len(lines) >= 4
    for line in lines:
        command, _, target = line.partition(" > ")
        run = tunnelcheck(*shlex.split(command, comments=True)[1:])
        assert run.code == line.endswith("# exit status 1"), line + run.stdout + run.stderr
        if target:
            Path(target).write_text(run.stdout, encoding="utf-8")


@pytest.mark.parametrize("page", ["check.md", "compare.md", "figures.md", "sweep.md"])
def test_tutorial(tunnelcheck, tmp_path, monkeypatch, page):
    monkeypatch.chdir(shutil.copytree(DOCS / "examples", tmp_path / "examples"))
    run_commands(tunnelcheck, page)
    assert list(Path().rglob("figures/*.pdf"))
    monkeypatch.syspath_prepend(Path.cwd())
    for code in blocks(page, "python"):
        namespace = {}
        exec(code, namespace)
        namespace["test_thin_ring"]()


def test_from_a_papers_formula_to_a_journal_figure(tunnelcheck, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(DOCS / "examples", tmp_path / "examples"))
    [code] = blocks("tutorial.md", "python")
    assert code in Path("wang.py").read_text(encoding="utf-8")
    run_commands(tunnelcheck, "tutorial.md")
    [quoted] = blocks("tutorial.md", "text")
    assert quoted.strip() in Path("wang/report.md").read_text(encoding="utf-8") and Path("figure.pdf").exists()


def test_the_example_problem_needs_only_its_folder(tunnelcheck, tmp_path, monkeypatch, no_pictures):
    page = (DOCS / "extending.md").read_text(encoding="utf-8")
    files = re.findall(r"^`(settlement/[\w./-]+)`.*?```\w+\n(.*?)```", page, flags=re.DOTALL | re.MULTILINE)
    assert len(files) == 5
    for name, text in files:
        (tmp_path / "problems" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "problems" / name).write_text(text, encoding="utf-8")
    monkeypatch.setattr(problems, "__path__", [*problems.__path__, str(tmp_path / "problems")])
    monkeypatch.chdir(tmp_path)
    run_commands(tunnelcheck, "extending.md")
    Path("data.csv").write_text("depth [m],settlement [mm]\n3,6.1\n6,23.5\n", encoding="utf-8")
    assert tunnelcheck("compare", "layer.toml", "data.csv", "--require", "agrees").code == 0
    # Its space has no ratios, and its map must still keep every case.
    (tmp_path / "problems/settlement/maps").mkdir()
    shutil.copy("results/latest/summaries/settlement-layer.json", tmp_path / "problems/settlement/maps")
    problems.saved_maps.cache_clear()
    assert "in all 3 cases" in " ".join(tunnelcheck("formulas", "settlement").stdout.split())
    problems.saved_maps.cache_clear()
    assert not check(
        lambda unit_weight, depth, modulus: {"settlement": unit_weight * depth**2 / modulus},
        problem="settlement",
        samples=4,
    )


def test_the_python_tutorial_runs_as_a_script_and_writes_nothing(start, tmp_path):
    shutil.copytree(DOCS / "examples", tmp_path, dirs_exist_ok=True)
    (tmp_path / "script.py").write_text("\n".join(blocks("python.md", "python")), encoding="utf-8")
    before = set(tmp_path.rglob("*"))
    script = start("script.py")
    printed, errors = script.communicate(timeout=200)
    assert script.returncode == 0, errors
    assert printed.count("kiyama thrust_crown") == 1 and set(tmp_path.rglob("*")) == before


def test_the_command_that_check_offers_runs_the_formula_that_failed(tunnelcheck, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(DOCS / "examples", tmp_path / "examples"))
    offered = tunnelcheck("check", "wang.py", "--band", "1%", "--samples", "4").stdout.rpartition("tunnelcheck ")[2]
    assert tunnelcheck(*shlex.split(offered), "--require", "safe").code == 1
    assert "worst-case: moment against FEM" in Path("results/latest/report.md").read_text(encoding="utf-8")
