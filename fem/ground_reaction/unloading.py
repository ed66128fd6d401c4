"""The excavation on one mesh: the wall's pressure is taken off in steps."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fem.arrays import BoolArray, FloatArray
from fem.ground_reaction.body import Body, State
from fem.ground_reaction.opening import Opening
from fem.ground_reaction.readings import elastic_range, plastic_radius
from fem.plasticity import NotConvergedError

HALVINGS = 20
"""Of one step. Ground without cohesion needs about one for each halving of a small support pressure."""
_RUNAWAY = 1e9
"""Of 2G u/(a p0). Beyond it, rounding in the strains hides the stresses."""
_EDGE_CELLS = 4


@dataclass(frozen=True)
class Path:
    """The wall at rest and after each step, in the body's units, and the state after the last."""

    unloading: FloatArray
    pressure: FloatArray
    closure: FloatArray
    plastic_radius: FloatArray
    at_corner: BoolArray
    critical_pressure: float
    body: Body
    end: State


def first_yield(body: Body) -> float:
    """The unloading at which the ground yields, with the lining's help if that is placed by then."""
    opening = body.opening
    alone = elastic_range(body, _elastic(body, lined=False))
    if opening.lining is None or alone <= opening.unlined_unloading:
        return alone
    share = 1 - body.thrust(_elastic(body, lined=True)) / opening.initial_stress
    return opening.unlined_unloading + (alone - opening.unlined_unloading) / share


def schedule(opening: Opening, yields_at: float, steps: int) -> FloatArray:
    """The unloading after each step. Stages end where the ground yields and where the lining is placed."""
    ends = sorted({0, opening.unlined_unloading, min(yields_at, opening.unloading), opening.unloading})
    # One step is exact while nothing yields. After that the curve flattens, so the steps shrink.
    left = (np.arange(steps)[::-1] / steps) ** 2
    stages = [end - (end - start) * left if end > yields_at else [end] for start, end in pairwise(ends)]
    return np.unique(np.concatenate([[0.0], *stages]))


def unload(body: Body, unloading: FloatArray) -> Path:
    opening = body.opening
    states = [body.at_rest()]
    for target in unloading[1:]:
        states.append(_advance(body, states[-1], target))
    return Path(
        unloading=unloading,
        pressure=opening.support_pressure + (opening.unloading - unloading) + [body.thrust(state) for state in states],
        closure=np.array([state.displacement[body.wall] for state in states]),
        plastic_radius=np.array([plastic_radius(body, state) for state in states]),
        at_corner=np.array([state.response.at_corner.any() for state in states]),
        critical_pressure=opening.initial_stress - elastic_range(body, _elastic(body, lined=False)),
        body=body,
        end=states[-1],
    )


def _advance(body: Body, state: State, target: float) -> State:
    """One step, which is halved each time that it fails."""
    stress = body.opening.initial_stress
    size = 1.0
    failures = 0
    lined = target > body.opening.unlined_unloading
    while state.unloading < target:
        after = body.step(state, target - (1 - size) * (target - state.unloading), lined=lined)
        if after and _contained(body, after):
            state = after
            size = min(2 * size, 1)
        elif failures < HALVINGS:
            size = size / 2
            failures = failures + 1
        else:
            pressure = 1 - (state.unloading - body.thrust(state)) / stress
            raise NotConvergedError(
                f"the finite-element model found no equilibrium once the wall's pressure fell below {pressure:.3g} of "
                f"the initial stress. The ground had by then yielded to {plastic_radius(body, state):.3g} times the "
                "opening's radius: it needs more strength or more support"
            )
    return state


def _contained(body: Body, state: State) -> bool:
    runs_away = state.displacement[body.wall] > _RUNAWAY * body.opening.initial_stress
    return not (runs_away or state.response.yielding[-_EDGE_CELLS:].any())


def _elastic(body: Body, *, lined: bool) -> State:
    """The whole initial stress taken off the wall of ground that may not yield."""
    state = body.step(body.at_rest(), body.opening.initial_stress, lined=lined, elastic=True)
    if state is None:
        raise NotConvergedError("the finite-element model found no equilibrium, even in elastic ground")
    return state
