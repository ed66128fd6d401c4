"""Bodies solved together, to the last digits."""

from collections.abc import Sequence

import numpy as np

from fem.arrays import FloatArray, IndexArray
from fem.polar.body import FIRST, LAST, Body
from fem.ties import TiedSystem

_MOST_CORRECTIONS = 8
_SETTLED = 1e-8
_NONE = np.zeros(0, dtype=np.intp)


class System:
    """Bodies between two planes of symmetry, under further supports and ties."""

    def __init__(
        self,
        bodies: Sequence[Body],
        *,
        fixed: IndexArray = _NONE,
        followers: IndexArray = _NONE,
        leaders: IndexArray = _NONE,
    ) -> None:
        self.bodies = bodies
        self.size = bodies[-1].end
        on_planes = [body.side(side)[1].ravel() for body in bodies for side in (FIRST, LAST)]
        self.tied = TiedSystem(
            [(body.unknowns, body.condensed) for body in bodies],
            self.size,
            fixed=np.concatenate([fixed, *on_planes]),
            followers=followers,
            leaders=leaders,
            definite=not any(body.mixed for body in bodies),
        )

    def solve(self, loads: Sequence[FloatArray], jump: FloatArray | None = None) -> list[FloatArray]:
        """Each body's state under its load, with each follower `jump` ahead of its leader.

        A thin stiff ring costs the factors up to ten digits. Iterative refinement wins them back. Only the last body
        may be such a ring: the others lose nothing in condensing, so their interiors are left out of the iteration.
        """
        *sound, ring = self.bodies
        shared = np.zeros(self.size) if jump is None else jump
        parts = [body.condense(load, self.size) for body, load in zip(sound, loads[:-1], strict=True)]
        state = ring.spread(shared)
        for _ in range(_MOST_CORRECTIONS):
            residual = loads[-1] - ring.internal_forces(state) if state.any() else loads[-1]
            forces, inside = ring.condense(residual, self.size)
            for body, (load, _) in zip(sound, parts, strict=True):
                forces += load - body.shared_forces(shared)
            step = self.tied.solve(forces)
            change = ring.expand(step, inside)
            shared = shared + step
            state = state + change
            if np.abs(change).max() <= _SETTLED * np.abs(state).max():
                break
        return [*(body.expand(shared, inside) for body, (_, inside) in zip(sound, parts, strict=True)), state]
