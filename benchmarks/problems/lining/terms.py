"""The terms in which papers write a lining's formula."""

from collections.abc import Mapping

import numpy as np

from benchmarks.core import units
from benchmarks.core.profile import Profile
from benchmarks.core.readings import ANGLE_ORIGINS, Array, Conventions
from benchmarks.core.space import Range
from benchmarks.core.terms import Derived, Extension, Field, FieldPath, Terms
from benchmarks.core.units import LENGTH, STRESS, Dimension
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import ANGLES, RING_QUANTITIES, fibre_stress_of, peaked_fields


def _users_angle(case: LiningCase, angle: float, conventions: Conventions) -> float:
    """Our angle, clockwise from the crown, in a user's conventions."""
    turn = -1 if conventions.anticlockwise else 1
    return turn * (angle - ANGLE_ORIGINS[conventions.angle_origin]) % 360


def _our_angle(case: LiningCase, angle: float, conventions: Conventions) -> float:
    """A user's angle as ours."""
    return (ANGLE_ORIGINS[conventions.angle_origin] + (-angle if conventions.anticlockwise else angle)) % 360


def _interpolate(profile: Profile, angles: Array) -> Array:
    """In deep ground a field is a constant and one wave in 2θ, which the judge's equal steps fix exactly."""
    waves = np.fft.rfft(profile.values)[:3] * [1, 2, 2] / len(profile.values)
    return (np.exp(1j * np.outer(np.radians(angles), range(3))) @ waves).real


