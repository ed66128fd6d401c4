"""Limit analysis with water and layers, where the answer follows from that for dry, uniform ground."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from benchmarks.core.case import Case
from benchmarks.core.findings import Basis, Findings, Table
from benchmarks.core.job import Job, Result
from benchmarks.core.study import Study
from benchmarks.problems._limit.grid import warnings_of
from benchmarks.problems._limit.jobs import bounds_job
from benchmarks.problems._limit.judging import SOUNDNESS, overlap, precision, soundness
from benchmarks.problems._limit.table import LimitTable


class Pair(NamedTuple):
    """Two grounds round one opening that need the same load, less any water."""

    shape: str
    geometry: dict[str, Any]
    real: dict[str, Any]
    plain: dict[str, Any]


_GEOMETRIES: dict[str, dict[str, Any]] = {
    "face": {"height": 6.0, "cover": 9.0},
    "trapdoor": {"width": 4.0, "cover": 6.0},
    "shaft": {"radius": 3.0, "depth": 10.0},
    "tunnel": {"diameter": 6.0, "cover": 9.0},
}
_WATER = 9.81
_SUBMERGED = {"unit_weight": 17.0, "saturated_unit_weight": 20.0, "water_depth": 0.0, "water_unit_weight": _WATER}
_SOIL = {"unit_weight": 19.0, "friction_angle": 24.0, "cohesion": 2.0, "cohesion_gradient": 0.2}
# The same cohesion at every depth: each layer starts with what the one above it has reached.
_LAYERED = _SOIL | {
    "cohesion": 4.2,
    "layers": [_SOIL | {"thickness": 4.0}, _SOIL | {"thickness": 7.0, "cohesion": 2.8}],
}
_CLAY = {"unit_weight": 19.0, "friction_angle": 0.0, "cohesion": 20.0}

PAIRS = {
    **{
        f"{shape} in sand under water": Pair(
            shape, geometry, _SUBMERGED | {"friction_angle": 32.0}, {"unit_weight": 20 - _WATER, "friction_angle": 32.0}
        )
        for shape, geometry in _GEOMETRIES.items()
    },
    **{
        f"{shape} in layers of one ground": Pair(shape, geometry, _LAYERED, _SOIL)
        for shape, geometry in _GEOMETRIES.items()
    },
    **{
        f"trapdoor under clay, water {depth:g} m down": Pair(
            "trapdoor", _GEOMETRIES["trapdoor"], _CLAY | {"water_depth": depth, "water_unit_weight": _WATER}, _CLAY
        )
        for depth in (0.0, 2.5)
    },
}

_STABILITY = "γH/c of a strip door under clay, H/D 1"
_KNOWN_STABILITY = (1.953, 1.960)
"""From this model in dry, uniform clay, on a far finer mesh."""
_DOOR_CLAY = {"unit_weight": 3.0, "friction_angle": 0.0, "cohesion": 1.0}
_DOOR = {
    "width": 1.0,
    "cover": 1.0,
    "layers": [_DOOR_CLAY | {"thickness": 0.6}],
    "water_depth": 0.3,
    "water_unit_weight": 1.0,
}


def plan(case: Case, settings: LimitTable) -> dict[str, Job]:
    jobs = {_STABILITY: bounds_job("trapdoor", _DOOR | _DOOR_CLAY, settings.model_copy(update={"bracket": 0.01}))}
    for name, pair in PAIRS.items():
        jobs[name] = bounds_job(pair.shape, pair.geometry | pair.real, settings)
        jobs[f"{name}, plain"] = bounds_job(pair.shape, pair.geometry | pair.plain, settings)
    return jobs


def assess(case: Case, settings: LimitTable, results: Mapping[str, Result]) -> Findings:
    bounds = {name: (result["low"], result["high"]) for name, result in results.items()}
    brackets = {name: (bounds[name], bounds[f"{name}, plain"]) for name in PAIRS}
    # Over a level door in clay, weight and pressure enter only as (γH − p)/c.
    low, high = bounds[_STABILITY]
    overburden = _DOOR_CLAY["unit_weight"]
    brackets[_STABILITY] = ((overburden - high, overburden - low), _KNOWN_STABILITY)
    checks = {name: overlap(case, name, *pair) for name, pair in brackets.items()}
    met = sum(all(check.verdict == "PASS" for check in pair) for pair in checks.values())
    table = Table(
        name="bounds",
        caption="Loads less their water, in kN/m or kPa, beside those for dry ground without layers.",
        columns=["case", "low", "high", "known low", "known high"],
        rows=[[name, *(round(end, 3) for end in (*ours, *known))] for name, (ours, known) in brackets.items()],
    )
    return Findings(
        comparisons=[*(check for pair in checks.values() for check in pair), *soundness(case, results.values())],
        statements=[f"The bounds overlap the known ones in {met} of {len(checks)} cases.", precision(results.values())],
        tables=[table],
        warnings=warnings_of(results),
    )


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=LimitTable,
    tolerances=["enclosure", *SOUNDNESS],
    basis=Basis("self", "limit analysis", "known answer"),
)
