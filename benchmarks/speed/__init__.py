"""Timing commands, kept apart from the tests."""
