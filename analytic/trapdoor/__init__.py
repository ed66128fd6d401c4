"""The load on a door that moves under a layer of ground, and on the base beside it.

`width` is the door's width, or its diameter for a circle, and `cover` is the depth of ground above it. Angles are in
degrees. Every numeric argument may be an array, in any consistent units.
"""

from analytic.trapdoor._arch import Arch, arch_height, geostatic_arch, willmann
from analytic.trapdoor._back_analysis import TwoDoors, arch_height_from_load, two_doors
from analytic.trapdoor._door import DoorLoad
from analytic.trapdoor._kikumoto import Redistribution, decay_length, kikumoto
from analytic.trapdoor._slices import friction_theory, rigid_wedge, terzaghi
from analytic.trapdoor._tamura import tamura, tamura_distribution

__all__ = [
    "Arch",
    "DoorLoad",
    "Redistribution",
    "TwoDoors",
    "arch_height",
    "arch_height_from_load",
    "decay_length",
    "friction_theory",
    "geostatic_arch",
    "kikumoto",
    "rigid_wedge",
    "tamura",
    "tamura_distribution",
    "terzaghi",
    "two_doors",
    "willmann",
]
