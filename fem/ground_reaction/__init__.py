"""An elastoplastic scikit-fem model of a circular opening under a uniform stress, in plane strain.

Any consistent units will do; angles are in degrees.
"""

from fem.ground_reaction.opening import Lining, Opening
from fem.ground_reaction.refinement import Excavation, excavate
from fem.plasticity import NotConvergedError
from fem.strength import HoekBrown, MohrCoulomb

__all__ = ["Excavation", "HoekBrown", "Lining", "MohrCoulomb", "NotConvergedError", "Opening", "excavate"]
