"""The ground reaction curve through every command."""

import json
from dataclasses import replace

import pytest

import tunnelcheck as tc
from benchmarks.problems import find_problem, template_path
from benchmarks.problems.ground_reaction import formulas
from benchmarks.problems.ground_reaction.studies.axial_yield import integrated_displacement
from benchmarks.tasks.maps import saved_cases

EXAMPLE = template_path("ground-reaction")
ELASTIC = {"youngs_modulus": "2 GPa", "poisson_ratio": 0.37, "initial_stress": "9 MPa"}
SOIL = ELASTIC | {"friction_angle": 27, "cohesion": "900 kPa", "dilation_angle": 6}
ROCK = ELASTIC | {"intact_strength": "23 MPa", "mb": 1.3, "s": 0.002}
LINING = {"thickness": "250 mm", "youngs_modulus": "25 GPa", "poisson_ratio": 0.2, "release": 0.6}


def case(ground=SOIL, pressure="0 kPa", **tables):
    return tc.case(
        "ground-reaction", ground=ground, opening={"radius": "3.3 m", "support_pressure": pressure}, **tables
    )


def values(solution):
    return {name: quantity.value for name, quantity in solution.quantities.items()}


def layers(figure):
    return {layer.label: layer for layer in figure.panels[0].layers}


def test_the_template_is_the_vendors_example_and_warns(tunnelcheck):
    printed = json.loads(tunnelcheck("solve", EXAMPLE, "--json").stdout)
    found = {name: quantity["value"] for name, quantity in printed["quantities"].items()}
    expected = {"wall_displacement": -8.236e-3, "plastic_radius": 1.735, "critical_pressure": 12.012e6}
    assert found == pytest.approx(expected, rel=1e-4)
    (warning,) = printed["warnings"]
    assert "along the tunnel" in warning and "unsafe" in warning and "tunnelcheck run" in warning


def test_the_strengths_keys_choose_the_formula():
    assert values(tc.solve(case(ROCK))) == values(tc.solve(case(ROCK), formula="carranza-torres"))
    with pytest.raises(ValueError, match="it is for Mohr-Coulomb ground"):
        tc.solve(case(ROCK), formula="salencon")


def test_a_corner_is_a_finding_and_not_a_failure():
    weak = tc.load(EXAMPLE).changed({"ground.cohesion": 1e6, "ground.poisson_ratio": 0.1})
    outcome = tc.run(weak)
    answers = {answer.quantity: answer for answer in outcome.answers}
    assert (answers["wall_displacement"].verdict, answers["wall_displacement"].unsafe) == ("DIFFERS", True)
    assert answers["wall_displacement"].low < integrated_displacement(weak) < answers["wall_displacement"].high
    assert (answers["plastic_radius"].verdict, answers["critical_pressure"].unsafe) == ("AGREES", None)
    assert [comparison.verdict for comparison in outcome.comparisons] == ["PASS"]


def test_a_lining_adds_its_line_and_the_meeting_point():
    outcome = tc.run(case(ROCK, lining=LINING))
    answers = {answer.quantity: answer for answer in outcome.answers}
    assert {(answer.formula, answer.verdict) for answer in answers.values()} == {("carranza-torres", "PASS")}
    (saved,) = (figure for figure in outcome.results.benchmarks[0].figures if figure.name == "curve")
    drawn = layers(saved)
    met = -1e3 * answers["wall_displacement"].value, answers["support_pressure"].value / 1e6
    for name in ("meeting point", "FEM with the lining"):
        assert (*drawn[name].x, *drawn[name].y) == pytest.approx(met, rel=1e-4)
    placed = tc.solve(case(ROCK, "3.6 MPa")).quantities["wall_displacement"].value
    assert (drawn["lining"].x[0], drawn["lining"].y[0]) == pytest.approx((-1e3 * placed, 0), rel=1e-5)
    assert drawn["FEM"].y[-1] == drawn["closed form"].y[-1] == 0


def test_a_wrong_closed_form_fails(monkeypatch):
    right = formulas.salencon

    def wrong(**arguments):
        reaction = right(**arguments)
        return replace(reaction, wall_displacement=1.0003 * reaction.wall_displacement)

    monkeypatch.setattr(formulas, "salencon", wrong)
    outcome = tc.run(case(pressure="2 MPa"))
    assert [answer.quantity for answer in outcome.answers if answer.verdict == "FAIL"] == ["wall_displacement"]
    assert [comparison.verdict for comparison in outcome.comparisons] == ["FAIL"]


