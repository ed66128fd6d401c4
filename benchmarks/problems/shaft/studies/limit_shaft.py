"""Prater's thrust, with three hoop ratios, against the bounds on the true one."""

import math
from collections.abc import Mapping
from typing import Literal

import numpy as np
from pydantic import Field

from benchmarks.core.case import Number
from benchmarks.core.findings import Basis, Findings
from benchmarks.core.job import Result
from benchmarks.core.plots import Figure, Panel
from benchmarks.core.study import Study
from benchmarks.problems._limit.case import unless_dry_and_uniform
from benchmarks.problems._limit.grid import GridPoint, MapSettings, Names
from benchmarks.problems._limit.judging import SOUNDNESS, enclosure
from benchmarks.problems._limit.pictures import curve_layers
from benchmarks.problems._limit.survey import Survey, Variant
from benchmarks.problems.shaft.case import ShaftCase, hoop_ratios
from benchmarks.problems.shaft.limit import COLLAPSE


class Settings(MapSettings):
    depth_ratios: list[Number] = Field(default_factory=list)
    hoop_ratios: list[Literal["Ka", "K0", "1"]] = Field(default_factory=list)
    """Values of λ to judge in place of the case's own."""


def _variants(case: ShaftCase, settings: Settings) -> dict[str, Variant]:
    if not settings.hoop_ratios:
        return {"Prater": Variant("prater", "prater")}
    ratios = hoop_ratios(case.ground.friction_angle)
    return {
        f"Prater with λ = {name}": Variant(f"prater-{name}", "prater", {"ground.hoop_ratio": ratios[name]})
        for name in settings.hoop_ratios
    }


_SURVEY = Survey(COLLAPSE, Names("c/γr", "h/r", "P/γr²", "shaft.radius", "shaft.depth", "depth_ratios"), _variants)


def _depth_panel(case: ShaftCase, settings: Settings, results: Mapping[str, Result], points: list[GridPoint]) -> Panel:
    """The bounds at the points of one friction angle, and each variant's curve through them."""
    depths = np.array([point.cover for point in points])
    bounds = np.array([enclosure(results[_SURVEY.names.of(point)]) for point in points])
    low, high = bounds.T / (depths**2 / 2)
    fine = np.linspace(depths[0], depths[-1], 58)
    loads = [_SURVEY.loads(case, settings, points[0]._replace(cover=depth)) for depth in fine]
    curves = {title: np.array([load.get(title, math.nan) for load in loads]) / (fine**2 / 2) for title in loads[0]}
    return Panel(
        layers=curve_layers(depths, low, high, fine, curves),
        title=f"φ = {points[0].friction_angle:g}°",
        x_label="depth h/r",
        y_label="thrust 2P/γh²",
        height=1.2,
    )


def _depth_figures(case: ShaftCase, settings: Settings, results: Mapping[str, Result]) -> list[Figure]:
    """The thrust of sand against depth, at the grid's least, middle and greatest friction angles."""
    sand = [point for point in _SURVEY.grid(case, settings) if point.cohesion == 0]
    angles = sorted({point.friction_angle for point in sand})
    has_several_depths = len(sand) > len(angles)
    if not has_several_depths:
        return []
    panels = [
        _depth_panel(case, settings, results, [point for point in sand if point.friction_angle == angle])
        for angle in sorted({angles[0], angles[len(angles) // 2], angles[-1]})
    ]
    caption = "The thrust of sand on a smooth wall: Prater's, and the bounds on the true one."
    return [Figure(name="depth", caption=caption, panels=panels, columns=len(panels))]


def assess(case: ShaftCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    return Findings(figures=_depth_figures(case, settings, results)) + _SURVEY.assess(case, settings, results)


STUDY = Study(
    plan=_SURVEY.plan,
    assess=assess,
    settings=Settings,
    tolerances=["formula", *SOUNDNESS],
    title="Prater's thrust against limit analysis",
    basis=Basis("model", "Prater", "limit analysis"),
    declines=unless_dry_and_uniform,
)
