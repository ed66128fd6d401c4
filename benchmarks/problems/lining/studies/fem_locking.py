"""Locking as the ground becomes incompressible, and its cure by a pressure unknown."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analytic import lining
from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Comparison, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Markers, Panel
from benchmarks.core.study import Study
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import (
    ANGLES,
    worst_errors,
)
from benchmarks.problems.lining.judge import run_fem

_POISSON_RATIOS = (0.4, 0.49, 0.499, 0.4999, 0.49999, 0.5)
_COARSE = {"sectors": 2, "rings": 4, "subdivisions": 4, "outer_distance": 1e4}
_MODELS: dict[str, dict[str, Any]] = {
    "linear": _COARSE | {"order": 1, "mixed": False},
    "linear, mixed": _COARSE | {"order": 1, "mixed": True},
    "quadratic": _COARSE | {"order": 2, "mixed": False},
    "quadratic, mixed": _COARSE | {"order": 2, "mixed": True},
    "default": {},
}


def stiffen_volume(*, arguments: dict[str, Any], settings: dict[str, Any]) -> Result:
    """The ring at each Poisson's ratio. Without a pressure unknown there is no model at ν = 0.5."""
    ratios = _POISSON_RATIOS if settings.get("mixed", True) else _POISSON_RATIOS[:-1]
    results = [run_fem(arguments | {"ground_poisson_ratio": ratio}, settings, estimate=False) for ratio in ratios]
    return {"rings": [result.ring(angle=ANGLES) for result in results]}


def plan(case: LiningCase, settings: Section) -> dict[str, Job]:
    return {
        name: Job(stiffen_volume, {"arguments": case.arguments(), "settings": model}, seconds=0.2)
        for name, model in _MODELS.items()
    }


def _displacement_errors(case: LiningCase, result: Result) -> dict[float, float]:
    """The largest error of the wall's displacement over its peak, by Poisson's ratio."""
    errors = {}
    for ratio, ring in zip(_POISSON_RATIOS, result["rings"], strict=False):
        arguments: dict[str, Any] = case.arguments() | {"ground_poisson_ratio": ratio}
        closed = {"wall_displacement": lining.solve(**arguments).wall_displacement(angle=ANGLES)}
        errors[ratio] = worst_errors(ring, closed, arguments)["wall_displacement"]
    return errors


def _check(case: LiningCase, name: str, errors: list[float]) -> Comparison:
    if name == "default":
        return verify("default error", value=errors, scale_name="peak", tolerance=case.tolerances["fields"])
    growth = np.max(errors) / errors[0]
    if _MODELS[name]["mixed"]:
        return verify(f"{name}: growth of error", value=growth, tolerance=case.tolerances["growth"])
    # The study must be able to see locking, or its absence would prove nothing.
    return verify(f"{name}: inverse growth", value=1 / growth, tolerance=case.tolerances["locked"])


def _sentence(name: str, errors: Mapping[float, float]) -> str:
    first, last = min(errors), max(errors)
    return (
        f"The {name} model's displacement is off by {errors[first]:.1e} of its peak at ν = {first}, and by "
        f"{errors[last]:.1e} at {last}."
    )


def assess(case: LiningCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    comparisons = []
    statements = []
    layers = []
    rows = []
    for name, result in results.items():
        errors = _displacement_errors(case, result)
        comparisons.append(_check(case, name, list(errors.values())))
        statements.append(_sentence(name, errors))
        layers.append(Markers(x=range(len(errors)), y=list(errors.values()), label=name, joined=True))
        rows += [[name, ratio, error] for ratio, error in errors.items()]
    ticks = [(index, f"{ratio:g}") for index, ratio in enumerate(_POISSON_RATIOS)]
    panel = Panel(layers=layers, x_label="ground's Poisson's ratio", y_label="error / peak", y_log=True, x_ticks=ticks)
    caption = "The largest error of the wall's displacement. The linear and quadratic models have 8 cells to a quarter."
    table = Table(name="errors", caption=caption, columns=["model", "Poisson's ratio", "error / peak"], rows=rows)
    return Findings(comparisons, statements, [Figure(name="errors", caption=caption, panels=[panel])], [table])


STUDY = Study(plan=plan, assess=assess, tolerances=["fields", "growth", "locked"], basis=Basis("self", "FEM"))
