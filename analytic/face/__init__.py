"""The support of a vertical tunnel face by Murayama's logarithmic spiral, per unit width in plane strain.

Angles are in degrees. Every numeric argument may be an array, in any consistent units.
"""

from analytic.face._murayama import FaceSupport, murayama
from analytic.face._spiral import Spiral, spiral

__all__ = ["FaceSupport", "Spiral", "murayama", "spiral"]
