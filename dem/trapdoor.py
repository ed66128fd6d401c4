"""The trapdoor test: lay a bed, let it take its weight, move the door and read the load blocks."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from dem.apparatus import DOOR_BLOCKS, Apparatus, Solver, require_feasible
from dem.assembly import STRIDE, Assembly
from dem.checks import require_whole
from dem.grading import Grading
from dem.internals import solver_name
from dem.laying import lay_bed
from dem.material import Material
from dem.pictures import Picture, take_picture
from dem.rods import FloatArray, Rods
from dem.stresses import cell_stresses
from dem.units import MODEL_GRAVITY, Units, large_radius

# Model units.
_WALL = 3.0
RAMP = 20.0
DAMPING = 1.2
CRITICAL_DAMPING = 2.0
BALANCED = 0.005
AT_REST = 1e-4
_MOST_PERIODS = 20
_BAND = 8
"""The least depth of a band whose solid fraction is measured, in large diameters."""
_CELLS_PER_DOOR = 8
_STRESSED_DOORS = 2
"""How far from the door's centre stresses are measured."""
_READINGS_PER_STRESS = 3


@dataclass(frozen=True)
class Stresses:
    """σx, σy and τ by row and column of a grid, from the contact forces, with both sides of the door averaged."""

    across: FloatArray
    """The columns' edges, from the door's centre."""
    up: FloatArray
    """The rows' edges, from the base."""
    at_rest: FloatArray
    moving: FloatArray
    """The mean over the second half of the travel."""


@dataclass(frozen=True)
class TrapdoorTest:
    """What one bed did, in SI. Each reading is a mean over the steps since the one before; the first is at rest."""

    travel: FloatArray
    block_edges: FloatArray
    """From the door's centre."""
    block_pressures: FloatArray
    """A row for each reading and a column for each block."""
    bed_pressure: float
    """The rods' weight over the box's width."""
    rod_count: int
    solid_fraction: float
    solid_fractions: FloatArray
    """Of equal bands from the base up, before the door moves. A graded bed has those of its true rods, and last
    that of the whole bed."""
    overlap: float
    """The mean over all contacts as a share of the small radius, at its largest while the door moves."""
    settled: bool
    steps: int
    solver: Solver
    contact_solver: str
    pictures: tuple[Picture, ...]
    stresses: Stresses | None = None

    @property
    def door_pressures(self) -> FloatArray:
        """The door's mean pressure at each reading."""
        first = (self.block_edges.size - 1 - DOOR_BLOCKS) // 2
        return self.block_pressures[:, first : first + DOOR_BLOCKS].mean(axis=1)

    @property
    def second_half(self) -> np.ndarray:
        """Which readings were taken in the second half of the travel."""
        return self.travel > self.travel[-1] / 2 * (1 + 1e-9)

    @property
    def door_pressure(self) -> float:
        """The mean over the second half of the travel."""
        return float(self.door_pressures[self.second_half].mean())

    @property
    def weight_balance(self) -> float:
        """Vertical reactions over weight while the door moves: the worse of the travel's two halves."""
        reactions = np.average(self.block_pressures, axis=1, weights=np.diff(self.block_edges)) / self.bed_pressure
        halves = reactions[self.second_half].mean(), reactions[~self.second_half][1:].mean()
        return float(max(halves, key=lambda balance: abs(balance - 1)))


def trapdoor_test(
    *,
    material: Material,
    apparatus: Apparatus,
    seed: int = 0,
    solver: Solver | None = None,
    pictures: int = 0,
    mirrored: bool = False,
) -> TrapdoorTest:
    """Run one bed. The same seed gives the same numbers on the same machine.

    `pictures` asks for that many views of the rods and their contacts, the last at the end of the travel.
    A `mirrored` bed is that of a box half as wide, continued by its mirror images, so that the two make a pair.
    """
    require_whole("seed", seed, 0)
    require_whole("pictures", pictures, 0, 100)
    require_feasible(material, apparatus, solver)
    bed = (_lay_mirrored if mirrored else lay)(material, apparatus, seed)
    return run_door(material, apparatus, solver or Solver.suited_to(material, apparatus), bed, pictures)


