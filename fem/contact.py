"""An interface that carries no tension, solved exactly on its own unknowns by an active set."""

import numpy as np

from fem.arrays import BoolArray, FloatArray

_ROUNDING = 1e-10
_STEPS_PER_POINT = 20


def open_interface(stiffness: FloatArray, forces: FloatArray, slides_with: list[int]) -> FloatArray:
    """The jumps across an interface, such that no point pulls, none overlaps, and an open point carries nothing.

    The forces across the ties are `forces + stiffness @ jumps`, in compression positive. The normal ties come first.
    Each later one is a bond against sliding at the point that `slides_with` names: it breaks for good when that point
    opens, so faces that meet again do so without friction.
    """
    count = forces.size - len(slides_with)
    is_open, broken = np.zeros(count, dtype=bool), np.zeros(count, dtype=bool)
    seen: set[bytes] = set()
    one_at_a_time = False
    for _ in range(_STEPS_PER_POINT * count):
        jumps = _release(stiffness, forces, np.concatenate([is_open, broken[slides_with]]))
        pressure = (forces + stiffness @ jumps)[:count]
        pulls = pressure < -_ROUNDING * np.abs(forces).max()
        overlaps = jumps[:count] < -_ROUNDING * np.abs(jumps).max()
        wrong = np.flatnonzero(np.where(is_open, overlaps, pulls))
        if wrong.size == 0:
            return jumps
        # Changing every wrong point at once is quick but can cycle; changing only the first cannot (Murty's rule).
        state = is_open.tobytes() + broken.tobytes()
        one_at_a_time |= state in seen
        seen.add(state)
        is_open[wrong[:1] if one_at_a_time else wrong] ^= True
        broken |= is_open
    raise ArithmeticError("the open part of the interface did not settle")


def _release(stiffness: FloatArray, forces: FloatArray, released: BoolArray) -> FloatArray:
    jumps = np.zeros_like(forces)
    jumps[released] = np.linalg.solve(stiffness[np.ix_(released, released)], -forces[released])
    return jumps
