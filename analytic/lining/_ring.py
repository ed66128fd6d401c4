"""The state of the lining, without dimensions: lengths over the outer radius b, displacements times 2G/b.

The cos 2θ part has the Airy function f(r) cos 2θ with f = (r² − a²)² (α + β/r²), which leaves the inner face free
of traction whatever α and β are. The two conditions at the interface then give α and β in closed form, as
quotients over a polynomial whose terms are all positive. Nothing cancels, however thin, stiff or soft the ring is,
and no Lamé constant appears, so ν = 0.5 is an ordinary value.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analytic._inputs import FloatArray
from analytic._numerics import ratio, select


class Ovalling(NamedTuple):
    """The cos 2θ part of the Airy function."""

    beta: FloatArray
    total: FloatArray
    """α + β, which is far smaller than either in a thin ring."""
    slope: FloatArray
    """f′(1), the amplitude of the thrust."""
    moment: FloatArray
    """f′(1) t/2 − f(1), the amplitude of the moment."""


class Amplitudes(NamedTuple):
    """The uniform parts of a field, and the factors of its cos 2θ and sin 2θ."""

    mean_radial_stress: FloatArray
    mean_hoop_stress: FloatArray
    mean_displacement: FloatArray
    radial_stress: FloatArray
    hoop_stress: FloatArray
    shear_stress: FloatArray
    radial_displacement: FloatArray
    tangential_displacement: FloatArray


def bonded_ovalling(
    thickness: FloatArray,
    inner: FloatArray,
    softness: FloatArray,
    ground: FloatArray,
    lining: FloatArray,
    load: FloatArray,
) -> Ovalling:
    """Traction and displacement are continuous. `ground` and `lining` are Kolosov's constants, 3 − 4ν."""
    hole = inner**2
    area = thickness * (1 + inner)
    shape = lining + hole**2
    coupling = area * hole * (2 + area)
    linear = area * (area**3 + (lining + 1) * hole * (1 + hole + hole**2) + ground * (shape + coupling))
    quadratic = area * (shape + coupling) + (lining + 1) * hole * (lining + hole**3)
    factor = load / (ground * area**4 + softness * (linear + softness * quadratic))
    bending = softness * (2 * area * inner - shape) - area * (1 + inner) ** 2
    return Ovalling(
        beta=factor * (softness * shape + area * (1 + hole)),
        total=factor * (softness * (shape + 2 * area * hole) + area**2),
        slope=factor * 2 * area * (softness * (shape * (1 + hole) + 4 * area * hole) + area**3),
        moment=factor * area * thickness**2 * inner * bending,
    )


def smooth_ovalling(
    thickness: FloatArray,
    inner: FloatArray,
    softness: FloatArray,
    ground: FloatArray,
    lining: FloatArray,
    load: FloatArray,
) -> Ovalling:
    """The interface carries no shear, and the radial displacement is continuous."""
    hole = inner**2
    area = thickness * (1 + inner)
    bending = (lining + 1) * (1 + hole * (9 + 3 * hole * (1 + hole)))
    factor = 2 * load / (softness * (bending + 2 * area**3) + (3 * ground + 1) * area**3)
    slope = factor * 2 * area**3
    return Ovalling(beta=factor * (3 + hole), total=factor * 2 * area, slope=slope, moment=-slope * (1 + inner) / 2)


@dataclass(frozen=True)
class Ring:
    """A solved lining."""

    thickness: FloatArray
    inner: FloatArray
    area: FloatArray
    """1 − a², taken from the thickness so that a thin ring keeps its digits."""
    poisson_ratio: FloatArray
    softness: FloatArray
    """The ground's shear modulus over the lining's."""
    uniform: FloatArray
    """The mean contact pressure over `area`."""
    ovalling: Ovalling

    @property
    def boundary_value(self) -> FloatArray:
        """f(1)."""
        return self.area**2 * self.ovalling.total

    @property
    def mean_moment(self) -> FloatArray:
        """Lamé's hoop stress peaks at the inner face, which gives the moment −a² (sinh L − L) with L = ln(1/a)."""
        thin = self.thickness < 0.1
        log = select(thin, -np.log1p(-np.minimum(self.thickness, 0.1)), -np.log(np.maximum(self.inner, 1e-300)))
        series = log**3 * np.polyval([1 / 39916800, 1 / 362880, 1 / 5040, 1 / 120, 1 / 6], log**2)
        return -self.uniform * self.inner * select(thin, self.inner * series, self.area / 2 - self.inner * log)

    def amplitudes(self, radius: FloatArray, from_inner: FloatArray, from_outer: FloatArray) -> Amplitudes:
        """The field at a radius. Its distances from both faces come separately, since they may be tiny."""
        beta = self.ovalling.beta
        total = self.ovalling.total
        hole = ratio(self.inner, radius, at_zero=0.0) ** 2
        solid = ratio(from_inner * (radius + self.inner), radius**2, at_zero=1.0)
        weight = total * radius**2 + beta * from_outer * (1 + radius)
        value = solid**2 * weight  # f / r²
        slope = solid * (4 * weight - 2 * beta * solid)  # f′ / r
        quartic = (total - beta) * radius**2
        strain = 4 * (1 - self.poisson_ratio)
        inward = -self.softness * radius
        return Amplitudes(
            mean_radial_stress=self.uniform * solid,
            mean_hoop_stress=self.uniform * (1 + hole),
            mean_displacement=inward * self.uniform * (1 - 2 * self.poisson_ratio + hole),
            radial_stress=slope - 4 * value,
            hoop_stress=weight * (8 + 4 * solid) - beta * solid * (16 - 6 * solid),
            shear_stress=2 * (slope - value),
            radial_displacement=inward * (strain * (quartic * (1 + hole**2) - 2 * hole * beta) - slope),
            tangential_displacement=inward * (strain * (quartic * solid * (1 + hole) + 2 * hole * beta) + 2 * value),
        )

    def inner_face(self) -> Amplitudes:
        return self.amplitudes(self.inner, np.zeros_like(self.inner), self.thickness)

    def outer_face(self) -> Amplitudes:
        return self.amplitudes(np.ones_like(self.inner), self.thickness, np.zeros_like(self.inner))
