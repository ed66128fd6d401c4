import json
import math
import tomllib

import pytest

from benchmarks.problems.trapdoor.rods import jobs
from benchmarks.tasks.plans import make_plan

pytestmark = pytest.mark.usefixtures("no_pictures")

SMALL = 'grain_scale = 4\nbox_width = "250 mm"'


@pytest.fixture
def case(tmp_path):
    def write(dem=SMALL, ground="", door="", size="100 mm", angle=32, rest=""):
        path = tmp_path / "case.toml"
        path.write_text(
            f'problem = "trapdoor"\n[ground]\nunit_weight = "21 kN/m3"\nfriction_angle = {angle}\n{ground}\n'
            f'[door]\nwidth = "{size}"\ncover = "{size}"\n{door}\n{"" if dem is None else "[dem]"}\n{dem or ""}\n{rest}'
        )
        return path

    return write


def benchmark(folder):
    return json.loads((folder / "results.json").read_text(encoding="utf-8"))["benchmarks"][0]


def test_solve_gives_the_loads_and_the_beds_soundness(tunnelcheck, case, tmp_path):
    done = tunnelcheck("solve", case(), "--model", "dem", "--json", "--out", tmp_path / "out")
    answer = json.loads(done.stdout)
    values = {name: quantity["value"] for name, quantity in answer["quantities"].items()}
    assert 0.2 * 2100 < values["door_pressure"] < 0.8 * 2100
    assert values["weight_balance"] == pytest.approx(1, abs=0.01)
    assert values["solid_fraction"] == pytest.approx(0.793, abs=0.015)
    assert values["rod_count"] == pytest.approx(28_150 / 4 / 16, rel=0.05)
    assert any("blind" in warning for warning in answer["warnings"])
    assert len(list((tmp_path / "out").rglob("*pressure.csv"))) == 2


def test_solve_says_when_rods_cannot_be_laid_so_loosely(tunnelcheck, case):
    done = tunnelcheck("solve", case(f"{SMALL}\nfriction = 0.05\nrolling_resistance = 0"), "--model", "dem")
    assert "unsound" in done.stderr
    assert "user-set" in done.stderr


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"dem": 'box_width = "50 m"', "size": "10 m"}, "limit is 150,000"),
        ({"dem": None, "size": "10 m"}, "dem.box_width"),
        ({"dem": "grain_scale = 0.01"}, "grain_scale"),
        ({"dem": "grain_scale = 1e-300"}, "grain_scale"),
        ({"dem": "grain_scale = 1e300"}, "grain_scale"),
        ({"door": 'shape = "circle"'}, "door.shape"),
        ({"ground": 'cohesion = "1 kPa"'}, "ground.cohesion"),
        ({"dem": 'material = "square"'}, "dem.material"),
        ({"dem": "sides = 2"}, "sides"),
        ({"dem": "seed = -1"}, "dem.seed"),
        ({"dem": "box_width = 400"}, "dem.box_width"),
        ({"dem": 'rod_density = "7850 kg/m3"'}, "dem.rod_density"),
    ],
)
def test_solve_refuses_what_rods_cannot_do(tunnelcheck, case, keys, message):
    done = tunnelcheck("solve", case(**keys), "--model", "dem")
    assert done.code == 2
    assert message in done.stderr


def test_run_compares_a_case_with_rods(tunnelcheck, case, tmp_path):
    done = tunnelcheck("run", case(rest="[benchmark.settings]\nseeds = 2"), "--out", tmp_path / "out")
    found = benchmark(tmp_path / "out")
    door = next(comparison for comparison in found["comparisons"] if "door, H/D 1" in comparison["name"])
    assert done.code == 0
    assert door["reference"] == pytest.approx(1198.797)
    assert door["interval"][0] < door["error"] < door["interval"][1]
    assert {"load-against-travel", "block-loads", "bed-round"} <= {figure["name"] for figure in found["figures"]}


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"dem": None, "size": "10 m"}, "of Adachi's rods"),
        ({"dem": None, "size": "5 mm"}, "5 large rods"),
        ({"door": 'shape = "circle"'}, "door.shape"),
        ({"ground": 'cohesion = "0.1 kPa"'}, "ground.cohesion"),
        ({"angle": 0}, "ground.friction_angle"),
        ({"dem": None, "angle": 40}, "not the case's 40°"),
    ],
)
def test_rods_that_do_not_apply_are_not_planned(case, keys, reason):
    plan = make_plan(case(**keys))
    assert not plan.study_jobs
    assert reason in plan.evaluation.judge_plans["dem: "].refusal


def test_run_says_once_why_it_ran_no_rods(tunnelcheck, case, tmp_path):
    assert tunnelcheck("run", case(dem=None, size="10 m"), "--out", tmp_path / "out").code == 0
    found = benchmark(tmp_path / "out")
    assert {comparison["verdict"] for comparison in found["comparisons"]} == {"PASS"}
    assert sum("of Adachi's rods" in warning for warning in found["warnings"]) == 1


def test_a_laboratory_case_gets_rods_without_asking(case):
    planned = make_plan(case(dem=None)).study_jobs.values()
    assert [job.inputs["apparatus"]["box_width"] for job in planned] == [0.4] * 4


@pytest.fixture
def instant_samples(monkeypatch):
    """Rods whose friction angle follows a known law, up to 40°."""

    def rod_sample(*, material, pressure, seed, rods):
        angle = min(40, 30 + 8 * math.log(material["rolling_resistance"] / 0.1)) + 0.1 * (-1) ** seed
        curves = dict.fromkeys(("axial_strain", "volume_strain", "axial_stress", "lateral_stress"), (0.0, 0.1))
        sound = {"solid_fraction": material["solid_fraction"], "overlap": 0.01}
        return curves | sound | {"friction_angle": angle, "dilation_angle": 0.0, "peak_stresses": [3e3, 1e3]}

    rod_sample.__module__, rod_sample.__qualname__ = jobs.__name__, "rod_sample"
    monkeypatch.setattr(jobs, "rod_sample", rod_sample)


