"""The studies' verdicts, on made-up beds whose right verdicts are known."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from analytic import trapdoor
from benchmarks.files.maps import map_bytes
from benchmarks.problems import find_problem, folder_of
from benchmarks.problems.trapdoor.rods.saved import OLDER_MATERIALS
from benchmarks.running.store import load_job
from benchmarks.tasks.maps import rate, saved_cases
from benchmarks.tasks.plans import bundled_cases, make_plan
from benchmarks.tasks.run import _map_file
from dem import Apparatus

REFERENCE = Path(__file__).parents[4] / "results" / "reference"
OLDER_CAMPAIGN = Path(__file__).parents[4] / "docs" / "examples" / "older-rods.toml"


def made_up_bed(job, *, above=1.0, beside=0.47, drift=0.0, noise=0.005, fixed_zone=False):
    """A sound bed that follows eq. 28 with the given ratios."""
    box = Apparatus(**job.inputs["apparatus"])
    edges, travel = box.block_edges, np.linspace(0, box.travel, 41)
    base = trapdoor.kikumoto(
        width=box.door_width,
        cover=box.cover,
        unit_weight=21e3,
        friction_angle=32,
        lateral_ratio_above=above,
        lateral_ratio_beside=beside * (0.1 / box.cover) ** 1.5 if fixed_zone else beside,
    )
    random = np.random.default_rng(int(job.key[-8:], 16))
    blocks = base.mean_pressure(start=edges[:-1], end=edges[1:]) * (1 + noise * random.standard_normal(edges.size - 1))
    history = blocks * (1 + drift * (travel[:, None] / box.travel - 0.75))
    history[0] = 21e3 * box.cover
    door = history[:, np.abs(edges[:-1] + edges[1:]) < box.door_width].mean(axis=1)
    return {
        "travel": travel,
        "block_pressures": history,
        "door_pressures": door,
        "door_pressure": door[21:].mean(),
        "weight_balance": 1.0,
        "second_half_from": 21,
        "overlap": 0.01,
        "solid_fractions": [job.inputs["material"]["solid_fraction"]],
        "settled": True,
        "rod_count": 1,
        "contact_solver": "AVX2",
        "rods": None,
    }


def assess(name, spoil=None, **ground):
    plan = make_plan(bundled_cases()[name])
    results = {key: made_up_bed(job, **ground) for key, job in plan.jobs.items() if "apparatus" in job.inputs}
    if spoil:
        spoil(results)
    findings = plan.study.assess(plan.case, plan.settings, results)
    return findings, {comparison.name: comparison for comparison in findings.comparisons}


def table(findings, name):
    return next(table for table in findings.tables if table.name == name)


def test_beds_that_follow_the_formulas_agree_except_where_fitted():
    findings, compared = assess("adachi-campaign")
    unjudged = {name for name, comparison in compared.items() if comparison.verdict is None}
    assert unjudged == {"adachi (fitted): door, H/D 1"}
    assert {comparison.verdict for comparison in compared.values()} == {"AGREES", "PASS", None}
    assert [row[-1] for row in table(findings, "observations").rows] == ["AGREES"] * 4
    points = findings.saved_map.points
    assert len(points) == 7
    (fitted,) = (point for point in points if point.withheld)
    assert fitted.inputs["door.cover"] == 0.1
    assert fitted.quantities["door_pressure"] == pytest.approx((1198.8, 1198.8), rel=0.01)
    assert fitted.quantities["side_pressure"] == pytest.approx((1.70 * 2100, 1.70 * 2100), rel=0.01)


def test_other_lateral_ratios_differ_and_are_recovered():
    findings, compared = assess("adachi-campaign", above=2.0, beside=1.2)
    for name in (
        "door, H/D 2",
        "blocks, H/D 2",
        "2, Kh 1 fits best",
        "2, nearest Kh 1 at every cover",
        "3, nearest Ks 0.47 at H/D 1",
    ):
        assert compared[f"adachi (fitted): {name}"].verdict == "DIFFERS"
    ratios = np.array([[float(cell.split()[0]) for cell in row[-2:]] for row in table(findings, "loads").rows])
    assert ratios.mean(axis=0) == pytest.approx([2.0, 1.2], rel=0.02)


def test_a_load_that_keeps_falling_is_not_steady():
    assert assess("adachi-campaign", drift=-0.5)[1]["adachi (fitted): 1, steady door"].verdict == "DIFFERS"


def test_a_zone_that_narrows_with_cover_differs():
    assert assess("adachi-campaign", fixed_zone=True)[1]["adachi (fitted): 4, zone widens"].verdict == "DIFFERS"


def test_a_loaded_zone_that_reaches_the_wall_is_reported():
    assert not any("wall" in warning for warning in assess("adachi-campaign")[0].warnings)

    def spoil(results):
        for name in (name for name in results if name.startswith("adachi, H/D 4")):
            results[name]["block_pressures"][1:, [0, -1]] *= 1.1

    findings, compared = assess("adachi-campaign", spoil)
    assert compared["adachi (fitted): load gained at the wall"].verdict == "DIFFERS"
    assert any("wall" in warning and "at H/D 4" in warning for warning in findings.warnings)


def test_blocks_that_are_relieved_before_the_door_moves_fail_the_campaign():
    def spoil(results):
        for name in (name for name in results if name.startswith("adachi, H/D 4")):
            results[name]["block_pressures"][0, 8:-8] *= 0.89

    findings, compared = assess("adachi-campaign", spoil)
    assert compared["adachi (fitted): even load at rest"].verdict == "FAIL"
    assert not _map_file("campaign", findings)


def test_a_saved_point_has_the_angle_that_its_rods_have():
    campaign = saved_findings(bundled_cases()["adachi-campaign"]).saved_map
    assert campaign.inputs["ground.friction_angle"] == campaign.points[0].details["biaxial"][0] < 25


def test_the_stress_ratios_are_those_of_the_contact_forces():
    def spoil(results):
        for bed in results.values():
            moving = np.ones((3, 4, 16)) * np.reshape([1.2, 1.0, 0.3], (3, 1, 1))
            moving[1, :, 4:] = 2.0
            at_rest = np.ones((3, 4, 16)) * np.reshape([0.7, 1.0, 0.0], (3, 1, 1))
            grid = {"across": 0.0125 * np.arange(17), "up": 0.0125 * np.arange(5)}
            bed["stresses"] = grid | {"at_rest": at_rest, "moving": moving}

    *rows, assumed = table(assess("adachi-campaign", spoil)[0], "stress-ratios").rows
    assert [cell.split()[0] for cell in rows[0][2:]] == ["1.20", "0.25", "0.60", "0.70"]
    assert assumed[2:] == ["1.00", "0.62", "0.47", "0.47"]


def test_the_quick_suite_labels_what_is_saved_and_fails_if_new_beds_depart_from_it():
    findings, compared = assess("adachi-quick", above=2.5)
    assert compared["adachi (fitted): new beds against the saved, H/D 0.5"].verdict == "FAIL"
    saved = [each.note for each in findings.comparisons if each.evidence == "measurement"]
    assert len(saved) > 14
    assert all(text.startswith("Saved campaign") for text in [*saved, *(each.caption for each in findings.figures)])


def test_wide_scatter_is_inconclusive():
    assert assess("adachi-campaign", noise=0.4)[1]["adachi (fitted): door, H/D 4"].verdict == "INCONCLUSIVE"


@pytest.mark.parametrize(
    ("fault", "check"),
    [
        ({"weight_balance": 0.985}, "weight balance"),
        ({"weight_balance": float("nan")}, "weight balance"),
        ({"overlap": 0.06}, "mean overlap"),
        ({"solid_fractions": [0.847, 0.863, 0.84]}, "solid fraction"),
        ({"settled": False}, "beds not at rest"),
    ],
)
def test_an_unsound_bed_fails_and_is_no_data_point(fault, check):
    def spoil(results):
        results["adachi, H/D 1, seed 2001"] |= fault | {"door_pressure": 9e9}

    findings, compared = assess("adachi-campaign", spoil)
    assert compared[f"adachi (fitted): {check}"].verdict == "FAIL"
    assert compared["adachi (fitted): door, H/D 1"].value == pytest.approx(1198.8, rel=0.01)
    assert any("adachi, H/D 1, seed 2001" in warning for warning in findings.warnings)
    assert findings.saved_map.left_out == {f"adachi (fitted): {check}": ["adachi, H/D 1, seed 2001"]}
    assert _map_file("campaign", findings)
    assert not _map_file(
        "campaign", replace(findings, saved_map=findings.saved_map.model_copy(update={"left_out": {}}))
    )


def test_a_setting_that_matters_is_found_in_pairs_however_much_the_beds_scatter():
    def spoil(results):
        for name, bed in results.items():
            bed["door_pressure"] += 315 * ("half the step" in name) + 800 * (int(name.split()[-1]) % 2)

    compared = assess("rod-sensitivity", spoil)[1]
    assert compared["adachi (fitted): half the step"].verdict == "DIFFERS"
    assert compared["adachi (fitted): half the step"].error == pytest.approx(0.1, abs=0.005)
    assert compared["adachi (fitted): twice the box"].verdict == "AGREES"
    assert compared["adachi (fitted): twice the diameters"].verdict == "INCONCLUSIVE"


@cache
def saved_findings(path):
    """A study's findings from its committed jobs, all of which must be there."""
    if not REFERENCE.is_dir():
        pytest.skip("the reference results are not part of a source distribution")
    plan = make_plan(path)
    saved = {key: load_job(REFERENCE, replace(job, by_version=True)) for key, job in plan.jobs.items()}
    assert [key for key, job in saved.items() if job is None] == []
    return plan.study.assess(plan.case, plan.settings, {key: job.result for key, job in saved.items()})


