"""Bodies solved together, to the last digits."""

from collections.abc import Sequence

import numpy as np

from fem.arrays import FloatArray, IndexArray, assemble
from fem.polar.body import FIRST, LAST, Body
from fem.ties import TiedSystem, prolongation

_MOST_CORRECTIONS = 8
_SETTLED = 1e-9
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
        self.bodies, self.size = bodies, bodies[-1].end
        on_planes = [body.side(side)[1].ravel() for body in bodies for side in (FIRST, LAST)]
        ties = prolongation(self.size, fixed=np.concatenate([fixed, *on_planes]), followers=followers, leaders=leaders)
        stiffness = assemble([(body.unknowns, body.condensed) for body in bodies], self.size)
        self.tied = TiedSystem(stiffness, ties, definite=not any(body.mixed for body in bodies))

    def solve(self, loads: Sequence[FloatArray], jump: FloatArray | None = None) -> list[FloatArray]:
        """Each body's state under its load, with each follower `jump` ahead of its leader.

        A thin stiff ring costs the factors up to ten digits. Iterative refinement wins them back.
        """
        bodies, states, residuals = self.bodies, [np.zeros(body.shape) for body in self.bodies], list(loads)
        for step in range(_MOST_CORRECTIONS):
            forces = np.sum([b.condense(r, self.size) for b, r in zip(bodies, residuals, strict=True)], axis=0)
            if step == 0 and jump is not None:
                shared = jump + self.tied.solve(forces - self.tied.stiffness @ jump)
            else:
                shared = self.tied.solve(forces)
            changes = [body.expand(shared, residual) for body, residual in zip(bodies, residuals, strict=True)]
            states = [state + change for state, change in zip(states, changes, strict=True)]
            if all(np.abs(c).max() <= _SETTLED * np.abs(s).max() for c, s in zip(changes, states, strict=True)):
                break
            residuals = [load - b.internal_forces(s) for b, load, s in zip(bodies, loads, states, strict=True)]
        return states
