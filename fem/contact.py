"""An interface that carries no tension, solved exactly on its own unknowns by an active set.

Only the normal ties open. A bond against sliding holds across the gap, as on a rough wall: one that broke with the
normal tie would unzip from its own crack tip, by an amount that depends on the mesh.
"""

import numpy as np

from fem.arrays import FloatArray

_ROUNDING = 1e-10
_STEPS_PER_POINT = 20


def open_interface(stiffness: FloatArray, forces: FloatArray) -> FloatArray:
    """The gaps at which no point pulls, none overlaps, and an open point carries no pressure.

    The forces across the ties are `forces + stiffness @ gaps`, compression positive.
    """
    is_open = np.zeros(forces.size, dtype=bool)
    one_at_a_time = False
    seen: set[bytes] = set()
    for _ in range(_STEPS_PER_POINT * forces.size):
        gaps = np.zeros_like(forces)
        gaps[is_open] = np.linalg.solve(stiffness[np.ix_(is_open, is_open)], -forces[is_open])
        pulls = forces + stiffness @ gaps < -_ROUNDING * np.abs(forces).max()
        overlaps = gaps < -_ROUNDING * np.abs(gaps).max()
        wrong = np.flatnonzero(np.where(is_open, overlaps, pulls))
        if wrong.size == 0:
            return np.maximum(gaps, 0)
        # Changing every wrong point at once is quick but can cycle; changing only the first cannot (Murty's rule).
        one_at_a_time |= is_open.tobytes() in seen
        seen.add(is_open.tobytes())
        is_open[wrong[:1] if one_at_a_time else wrong] ^= True
    raise ArithmeticError("the open part of the interface did not settle")
