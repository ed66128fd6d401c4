"""The openings that `check` samples, and the mistakes that are usual in a ground's curve."""

from collections.abc import Mapping
from dataclasses import replace

from benchmarks.core import units
from benchmarks.core.space import Arguments, Mistake, Practical, Range, Regime, Space
from benchmarks.problems.ground_reaction.case import STRENGTH_KEYS, GroundReactionCase

_STRENGTHS = {
    "mohr-coulomb": {
        "friction_angle": Range("φ", 20, 50, bounds=(0, 89), log=False, dimension=units.ANGLE),
        "cohesion_ratio": Range("c/p0", 0.03, 0.8, bounds=(0, 1e6), ratio=("cohesion", "initial_stress")),
    },
    "hoek-brown": {
        "strength_ratio": Range("σci/p0", 1, 20, ratio=("intact_strength", "initial_stress")),
        "mb": Range("mb", 0.3, 10),
        "s": Range("s", 1e-4, 0.1, bounds=(0, 1)),
    },
}


def _yields(arguments: Arguments, judged: Mapping[str, float]) -> bool:
    return judged["plastic_radius"] > (1 + 1e-9) * arguments["opening_radius"]


SPACE = Space(
    arguments={
        "opening_radius": "opening.radius",
        "support_pressure": "opening.support_pressure",
        "initial_stress": "ground.initial_stress",
        "ground_modulus": "ground.youngs_modulus",
        "ground_poisson_ratio": "ground.poisson_ratio",
        "dilation_angle": "ground.dilation_angle",
        "criterion": "ground.criterion",
        **{key: f"ground.{key}" for keys in STRENGTH_KEYS.values() for key in keys},
    },
    ranges={
        **{
            name: replace(span, only={"criterion": kind}, otherwise=None)
            for kind, spans in _STRENGTHS.items()
            for name, span in spans.items()
        },
        "support_ratio": Range(
            "pi/p0", 0, 0.4, bounds=(0, 1), log=False, ratio=("support_pressure", "initial_stress"), often_low=True
        ),
        "dilation_angle": Range("ψ", 0, 20, bounds=(0, 89), log=False, dimension=units.ANGLE, often_low=True),
        "ground_poisson_ratio": Range("ν", 0.15, 0.49, bounds=(0, 0.5), log=False),
        "opening_radius": Range("a", 0.8, 8, dimension=units.LENGTH),
        "initial_stress": Range("p0", 1e6, 4e7, dimension=units.STRESS),
        "ground_modulus": Range("E", 2e9, 5e10, dimension=units.STRESS),
    },
    choices={"criterion": tuple(STRENGTH_KEYS)},
    defaults={"criterion": lambda case: case.ground.kind},
    ordinary={"dilation_angle": 0, "support_pressure": 0},
    practical=Practical(
        ranges={},
        words=(
            "circular openings in soil or rock of Poisson's ratio ν, with a cohesion c or an intact strength σci, "
            "under an even stress p0"
        ),
        reason="Tunnels are driven in every ground from clay to hard rock, so no sampled or mapped case is set aside.",
    ),
    regimes=(
        Regime("the ground yields", _yields),
        Regime("the ground stays elastic", lambda arguments, judged: not _yields(arguments, judged)),
    ),
    mistakes=(
        Mistake("the dilation is ignored", lambda arguments: {"dilation_angle": 0.0}),
        Mistake("the support pressure is ignored", lambda arguments: {"support_pressure": 0.0}),
        Mistake(
            "associated flow: the friction angle stands for the dilation angle",
            lambda arguments: {"dilation_angle": arguments["friction_angle"]},
            applies=lambda arguments: arguments["criterion"] == "mohr-coulomb",
        ),
    ),
)


def further_parameters(case: GroundReactionCase) -> dict[str, float]:
    """An exponent other than 0.5 and the lining's ratios, which tell cases apart although `check` leaves them out."""
    exponent = case.ground.exponent
    parameters = {} if exponent in (None, 0.5) else {"exponent": float(f"{exponent:.6g}")}
    lining = case.lining
    if lining is None:
        return parameters
    ratios = {"t/a": lining.thickness / case.opening.radius, "Ē/E": lining.youngs_modulus / case.ground.youngs_modulus}
    return parameters | {label: float(f"{value:.6g}") for label, value in ratios.items()} | {"release": lining.release}
