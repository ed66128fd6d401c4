"""Limit analysis against exact collapse loads, which its bounds must enclose."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np

from benchmarks.core.case import Case
from benchmarks.core.findings import Basis, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Level, Markers, Panel
from benchmarks.core.study import Study
from benchmarks.problems._limit.grid import warnings_of
from benchmarks.problems._limit.jobs import bounds_job
from benchmarks.problems._limit.judging import SOUNDNESS, element_count, precision, soundness
from benchmarks.problems._limit.table import LimitTable


class Exact(NamedTuple):
    """A problem of `fem.limit.shapes` with unit size and loads, and its collapse load."""

    shape: str
    arguments: dict[str, Any]
    load: float


def _tan(degrees: float) -> float:
    return math.tan(math.radians(degrees))


_SAND = {"unit_weight": 1.0, "friction_angle": 32.0, "cohesion": 0.0, "surcharge": 0.0}
EXACT = {
    "Prandtl Nc, φ 0°": Exact("footing", {"friction_angle": 0.0, "cohesion": 1.0, "surcharge": 0.0}, 2 + math.pi),
    "Prandtl Nq, φ 30°": Exact(
        "footing",
        {"friction_angle": 30.0, "cohesion": 0.0, "surcharge": 1.0},
        math.exp(math.pi * _tan(30)) * _tan(45 + 30 / 2) ** 2,
    ),
    "Rankine active, φ 32°": Exact("wall", {"height": 1.0, "passive": False, **_SAND}, _tan(45 - 32 / 2) ** 2 / 2),
    "Rankine passive, φ 32°": Exact("wall", {"height": 1.0, "passive": True, **_SAND}, _tan(45 + 32 / 2) ** 2 / 2),
    "Rising door, φ 32°, H/D 2": Exact(
        "trapdoor", {"width": 1.0, "cover": 2.0, "direction": "up", **_SAND}, 2 * (1 + 2 * _tan(32))
    ),
}
_CIRCLE = {"shape": "circle", "cohesion": 1.0, "surcharge": 0.0}
FOOTINGS = {
    "Smooth circle, Nc at φ 0°": Exact("footing", {"rough": False, "friction_angle": 0.0, **_CIRCLE}, 5.69),
    "Rough circle, Nc at φ 0°": Exact("footing", {"rough": True, "friction_angle": 0.0, **_CIRCLE}, 6.05),
    "Cox's smooth circle, φ 30°, γD/c 20": Exact(
        "footing", {"rough": False, "friction_angle": 30.0, "unit_weight": 20.0, **_CIRCLE}, 141.0
    ),
}
"""Solutions by characteristics, known to three digits and at second hand."""


class Settings(LimitTable):
    symmetry: Literal["plane", "axial"] = "plane"


def plan(case: Case, settings: Settings) -> dict[str, Job]:
    table = LimitTable(bracket=settings.bracket, max_elements=settings.max_elements)
    problems = EXACT if settings.symmetry == "plane" else FOOTINGS
    return {name: bounds_job(exact.shape, exact.arguments, table) for name, exact in problems.items()}


def assess(case: Case, settings: Settings, results: Mapping[str, Result]) -> Findings:
    comparisons = []
    rows = []
    panels = []
    enclosed = 0
    for name, result in results.items():
        load = (EXACT | FOOTINGS)[name].load
        check = partial(
            verify, reference=load, scale=load, scale_name="exact load", tolerance=case.tolerances["enclosure"]
        )
        low = check(f"{name}: low", value=result["low"], side="at most")
        high = check(f"{name}: high", value=result["high"], side="at least")
        comparisons += [low, high]
        if low.verdict == high.verdict == "PASS":
            enclosed += 1
        rows.append([name, result["low"], load, result["high"], result["bracket"], element_count(result)])
        panels.append(_approach_panel(name, result, load))
    columns = ["problem", "low", "exact", "high", "bracket", "triangles"]
    caption = "Collapse loads with unit size, weight, cohesion or surcharge."
    return Findings(
        comparisons=[*comparisons, *soundness(case, results.values())],
        statements=[f"The bounds enclose {enclosed} of {len(results)} exact loads.", precision(results.values())],
        tables=[Table(name="bounds", caption=caption, columns=columns, rows=rows)],
        figures=[Figure(name="approach", caption="Both bounds as the mesh is refined.", panels=panels, columns=3)],
        warnings=warnings_of(results),
    )


def _approach_panel(name: str, result: Result, load: float) -> Panel:
    """How both bounds approach the exact load as the mesh is refined."""
    elements, low, high, _ = np.transpose(result["steps"])
    layers: list[Level | Markers] = [
        Level(y=0, label="exact", color="black", dashes="solid"),
        Markers(x=elements, y=100 * (high / load - 1), label="high", color=1, joined=True),
        Markers(x=elements, y=100 * (low / load - 1), label="low", color=0, joined=True),
    ]
    return Panel(layers=layers, title=name, x_label="triangles", y_label="difference from exact [%]")


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["enclosure", *SOUNDNESS],
    basis=Basis("self", "limit analysis", "exact solution"),
)
