"""Cases that a formula or a judge cannot answer are listed, and never pass a requirement."""

import json
from pathlib import Path

import pytest

INPUTS = Path(__file__).parent / "inputs"


@pytest.fixture
def run(tunnelcheck, tmp_path, no_pictures):
    def run(case, *options):
        ended = tunnelcheck("run", INPUTS / case, *options, "--json", "--jobs", "1", "--out", tmp_path)
        return ended, json.loads(ended.stdout)

    return run


def test_a_formula_that_raises_fails_with_its_cases_and_its_error(run):
    ended, printed = run("lining-grid.toml", "--formula", f"{INPUTS / 'broken.py'}:sometimes", "--require", "safe")
    failed = [answer for answer in printed["answers"] if answer["verdict"] == "FAIL"]
    assert ended.code == 1 and len(failed) == 2 and len(printed["answers"]) == 3
    assert all(answer["case_label"] in ended.stderr and "domain" in answer["note"] for answer in failed)


def test_a_formula_that_returns_nan_fails(run):
    ended, printed = run("lining.toml", "--formula", f"{INPUTS / 'broken.py'}:always")
    [answer] = printed["answers"]
    assert ended.code == 1 and answer["verdict"] == "FAIL" and "nan" in answer["note"].lower()


def test_a_declined_case_is_listed(run):
    ended, printed = run("door-grid.toml", "--formula", "ono-mai", "--require", "safe")
    [gap] = printed["unjudged"]
    assert ended.code == 1 and (gap["kind"], gap["case_label"]) == ("declined", "ground.cohesion = 0.1 kPa")


def test_a_case_that_the_judge_cannot_take_is_listed(run):
    ended, printed = run("face-grid.toml", "--require", "safe")
    [gap] = printed["unjudged"]
    assert ended.code == 1 and gap["where"]["φ"] == 1 and "no verdict in 1 of 2 cases" in ended.stderr
