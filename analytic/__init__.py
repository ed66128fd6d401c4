"""Closed forms of tunnel engineering: pure functions that broadcast numpy arrays."""

from analytic import face, ground, ground_reaction, lining, shaft, trapdoor, tunnel

__all__ = ["face", "ground", "ground_reaction", "lining", "shaft", "trapdoor", "tunnel"]
