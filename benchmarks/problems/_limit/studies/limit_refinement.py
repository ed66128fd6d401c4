"""How narrow the bracket gets, what that costs in triangles, and whether the size of the domain matters."""

from collections.abc import Mapping
from typing import Any

from pydantic import Field

from benchmarks.core.case import Case, Number
from benchmarks.core.findings import Basis, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Level, Markers, Panel
from benchmarks.core.study import Study
from benchmarks.problems._limit.grid import warnings_of
from benchmarks.problems._limit.jobs import bounds_job
from benchmarks.problems._limit.judging import SOUNDNESS, element_count, precision, soundness
from benchmarks.problems._limit.table import LimitTable
from benchmarks.problems._shared.comparisons import furthest_off


class Settings(LimitTable):
    extent: Number = Field(default=2.0, gt=1, le=10)
    """How many times farther the far boundaries lie in the second solution of each problem."""


def _sand(friction_angle: float, **geometry: Any) -> dict[str, Any]:
    """The arguments of a problem in sand of unit weight."""
    return {"unit_weight": 1.0, "friction_angle": friction_angle, "cohesion": 0.0, "surcharge": 0.0, **geometry}


PROBLEMS = {
    "face, φ 20°, C/H 4": ("face", _sand(20.0, height=1.0, cover=4.0)),
    "face, φ 30°, C/H 2": ("face", _sand(30.0, height=1.0, cover=2.0)),
    "face, φ 40°, C/H 4": ("face", _sand(40.0, height=1.0, cover=4.0)),
    "door down, φ 20°, H/D 4": ("trapdoor", _sand(20.0, width=1.0, cover=4.0, direction="down")),
    "door down, φ 40°, H/D 4": ("trapdoor", _sand(40.0, width=1.0, cover=4.0, direction="down")),
    "door up, φ 40°, H/D 4": ("trapdoor", _sand(40.0, width=1.0, cover=4.0, direction="up")),
}
"""The corners of the usual range, where mechanisms are widest or slip bands thinnest, and its middle."""


def plan(case: Case, settings: Settings) -> dict[str, Job]:
    table = LimitTable(bracket=settings.bracket, max_elements=settings.max_elements)
    jobs = {}
    for name, (shape, arguments) in PROBLEMS.items():
        jobs[name] = bounds_job(shape, arguments, table)
        jobs[f"{name}, wider"] = bounds_job(shape, arguments | {"extent": settings.extent}, table)
    return jobs


def assess(case: Case, settings: Settings, results: Mapping[str, Result]) -> Findings:
    usual = [results[name] for name in PROBLEMS]
    wider = [results[f"{name}, wider"] for name in PROBLEMS]
    shifts = []
    rows = []
    for name, near, far in zip(PROBLEMS, usual, wider, strict=True):
        shifts.append(
            verify(
                f"{name}: wider domain",
                value=_middle(far),
                reference=_middle(near),
                scale=_middle(near),
                scale_name="collapse load",
                tolerance=case.tolerances["domain"],
            )
        )
        rows.append([name, near["low"], near["high"], near["bracket"], element_count(near), far["low"], far["high"]])
    overlap = verify(
        "both domains overlap",
        value=[min(near["high"], far["high"]) for near, far in zip(usual, wider, strict=True)],
        reference=[max(near["low"], far["low"]) for near, far in zip(usual, wider, strict=True)],
        scale=[near["high"] for near in usual],
        scale_name="collapse load",
        tolerance=case.tolerances["admissibility"],
        side="at least",
    )
    columns = ["problem", "low", "high", "bracket", "triangles", "low, wider domain", "high, wider domain"]
    caption = "Bounds in sand, as P/γH² for a face and σ/γD for a door."
    return Findings(
        comparisons=[*shifts, overlap, *soundness(case, results.values())],
        statements=[
            precision(results.values()),
            f"Moving the far boundaries {settings.extent:g} times as far changes the middle of the bounds by at most "
            f"{100 * abs(furthest_off(shifts).error):.3f} %.",
        ],
        tables=[Table(name="bounds", caption=caption, columns=columns, rows=rows)],
        figures=[_bracket_figure(settings, results)],
        warnings=warnings_of(results),
    )


def _middle(result: Result) -> float:
    return (result["low"] + result["high"]) / 2


def _bracket_figure(settings: Settings, results: Mapping[str, Result]) -> Figure:
    layers: list[Level | Markers] = [Level(y=100 * settings.bracket, label="target")]
    for name in PROBLEMS:
        elements, _, _, brackets = zip(*results[name]["steps"], strict=True)
        layers.append(Markers(x=elements, y=[100 * bracket for bracket in brackets], label=name, joined=True))
    panel = Panel(
        layers=layers,
        x_label="triangles",
        y_label="bracket [%]",
        x_log=True,
        y_log=True,
        y_ticks=[(tick, f"{tick:g}") for tick in (0.5, 1, 2, 5, 10)],
    )
    return Figure(name="bracket", caption="The bracket as the mesh is refined.", panels=[panel])


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["domain", *SOUNDNESS],
    basis=Basis("self", "limit analysis"),
)
