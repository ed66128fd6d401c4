"""What is read from the stresses at the quadrature points."""

import numpy as np
from numpy.polynomial import Polynomial
from scipy.optimize import brentq

from fem.ground_reaction.body import Body, State


def elastic_range(body: Body, elastic: State) -> float:
    """The unloading at which the wall first yields, by scaling an elastic state of the unlined opening."""
    stress = body.opening.initial_stress
    strength = body.opening.strength
    change = (elastic.response.stress[:, body.in_ground][:, :4] - stress) / elastic.unloading
    at_wall = np.polynomial.polynomial.polyfit(np.log(body.radius[body.in_ground][:4]), change.T, 2)[0]

    def excess(unloading: float) -> float:
        return float(strength.excess(stress + unloading * at_wall.max(), stress + unloading * at_wall.min()))

    enough = stress
    while excess(enough) < 0:
        enough *= 2
    return brentq(excess, 0, enough, xtol=1e-15 * stress)


def plastic_radius(body: Body, state: State) -> float:
    """Where the yield function, carried inward from the first points that are elastic, reaches zero."""
    yielding = np.flatnonzero(state.response.yielding[body.in_ground])
    if not yielding.size:
        return 1.0
    radius = body.radius[body.in_ground]
    last = yielding[-1]
    stress = state.response.stress[:, body.in_ground][:, last + 1 : last + 4]
    excess = body.opening.strength.excess(stress.max(axis=0), stress.min(axis=0))
    depth = Polynomial.fit(excess, np.log(radius[last + 1 : last + 4]), 2)(0)
    # On a coarse mesh, the curve through three points can miss the cell in which the yielding ends.
    return float(np.clip(np.exp(depth), radius[last - 1] if last else 1, radius[last + 2]))
