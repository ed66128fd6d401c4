"""The two numerical models against each other: the saved rod campaign, and limit analysis at each material's angles."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.core.case import Section, Tolerance
from benchmarks.core.findings import Basis, Comparison, Findings, Table, validate
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Band, Layer, Line, Panel, side_by_side
from benchmarks.core.study import Study
from benchmarks.problems._limit.jobs import bounds_job
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.rods.charts import band_layers, markers
from benchmarks.problems.trapdoor.rods.formulas import DoorFormulas
from benchmarks.problems.trapdoor.rods.saved import saved_series
from benchmarks.problems.trapdoor.rods.series import CoverBeds, CoverSeries
from dem.rods import FloatArray
from fem.limit.dilation import davis_strength


@dataclass(frozen=True)
class _Continuum:
    """A saved material as a continuum."""

    series: CoverSeries
    friction: float
    dilation: float

    @property
    def reduced(self) -> float:
        """Davis's φ*."""
        angles = {"friction_angle": self.friction, "dilation_angle": self.dilation}
        return round(davis_strength(cohesion=0.0, **angles)[0], 1)

    def job_name(self, cover: CoverBeds) -> str:
        return f"{self.series.rods.name}, {cover.name}"

    def bounds(self, results: Mapping[str, Result]) -> FloatArray:
        """The low and the high one at each cover, over γH."""
        solved = [results[self.job_name(cover)] for cover in self.series.covers]
        return np.array([(bounds["low"], bounds["high"]) for bounds in solved]).T / self.series.ratios


def _continua(case: TrapdoorCase) -> list[_Continuum]:
    all_series = saved_series("down", case.ground.friction_angle)
    return [_Continuum(series, *series.biaxial) for series in all_series if series.biaxial]


def plan(case: TrapdoorCase, settings: Section) -> dict[str, Job]:
    door = {"width": 1.0, "unit_weight": 1.0, "cohesion": 0.0, "surcharge": 0.0, "direction": "down"}
    return {
        ground.job_name(cover): bounds_job(
            "trapdoor", door | {"cover": cover.ratio, "friction_angle": ground.reduced}, case.limit
        )
        for ground in _continua(case)
        for cover in ground.series.covers
    }


def _comparisons(ground: _Continuum, bounds: FloatArray, band: Tolerance) -> list[Comparison]:
    """A fitted cover is judged too: it was fitted to a formula, and not to limit analysis."""
    return [
        validate(
            f"{ground.series.rods.label}: door, {cover.name}",
            value=load.mean,
            reference=(low + high) / 2,
            scale=(low + high) / 2,
            scale_name="collapse load",
            band=band,
            interval=(load.low - high, load.high - low),
            note=f"Over γH. The rods are the saved campaign's, and the bounds are at φ* = {ground.reduced:g}°.",
        )
        for cover, load, (low, high) in zip(ground.series.covers, ground.series.door, bounds.T, strict=True)
    ]


def _panels(ground: _Continuum, bounds: FloatArray, formulas: DoorFormulas, band: float) -> tuple[Panel, Panel]:
    series = ground.series
    middle = bounds.mean(axis=0)
    x = series.ratios
    fine = np.linspace(x[0], x[-1], 60)
    at_true_angle = replace(formulas, friction_angle=ground.friction)
    upper: list[Layer] = [
        Line(x=fine, y=formulas.door(fine), label=f"Terzaghi, φ = {formulas.friction_angle:g}°", color="black"),
        Line(x=fine, y=at_true_angle.door(fine), label="Terzaghi, the rods' φ", color="grey", dashes="dashed"),
        Band(x=x, low=bounds[0], high=bounds[1], color=1),
        Line(x=x, y=middle, label="limit analysis at φ*, with its bounds", color=1, dashes="dashdot", width=1.0),
        markers(x, series.door, label="rods (saved)", color=0),
    ]
    lower = [*band_layers(x, band), markers(x, series.door, over=middle / 100, less=100, color=0)]
    title = f"{series.rods.name}: φ* = {ground.reduced:g}°"
    return (
        Panel(layers=upper, y_label="door pressure / γH", title=title, y_limits=(0, 0.9)),
        Panel(layers=lower, x_label="cover H/D", y_label="rods − limit [%]", height=0.7),
    )


def assess(case: TrapdoorCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    band = case.tolerances["door_pressure"]
    formulas = DoorFormulas.of(case)
    comparisons = []
    statements = []
    pairs = []
    rows = []
    for ground in _continua(case):
        series = ground.series
        bounds = ground.bounds(results)
        by_cover = _comparisons(ground, bounds, band)
        ratios = [1 + comparison.error for comparison in by_cover]
        comparisons += by_cover
        statements.append(
            f"{series.rods.label}, with φ = {ground.friction:g}° and ψ = {ground.dilation:g}°, carry {min(ratios):.2f} "
            f"to {max(ratios):.2f} times the collapse load at φ* = {ground.reduced:g}°, over H/D "
            f"{series.ratios[0]:g} to {series.ratios[-1]:g}."
        )
        pairs.append(_panels(ground, bounds, formulas, band.value))
        rows += [
            [series.rods.label, cover.ratio, load.text(), *ends.round(3), round(ratio, 2)]
            for cover, load, ends, ratio in zip(series.covers, series.door, bounds.T, ratios, strict=True)
        ]
    statements.append(
        "The angles are those of each material's biaxial tests, and nothing is fitted to join the two models. Davis's "
        "strength φ* gives an estimate for ground that dilates less than its friction angle, and no bound."
    )
    caption = "The saved rod campaign, with 90 % intervals, against Terzaghi's formula and limit analysis."
    columns = ["material", "H/D", "rods / γH", "low bound / γH", "high bound / γH", "rods / limit analysis"]
    figure = side_by_side("rods-and-bounds", caption, pairs)
    return Findings(
        comparisons=comparisons,
        statements=statements,
        figures=[figure],
        tables=[Table(name="loads", caption="The door load by both models.", columns=columns, rows=rows)],
        warnings=[*dict.fromkeys(warning for result in results.values() for warning in result["warnings"])],
    )


STUDY = Study(
    plan=plan,
    assess=assess,
    tolerances=["door_pressure"],
    title="The rods against limit analysis",
    basis=Basis("self", "rods", "limit analysis"),
)
