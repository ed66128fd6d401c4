import csv
import time
from pathlib import Path

import numpy as np
import pytest

import tunnelcheck as tc
from benchmarks.problems import template_path
from benchmarks.problems.lining import judge
from benchmarks.running import progress
from benchmarks.tasks import judging

INPUTS = Path(__file__).parent / "inputs"
LINING = template_path("lining")

pytestmark = pytest.mark.usefixtures("no_pictures")


@pytest.fixture
def sweep(tunnelcheck, tmp_path):
    def run(problem, *options):
        done = tunnelcheck("sweep", template_path(problem), *options, "--out", tmp_path)
        for path in tmp_path.glob("*-sweep.csv"):
            with path.open(encoding="utf-8") as stream:
                done.rows = list(csv.DictReader(stream))
        return done

    return run


def column(run, heading):
    return [float(row[heading]) for row in run.rows]


def test_one_key_in_the_users_units(sweep):
    run = sweep("trapdoor", "--vary", "Cover=5 cm:400mm:8")
    assert column(run, "door.cover [mm]") == list(range(50, 401, 50))
    assert np.take(column(run, "analytic door_pressure [Pa]"), [0, 1, 7]) == pytest.approx(
        [780.807, 1198.797, 1669.017]
    )


def test_a_key_of_whole_numbers(sweep):
    run = sweep("lining", "--vary", "fem.order=4:8:3", "--model", "fem")
    assert np.all(np.diff(column(run, "fem estimated_error")) < 0)


def test_two_keys_and_two_models(sweep):
    varied = ["--vary", "lining.thickness=12.5mm:1250mm:3:log", "--vary", "release=0:0.35:2"]
    run = sweep("lining", *varied, "--model", "fem")
    thrust = column(run, "analytic thrust_crown [N/m]")
    assert thrust[2:4] == pytest.approx([1592731.67, 0.65 * 1592731.67])
    assert column(run, "fem thrust_crown [N/m]") == pytest.approx(thrust, rel=1e-6)
    assert "Kiyama's solution is exact" in run.stdout


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--vary", "thickness=0.1:1:5"], "has no unit"),
        (["--vary", "thicknes=0.1m:1m:5"], "Did you mean 'lining.thickness'"),
        (["--vary", "poisson_ratio=0:0.4:5"], "ground.poisson_ratio or lining.poisson_ratio"),
        (["--vary", "ground.poisson_ratio=0:0.6:4"], "reaches ground.poisson_ratio = 0.6"),
        (["--vary", "thickness=0.1m:1m"], "KEY=FROM:TO:N"),
        (["--vary", "thickness=0.1m:1m:5:cubic"], "KEY=FROM:TO:N"),
        (["--vary", "thickness=0.1m:1m:1"], "at least 2"),
        (["--vary", "release=0:0.5:3:log"], "positive ends"),
        (["--vary", "release=0:0.5:1000000000000"], "limit of 20,000"),
        (["--vary", "release=0:0.5:200", "--vary", "lateral_ratio=0:1:200"], "limit of 20,000"),
        (["--vary", "release=0:0.5:2", "--model", "dem"], "--model"),
    ],
)
def test_bad_input(sweep, options, cause):
    run = sweep("lining", *options)
    assert run.code == 2 and cause in run.stderr


def test_lists_choices_and_several_formulas_with_the_ratio_at_each_point(sweep):
    varied = ["--vary", "thickness=100,400mm", "--vary", "interface=no-slip,Full Slip"]
    run = sweep("lining", *varied, "--model", "fem", "--formula", "kiyama,curtis", "--quantity", "moment_crown")
    assert [row["lining.interface"] for row in run.rows] == ["no-slip", "full-slip"] * 2
    curtis, fem = (np.array(column(run, f"{name} moment_crown [N*m/m]")) for name in ("curtis", "fem"))
    assert column(run, "ratio of moment_crown, curtis / fem") == pytest.approx(curtis / fem)
    assert len(set(fem)) == 4


