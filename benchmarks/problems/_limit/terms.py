"""The terms for the ground that papers on a collapse load share."""

from benchmarks.core.space import Range
from benchmarks.core.terms import Extension

DILATION = Extension(
    {"dilation_angle": "ground.dilation_angle"},
    {
        "dilation_ratio": Range(
            "ψ/φ", 0, 1, bounds=(0, 1), log=False, ratio=("dilation_angle", "friction_angle"), often_low=True
        )
    },
)
"""The dilation angle is sampled only for a formula that takes it."""
SYMBOLS = {
    "unit_weight": "gamma γ g",
    "friction_angle": "phi φ",
    "dilation_angle": "psi ψ",
    "cohesion": "c cu su",
    "surcharge": "q p0 sigmas",
}
