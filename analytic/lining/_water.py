"""Still water on a watertight lining."""

from analytic._inputs import FloatArray, require, warning
from analytic.lining._field import ROUNDING


def effective_stress(vertical_stress: FloatArray, water_pressure: FloatArray) -> FloatArray:
    allowed = "at most vertical_stress = {}, which is a total stress"
    require(water_pressure <= vertical_stress, "water_pressure", water_pressure, allowed, vertical_stress)
    return vertical_stress - water_pressure


def parting_warning(least_contact_pressure: FloatArray, water_pressure: FloatArray) -> tuple[str, ...]:
    """A warning where the ground would have to pull on the ring, to relieve it of some of the water's pressure."""
    pulls = (water_pressure > 0) & (least_contact_pressure < water_pressure * (1 - ROUNDING))
    unlined = least_contact_pressure == 0
    return warning(
        pulls & ~unlined,
        "The effective contact pressure is a tension: a real ring would part from the ground there and take the whole"
        " of the water's pressure, which this solution ignores",
    ) + warning(
        pulls & unlined, "The unlined wall is taken as watertight, so the ground must hold the water back by tension"
    )
