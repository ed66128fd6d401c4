"""Still water."""

WATER_UNIT_WEIGHT = 9810.0
"""In N/m³."""