@pytest.mark.parametrize("command", [["solve"], ["solve", "--model", "fem"], ["run"]], ids=" ".join)
def test_sand_without_support_has_no_equilibrium(tunnelcheck, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sand.toml").write_text(case(SOIL | {"cohesion": "0 kPa"}).text())
    ended = tunnelcheck(*command, "sand.toml")
    assert ended.code == 2 and "no equilibrium" in " ".join(ended.stderr.split())


@pytest.mark.parametrize("model", ["analytic", "fem"])
def test_each_model_gives_its_curve_and_profile_and_warns_of_large_strain(model):
    solution = tc.solve(case(SOIL | {"cohesion": "0 kPa", "youngs_modulus": "50 MPa"}, lining=LINING), model=model)
    assert "small strain" in solution.warnings[-1]
    curve, profile = solution.details().profiles
    pressure = solution.quantities["support_pressure"].value
    assert (curve.rows[0][0], curve.rows[-1][0]) == pytest.approx((9e6, pressure / 4))
    assert profile.rows[0][:2] == pytest.approx([3.3, pressure], rel=5e-3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"ground": ELASTIC}, "got none of them"),
        ({"ground": SOIL | {"mb": 2}}, "got friction_angle, cohesion, mb"),
        ({"ground": SOIL | {"criterion": "Hoek Brown"}}, "with criterion = 'hoek-brown'"),
        ({"ground": ELASTIC | {"friction_angle": 30}}, "'cohesion' is missing"),
        ({"ground": ELASTIC | {"mb": 2, "s": 0}}, "'intact_strength' is missing"),
        ({"ground": SOIL | {"dilation_angle": 28}}, "at most friction_angle = 27"),
        ({"pressure": "10 MPa"}, "at most ground.initial_stress"),
        ({"pressure": "1 MPa", "lining": LINING}, "one or the other"),
        ({"lining": LINING | {"thickness": "4 m"}}, "below opening.radius"),
    ],
)
def test_an_impossible_case_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        case(**arguments)


def test_a_sweep_sets_the_fem_beside_the_formula(tunnelcheck, tmp_path, no_pictures):
    ended = tunnelcheck(
        "sweep", EXAMPLE, "--vary", "support_pressure=8MPa:20MPa:2", "--model", "fem", "--out", tmp_path
    )
    assert ended.code == 0
    (table,) = tmp_path.glob("*sweep.csv")
    header, *rows = (line.split(",") for line in table.read_text(encoding="utf-8-sig").splitlines())
    formula, model = [index for index, name in enumerate(header) if "wall_displacement" in name][:2]
    assert [float(row[model]) / float(row[formula]) for row in rows] == pytest.approx([1, 1], abs=1e-5)


@pytest.mark.parametrize(
    "text",
    [
        "support pressure [MPa],displacement [mm],plastic radius [m]\n20,-1.2,1\n0,-8.236,1.735\n",
        "convergence [mm]\n8.236\n",
        "r [m],σr [MPa],σθ [MPa],ur [mm]\n1,0,11.95,-8.236\n1.735,12.01,47.99,-3.745\n3.47,25.50,34.50,-1.873\n",
    ],
    ids=["curve", "wall", "profile"],
)
def test_compare_reads_a_curve_or_a_profile(tmp_path, text):
    (tmp_path / "data.csv").write_text(text, encoding="utf-8")
    for stress, verdict in ((30e6, "PASS"), (31e6, "FAIL")):
        outcome = tc.compare(
            tc.load(EXAMPLE).changed({"ground.initial_stress": stress}), tmp_path / "data.csv", solver=True
        )
        assert max((each.verdict for each in outcome.comparisons), key=["PASS", "FAIL"].index) == verdict


def test_compare_refuses_a_radius_inside_the_opening(tmp_path):
    (tmp_path / "data.csv").write_text("r [m],ur [mm]\n1,-8\n0.5,-9\n")
    with pytest.raises(ValueError, match=r"row 3: a radius of 0\.5 m is inside the opening"):
        tc.compare(EXAMPLE, tmp_path / "data.csv")


def test_the_saved_maps_hold_todays_model():
    """Each unlined point against the quadrature, which is independent of the FEM and far quicker."""
    points = [point for point in saved_cases(find_problem("ground-reaction")) if not point.case.lining]
    assert len(points) > 100
    for point in points:
        interval = point.judgement.quantities["wall_displacement"]
        assert interval.low <= integrated_displacement(point.case) <= interval.high
        assert point.judgement.exact != formulas.reaction_of(point.case).axial_yield
