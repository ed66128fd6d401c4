"""The layers and the water, as every sketch of a collapse problem draws them."""

from collections.abc import Callable
from itertools import accumulate

import numpy as np

from benchmarks.core.plots import Arrows, Color, Layer, Line, Markers, Polygons, Text
from benchmarks.problems._limit.case import CollapseCase
from benchmarks.problems._limit.ground import Material
from benchmarks.problems._shared.sketching import box, length_text

OPEN_WATER = 0.3
"""How far above the surface open water is drawn, whatever its depth."""
_FILLS: tuple[Color, Color] = ("ground", "light")


def ground_drawing(
    case: CollapseCase, left: float, bottom: float, right: float, level_of: Callable[[float], float]
) -> list[Layer]:
    """The ground as numbered bands and the water table, with their values in the legend.

    `level_of` gives the height in the sketch of a depth. Dry, uniform ground is one plain box, which the caller labels.
    """
    surface = level_of(0.0)
    if case.is_dry_and_uniform:
        return [box(left, bottom, right, surface, "ground")]
    tops = [surface, *(max(level_of(depth), bottom) for depth in accumulate(layer.thickness for layer in case.layers))]
    drawing: list[Layer] = []
    numbers: list[Layer] = []
    bands = zip(case.materials.values(), tops, [*tops[1:], bottom], strict=True)
    for number, (material, upper, lower) in enumerate(bands, 1):
        label = _material_words(material)
        if case.layers:
            is_layer = number <= len(case.layers)
            extent = f"{length_text(case.layers[number - 1].thickness)} thick" if is_layer else "below"
            label = f"{number}, {extent}: {label}"
        corners = [(left, lower), (right, lower), (right, upper), (left, upper)]
        drawing.append(Polygons(outlines=[corners], fill=_FILLS[(number - 1) % 2], width=0.5, label=label))
        if case.layers and upper - lower > 0.03 * (right - left):
            numbers.append(Text(x=right - 0.03 * (right - left), y=(upper + lower) / 2, text=str(number), boxed=True))
    return drawing + _water(case, left, bottom, right, level_of) + numbers


def _material_words(material: Material) -> str:
    weight = f"{material.unit_weight / 1e3:.4g}"
    if material.saturated_unit_weight:
        weight += f" ({material.saturated_unit_weight / 1e3:.4g} wet)"
    words = f"γ {weight} kN/m³, φ {material.friction_angle:.4g}°, c {material.cohesion / 1e3:.4g} kPa"
    if material.cohesion_gradient:
        words += f" + {material.cohesion_gradient / 1e3:.4g} kPa/m"
    return words


def _water(
    case: CollapseCase, left: float, bottom: float, right: float, level_of: Callable[[float], float]
) -> list[Layer]:
    depth = case.ground.water_depth
    if depth is None:
        return []
    if depth < 0:
        level = level_of(0.0) + OPEN_WATER
        label = f"open water, {length_text(-depth)} deep"
    else:
        level = max(level_of(depth), bottom)
        label = f"water table, {length_text(depth)} down"
    mark = Markers(x=[right - 0.12 * (right - left)], y=[level + 0.012 * (right - left)], color=0, symbol="v", size=6)
    return [Line(x=[left, right], y=[level, level], color=0, dashes="dashed", label=label), mark]


def opening_levels(case: CollapseCase, surface: float) -> Callable[[float], float]:
    """From a depth to its height in a sketch whose face or tunnel runs from 0 to 1, with the cover drawn to fit."""
    crown, foot = case.support_depths

    def level_of(depth: float) -> float:
        if depth <= crown:
            return surface - (surface - 1) * (depth / crown if depth else 0)
        return (foot - depth) / (foot - crown)

    return level_of


def soil_label(case: CollapseCase, x: float, y: float) -> list[Layer]:
    """The values of dry, uniform ground. Those of any other are in the legend."""
    if not case.is_dry_and_uniform:
        return []
    ground = case.ground
    lines = [
        f"γ = {ground.unit_weight / 1e3:.4g} kN/m³",
        f"φ = {ground.friction_angle:.4g}°",
        f"c = {ground.cohesion / 1e3:.4g} kPa",
    ]
    return [Text(x=x, y=y, text="\n".join(lines))]


def surcharge_drawing(case: CollapseCase, left: float, right: float, surface: float) -> list[Layer]:
    if not case.ground.surcharge:
        return []
    return [
        Arrows(ends=[[x, surface + 0.25, x, surface] for x in np.linspace(left, right, 12)]),
        Text(x=(left + right) / 2, y=surface + 0.45, text=f"surcharge {case.ground.surcharge / 1e3:.4g} kPa"),
    ]


def headroom(case: CollapseCase) -> float:
    """The height that the surcharge and the water need above the surface."""
    if case.ground.surcharge:
        return 0.6
    depth = case.ground.water_depth
    return OPEN_WATER + 0.15 if depth is not None and depth < 0 else 0.15
