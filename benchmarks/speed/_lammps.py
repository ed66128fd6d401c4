"""The trapdoor test in LAMMPS, on a bed of plain round rods, in the rod model's own units and by its protocol.

LAMMPS's contacts are springs, so the overlap allowed sets their stiffness and its cost. It gets its fastest contact
law, a step near the largest that the springs can bear, a thin neighbour skin, and wall checks only near a wall.
"""

import ctypes
import math
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from dem import Apparatus, Material
from dem.rods import FloatArray, Rods
from dem.trapdoor import AT_REST, BALANCED, CRITICAL_DAMPING, RAMP
from dem.units import MODEL_GRAVITY, SMALL_RADIUS, Units

_STEP = 0.5
"""Over √(m/k) of a small rod. At 0.7 the bed never comes to rest."""
_SOUND_SPEED = 1.2
"""Over √(k/m) of a small rod."""
_SKIN = 0.15
_SHEAR_STIFFNESS = 0.5
_CONTACT_DAMPING = 0.2
_EASING_GRAVITY = 0.1
_EASING_PERIODS = 10
_READINGS = 100
_SMALL_MASS = math.pi * SMALL_RADIUS**2
_BASE = ("door", "left", "right")

Engine = Any
"""A `lammps.lammps`. The package is optional, and has no types."""


@dataclass(frozen=True)
class Timed:
    """One run of either engine, from the laid bed to the end of the travel."""

    seconds: float
    steps: float
    overlap: float
    door_load: float
    """Over γH."""
    weight_balance: float


@dataclass(frozen=True)
class _Box:
    """The apparatus in model units."""

    width: float
    cover: float
    door: float
    travel: float

    @property
    def bottom(self) -> float:
        return -self.travel - 3


def start() -> Engine:
    """A LAMMPS instance. Its wheel needs the MPI library of the `mpich` wheel, which is not on the search path."""
    for library in sorted(Path(sys.prefix, "lib").glob("libmpi.*12*"))[:1]:
        with suppress(OSError):
            ctypes.CDLL(str(library), mode=ctypes.RTLD_GLOBAL)
    from lammps import lammps

    return lammps(cmdargs=["-screen", "none", "-log", "none", "-nocite"])


def _stiffness(overburden: float, overlap_limit: float) -> float:
    """The mean contact force over the overlap allowed. Stiffer beds have fewer contacts, which each carry more."""
    return (0.93 + 0.13 * math.log(0.05 / overlap_limit)) * overburden / overlap_limit


