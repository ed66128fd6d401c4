"""That docs/speed.md says what the saved timings say. Nothing here is timed."""

import shutil
from pathlib import Path

import pytest

from benchmarks.core.findings import Findings, Table
from benchmarks.report.publish import publish_findings
from benchmarks.speed._page import BLOCK, PAGE, filled_page, save_timings, saved_timings
from benchmarks.speed.commands import wall_seconds

ROOT = Path(__file__).parents[3]


def test_every_figure_of_the_page_is_a_saved_one():
    page = (ROOT / PAGE).read_text(encoding="utf-8")
    timings = saved_timings(ROOT)
    assert filled_page(page, timings) == page
    assert {block["name"] for block in BLOCK.finditer(page)} == set(timings), "run `make speed` and `make speed-rods`"


def test_a_new_timing_replaces_its_own_block_and_no_other(tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / PAGE).write_text("A\n<!-- saved: a -->\n<!-- end -->\nB\n<!-- saved: b -->\nstale\n<!-- end -->\n")
    jobs = tmp_path / "results/reference/jobs"
    jobs.mkdir(parents=True)
    shutil.copy(ROOT / "tests/released/format-1/job.json.gz", jobs / "limit_bounds-1.json.gz")
    for name, seconds in [("a", 1.2345), ("b", 7.0), ("b", 8.0)]:
        table = Table(name="times", caption="Caption.", columns=["unknowns", "time [s]"], rows=[[50112, seconds]])
        publish_findings(name, name, Findings(comparisons=(), tables=[table]), tmp_path / name)
        save_timings([tmp_path / name], tmp_path)
    page = (tmp_path / PAGE).read_text(encoding="utf-8")
    assert [line for line in page.splitlines() if "50,112" in line] == ["| 50,112 | 1.23 |", "| 50,112 | 8 |"]
    assert page.startswith("A\n") and "\nB\n" in page and "stale" not in page
    assert saved_timings(tmp_path)["long-jobs"].statements[0].startswith("The 1 saved long jobs")


def test_a_command_that_fails_is_given_no_time():
    with pytest.raises(RuntimeError, match="unknown problem"):
        wall_seconds(["new", "bridge"])
