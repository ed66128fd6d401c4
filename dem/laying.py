"""Lays a bed in thin layers, each steered to the material's solid fraction. Model units throughout.

A bed that is poured all at once is compacted by its own impact, the more so the deeper it is. Here only the newest
layer and the rods just under it move, so the cost per rod and the packing are the same at every depth.
"""

import math

import numpy as np

from dem.assembly import SLOP, Assembly
from dem.grading import UNGRADED, Grading
from dem.material import Material
from dem.rods import NO_RODS, FloatArray, Rods
from dem.units import SMALL_RADIUS, large_radius

# Thicknesses, in large diameters.
_LAYER = 3.0
_STIRRED = 1.5
_FOOTING = 2.0
_NEAR_HOME = 4.0

_STEP = 0.6
_ITERATIONS = 8
_DAMPING = 0.03
_AT_REST = 1e-3
_MOST_STRIDES = 60
_DROPS = 12
_GAIN = 10.0
_FIRST_GRIP = 0.6
_ACCEPTED = 0.01
_TRIES = 4
_SETTLEMENT = 0.003
"""The solid fraction that a bed gains when it takes its whole weight."""


def lay_bed(
    material: Material,
    *,
    width: float,
    height: float,
    random: np.random.Generator,
    looser_by: float = _SETTLEMENT,
    grading: Grading = UNGRADED,
) -> Rods:
    """A bed from x = 0 to `width` on a base at y = 0, struck off at `height`.

    Rods are laid with a share of their friction, the grip: less grip packs them closer. A layer that misses the solid
    fraction is taken off and laid again. One that misses it every time stays, and the bed's own check will show it.
    The densest packing has no grip at all, and every layer stays as it falls.
    """
    large = 2 * large_radius(material)
    largest = large * grading.most
    aim = material.solid_fraction - looser_by
    bed = NO_RODS
    grip = 0.0 if material.densest else _FIRST_GRIP
    firm = large / 2
    while (level := _level(material, bed, width * aim)) < height + largest / 2:
        local = large * grading.at(bed.x)
        thickness = min(_LAYER * large, max(height + largest - level, 2.5 * large))
        stirred = bed.y > level - _STIRRED * local
        footing = bed[~stirred & (bed.y > level - (_STIRRED + _FOOTING) * local)]
        # A thin band of larger rods has no steady density, so only the true ones steer.
        band = *grading.true_span(width, large / 2), firm, level + thickness - large
        tries = []
        for _ in range(_TRIES):
            if grading.most > 1:
                radius, draws = _graded_layer(material, grading, width, thickness, random)
            else:
                radius, draws = _layer(material, width, thickness, random)
            layer = _scatter(material, bed[stirred], width, radius, draws, random)
            laid = bed[~stirred] + _sink(material, bed[stirred] + layer, footing, width, grip)
            excess = laid.solid_fraction(*band) - aim
            tries.append((abs(excess), laid))
            grip = min(1.0, grip * math.exp(_GAIN * excess))
            if material.densest or abs(excess) < _ACCEPTED:
                break
        _, bed = min(tries, key=lambda attempt: attempt[0])
        firm = band[-1]
    return bed[bed.y < height].in_strips(large)


def _level(material: Material, bed: Rods, area_per_height: float) -> float:
    """The height of the surface. A packing that is not steered must be measured: its centroid is halfway up."""
    if material.densest and len(bed):
        return 2 * float(np.average(bed.y, weights=bed.area))
    return bed.area.sum() / area_per_height


def _sizes(material: Material, area: float, random: np.random.Generator) -> FloatArray:
    """The radii of the true rods that fill an area, shuffled."""
    sizes = np.array([SMALL_RADIUS, large_radius(material)])
    shares = np.array([material.small_share, 1 - material.small_share])
    counts = np.round(shares * material.solid_fraction * area / (np.pi * sizes**2)).astype(int)
    return random.permutation(np.repeat(sizes, counts))


def _layer(
    material: Material, width: float, thickness: float, random: np.random.Generator
) -> tuple[FloatArray, FloatArray]:
    """A layer's radii, and for each rod a few places where it may drop, as shares of the width."""
    radius = _sizes(material, width * thickness, random)
    return radius, random.random((radius.size, _DROPS))


def _graded_layer(
    material: Material, grading: Grading, width: float, thickness: float, random: np.random.Generator
) -> tuple[FloatArray, FloatArray]:
    """The same for a graded bed. Each rod has a home that spreads the weight evenly, and drops near it."""
    x = np.linspace(0, width, 2000)
    # The width of true rods that has as many rods as the layer has up to x.
    equivalent = np.cumsum(grading.at(x) ** -2) * width / x.size
    radius = _sizes(material, equivalent[-1] * thickness, random)
    homes = np.interp((np.cumsum(radius**2) - radius**2 / 2) / np.sum(radius**2), equivalent / equivalent[-1], x)
    scale = grading.at(homes)
    near = _NEAR_HOME * 2 * large_radius(material) * np.sqrt(scale)[:, None]
    places = np.abs(homes[:, None] + near * random.uniform(-1, 1, (radius.size, _DROPS))) / width
    order = random.permutation(radius.size)
    return (radius * scale)[order], np.clip(1 - np.abs(1 - places), 0, 1)[order]


def _scatter(
    material: Material, surface: Rods, width: float, radius: FloatArray, drops: FloatArray, random: np.random.Generator
) -> Rods:
    """A layer's rods, hung just clear of the surface and of each other, each at the lowest of its places."""
    cell = SMALL_RADIUS / 4
    skyline = np.zeros(math.ceil(width / cell) + 1)
    caps = {}
    for size in {*radius.tolist(), *surface.radius.tolist()}:
        half = math.ceil(size * material.reach / cell)
        offsets = np.arange(-half, half + 1)
        caps[size] = offsets, np.sqrt(np.maximum((size * material.reach) ** 2 - (offsets * cell) ** 2, 0))
    for x, y, size in zip(surface.x.tolist(), surface.y.tolist(), surface.radius.tolist(), strict=True):
        offsets, cap = caps[size]
        np.maximum.at(skyline, np.clip(round(x / cell) + offsets, 0, skyline.size - 1), y + cap)
    places = np.empty((2, radius.size))
    for index, (size, draws) in enumerate(zip(radius.tolist(), drops, strict=True)):
        offsets, cap = caps[size]
        spans = (offsets[-1] + draws * (skyline.size - 1 - offsets.size)).astype(int)[:, None] + offsets
        rests = (skyline[spans] + cap).max(axis=1)
        lowest = rests.argmin()
        skyline[spans[lowest]] = rests[lowest] + cap
        places[:, index] = spans[lowest, offsets[-1]] * cell, rests[lowest]
    x = places[0] + random.uniform(0, cell, radius.size)
    return Rods(x, places[1], random.uniform(0, math.tau, radius.size), radius)


def _sink(material: Material, rods: Rods, footing: Rods, width: float, grip: float) -> Rods:
    assembly = Assembly(material, rods, fixed=footing, step=_STEP, iterations=_ITERATIONS, grip=grip, slop=SLOP)
    margin = max(10, 2 * rods.radius.max())
    bottom, top = rods.y.min() - margin, rods.y.max() + margin
    wall = 3
    assembly.add_wall(-wall, 0, bottom, top)
    assembly.add_wall(width, width + wall, bottom, top)
    if bottom < 0:
        assembly.add_wall(-wall, width + wall, -wall, 0, rough=True)
    assembly.set_damping(_DAMPING)
    for _ in range(_MOST_STRIDES):
        assembly.advance()
        if assembly.agitation() < _AT_REST:
            break
    return assembly.rods()