def run_door(material: Material, apparatus: Apparatus, bed: Rods, overlap_limit: float, door_speed: float) -> Timed:
    """Settle a laid bed and lower the door, with springs that leave a mean overlap near `overlap_limit`."""
    units = Units.of(material)
    sizes = (apparatus.box_width, apparatus.cover, apparatus.door_width, apparatus.travel)
    box = _Box(*(size / units.length for size in sizes))
    overburden = material.solid_fraction * MODEL_GRAVITY * box.cover
    weight = MODEL_GRAVITY * bed.area.sum()
    stiffness = _stiffness(overburden, overlap_limit)
    frequency = math.sqrt(stiffness / _SMALL_MASS)
    step = _STEP / frequency
    period = 4 * box.cover / (_SOUND_SPEED * frequency)
    speed = door_speed * units.time / units.length

    engine = start()
    _add_rods(engine, bed, box, step)
    _ease(engine, bed, box, stiffness, period, step)
    began = time.process_time()
    _set_contacts(engine, box, stiffness, material.friction)
    _settle(engine, bed, period, step)
    engine.commands_string(f"""
        variable since equal time-{engine.get_thermo("time")}
        variable drop equal -{speed}*((v_since<{RAMP})*v_since^2/{2 * RAMP}+(v_since>={RAMP})*(v_since-{RAMP / 2}))
        run 0 post no
    """)
    readings = []
    overlaps = []
    measuring = 0.0
    for reading in range(1, _READINGS + 1):
        engine.command(f"run {round((box.travel / speed + RAMP / 2) / step / _READINGS)} pre no post no")
        readings.append(_reactions(engine))
        if reading % (_READINGS // 4) == 0:
            paused = time.process_time()
            overlaps.append(_mean_overlap(engine))
            measuring += time.process_time() - paused
    seconds = time.process_time() - began - measuring
    steps = int(engine.get_thermo("step")) - round(_EASING_PERIODS * period / step)
    engine.close()
    on_door, beside = np.mean(readings[_READINGS // 2 :], axis=0).tolist()
    return Timed(seconds, steps, max(overlaps), on_door / (box.door * overburden), float((on_door + beside) / weight))


def _add_rods(engine: Engine, bed: Rods, box: _Box, step: float) -> None:
    """Laid rods overlap a little with no force, which springs cannot. So each loses its share of the mean overlap."""
    engine.commands_string(f"""
        units lj
        dimension 2
        atom_style sphere
        atom_modify sort 1000 4
        boundary f f p
        comm_modify vel yes
        region box block -1 {box.width + 1} {box.bottom} {1.2 * box.cover} -2 2
        create_box 2 box
    """)
    kinds = 1 + (bed.radius > SMALL_RADIUS)
    centres = np.column_stack([bed.x, bed.y, np.zeros(len(bed))])
    engine.create_atoms(len(bed), list(range(1, len(bed) + 1)), kinds.tolist(), centres.ravel().tolist())
    overlap = _overlaps(centres[:, :2], bed.radius).mean()
    for kind, radius in ((1, SMALL_RADIUS), (2, bed.radius.max())):
        engine.command(f"set type {kind} diameter {2 * radius - overlap} mass {math.pi * radius**2}")
    left, right = (box.width - box.door) / 2, (box.width + box.door) / 2
    engine.commands_string(f"""
        timestep {step}
        neighbor {_SKIN} bin
        neigh_modify delay 0 every 5 check yes
        fix move all nve/sphere disc
        region low block INF INF INF 8 INF INF
        region inner block 8 {box.width - 8} INF INF INF INF side out
        group low region low
        group outer region inner
        variable drop equal 0
        region door block {left} {right} {box.bottom} 0 -9 9 side out move NULL v_drop NULL
        region left block -9 {left} {box.bottom} 0 -9 9 side out
        region right block {right} {box.width + 9} {box.bottom} 0 -9 9 side out
        thermo_style custom step time ke
        thermo_modify norm no
    """)


def _set_contacts(engine: Engine, box: _Box, stiffness: float, friction: float) -> None:
    damping = _CONTACT_DAMPING * math.sqrt(stiffness / _SMALL_MASS)
    springs = f"{stiffness} {_SHEAR_STIFFNESS * stiffness} {damping} {damping / 2}"
    engine.commands_string(f"""
        pair_style gran/hooke/history {springs} {friction} 1
        pair_coeff * *
        fix sides outer wall/gran hooke {springs} 0 0 xplane 0 {box.width}
    """)
    for part in _BASE:
        engine.command(f"fix {part} low wall/gran/region hooke/history {springs} {friction} 1 region {part} contacts")


def _set_gravity(engine: Engine, share: float) -> None:
    engine.command(f"fix gravity all gravity {share * MODEL_GRAVITY} vector 0 -1 0")


def _set_damping(engine: Engine, bed: Rods, period: float) -> None:
    drag = CRITICAL_DAMPING * math.tau / period * _SMALL_MASS
    engine.command(f"fix drag all viscous {drag} scale 2 {bed.area.max() / _SMALL_MASS}")


def _ease(engine: Engine, bed: Rods, box: _Box, stiffness: float, period: float, step: float) -> None:
    """Let the overlaps even out, with no friction and little weight. It ends the laying, and so is not timed."""
    _set_contacts(engine, box, stiffness, friction=0)
    _set_gravity(engine, _EASING_GRAVITY)
    _set_damping(engine, bed, period)
    engine.command(f"run {round(_EASING_PERIODS * period / step)} post no")
    for name in ("drag", "sides", *_BASE):
        engine.command(f"unfix {name}")


def _settle(engine: Engine, bed: Rods, period: float, step: float) -> None:
    """As the rod model does: halt the bed when the base first carries its weight, and damp what is left."""
    weight = MODEL_GRAVITY * bed.area.sum()
    _set_gravity(engine, 1)
    engine.command("run 0 post no")
    for _ in range(64):
        engine.command(f"run {math.ceil(period / step / 64)} pre no post no")
        if sum(_reactions(engine)) >= weight:
            break
    _set_damping(engine, bed, period)
    engine.commands_list(["velocity all set 0 0 0", "run 0 post no"])
    for _ in range(160):
        engine.command(f"run {math.ceil(period / step / 8)} pre no post no")
        agitation = engine.get_thermo("ke") / (weight * 2 * SMALL_RADIUS)
        if abs(sum(_reactions(engine)) / weight - 1) < BALANCED and agitation < AT_REST:
            break
    engine.command("unfix drag")


def _reactions(engine: Engine) -> tuple[float, float]:
    """The vertical force from the door, and from the rest of the base."""
    count = engine.get_natoms()
    door, left, right = (engine.numpy.extract_fix(part, 1, 2)[:count, 2].sum() for part in _BASE)
    return float(door), float(left + right)


def _mean_overlap(engine: Engine) -> float:
    """As a share of the small radius."""
    count = engine.get_natoms()
    centres = engine.numpy.extract_atom("x")[:count, :2]
    return float(_overlaps(centres, engine.numpy.extract_atom("radius")[:count]).mean() / SMALL_RADIUS)


def _overlaps(centres: FloatArray, radius: FloatArray) -> FloatArray:
    """Of every pair that touches."""
    first, second = KDTree(centres).query_pairs(2 * radius.max(), output_type="ndarray").T
    overlap = radius[first] + radius[second] - np.hypot(*(centres[first] - centres[second]).T)
    return overlap[overlap > 0]
