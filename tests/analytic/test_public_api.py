"""What every public function promises: keywords, broadcasting, named errors and no NaN."""

import doctest
import inspect
import itertools
from pathlib import Path

import numpy as np
import pytest

from analytic import face, ground_reaction, lining, shaft, trapdoor, tunnel

FUNCTIONS = [
    function
    for package in (face, ground_reaction, lining, shaft, trapdoor, tunnel)
    for function in (getattr(package, name) for name in package.__all__)
    if inspect.isfunction(function)
]
VALUES = {
    **dict.fromkeys(["ground_poisson_ratio", "lining_poisson_ratio", "release", "loosening", "bulking"], 0.3),
    **dict.fromkeys(["friction_angle", "slip_angle", "toe_angle", "plan_angle", "angle"], 33.0),
    **dict.fromkeys(["residual_friction_angle", "wall_friction_angle", "unit_weight", "long_load"], 21.0),
    **dict.fromkeys(["outer_radius", "opening_radius", "width", "long_length", "depth"], 3.0),
    **dict.fromkeys(["radius", "cover", "shaft_depth", "stages", "initial_stress"], 7.0),
    "stage": 2.0,
    "water_pressure": 0.2,
}
CHOICES = {
    "interface": ["no-slip", "full-slip"],
    "loading": ["excavation"],
    "shape": ["strip", "circle"],
    "curve": ["ellipse", "exact"],
    "direction": ["down", "up"],
}
each_function = pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)


def arguments_of(function):
    names = inspect.signature(function).parameters
    # The thick ring takes a shear strain only in place of its stresses; the ovaling's own tests cover that.
    others = {*CHOICES, "on_the_way_down", *(["shear_strain"] if "loading" in names else [])}
    numbers = {name: VALUES.get(name, 0.7) for name in names if name not in others}
    return numbers, {name: CHOICES[name][-1] for name in names if name in CHOICES}


def outputs(result):
    """Every number that a result offers, by name."""
    if isinstance(result, np.ndarray | np.generic):
        return {"": result}
    found = {}
    for name in (name for name in dir(result) if not name.startswith("_") and name != "warnings"):
        value = getattr(result, name)
        if not callable(value):
            found |= {f"{name}.{key}": inner for key, inner in outputs(value).items()}
        elif list(inspect.signature(value).parameters) == ["angle"]:
            found[name] = value(angle=20)
    return found


@each_function
def test_every_numeric_argument_broadcasts(function):
    numbers, choices = arguments_of(function)
    assert {parameter.kind for parameter in inspect.signature(function).parameters.values()} == {
        inspect.Parameter.KEYWORD_ONLY
    }
    single = outputs(function(**numbers, **choices))
    assert all(isinstance(value, float | np.bool_) for value in single.values())
    for name, value in numbers.items():
        other = value + 1 if name.startswith("stage") else value * 1.1
        second = outputs(function(**numbers | {name: other}, **choices))
        for key, values in outputs(function(**numbers | {name: [[value], [other]]}, **choices)).items():
            np.testing.assert_allclose(values, [[single[key]], [second[key]]], rtol=1e-10, strict=True, err_msg=name)
    assert all(value.shape == (0,) for value in outputs(function(**numbers | {name: []}, **choices)).values())


@each_function
def test_impossible_input_names_the_argument_and_its_range(function):
    numbers, choices = arguments_of(function)
    for name, bad in itertools.product(numbers, [np.nan, -np.inf, "3 m", 1j, [1.0, None]]):
        with pytest.raises(ValueError, match=rf"^{name} must be .*in [\[(].*; got "):
            function(**numbers | {name: bad}, **choices)
    for name in numbers.keys() - {"angle", "position"}:
        with pytest.raises(ValueError, match=rf"^{name} must be in .*; got -2 at index 1$"):
            function(**numbers | {name: [numbers[name], -2]}, **choices)
    for name in choices:
        with pytest.raises(ValueError, match=rf"^{name} must be '.*; got 'other'"):
            function(**numbers, **choices | {name: "other"})


@each_function
def test_edges_give_numbers_or_a_named_refusal(function):
    numbers, choices = arguments_of(function)
    random, solved = np.random.default_rng(0), 0
    for _ in range(60):
        changed = {name: random.choice(CHOICES[name]).item() for name in choices}
        for name in random.choice(list(numbers), 2):
            changed[name] = random.choice([0, 0, 1e-9, 89.99] if name.endswith("angle") else [0, 0, 1e-9, 0.5, 1, 1e4])
        try:
            result = function(**numbers | changed)
        except ValueError as error:
            overflows = changed.get("friction_angle") == 89.99 and "toe_angle" in numbers
            assert str(error).split()[0] in numbers or (overflows and "floating point" in str(error)), changed
            continue
        solved += 1
        assert not np.isnan(list(outputs(result).values())).any(), changed
        assert np.isfinite(list(outputs(result).values())).all() or getattr(result, "warnings", True), changed
    assert solved > 5


def test_an_overflow_is_an_error():
    with pytest.raises(ValueError, match="range of floating point"):
        trapdoor.terzaghi(width=1e300, cover=1e300, unit_weight=1e300, friction_angle=30)


def test_shapes_that_do_not_broadcast_are_named():
    with pytest.raises(ValueError, match=r"width \(2,\), cover \(3,\)"):
        trapdoor.terzaghi(width=[1, 2], cover=[1, 2, 3], unit_weight=20, friction_angle=30)


def test_a_unit_is_never_dropped():
    import pint

    with pytest.raises(ValueError, match="width must be plain numbers"):
        trapdoor.terzaghi(width=pint.Quantity(100, "mm"), cover=1, unit_weight=20, friction_angle=30)


@pytest.mark.parametrize("page", ["face", "lining", "shaft", "trapdoor"])
def test_the_manual_shows_what_the_functions_return(page):
    path = Path(__file__).parents[2] / "docs" / f"{page}.md"
    failed, attempted = doctest.testfile(str(path), module_relative=False, encoding="utf-8")
    assert attempted > 0 == failed
