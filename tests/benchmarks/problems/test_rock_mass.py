"""The ground's curve for rock as engineers give it, and in cases where little happens."""

import pytest

import tunnelcheck as tc

ELASTIC = {"shear_modulus": "400 MPa", "poisson_ratio": 0.25, "initial_stress": "4 MPa"}
STRONG = ELASTIC | {"friction_angle": 30, "cohesion": "5 MPa"}
ROCK = ELASTIC | {"intact_strength": "20 MPa", "gsi": 25, "mi": 10}
LINING = {"thickness": "200 mm", "youngs_modulus": "25 GPa", "poisson_ratio": 0.2}

pytestmark = pytest.mark.usefixtures("no_pictures", "no_workers")


def case(ground, pressure="0 kPa", **tables):
    return tc.case("ground-reaction", ground=ground, opening={"radius": "2 m", "support_pressure": pressure}, **tables)


def test_a_shear_modulus_gives_the_elastic_closure():
    assert tc.solve(case(STRONG)).quantities["wall_displacement"].value == pytest.approx(-4e6 * 2 / 800e6)


def test_gsi_stands_for_the_three_constants():
    constants = ELASTIC | {"intact_strength": "20 MPa", "mb": 0.68661, "s": 2.4037e-4, "exponent": 0.53127}
    by_gsi, by_constants = (tc.solve(case(ground)).quantities for ground in (ROCK, constants))
    for name, quantity in by_constants.items():
        assert by_gsi[name].value == pytest.approx(quantity.value, rel=1e-3)
    assert case(ROCK).changed({"ground.gsi": 100}).ground.strength() == pytest.approx(
        {"intact_strength": 20e6, "mb": 10, "s": 1, "exponent": 0.5}
    )


@pytest.mark.parametrize(
    "degenerate",
    [
        lambda: case(STRONG),
        lambda: case(ROCK, "4 MPa"),
        lambda: case(STRONG, lining=LINING | {"release": 1}),
    ],
    ids=["no yield", "no unloading", "no load on the lining"],
)
def test_a_case_in_which_little_happens_is_answered(degenerate):
    report = tc.run(degenerate(), jobs=1)
    assert {answer.verdict for answer in report.answers} == {"PASS"}
    assert not [warning for warning in report.warnings if "figure" in warning]
    assert "-0.0" not in [str(answer.value) for answer in report.answers]


@pytest.mark.parametrize(
    ("ground", "message"),
    [
        (ROCK | {"mb": 1.0}, "stand in place of mb"),
        (ELASTIC | {"intact_strength": "20 MPa", "gsi": 25}, "'mi' is missing"),
        (ELASTIC | {"gsi": 25, "mi": 10}, "'intact_strength' is missing"),
        (STRONG | {"exponent": 0.6}, "got friction_angle, cohesion, exponent"),
    ],
)
def test_a_muddled_strength_is_refused(ground, message):
    with pytest.raises(tc.InputError, match=message):
        case(ground)
