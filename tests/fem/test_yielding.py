"""The lining in ground that yields."""

import math

import meshio
import numpy as np
import pytest

from benchmarks.problems.lining.studies._fem_plain_meshes import read_ring
from fem import ground_reaction, lining, yielding
from fem.yielding import stage

SHAPE = {"outer_radius": 5.0, "thickness": 0.2}
ROCK = {
    "ground_modulus": 1.5e9,
    "ground_poisson_ratio": 0.3,
    "lining_modulus": 15e9,
    "lining_poisson_ratio": 0.2,
    "vertical_stress": 6e6,
    "lateral_ratio": 0.7,
    "interface": "no-slip",
    "loading": "excavation",
    "release": 0.6,
    "friction_angle": 26,
    "cohesion": 350e3,
    "dilation_angle": 5,
}
CLAY = ROCK | {"friction_angle": 0, "dilation_angle": 0, "cohesion": 1.5e6, "ground_poisson_ratio": 0.5}
ANGLES = np.arange(0.0, 360.0, 15.0)


@pytest.fixture(scope="module")
def rock():
    return yielding.solve(**ROCK | SHAPE, sectors=12)


@pytest.mark.parametrize(
    "change",
    [
        {"release": 0.3, "interface": "full-slip", "ground_poisson_ratio": 0.5},
        {"loading": "external", "water_pressure": 1e5},
        {"axis_depth": 9.0, "release": 0.4, "water_depth": 8.0, "water_unit_weight": 9810},
        {"tension": False, "interface": "full-slip", "water_pressure": 2e5, "release": 0.6},
        {"thickness": 0.0},
    ],
)
def test_strong_ground_gives_the_elastic_answers_within_the_estimate(circle, change):
    result = yielding.solve(**circle | change, friction_angle=0, cohesion=1e12, sectors=12)
    elastic = lining.solve(**circle | change, estimate=False).ring(angle=ANGLES)
    ring = result.ring(angle=ANGLES)
    assert ring.keys() == elastic.keys()
    for name in ("thrust", "moment", "wall_displacement"):
        error = np.abs(ring[name] - elastic[name]).max()
        assert error <= min(result.errors[name], 0.01 * np.abs(elastic[name]).max())
    assert not result.yielded
    assert result.yielded_zone() == []
    assert result.quantities["plastic_radius_crown"] == pytest.approx(3)


def test_an_even_stress_gives_the_ground_reaction():
    result = yielding.solve(**ROCK | SHAPE | {"lateral_ratio": 1.0}, sectors=16).quantities
    ring = ground_reaction.Lining(thickness=0.2, modulus=15e9, poisson_ratio=0.2, release=0.6)
    strength = ground_reaction.MohrCoulomb(friction_angle=26, cohesion=350e3)
    opening = ground_reaction.Opening(
        radius=5, initial_stress=6e6, modulus=1.5e9, poisson_ratio=0.3, strength=strength, dilation_angle=5, lining=ring
    )
    line = ground_reaction.excavate(opening)
    assert result["thrust_crown"] == pytest.approx(5 * line.support_pressure.value, rel=0.005)
    assert result["wall_displacement_springline"] == pytest.approx(line.wall_displacement.value, rel=0.005)
    assert result["plastic_radius_crown"] == pytest.approx(line.plastic_radius.value, rel=0.005)


def test_the_ground_yields_on_its_effective_stress():
    stiff = ROCK | SHAPE | {"lining_modulus": 1e15, "sectors": 12}
    dry = yielding.solve(**stiff).quantities
    wet = yielding.solve(**stiff | {"vertical_stress": 8e6, "water_pressure": 2e6}).quantities
    assert wet["plastic_radius_springline"] == pytest.approx(dry["plastic_radius_springline"], rel=1e-3)
    assert wet["thrust_crown"] == pytest.approx(dry["thrust_crown"] + 5 * 2e6, rel=1e-3)


def test_unlined_clay_yields_within_galins_ellipse():
    result = yielding.solve(**CLAY | {"lateral_ratio": 0.9}, outer_radius=5, thickness=0, sectors=20)
    radius = 5 * math.exp(5.7 / 3 - 0.5)
    assert result.quantities["plastic_radius_springline"] == pytest.approx(1.2 * radius, rel=0.02)
    assert result.quantities["plastic_radius_crown"] == pytest.approx(0.8 * radius, rel=0.02)
    assert "inner_hoop_stress_crown" not in result.quantities


