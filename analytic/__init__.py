"""Closed forms of tunnel engineering."""
