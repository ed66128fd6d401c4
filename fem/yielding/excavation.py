"""The excavation on one mesh: the ground unloads by the release, the lining is placed, and the rest is released."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from fem.arrays import FloatArray
from fem.plasticity import NotConvergedError
from fem.yielding.body import Body
from fem.yielding.loading import Failure, carry
from fem.yielding.stage import Equilibrium, Stage

Report = Callable[[str], None]
"""Is told, in a few words, how far a solve has come."""

_BISECTIONS = 7
_STEPS_OF_A_TRIAL = 3
_WITHOUT_END = 100.0
"""In radii."""


class CollapseError(NotConvergedError):
    """The ground does not stand until the lining is placed. `release` is the largest at which it came to rest."""

    def __init__(self, message: str, release: float = 0.0) -> None:
        super().__init__(message)
        self.release = release


@dataclass(frozen=True)
class Excavated:
    """The body at rest in the end."""

    body: Body
    end: Equilibrium
    displacement: FloatArray
    gap: FloatArray | None


def excavate(body: Body, *, lined: bool, steps: int, report: Report) -> Excavated:
    """Take each stage's load in so many `steps`."""
    assembly = body.assembly
    tunnel = assembly.tunnel
    stress = np.zeros_like(body.initial_stress) if tunnel.external else body.initial_stress
    nearest_yield = np.minimum(body.ground.excess(stress), 0)
    state = Equilibrium(0.0, np.zeros(0), stress, np.zeros_like(nearest_yield), nearest_yield)
    displacement = np.zeros_like(assembly.points)

    release = tunnel.release if lined else 1.0
    released = release * (assembly.load - assembly.water_load) if lined else assembly.load
    if release:
        stage = Stage(body, np.zeros_like(released), released, lined=False)
        state = _unlined(stage, _start(stage, state), release, steps, report)
        displacement += stage.displacement(state)
    if not lined:
        return Excavated(body, state, displacement, None)

    stage = Stage(body, released, assembly.load - released, lined=True)
    end = carry(stage, _start(stage, state), 1.0, steps, lambda share: report(f"lined, {share:.0%} of the rest"))
    if isinstance(end, Failure):
        raise NotConvergedError(f"the yielding ground did not come to rest after the lining was placed: {end.value}")
    gap = None if tunnel.tension else np.maximum(end.unknowns[stage.is_gap], 0)
    return Excavated(body, end, displacement + stage.displacement(end), gap)


def _start(stage: Stage, state: Equilibrium) -> Equilibrium:
    return replace(state, share=0.0, unknowns=np.zeros(stage.is_gap.size))


def _unlined(stage: Stage, start: Equilibrium, release: float, steps: int, report: Report) -> Equilibrium:
    end = carry(stage, start, 1.0, steps, lambda share: report(f"unlined, release {share * release:.2f}"))
    if not isinstance(end, Failure):
        return end
    reached = math.floor(100 * release * _largest_share(stage, start, report)) / 100
    if end is Failure.CLOSES or (end is Failure.CREEPS and _can_collapse(stage.body, release)):
        raise CollapseError(
            f"the ground collapses before a lining is placed: {end.value}. It stood to a release of {reached:.2f},"
            f" short of {release:g}. It needs more strength, or an earlier lining",
            reached,
        )
    raise NotConvergedError(
        f"the unlined ground came to rest at a release of {reached:.2f}, but not at {release:g}: {end.value}. Ground"
        " that dilates far less than its friction angle can break into shear bands, which this model cannot follow"
    )


def _largest_share(stage: Stage, standing: Equilibrium, report: Report) -> float:
    """The largest share of the stage's load under which the ground comes to rest, by bisection."""
    fallen = 1.0
    for _ in range(_BISECTIONS):
        middle = (standing.share + fallen) / 2
        trial = carry(stage, standing, middle, _STEPS_OF_A_TRIAL, lambda _: report("finding the release that it bears"))
        if isinstance(trial, Failure):
            fallen = middle
        else:
            standing = trial
    return standing.share


def _can_collapse(body: Body, release: float) -> bool:
    """Weightless ground without end can always yield further, unless its wall has neither strength nor support."""
    assembly = body.assembly
    nearest_boundary = np.hypot(*assembly.points[np.unique(assembly.layout.outer)].T).min()
    if assembly.tunnel.axis_depth is not None or nearest_boundary < _WITHOUT_END:
        return True
    return release == 1 and (body.ground.strength.cohesion == 0 or assembly.tunnel.wet)
