"""The limit-equilibrium problems solved by brute force from their statics, with nothing from `analytic`."""
