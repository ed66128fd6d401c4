"""Whether the model of ground that yields converges in practical cases, and whether its estimate can be trusted."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import Field, StrictInt

from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Comparison, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.study import Study
from benchmarks.problems import find_problem, load_case
from benchmarks.problems._shared.water import WATER_UNIT_WEIGHT
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.judge import yielding_job
from benchmarks.problems.lining.space import ground_parameters
from benchmarks.problems.lining.yielding import LABEL

EXAMPLES = ("lining-yielding-rock", "lining-yielding-clay")
_FIELDS = ("thrust", "wall_displacement")
_FINER_SECTORS = 56
_UNIT_WEIGHT = 20e3


class Settings(Section):
    cases: StrictInt = Field(default=100, ge=1, le=1000)
    seed: StrictInt = 0
    refined: StrictInt = Field(default=6, ge=0)
    """So many of the first deep cases are solved again on a finer mesh."""


def _between(random: np.random.Generator, low: float, high: float) -> float:
    """To three digits, so that the case is the same on every machine."""
    return float(f"{random.uniform(low, high):.3g}")


def _log_between(random: np.random.Generator, low: float, high: float) -> float:
    return float(f"{math.exp(random.uniform(math.log(low), math.log(high))):.3g}")


def _strength(random: np.random.Generator, stress: float, number: int) -> dict[str, float]:
    """A quarter of the cases are clay, an eighth sand, and the rest have both friction and cohesion."""
    if number % 4 == 0:
        overload = _between(random, 1.5, 4)
        # The clay must carry its initial stress.
        lateral = _between(random, max(0.5, 1 - 1.6 / overload), min(1.5, 1 + 1.6 / overload))
        return {
            "friction_angle": 0,
            "cohesion": round(stress / overload),
            "lateral_ratio": lateral,
            "poisson_ratio": 0.49,
        }
    friction = _between(random, 20, 40)
    unconfined = 0.0 if number % 8 == 1 else stress / _log_between(random, 1, 10)
    return {
        "friction_angle": friction,
        "cohesion": round(unconfined / (2 * math.tan(math.radians(45 + friction / 2)))),
        # A third have no dilation, which is the hardest, and a sixth have associated flow.
        "dilation_angle": float(f"{friction * np.clip(random.uniform(-2 / 3, 4 / 3), 0, 1):.3g}"),
        "lateral_ratio": _between(random, 0.5, 1.5),
        "poisson_ratio": _between(random, 0.2, 0.4),
    }


def _practical_case(random: np.random.Generator, number: int) -> LiningCase:
    """Every fifth is under a surface, and every third under water."""
    radius = _between(random, 2, 6)
    ground: dict[str, float] = {}
    if number % 5 == 0:
        depth = round(radius * _between(random, 4, 10), 1)
        stress = round(_UNIT_WEIGHT * depth)
        modulus = max(20e6, stress * _log_between(random, 150, 1000))
        ground["axis_depth"] = depth
    else:
        modulus = _log_between(random, 20e6, 5e9)
        stress = round(modulus / _log_between(random, 150, 1000))
    water = round(stress * _between(random, 0.1, WATER_UNIT_WEIGHT / _UNIT_WEIGHT - 0.01)) if number % 3 == 0 else 0
    ground |= {"youngs_modulus": modulus, "vertical_stress": stress, "water_pressure": water}
    ground |= _strength(random, stress - water, number)
    lining = {
        "outer_radius": radius,
        "thickness": round(radius * _between(random, 0.03, 0.12), 3),
        "youngs_modulus": _between(random, 10e9, 40e9),
        "poisson_ratio": 0.2,
        "interface": str(random.choice(["no-slip", "full-slip"])),
        "loading": "excavation",
        "release": _between(random, 0.2, 0.6 if "axis_depth" in ground else 0.8),
    }
    keys = {f"ground.{key}": value for key, value in ground.items()} | {
        f"lining.{key}": value for key, value in lining.items()
    }
    case = find_problem("lining").case_of(keys)
    assert isinstance(case, LiningCase)
    return case


def _sample(settings: Settings) -> dict[str, LiningCase]:
    random = np.random.default_rng(settings.seed)
    return {f"case {number}": _practical_case(random, number) for number in range(1, settings.cases + 1)}


def example(name: str) -> LiningCase:
    """One of the bundled `EXAMPLES`."""
    case = load_case(Path(__file__).with_name(f"{name}.toml"))
    assert isinstance(case, LiningCase)
    return case


def _refined(settings: Settings) -> dict[str, LiningCase]:
    deep = [(name, case) for name, case in _sample(settings).items() if case.ground.axis_depth is None]
    return {name: example(name) for name in EXAMPLES} | dict(deep[: settings.refined])


def plan(case: LiningCase, settings: Settings) -> dict[str, Job]:
    refined = _refined(settings)
    finer = {f"{name}, finer": coarse.changed({"fem.sectors": _FINER_SECTORS}) for name, coarse in refined.items()}
    return {name: yielding_job(variant) for name, variant in (refined | _sample(settings) | finer).items()}


def _peak(result: Result, field: str) -> float:
    return float(np.abs(result["profile"][field]).max())


def estimated_share(result: Result, field: str) -> float:
    """The model's estimate of a field's error, over the field's peak."""
    return float(result["errors"][field] / _peak(result, field))


