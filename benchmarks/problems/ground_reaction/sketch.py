"""The drawing of an opening with its yielded ring, in units of its radius."""

import numpy as np

from benchmarks.core.plots import Arrows, Discs, Figure, Layer, Panel, Text
from benchmarks.problems._shared.sketching import box, length_text
from benchmarks.problems.ground_reaction.case import GroundReactionCase

_SIDE = 2.6


def _initial_stress_arrows() -> list[list[float]]:
    """Five arrows onto each side of the square of ground."""
    tail = _SIDE + 0.5
    return [
        [tail * x - along * y, tail * y + along * x, _SIDE * x - along * y, _SIDE * y + along * x]
        for x, y in [(1, 0), (0, 1), (-1, 0), (0, -1)]
        for along in np.linspace(-2, 2, 5)
    ]


def _support_arrows() -> list[list[float]]:
    """Eight arrows onto the wall from inside."""
    angles = np.radians(np.arange(22.5, 360, 45))
    return [[0.7 * x, 0.7 * y, x, y] for x, y in zip(np.cos(angles), np.sin(angles), strict=True)]


def sketch(case: GroundReactionCase) -> Figure:
    ground = case.ground
    lining = case.lining
    pressure = case.opening.support_pressure
    layers: list[Layer] = [
        box(-_SIDE, -_SIDE, _SIDE, _SIDE, "ground"),
        Discs(x=[0], y=[0], radius=[1.7], fill="light", edge="grey"),
        Discs(x=[0], y=[0], radius=[1], fill="lining" if lining else "white", edge="black"),
    ]
    if lining:
        layers.append(Discs(x=[0], y=[0], radius=[0.87], fill="white", edge="black"))
    ends = _initial_stress_arrows()
    if pressure:
        ends += _support_arrows()
    if ground.intact_strength:
        strength = f"σci = {ground.intact_strength / 1e6:.4g} MPa, mb = {ground.mb:.4g}, s = {ground.s:.4g}"
        if ground.exponent:
            strength += f", exponent {ground.exponent:.3g}"
    else:
        strength = f"φ = {ground.friction_angle:.4g}°, c = {(ground.cohesion or 0) / 1e6:.4g} MPa"
    support = f"lining of {length_text(lining.thickness)}" if lining else f"pi = {pressure / 1e6:.4g} MPa"
    layers += [
        Arrows(ends=ends),
        Text(x=0, y=_SIDE + 0.8, text=f"p0 = {ground.initial_stress / 1e6:.4g} MPa"),
        Text(x=0, y=1.3, text="yielded"),
        Text(x=0, y=2.1, text="elastic"),
        Text(x=0, y=0, text=f"a = {length_text(case.opening.radius)}"),
        Text(x=0, y=-_SIDE - 0.85, text=f"{strength}, ψ = {ground.dilation_angle:.4g}°, {support}"),
    ]
    limits = (-_SIDE - 1.1, _SIDE + 1.1)
    panel = Panel(layers=layers, equal=True, axes=False, x_limits=limits, y_limits=limits)
    caption = f"A circular opening in {ground.kind.title()} ground, which may yield in a ring. Not to scale."
    return Figure(name="sketch", caption=caption, panels=[panel])
