"""Isotropic elasticity in plane strain. Inside the models tension is positive; results turn the sign."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import FloatArray

LOCKING_POISSON_RATIO = 0.45
"""Above this, the volume constraint is imposed weakly."""


@dataclass(frozen=True)
class Material:
    modulus: float
    poisson_ratio: float

    @property
    def shear_modulus(self) -> float:
        return self.modulus / (2 * (1 + self.poisson_ratio))

    @property
    def lame_modulus(self) -> float:
        """λ, which does not exist at ν = 0.5."""
        return 2 * self.shear_modulus * self.poisson_ratio / (1 - 2 * self.poisson_ratio)

    def elasticity(self, lame_modulus: float) -> FloatArray:
        """Stress from the strains (ε₁₁, ε₂₂, γ₁₂), with only this much of λ."""
        shear = self.shear_modulus
        along = 2 * self.shear_modulus + lame_modulus
        return np.array([[along, lame_modulus, 0.0], [lame_modulus, along, 0.0], [0.0, 0.0, shear]])


def turned(stress: FloatArray, sine: FloatArray, cosine: FloatArray) -> FloatArray:
    """(σxx, σyy, σxy) on axis 0 as (σrr, σθθ, σrθ), with θ clockwise from the y axis. It is its own inverse."""
    first, second, shear = stress
    return np.array(
        [
            first * sine**2 + second * cosine**2 + 2 * shear * sine * cosine,
            first * cosine**2 + second * sine**2 - 2 * shear * sine * cosine,
            (first - second) * sine * cosine + shear * (cosine**2 - sine**2),
        ]
    )


def turned_vector(vector: FloatArray, sine: FloatArray, cosine: FloatArray) -> FloatArray:
    """(x, y) components on axis 0 as (r, θ) components. It is its own inverse."""
    return np.array([vector[0] * sine + vector[1] * cosine, vector[0] * cosine - vector[1] * sine])
