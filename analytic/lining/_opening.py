"""A solved lined opening: fields, section forces and support stiffnesses."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import NON_NEGATIVE, FloatArray, checked, never_nan, require, warning
from analytic._numerics import ratio, select
from analytic.lining._field import OVALING_TURN, ROUNDING, Field, twice
from analytic.lining._ring import Amplitudes, Ring
from analytic.lining._water import parting_warning


@dataclass(frozen=True)
class Ground:
    """The ground, its initial stress, and how it meets the lining."""

    opening_radius: FloatArray
    poisson_ratio: FloatArray
    compliance: FloatArray
    """b / 2G, which turns the ring's displacements into lengths."""
    mean: FloatArray
    deviator: FloatArray
    """Like `mean`, of the effective stress."""
    water_pressure: FloatArray
    release: FloatArray
    bonded: bool
    external: bool
    ovaling: bool


@dataclass(frozen=True)
class LinedOpening:
    """What `solve` returns. `angle` is in degrees from the crown, and broadcasts against the inputs of `solve`.

    With no lining the section forces and contact stresses are zero, and the lining's own field is the limit of a
    vanishing membrane.
    """

    _ground: Ground = field(repr=False)
    _ring: Ring = field(repr=False)
    _thickness: FloatArray = field(repr=False)

    @never_nan
    def thrust(self, *, angle: ArrayLike) -> FloatArray:
        """The hoop stress integrated over the thickness, per unit length of tunnel."""
        ring = self._ring
        return self._ground.opening_radius * (
            ring.uniform * ring.area + ring.ovalling.slope * np.cos(self._phase(angle))
        )

    @never_nan
    def moment(self, *, angle: ArrayLike) -> FloatArray:
        """The moment about the mid-surface; positive puts the inner face in tension."""
        ring = self._ring
        return self._ground.opening_radius**2 * (ring.mean_moment + ring.ovalling.moment * np.cos(self._phase(angle)))

    @never_nan
    def shear(self, *, angle: ArrayLike) -> FloatArray:
        """The shear stress integrated over the thickness. With full slip it is dM/ds along the mid-surface."""
        return self._ground.opening_radius * 2 * self._ring.boundary_value * np.sin(self._phase(angle))

    @never_nan
    def contact_pressure(self, *, angle: ArrayLike) -> FloatArray:
        """The radial stress at the interface."""
        ring = self._ring
        return ring.uniform * ring.area + (ring.ovalling.slope - 4 * ring.boundary_value) * np.cos(self._phase(angle))

    @never_nan
    def contact_shear(self, *, angle: ArrayLike) -> FloatArray:
        """The shear stress at the interface, signed as `Field.shear_stress`."""
        amplitude = 2 * (self._ring.ovalling.slope - self._ring.boundary_value)
        return self._ground.bonded * amplitude * np.sin(self._phase(angle))

    @never_nan
    def inner_hoop_stress(self, *, angle: ArrayLike) -> FloatArray:
        """The hoop stress on the lining's inner face."""
        face = self._ring.inner_face()
        return face.mean_hoop_stress + face.hoop_stress * np.cos(self._phase(angle))

    @never_nan
    def outer_hoop_stress(self, *, angle: ArrayLike) -> FloatArray:
        """The hoop stress on the lining's outer face."""
        face = self._ring.outer_face()
        return face.mean_hoop_stress + face.hoop_stress * np.cos(self._phase(angle))

    @never_nan
    def wall_displacement(self, *, angle: ArrayLike) -> FloatArray:
        """The ground's radial displacement at the opening, with what was released before lining."""
        mean, radial, _ = self._wall()
        return self._ground.compliance * (mean + radial * np.cos(self._phase(angle)))

    @never_nan
    def lining(self, *, radius: ArrayLike, angle: ArrayLike) -> Field:
        """The field in the lining, with displacements since it was placed."""
        (radius,) = checked(radius=(radius, NON_NEGATIVE))
        outer = self._ground.opening_radius
        thickness = self._thickness
        inner = outer - thickness
        slack = ROUNDING * outer
        inside = (radius >= inner - slack) & (radius <= outer + slack)
        require(inside, "radius", radius, "within the lining, [{}, {}]", inner, outer)
        radius = np.clip(radius, inner, outer)
        # Each face is met exactly, though outer − thickness has been rounded.
        from_outer = select(radius == inner, thickness, outer - radius)
        from_inner = select(thickness < outer / 2, thickness - from_outer, radius - inner)
        return self._field(self._ring.amplitudes(radius / outer, from_inner / outer, from_outer / outer), angle)

    @never_nan
    def ground(self, *, radius: ArrayLike, angle: ArrayLike) -> Field:
        """The field in the ground: total stress, and displacement since the excavation or the loading began."""
        (radius,) = checked(radius=(radius, NON_NEGATIVE))
        ground = self._ground
        wall = self._ground.opening_radius
        require(radius >= wall * (1 - ROUNDING), "radius", radius, "at least outer_radius = {}", wall)
        poisson = ground.poisson_ratio
        mean = ground.mean
        deviator = ground.deviator
        far_mean = ground.external * (1 - 2 * poisson) * mean
        far_oval = ground.external * deviator

        # The disturbance, with Airy function (C/r² + D) cos 2θ, is found from the wall's displacement. Finding it
        # from the wall's traction would lose the small movement around a stiff lining in a difference.
        uniform, radial, tangential = self._wall()
        uniform = uniform + far_mean
        radial = radial + far_oval
        tangential = tangential - far_oval
        if ground.bonded:
            constant = (tangential - radial) / (6 - 8 * poisson)
        else:
            constant = (deviator - 3 * radial) / (10 - 12 * poisson)
        scaled = radius / wall
        near = scaled**-2
        d = constant * near
        c = -(radial / 2 + 2 * (1 - poisson) * constant) * near**2
        amplitudes = Amplitudes(
            mean_radial_stress=mean + ground.water_pressure + uniform * near,
            mean_hoop_stress=mean + ground.water_pressure - uniform * near,
            mean_displacement=scaled * (uniform * near - far_mean),
            radial_stress=deviator - 6 * c - 4 * d,
            hoop_stress=6 * c - deviator,
            shear_stress=-deviator - 6 * c - 2 * d,
            radial_displacement=-scaled * (far_oval + 2 * c + 4 * (1 - poisson) * d),
            tangential_displacement=scaled * (far_oval - 2 * c + 2 * (1 - 2 * poisson) * d),
        )
        return self._field(amplitudes, angle)

    @property
    def total_support_stiffness(self) -> FloatArray:
        """K̄T = u₀*/u₀: the wall's mean displacement before excavation over its total from the unstressed state."""
        return self._support()[0]

    @property
    def lining_support_stiffness(self) -> FloatArray:
        """K̄L = K̄T σ₀/σ₀*: the lining's part, by its share of the mean initial stress."""
        total, share = self._support()
        return total * share

    @property
    def ground_support_stiffness(self) -> FloatArray:
        """K̄E = K̄T − K̄L: the ground's part."""
        total, share = self._support()
        return total * select(np.isinf(total), -1.0, 1 - share)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What a designer must know before using the result."""
        least = np.minimum(self.contact_pressure(angle=0), self.contact_pressure(angle=90))
        water = self._ground.water_pressure
        return (
            parting_warning(least, water)
            + warning(
                # Ovaling always pulls somewhere, but it adds to a static pressure that is not known here.
                (least < -ROUNDING * self._ground.mean) & (water == 0) & (not self._ground.ovaling),
                "The interface carries tension: a real lining would part from the ground, which this solution ignores",
            )
            + warning(
                np.isinf(self.total_support_stiffness),
                "The support stiffnesses are infinite: a solid incompressible core does not contract",
            )
        )

    def _phase(self, angle: ArrayLike) -> FloatArray:
        return twice(angle, OVALING_TURN * self._ground.ovaling)

    def _wall(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The wall's mean, cos 2θ and (without slip) sin 2θ displacements: the lining's, plus Kirsch's on release."""
        ground = self._ground
        face = self._ring.outer_face()
        released = ground.release * (3 - 4 * ground.poisson_ratio) * ground.deviator
        return (
            face.mean_displacement - ground.release * ground.mean,
            face.radial_displacement - released,
            face.tangential_displacement + released,
        )

    def _support(self) -> tuple[FloatArray, FloatArray]:
        """K̄T and σ₀/σ₀*. They are written without the stress, so that they hold when it is zero."""
        ground = self._ground
        ring = self._ring
        before = 1 - 2 * ground.poisson_ratio
        compliance = ring.softness * (1 - 2 * ring.poisson_ratio + ring.inner**2)
        carried = ring.area / (ring.area + compliance)
        yielded = compliance / (ring.area + compliance)
        if ground.external:
            # If nothing can change its volume, take the limit in which both Poisson's ratios reach 0.5 together.
            rigid = select(before == 0, 1 / ring.softness, np.inf)
            return ratio(before, (1 + before) * yielded, at_zero=rigid), (1 + before) * carried
        moved = ground.release + (1 - ground.release) * yielded
        return ratio(before, before + moved, at_zero=1.0), (1 - ground.release) * carried

    def _field(self, parts: Amplitudes, angle: ArrayLike) -> Field:
        phase = self._phase(angle)
        cosine = np.cos(phase)
        sine = np.sin(phase)
        length = self._ground.compliance
        return Field(
            radial_stress=parts.mean_radial_stress + parts.radial_stress * cosine,
            hoop_stress=parts.mean_hoop_stress + parts.hoop_stress * cosine,
            shear_stress=parts.shear_stress * sine,
            radial_displacement=length * (parts.mean_displacement + parts.radial_displacement * cosine),
            tangential_displacement=length * parts.tangential_displacement * sine,
        )
