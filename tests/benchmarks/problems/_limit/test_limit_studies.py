import math

import numpy as np
import pytest

from benchmarks.problems._limit.judging import soundness
from benchmarks.problems._limit.studies import limit_exact, limit_refinement
from benchmarks.problems.trapdoor.rods.series import CoverBeds, CoverSeries
from benchmarks.problems.trapdoor.rods.setup import named_rods
from benchmarks.problems.trapdoor.studies import limit_door
from benchmarks.tasks.plans import bundled_cases, make_plan
from benchmarks.tasks.run import assess_here
from dem import Apparatus

DOOR = """
problem = "trapdoor"
[ground]
unit_weight = "21 kN/m3"
friction_angle = 30
[door]
width = "100 mm"
cover = "100 mm"
direction = "{direction}"
[limit]
bracket = 0.05
[benchmark]
study = "limit-door"
[benchmark.settings]
{settings}
[tolerances]
formula = {{ value = 0.1, reason = "A test." }}
admissibility = {{ value = 1e-6, reason = "A test." }}
bracket = {{ value = 0.05, reason = "A test." }}
"""
MECHANISM = {
    "points": [[0, 0], [2, 0], [0, 2], [1, 0], [1, 1], [0, 1]],
    "triangles": [[0, 1, 2, 3, 4, 5]],
    "velocity": [[-1, 0]] * 6,
}


def result(low, high, **changes):
    residuals = {"static yield": 1e-9, "kinematic flow rule": 1e-9}
    bracket = (high - low) / max(abs(high + low) / 2, 0.05)
    found = {"low": low, "high": high, "bracket": bracket, "floor": 0.05, "stands": high <= 0, "residuals": residuals}
    return found | {"steps": [[100, low, high, bracket]], "warnings": []} | changes


def plan_of(name):
    return make_plan(bundled_cases()[name])


def failures(plan, results):
    return [c.name for c in plan.study.assess(plan.case, plan.settings, results).comparisons if c.verdict == "FAIL"]


def door_findings(folder, direction, settings):
    (folder / "door.toml").write_text(DOOR.format(direction=direction, settings=settings), encoding="utf-8")
    return assess_here(make_plan(folder / "door.toml"))


@pytest.mark.parametrize(
    ("change", "failed"),
    [
        ({}, []),
        ({"low": 5.142}, ["Prandtl Nc, φ 0°: low"]),
        ({"high": 5.141}, ["Prandtl Nc, φ 0°: high"]),
        ({"bracket": 0.021}, ["bracket"]),
        ({"bracket": -0.001}, ["low below high"]),
    ],
)
def test_each_exact_check_can_fail(change, failed):
    results = {name: result(0.995 * exact.load, 1.005 * exact.load) for name, exact in limit_exact.EXACT.items()}
    results["Prandtl Nc, φ 0°"] |= change
    assert failures(plan_of("limit-exact"), results) == failed


def test_a_bracket_that_straddles_zero_is_judged_whole():
    def verdicts(*results):
        return {check.name: check.verdict for check in soundness(plan_of("limit-face").case, results)}

    assert verdicts(result(-0.0018, 0.0008)) == {"low below high": "PASS", "bracket": "FAIL"}
    assert set(verdicts(result(-0.4, -0.1), result(1, 1.04)).values()) == {"PASS"}


def test_the_shaft_map_judges_each_hoop_ratio():
    plan = plan_of("limit-shaft")
    settings = plan.settings.model_copy(
        update={"friction_angles": [30], "cohesion_ratios": [0], "depth_ratios": [4, 16]}
    )
    results = {"φ 30°, c/γr 0, h/r 4": result(1.07, 1.09, mechanism=MECHANISM), "φ 30°, c/γr 0, h/r 16": result(6, 6.1)}
    findings = plan.study.assess(plan.case, settings, results)
    shallow, deep = (dict(zip(findings.tables[0].columns, row, strict=True)) for row in findings.tables[0].rows)
    assert shallow["Prater with λ = Ka"] > shallow["Prater with λ = K0"] > shallow["Prater with λ = 1"]
    assert (shallow["Prater with λ = K0"], deep["Prater with λ = K0"]) == pytest.approx((0.218771 * 8, 0), abs=1e-4)
    assert [(answer.unsafe, answer.low) for answer in findings.answers if answer.formula == "prater"] == [
        (False, 1.07 * 320e3),
        (True, 6 * 320e3),
    ]


def test_a_domain_that_matters_fails():
    plan, name = plan_of("limit-refinement"), next(iter(limit_refinement.PROBLEMS))
    results = {job: result(1, 1.009) for job in plan.jobs}
    assert failures(plan, results) == []
    results[f"{name}, wider"] = result(1.01, 1.019)
    assert failures(plan, results) == [f"{name}: wider domain", "both domains overlap"]


def test_the_face_map_marks_where_murayama_is_unsafe():
    plan = plan_of("limit-face-clay")
    results = {name: result(-0.2, -0.1, mechanism=MECHANISM) for name in plan.jobs}
    results["φ 5°, c/γH 0.6, C/H 2"] = result(3.0, 3.1)
    findings = plan.study.assess(plan.case, plan.settings, results)
    marks = {
        panel.title: (layer.x, layer.y)
        for panel in findings.figures[0].panels
        for layer in panel.layers
        if getattr(layer, "label", "").startswith("unsafe")
    }
    assert marks == {"C/H = 2": ([1.33], [2.3])}
    assert any("It is unsafe in 1 of" in sentence for sentence in findings.statements)
    [point] = [point for point in findings.saved_map.points if point.quantities["support_force"][1] > 0]
    assert point.quantities["support_force"][0] == 3 * 1280e3
    assert (point.inputs["ground.cohesion"], point.inputs["face.cover"]) == (96e3, 16)


def test_the_summary_of_a_rising_door_encloses_the_exact_load(tmp_path):
    findings = door_findings(tmp_path, "up", "cover_ratios = [0.5, 1]")
    assert [answer.verdict for answer in findings.answers if answer.formula == "rigid-wedge"] == ["AGREES"] * 2
    assert len(findings.saved_map.points) == 2
    for point in findings.saved_map.points:
        cover = point.inputs["door.cover"]
        low, high = point.quantities["door_pressure"]
        assert low <= 21e3 * cover * (1 + cover / 0.1 * math.tan(math.radians(30))) <= high


def test_rods_meet_the_bounds_at_their_own_friction_angle(tmp_path, monkeypatch):
    def cover(depth, pressure):
        loads = pressure / (21e3 * depth) * np.array([0.999, 1.001])
        return CoverBeds(Apparatus(cover=depth), 21e3 * depth, loads, door_history=np.ones(41), windows={})

    series = CoverSeries(named_rods("adachi"), [cover(0.05, 1500.0), cover(0.1, 1200.0)], 30, biaxial=(24.0, 0.0))
    monkeypatch.setattr(limit_door, "saved_series", lambda direction, angle: [series])
    findings = door_findings(tmp_path, "down", "rods = true")
    shallow, fitted = (c for c in findings.comparisons if c.name.startswith("adachi rods"))
    assert (shallow.verdict, fitted.verdict) == ("DIFFERS", None)
    assert shallow.value == pytest.approx(1500 / 2100)
    assert shallow.reference == pytest.approx(0.5 * (1 - 0.5 * math.tan(math.radians(24))), rel=0.03)
    assert [panel.title for panel in findings.figures[0].panels] == ["φ = 30°", "φ = 24°"]
