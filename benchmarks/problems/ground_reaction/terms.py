"""The terms in which papers write a ground's curve."""

import math

from benchmarks.core.space import Range
from benchmarks.core.terms import Derived, Extension, Substitute, Terms
from benchmarks.core.units import LENGTH, RATIO, STRESS


def _compressive_strength(cohesion: float, friction_angle: float) -> float:
    return 2 * cohesion * math.tan(math.radians(45 + friction_angle / 2))


TERMS = Terms(
    derived={
        "radius": Derived(LENGTH, lambda opening_radius: opening_radius),
        "diameter": Derived(LENGTH, lambda opening_radius: 2 * opening_radius),
        "shear_modulus": Derived(
            STRESS, lambda ground_modulus, ground_poisson_ratio: ground_modulus / (2 * (1 + ground_poisson_ratio))
        ),
        "compressive_strength": Derived(STRESS, _compressive_strength),
    },
    extensions=(
        Extension(
            {"exponent": "ground.exponent"},
            {"exponent": Range("exponent", 0.5, 0.65, bounds=(0.01, 0.99), log=False)},
            {"criterion": ("hoek-brown",)},
        ),
        Extension(
            {key: f"ground.{key}" for key in ("gsi", "mi", "disturbance")},
            {
                "gsi": Range("GSI", 20, 80, bounds=(0, 100), log=False),
                "mi": Range("mi", 5, 30),
                "disturbance": Range("D", 0, 0.8, bounds=(0, 1), log=False, often_low=True),
            },
            {"criterion": ("hoek-brown",)},
            without=("mb", "s"),
        ),
    ),
    substitutes={
        "convergence": Substitute(LENGTH, "wall_displacement", lambda case, result: -result()),
        "convergence_ratio": Substitute(
            RATIO, "wall_displacement", lambda case, result: -result() * case.opening.radius
        ),
        "plastic_radius_ratio": Substitute(
            RATIO, "plastic_radius", lambda case, result: result() * case.opening.radius
        ),
    },
    symbols={
        "opening_radius": "a b R r r0 R0 ri",
        "diameter": "D",
        "initial_stress": "p0 P0 po sigma0 σ0",
        "support_pressure": "pi Pi p",
        "ground_modulus": "E Em",
        "shear_modulus": "G",
        "ground_poisson_ratio": "nu v ν",
        "friction_angle": "phi φ",
        "dilation_angle": "psi ψ",
        "cohesion": "c",
        "compressive_strength": "q sigmacm",
        "intact_strength": "sigmaci sci σci",
        "mb": "m",
        "cohesion_ratio": "c/p0",
        "plastic_radius": "Rp rp Rpl rpl",
        "plastic_radius_ratio": "xi ξ Rp/a rp/a rp/r0",
        "convergence": "u ur ui",
        "critical_pressure": "pcr pc picr",
    },
)
