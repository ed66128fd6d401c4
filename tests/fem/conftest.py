import pytest


@pytest.fixture
def physics():
    return {
        "ground_modulus": 7e7,
        "ground_poisson_ratio": 0.31,
        "lining_modulus": 2.3e9,
        "lining_poisson_ratio": 0.17,
        "vertical_stress": 4e5,
        "lateral_ratio": 0.6,
        "interface": "no-slip",
        "loading": "excavation",
    }


@pytest.fixture
def circle(physics):
    return physics | {"outer_radius": 3.0, "thickness": 0.45}
