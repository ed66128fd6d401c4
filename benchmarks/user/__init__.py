"""Checks of a user's own formula, data and parameters."""
