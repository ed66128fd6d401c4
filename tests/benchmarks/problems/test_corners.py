"""Every problem's corners, and its degenerate cases, go through `run` and its report."""

import json
import random

import pytest

import tunnelcheck as tc
from benchmarks.problems import find_problem, problem_names
from benchmarks.report.figures import render

SEED = 2026
CORNERS = 3
# A coarse bracket and no rods: the test is of what the path does with a result, not of how good the result is.
COARSE = {"limit.max_elements": 150, "limit.bracket": 0.5}
DEGENERATE = {
    "lining": {
        "no lining": {"thickness": 0.0},
        "even stress": {"lateral_ratio": 1.0},
        "no load on the lining": {"loading": "excavation", "release": 1.0},
    },
    "ground-reaction": {"no yield": {"support_ratio": 0.99}, "no unloading": {"support_ratio": 1.0}},
    "face": {"it stands": {"cohesion_ratio": 5.0}},
    "trapdoor": {"it stands": {"cohesion_ratio": 5.0, "direction": "down"}},
    "shaft": {"it stands": {"cohesion_ratio": 50.0}},
    "tunnel": {"it stands": {"cohesion_ratio": 5.0}, "no cover": {"cover_ratio": 0.0}},
}


def corner(problem, generator, changes=None):
    """A case with every range at one of its ends, but for the changes."""
    space, changes = problem.space, changes or {}
    values = {name: changes.get(name, generator.choice(choices)) for name, choices in space.choices.items()}
    for name, span in space.ranges.items():
        applies = span.only.items() <= values.items()
        values[name] = changes.get(name, generator.choice([span.low, span.high]) if applies else span.otherwise)
    for name, span in space.ranges.items():
        if span.ratio and values[name] is not None:
            values[span.ratio[0]] = values[name]
            for divisor in span.ratio[1:]:
                values[span.ratio[0]] *= values[divisor]
    case = problem.case_of({name: value for name, value in (values | changes).items() if value is not None})
    case = case.changed(COARSE) if hasattr(case, "limit") else case
    return case.model_copy(update={"benchmark": case.benchmark.model_copy(update={"judges": [problem.judges[0].name]})})


def goes_through(case, folder, *, lacking=False):
    report = tc.run(case, out=folder, jobs=1)
    [outcome] = report.results.benchmarks
    assert not outcome.crashes and (report.answers or report.gaps)
    assert lacking or not [warning for warning in outcome.warnings if "could not be" in warning]
    assert not [answer.note for answer in report.answers if answer.verdict == "FAIL"]
    assert "NaN" not in json.dumps([answer.model_dump(mode="json") for answer in report.answers])
    assert "## Answer" in (folder / "report.md").read_text(encoding="utf-8")
    return outcome


@pytest.mark.parametrize("number", range(CORNERS))
@pytest.mark.parametrize("name", problem_names())
def test_a_corner_of_the_space(name, number, tmp_path, no_pictures):
    goes_through(corner(find_problem(name), random.Random(f"{SEED} {name} {number}")), tmp_path)


@pytest.mark.parametrize(("name", "kind"), [(name, kind) for name, kinds in DEGENERATE.items() for kind in kinds])
def test_a_degenerate_case_and_its_figures(name, kind, tmp_path, no_pictures):
    outcome = goes_through(corner(find_problem(name), random.Random(SEED), DEGENERATE[name][kind]), tmp_path)
    for figure in filter(None, [outcome.sketch, *outcome.figures]):
        assert render(figure)["png"]


def test_a_figure_that_cannot_be_made_costs_no_answer(tmp_path, monkeypatch, no_pictures):
    def broken(*arguments):
        raise IndexError("nothing moves")

    monkeypatch.setattr("benchmarks.tasks.answering.single_figures", broken)
    outcome = goes_through(corner(find_problem("ground-reaction"), random.Random(SEED)), tmp_path, lacking=True)
    assert outcome.answers and any("nothing moves" in warning for warning in outcome.warnings)
