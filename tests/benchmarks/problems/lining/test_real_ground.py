"""A lining in ground that yields or lies under water, through the tasks."""

import numpy as np
import pytest
from scipy.optimize import brentq

import tunnelcheck as tc
from benchmarks.problems.lining.overstress import overstress
from benchmarks.problems.lining.studies._fem_plain_meshes import ring_mesh, write_gmsh

ELASTIC = {"youngs_modulus": "1.5 GPa", "poisson_ratio": 0.3, "vertical_stress": "6 MPa", "lateral_ratio": 0.7}
ROCK = ELASTIC | {"friction_angle": 26, "cohesion": "350 kPa", "dilation_angle": 5}
SHALLOW = {
    "youngs_modulus": "50 MPa",
    "poisson_ratio": 0.3,
    "lateral_ratio": 0.6,
    "axis_depth": "20 m",
    "unit_weight": "20 kN/m3",
}
RING = {
    "outer_radius": "5 m",
    "thickness": "200 mm",
    "youngs_modulus": "15 GPa",
    "poisson_ratio": 0.2,
    "interface": "no-slip",
    "loading": "excavation",
    "release": 0.6,
}
COARSE = {"fem": {"sectors": 12}}

pytestmark = pytest.mark.usefixtures("no_pictures", "no_workers")


def case(ground, ring=None, **tables):
    return tc.case("lining", ground=ground, lining=RING | (ring or {}), **tables)


def values(solution):
    return {name: quantity.value for name, quantity in solution.quantities.items()}


def answer(report, quantity):
    return next(one for one in report.answers if (one.formula, one.quantity) == ("kiyama", quantity))


def test_in_squeezing_rock_the_exact_formula_differs_and_is_unsafe():
    report = tc.run(case(ROCK, **COARSE), jobs=1)
    thrust = answer(report, "thrust_most")
    assert (thrust.verdict, thrust.unsafe) == ("DIFFERS", True)
    assert thrust.difference == pytest.approx(4464 / 7210 - 1, abs=0.005)
    assert "Mohr-Coulomb" in thrust.assumptions
    assert "yielded zone" in report.figures
    assert not report.failed


def test_the_model_gives_the_plastic_radii_and_the_formula_warns():
    assert values(tc.solve(case(ROCK, **COARSE), model="fem"))["plastic_radius_springline"] == pytest.approx(
        7.88, rel=0.01
    )
    assert "The ground yields" in tc.solve(case(ROCK)).warnings[0]
    assert not tc.solve(case(ROCK | {"cohesion": "5 MPa"})).warnings
    assert values(tc.solve(case(ROCK))) == values(tc.solve(case(ELASTIC)))


def test_the_overstress_of_unlined_clay_is_kirschs_hoop_stress_over_its_strength():
    clay = ELASTIC | {"cohesion": "3 MPa", "poisson_ratio": 0.5}
    assert overstress(case(clay, {"thickness": "0 m"})) == pytest.approx((3 * 6 - 4.2) / (2 * 3))


@pytest.mark.parametrize(("share", "yields"), [(0.9, True), (1.02, False)])
def test_the_warning_begins_where_the_model_yields(share, yields):
    def wet(cohesion):
        return case(ROCK | {"cohesion": f"{cohesion} MPa", "water_pressure": "1 MPa"}, **COARSE)

    onset = brentq(lambda cohesion: overstress(wet(cohesion)) - 1, 1, 9, rtol=1e-4)
    assert (values(tc.solve(wet(share * onset), model="fem"))["plastic_radius_springline"] > 5.001) == yields


def test_ground_that_collapses_is_a_gap_that_gives_the_release():
    soft = case(ELASTIC | {"youngs_modulus": "300 MPa", "lateral_ratio": 1, "cohesion": "300 kPa"}, **COARSE)
    report = tc.run(soft, jobs=1)
    (gap,) = (gap for gap in report.gaps if gap.formula == "kiyama")
    assert gap.kind == "no result"
    assert "It stood to a release of 0.3" in gap.reason
    assert not report.answers


def test_a_users_mesh_may_yield(tmp_path):
    write_gmsh(tmp_path / "ring.msh", *ring_mesh(kind="triangle6", sectors=8, radius=5, thickness=0.2))
    mesh = {"file": str(tmp_path / "ring.msh"), "unit": "m", "ground": "ground", "lining": "lining", "estimate": False}
    report = tc.run(case(ROCK, mesh=mesh), jobs=1)
    assert answer(report, "thrust_most").middle == pytest.approx(7210e3, rel=0.02)
    assert "yielded zone" in report.figures
    assert not report.failed