def test_a_mistyped_quantity_is_refused_before_anything_is_solved(sweep, tmp_path):
    run = sweep("face", "--vary", "friction_angle=20,30", "--model", "limit", "--quantity", "suport_force")
    assert run.code == 2 and "Did you mean 'support_force'" in run.stderr and not list(tmp_path.iterdir())


def table_of(report):
    table = report.tables["sweep"]
    return dict(zip(table.columns, zip(*table.rows, strict=True), strict=True))


def test_a_model_gives_the_answers_of_run_from_one_solution_of_each_point(monkeypatch):
    solved = []
    run_fem = judge.run_fem
    monkeypatch.setattr(judge, "run_fem", lambda *inputs: solved.append(inputs) or run_fem(*inputs))
    monkeypatch.setattr(judging, "_remembered", {})
    wanted = ["moment_most", "estimated_error"]
    report = tc.sweep(LINING, vary={"thickness": ["125 mm", "300 mm"]}, model="fem", formula="curtis", quantity=wanted)
    assert len(solved) == 2 and list(report.figures) == wanted
    (by_run,) = [
        answer for answer in tc.run(LINING, formula="curtis", jobs=1).answers if answer.quantity == "moment_most"
    ]
    first = report.answers[0]
    assert (first.verdict, first.difference) == (by_run.verdict, pytest.approx(by_run.difference))
    assert first.case_label == "lining.thickness = 125 mm"
    assert table_of(report)["fem moment_most [N*m/m]"][0] == pytest.approx(first.middle)


def test_whatever_solve_gives_can_be_plotted():
    case = tc.load(INPUTS / "shallow.toml").changed({"fem.order": 2})
    report = tc.sweep(case, vary="lateral_ratio=0.5:0.7:2", model="fem", quantity="moment_invert", jobs=1)
    solution = tc.solve(case, model="fem")
    at_its_own_ratio = {
        heading.split()[1]: cells[1] for heading, cells in table_of(report).items() if heading[:4] == "fem "
    }
    assert list(report.figures) == ["moment_invert"]
    for name, quantity in solution.quantities.items():
        assert at_its_own_ratio[name] == pytest.approx(quantity.value)


def test_a_point_that_the_formula_declines_is_a_gap_and_fails_the_requirement(sweep):
    varied = ["--vary", "loading=excavation,external", "--formula", "curtis", "--model", "fem", "--require", "safe"]
    run = sweep("lining", *varied)
    assert run.code == 1 and "has no verdict in 1 of 2 cases" in run.stderr
    assert " ".join((run.stdout + run.stderr).split()).count("it is for excavation loading") == 1


@pytest.mark.parametrize("model", ["analytic", "fem"])
def test_a_formula_that_raises_fails(model):
    formula = f"{INPUTS / 'broken.py'}:always"
    assert tc.sweep(LINING, vary={"release": np.array([0, 0.2])}, formula=formula, model=model).failed


def test_a_slow_formula_shows_its_progress_and_is_solved_only_at_the_points(monkeypatch, capsys):
    clock = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: clock[0])
    monkeypatch.setattr(time, "perf_counter", lambda: clock[0])

    @tc.formula("face", returns="support_force:N/m")
    def slow(height):
        clock[0] += progress._SECONDS_WORTH_SHOWING
        return 1e3 * height

    tc.sweep(template_path("face"), vary="height=4m:8m:5", formula=slow)
    assert "points of slow" in capsys.readouterr().err and clock[0] == 5 * progress._SECONDS_WORTH_SHOWING


@pytest.mark.parametrize("jobs", [0, -1, 1.5, "many", True])
@pytest.mark.parametrize("task", [tc.run, lambda case, jobs: tc.sweep(case, vary="release=0,0.2", jobs=jobs)])
def test_python_refuses_the_jobs_that_the_command_line_does(task, jobs):
    with pytest.raises(tc.InputError, match="--jobs must be a whole number"):
        task(LINING, jobs=jobs)
