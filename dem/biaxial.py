"""The biaxial test: a sample laid as the trapdoor's beds are, squeezed between smooth platens without gravity."""

import math
from dataclasses import dataclass

import numpy as np

from dem.apparatus import rod_count
from dem.assembly import STRIDE, Assembly
from dem.checks import require, require_whole
from dem.laying import lay_bed
from dem.material import Material
from dem.rods import FloatArray, Rods
from dem.units import MODEL_GRAVITY, SMALL_RADIUS, Units, large_radius

_INERTIAL_NUMBER = 1.5e-3
_WINDOW = 0.02
"""The span of axial strain over which stress is averaged to find its peak."""

# Model units.
_WALL = 3.0
_ITERATIONS = 40
_STEP = 0.4
_REFERENCE_PRESSURE = 100 * 0.793 * MODEL_GRAVITY
"""The pressure at which the trapdoor test uses that step with those iterations."""
_LOADING_STRIDES = 15
_RESTING_STRIDES = 10
_DAMPING_PER_STEP = 0.05
_FIRST_ALLOWANCE = 0.008
_ACCEPTED = 0.008
_TRIES = 4


@dataclass(frozen=True)
class BiaxialTest:
    """What one sample did, in SI. Compression and contraction are positive; strains are logarithmic."""

    axial_strain: FloatArray
    volume_strain: FloatArray
    axial_stress: FloatArray
    lateral_stress: FloatArray
    solid_fraction: float
    """Under the confining pressure, before shearing."""
    overlap: float
    """The mean over all contacts at the end, as a share of the small radius."""
    rod_count: int

    def _peak(self) -> slice:
        """The window of strain in which the mean stress ratio is highest."""
        size = max(2, round(_WINDOW / self.axial_strain[-1] * self.axial_strain.size))
        first = int(np.convolve(self.axial_stress / self.lateral_stress, np.ones(size), "valid").argmax())
        return slice(first, first + size)

    @property
    def peak_stresses(self) -> tuple[float, float]:
        """The axial and the lateral stress at the peak."""
        return float(self.axial_stress[self._peak()].mean()), float(self.lateral_stress[self._peak()].mean())

    @property
    def friction_angle(self) -> float:
        """sin φ = (σ1 − σ3) / (σ1 + σ3) at the peak, in degrees."""
        major, minor = self.peak_stresses
        return math.degrees(math.asin((major - minor) / (major + minor)))

    @property
    def dilation_angle(self) -> float:
        """sin ψ = −dεv / (dε1 − dε3) at the peak, in degrees; negative if the sample contracts."""
        slope = np.polyfit(self.axial_strain[self._peak()], self.volume_strain[self._peak()], 1)[0]
        return math.degrees(math.asin(np.clip(-slope / (2 - slope), -1, 1)))


def biaxial_test(
    *, material: Material, pressure: float, seed: int = 0, rods: int = 1200, strain: float = 0.12
) -> BiaxialTest:
    """Shear a sample of about `rods` rods, twice as high as wide, to an axial `strain` under a confining `pressure`."""
    require("pressure", pressure, 0, above=True)
    require_whole("seed", seed, 0)
    require_whole("rods", rods, 200, 20_000)
    require("strain", strain, 2 * _WINDOW, 0.3)
    units = Units.of(material)
    width = math.sqrt(rods / rod_count(material, width=1, height=2)) / units.length
    confining = pressure / units.stress
    random = np.random.default_rng([int(seed), round(1e3 * confining)])
    cell = _prepare(material, width, confining, random)
    solid_fraction = cell.solid_fraction()
    first_width, first_height = cell.size()
    across, up, axial, lateral = cell.shear(strain).T
    return BiaxialTest(
        axial_strain=np.log(first_height / up),
        volume_strain=np.log(first_height * first_width / (up * across)),
        axial_stress=axial / across * units.stress,
        lateral_stress=lateral / up * units.stress,
        solid_fraction=solid_fraction,
        overlap=cell.assembly.contacts().mean_overlap,
        rod_count=len(cell.assembly.rods()),
    )


def _prepare(material: Material, width: float, pressure: float, random: np.random.Generator) -> "_Cell":
    """A confined sample. Confining packs it closer, so one that misses the solid fraction is laid again to suit."""
    looser_by = _FIRST_ALLOWANCE
    cells = []
    for _ in range(_TRIES):
        sample = lay_bed(material, width=width, height=2 * width, random=random, looser_by=looser_by)
        cells.append(_Cell(material, sample, width, pressure))
        excess = cells[-1].solid_fraction() - material.solid_fraction
        if abs(excess) < _ACCEPTED:
            break
        looser_by += min(max(excess, -_ACCEPTED), _ACCEPTED)
    return min(cells, key=lambda cell: abs(cell.solid_fraction() - material.solid_fraction))


class _Cell:
    """A sample between a fixed base and three platens that press on it. Model units."""

    def __init__(self, material: Material, sample: Rods, width: float, pressure: float) -> None:
        self._large = 2 * large_radius(material)
        self._width = width
        self._top = 2 * width + self._large
        self._pressure = pressure
        # Without gravity the pressure sets the only time scale. This step keeps the solver as stiff, relative to the
        # pressure, as it is at the base of a trapdoor bed.
        step = _STEP * math.sqrt(_REFERENCE_PRESSURE / pressure)
        self.assembly = assembly = Assembly(material, sample, step=step, iterations=_ITERATIONS)
        assembly.set_gravity(0)
        mass = 2 * width * SMALL_RADIUS
        self._walls = [
            assembly.add_wall(-width, 2 * width, -_WALL, 0),
            assembly.add_wall(-width, 2 * width, self._top, self._top + _WALL, mass=mass),
            *(assembly.add_wall(left, left + _WALL, -_WALL, self._top, mass=mass) for left in (-_WALL, width)),
        ]
        self._lid, self._left, self._right = map(assembly.wall, self._walls[1:])
        assembly.set_damping(_DAMPING_PER_STEP / step)
        for _ in range(_LOADING_STRIDES + _RESTING_STRIDES):
            assembly.advance(before_step=self._confine)
        assembly.set_damping(0)

    def size(self) -> tuple[float, float]:
        return self._width + self._right.position.x - self._left.position.x, self._top + self._lid.position.y

    def _confine(self) -> None:
        pressure = self._pressure * min(1.0, (self.assembly.steps_taken + 1) / (_LOADING_STRIDES * STRIDE))
        across, up = self.size()
        self._left.force, self._right.force = (pressure * up, 0), (-pressure * up, 0)
        self._lid.force = (0, -pressure * across)

    def solid_fraction(self) -> float:
        """Clear of the platens."""
        across, up = self.size()
        left = self._left.position.x
        margin = self._large / 2
        return self.assembly.rods().solid_fraction(left + margin, left + across - margin, margin, up - 3 * margin)

    def shear(self, strain: float) -> FloatArray:
        """Drive the lid down. Each row holds the width, the height, and the axial and lateral force."""
        rate = _INERTIAL_NUMBER * math.sqrt(self._pressure) / (SMALL_RADIUS + self._large / 2)
        self.assembly.drive(self._walls[1])
        readings = []
        for _ in range(math.ceil(strain / (rate * STRIDE * self.assembly.step))):
            self._lid.velocity = (0, -rate * self.size()[1])
            forces = np.abs(self.assembly.advance(self._walls, self._confine))
            readings.append((*self.size(), forces[:2, 1].mean(), forces[2:, 0].mean()))
        return np.array(readings)
