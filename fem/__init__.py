"""Finite-element models. Import each by name, as `from fem import lining`: each loads its own solver."""

__all__ = ["ground_reaction", "limit", "lining", "mesh", "yielding"]
