import csv
import json
from dataclasses import replace

import numpy as np
import pytest

import fem.lining
from analytic.lining import LinedOpening
from benchmarks.core.convergence import richardson
from benchmarks.problems import template_path
from benchmarks.problems.lining.studies._fem_plain_meshes import ring_mesh, write_gmsh
from benchmarks.tasks.plans import bundled_cases, make_plan
from benchmarks.tasks.run import assess_here

MESH = '\n[mesh]\nfile = "ring.msh"\nunit = "mm"\nground = "ground"\nlining = 2\n'

pytestmark = pytest.mark.usefixtures("no_pictures")


@pytest.fixture
def case(tmp_path):
    """The template with some keys changed, added or (by None) removed. The first table that names a key takes it."""

    def write(ending="", **changes):
        lines = template_path("lining").read_text(encoding="utf-8").splitlines()
        for key, value in changes.items():
            index = next(i for i, line in enumerate(lines) if line.lstrip("# ").startswith(f"{key} ="))
            lines[index] = "" if value is None else f"{key} = {json.dumps(value)}"
        (tmp_path / "case.toml").write_text("\n".join(lines) + "\n" + ending, encoding="utf-8")
        return tmp_path / "case.toml"

    return write


@pytest.fixture
def solve(tunnelcheck):
    def answer(path, model):
        outcome = tunnelcheck("solve", path, "--model", model, "--json")
        assert outcome.code == 0, outcome.stderr
        printed = json.loads(outcome.stdout)
        return {name: each["value"] for name, each in printed["quantities"].items()}, " ".join(printed["warnings"])

    return answer


def verdicts(folder):
    with (folder / "errors.csv").open(encoding="utf-8") as stream:
        return {row["comparison"]: row["verdict"] for row in csv.DictReader(stream)}


def test_both_models_give_the_same_quantities(solve, case):
    (closed, warned), (model, cautioned) = solve(case(), "analytic"), solve(case(), "fem")
    assert closed["thrust_crown"] == pytest.approx(1592731.67)
    assert model.pop("estimated_error") < 1e-6
    assert model == pytest.approx(closed, rel=1e-6)
    assert not warned + cautioned


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"lateral_ratio": 1},
        {"lateral_ratio": 0.9999999, "interface": "full-slip"},
        {"thickness": "0 mm"},
        {"thickness": "0.5 mm", "interface": "full-slip"},
        {"release": 1},
        {"poisson_ratio": 0.5, "loading": "external", "thickness": "3.5 m"},
    ],
)
def test_a_users_case_passes(tunnelcheck, case, tmp_path, changes):
    assert tunnelcheck("run", case(**changes), "--out", tmp_path / "out").code == 0, verdicts(tmp_path / "out")
    assert set(verdicts(tmp_path / "out").values()) == {"PASS"}
    assert list((tmp_path / "out" / "fields").glob("*.vtu"))


def wrong_sign(monkeypatch):
    right = LinedOpening.moment
    monkeypatch.setattr(LinedOpening, "moment", lambda self, angle: -right(self, angle=angle))
    return "no-slip moment"


def wrong_modulus(monkeypatch):
    right = fem.lining.solve
    monkeypatch.setattr(fem.lining, "solve", lambda **a: right(**a | {"lining_modulus": 1.001 * a["lining_modulus"]}))
    return "no-slip moment"


def not_a_number(monkeypatch):
    right = fem.lining.LiningResult.ring

    def ring(self, angle):
        fields = right(self, angle=angle)
        fields["thrust"][7] = np.nan
        return fields

    monkeypatch.setattr(fem.lining.LiningResult, "ring", ring)
    return "no-slip thrust"


@pytest.mark.parametrize("fault", [wrong_sign, wrong_modulus, not_a_number])
def test_the_check_can_fail(tunnelcheck, monkeypatch, tmp_path, fault):
    comparison = fault(monkeypatch)
    outcome = tunnelcheck("run", "lining-excavation", "--out", tmp_path)
    assert outcome.code == 1
    assert "FAIL" in outcome.stdout
    assert verdicts(tmp_path)[comparison] == "FAIL"
    assert "crashed" not in verdicts(tmp_path)


def test_the_closed_form_warns_of_a_shallow_tunnel_and_of_tension(solve, case):
    assert "too shallow" in solve(case(axis_depth="15 m"), "analytic")[1]
    assert not solve(case(axis_depth="100 m"), "analytic")[1]
    assert "tension" in solve(case(lateral_ratio=0, thickness="2 m", interface="full-slip"), "analytic")[1]


def test_the_ground_s_weight_gives_its_stress(solve, case):
    weighed = case(vertical_stress=None, axis_depth="30 m", unit_weight="20 kN/m3")
    assert solve(weighed, "analytic")[0]["thrust_crown"] == pytest.approx(1592731.67)


@pytest.mark.parametrize(
    "changes",
    [{"axis_depth": "8 m"}, {"tension": False, "lateral_ratio": 0, "thickness": "2 m", "interface": "full-slip"}],
)
def test_other_physics_is_validation_and_no_failure(tunnelcheck, case, tmp_path, changes):
    assert tunnelcheck("run", case(**changes), "--out", tmp_path / "out").code == 0
    assert verdicts(tmp_path / "out")["moment"] == "DIFFERS"
    assert "PASS" not in verdicts(tmp_path / "out").values()


