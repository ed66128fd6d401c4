"""The ground reaction curve: a circular opening in Mohr-Coulomb or Hoek-Brown ground under a uniform stress.

Angles are in degrees. Every numeric argument may be an array, in any consistent units.
"""

from analytic.ground_reaction._hoek_brown import carranza_torres
from analytic.ground_reaction._mohr_coulomb import salencon
from analytic.ground_reaction._reaction import LARGE_STRAIN, SMALL_STRAIN, Profile, Reaction
from analytic.ground_reaction._rock_mass import RockMass, rock_mass
from analytic.ground_reaction._support import ring_stiffness

__all__ = [
    "LARGE_STRAIN",
    "SMALL_STRAIN",
    "Profile",
    "Reaction",
    "RockMass",
    "carranza_torres",
    "ring_stiffness",
    "rock_mass",
    "salencon",
]
