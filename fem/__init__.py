"""Finite-element models."""
