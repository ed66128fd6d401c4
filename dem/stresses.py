"""The stress in a bed, from the forces between its rods. Model units; compression is positive."""

import numpy as np

from dem.assembly import Contacts
from dem.rods import FloatArray, Rods


def cell_stresses(rods: Rods, contacts: Contacts, *, centre: float, across: FloatArray, up: FloatArray) -> FloatArray:
    """σx, σy and τ by row and column of a grid, averaged with its mirror image about `centre`.

    Each contact adds its force times its branch, the line between the centres, to the cell that holds that line's
    middle (the Love-Weber sum). A branch to a wall ends at the wall. τ is positive where the ground farther from
    `centre` holds up the nearer.
    """
    centres = np.column_stack([rods.x, rods.y])
    count = len(rods)
    first, second = np.minimum(contacts.first, count - 1), np.minimum(contacts.second, count - 1)
    start, end = centres[first], centres[second]
    start = np.where((contacts.first < count)[:, None], start, end - rods.radius[second, None] * contacts.normal)
    end = np.where((contacts.second < count)[:, None], end, start + rods.radius[first, None] * contacts.normal)
    x, y = (start + end).T / 2
    branch_x, branch_y = (end - start).T
    force_x, force_y = contacts.force.T
    moments = -force_x * branch_x, -force_y * branch_y, np.sign(x - centre) * force_y * branch_x
    sums = [np.histogram2d(y, np.abs(x - centre), (up, across), weights=moment)[0] for moment in moments]
    return np.array(sums) / (2 * np.outer(np.diff(up), np.diff(across)))
