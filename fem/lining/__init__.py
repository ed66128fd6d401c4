"""Plane-strain finite-element models of a lined tunnel."""

from fem.lining.model import LiningResult, solve
from fem.lining.settings import Settings

__all__ = ["LiningResult", "Settings", "solve"]
