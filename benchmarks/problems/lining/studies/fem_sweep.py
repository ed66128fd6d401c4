"""The default FEM over the whole range of inputs: its true error, and whether its own estimate covers that."""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np
from pydantic import Field

from analytic import lining
from benchmarks.core.case import Case, Section
from benchmarks.core.findings import Basis, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Layer, Level, Line, Markers, Panel
from benchmarks.core.study import Study
from benchmarks.problems.lining.fields import (
    RING_QUANTITIES,
    RING_UNITS,
    STIFFNESSES,
    ring_fields,
    scale_of,
    worst_errors,
)
from benchmarks.problems.lining.judge import run_fem

_ANGLES = np.arange(0.0, 91.0, 7.5)
_NAMES = (*RING_UNITS, *STIFFNESSES)
_KINDS = list(itertools.product(("no-slip", "full-slip"), ("external", "excavation", "release")))
_JOB_COUNT = 8


class Settings(Section):
    seed: int = Field(default=0, ge=0)
    random_cases: int = Field(default=204, ge=0, le=100_000)


def cases(settings: Settings) -> list[dict[str, Any]]:
    """Every corner of the range in each of the six kinds of case, and then random points inside it."""
    random = np.random.default_rng(settings.seed)
    points: list[Any] = list(itertools.product(_KINDS, (0.001, 0.7), (0.1, 1e4), (0.0, 3.0), (0.0, 0.5)))
    for index in range(settings.random_cases):
        thickness_ratio, modulus_ratio = np.exp(random.uniform(np.log([0.001, 0.1]), np.log([0.7, 1e4])))
        # k = 1 hides every cos 2θ term and ν near 0.5 locks, so each gets more than its share.
        lateral = 1.0 if random.random() < 0.05 else random.uniform(0, 3)
        poisson = 0.5 - 10 ** random.uniform(-8, -1) if random.random() < 0.2 else random.uniform(0, 0.5)
        points.append((_KINDS[index % len(_KINDS)], thickness_ratio, modulus_ratio, lateral, poisson))
    return [
        {
            "outer_radius": 3.7,
            "thickness": 3.7 * thickness_ratio,
            "ground_modulus": 6e7,
            "ground_poisson_ratio": poisson,
            "lining_modulus": 6e7 * modulus_ratio,
            "lining_poisson_ratio": random.uniform(0, 0.45),
            "vertical_stress": 8e5,
            "lateral_ratio": lateral,
            "interface": interface,
            "loading": "external" if loading == "external" else "excavation",
            "release": random.uniform(0.05, 0.9) if loading == "release" else 0.0,
        }
        for (interface, loading), thickness_ratio, modulus_ratio, lateral, poisson in points
    ]


def solve_cases(*, inputs: list[dict[str, Any]]) -> Result:
    """For each case and each of `_NAMES`, the true and the estimated error over the scale."""
    true = []
    estimated = []
    for arguments in inputs:
        result = run_fem(arguments, {})
        opening = lining.solve(**arguments)
        closed = ring_fields(opening, _ANGLES) | {name: getattr(opening, name) for name in STIFFNESSES}
        errors = worst_errors({**result.ring(angle=_ANGLES), **result.quantities}, closed, arguments)
        true.append([errors[name] for name in _NAMES])
        estimated.append([result.errors[name] / scale_of(name, closed[name], arguments)[0] for name in _NAMES])
    return {"inputs": inputs, "true": true, "estimated": estimated}


def plan(case: Case, settings: Settings) -> dict[str, Job]:
    inputs = cases(settings)
    seconds = 0.07 * len(inputs) / _JOB_COUNT
    return {
        f"part {part + 1}": Job(solve_cases, {"inputs": inputs[part::_JOB_COUNT]}, seconds)
        for part in range(_JOB_COUNT)
    }


def assess(case: Case, settings: Settings, results: Mapping[str, Result]) -> Findings:
    if not results:
        return Findings([])
    inputs = [arguments for result in results.values() for arguments in result["inputs"]]
    # A row for each case, and a column for each of _NAMES.
    true = np.concatenate([result["true"] for result in results.values()])
    estimated = np.concatenate([result["estimated"] for result in results.values()])
    # Where both sides are exactly zero there is nothing to cover.
    over_estimate = true / np.where(true == 0, 1.0, estimated)
    comparisons = []
    rows = []
    for name, errors, estimates, ratios in zip(_NAMES, true.T, estimated.T, over_estimate.T, strict=True):
        scale_name = "1" if name in STIFFNESSES else "peak"
        cover = case.tolerances["cover"]
        comparisons += [
            verify(name, value=errors, scale_name=scale_name, tolerance=case.tolerances["fields"]),
            verify(f"{name} over its estimate", value=ratios, reference=1, side="at most", tolerance=cover),
        ]
        margins = 1 / ratios[ratios != 0]
        rows.append([name, errors.max(), np.median(errors), estimates.max(), margins.min(), np.median(margins)])
    reported = [name in (*RING_QUANTITIES, *STIFFNESSES) for name in _NAMES]
    statements = [
        f"Over {len(inputs)} cases the largest error of a reported quantity is {true[:, reported].max():.1e} of its"
        f" scale, and of any field on the ring {true.max():.1e}.",
        _estimate_sentence(over_estimate),
    ]
    columns = [
        "field",
        "largest error",
        "median error",
        "largest estimate",
        "least estimate / error",
        "median estimate / error",
    ]
    table = Table(name="errors", caption="Errors over the scale of each field.", columns=columns, rows=rows)
    figure = _figure(inputs, true[:, reported], estimated[:, reported], case.tolerances["fields"].value)
    return Findings(comparisons, statements, [figure], [table])


def _estimate_sentence(over_estimate: np.ndarray) -> str:
    """From each true error over its estimate."""
    margins = 1 / over_estimate[over_estimate != 0]
    return (
        f"The FEM's own estimate covers {100 * np.mean(over_estimate <= 1):.1f} % of {over_estimate.size:,} errors. "
        f"It is at least {margins.min():.2g} times the true error, and in the median {np.median(margins):.0f} times."
    )


def _figure(inputs: list[dict[str, Any]], true: np.ndarray, estimated: np.ndarray, tolerance: float) -> Figure:
    worst = np.arange(len(true)), true.argmax(axis=1)
    error = true[worst]
    estimate = estimated[worst]
    thickness_ratio = np.array([arguments["thickness"] / arguments["outer_radius"] for arguments in inputs])
    loadings = np.array([arguments["loading"] for arguments in inputs])
    by_thickness: list[Layer] = []
    by_estimate: list[Layer] = []
    for loading in ("external", "excavation"):
        chosen = loadings == loading
        by_thickness.append(Markers(x=thickness_ratio[chosen], y=error[chosen], label=loading, size=3))
        by_estimate.append(Markers(x=estimate[chosen], y=error[chosen], label=loading, size=3))
    ends = [estimate.min(), estimate.max()]
    by_thickness.append(Level(y=tolerance, label="tolerance"))
    by_estimate.append(Line(x=ends, y=ends, color="black", dashes="dashed", label="error = estimate"))
    axes: dict[str, Any] = {"y_label": "true error / scale", "x_log": True, "y_log": True}
    panels = [
        Panel(layers=by_thickness, x_label="t / b", **axes),
        Panel(layers=by_estimate, x_label="estimated error / scale", **axes),
    ]
    return Figure(name="errors", caption="The worst reported quantity of each case.", panels=panels, columns=2)


STUDY = Study(plan=plan, assess=assess, settings=Settings, tolerances=["fields", "cover"], basis=Basis("self", "FEM"))
