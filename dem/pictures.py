"""A view of a bed for drawing: its rods, how far they have moved, and the forces between them."""

from dataclasses import dataclass

import numpy as np

from dem.assembly import Assembly
from dem.rods import FloatArray, Rods
from dem.units import Units


@dataclass(frozen=True)
class Picture:
    """In SI, with x from the door's centre and y up from the base."""

    travel: float
    centres: FloatArray
    radii: FloatArray
    """Of the circles that have the rods' areas."""
    displacements: FloatArray
    """Since the door began to move."""
    pairs: np.ndarray
    """The numbers of the two rods in each contact."""
    forces: FloatArray
    """The normal force in each contact, per metre of rod."""


def take_picture(assembly: Assembly, start: Rods, units: Units, *, travel: float, centre: float) -> Picture:
    rods = assembly.rods()
    contacts = assembly.contacts()
    pairs = np.column_stack([contacts.first, contacts.second])
    between_rods = (pairs < len(rods)).all(axis=1)
    return Picture(
        travel=float(travel),
        centres=np.column_stack([rods.x - centre, rods.y]) * units.length,
        radii=rods.radius * units.length,
        displacements=np.column_stack([rods.x - start.x, rods.y - start.y]) * units.length,
        pairs=pairs[between_rods],
        forces=contacts.normal_force[between_rods] * units.stress * units.length,
    )
