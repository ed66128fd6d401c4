"""The lining cases that `check` samples, and the mistakes that are usual in a lining's formula."""

import math
from collections.abc import Callable

from benchmarks.core import units
from benchmarks.core.space import Arguments, Mistake, Practical, Range, Regime, Space
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import RING_QUANTITIES


def _plane_stress(*materials: str) -> Callable[[Arguments], Arguments]:
    """Plane stress is plane strain with E (1 + 2ν) / (1 + ν)² and ν / (1 + ν)."""

    def change(arguments: Arguments) -> Arguments:
        changes = {}
        for material in materials:
            ratio = arguments[f"{material}_poisson_ratio"]
            changes[f"{material}_modulus"] = arguments[f"{material}_modulus"] * (1 + 2 * ratio) / (1 + ratio) ** 2
            changes[f"{material}_poisson_ratio"] = ratio / (1 + ratio)
        return changes

    return change


def _lateral_ratio(arguments: Arguments) -> float:
    """Ovaling has none, and favours neither direction."""
    return 1.0 if arguments["lateral_ratio"] is None else arguments["lateral_ratio"]


_MISTAKES = (
    Mistake("swapped interface: it gives no slip for full slip", lambda arguments: {"interface": "no-slip"}),
    Mistake("swapped interface: it gives full slip for no slip", lambda arguments: {"interface": "full-slip"}),
    Mistake(
        "swapped interface: it gives full slip for no slip, and the reverse",
        lambda arguments: {"interface": "full-slip" if arguments["interface"] == "no-slip" else "no-slip"},
    ),
    Mistake("the release is ignored", lambda arguments: {"release": 0.0}),
    Mistake("swapped loading: it gives excavation for the external case", lambda arguments: {"loading": "excavation"}),
    Mistake(
        "swapped loading: it gives the external case for excavation",
        lambda arguments: {"loading": "external"},
        applies=lambda arguments: not arguments["release"],
    ),
    Mistake(
        "swapped loading: it gives the external case for excavation, and the reverse",
        lambda arguments: {"loading": "external" if arguments["loading"] == "excavation" else "excavation"},
        # The external case has no release, so there is no telling what a formula that swaps them does with one.
        applies=lambda arguments: not arguments["release"],
    ),
    Mistake("plane stress for plane strain", _plane_stress("ground", "lining")),
    Mistake("plane stress for plane strain in the lining", _plane_stress("lining")),
    Mistake("plane stress for plane strain in the ground", _plane_stress("ground")),
    Mistake(
        "the two Poisson's ratios are swapped",
        lambda arguments: {
            "ground_poisson_ratio": arguments["lining_poisson_ratio"],
            "lining_poisson_ratio": arguments["ground_poisson_ratio"],
        },
    ),
)

_PRACTICAL = Practical(
    ranges={
        "thickness_ratio": (0.03, 0.12),
        "lining_modulus": (10e9, 40e9),
        "lining_poisson_ratio": (0.15, 0.25),
        "ground_modulus": (20e6, 5e9),
        "ground_poisson_ratio": (0.2, 0.49),
        "lateral_ratio": (0.5, 1.5),
    },
    words=(
        "concrete or shotcrete rings (modulus Ē, thickness t 0.03 to 0.12 of the radius b) in elastic ground of "
        "modulus E 20 MPa to 5 GPa and stress ratio k 0.5 to 1.5"
    ),
    reason="Segments and shotcrete are built in these proportions, and rock stiffer than this seldom needs a lining.",
)

SPACE = Space(
    arguments={
        "outer_radius": "lining.outer_radius",
        "thickness": "lining.thickness",
        "ground_modulus": "ground.youngs_modulus",
        "ground_poisson_ratio": "ground.poisson_ratio",
        "lining_modulus": "lining.youngs_modulus",
        "lining_poisson_ratio": "lining.poisson_ratio",
        "vertical_stress": "ground.vertical_stress",
        "lateral_ratio": "ground.lateral_ratio",
        "release": "lining.release",
        "interface": "lining.interface",
        "loading": "lining.loading",
    },
    ranges={
        "thickness_ratio": Range("t/b", 0.001, 0.7, bounds=(1e-5, 0.99), ratio=("thickness", "outer_radius")),
        "modulus_ratio": Range("Ē/E", 0.1, 1e4, bounds=(1e-6, 1e9), ratio=("lining_modulus", "ground_modulus")),
        "lateral_ratio": Range("k", 0, 3, bounds=(0, 100), log=False),
        "ground_poisson_ratio": Range("ground ν", 0, 0.49, bounds=(0, 0.5), log=False),
        "lining_poisson_ratio": Range("lining ν", 0, 0.45, bounds=(0, 0.499), log=False),
        "release": Range("release", 0, 0.9, bounds=(0, 1), log=False, only={"loading": "excavation"}, often_low=True),
        "outer_radius": Range("b", 0.8, 12, dimension=units.LENGTH),
        "ground_modulus": Range("E", 1e7, 2e10, dimension=units.STRESS),
        "vertical_stress": Range("p", 5e4, 2e7, dimension=units.STRESS),
    },
    choices={"interface": ("no-slip", "full-slip"), "loading": ("excavation", "external")},
    aliases={"t/b": "thickness_ratio", "k": "lateral_ratio"},
    defaults={"vertical_stress": lambda case: case.ground.axis_stress or None},
    mistakes=_MISTAKES,
    regimes=(
        Regime("the horizontal stress exceeds the vertical", lambda arguments, _: _lateral_ratio(arguments) > 1),
        Regime("the horizontal stress is below the vertical", lambda arguments, _: _lateral_ratio(arguments) < 1),
    ),
    practical=_PRACTICAL,
    twins={
        f"{field}_{place}": (f"{field}_{other}", "crown for springline (θ runs from the crown)")
        for field in RING_QUANTITIES
        for place, other in (("crown", "springline"), ("springline", "crown"))
    },
)


def ground_parameters(case: LiningCase) -> dict[str, float]:
    """The strength and the water, which tell cases apart although `check` samples them only on request.

    σcm is the ground's unconfined strength, and p the vertical stress.
    """
    ground = case.ground
    parameters: dict[str, float] = {}
    if strength := ground.strength():
        friction = strength["friction_angle"]
        unconfined = 2 * strength["cohesion"] * math.tan(math.radians(45 + friction / 2))
        parameters |= {"σcm/p": unconfined / ground.axis_stress, "φ": friction, "ψ": strength["dilation_angle"]}
    if ground.water_pressure:
        parameters["u/p"] = ground.water_pressure / ground.axis_stress
    return {label: float(f"{value:.3g}") for label, value in parameters.items()}