def _row(name: str, case: LiningCase, result: Result) -> list[Any]:
    strength = ground_parameters(case)
    depth = case.ground.axis_depth and round(case.ground.axis_depth / case.shape()["outer_radius"], 1)
    inputs = [
        name,
        strength["φ"],
        strength["ψ"],
        strength["σcm/p"],
        case.ground.lateral_ratio,
        case.lining.release,
        depth,
    ]
    if "failure" in result:
        return [*inputs, None, None, None, result["failure"]]
    return [*inputs, result["unknowns"], *(round(100 * estimated_share(result, field), 2) for field in _FIELDS), ""]


def _estimate_checks(case: LiningCase, names: Sequence[str], answered: Mapping[str, Result]) -> list[Comparison]:
    pairs = [
        (answered[name], answered[f"{name}, finer"]) for name in names if {name, f"{name}, finer"} <= answered.keys()
    ]
    return [
        verify(
            f"{field}: the change on a finer mesh, against the estimate",
            value=[np.abs(np.subtract(ours["profile"][field], finer["profile"][field])).max() for ours, finer in pairs],
            reference=[ours["errors"][field] for ours, _ in pairs],
            scale=[ours["errors"][field] for ours, _ in pairs],
            scale_name="estimate",
            tolerance=case.tolerances["estimate"],
            side="at most",
            note="Where ψ is far below φ, the finer mesh may form shear bands that the estimate's two meshes do not.",
        )
        for field in (_FIELDS if pairs else ())
    ]


def _accuracy_sentence(answered: Sequence[Result], accuracy: float) -> str:
    shares = {field: np.array([estimated_share(result, field) for result in answered]) for field in _FIELDS}
    parts = [
        f"the {field.replace('_', ' ')} in {(values <= accuracy).sum()} (at worst {100 * values.max():.2g} %)"
        for field, values in shares.items()
    ]
    return f"The estimated error is within {100 * accuracy:g} % for {', and for '.join(parts)}."


def assess(case: LiningCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    sample = _sample(settings)
    answered = {name: result for name, result in results.items() if "failure" not in result}
    converged = [answered[name] for name in sample if name in answered]
    collapsed = sum("release_reached" in results.get(name, {}) for name in sample)
    accuracy = case.tolerances["accuracy"]
    comparisons = [
        verify(
            "cases that give an answer",
            value=len(converged),
            reference=len(sample),
            scale=len(sample),
            scale_name="all cases",
            tolerance=case.tolerances["converged"],
        ),
        *(
            verify(
                f"{name}: estimated error of {field}", value=estimated_share(answered[name], field), tolerance=accuracy
            )
            for name in EXAMPLES
            if name in answered
            for field in _FIELDS
        ),
        *_estimate_checks(case, list(_refined(settings)), answered),
    ]
    statements = [
        f"Of {len(sample)} cases, {len(converged)} converge, and in {sum(result['yielded'] for result in converged)} of"
        f" those the ground yields. In {collapsed} it collapses before it is lined."
    ]
    if converged:
        statements.append(_accuracy_sentence(converged, accuracy.value))
    columns = [
        "case",
        "φ [deg]",
        "ψ [deg]",
        "σcm/p",
        "k",
        "release",
        "H/b",
        "unknowns",
        "thrust's estimate [%]",
        "displacement's estimate [%]",
        "failure",
    ]
    rows = [_row(name, variant, results[name]) for name, variant in sample.items() if name in results]
    table = Table(
        name="cases", caption="Each case, with the model's estimate of its error.", columns=columns, rows=rows
    )
    return Findings(comparisons, statements, tables=[table])


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["converged", "accuracy", "estimate"],
    basis=Basis("self", LABEL),
)
