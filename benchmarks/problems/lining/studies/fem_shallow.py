"""Where the closed form stops being right: a tunnel under a free surface, in ground with its own weight."""

from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from analytic import lining
from benchmarks.core.case import Section
from benchmarks.core.findings import Comparison, Findings, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure
from benchmarks.core.study import Study
from benchmarks.problems._shared.comparisons import renamed
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.depth import depth_warnings
from benchmarks.problems.lining.fields import (
    AGAINST_FEM,
    ANGLES,
    Fields,
    field_difference,
    ring_fields,
)
from benchmarks.problems.lining.figures import ANGLE_LABEL, comparison_figure, error_map
from benchmarks.problems.lining.judge import run_fem
from benchmarks.problems.lining.studies._against_fem import (
    in_words,
    ring_curves,
    with_diameter_change,
    with_diameter_error,
)

_FIELDS = ("thrust", "moment", "diameter_change")


class Settings(Section):
    depths: list[Annotated[float, Field(ge=1.02, le=1e5)]] = Field(
        default=[1.5, 2, 3, 5, 10, 20, 40, 160], min_length=1
    )
    """Of the axis, in radii."""
    lateral_ratios: list[Annotated[float, Field(ge=0)]] = Field(default=[0.5, 1, 1.5], min_length=1)


def deepen(*, arguments: dict[str, Any], depths: list[float]) -> Result:
    """The stress at the axis is kept, so the ground grows lighter; by linearity the relative errors are the same."""
    settings = {"order": 6, "sectors": 3, "outer_distance": 3e3}
    results = [run_fem(arguments | {"axis_depth": depth * arguments["outer_radius"]}, settings) for depth in depths]
    return {"rings": [result.ring(angle=ANGLES) for result in results], "errors": [result.errors for result in results]}


def _lateral_ratios(case: LiningCase, settings: Settings) -> dict[str, float]:
    """The settings' values of k and the case's own, by the names of their jobs."""
    if case.ground.lateral_ratio is None:
        raise ValueError("this study needs a static load, not ovaling")
    return {f"k = {ratio:g}": ratio for ratio in sorted({*settings.lateral_ratios, case.ground.lateral_ratio})}


def plan(case: LiningCase, settings: Settings) -> dict[str, Job]:
    depths = sorted(settings.depths)
    return {
        name: Job(deepen, {"arguments": case.arguments() | {"lateral_ratio": ratio}, "depths": depths}, seconds=1.3)
        for name, ratio in _lateral_ratios(case, settings).items()
    }


def _compare(case: LiningCase, arguments: dict[str, Any], ring: Fields, estimates: Fields) -> list[Comparison]:
    """The FEM at one depth against the closed form, in each of `_FIELDS`."""
    closed = with_diameter_change(ring_fields(lining.solve(**arguments), ANGLES))
    model = with_diameter_change(ring)
    estimates = with_diameter_error(estimates)
    band = case.tolerances["idealisation"]
    return [field_difference(name, model[name], closed[name], estimates[name], arguments, band) for name in _FIELDS]


def _check_warning(
    case: LiningCase, errors: Mapping[str, np.ndarray], ratios: list[float], depths: list[float]
) -> list[Comparison]:
    """Wherever the closed form gives no warning of depth, it must be within the band."""
    radius = case.shape()["outer_radius"]
    unwarned = np.array(
        [
            [not depth_warnings(case.arguments() | {"lateral_ratio": ratio}, depth * radius) for depth in depths]
            for ratio in ratios
        ]
    )
    if not unwarned.any():
        return []
    band = case.tolerances["idealisation"]
    thrust_and_diameter = [errors["thrust"][unwarned], errors["diameter_change"][unwarned]]
    return [
        verify("thrust and diameter where no warning", value=thrust_and_diameter, tolerance=band),
        verify("moment where no warning", value=errors["moment"][unwarned], tolerance=band),
    ]


def _sentence(name: str, errors: np.ndarray, depths: list[float], band: float) -> str:
    worst = errors.max(axis=0)
    deep_enough = [depth for index, depth in enumerate(depths) if (worst[index:] <= band).all()]
    where = f"from a depth of {deep_enough[0]:g} radii" if deep_enough else "at none of these depths"
    return (
        f"With the axis {depths[0]:g} radii deep, the closed form's {in_words(name)} is off by up to "
        f"{100 * worst[0]:.0f} % of its peak. It is within {100 * band:.0f} % for every k {where}."
    )


def _ring_figure(arguments: dict[str, Any], depth: float, ring: Fields) -> Figure:
    caption = f"Around the lining with the axis {depth:g} radii deep."
    fields = ("thrust", "moment", "contact_pressure")
    return comparison_figure("ring", caption, fields, [ring_curves("", arguments, ANGLES, ring)], ANGLE_LABEL)


def assess(case: LiningCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    depths = sorted(settings.depths)
    jobs = _lateral_ratios(case, settings)
    ratios = list(jobs.values())
    # A row for each k and a column for each depth. That of a job which crashed stays blank.
    errors = {name: np.full((len(ratios), len(depths)), np.nan) for name in _FIELDS}
    comparisons = []
    ring_figures = []
    for row, (job, ratio) in enumerate(jobs.items()):
        if job not in results:
            continue
        arguments = case.arguments() | {"lateral_ratio": ratio}
        as_in_the_case = ratio == case.ground.lateral_ratio
        rings = results[job]["rings"]
        for column, depth in enumerate(depths):
            for comparison in _compare(case, arguments, rings[column], results[job]["errors"][column]):
                errors[comparison.name][row, column] = abs(comparison.error)
                if as_in_the_case:
                    comparisons.append(renamed(comparison, f"{comparison.name}, H/b {depth:g}"))
        if as_in_the_case:
            ring_figures.append(_ring_figure(arguments, depths[0], rings[0]))

    comparisons += _check_warning(case, errors, ratios, depths)
    statements = [_sentence(name, errors[name], depths, case.tolerances["idealisation"].value) for name in _FIELDS]
    panels = [
        error_map(in_words(name), 100 * errors[name], ("depth of the axis / b", depths), ("k", ratios))
        for name in _FIELDS
    ]
    caption = "The closed form's largest difference from the FEM around the ring, in per cent of its own peak."
    return Findings(comparisons, statements, [Figure(name="map", caption=caption, panels=panels), *ring_figures])


STUDY = Study(plan=plan, assess=assess, settings=Settings, tolerances=["idealisation"], basis=AGAINST_FEM)