@pytest.mark.usefixtures("instant_samples")
def test_calibrate_prints_a_table_that_a_case_accepts(tunnelcheck, case, tmp_path):
    path = case('small_diameter = "2 mm"\nrod_density = "2.65 g/cm3"', angle=36)
    done = tunnelcheck("calibrate", path, "--out", tmp_path / "out")
    assert done.code == 0
    assert tomllib.loads(done.stdout)["dem"]["rolling_resistance"] == pytest.approx(0.1 * math.exp(6 / 8), rel=0.03)
    material = next(iter(make_plan(case(dem=None, rest=done.stdout)).jobs.values())).inputs["material"]
    assert material["small_diameter"] == 0.002
    assert material["solid_fraction"] == pytest.approx(21e3 / (9.81 * 2650))


@pytest.mark.usefixtures("instant_samples")
def test_calibrate_fails_on_an_angle_out_of_reach(tunnelcheck, case):
    done = tunnelcheck("calibrate", case(angle=47))
    assert (done.code, done.stdout) == (1, "")
    assert "FAIL: friction angle is 40" in done.stderr
    assert tunnelcheck("calibrate", case(angle=5)).code == 2


def test_the_biaxial_study_measures_real_rods(tunnelcheck, case, tmp_path):
    settings = '[benchmark]\nstudy = "rod-biaxial"\n[benchmark.settings]\nrods = 250\nseeds = 1\n'
    settings += 'pressures = ["1 kPa", "8 kPa"]\n[tolerances]\nfriction_angle = { value = 3, reason = "A test." }'
    assert tunnelcheck("run", case(rest=settings), "--out", tmp_path / "out").code == 0
    assert benchmark(tmp_path / "out")["comparisons"][0]["value"] == pytest.approx(32, abs=6)


def test_the_template_runs_adachis_rods_and_leaves_them_out_for_a_real_tunnel(tunnelcheck, tmp_path):
    template = tunnelcheck("new", "trapdoor").stdout
    path = tmp_path / "door.toml"
    path.write_text(template, encoding="utf-8")
    jobs = make_plan(path).study_jobs.values()
    assert [(job.inputs["material"]["densest"], job.inputs["apparatus"]["box_width"]) for job in jobs] == [
        (True, 0.4)
    ] * 4
    path.write_text(template.replace('"100 mm"', '"6 m"'), encoding="utf-8")
    assert not make_plan(path).study_jobs


def test_another_solid_fraction_gives_up_the_densest_packing(case):
    def material(keys):
        return next(iter(make_plan(case(f'material = "adachi"\n{keys}')).study_jobs.values())).inputs["material"]

    assert "densest" not in material("solid_fraction = 0.82")
    assert material("solid_fraction = 0.85\ndensest = true")["densest"]


@pytest.fixture
def instant_beds(monkeypatch):
    """Beds whose door pressure is 1.2 kPa at a friction of 0.4."""

    def rod_bed(*, material, seed, **others):
        pressure = 1200 - 280 * math.log(material["friction"] / 0.4) + 5 * (-1) ** seed
        sound = {"solid_fractions": [material["solid_fraction"]], "overlap": 0.01, "weight_balance": 1, "settled": True}
        return sound | {"door_pressure": pressure}

    rod_bed.__module__, rod_bed.__qualname__ = jobs.__name__, "rod_bed"
    monkeypatch.setattr(jobs, "rod_bed", rod_bed)


@pytest.mark.usefixtures("instant_beds")
def test_calibrate_fits_the_friction_to_a_door_load(tunnelcheck, case, tmp_path):
    path = case('material = "adachi"\ndensest = true\nbox_width = "300 mm"')
    done = tunnelcheck("calibrate", path, "--door-pressure", "1.2 kPa", "--out", tmp_path / "out")
    assert done.code == 0
    assert "fitted to a door pressure of 1.2 kPa at H/D 1" in done.stdout
    material = next(iter(make_plan(case(dem=None, rest=done.stdout)).study_jobs.values())).inputs["material"]
    assert (material["friction"], material["densest"]) == (0.4, True)


@pytest.mark.usefixtures("instant_beds")
def test_calibrate_fits_nothing_beyond_the_frictions_tried(tunnelcheck, case):
    done = tunnelcheck("calibrate", case(), "--door-pressure", "0.9 kPa")
    assert (done.code, done.stdout) == (1, "")
    assert "--friction" in done.stderr
    done = tunnelcheck("calibrate", case(), "--door-pressure", "0.9 kPa", "--friction", "0.8", "--friction", "1.5")
    assert tomllib.loads(done.stdout)["dem"]["friction"] == pytest.approx(0.4 * math.exp(300 / 280), rel=0.05)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--door-pressure", "1.2"], "--door-pressure"),
        (["--door-pressure", "1.2 m"], "--door-pressure"),
        (["--door-pressure", "-1 kPa"], "above zero"),
        (["--door-pressure", "1 kPa", "--friction", "0.3"], "two or more"),
        (["--door-pressure", "1 kPa", "--friction", "0", "--friction", "0.3"], "above 0"),
        (["--beds", "3"], "--door-pressure too"),
    ],
)
def test_calibrate_refuses_a_bad_door_load(tunnelcheck, case, options, message):
    done = tunnelcheck("calibrate", case(), *options)
    assert done.code == 2
    assert message in done.stderr
