"""Where the closed form stops being right: an interface that cannot carry tension, and opens."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from analytic import lining
from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Comparison, Findings, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Layer, Level, Line, Panel, Polygons
from benchmarks.core.study import Study
from benchmarks.problems._shared.comparisons import furthest_off, renamed
from benchmarks.problems._shared.sketching import box
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import (
    AGAINST_FEM,
    Fields,
    field_difference,
    ring_fields,
)
from benchmarks.problems.lining.figures import ANGLE_LABEL, angle_ticks, axis_unit, error_map
from benchmarks.problems.lining.judge import run_fem

_ANGLES = np.arange(0.0, 90.1, 1.25)
_DRAWN_GAP = 0.12
"""The widest gap is drawn this many radii wide."""


class Settings(Section):
    lateral_ratios: list[Annotated[float, Field(ge=0)]] = Field(default=[0, 0.1, 0.2, 0.3, 0.5], min_length=1)
    stiffness_ratios: list[Annotated[float, Field(ge=1e-3, le=1e6)]] = Field(default=[100, 300, 1e3, 1e4], min_length=1)
    """The lining's modulus over the ground's."""


def loosen(*, inputs: list[dict[str, Any]]) -> Result:
    """The ring of each case, with an interface that cannot carry tension."""
    results = [run_fem(arguments | {"tension": False}, {}) for arguments in inputs]
    return {
        "rings": [result.ring(angle=_ANGLES) for result in results],
        "errors": [result.errors for result in results],
    }


def _inputs(case: LiningCase, settings: Settings) -> dict[str, list[dict[str, Any]]]:
    """The arguments of the grid's cases: a job for each stiffness, with a case for each k."""
    return {
        f"Ē/E {ratio:g}": [
            case.arguments() | {"lining_modulus": ratio * case.ground.youngs_modulus, "lateral_ratio": lateral}
            for lateral in settings.lateral_ratios
        ]
        for ratio in dict.fromkeys(settings.stiffness_ratios)
    }


def plan(case: LiningCase, settings: Settings) -> dict[str, Job]:
    grid = _inputs(case, settings)
    return {name: Job(loosen, {"inputs": inputs}, seconds=0.12 * len(inputs)) for name, inputs in grid.items()}


@dataclass(frozen=True)
class SolvedCase:
    """One case of the grid: the FEM's ring, which may open, beside the closed form's, which cannot."""

    name: str
    arguments: dict[str, Any]
    ring: Fields
    closed: Fields
    thrust: Comparison
    moment: Comparison
    warned: bool
    """Whether the closed form warns of tension on the interface."""

    @property
    def open_share(self) -> float:
        """The share of the ring that has left the ground."""
        return float(np.trapezoid(np.greater(self.ring["gap"], 0).astype(float), _ANGLES) / 90)


def _solved_cases(case: LiningCase, job: str, inputs: list[dict[str, Any]], result: Result) -> list[SolvedCase]:
    band = case.tolerances["idealisation"]
    solved = []
    for arguments, ring, errors in zip(inputs, result["rings"], result["errors"], strict=True):
        opening = lining.solve(**arguments)
        closed = ring_fields(opening, _ANGLES)
        thrust, moment = (
            field_difference(field, ring[field], closed[field], errors[field], arguments, band)
            for field in ("thrust", "moment")
        )
        warned = any("tension" in warning for warning in opening.warnings)
        name = f"{job}, k {arguments['lateral_ratio']:g}"
        solved.append(SolvedCase(name, arguments, ring, closed, thrust, moment, warned))
    return solved


def _check_contact(case: LiningCase, solved: list[SolvedCase]) -> list[Comparison]:
    """The FEM must obey the conditions of contact, and leave the closed form exactly where that warns."""
    tolerance = case.tolerances["contact"]
    pressures = [point.ring["contact_pressure"] for point in solved]
    gaps = np.array([point.ring["gap"] for point in solved]) / case.arguments()["outer_radius"]
    stress = case.ground.axis_stress
    comparisons = [
        verify(
            "no tension", value=pressures, scale=stress, scale_name="p", side="at least", tolerance=tolerance, unit="Pa"
        ),
        verify("no overlap", value=gaps, scale_name="b", side="at least", tolerance=tolerance),
        verify(
            "cases that open without a warning, or the reverse",
            value=sum(point.warned != (point.open_share > 0) for point in solved),
            tolerance=tolerance,
            basis=AGAINST_FEM,
        ),
    ]
    errors = [np.abs([point.thrust.error, point.moment.error]) for point in solved if point.open_share == 0]
    if errors:
        comparisons.append(
            verify("cases that stay closed", value=errors, tolerance=case.tolerances["closed"], basis=AGAINST_FEM)
        )
    return comparisons


