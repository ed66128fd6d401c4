"""The meshed ground and lining, and Newton's method for one step of unloading.

Lengths are over the opening's radius, and a displacement is 2G u/a, so that it is a stress.
"""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import MatrixRankWarning
from skfem import Basis, ElementDG, ElementLineP1, ElementLineP2, MeshLine, condense, solve

from fem.arrays import FloatArray
from fem.ground_reaction import forms
from fem.ground_reaction.opening import Opening
from fem.plasticity import Response, returned

TOLERANCE = 1e-7
"""On Newton's last correction: of the hoop strain over the wall's, and of π over the initial stress."""
ITERATIONS = 25


@dataclass(frozen=True)
class State:
    """The body in equilibrium."""

    unloading: float
    """The pressure that has been taken off the wall."""
    displacement: FloatArray
    response: Response


class Body:
    """Quadratic cells between `radii`, of which one is 1. Those inside it are the lining's."""

    def __init__(self, opening: Opening, radii: FloatArray) -> None:
        self.opening = opening
        # Two Gauss points and a linear π put two constraints on a cell's two displacements, so nothing locks.
        self.basis = Basis(MeshLine(radii), ElementLineP2() * ElementDG(ElementLineP1()), intorder=3)
        self.u_basis, self.pi_basis = self.basis.split_bases()
        self.u_unknowns, self.pi_unknowns = self.basis.split_indices()
        self.wall = int(np.flatnonzero(self.u_basis.doflocs[0] == 1)[0])
        self.radius = np.asarray(self.basis.global_coordinates())[0]
        self.in_ground = self.radius > 1
        self.initial_stress = np.array([opening.initial_stress * self.in_ground] * 3)

    def at_rest(self) -> State:
        return State(0.0, self.u_basis.zeros(), self._respond(self.initial_stress, elastic=True))

    def thrust(self, state: State) -> float:
        """The lining's, which over a radius of 1 is also its pressure on the wall."""
        return float(forms.hoop_force.assemble(self.u_basis, stress=state.response.stress * ~self.in_ground))

    def step(self, before: State, unloading: float, *, lined: bool, elastic: bool = False) -> State | None:
        """Equilibrium under more unloading, or None if Newton's method does not find it."""
        stiffness, poisson_ratio = self._elasticity(lined)
        known = {"initial": self.initial_stress, "before": before.response.stress, "poisson_ratio": poisson_ratio}
        load = self.basis.zeros()
        load[self.u_unknowns[self.wall]] = unloading
        # A lining that is not yet placed has no stiffness, so its unknowns are held.
        held = self.u_unknowns[(self.u_basis.doflocs[0] < 1) & (not lined)]
        unknowns = self.basis.zeros()
        response = before.response
        pi = np.zeros_like(self.radius)
        for _ in range(ITERATIONS):
            matrix = forms.jacobian.assemble(self.basis, tangent=response.tangent, stiffness=stiffness, **known)
            unbalanced = load - forms.residual.assemble(self.basis, stress=response.stress, pi=pi, **known)
            with warnings.catch_warnings(action="ignore", category=MatrixRankWarning):
                correction = solve(*condense(matrix, unbalanced, D=held))
            if not np.isfinite(correction).all():
                return None
            unknowns = unknowns + correction
            u = self.u_basis.interpolate(unknowns[self.u_unknowns])
            pi = self.pi_basis.interpolate(unknowns[self.pi_unknowns])
            trial = before.response.stress + stiffness * forms.strain(u, self.radius) + pi
            response = self._respond(trial, elastic)
            displacement = before.displacement + unknowns[self.u_unknowns]
            if self._negligible(correction, displacement):
                return State(unloading, displacement, response)
        return None

    def _negligible(self, correction: FloatArray, displacement: FloatArray) -> bool:
        hoop = np.abs(correction[self.u_unknowns] / self.u_basis.doflocs[0]).max()
        pi = np.abs(correction[self.pi_unknowns]).max()
        return hoop <= TOLERANCE * abs(displacement[self.wall]) and pi <= TOLERANCE * self.opening.initial_stress

    def _elasticity(self, lined: bool) -> tuple[FloatArray, FloatArray]:
        """Each point's shear modulus over the ground's, and its Poisson's ratio."""
        ground = self.opening
        lining = self.opening.lining
        inside = (lining.shear_modulus / ground.shear_modulus, lining.poisson_ratio) if lining and lined else (0, 0)
        return np.where(self.in_ground, 1.0, inside[0]), np.where(self.in_ground, ground.poisson_ratio, inside[1])

    def _respond(self, trial: FloatArray, elastic: bool) -> Response:
        return returned(trial, self.opening.strength, self.opening.dilation_angle, self.in_ground & (not elastic))