def lay(material: Material, apparatus: Apparatus, seed: int) -> Rods:
    """A seed's bed, in model units. It does not depend on the solver, so runs that differ only in that are pairs."""
    length = Units.of(material).length
    width, cover = apparatus.box_width / length, apparatus.cover / length
    # Beds of different covers are independent even when they share a seed.
    random = np.random.default_rng([int(seed), round(cover)])
    return lay_bed(material, width=width, height=cover, random=random, grading=apparatus.grading(material, length))


def _lay_mirrored(material: Material, apparatus: Apparatus, seed: int) -> Rods:
    """A smooth wall is a plane of symmetry, so each rod that touched one now touches its own image."""
    middle = lay(material, replace(apparatus, box_width=apparatus.box_width / 2), seed)
    half = apparatus.box_width / 2 / Units.of(material).length
    bed = middle.mirrored(0) + middle + middle.mirrored(half)
    bed = replace(bed, x=bed.x + half / 2)
    # The new walls cut through rods. Those that are mostly inside stay, and are eased clear as the bed settles.
    inside = np.abs(bed.x - half) < half - bed.radius * material.reach / 2
    return bed[inside].in_strips(2 * large_radius(material))


def run_door(material: Material, apparatus: Apparatus, solver: Solver, bed: Rods, pictures: int = 0) -> TrapdoorTest:
    """The test on a bed that has been laid, in model units."""
    units = Units.of(material)
    width, cover, travel = (size / units.length for size in (apparatus.box_width, apparatus.cover, apparatus.travel))
    edges = apparatus.block_edges / units.length + width / 2
    assembly = Assembly(material, bed, step=solver.step / units.time, iterations=solver.iterations)
    assembly.add_wall(-_WALL, 0, -_WALL, 2 * cover)
    assembly.add_wall(width, width + _WALL, -_WALL, 2 * cover)
    blocks = [assembly.add_wall(left, right, -_WALL - travel, 0, rough=True) for left, right in pairwise(edges)]
    door = [assembly.wall(block) for block in blocks[(len(blocks) - DOOR_BLOCKS) // 2 :][:DOOR_BLOCKS]]
    weight = MODEL_GRAVITY * bed.area.sum()

    # The period of the bed's slowest vibration, from the speed of sound that the solver's iterations give it.
    period = max(4 * cover * assembly.step / math.sqrt(solver.iterations), 2 * STRIDE * assembly.step)
    if material.densest:
        _load_at_once(assembly, blocks, weight, period)
    else:
        _load_gradually(assembly, period)
    at_rest, settled = _come_to_rest(assembly, blocks, weight, period)
    start = assembly.rods()
    across, up = _grid(apparatus, units.length)

    def stress() -> FloatArray:
        return cell_stresses(assembly.rods(), assembly.contacts(), centre=width / 2, across=across, up=up)

    resting_stress = stress()

    speeds = door_speeds(travel, solver.door_speed * units.time / units.length, assembly.step)
    sign = -1 if apparatus.direction == "down" else 1
    upcoming = iter(speeds.tolist())

    def drive() -> None:
        speed = sign * next(upcoming)
        for block in door:
            block.velocity = (0, speed)

    travelled = np.append(0, np.cumsum(speeds)[STRIDE - 1 :: STRIDE] * assembly.step) * units.length
    # The arch forms early, so the pictures crowd there.
    pictured = set(np.round(np.linspace(1, 0, pictures) ** 2 * (travelled.size - 1)).astype(int).tolist())
    forces = [at_rest]
    overlaps = []
    views = []
    stresses = []
    for reading, distance in enumerate(travelled):
        if reading:
            forces.append(-assembly.advance(blocks, drive)[:, 1])
        if reading % 10 == 0 or reading == travelled.size - 1:
            overlaps.append(assembly.contacts().mean_overlap)
        if distance > travelled[-1] / 2 and (travelled.size - 1 - reading) % _READINGS_PER_STRESS == 0:
            stresses.append(stress())
        if reading in pictured:
            views.append(take_picture(assembly, start, units, travel=distance, centre=width / 2))
    bands = _solid_fractions(start, apparatus.grading(material, units.length), cover, 2 * large_radius(material))
    return TrapdoorTest(
        travel=travelled,
        block_edges=apparatus.block_edges,
        block_pressures=np.array(forces) / np.diff(edges) * units.stress,
        bed_pressure=float(weight / width * units.stress),
        rod_count=len(bed),
        solid_fraction=float(bands.mean()),
        solid_fractions=bands,
        overlap=max(overlaps),
        settled=settled,
        steps=assembly.steps_taken,
        solver=solver,
        contact_solver=solver_name(),
        pictures=tuple(views),
        stresses=Stresses(
            across * units.length, up * units.length, resting_stress * units.stress, np.mean(stresses, 0) * units.stress
        ),
    )


def _grid(apparatus: Apparatus, unit: float) -> tuple[FloatArray, FloatArray]:
    """The edges of the cells in which stress is measured. One is at the door's edge, and none is beyond the wall."""
    cell = apparatus.door_width / _CELLS_PER_DOOR
    columns = min(_STRESSED_DOORS * _CELLS_PER_DOOR, math.floor(apparatus.box_width / 2 / cell + 1e-9))
    rows = max(1, round(apparatus.cover / cell))
    return cell / unit * np.arange(columns + 1.0), np.linspace(0, apparatus.cover / unit, rows + 1)


def door_speeds(travel: float, speed: float, step: float) -> FloatArray:
    """The door's speed in each step. It starts gently, since a jolt rings, and ends at `travel` after whole strides."""
    ramp = min(RAMP, travel / speed / 2)
    count = STRIDE * round((travel / speed + ramp / 2) / (STRIDE * step))
    shape = np.minimum((np.arange(count) + 0.5) * step / ramp, 1)
    return shape * travel / (shape.sum() * step)


def _load_at_once(assembly: Assembly, blocks: list[int], weight: float, period: float) -> None:
    """Let the bed sag under its whole weight, and halt it when the base first carries that weight.

    That is a quarter of a period later, when every mode of an elastic column passes through its position of rest.
    """
    carried = 0.0
    while carried < weight and assembly.time < period:
        carried = assembly.step_once(blocks)
    assembly.halt()
    assembly.set_damping(CRITICAL_DAMPING * math.tau / period)


def _load_gradually(assembly: Assembly, period: float) -> None:
    """Raise gravity over one period, which leaves no vibration and does not shake a loose bed down."""
    assembly.set_damping(DAMPING * math.tau / period)
    while assembly.time < period:
        assembly.advance(before_step=lambda: assembly.set_gravity(min(1.0, (assembly.time + assembly.step) / period)))


def _come_to_rest(assembly: Assembly, blocks: list[int], weight: float, period: float) -> tuple[FloatArray, bool]:
    """Go on until the bed is still, and take the damping off. Gives the blocks' forces, and whether it became still."""
    calm = 0
    while calm < 2 and assembly.time < _MOST_PERIODS * period:
        forces = -assembly.advance(blocks)[:, 1]
        still = abs(forces.sum() / weight - 1) < BALANCED and assembly.agitation() < AT_REST
        calm = calm + 1 if still else 0
    assembly.set_damping(0)
    return forces, calm == 2


def _solid_fractions(rods: Rods, grading: Grading, cover: float, large: float) -> FloatArray:
    """By bands, clear of the walls, the base and the surface, where rods cannot pack as they do in the bulk."""
    width = 2 * grading.centre
    count = max(1, math.floor((cover - 2 * large) / (_BAND * large)))
    levels = np.linspace(large / 2, cover - 1.5 * large, count + 1)
    bands = [rods.solid_fraction(*grading.true_span(width, large / 2), *band) for band in pairwise(levels)]
    if grading.most > 1:
        margin = grading.most * large / 2
        bands.append(rods.solid_fraction(margin, width - margin, margin, cover - 3 * margin))
    return np.array(bands)
