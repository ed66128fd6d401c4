"""Closed forms of tunnel engineering: pure functions that broadcast numpy arrays."""

from analytic import face, lining, shaft, trapdoor

__all__ = ["face", "lining", "shaft", "trapdoor"]
