"""The least uniform pressure that holds a circular tunnel in plane strain.

`cover` is the depth of ground above the crown. Angles are in degrees. Every numeric argument may be an array, in any
consistent units. The formulas were written from memory of their sources: limit analysis is their check.
"""

from analytic.tunnel._pressures import (
    TunnelSupport,
    atkinson_potts,
    atkinson_potts_mechanism,
    davis,
    loosening,
    loosening_half_width,
)

__all__ = ["TunnelSupport", "atkinson_potts", "atkinson_potts_mechanism", "davis", "loosening", "loosening_half_width"]
