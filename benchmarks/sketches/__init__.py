"""A drawing of each problem."""
