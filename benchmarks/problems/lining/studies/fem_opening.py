"""Where the closed form stops being right: an interface that cannot carry tension, and opens."""

from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from analytic import lining
from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Findings, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Layer, Level, Line, Panel, Polygons
from benchmarks.core.study import Study
from benchmarks.problems.lining import fields as named
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.figures import ANGLE_LABEL, angle_ticks, axis_unit, error_map
from benchmarks.problems.lining.judge import run_fem

_ANGLES = np.arange(0.0, 90.1, 1.25)
_FIELDS = ("thrust", "moment")
_DRAWN_GAP = 0.12


class Settings(Section):
    lateral_ratios: list[Annotated[float, Field(ge=0)]] = Field(default=[0, 0.1, 0.2, 0.3, 0.5], min_length=1)
    stiffness_ratios: list[Annotated[float, Field(ge=1e-3, le=1e6)]] = Field(default=[100, 300, 1e3, 1e4], min_length=1)
    """The lining's modulus over the ground's."""


def loosen(*, inputs: list[dict[str, Any]]) -> Result:
    results = [run_fem(arguments | {"tension": False}, {}) for arguments in inputs]
    return {
        "rings": [result.ring(angle=_ANGLES) for result in results],
        "errors": [result.errors for result in results],
    }


def _inputs(case: LiningCase, settings: Settings) -> dict[str, list[dict[str, Any]]]:
    return {
        f"Ē/E {ratio:g}": [
            case.arguments() | {"lining_modulus": ratio * case.ground.youngs_modulus, "lateral_ratio": lateral}
            for lateral in settings.lateral_ratios
        ]
        for ratio in dict.fromkeys(settings.stiffness_ratios)
    }


def plan(case: LiningCase, settings: Settings) -> dict[str, Job]:
    return {
        name: Job(loosen, {"inputs": inputs}, 0.12 * len(inputs)) for name, inputs in _inputs(case, settings).items()
    }


def assess(case: LiningCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    rows, band = _inputs(case, settings), case.tolerances["idealisation"]
    maps = np.full((3, len(rows), len(settings.lateral_ratios)), np.nan)
    comparisons, solved, disputed = [], [], 0
    for row, (name, inputs) in enumerate(rows.items()):
        result = results.get(name, {"rings": [], "errors": []})
        for column, (arguments, ring, errors) in enumerate(
            zip(inputs, result["rings"], result["errors"], strict=False)
        ):
            opening, opened = lining.solve(**arguments), np.greater(ring["gap"], 0)
            closed = named.ring_fields(opening, _ANGLES)
            found = [
                named.field_difference(field, ring[field], closed[field], errors[field], arguments, band)
                for field in _FIELDS
            ]
            maps[:, row, column] = [*(abs(each.error) for each in found), np.trapezoid(1.0 * opened, _ANGLES) / 90]
            worst = found[int(np.argmax(maps[:2, row, column]))]
            comparisons.append(
                worst.model_copy(update={"name": f"{worst.name}, {name}, k {arguments['lateral_ratio']:g}"})
            )
            disputed += opened.any() != any("tension" in warning for warning in opening.warnings)
            solved.append((arguments, ring, closed))
    if not solved:
        return Findings([])

    sound, stress = case.tolerances["contact"], case.ground.axis_stress
    pressures, gaps = (np.array([ring[field] for _, ring, _ in solved]) for field in ("contact_pressure", "gap"))
    comparisons += [
        verify(
            "no tension", value=pressures, scale=stress, scale_name="p", side="at least", tolerance=sound, unit="Pa"
        ),
        verify(
            "no overlap",
            value=gaps / case.arguments()["outer_radius"],
            scale_name="b",
            side="at least",
            tolerance=sound,
        ),
        verify(
            "cases that open without a warning, or the reverse",
            value=disputed,
            tolerance=sound,
            basis=named.AGAINST_FEM,
        ),
    ]
    if (shut := maps[2] == 0).any():
        comparisons.append(
            verify(
                "cases that stay closed",
                value=maps[:2, shut],
                tolerance=case.tolerances["closed"],
                basis=named.AGAINST_FEM,
            )
        )
    statements = [
        f"The interface opens in {np.sum(maps[2] > 0)} of {len(solved)} cases, over up to {np.nanmax(maps[2]):.0%} of"
        f" the ring. The closed form is then off by up to {np.nanmax(maps[0]):.1%} in thrust and"
        f" {np.nanmax(maps[1]):.1%} in moment."
    ]
    axes = ("k", settings.lateral_ratios), ("Ē / E", list(dict.fromkeys(settings.stiffness_ratios)))
    titles = ("thrust", "moment", "share of the ring that opens")
    panels = [error_map(title, 100 * values, *axes) for title, values in zip(titles, maps, strict=True)]
    caption = "The closed form's largest difference from the FEM in per cent of its peak, and the extent of the gap."
    figures = [Figure(name="map", caption=caption, panels=panels)]
    return Findings(comparisons, statements, [*figures, _gap_figure(*solved[int(gaps.max(axis=1).argmax())])])


def _gap_figure(arguments: dict[str, Any], ring: named.Fields, closed: named.Fields) -> Figure:
    gap, (factor, label) = np.array(ring["gap"]), axis_unit("contact_pressure", closed["contact_pressure"])
    angle = np.radians(np.concatenate([_ANGLES + 90 * quarter for quarter in range(4)]))
    rays = np.column_stack([np.sin(angle), np.cos(angle)])
    wall = 1 + _DRAWN_GAP * np.concatenate([gap, gap[::-1]] * 2)[:, None] / (gap.max() or 1)
    picture = [
        Polygons(outlines=[[(-1.4, -1.4), (1.4, -1.4), (1.4, 1.4), (-1.4, 1.4)]], fill="ground", edge="none"),
        Polygons(outlines=[(wall * rays)[::2]], fill="white"),
        Polygons(outlines=[rays[::4]], fill="lining"),
        Polygons(outlines=[(1 - arguments["thickness"] / arguments["outer_radius"]) * rays[::4]], fill="white"),
    ]
    pressures: list[Layer] = [
        Level(y=0),
        Line(x=_ANGLES, y=factor * closed["contact_pressure"], label="closed form", color="black"),
        Line(x=_ANGLES, y=factor * np.array(ring["contact_pressure"]), label="FEM", color=0, dashes="dashed"),
    ]
    along: dict[str, Any] = {"x_label": ANGLE_LABEL, "x_ticks": angle_ticks(_ANGLES)}
    gap_factor, gap_label = axis_unit("gap", gap)
    panels = [
        Panel(layers=picture, equal=True, axes=False),
        Panel(layers=pressures, y_label=label, **along),
        Panel(layers=[Line(x=_ANGLES, y=gap_factor * gap, color=0, dashes="dashed")], y_label=gap_label, **along),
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
