import math

import numpy as np
import pytest

from dem import Material
from dem.assembly import Assembly
from dem.rods import Rods
from dem.units import MODEL_GRAVITY


def one_rod(material, height=0.995):
    assembly = Assembly(material, Rods(*np.array([[0.0], [height], [0.0], [1.0]])), step=0.4, iterations=30)
    return assembly, assembly.add_wall(-500, 500, -3, 0, rough=True)


def acceleration_on_slope(material, slope):
    """Of a rod on a level floor under gravity that leans by `slope`, over the gravity normal to the floor."""
    assembly, _ = one_rod(material)
    assembly.advance()
    assembly._space.gravity = (slope * MODEL_GRAVITY, -MODEL_GRAVITY)
    places = []
    for _ in range(3):
        for _ in range(5):
            assembly.advance()
        places.append(assembly.rods().x[0])
    return np.diff(places, 2)[0] / (50 * 0.4) ** 2 / MODEL_GRAVITY


def test_a_floor_feels_the_weight_of_a_rod():
    assembly, floor = one_rod(Material(friction=0.5))
    assembly.advance()
    assert assembly.advance([floor])[0] == pytest.approx([0, -math.pi * MODEL_GRAVITY])
    assert assembly.contacts().normal_force == pytest.approx([math.pi * MODEL_GRAVITY])
    assert assembly.contacts().overlap == pytest.approx([0.005])


@pytest.mark.parametrize(
    ("friction", "rolling_resistance", "slope", "expected"),
    [
        (0.5, 0.0, 0.3, 0.3 * 2 / 3),
        (0.5, 0.2, 0.18, 0.0),
        (0.5, 0.2, 0.35, (0.35 - 0.2) * 2 / 3),
        (0.3, 1.0, 0.45, 0.45 - 0.3),
    ],
    ids=["rolls freely", "is held", "rolls against resistance", "slides"],
)
def test_a_rod_on_a_slope_obeys_mechanics(friction, rolling_resistance, slope, expected):
    material = Material(friction=friction, rolling_resistance=rolling_resistance)
    assert acceleration_on_slope(material, slope) == pytest.approx(expected, abs=1e-3)


def test_a_position_that_is_not_finite_is_never_returned():
    assembly, _ = one_rod(Material(friction=0.5))
    assembly.wall(0).angle = math.nan
    with pytest.raises(ArithmeticError, match="not finite"):
        assembly.rods()
