"""The commands and code of the tutorials, run as they are written."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[3] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), flags=re.DOTALL)


@pytest.mark.parametrize("page", ["check.md", "compare.md", "sweep.md"])
def test_tutorial(tunnelcheck, tmp_path, monkeypatch, page):
    monkeypatch.chdir(shutil.copytree(DOCS / "examples", tmp_path / "examples"))
    lines = "".join(blocks(page, "sh")).splitlines()
    assert len(lines) >= 4
    for line in lines:
        command, _, target = line.partition(" > ")
        run = tunnelcheck(*shlex.split(command, comments=True)[1:])
        assert run.code == line.endswith("# exit status 1"), line + run.stdout + run.stderr
        if target:
            Path(target).write_text(run.stdout, encoding="utf-8")
    assert list(Path().rglob("figures/*.pdf"))
    monkeypatch.syspath_prepend(Path.cwd())
    for code in blocks(page, "python"):
        namespace = {}
        exec(code, namespace)
        namespace["test_thin_ring"]()
