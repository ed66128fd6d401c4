"""Water, layers and the strength factor, from a case file to its answers."""

import pytest

import tunnelcheck as tc
from benchmarks.problems import find_problem
from benchmarks.problems._limit.strength import strength_quantities, strength_sentence, strength_warnings
from benchmarks.report.figures import render

COARSE = {"bracket": 0.5, "max_elements": 150}
OPENINGS = {
    "face": {"face": {"height": "6 m", "cover": "7 m"}},
    "trapdoor": {"door": {"width": "5 m", "cover": "7 m"}},
    "shaft": {"shaft": {"radius": "4 m", "depth": "7 m"}},
    "tunnel": {"tunnel": {"diameter": "6 m", "cover": "7 m"}},
}
WATER_LOADS = {"face": 9810 * 10 * 6, "trapdoor": 9810 * 7, "shaft": 9810 * 7**2 / 2, "tunnel": 9810 * 10}
SAND = {"unit_weight": "20 kN/m3", "friction_angle": 31}
CLAY = {"unit_weight": "18 kN/m3", "friction_angle": 0, "cohesion": "40 kPa", "cohesion_gradient": "1.5 kPa/m"}
FILL = {"thickness": "4 m", "unit_weight": "19 kN/m3", "friction_angle": 33}
each_problem = pytest.mark.parametrize("name", OPENINGS)


def case_of(name, ground, *layers, **limit):
    return tc.case(name, ground=ground, layers=list(layers), limit=COARSE | limit, **OPENINGS[name])


def loads(case):
    """The leading quantity by each formula that claims the case."""
    problem = find_problem(case.problem)
    quantity = next(iter(problem.quantities))
    claiming = [formula for formula in problem.formulas if not formula.declines(case)]
    return {formula.name: formula.solve(case).quantities[quantity].value for formula in claiming}


@each_problem
def test_every_formula_gives_the_buoyant_load_plus_the_waters(name):
    wet = case_of(name, SAND | {"water_depth": "0 m"})
    dry = loads(case_of(name, SAND | {"unit_weight": "10.19 kN/m3"}))
    assert loads(wet) == pytest.approx({formula: load + WATER_LOADS[name] for formula, load in dry.items()})
    solution = tc.solve(wet)
    water = solution.quantities["water_force" if name in ("face", "shaft") else "water_pressure"]
    assert water.value == pytest.approx(WATER_LOADS[name])
    assert any("Seepage" in warning for warning in solution.warnings)


@each_problem
def test_layers_of_one_ground_change_no_formula(name):
    assert loads(case_of(name, SAND, SAND | {"thickness": "3 m"})) == pytest.approx(loads(case_of(name, SAND)))


@each_problem
def test_a_layered_case_is_sketched_and_not_taken_for_a_mapped_one(name):
    case = case_of(name, CLAY | {"water_depth": "-2 m"}, FILL)
    sketch = find_problem(name).sketch(case)
    labels = " ".join(getattr(layer, "label", "") for layer in sketch.panels[0].layers)
    assert "4 m thick" in labels and "1.5 kPa/m" in labels and "open water" in labels
    assert render(sketch)["png"]
    assert "here" in tc.solve(case).warnings[0]


def test_a_formula_that_averages_says_so_and_terzaghis_column_does_not():
    assert any("means over the top 13 m" in warning for warning in tc.solve(case_of("face", CLAY, FILL)).warnings)
    assert not any("means" in warning for warning in tc.solve(case_of("trapdoor", CLAY, FILL)).warnings)


def test_the_tunnels_formulas_in_clay_under_fill():
    case = tc.case("tunnel", ground=CLAY, layers=[FILL], tunnel={"diameter": "6 m", "cover": "12 m"})
    mean_cohesion = (40 + 1.5 * 7) * 14 / 18
    assert loads(case).keys() == {"loosening", "davis"}
    assert loads(case)["davis"] == pytest.approx(1e3 * (19 * 4 + 18 * 11 - mean_cohesion * 2 * 1.6094379))


def test_the_verdict_leaves_out_the_water_that_would_hide_the_error():
    report = tc.run(case_of("trapdoor", SAND | {"water_depth": "-100 m"}), formula="terzaghi", jobs=1)
    [answer] = report.answers
    assert answer.water == pytest.approx(9810 * 107) and answer.water < answer.low < answer.high < answer.value
    assert answer.value / answer.high < 1.02 and answer.difference > 0.2
    assert "still water" in answer.assumptions