@pytest.mark.parametrize("model", ["analytic", "fem"])
def test_solve_writes_profiles_against_angle(tunnelcheck, case, tmp_path, model):
    assert tunnelcheck("solve", case(), "--model", model, "--out", tmp_path / "out").code == 0
    with next((tmp_path / "out").rglob("*ring.csv")).open(encoding="utf-8") as stream:
        rows = {float(row["angle [deg]"]): float(row["thrust [N/m]"]) for row in csv.DictReader(stream)}
    assert (rows[180], rows[270]) == pytest.approx((1592732, 2672326))


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"thickness": "6 m"}, "thickness"),
        ({"thickness": "5 m"}, "thickness"),
        ({"outer_radius": None}, "lining.outer_radius"),
        ({"vertical_stress": None}, "vertical_stress"),
        ({"poisson_ratio": 0.6}, "ground.poisson_ratio"),
        ({"loading": "external", "release": 0.3}, "release"),
        ({"axis_depth": "4 m"}, "axis_depth"),
        ({"unit_weight": "20 kN/m3"}, "axis_depth"),
        ({"axis_depth": "40 m", "unit_weight": "20 kN/m3"}, "vertical_stress"),
        ({"tension": "never"}, "lining.tension"),
        ({"ending": "[fem]\norder = 14\nsectors = 512"}, "unknowns"),
        ({"ending": MESH}, "no such file"),
        ({"ending": MESH.replace('"mm"', '"kPa"')}, "mesh.unit"),
    ],
)
def test_bad_input_is_named(tunnelcheck, case, tmp_path, changes, named):
    for command in (["solve", case(**changes), "--model", "fem"], ["run", case(**changes), "--out", tmp_path / "out"]):
        outcome = tunnelcheck(*command)
        assert outcome.code == 2
        assert named in outcome.stderr


def test_a_users_mesh_is_judged_against_the_closed_form(tunnelcheck, solve, case, tmp_path):
    for kind, verdict in (("quad8", "AGREES"), ("triangle", "DIFFERS")):
        write_gmsh(tmp_path / "ring.msh", *ring_mesh(kind=kind, sectors=16, radius=5000, thickness=125))
        assert tunnelcheck("run", case(MESH), "--out", tmp_path / "out").code == 0
        assert verdicts(tmp_path / "out")["moment"] == verdict
    measured = case(MESH, outer_radius=None, thickness=None)
    assert solve(measured, "fem")[0]["difference_from_closed_form"] > 0.1
    assert "lining.outer_radius" in tunnelcheck("solve", measured).stderr
    wrong_unit = tunnelcheck("solve", case(MESH.replace('"mm"', '"m"')), "--model", "fem")
    assert wrong_unit.code == 2
    assert "mesh.unit" in wrong_unit.stderr


def test_another_shape_is_solved_and_drawn(tunnelcheck, case, tmp_path):
    points, blocks = ring_mesh(kind="quad8", sectors=6, radius=5000, thickness=400, quarters=4)
    write_gmsh(tmp_path / "ring.msh", points * [1.3, 1], blocks)
    assert tunnelcheck("run", case(MESH), "--out", tmp_path / "out").code == 0
    assert verdicts(tmp_path / "out") == {"equilibrium": "PASS"}
    (saved,) = json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))["benchmarks"]
    assert "forces" in [figure["name"] for figure in saved["figures"]]
    assert tunnelcheck("solve", case(MESH), "--model", "fem", "--out", tmp_path / "solved").code == 0


@pytest.mark.parametrize("name", ["fem-convergence", "fem-boundary", "fem-locking", "fem-exact", "lining-release"])
def test_the_bundled_verifications_pass(name):
    assert {each.verdict for each in assess_here(make_plan(bundled_cases()[name])).comparisons} == {"PASS"}


def test_a_wrong_stiffness_fails_without_any_tunnel_formula(monkeypatch):
    right = fem.material.Material.lame_modulus.fget
    monkeypatch.setattr(fem.material.Material, "lame_modulus", property(lambda self: 1.01 * right(self)))
    found = {each.name: each.verdict for each in assess_here(make_plan(bundled_cases()["fem-exact"])).comparisons}
    assert found["polar cells, ν = 0.3"] == found["quad8 patch test"] == "FAIL"


def smaller(name, **settings):
    plan = make_plan(bundled_cases()[name])
    chosen = plan.settings.model_copy(update=settings)
    return assess_here(replace(plan, settings=chosen, study_jobs=plan.study.plan(plan.case, chosen)))


def test_depth_decides_whether_the_closed_form_agrees():
    found = {
        each.name: each.verdict for each in smaller("lining-shallow", depths=[2, 20], lateral_ratios=[0.5]).comparisons
    }
    assert (found["thrust, H/b 2"], found["thrust, H/b 20"]) == ("DIFFERS", "AGREES")
    assert "FAIL" not in found.values()


def test_the_open_share_of_the_ring_is_that_of_the_gap():
    findings = smaller("lining-opening", lateral_ratios=[0, 0.5], stiffness_ratios=[1e4])
    assert [each.verdict for each in findings.comparisons] == ["DIFFERS", "AGREES", *["PASS"] * 4]
    gap = np.array(findings.figures[1].panels[2].layers[0].y)
    assert findings.figures[0].panels[2].layers[0].values[0] == pytest.approx([100 * np.mean(gap > 0), 0], abs=2)


@pytest.mark.parametrize(
    ("values", "state"),
    [
        ([1, 1.2, 1.1], "not monotone"),
        ([1, 1.1, 1.4], "not converging"),
        ([2, 2, 3], "not converging"),
        ([3, 2, 2], "converged"),
    ],
)
def test_richardson_says_when_it_does_not_apply(values, state):
    assert richardson(sizes=[4, 2, 1], values=values).state == state


@pytest.mark.parametrize("order", [0.5, 1, 3.7])
def test_richardson_takes_unequal_ratios(order):
    sizes = [0.9, 0.2, 0.7]
    found = richardson(sizes=sizes, values=[5 - 3 * size**order for size in sizes])
    assert (found.order, found.extrapolated, found.uncertainty) == pytest.approx((order, 5, 1.25 * 3 * 0.2**order))
