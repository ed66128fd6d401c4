"""One stage of the excavation, before or after the lining is placed, and Newton's method for one step of it."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fem.arrays import BoolArray, FloatArray
from fem.mesh.constraints import prolongation
from fem.yielding.body import Body
from fem.yielding.ground import Update
from fem.yielding.tangent import TangentSolver

TOLERANCE = 1e-4
"""On the unbalanced forces, over the load that the stage adds."""
_LEAST_LOAD = 0.01
_ITERATIONS = 20
_LINE_SEARCH = (1.0, 0.5, 0.25, 0.1)


@dataclass(frozen=True)
class Equilibrium:
    """The body under a share of its stage's load."""

    share: float
    unknowns: FloatArray
    """The free displacements since the stage began, and then any gaps."""
    stress: FloatArray
    relief: FloatArray
    """The sum over all steps of `Update.relief`, which grows with the plastic strain."""
    nearest_yield: FloatArray
    """The largest that the yield function has been, up to 0."""
    imbalance: float = 0.0


class Stage:
    """The wall's load rises from `carried` by `added`, on the ground alone or with the lining tied to it."""

    def __init__(self, body: Body, carried: FloatArray, added: FloatArray, *, lined: bool) -> None:
        assembly = body.assembly
        size = assembly.points.size
        self.body = body
        self._solver = TangentSolver()
        if lined:
            spread = prolongation(size, assembly.fixed, assembly.ties)
        else:
            spread = prolongation(size, assembly.fixed_before_lining)
        free = spread.shape[1]
        if lined and not assembly.tunnel.tension:
            spread = sparse.hstack([spread, assembly.gaps], format="csr")
        self.is_gap = np.arange(spread.shape[1]) >= free
        self._spread = assembly.turn @ spread
        self._misfit = assembly.turn @ assembly.misfit() if lined else np.zeros(size)
        self._carried = spread.T @ carried
        # Water fills a gap, and so does no work as the gap opens.
        self._added = spread.T @ added - self.is_gap * (spread.T @ assembly.water_load)
        self._scale = max(float(np.linalg.norm(added)), _LEAST_LOAD * float(np.linalg.norm(assembly.load)))
        self._strain = (body.points.strain @ self._spread).tocsr()
        self._misfit_strain = body.points.strain @ self._misfit
        self._forces = (self._strain.T @ sparse.diags_array(np.repeat(body.points.areas, 3))).tocsr()
        self._lining = sparse.csr_array((spread.shape[1], spread.shape[1]))
        if lined:
            self._lining = (spread.T @ assembly.stiffness(of_lining=True) @ spread).tocsr()
        elasticity = sparse.kron(sparse.eye_array(body.points.areas.size), body.ground.elasticity, format="csr")
        self._elastic = self._forces @ elasticity @ self._strain + self._lining

    def displacement(self, state: Equilibrium) -> FloatArray:
        """(node, 2), since the stage began."""
        return (self._spread @ state.unknowns + state.share * self._misfit).reshape(-1, 2)

    def step(self, before: Equilibrium, share: float, guess: FloatArray) -> Equilibrium | None:
        """Equilibrium under this share of the load, or None if Newton's method does not find it."""
        unknowns = guess
        update, unbalanced, closed = self._balance(before, share, unknowns)
        for _ in range(_ITERATIONS):
            left = float(np.linalg.norm(unbalanced))
            if left <= TOLERANCE * self._scale:
                nearest = np.maximum(before.nearest_yield, np.minimum(update.excess, 0))
                return Equilibrium(
                    share, unknowns, update.stress, before.relief + update.relief, nearest, left / self._scale
                )
            correction = self._correction(update, unbalanced, closed)
            if correction is None:
                return None
            for length in _LINE_SEARCH:
                update, unbalanced, closed = self._balance(before, share, unknowns + length * correction)
                if np.linalg.norm(unbalanced) < left:
                    break
            unknowns = unknowns + length * correction
        return None

    def _balance(self, before: Equilibrium, share: float, unknowns: FloatArray) -> tuple[Update, FloatArray, BoolArray]:
        """The points' response, what is left unbalanced in each equation, and which unknowns are closed gaps."""
        body = self.body
        strain = self._strain @ (unknowns - before.unknowns) + (share - before.share) * self._misfit_strain
        start = before.stress
        initial = body.initial_stress
        if body.assembly.tunnel.external:
            # The lining is there first, and the initial stress rises from nothing with the load.
            start = start + (share - before.share) * initial
            initial = share * initial
        update = body.ground.update(start, strain.reshape(-1, 3).T, body.may_yield)
        resisted = self._forces @ (update.stress - initial)[:3].T.ravel() + self._lining @ unknowns
        unbalanced = self._carried + share * self._added - resisted
        # What a gap leaves unbalanced is the pull of the contact. Either that or the gap itself must vanish.
        closed = self.is_gap & (unbalanced <= -unknowns)
        return update, np.where(closed, -unknowns, unbalanced), closed

    def _correction(self, update: Update, unbalanced: FloatArray, closed: BoolArray) -> FloatArray | None:
        points = np.flatnonzero(update.yielding)
        strain = self._strain[(3 * points[:, None] + np.arange(3)).ravel()]
        softening = sparse.bsr_array(
            (
                update.softening * self.body.points.areas[points, None, None],
                np.arange(points.size),
                np.arange(points.size + 1),
            ),
            shape=(3 * points.size, 3 * points.size),
        )
        matrix = self._elastic + strain.T.tocsr() @ (softening.tocsr() @ strain)
        if closed.any():
            matrix = sparse.diags_array(1.0 - closed) @ matrix + sparse.diags_array(1.0 * closed)
        return self._solver.solve(matrix, unbalanced)