def test_squeezing_rock_has_the_forces_of_an_independent_trial_on_triangles(rock):
    assert rock.quantities["thrust_crown"] == pytest.approx(4690e3, rel=0.01)
    assert rock.quantities["thrust_springline"] == pytest.approx(7260e3, rel=0.01)
    assert any("shear bands" in warning for warning in rock.warnings)


def test_the_zone_and_the_vtu_show_the_same_yield(rock, tmp_path):
    corners = np.concatenate(rock.yielded_zone())
    on_springline = corners[np.abs(corners[:, 1]) < 1e-9, 0]
    assert on_springline.max() == pytest.approx(rock.quantities["plastic_radius_springline"], rel=1e-3)
    (tmp_path / "fields.vtu").write_bytes(rock.vtu())
    fields = meshio.read(tmp_path / "fields.vtu")
    radius = np.hypot(*fields.points[:, :2].T)
    assert radius[fields.point_data["yielded"] == 1].max() == pytest.approx(np.hypot(*corners.T).max(), rel=0.05)
    assert fields.point_data["stress_zz"][radius.argmax()] == pytest.approx(0.7 * 6e6, rel=1e-3)


@pytest.mark.parametrize(
    ("kind", "sectors", "quarters"), [("triangle6", 10, 1), ("quad9", 8, 2), ("quad8", 6, 4), ("quad", 24, 1)]
)
def test_a_users_mesh_gives_the_built_in_answers(rock, kind, sectors, quarters):
    tunnel = read_ring(SHAPE, kind=kind, sectors=sectors, quarters=quarters)
    result = yielding.solve_mesh(mesh=tunnel, **ROCK, estimate=False)
    for name in ("thrust_crown", "thrust_springline", "wall_displacement_springline"):
        assert result.quantities[name] == pytest.approx(rock.quantities[name], rel=0.03)
    assert result.quantities["plastic_radius_springline"] == pytest.approx(7.9, rel=0.05)


def test_a_small_mesh_has_an_estimate_and_warns_that_the_yield_reaches_its_boundary():
    told = []
    tunnel = read_ring(SHAPE, kind="quad8", sectors=4, reach=1.5, rings=3)
    result = yielding.solve_mesh(mesh=tunnel, **ROCK | {"release": 0.3}, progress=told.append)
    assert result.errors["thrust_crown"] > 0
    assert any("reaches the mesh's outer boundary" in warning for warning in result.warnings)
    assert any(line.endswith("unlined, release 0.30") for line in told)


def test_a_shallow_tunnel_collapses_at_the_published_load():
    # Wilson, Abbo, Sloan and Lyamin (2011, second-hand): weightless clay under a cover of one diameter fails at 2.44 c.
    shallow = CLAY | SHAPE | {"axis_depth": 15.0, "unit_weight": 0.0, "lateral_ratio": 1.0, "release": 0.8}
    with pytest.raises(
        yielding.CollapseError, match=r"collapses before a lining is placed.* release of 0\.6"
    ) as caught:
        yielding.solve(**shallow, sectors=12)
    assert caught.value.release == pytest.approx(2.44 / 4, abs=0.015)


@pytest.mark.parametrize(("release", "message"), [(0.6, "not at 0.6: Newton"), (0.0, "after the lining was placed")])
def test_a_solve_that_does_not_converge_gives_no_answer(monkeypatch, release, message):
    monkeypatch.setattr(stage, "_ITERATIONS", 1)
    with pytest.raises(yielding.NotConvergedError, match=message) as caught:
        yielding.solve(**ROCK | SHAPE | {"release": release}, sectors=12)
    assert not isinstance(caught.value, yielding.CollapseError)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"lateral_ratio": 0.2}, "cannot carry its initial stress"),
        ({"dilation_angle": 30}, "from 0 to friction_angle = 26"),
        ({"friction_angle": 0, "cohesion": 0}, "above 0 without friction"),
        ({"sectors": 3}, "from 12 to 64"),
        ({"thickness": 1e-4}, "thickness"),
    ],
)
def test_impossible_ground_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        yielding.solve(**ROCK | SHAPE | change)


def test_linear_triangles_are_refused():
    with pytest.raises(ValueError, match="linear triangles lock"):
        yielding.solve_mesh(mesh=read_ring(SHAPE, kind="triangle", sectors=8), **ROCK)
