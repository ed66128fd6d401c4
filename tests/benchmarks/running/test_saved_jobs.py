"""When a saved job may stand for a new one."""

import gzip
import json
import os
import shutil
import sys
from pathlib import Path

import pytest

from benchmarks.core import sources
from benchmarks.core.job import Job
from benchmarks.running import pool
from benchmarks.running.store import job_path, run_jobs
from benchmarks.tasks.plans import bundled_cases, make_plan, select_plans

ROOT = Path(__file__).parents[3]


@pytest.fixture
def copied(tmp_path, monkeypatch):
    """A copy of the source that may be edited, which the keys are then taken from."""
    for package in ("analytic", "benchmarks", "dem", "fem"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__", "maps"))
    monkeypatch.setattr(sources, "_ROOT", tmp_path)
    yield tmp_path
    sources.read_sources_again()


def first_job(name):
    return next(job for job in make_plan(bundled_cases()[name]).jobs.values())


def keys(jobs):
    sources.read_sources_again()
    return {name: job.key for name, job in jobs.items()}


def test_an_edit_reruns_the_jobs_of_that_model_and_spares_other_long_ones(copied):
    names = {"limit": "limit-exact", "rods": "adachi-quick", "short": "kirsch", "reference": "limit-refinement"}
    jobs = {name: first_job(benchmark) for name, benchmark in names.items()}
    for path, stale in [
        ("fem/limit/cone.py", {"limit", "short"}),
        ("dem/assembly.py", {"rods", "short"}),
        ("benchmarks/report/publish.py", {"short"}),
        ("benchmarks/core/plots.py", {"short"}),
    ]:
        before = keys(jobs)
        with (copied / path).open("a") as stream:
            stream.write("raise RuntimeError\n")
        assert {name for name, key in keys(jobs).items() if key != before[name]} == stale, path


@pytest.mark.parametrize(("library", "stale"), [("clarabel", "limit"), ("pymunk", "rods"), ("matplotlib", None)])
def test_another_library_reruns_the_long_jobs_that_use_it(monkeypatch, library, stale):
    jobs = {"limit": first_job("limit-exact"), "rods": first_job("adachi-quick"), "short": first_job("kirsch")}
    before, installed = keys(jobs), sources.installed_version
    with monkeypatch.context() as upgraded:
        upgraded.setattr(sources, "installed_version", lambda name: "99" if name == library else installed(name))
        after = keys(jobs)
    assert {name for name in jobs if after[name] != before[name]} == {stale, "short"} - {None}
    assert keys(jobs) == before


def test_only_our_own_full_suite_is_trusted_on_its_version(tmp_path):
    ours = bundled_cases()["limit-refinement"]
    bundled, users = select_plans(["limit-refinement", shutil.copy(ours, tmp_path)], None)
    assert all(job.sources is None for job in bundled.jobs.values())
    assert all(job.sources for job in users.jobs.values())


def test_the_key_of_a_reference_job_is_the_released_one():
    def limit_bounds(): ...

    path = min((ROOT / "results/reference/jobs").glob("limit_bounds-" + "?" * 20 + ".json.gz"))
    saved = json.loads(gzip.decompress(path.read_bytes()))
    assert job_path(ROOT / "results/reference", Job(limit_bounds, saved["inputs"], version=saved["version"])) == path


def test_results_say_what_was_reused_and_what_computed_it(tunnelcheck, column, tmp_path, no_pictures):
    def records():
        run = tunnelcheck("run", case, "--out", out)
        return run, json.loads((out / "results.json").read_text(encoding="utf-8"))["benchmarks"][0]["jobs"]

    case, out = column(), tmp_path / "out"
    assert [job["reused"] for job in records()[1]] == [False] * 3
    path = next((out / "jobs").glob("*.gz"))
    earlier = path.rename(path.with_name(path.name.rpartition("-")[0] + ".json.gz"))
    run, jobs = records()
    assert "1 saved jobs may come from another source" in run.stderr and earlier.exists()
    assert sorted(job["reused"] for job in jobs) == [False, True, True]
    assert all(bool(job["packages"] and job["packages"]["numpy"]) == job["reused"] for job in jobs)


def test_no_more_workers_start_than_the_system_can_wait_on(monkeypatch):
    assert sys.platform != "win32" or pool._MOST_WORKERS == 61
    monkeypatch.setattr(pool, "_MOST_WORKERS", 1)
    assert len({pid for _, pid in pool.in_processes(os.getpid, [()] * 3, workers=3)}) == 1


def square(*, side):
    return {"area": side**2, "sides": [side] * 4}


def without(saved, key):
    return {name: value for name, value in saved.items() if name != key}


DAMAGE = {
    "an empty result": lambda saved: saved | {"result": {}},
    "an empty result from a release with no digest": lambda saved: without(saved, "digest") | {"result": {}},
    "a list for a result": lambda saved: without(saved, "digest") | {"result": [["area", 9]]},
    "no result": lambda saved: saved | {"result": None},
    "half a result": lambda saved: saved | {"result": {"area": 9}},
    "another number": lambda saved: saved | {"result": saved["result"] | {"area": 10}},
    "other inputs": lambda saved: saved | {"inputs": {"side": 2}},
    "another function": lambda saved: saved | {"function": "shapes:half_square"},
    "another version": lambda saved: saved | {"version": "2"},
    "a later format": lambda saved: saved | {"format_version": 2},
    "text for the time": lambda saved: saved | {"seconds": "long"},
    "a list for the files": lambda saved: saved | {"files": []},
    "no environment": lambda saved: without(saved, "environment"),
    "a list for the packages": lambda saved: saved | {"environment": {"packages": []}},
    "a list": lambda saved: [saved],
    "an empty object": lambda saved: {},
}


@pytest.mark.parametrize("damage", [*DAMAGE, "empty", "not gzip", "not JSON"])
def test_a_damaged_or_foreign_job_is_computed_again(tmp_path, monkeypatch, capsys, damage):
    monkeypatch.setattr(pool, "in_processes", pool.in_this_process)
    job = Job(square, {"side": 3}, version="1")
    run_jobs([job], tmp_path)
    path = job_path(tmp_path, job)
    if damage in DAMAGE:
        saved = json.loads(gzip.decompress(path.read_bytes()))
        path.write_bytes(gzip.compress(json.dumps(DAMAGE[damage](saved)).encode()))
    else:
        path.write_bytes({"empty": b"", "not gzip": b"{}", "not JSON": gzip.compress(b"\xff{")}[damage])
    again = run_jobs([job], tmp_path)[job.key]
    assert again.result == square(side=3) and not again.reused
    assert "so that job runs again" in capsys.readouterr().err
    assert run_jobs([job], tmp_path)[job.key].reused
