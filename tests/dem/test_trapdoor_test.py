from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from dem import MATERIALS, Apparatus, Solver, trapdoor_test
from dem.laying import lay_bed
from dem.trapdoor import lay

BOX = Apparatus(cover=0.1, box_width=0.25, travel=4e-3)


@cache
def bed(name, seed=0, direction="down"):
    material = MATERIALS[name].material.scaled(3)
    return trapdoor_test(material=material, apparatus=replace(BOX, direction=direction), seed=seed, pictures=2)


@pytest.mark.parametrize("name", MATERIALS)
def test_a_bed_is_sound(name):
    test = bed(name)
    assert test.settled
    assert test.weight_balance == pytest.approx(1, abs=0.01)
    assert 0 < test.overlap < 0.05
    assert test.solid_fractions == pytest.approx(MATERIALS[name].material.solid_fraction, abs=0.015)
    assert test.bed_pressure == pytest.approx(21e3 * 0.1, rel=0.03)
    assert test.travel[[0, -1]] == pytest.approx([0, 4e-3])


@pytest.mark.parametrize("name", MATERIALS)
def test_a_lowered_door_sheds_its_load_to_the_blocks_beside_it(name):
    test = bed(name)
    assert test.door_pressures[0] == pytest.approx(2100, rel=0.2)
    assert 0.25 * 2100 < test.door_pressure < 0.75 * 2100
    assert test.block_pressures[test.second_half][:, [2, 7]].mean() > 1.2 * 2100


def test_a_deep_dense_bed_settles_at_once_and_is_packed_alike_at_every_depth():
    """With the loose beds' slop this one creeps, and is not at rest after thousands of steps."""
    material = MATERIALS["adachi"].material
    column = Apparatus(cover=0.3, door_width=0.016, box_width=0.024, travel=1e-4)
    solver = replace(Solver.lean(material, column), door_speed=0.01)
    test = trapdoor_test(material=material, apparatus=column, solver=solver)
    assert test.settled
    assert test.steps < 300
    lower, upper = np.array_split(test.solid_fractions, 2)
    assert lower.mean() == pytest.approx(upper.mean(), abs=0.005)


def test_a_rising_door_attracts_load():
    assert bed("round", direction="up").door_pressure > 1.25 * 2100


def test_rods_on_the_door_follow_it_and_rods_at_the_walls_stay():
    first, last = bed("round").pictures
    x, y = last.centres.T
    assert not first.displacements.any()
    assert np.median(last.displacements[(np.abs(x) < 0.02) & (y < 0.005), 1]) == pytest.approx(-4e-3, rel=0.05)
    assert np.abs(last.displacements[(np.abs(x) > 0.11) & (y < 0.03)]).max() < 0.5e-3


def test_a_seed_fixes_every_number_and_another_seed_gives_others():
    assert np.array_equal(bed.__wrapped__("round").block_pressures, bed("round").block_pressures)
    assert bed("round", seed=1).door_pressure != bed("round").door_pressure


def test_rigid_rods_have_no_scale_of_their_own():
    material = replace(MATERIALS["round"].material.scaled(3 * 64), unit_weight=17e3)
    large = Apparatus(cover=6.4, door_width=6.4, box_width=16, travel=64 * 4e-3)
    test = trapdoor_test(material=material, apparatus=large)
    assert test.door_pressure / (17e3 * 6.4) == pytest.approx(bed("round").door_pressure / 2100)


@pytest.mark.parametrize("solid_fraction", [0.78, 0.81])
def test_laying_reaches_the_solid_fraction_at_every_depth(solid_fraction):
    material = replace(MATERIALS["stand-in"].material, solid_fraction=solid_fraction)
    rods = lay_bed(material, width=40, height=100, random=np.random.default_rng(0), looser_by=0)
    bands = [rods.solid_fraction(1.5, 38.5, bottom, bottom + 30) for bottom in (2, 32, 62)]
    assert bands == pytest.approx([solid_fraction] * 3, abs=0.01)
    assert rods.area[rods.radius < 1].sum() / rods.area.sum() == pytest.approx(0.6, abs=0.03)


def test_the_stresses_from_the_contacts_balance_the_weight_above_them():
    stresses = bed("round").stresses
    depths = 0.1 - (stresses.up[1:] + stresses.up[:-1]) / 2
    assert stresses.at_rest[1].mean(axis=1) == pytest.approx(21e3 * depths, abs=0.07 * 2100)
    # The shear on the planes above the door's edges carries what the door has lost.
    carried = 2 * stresses.moving[2, :, 3:5].mean()
    assert carried == pytest.approx(2100 - bed("round").door_pressure, rel=0.25)


def test_a_graded_bed_has_true_rods_near_the_door_and_the_same_weight_everywhere():
    material, box = MATERIALS["measured"].material, Apparatus(cover=0.05, door_width=0.04, box_width=0.3, far_scale=2)
    rods = lay(material, box, seed=0)
    assert set(rods.radius[np.abs(rods.x - 150) < 35].round(6)) == {0.8, 1.5}
    assert rods.radius.max() == pytest.approx(3)
    assert len(rods) == pytest.approx(box.rod_count(material), rel=0.05)
    assert [rods.solid_fraction(x, x + 90, 3, 41) for x in (10, 105, 200)] == pytest.approx([0.793] * 3, abs=0.015)


def test_a_mirrored_bed_is_the_narrow_one_in_a_box_twice_as_wide():
    material = MATERIALS["round"].material.scaled(3)
    wide = trapdoor_test(material=material, apparatus=replace(BOX, box_width=0.5), mirrored=True, pictures=2)
    middle = wide.pictures[0].radii[np.abs(wide.pictures[0].centres[:, 0]) < 0.125]
    assert np.array_equal(np.sort(middle), np.sort(bed("round").pictures[0].radii))
    assert wide.settled
    assert wide.bed_pressure == pytest.approx(bed("round").bed_pressure, rel=0.02)


def test_the_lean_settings_are_as_stiff_as_the_default():
    material, box = MATERIALS["measured"].material, Apparatus(cover=0.4)
    default, lean = Solver.suited_to(material, box), Solver.lean(material, box)
    assert lean.iterations / lean.step**2 == pytest.approx(default.iterations / default.step**2)
    assert lean.door_speed == pytest.approx(2 * default.door_speed)
