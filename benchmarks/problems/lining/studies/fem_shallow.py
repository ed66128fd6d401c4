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
from benchmarks.problems.lining import fields as named
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.depth import depth_warnings
from benchmarks.problems.lining.fields import ANGLES
from benchmarks.problems.lining.figures import ANGLE_LABEL, Curves, comparison_figure, error_map
from benchmarks.problems.lining.judge import run_fem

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
    if case.ground.lateral_ratio is None:
        raise ValueError("this study needs a static load, not ovaling")
    return {f"k = {ratio:g}": ratio for ratio in sorted({*settings.lateral_ratios, case.ground.lateral_ratio})}


def plan(case: LiningCase, settings: Settings) -> dict[str, Job]:
    return {
        name: Job(
            deepen, {"arguments": case.arguments() | {"lateral_ratio": ratio}, "depths": sorted(settings.depths)}, 1.3
        )
        for name, ratio in _lateral_ratios(case, settings).items()
    }


def _compare(case: LiningCase, arguments: dict[str, Any], ring: named.Fields, errors: named.Fields) -> list[Comparison]:
    closed = named.ring_fields(lining.solve(**arguments), ANGLES)
    model, closed = (
        {**side, "diameter_change": named.diameter_change(side["wall_displacement"])} for side in (ring, closed)
    )
    errors, band = {**errors, "diameter_change": 2 * errors["wall_displacement"]}, case.tolerances["idealisation"]
    return [named.field_difference(name, model[name], closed[name], errors[name], arguments, band) for name in _FIELDS]


def assess(case: LiningCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    depths, ratios = sorted(settings.depths), _lateral_ratios(case, settings)
    errors, comparisons, figures = np.full((len(_FIELDS), len(ratios), len(depths)), np.nan), [], []
    for row, (name, ratio) in enumerate(ratios.items()):
        arguments, result = case.arguments() | {"lateral_ratio": ratio}, results.get(name, {"rings": [], "errors": []})
        for column, (ring, estimates) in enumerate(zip(result["rings"], result["errors"], strict=True)):
            found = _compare(case, arguments, ring, estimates)
            errors[:, row, column] = [abs(each.error) for each in found]
            if ratio == case.ground.lateral_ratio:
                comparisons += [
                    each.model_copy(update={"name": f"{each.name}, H/b {depths[column]:g}"}) for each in found
                ]
        if ratio == case.ground.lateral_ratio and result["rings"]:
            figures.append(_profiles(arguments, depths[0], result["rings"][0]))

    band, statements = case.tolerances["idealisation"], []
    radius, varied = case.shape()["outer_radius"], [case.arguments() | {"lateral_ratio": k} for k in ratios.values()]
    quiet = np.array([[not depth_warnings(each, depth * radius) for depth in depths] for each in varied])
    if quiet.any():
        comparisons.append(verify("thrust and diameter where no warning", value=errors[::2, quiet], tolerance=band))
        comparisons.append(verify("moment where no warning", value=errors[1, quiet], tolerance=band))
    for name, worst in zip(_FIELDS, errors.max(axis=1), strict=True):
        enough = next((depth for index, depth in enumerate(depths) if (worst[index:] <= band.value).all()), None)
        where = f"from a depth of {enough:g} radii" if enough else "at none of these depths"
        statements.append(
            f"The {name.replace('_', ' ')} is off by up to {worst[0]:.0%} of its peak at {depths[0]:g} radii, and"
            f" within {band.value:.0%} for every k {where}."
        )
    panels = [
        error_map(name.replace("_", " "), 100 * values, ("depth of the axis / b", depths), ("k", list(ratios.values())))
        for name, values in zip(_FIELDS, errors, strict=True)
    ]
    caption = "The closed form's largest difference from the FEM around the ring, in per cent of its own peak."
    return Findings(comparisons, statements, [Figure(name="map", caption=caption, panels=panels), *figures])


def _profiles(arguments: dict[str, Any], depth: float, ring: named.Fields) -> Figure:
    closed = named.ring_fields(lining.solve(**arguments), ANGLES)
    scales = {name: named.scale_of(name, values, arguments)[0] for name, values in closed.items()}
    caption, fields = f"Around the lining with the axis {depth:g} radii deep.", ("thrust", "moment", "contact_pressure")
    return comparison_figure("ring", caption, fields, [Curves("", ANGLES, closed, ring, scales)], ANGLE_LABEL)


STUDY = Study(plan=plan, assess=assess, settings=Settings, tolerances=["idealisation"], basis=named.AGAINST_FEM)
