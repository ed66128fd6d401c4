"""The formulas for a door, and the rods, against the bounds on the true pressure."""

from collections.abc import Mapping, Sequence

import numpy as np
from pydantic import Field

from benchmarks.core.case import Number
from benchmarks.core.findings import Basis, Comparison, Findings, validate
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Panel
from benchmarks.core.study import Study
from benchmarks.problems._limit import judging
from benchmarks.problems._limit.case import unless_dry_and_uniform
from benchmarks.problems._limit.grid import GridPoint, MapSettings, Names
from benchmarks.problems._limit.pictures import curve_layers
from benchmarks.problems._limit.survey import Survey, Variant
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.limit import COLLAPSE
from benchmarks.problems.trapdoor.rods.charts import markers
from benchmarks.problems.trapdoor.rods.saved import saved_series
from benchmarks.problems.trapdoor.rods.series import CoverSeries

DOOR = Names("c/γD", "H/D", "σ/γD", "door.width", "door.cover")


class Settings(MapSettings):
    cover_ratios: list[Number] = Field(default_factory=list)
    lateral_ratios: list[Number] = Field(default_factory=list)
    """Values of Kh to judge beside the case's own."""
    curve_covers: list[Number] = Field(default_factory=list)
    """The H/D at which to bound the pressure of sand, for a plot against cover."""
    rods: bool = False
    """Add the rod campaign to that plot, and bound the pressure at each material's own friction angle."""


def _variants(case: TrapdoorCase, settings: Settings) -> dict[str, Variant]:
    name = "tamura" if case.door.direction == "up" else "terzaghi"
    columns = {
        f"{name.title()} with Kh {ratio:g}": Variant(
            f"{name}-kh-{ratio:g}", name, {"ground.lateral_ratio_above": ratio}
        )
        for ratio in (case.ground.lateral_ratio_above, *settings.lateral_ratios)
    }
    return columns | {
        "Rigid wedge": Variant("rigid-wedge", "rigid-wedge"),
        "Ono and Mai's arch": Variant("ono-and-mai-arch", "ono-mai"),
        "Friction theory": Variant("friction-theory", "friction-theory"),
    }


_SURVEY = Survey(COLLAPSE, DOOR, _variants)


def _rods(case: TrapdoorCase, settings: Settings) -> list[CoverSeries]:
    return saved_series(case.door.direction, case.ground.friction_angle) if settings.rods else []


def _curves(case: TrapdoorCase, settings: Settings) -> dict[float, list[GridPoint]]:
    """The points of the plot against cover, by friction angle."""
    rods = _rods(case, settings)
    covers = sorted({*settings.curve_covers, *(cover.ratio for series in rods for cover in series.covers)})
    angles = [case.ground.friction_angle, *(series.true_angle for series in rods)]
    return {angle: [GridPoint(angle, 0.0, cover) for cover in covers] for angle in angles if covers}


def plan(case: TrapdoorCase, settings: Settings) -> dict[str, Job]:
    if settings.rods and (case.ground.surcharge > 0 or case.door.shape != "strip"):
        raise ValueError("the rod campaign is for a strip with no surcharge: change the case, or set rods to false")
    return _SURVEY.plan(case, settings, [point for curve in _curves(case, settings).values() for point in curve])


def assess(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    findings = Findings(figures=_cover_figures(case, settings, results)) + _SURVEY.assess(case, settings, results)
    for series in _rods(case, settings):
        comparisons = _compare_rods(case, series, results)
        findings += Findings(comparisons, statements=[_rods_statement(series, comparisons)])
    return findings


def _compare_rods(case: TrapdoorCase, series: CoverSeries, results: Mapping[str, Result]) -> list[Comparison]:
    """The door's pressure over γD, against the bounds at the rods' biaxial angle."""
    comparisons = []
    for cover, load in zip(series.covers, series.door, strict=True):
        pressure = load.times(cover.ratio)
        low, high = judging.enclosure(results[DOOR.of(GridPoint(series.true_angle, 0.0, cover.ratio))])
        fitted = series.is_fitted(cover)
        comparison = validate(
            f"{series.rods.title}, {cover.name}",
            value=pressure.mean,
            reference=(low + high) / 2,
            scale=(low + high) / 2,
            scale_name="collapse load",
            band=None if fitted else case.tolerances["formula"],
            interval=(pressure.low - high, pressure.high - low),
            note="the material was fitted here" if fitted else f"bounds at φ {series.true_angle:g}°",
        )
        comparisons.append(comparison)
    return comparisons


def _rods_statement(series: CoverSeries, comparisons: Sequence[Comparison]) -> str:
    ratios = [comparison.value / comparison.reference for comparison in comparisons]
    return (
        f"The {series.rods.title} load the door with {min(ratios):.2f} to {max(ratios):.2f} times the collapse load "
        f"at their friction angle, {series.true_angle:g}°."
    )


def _cover_figures(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> list[Figure]:
    """Pressure against cover: at the case's friction angle with all the rods, then at each material's own."""
    panels = []
    for angle, points in _curves(case, settings).items():
        covers = np.array([point.cover for point in points])
        low, high = np.array([judging.enclosure(results[DOOR.of(point)]) for point in points]).T / covers
        fine = np.geomspace(covers[0], covers[-1], 25)
        values = [_SURVEY.loads(case, settings, GridPoint(angle, 0.0, cover)) for cover in fine]
        curves = {name: np.array([value.get(name, np.nan) for value in values]) / fine for name in values[0]}
        layers = curve_layers(covers, low, high, fine, curves)
        for index, series in enumerate(_rods(case, settings), start=len(curves)):
            if angle in (case.ground.friction_angle, series.true_angle):
                layers.append(markers(series.ratios, series.door, label=series.rods.title, color=index, size=6))
        panels.append(
            Panel(layers=layers, title=f"φ = {angle:g}°", x_label="cover H/D", y_label="door pressure σ/γH", height=1.2)
        )
    caption = "The pressure of sand on the door. Panels after the first are at the friction angle of their rods."
    caption = caption if len(panels) > 1 else caption.partition(" Panels")[0]
    return [Figure(name="cover", caption=caption, panels=panels, columns=min(len(panels), 3))] if panels else []


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["formula", *judging.SOUNDNESS],
    title="The door formulas against limit analysis",
    basis=Basis("self", "rods", "limit analysis"),
    declines=unless_dry_and_uniform,
)
