"""What the second release wrote and printed. The files are never regenerated: every later release must open them."""

import gzip
import json
from dataclasses import replace
from pathlib import Path

import pytest

import tunnelcheck as tc
from benchmarks.files.results import load_results
from benchmarks.running.store import load_job
from benchmarks.running.worker import unpack
from benchmarks.tasks.plans import make_plan, select_plans

STORED = Path(__file__).parent / "format-2"
REFERENCE = Path(__file__).parents[2] / "results/reference"
TASKS = ["run", "check", "sweep", "compare"]


def stored(name):
    return json.loads((STORED / name).read_text(encoding="utf-8"))


def leaves(value, place=()):
    """Every number and text in some JSON, by the keys and indices that lead to it."""
    if not isinstance(value, dict | list):
        return {place: value}
    children = value.items() if isinstance(value, dict) else enumerate(value)
    return {inner: leaf for key, child in children for inner, leaf in leaves(child, (*place, key)).items()}


def key_paths(value, place=()):
    """Every key in some JSON, as `answers.verdict`."""
    if isinstance(value, list):
        return {path for item in value for path in key_paths(item, place)}
    if not isinstance(value, dict):
        return set()
    inner = {path for key, child in value.items() for path in key_paths(child, (*place, key))}
    return inner | {".".join((*place, key)) for key in value}


@pytest.mark.parametrize("task", TASKS)
def test_stored_results_open_whole_and_give_a_report(tunnelcheck, no_pictures, tmp_path, task):
    text = gzip.decompress((STORED / f"{task}-results.json.gz").read_bytes())
    (tmp_path / "results.json").write_bytes(text)
    results = load_results(tmp_path)
    assert leaves(json.loads(text)).items() <= leaves(json.loads(results.model_dump_json())).items()
    # The function that was checked is faulty.
    assert tunnelcheck("report", tmp_path).code == (1 if task == "check" else 0)
    assert (tmp_path / "report.html").exists()


@pytest.mark.parametrize("task", TASKS)
def test_a_stored_figure_is_drawn_again(tmp_path, task):
    text = gzip.decompress((STORED / f"{task}-results.json.gz").read_bytes())
    (tmp_path / "results.json").write_bytes(text)
    name = json.loads(text)["benchmarks"][0]["figures"][0]["name"]
    tc.plot(tmp_path, name).save(tmp_path / "figure.svg")
    assert (tmp_path / "figure.svg").stat().st_size > 1000


def test_a_stored_short_job_opens_whole():
    packed = (STORED / "job.json.gz").read_bytes()
    assert unpack(packed).result == json.loads(gzip.decompress(packed))["result"]


@pytest.mark.parametrize("name", ["filled.csv", "filled.xlsx"])
def test_a_filled_case_table_is_still_checked(tunnelcheck, name):
    result = tc.check(STORED / name, problem="lining")
    assert result.verdict == "PASS"
    assert [answer.quantity for answer in result.answers] == ["thrust_mean"] * 30


@pytest.mark.parametrize("name", stored("solutions.json"))
def test_a_stored_case_gives_the_same_quantities(name):
    problem, _, formula = name.partition(" ")
    quantities = tc.solve(STORED / f"cases/{problem}.toml", formula=formula or None).quantities
    for quantity, (value, unit) in stored("solutions.json")[name].items():
        assert quantities[quantity].unit == unit, quantity
        assert quantities[quantity].value == pytest.approx(value, rel=1e-5, abs=1e-6), quantity


@pytest.mark.parametrize("command", stored("printed-keys.json"))
def test_a_command_still_prints_its_json_keys(tunnelcheck, no_pictures, monkeypatch, tmp_path, command):
    monkeypatch.chdir(tmp_path)
    words = [STORED / word if "." in word else word for word in command.split()]
    printed = tunnelcheck(*words, "--json")
    assert printed.code == 0, printed.stderr
    assert set(stored("printed-keys.json")[command]) <= key_paths(json.loads(printed.stdout))


def test_the_saved_long_jobs_are_still_asked_for_and_found():
    asked = {job.key: job for plan in select_plans([], "full") for job in plan.jobs.values()}
    # The full suite may retire a campaign of an older rod material. Its released case file must still ask for its jobs.
    for path in STORED.glob("rods/*.toml"):
        jobs = [replace(job, by_version=True) for job in make_plan(path).jobs.values()]
        assert set(stored("long-jobs.json")[path.stem]) <= {job.key for job in jobs}, path.stem
        asked |= {job.key: job for job in jobs if not job.key.startswith("limit_bounds")}
    released = {key for keys in stored("long-jobs.json").values() for key in keys}
    assert len(released) == 1055
    assert released <= set(asked)
    assert [key for key in released if load_job(REFERENCE, asked[key]) is None] == []
