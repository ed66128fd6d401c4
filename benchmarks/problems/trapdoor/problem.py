"""The trapdoor as a problem."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from benchmarks.core import units
from benchmarks.core.judge import Judge
from benchmarks.core.problem import Measure, Problem, lazy
from benchmarks.core.space import Arguments, Practical, Range, Regime, Space
from benchmarks.problems._limit.space import GROUND, ORDINARY, UNMAPPED, ground_parameters, ground_ranges, load_measure
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.data import DATA
from benchmarks.problems.trapdoor.formulas import FORMULAS, overview
from benchmarks.problems.trapdoor.limit import COLLAPSE
from benchmarks.problems.trapdoor.sketch import sketch
from benchmarks.problems.trapdoor.terms import TERMS

_HERE = "benchmarks.problems.trapdoor"
_LATERAL = {name: f"ground.{name}" for name in ("lateral_ratio_above", "lateral_ratio_beside")}
_DOOR = {name: f"door.{name}" for name in ("width", "cover", "shape", "direction", "travel")}


def _overburden(case: TrapdoorCase, values: Mapping[str, float]) -> tuple[float, str]:
    """The scale of the pressure along the base: its value before the door moves."""
    ground = case.averaged().ground
    return ground.unit_weight * case.door.cover + ground.surcharge, "γH"


def _lateral_ratio_at_rest(case: TrapdoorCase) -> float:
    return 1 - math.sin(math.radians(case.ground.friction_angle))


def _arch_closes(arguments: Arguments, judged: Mapping[str, float]) -> bool:
    """Whether slip lines that lean inward at the friction angle meet below the surface."""
    return 2 * arguments["cover"] * math.tan(math.radians(arguments["friction_angle"])) > arguments["width"]


DEM = Judge(
    "dem",
    "rods",
    plan=lazy(f"{_HERE}.dem:plan"),
    measure=lazy(f"{_HERE}.dem:measure"),
    solve=lazy(f"{_HERE}.rods.solve:solve"),
    declines=lazy(f"{_HERE}.studies.trapdoor:declines"),
    assumptions="a plane bed of dry, rigid rods, with the load read over the second half of the door's travel",
)

PROBLEM = Problem(
    case=TrapdoorCase,
    quantities={
        # A rising door's load is a demand on a culvert and a resistance for an anchor.
        "door_pressure": replace(
            load_measure(COLLAPSE, lambda case: case.door.width), demand=lambda case: case.door.direction == "down"
        ),
        # The mean over the quarter of a door's width next to its edge, which is one of Adachi's load blocks.
        "side_pressure": Measure("Pa", title="pressure beside the door"),
        "edge_pressure": Measure("Pa"),
        "decay_length": Measure("m"),
        "arch_height": Measure("m"),
    },
    formulas=FORMULAS,
    judges=[COLLAPSE.judge(), DEM],
    space=Space(
        arguments=GROUND | _LATERAL | _DOOR,
        ranges={
            **ground_ranges("width", "D"),
            "cover_ratio": Range("H/D", 0.5, 4, bounds=(1e-3, 1e3), ratio=("cover", "width")),
            "width": Range("D", 0.1, 10, dimension=units.LENGTH),
        },
        choices={"direction": ("down", "up"), "shape": ("strip", "circle")},
        defaults={"lateral_ratio_beside": _lateral_ratio_at_rest},
        ordinary={"direction": "down", "shape": "strip", **ORDINARY},
        regimes=(
            Regime("the arch closes below the surface", _arch_closes),
            Regime("the cover is too shallow for the arch to close", lambda *case: not _arch_closes(*case)),
        ),
        practical=Practical(
            ranges={"cover_ratio": (0.5, 10)},
            words="doors of width D under a cover H of 0.5 to 10 D, in soil of friction φ, cohesion c and weight γ",
            reason="A door stands for a tunnel's roof or a culvert in soil, which seldom lies deeper than ten widths.",
        ),
    ),
    fields={"pressure": Measure("Pa", _overburden, demand=lambda case: False, leading=False)},
    terms=TERMS,
    sketch=sketch,
    subjects=lazy(f"{_HERE}.faults:subjects"),
    measurements=lazy(f"{_HERE}.studies.ono_mai_measured:measurements"),
    overview=overview,
    unmapped=UNMAPPED,
    unsampled=partial(ground_parameters, "door.cover", "H"),
    simplified=TrapdoorCase.averaged,
    data=DATA,
)
