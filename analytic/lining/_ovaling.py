"""Thin rings ovaled by an earthquake: the forms commonly attributed to Wang, to Park and to Penzien.

The free field has the shear strain γ and the shear stress τ = G γ. With E′ = Ē/(1 − ν̄²) and I = t³/12,

    C = E R/(E′ t (1 + ν)(1 − 2ν))      F = E R³/(6 E′ I (1 + ν))
    Δ = F (3 − 2ν + (1 − 2ν) C) + C (2.5 − 8ν + 6ν²) + 6 − 8ν

C is infinite at ν = 0.5, and both are with no lining, so the code has them multiplied out in 1/F and 1/((1 − 2ν) C).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import FloatArray, choose, never_nan, warning
from analytic.lining._field import IS_BONDED, Interface, twice
from analytic.lining._thick_ring import checked_inputs
from analytic.lining._thin_shell import thick_warning

_CLOSE = 0.95


@dataclass(frozen=True)
class Ovaling:
    """The largest section forces per unit length of tunnel. They act on the diagonals, with either sign."""

    thrust_most: FloatArray
    moment_most: FloatArray
    warnings: tuple[str, ...]

    def thrust(self, *, angle: ArrayLike) -> FloatArray:
        """The thrust `angle` degrees from the crown, while the ground above is carried to the right."""
        return self.thrust_most * np.sin(twice(angle))

    def moment(self, *, angle: ArrayLike) -> FloatArray:
        """The moment at that instant; positive puts the inner face in tension."""
        return -self.moment_most * np.sin(twice(angle))


class _Ring:
    """What the three formulas share."""

    def __init__(self, *materials: ArrayLike, shear_strain: ArrayLike) -> None:
        outer_radius, thickness, ground_modulus, ground_poisson, lining_modulus, lining_poisson = materials
        self.radius, thickness, modulus, self.poisson, ring_modulus, ring_poisson, _, strain = checked_inputs(
            outer_radius,
            thickness,
            ground_modulus,
            ground_poisson,
            lining_modulus,
            lining_poisson,
            release=0.0,
            shear_strain=shear_strain,
        )
        self.relative = thickness / self.radius
        poisson = self.poisson
        self.force = strain * modulus / (2 * (1 + poisson)) * self.radius  # τ R
        self.axial = ring_modulus / modulus * (1 + poisson) / (1 - ring_poisson**2) * self.relative  # 1/((1 − 2ν) C)
        self.bending = self.axial * self.relative**2 / 2  # 1/F
        self.both = self.axial * self.bending
        # Δ times `both`.
        self.whole = 1 + (3 - 2 * poisson) * self.axial + (2.5 - 3 * poisson) * self.bending
        self.whole += (6 - 8 * poisson) * self.both
        # With full slip the three agree, and the moment over τ R² is also the thrust over τ R.
        self.slipping = 4 * (1 - poisson) * self.bending / (2 + (5 - 6 * poisson) * self.bending)
        # Park's thrust and moment without slip, which the thick ring approaches as it thins.
        factor = 4 * (1 - poisson) / self.whole
        moment = self.both + self.bending / 2
        self.bonded = factor * (self.axial + self.both + moment), factor * moment

    def forces(self, thrust: FloatArray, moment: FloatArray, warnings: tuple[str, ...] = ()) -> Ovaling:
        """From the thrust over τ R and the moment over τ R²."""
        return Ovaling(self.force * thrust, self.force * self.radius * moment, warnings + thick_warning(self.relative))


@never_nan
def wang(
    *,
    outer_radius: ArrayLike,
    thickness: ArrayLike,
    ground_modulus: ArrayLike,
    ground_poisson_ratio: ArrayLike,
    lining_modulus: ArrayLike,
    lining_poisson_ratio: ArrayLike,
    shear_strain: ArrayLike,
    interface: Interface,
) -> Ovaling:
    """Wang's thrust and moment in a ring of radius R = `outer_radius`.

        full slip:  N = 4 (1 − ν) τ R/(2F + 5 − 6ν)     M = N R
        no slip:    N = τ R (1 + (F (1 − 2ν)(1 − C) − (1 − 2ν)²/2 + 2)/Δ)

    There is no moment for no slip, so that of full slip stands in for it.

    >>> ring = wang(outer_radius=3, thickness=0.3, ground_modulus=312e6, ground_poisson_ratio=0.3,
    ...             lining_modulus=24.8e9, lining_poisson_ratio=0.2, shear_strain=0.0021, interface="no-slip")
    >>> float(ring.thrust_most.round(-2))
    871100.0
    """
    materials = outer_radius, thickness, ground_modulus, ground_poisson_ratio, lining_modulus, lining_poisson_ratio
    ring = _Ring(*materials, shear_strain=shear_strain)
    if not choose("interface", interface, IS_BONDED):
        return ring.forces(ring.slipping, ring.slipping)
    poisson = ring.poisson
    carried = 4 * (1 - poisson) * (ring.axial + 2 * ring.both) + (2.5 - 3 * poisson) * ring.bending
    return ring.forces((carried - (1 - 2 * poisson) ** 2 / 2 * ring.both) / ring.whole, ring.slipping)


@never_nan
def park(
    *,
    outer_radius: ArrayLike,
    thickness: ArrayLike,
    ground_modulus: ArrayLike,
    ground_poisson_ratio: ArrayLike,
    lining_modulus: ArrayLike,
    lining_poisson_ratio: ArrayLike,
    shear_strain: ArrayLike,
    interface: Interface,
) -> Ovaling:
    """Park's thrust and moment in a ring of radius R = `outer_radius`. With full slip they are `wang`'s.

        no slip:  N = 4 (1 − ν) τ R (F + (0.5 − ν) C + 2)/Δ     M = 4 (1 − ν) τ R² (1 + (0.5 − ν) C)/Δ

    >>> ring = park(outer_radius=3, thickness=0.3, ground_modulus=312e6, ground_poisson_ratio=0.3,
    ...             lining_modulus=24.8e9, lining_poisson_ratio=0.2, shear_strain=0.0021, interface="no-slip")
    >>> float(ring.thrust_most.round(-2))
    872100.0
    """
    materials = outer_radius, thickness, ground_modulus, ground_poisson_ratio, lining_modulus, lining_poisson_ratio
    ring = _Ring(*materials, shear_strain=shear_strain)
    if not choose("interface", interface, IS_BONDED):
        return ring.forces(ring.slipping, ring.slipping)
    return ring.forces(*ring.bonded)


@never_nan
def penzien(
    *,
    outer_radius: ArrayLike,
    thickness: ArrayLike,
    ground_modulus: ArrayLike,
    ground_poisson_ratio: ArrayLike,
    lining_modulus: ArrayLike,
    lining_poisson_ratio: ArrayLike,
    shear_strain: ArrayLike,
    interface: Interface,
) -> Ovaling:
    """Penzien's thrust and moment in a ring of diameter d = 2 `outer_radius`. With full slip they are `wang`'s.

        no slip:  α = 24 E′ I (3 − 4ν)/(d³ G)     Δd = 2 (1 − ν) γ d/(1 + α)
                  N = 24 E′ I Δd/d³               M = 6 E′ I Δd/d²

    >>> ring = penzien(outer_radius=3, thickness=0.3, ground_modulus=312e6, ground_poisson_ratio=0.3,
    ...                lining_modulus=24.8e9, lining_poisson_ratio=0.2, shear_strain=0.0021, interface="no-slip")
    >>> float(ring.thrust_most.round(-2))
    103900.0
    """
    materials = outer_radius, thickness, ground_modulus, ground_poisson_ratio, lining_modulus, lining_poisson_ratio
    ring = _Ring(*materials, shear_strain=shear_strain)
    if not choose("interface", interface, IS_BONDED):
        return ring.forces(ring.slipping, ring.slipping)
    moment = 2 * (1 - ring.poisson) * ring.bending / (1 + (3 - 4 * ring.poisson) * ring.bending)
    unsafe = "Penzien's thrust without slip is unsafe, by many times in a flexible lining: use the thick ring"
    return ring.forces(2 * moment, moment, warning(2 * moment < _CLOSE * ring.bonded[0], unsafe))