@pytest.mark.parametrize(
    "name", [name for name in bundled_cases() if name.startswith(("rod-", "adachi-")) and name != "adachi-quick"]
)
def test_the_reference_results_are_sound_and_those_of_the_frozen_materials(name):
    comparisons = saved_findings(bundled_cases()[name]).comparisons
    assert [comparison.name for comparison in comparisons if comparison.verdict == "FAIL"] == []


@pytest.mark.parametrize("name", ["adachi-campaign", "adachi-rising"])
def test_the_saved_campaign_is_that_of_the_reference_jobs(name):
    shipped = folder_of("trapdoor") / "maps" / f"{name}.json"
    assert map_bytes(saved_findings(bundled_cases()[name]).saved_map) == shipped.read_bytes()


def test_the_older_campaign_is_that_of_its_jobs_and_its_graded_blocks_have_no_verdict():
    findings = saved_findings(OLDER_CAMPAIGN)
    assert map_bytes(findings.saved_map) == OLDER_MATERIALS.read_bytes()
    compared = {comparison.name: comparison for comparison in findings.comparisons}
    assert compared["measured (blind): even load at rest"].verdict == "FAIL"
    assert [compared[f"measured (blind): blocks, H/D {cover}"].verdict for cover in (1.5, 2, 4)] == [None] * 3
    graded = [point for point in findings.saved_map.points if point.details["box"]["far_scale"] > 1]
    assert [(list(point.quantities), point.fields) for point in graded] == [(["door_pressure"], {})] * 3


def test_eq_28_is_rated_on_the_pressure_beside_the_door():
    problem = find_problem("trapdoor")
    answers = rate([problem.formula("kikumoto")], saved_cases(problem, ["adachi-campaign"]), name="test").answers
    assert [answer.quantity for answer in answers] == ["side_pressure"] * 7
    assert all(answer.low < answer.high for answer in answers)


@pytest.mark.parametrize(("factor", "verdict"), [(1.0, "AGREES"), (1.3, "DIFFERS")])
def test_the_rods_are_set_against_bounds_at_davis_strength(factor, verdict):
    plan = make_plan(bundled_cases()["rod-limit"])
    assert plan.jobs["round, H/D 1"].inputs["arguments"]["friction_angle"] == 27.8
    results = {name: {"low": 0.51 * factor, "high": 0.52 * factor, "warnings": []} for name in plan.jobs}
    compared = {each.name: each for each in plan.study.assess(plan.case, plan.settings, results).comparisons}
    assert compared["round (blind): door, H/D 1"].verdict == verdict