def _quantities_of(case: LiningCase, fields: Mapping[str, Field]) -> dict[str, float]:
    """The quantities that a formula's fields give."""
    quantities: dict[str, float] = {}
    profile = {name: field(ANGLES[:-1]) for name, field in fields.items()}
    for name, values in profile.items():
        if name in RING_QUANTITIES:
            quantities |= {f"{name}_crown": values[0], f"{name}_springline": values[values.size // 4]}
        if name in peaked_fields(case.lining.loading):
            quantities[f"{name}_most"] = np.abs(values).max()
        if name == "thrust":
            quantities["thrust_mean"] = values.mean()
    return quantities | fibre_stress_of(profile, case.lining.thickness)


def _shear_modulus(modulus: float, poisson_ratio: float) -> float:
    return modulus / (2 * (1 + poisson_ratio))


TERMS = Terms(
    derived={
        "mean_radius": Derived(LENGTH, lambda outer_radius, thickness: outer_radius - thickness / 2),
        "inner_radius": Derived(LENGTH, lambda outer_radius, thickness: outer_radius - thickness),
        "diameter": Derived(LENGTH, lambda outer_radius: 2 * outer_radius),
        "mean_diameter": Derived(LENGTH, lambda outer_radius, thickness: 2 * outer_radius - thickness),
        "inner_diameter": Derived(LENGTH, lambda outer_radius, thickness: 2 * (outer_radius - thickness)),
        "section_area": Derived(Dimension("an area per length", "m2/m", "m2/m"), lambda thickness: thickness),
        "second_moment": Derived(
            Dimension("a second moment per length", "m4/m", "m4/m"), lambda thickness: thickness**3 / 12
        ),
        "shear_modulus": Derived(
            STRESS, lambda ground_modulus, ground_poisson_ratio: _shear_modulus(ground_modulus, ground_poisson_ratio)
        ),
        "lining_shear_modulus": Derived(
            STRESS, lambda lining_modulus, lining_poisson_ratio: _shear_modulus(lining_modulus, lining_poisson_ratio)
        ),
        "horizontal_stress": Derived(STRESS, lambda vertical_stress, lateral_ratio: lateral_ratio * vertical_stress),
        "shear_stress": Derived(
            STRESS,
            lambda shear_strain, ground_modulus, ground_poisson_ratio: (
                shear_strain * _shear_modulus(ground_modulus, ground_poisson_ratio)
            ),
        ),
        "cover": Derived(LENGTH, lambda axis_depth, outer_radius: axis_depth - outer_radius),
        "unit_weight": Derived(
            units.UNIT_WEIGHT,
            lambda case, vertical_stress, axis_depth: (
                vertical_stress / axis_depth if case.ground.unit_weight is None else case.ground.unit_weight
            ),
        ),
    },
    extensions=(
        Extension(
            {"shear_strain": "ground.shear_strain"},
            {"shear_strain": Range("γ", 1e-4, 1e-2, bounds=(1e-12, 0.99))},
            {"loading": ("ovaling",)},
            without=("vertical_stress", "lateral_ratio"),
        ),
        Extension(
            {"axis_depth": "ground.axis_depth"},
            {"depth_ratio": Range("H/b", 2, 20, bounds=(1.01, 1e3), ratio=("axis_depth", "outer_radius"))},
        ),
        Extension({"tension": "lining.tension"}, choices={"tension": (False, True)}),
        Extension(
            {"water_pressure": "ground.water_pressure"},
            {
                "water_ratio": Range(
                    "u/p", 0, 0.6, bounds=(0, 1), log=False, ratio=("water_pressure", "vertical_stress")
                )
            },
        ),
        Extension(
            {key: f"ground.{key}" for key in ("friction_angle", "cohesion", "dilation_angle")},
            {
                "friction_angle": Range("φ", 20, 40, bounds=(0, 89), log=False, dimension=units.ANGLE),
                "cohesion_ratio": Range("c/p", 0.03, 0.5, bounds=(0, 1e6), ratio=("cohesion", "vertical_stress")),
                "dilation_angle": Range("ψ", 0, 20, bounds=(0, 89), log=False, dimension=units.ANGLE, often_low=True),
                # Ground with a strength must carry its initial stress, and must not close the opening.
                "lateral_ratio": Range("k", 0.5, 1.5, bounds=(0, 100), log=False),
                "ground_modulus": Range("E", 2e8, 5e9, dimension=STRESS),
                "vertical_stress": Range("p", 1e5, 2e6, dimension=STRESS),
            },
            {"loading": ("excavation",)},
        ),
    ),
    line=FieldPath(
        "angle",
        "angle from the crown",
        units.ANGLE,
        written=_users_angle,
        read=_our_angle,
        places=lambda case: range(0, 360, 15),
        misreadings={
            "crown for springline: its angle runs from the springline": {"angle_origin": "springline"},
            "crown for springline: its angle runs from the crown": {"angle_origin": "crown"},
            "its angle runs anticlockwise": {"angle_direction": "anticlockwise"},
            "its angle runs clockwise": {"angle_direction": "clockwise"},
        },
        between=_interpolate,
        summary=_quantities_of,
    ),
    symbols={
        "outer_radius": "R r a b r0 R0 ro Ro radius",
        "diameter": "D d",
        "thickness": "t h",
        "section_area": "A",
        "second_moment": "I",
        "ground_modulus": "E Eg Em Es Er",
        "shear_modulus": "G Gm Gs mu",
        "lining_modulus": "El Ec Ebar",
        "ground_poisson_ratio": "nu v ν nug num nus",
        "lining_poisson_ratio": "nul nuc vl nubar",
        "vertical_stress": "P p p0 pv sv sigmav σv",
        "horizontal_stress": "ph sh sigmah σh",
        "lateral_ratio": "K k K0",
        "shear_strain": "gamma gammamax γ",
        "shear_stress": "tau τ",
        "axis_depth": "H z0",
        "water_pressure": "u pw uw",
        "friction_angle": "phi φ",
        "dilation_angle": "psi ψ",
        "cohesion": "c cu su",
        "angle": "theta θ",
        "thickness_ratio": "t/R t/b",
        "thrust": "N T",
        "moment": "M",
        "shear": "V Q",
        "thrust_most": "Nmax Tmax",
        "moment_most": "Mmax",
    },
)
