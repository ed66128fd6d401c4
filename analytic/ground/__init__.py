"""Level layers with still water, and the two ways in which a formula for dry, uniform ground is applied to them.

Terzaghi's slices pass through the layers one by one. Other formulas take means over the depth. Depths are below the
surface, angles are in degrees, and any consistent units will do.
"""

from analytic.ground._profile import Profile, Slab, UniformGround, profile

__all__ = ["Profile", "Slab", "UniformGround", "profile"]
