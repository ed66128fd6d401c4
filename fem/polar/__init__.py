"""High-order plane-strain elements on exact geometry, in the plane of (ln r, θ)."""
