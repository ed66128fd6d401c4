"""Mohr-Coulomb ground in plane strain: the stress and the stiffness at each quadrature point.

Stresses are effective and tension is positive: (σxx, σyy, σxy, σzz) on axis 0. Strains are (εxx, εyy, γxy).
"""

import math
from dataclasses import dataclass

import numpy as np

from fem.arrays import BoolArray, FloatArray
from fem.material import Material
from fem.plasticity import returned
from fem.strength import MohrCoulomb

_MOST_POISSON_RATIO = 0.4999
"""Stands for 0.5, and changes a displacement by about 2e-4."""
_LEAST_VISCOSITY = 0.005
_VISCOSITY_BY_FLOW = 0.1
_BANDING = 0.2
"""Above this sin φ − sin ψ, a result warns of shear bands."""
ROUNDING = 1e-10


@dataclass(frozen=True)
class Update:
    """The points' stresses after a strain, and how those that yield have softened."""

    stress: FloatArray
    excess: FloatArray
    """The yield function of the elastic trial stress."""
    relief: FloatArray
    """What the flow has taken away, scaled to continue the yield function across the edge of the yielded zone."""
    yielding: BoolArray
    softening: FloatArray
    """The tangent stiffness less the elastic one: (yielding point, 3, 3)."""


class Ground:
    """Elastic and perfectly plastic, with a slight viscosity.

    Where ψ is below φ, perfect plasticity can have many solutions or none for one step, and Newton's method stalls.
    So in each step the stress may stay outside the yield surface in proportion to that step's flow. The excess dies
    away once the load is held, and the answer is read only then.
    """

    def __init__(self, material: Material, strength: MohrCoulomb, dilation_angle: float) -> None:
        material = Material(material.modulus, min(material.poisson_ratio, _MOST_POISSON_RATIO))
        self.strength = strength
        self._dilation_angle = dilation_angle
        self._shear = material.shear_modulus
        self._lame = material.lame_modulus
        self.elasticity = material.elasticity(self._lame)
        friction, dilation = (math.sin(math.radians(angle)) for angle in (strength.friction_angle, dilation_angle))
        self.forms_bands = friction - dilation > _BANDING
        # The hardening that keeps a step from forming shear bands grows as the square of this difference.
        viscosity = self._shear * (_LEAST_VISCOSITY + _VISCOSITY_BY_FLOW * (friction - dilation) ** 2)
        bulk = self._lame + self._shear
        against_flow = self._shear + bulk * friction * dilation
        self._kept = viscosity / (viscosity + against_flow)
        # Behind a front that faces the minor stress, the strain across it can rise freely, which adds to the flow.
        # This is the share of the flow's relief that elastic ground in that place would have had in excess.
        self._excess_share = (
            bulk * self._shear * (1 - friction) * (1 - dilation) / ((bulk + self._shear) * against_flow)
        )

    def excess(self, stress: FloatArray) -> FloatArray:
        """The yield function: positive outside the surface."""
        principal = _principal(stress)
        return self.strength.excess(-principal.min(axis=0), -principal.max(axis=0))

    def update(self, before: FloatArray, strain: FloatArray, may_yield: BoolArray) -> Update:
        stress = before + np.vstack([self.elasticity @ strain, self._lame * (strain[0] + strain[1])])
        excess = self.excess(stress)
        yielding = may_yield & (excess > ROUNDING)
        stress[:, yielding], tangent = self._flow(stress[:, yielding])
        relief = np.where(yielding, self._excess_share * (1 - self._kept) * excess, 0.0)
        return Update(stress, excess, relief, yielding, tangent - self.elasticity)

    def _flow(self, trial: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The stress and the consistent tangent (point, 3, 3). The return keeps the principal directions."""
        principal = _principal(trial)
        everywhere = np.ones(trial.shape[1], dtype=bool)
        response = returned(-principal, self.strength, self._dilation_angle, everywhere, self._lame / (2 * self._shear))
        stress = self._kept * principal - (1 - self._kept) * response.stress
        by_trial = self._kept * np.eye(3) + (1 - self._kept) * np.moveaxis(response.tangent, -1, 0)

        twice = np.arctan2(2 * trial[2], trial[0] - trial[1])
        cosine, sine = np.cos(twice), np.sin(twice)
        directions = np.array([[1 + cosine, 1 - cosine, sine], [1 - cosine, 1 + cosine, -sine]]).transpose(2, 0, 1) / 2
        by_strain = by_trial[:, :2] @ (self._lame + 2 * self._shear * np.eye(3, 2))
        tangent = directions.transpose(0, 2, 1) @ by_strain @ directions
        # A shear strain turns the principal directions, and meets the stiffness that the return has left them.
        left = (stress[0] - stress[1] + self._kept * ROUNDING) / (principal[0] - principal[1] + ROUNDING)
        turning = np.column_stack([-sine, sine, cosine])
        tangent += (self._shear * left)[:, None, None] * turning[:, :, None] * turning[:, None, :]
        return np.vstack([np.einsum("ip,pij->jp", stress[:2], directions), stress[2]]), tangent


def _principal(stress: FloatArray) -> FloatArray:
    """The larger and the smaller stress in the plane, and the stress along the tunnel."""
    centre = (stress[0] + stress[1]) / 2
    radius = np.hypot((stress[0] - stress[1]) / 2, stress[2])
    return np.array([centre + radius, centre - radius, stress[3]])