def test_under_water_the_formula_is_still_exact():
    report = tc.run(case(ELASTIC | {"water_pressure": "1 MPa"}), jobs=1)
    kiyama = [one for one in report.answers if one.formula == "kiyama"]
    assert report.comparisons
    assert {one.verdict for one in [*kiyama, *report.comparisons]} == {"PASS"}
    assert "watertight" in report.answers[0].assumptions


def test_a_water_table_is_its_pressure_at_the_axis_and_open_water_has_weight():
    by_depth, by_pressure = (
        case(SHALLOW | water) for water in ({"water_depth": "5 m"}, {"water_pressure": "147.15 kPa"})
    )
    assert by_depth.arguments() == pytest.approx(by_pressure.arguments())
    assert by_depth.departures() == pytest.approx(by_pressure.departures())
    assert by_depth.changed({"ground.water_depth": -10.0}).arguments()["vertical_stress"] == pytest.approx(498.1e3)


def test_elastic_maps_say_nothing_of_ground_that_yields_nor_the_reverse():
    def cautions(ground):
        return [warning for warning in tc.solve(case(ground), formula="curtis").warnings if "Curtis" in warning]

    assert not any("yielding" in warning for warning in cautions(ELASTIC))
    assert "yielding ground" in cautions(ROCK)[0]


def test_the_shear_modulus_stands_for_youngs():
    by_shear = {key: value for key, value in ELASTIC.items() if key != "youngs_modulus"} | {"shear_modulus": "600 MPa"}
    assert case(by_shear).ground.youngs_modulus == pytest.approx(1.56e9)
    assert case(by_shear).changed({"ground.poisson_ratio": 0.5}).arguments()["ground_modulus"] == pytest.approx(1.8e9)
    assert "youngs_modulus" not in case(by_shear).tables()["ground"]


@pytest.mark.parametrize("model", ["analytic", "fem"])
def test_an_unlined_opening_has_no_lining_stress_and_no_negative_zero(model):
    quantities = values(tc.solve(case(ELASTIC, {"thickness": "0 m", "interface": "full-slip"}), model=model))
    assert not [name for name in quantities if "stress" in name]
    assert "-0.0" not in map(str, quantities.values())


@pytest.mark.parametrize("ring", [{"thickness": "0 m"}, {"release": 1}])
@pytest.mark.parametrize("ground", [{}, {"cohesion": "100 MPa"}, {"water_pressure": "6 MPa"}])
def test_no_lining_no_load_and_no_yield_are_answered(ground, ring):
    tables = COARSE if "cohesion" in ground else {}
    report = tc.run(case(ELASTIC | ground, ring, **tables), jobs=1)
    assert not report.failed
    assert not report.gaps
    assert all(one.holds for one in report.answers if one.formula == "kiyama")
    assert not [warning for warning in report.warnings if "figure" in warning]


@pytest.mark.parametrize(
    ("ground", "message"),
    [
        (ELASTIC | {"shear_modulus": "1 GPa"}, "give one or the other"),
        (ELASTIC | {"dilation_angle": 5}, "needs a strength"),
        (ELASTIC | {"cohesion": "0 kPa"}, "the ground is a fluid"),
        (ROCK | {"dilation_angle": 30}, "at most friction_angle = 26"),
        (ELASTIC | {"water_pressure": "7 MPa"}, "at most the vertical stress"),
        (ELASTIC | {"water_depth": "2 m"}, "needs axis_depth"),
        (SHALLOW | {"water_depth": "2 m", "water_pressure": "1 kPa"}, "give one or the other"),
        (SHALLOW | {"water_pressure": "300 kPa"}, "negative water_depth"),
    ],
)
def test_impossible_ground_is_refused(ground, message):
    with pytest.raises(tc.InputError, match=message):
        case(ground)


def test_the_map_shows_that_stiffness_decides_the_thrust_and_overstress_the_displacement():
    panels = tc.run("lining-yielding-map", jobs=1).figures["errors"].data.panels
    errors = {panel.title: np.array(panel.layers[0].values) for panel in panels}
    assert np.abs(errors["thrust [%], clay"][2:]).max() < 10 < np.abs(errors["thrust [%], clay"][0, 1:]).min()
    assert (
        np.abs(errors["displacement [%], clay"][:, :2]).max()
        < 10
        < np.abs(errors["displacement [%], clay"][:, 3:]).min()
    )
