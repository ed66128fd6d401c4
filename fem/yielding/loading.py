"""Raising one stage's load in steps, and holding it until the ground is at rest."""

from collections.abc import Callable
from enum import Enum

import numpy as np

from fem.arrays import FloatArray
from fem.yielding.stage import Equilibrium, Stage

_HALVINGS = 6
_SHRINKING = 1.5
"""The ground softens as it unloads, so the load that is left falls as this power of the steps that are left."""
_AT_REST = 5e-4
"""The movement that may still be to come, as a share of the wall's movement in this stage."""
_MOST_HOLDS = 150
_STEADY_HOLDS = 10
_STEADY = 0.95
"""A creep that keeps this share of its speed over so many holds will not stop."""


class Failure(Enum):
    """Why a load was not carried."""

    NO_EQUILIBRIUM = "Newton's method finds no equilibrium"
    CREEPS = "it keeps moving under a constant load"
    CLOSES = "the wall moves in by more than its radius"


def carry(
    stage: Stage, state: Equilibrium, share: float, steps: int, on_step: Callable[[float], None]
) -> Equilibrium | Failure:
    """From `state` to rest under this share of the stage's load. `on_step` is told each share that is reached."""
    rate = np.zeros_like(state.unknowns)
    for target in share - (share - state.share) * (np.arange(steps)[::-1] / steps) ** _SHRINKING:
        size = 1.0
        halvings = 0
        while state.share < target:
            aim = target - (1 - size) * (target - state.share)
            after = stage.step(state, aim, state.unknowns + rate * (aim - state.share))
            if after is None and halvings == _HALVINGS:
                return Failure.NO_EQUILIBRIUM
            if after is None:
                size /= 2
                halvings += 1
                continue
            if _has_closed(stage, after):
                return Failure.CLOSES
            rate = (after.unknowns - state.unknowns) / (aim - state.share)
            size = min(2 * size, 1.0)
            state = after
            on_step(aim)
    return _hold(stage, state, on_step)


def _hold(stage: Stage, state: Equilibrium, on_step: Callable[[float], None]) -> Equilibrium | Failure:
    """Repeat steps under the same load, until the viscosity carries none of it."""
    moves: list[float] = []
    for _ in range(_MOST_HOLDS):
        after = stage.step(state, state.share, state.unknowns)
        if after is None:
            return Failure.NO_EQUILIBRIUM
        if _has_closed(stage, after):
            return Failure.CLOSES
        move = float(np.abs(_wall(stage, after) - _wall(stage, state)).max())
        # The moves fall as a geometric series, whose sum is what is still to come.
        slowing = 1 - move / moves[-1] if moves else 0.0
        if move == 0 or move <= _AT_REST * slowing * np.abs(_wall(stage, after)).max():
            return after
        if len(moves) >= 2 * _STEADY_HOLDS and move > _STEADY * moves[-_STEADY_HOLDS]:
            break
        moves.append(move)
        state = after
        on_step(state.share)
    return Failure.CREEPS


def _wall(stage: Stage, state: Equilibrium) -> FloatArray:
    return stage.displacement(state)[stage.body.assembly.layout.wall]


def _has_closed(stage: Stage, state: Equilibrium) -> bool:
    """Whether the wall has moved by the opening's radius, which is the model's unit of length."""
    tunnel = stage.body.assembly.tunnel
    return bool(np.abs(_wall(stage, state)).max() * tunnel.unit_of("displacement", 1.0) > 1)
