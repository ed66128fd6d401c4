"""What the repository keeps of a full run."""

import shutil
import subprocess
from pathlib import Path

import pytest

from benchmarks.core.errors import InputError
from benchmarks.files.output import LEDGER
from benchmarks.files.results import load_results
from benchmarks.report.reference import REFERENCE, files_in_the_manual, keep_reference, linked_files

ROOT = Path(__file__).parents[3]
FIGURE = "figures/limit-face-layers.gif"


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_only_the_jobs_the_report_and_what_the_manual_shows_are_committed():
    listing = subprocess.run(["git", "ls-files"], cwd=ROOT / REFERENCE, capture_output=True, text=True)
    if not listing.stdout:
        pytest.skip("this is not a git checkout")
    committed = {name for name in listing.stdout.splitlines() if not name.startswith("jobs/")}
    assert committed == {"report.md", LEDGER, *files_in_the_manual(ROOT)}, "run `make reference`"


def test_no_link_of_the_manual_or_the_reference_report_is_broken():
    pages = [ROOT / "README.md", ROOT / REFERENCE / "report.md", *ROOT.glob("docs/**/*.md")]
    assert [(page.name, path) for page in pages for path in linked_files(page) if not path.exists()] == []


@pytest.fixture
def full_run(tmp_path):
    """An output folder with a sketch, a figure and a table, and one long job."""
    folder = tmp_path / "full"
    (folder / "figures").mkdir(parents=True)
    results = load_results(ROOT / "tests/released/format-1")
    (outcome,) = results.benchmarks
    job = outcome.jobs[0].model_copy(update={"key": "long", "by_version": True})
    short_job = job.model_copy(update={"key": "long-with-source", "by_version": False})
    results = results.model_copy(update={"benchmarks": [outcome.model_copy(update={"jobs": [job, short_job]})]})
    (folder / "results.json").write_text(results.model_dump_json(), encoding="utf-8")
    (folder / FIGURE).write_bytes(b"picture")
    (folder / "jobs").mkdir()
    for key in ("long", "long-with-source"):
        shutil.copy(ROOT / "tests/released/format-1/job.json.gz", folder / f"jobs/{key}.json.gz")
    return folder


def test_a_figure_is_kept_for_as_long_as_a_page_shows_it(full_run, tmp_path):
    reference = tmp_path / REFERENCE
    (tmp_path / "README.md").write_text(f'<img src="results/reference/{FIGURE}" width="480">')
    keep_reference(full_run, tmp_path)
    assert files_in(reference) == {"report.md", LEDGER, FIGURE, "jobs/long.json.gz"}
    assert linked_files(reference / "report.md") == {(reference / FIGURE).resolve()}
    assert "`errors.csv`" in (reference / "report.md").read_text(encoding="utf-8")

    (tmp_path / "README.md").write_text("[The report](results/reference/report.md#face)")
    keep_reference(full_run, tmp_path)
    assert files_in(reference) == {"report.md", LEDGER, "jobs/long.json.gz"}
    assert not linked_files(reference / "report.md")


def test_a_page_that_shows_a_figure_of_no_benchmark_is_refused(full_run, tmp_path):
    (tmp_path / "README.md").write_text("![Gone](results/reference/figures/gone.png)")
    with pytest.raises(InputError, match=r"figures/gone\.png"):
        keep_reference(full_run, tmp_path)
