"""The column collapse: rods stand on a rough floor against a smooth wall, behind a smooth gate that vanishes."""

import math
from dataclasses import dataclass

import numpy as np

from dem.apparatus import MOST_RODS, rod_count
from dem.assembly import STRIDE, Assembly
from dem.checks import require, require_whole
from dem.laying import lay_bed
from dem.material import Material
from dem.rods import FloatArray, Rods
from dem.units import MODEL_GRAVITY, SMALL_RADIUS, Units, large_radius

# Model units.
_WALL = 3.0
_STEP = 0.4
_ITERATIONS = 20
_LOADING_STRIDES = 10
_LOADING_DAMPING = 0.2
_AT_REST = 1e-3
_THINNEST = 1.25 * SMALL_RADIUS
"""Where the deposit ends: 1 mm for Adachi's rods, which is thinner than one unbroken layer of the small ones."""

# In large diameters.
_WINDOW = 5
_BY_THE_WALL = 2

# In units of √(height / g). The flow is over after four or five.
_FILMED = 5.0
_LONGEST = 15.0
_FLOOR = 12
"""Beyond the gate, in heights. A wall there stops the few rods that roll so far."""


@dataclass(frozen=True)
class Frame:
    """The rods' centres at one time after the release."""

    time: float
    centres: FloatArray


@dataclass(frozen=True)
class ColumnTest:
    """What one column did, in SI. Distances are from the wall."""

    final_height: float
    """Of the highest rod's centre by the wall, as the column's own height is."""
    reach: float
    """Where the deposit first becomes thinner than 5/8 of a small rod's diameter."""
    centres: FloatArray
    """When the deposit has come to rest. Single rods beyond it may still be rolling."""
    radii: FloatArray
    solid_fraction: float
    """Of the standing column."""
    duration: float
    settled: bool
    frames: tuple[Frame, ...]

    def reach_of(self, share: float) -> float:
        """The distance within which that share of the rods' weight lies."""
        require("share", share, 0, 1)
        return float(np.quantile(self.centres[:, 0], share, weights=self.radii**2, method="inverted_cdf"))


def column_test(
    *,
    material: Material,
    width: float,
    height: float,
    seed: int = 0,
    step: float | None = None,
    restitution: float = 0.0,
    frames: int = 0,
) -> ColumnTest:
    """Release one column. `restitution` makes the contacts rebound, and `frames` asks for that many views."""
    require_column(material, width=width, height=height)
    require_whole("seed", seed, 0)
    require_whole("frames", frames, 0, 100)
    require("restitution", restitution, 0, 0.9)
    units = Units.of(material)
    large = 2 * large_radius(material)
    if step is not None:
        require("step", step, _STEP * units.time / 100, 2 * _STEP * units.time)
    width, height = width / units.length, height / units.length
    column = lay_bed(material, width=width, height=height, random=np.random.default_rng([int(seed), round(height)]))
    model_step = _STEP if step is None else step / units.time
    assembly = Assembly(material, column, step=model_step, iterations=_ITERATIONS, restitution=restitution)
    gate = _stand(assembly, width, height)
    solid_fraction = assembly.rods().solid_fraction(large / 2, width - large / 2, large / 2, height - 1.5 * large)

    assembly.wall(gate).position = (0, -3 * height)
    released = assembly.time
    fall = math.sqrt(height / MODEL_GRAVITY)
    due = np.linspace(0, _FILMED * fall, frames)[:-1].tolist()
    views = []
    settled = False
    while not settled and (elapsed := assembly.time - released) < _LONGEST * fall:
        if due and elapsed >= due[0]:
            due.pop(0)
            views.append(Frame(elapsed * units.time, _centres(assembly.rods()) * units.length))
        assembly.advance()
        if elapsed > fall:
            rods = assembly.rods()
            settled = assembly.agitation(among=rods.x < _reach(rods, material)) < _AT_REST
    rods = assembly.rods()
    duration = (assembly.time - released) * units.time
    return ColumnTest(
        final_height=float(rods.y[rods.x < rods.x.min() + _BY_THE_WALL * large].max() * units.length),
        reach=_reach(rods, material) * units.length,
        centres=_centres(rods) * units.length,
        radii=rods.radius * units.length,
        solid_fraction=solid_fraction,
        duration=duration,
        settled=settled,
        frames=(*views, Frame(duration, _centres(rods) * units.length)) if frames else (),
    )


def require_column(material: Material, *, width: float, height: float) -> None:
    """Refuse a column that has too few rods to be one, or too many to fit in memory."""
    for name, size in (("width", width), ("height", height)):
        require(f"{name} (of 5 large rods or more)", size, round(5 * material.large_diameter, 12))
    if (count := rod_count(material, width=width, height=height)) > MOST_RODS:
        raise ValueError(
            f"a column {width:g} m wide and {height:g} m high needs about {count:,.0f} rods, "
            f"and the limit is {MOST_RODS:,}. Its sizes are in metres"
        )


def _stand(assembly: Assembly, width: float, height: float) -> int:
    """Put up the walls, let the column take its weight, and return the gate's number."""
    end = width + _FLOOR * height
    assembly.add_wall(-_WALL, end + _WALL, -_WALL, 0, rough=True)
    *_, gate = (assembly.add_wall(left, left + _WALL, -_WALL, 2 * height) for left in (-_WALL, end, width))
    assembly.set_damping(_LOADING_DAMPING)
    while assembly.time < _LOADING_STRIDES * STRIDE * _STEP:
        assembly.advance()
    assembly.set_damping(0)
    return gate


def _centres(rods: Rods) -> FloatArray:
    return np.column_stack([rods.x, rods.y])


def _reach(rods: Rods, material: Material) -> float:
    """The middle of the first window, out from the wall, over which the deposit's mean depth is too small."""
    cells = round(_WINDOW * 2 * large_radius(material) / SMALL_RADIUS)
    areas = np.bincount((np.maximum(rods.x, 0) / SMALL_RADIUS).astype(int), rods.area)
    depths = np.convolve(areas, np.ones(cells))[cells - 1 :] / (cells * SMALL_RADIUS * material.solid_fraction)
    return float((np.argmax(np.append(depths, 0) < _THINNEST) + cells / 2) * SMALL_RADIUS)