def test_a_users_formula_takes_the_new_keys_or_is_told_what_it_ignores():
    @tc.formula("trapdoor", returns="door_pressure:Pa")
    def overburden(layers, cover, saturated_unit_weight, water_depth, cohesion_gradient):
        assert (water_depth, cohesion_gradient) == (2, 1500)
        return layers[0]["unit_weight"] * layers[0]["thickness"] + saturated_unit_weight * (cover - 4)

    @tc.formula("trapdoor", returns="door_pressure:Pa")
    def dry(unit_weight, cover):
        return unit_weight * cover

    case = case_of("trapdoor", CLAY | {"water_depth": "2 m"}, FILL)
    knowing = tc.solve(case, formula=overburden)
    assert knowing.quantities["door_pressure"].value == pytest.approx(19e3 * 4 + 18e3 * 3)
    assert not any("ignores" in warning for warning in knowing.warnings)
    assert any("layers, water_depth and cohesion_gradient" in text for text in tc.solve(case, formula=dry).warnings)


def test_ground_on_the_brink_is_given_its_margin():
    """A strip door under clay with H/D 1 stands to γH/c of 1.953 to 1.960."""
    ground = {"unit_weight": "18 kN/m3", "friction_angle": 0, "cohesion": "47 kPa"}
    solution = tc.solve(tc.case("trapdoor", ground=ground, door={"width": "5 m", "cover": "5 m"}), model="limit")
    low, high = (solution.quantities[f"strength_factor_{end}"].value for end in ("low", "high"))
    assert 1 < low < 1.960 * 47 / 90 and 1.953 * 47 / 90 < high < 1.031 * low
    assert "about 2 % less strength would bring it down" in solution.notes[0]
    assert any("below 1.25" in warning for warning in solution.warnings)


def test_a_rising_door_has_no_strength_factor():
    case = case_of("trapdoor", SAND, provided_pressure="50 kPa").changed({"door.direction": "up"})
    solution = tc.solve(case, model="limit")
    assert "strength_factor_low" not in solution.quantities
    assert any("no strength factor" in warning for warning in solution.warnings)


@pytest.mark.parametrize(
    ("low", "high", "words", "warns"),
    [
        (10, None, "above 10", False),
        (0, 0.33, "below 0.33", True),
        (0, None, "unknown: the ground may collapse", True),
        (1.24, 1.27, "1.24 to 1.27", True),
        (1.3, 1.33, "24 %", False),
    ],
)
def test_a_strength_factor_in_words(low, high, words, warns):
    factor = {"low": low, "high": high, "blows_out": False, "warnings": []}
    assert words in strength_sentence(case_of("face", SAND, provided_pressure="80 kPa"), factor)
    assert bool(strength_warnings(factor)) == warns
    assert ("strength_factor_high" in strength_quantities(factor)) == (high is not None)


def test_a_bracket_that_misses_its_target_is_a_miss():
    report = tc.run(case_of("trapdoor", SAND, FILL, bracket=0.001, max_elements=100), formula="terzaghi", jobs=1)
    [outcome] = report.results.benchmarks
    assert [(check.name, check.verdict) for check in outcome.comparisons] == [("bracket misses its target", "DIFFERS")]
    assert any("misses its target" in warning for warning in outcome.warnings)


@pytest.mark.parametrize(
    ("ground", "layers", "named"),
    [
        (SAND, [FILL | {"thickness": "0 m"}], "layers.1.thickness"),
        (SAND, [FILL, FILL | {"saturated_unit_weight": "9 kN/m3"}], "layers.2: saturated_unit_weight"),
        (SAND | {"unit_weight": "9 kN/m3", "water_depth": "1 m"}, [], "ground.saturated_unit_weight"),
        (SAND, [FILL] * 13, "layers: there are 13, and the limit is 12"),
        (SAND | {"cohesion_gradient": "2 kPa"}, [], "ground.cohesion_gradient"),
        (SAND, [FILL | {"water_depth": "1 m"}], "water_depth"),
    ],
)
def test_bad_ground_is_named(ground, layers, named):
    with pytest.raises(tc.InputError, match=named):
        case_of("face", ground, *layers)
