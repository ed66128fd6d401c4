"""The named formulas, their peaks, ovaling, and the warning of a shallow tunnel."""

from pathlib import Path

import numpy as np
import pytest

import tunnelcheck as tc
from benchmarks.core.errors import InputError
from benchmarks.problems import find_problem, template_path
from benchmarks.problems.lining.depth import depth_warnings, moment_error
from benchmarks.problems.lining.formulas import closed_form
from benchmarks.problems.lining.judge import run_fem
from benchmarks.tasks.maps import saved_cases
from benchmarks.tasks.plans import bundled_cases

METRO = Path(__file__).with_name("metro.toml")


@pytest.fixture
def ovaled():
    return tc.load(bundled_cases()["lining-ovaling"])


def values(case, **options):
    return {name: quantity.value for name, quantity in tc.solve(case, **options).quantities.items()}


def test_a_shallow_tunnel_is_judged_by_its_peaks():
    case = tc.load(METRO).changed({"fem.order": 5, "fem.sectors": 3})
    answers = {each.quantity: each for each in tc.run(case, formula="kiyama", jobs=1).answers if each.leading}
    moment = answers["moment_most"]
    assert set(answers) == {"fibre_stress_most", "thrust_most", "moment_most"}
    assert (moment.value, (moment.low + moment.high) / 2) == pytest.approx((67.47e3, 61.64e3), rel=2e-3)
    assert (moment.verdict, moment.unsafe) == ("DIFFERS", False)


@pytest.mark.parametrize("formula", ["kiyama", "einstein-schwartz", "curtis"])
@pytest.mark.parametrize("lateral", [0.4, 1.7])
def test_a_peak_is_the_largest_anywhere_on_the_ring(formula, lateral):
    solution = tc.solve(tc.load(METRO).changed({"ground.lateral_ratio": lateral}), formula=formula)
    for name in set(solution.fields) & {"thrust", "moment", "shear"}:
        field, most = solution.fields[name], solution.quantities[f"{name}_most"].value
        assert most == pytest.approx(np.abs(field(np.arange(360.0))).max())
        assert most == pytest.approx(abs(field(solution.quantities[f"{name}_most_angle"].value)))


def test_the_places_of_a_field_share_one_unit():
    rows = {name: (float(value), unit) for name, value, unit in tc.solve(METRO).rows()}
    assert rows["inner_hoop_stress_crown"] == (pytest.approx(-2.62018), "MPa")
    assert rows["inner_hoop_stress_springline"][1] == "MPa"
    assert rows["moment_most_angle"] == (90, "deg")


def test_the_fem_finds_penziens_thrust_nine_times_too_low(ovaled):
    answers = {each.formula: each for each in tc.run(ovaled, jobs=1).answers if each.quantity == "thrust_most"}
    assert {name: each.value / 1e3 for name, each in answers.items()} == pytest.approx(
        {"kiyama": 986.6, "wang": 871.2, "park": 872.1, "penzien": 103.9}, abs=0.11
    )
    assert answers["kiyama"].verdict == "PASS"
    assert answers["penzien"].unsafe
    assert answers["penzien"].low / answers["penzien"].value == pytest.approx(9.5, abs=0.05)


def test_both_models_give_the_same_quantities_under_ovaling(ovaled):
    model = values(ovaled, model="fem")
    assert model.pop("estimated_error") < 1e-6
    assert model == pytest.approx(values(ovaled), rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"ground.shear_strain": None}, "ground.shear_strain' is missing"),
        ({"ground.shear_strain": 2.1}, "ground.shear_strain"),
        ({"ground.lateral_ratio": 0.5}, "leave out ground.lateral_ratio"),
        ({"ground.axis_depth": 30.0}, "leave out ground.axis_depth"),
        ({"lining.release": 0.2}, "release"),
        ({"lining.tension": False}, "tension"),
        ({"lining.loading": "external"}, "shear_strain needs"),
    ],
)
def test_ovaling_takes_its_own_load_and_no_other(ovaled, changes, named):
    with pytest.raises(InputError, match=named):
        ovaled.changed(changes)


def test_a_formula_refuses_another_loading(ovaled):
    with pytest.raises(InputError, match="for excavation loading"):
        tc.solve(ovaled, formula="curtis")
    with pytest.raises(InputError, match="for ovaling loading"):
        tc.solve(METRO, formula="wang")


def test_the_saved_maps_are_what_the_fem_gives_today():
    problem = find_problem("lining")
    elastic = [judged for judged in saved_cases(problem) if judged.judgement.exact]
    assert len(elastic) > 1000
    for judged in elastic[::83]:
        solved = values(judged.case, model="fem")
        for name, interval in judged.judgement.quantities.items():
            assert solved[name] == pytest.approx(interval.middle, rel=2e-6)


@pytest.mark.parametrize(("lateral", "depth", "warned"), [(1, 40, True), (0.98, 22, True), (1, 150, False)])
def test_the_moment_is_over_the_band_only_where_the_formula_warns(lateral, depth, warned):
    case = tc.load(template_path("lining")).changed({"ground.lateral_ratio": lateral, "lining.thickness": 0.3})
    arguments, angle = case.arguments(), np.arange(0.0, 181.0, 5.0)
    settings = {"order": 6, "sectors": 3, "outer_distance": 3e3}
    model = run_fem(arguments | {"axis_depth": 5.0 * depth}, settings, estimate=False).ring(angle=angle)["moment"]
    closed = closed_form(case).moment(angle=angle)
    assert np.abs(model - closed).max() / np.abs(closed).max() < moment_error(arguments, depth)
    assert bool(depth_warnings(arguments, 5.0 * depth)) == warned