def assess(case: LiningCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    grid = _inputs(case, settings)
    # A row for each stiffness and a column for each k. That of a job which crashed stays blank.
    thrust_errors, moment_errors, open_shares = np.full((3, len(grid), len(settings.lateral_ratios)), np.nan)
    solved = []
    for row, (job, inputs) in enumerate(grid.items()):
        if job not in results:
            continue
        points = _solved_cases(case, job, inputs, results[job])
        thrust_errors[row] = [abs(point.thrust.error) for point in points]
        moment_errors[row] = [abs(point.moment.error) for point in points]
        open_shares[row] = [point.open_share for point in points]
        solved += points
    if not solved:
        return Findings([])

    comparisons = []
    for point in solved:
        worst = furthest_off([point.thrust, point.moment])
        comparisons.append(renamed(worst, f"{worst.name}, {point.name}"))
    statement = (
        f"The interface opens in {np.sum(open_shares > 0)} of {len(solved)} cases, over up to "
        f"{100 * np.nanmax(open_shares):.0f} % of the ring. The closed form is then off by up to "
        f"{100 * np.nanmax(thrust_errors):.1f} % in thrust and {100 * np.nanmax(moment_errors):.1f} % in moment."
    )
    axes = ("k", settings.lateral_ratios), ("Ē / E", list(dict.fromkeys(settings.stiffness_ratios)))
    panels = [
        error_map("thrust", 100 * thrust_errors, *axes),
        error_map("moment", 100 * moment_errors, *axes),
        error_map("share of the ring that opens", 100 * open_shares, *axes),
    ]
    caption = "The closed form's largest difference from the FEM in per cent of its peak, and the extent of the gap."
    widest = max(solved, key=lambda point: max(point.ring["gap"]))
    figures = [Figure(name="map", caption=caption, panels=panels), _gap_figure(widest)]
    return Findings([*comparisons, *_check_contact(case, solved)], [statement], figures)


def _gap_picture(gap: np.ndarray, inner_radius: float) -> Panel:
    """The whole ring in radii, mirrored from the quarter that was solved."""
    angle = np.radians(np.concatenate([_ANGLES + 90 * quarter for quarter in range(4)]))
    circle = np.column_stack([np.sin(angle), np.cos(angle)])
    wall = 1 + _DRAWN_GAP * np.concatenate([gap, gap[::-1]] * 2)[:, None] / (gap.max() or 1)
    layers = [
        box(-1.4, -1.4, 1.4, 1.4, "ground", edge="none"),
        Polygons(outlines=[(wall * circle)[::2]], fill="white"),
        Polygons(outlines=[circle[::4]], fill="lining"),
        Polygons(outlines=[inner_radius * circle[::4]], fill="white"),
    ]
    return Panel(layers=layers, equal=True, axes=False)


def _gap_figure(point: SolvedCase) -> Figure:
    arguments = point.arguments
    gap = np.array(point.ring["gap"])
    gap_factor, gap_label = axis_unit("gap", gap)
    factor, label = axis_unit("contact_pressure", point.closed["contact_pressure"])
    pressures: list[Layer] = [
        Level(y=0),
        Line(x=_ANGLES, y=factor * point.closed["contact_pressure"], label="closed form", color="black"),
        Line(x=_ANGLES, y=factor * np.array(point.ring["contact_pressure"]), label="FEM", color=0, dashes="dashed"),
    ]
    axis: dict[str, Any] = {"x_label": ANGLE_LABEL, "x_ticks": angle_ticks(_ANGLES)}
    panels = [
        _gap_picture(gap, inner_radius=1 - arguments["thickness"] / arguments["outer_radius"]),
        Panel(layers=pressures, y_label=label, **axis),
        Panel(layers=[Line(x=_ANGLES, y=gap_factor * gap, color=0, dashes="dashed")], y_label=gap_label, **axis),
    ]
    ratio = arguments["lining_modulus"] / arguments["ground_modulus"]
    caption = f"The widest gap, at Ē/E = {ratio:g} and k = {arguments['lateral_ratio']:g}. The picture magnifies it."
    return Figure(name="gap", caption=caption, panels=panels, columns=3)


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["idealisation", "contact", "closed"],
    basis=Basis("self", "FEM"),
)
