"""A lined tunnel in Mohr-Coulomb ground that yields, in plane strain: the built-in circle, or a user's mesh.

Any consistent units will do; angles are in degrees.
"""

from fem.plasticity import NotConvergedError
from fem.yielding.excavation import CollapseError
from fem.yielding.model import solve, solve_mesh
from fem.yielding.result import YieldingResult

__all__ = ["CollapseError", "NotConvergedError", "YieldingResult", "solve", "solve_mesh"]
