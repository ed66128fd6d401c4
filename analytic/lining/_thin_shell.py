"""Einstein and Schwartz's thin shell."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import FloatArray, choose, never_nan, warning
from analytic.lining._field import IS_BONDED, Interface, twice
from analytic.lining._thick_ring import checked_inputs
from analytic.lining._water import effective_stress, parting_warning

# In rock half as stiff as the lining, the thrust is 5 % off from about here.
_THIN = 0.05


@dataclass(frozen=True)
class ThinShell:
    """Section forces, as mean + amplitude × cos 2θ with θ from the crown. The shell's mean moment is zero."""

    thrust_mean: FloatArray
    thrust_amplitude: FloatArray
    moment_amplitude: FloatArray
    warnings: tuple[str, ...]

    def thrust(self, *, angle: ArrayLike) -> FloatArray:
        """The thrust per unit length of tunnel, `angle` degrees from the crown."""
        return self.thrust_mean + self.thrust_amplitude * np.cos(twice(angle))

    def moment(self, *, angle: ArrayLike) -> FloatArray:
        """The moment; positive puts the inner face in tension."""
        return self.moment_amplitude * np.cos(twice(angle))


def thick_warning(relative_thickness: FloatArray) -> tuple[str, ...]:
    return warning(relative_thickness > _THIN, f"The shell is not thin (t/b > {_THIN}): use the thick ring")


class Shares(NamedTuple):
    """What a shell takes of the uniform load as thrust, and of the cos 2θ load as thrust and as moment."""

    mean_thrust: FloatArray
    thrust: FloatArray
    moment: FloatArray


def loaded_shell(
    shares: Shares,
    radius: FloatArray,
    thickness: FloatArray,
    vertical_stress: FloatArray,
    lateral_ratio: FloatArray,
    release: FloatArray,
    water_pressure: FloatArray,
) -> ThinShell:
    """The shell under what the release has left of the effective stress, and under all of the water's pressure."""
    load = (1 - release) * effective_stress(vertical_stress, water_pressure) * radius / 2
    mean = (load * (1 + lateral_ratio) + water_pressure * radius) * shares.mean_thrust
    thrust = -load * (1 - lateral_ratio) * shares.thrust
    moment = load * (1 - lateral_ratio) * radius * shares.moment
    # By the shell's radial equilibrium.
    least_pressure = (mean - np.abs(thrust + 4 * moment / radius)) / radius
    warnings = thick_warning(thickness / radius) + parting_warning(least_pressure, water_pressure)
    return ThinShell(thrust_mean=mean, thrust_amplitude=thrust, moment_amplitude=moment, warnings=warnings)


@never_nan
def thin_shell(
    *,
    outer_radius: ArrayLike,
    thickness: ArrayLike,
    ground_modulus: ArrayLike,
    ground_poisson_ratio: ArrayLike,
    lining_modulus: ArrayLike,
    lining_poisson_ratio: ArrayLike,
    vertical_stress: ArrayLike,
    lateral_ratio: ArrayLike,
    interface: Interface,
    release: ArrayLike = 0.0,
    water_pressure: ArrayLike = 0.0,
) -> ThinShell:
    """A shell of radius R = `outer_radius` under excavation loading (Einstein and Schwartz, 1979).

    The arguments are those of `solve`, from which it departs at first order in t/b. It also lacks the ring's mean
    moment, about −T t²/12b, which in stiff ground is comparable to the amplitude however thin the lining is.

    >>> shell = thin_shell(outer_radius=5, thickness=0.125, ground_modulus=48e6, ground_poisson_ratio=0.34,
    ...                    lining_modulus=25e9, lining_poisson_ratio=0.15, vertical_stress=600e3, lateral_ratio=0.5,
    ...                    interface="no-slip")
    >>> shell.moment(angle=[0, 90]).round()
    array([ 14726., -14726.])
    """
    bonded = choose("interface", interface, IS_BONDED)
    radius, thickness, modulus, poisson, shell_modulus, shell_poisson, release, stress, lateral, water = checked_inputs(
        outer_radius,
        thickness,
        ground_modulus,
        ground_poisson_ratio,
        lining_modulus,
        lining_poisson_ratio,
        release,
        vertical_stress=vertical_stress,
        lateral_ratio=lateral_ratio,
        water_pressure=water_pressure,
    )
    # The published form, in the ratios C and F, subtracts nearly equal numbers for a flexible shell and is infinite
    # for none. This is the same expression multiplied out in 1/C and 1/F.
    relative = thickness / radius
    axial = shell_modulus / modulus * (1 - poisson**2) / (1 - shell_poisson**2) * relative
    bending = axial * relative**2 / 12
    lateral_strain = 1 - poisson
    kolosov = 3 - 4 * poisson
    if bonded:
        carried = kolosov * (lateral_strain * (axial + 3 * bending) + 12 * axial * bending)
        whole = carried + lateral_strain * (lateral_strain * (1 + 6 * bending) + 2 * poisson * axial)
        thrust = carried / whole
        moment = 3 * bending * kolosov * (lateral_strain + 2 * axial) / whole
    else:
        thrust = moment = 3 * bending * kolosov / (lateral_strain + 3 * bending * (5 - 6 * poisson))
    mean = (axial + bending) / (axial + bending + lateral_strain)
    return loaded_shell(Shares(mean, thrust, moment), radius, thickness, stress, lateral, release, water)
