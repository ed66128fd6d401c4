"""A series as the judge's results, and the campaigns' results as they ship with the package."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.core.judge import Interval, Judgement
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.map_cases import map_of
from benchmarks.core.profile import Profile
from benchmarks.core.saved_map import SavedMap
from benchmarks.files.maps import read_map
from benchmarks.problems import find_problem, saved_maps
from benchmarks.problems.trapdoor.rods.series import ON_DOOR, CoverBeds, CoverSeries
from benchmarks.problems.trapdoor.rods.setup import ChosenRods, named_rods, same_ground
from benchmarks.problems.trapdoor.rods.statistics import SampleMean
from benchmarks.problems.trapdoor.rods.verdicts import Tolerances
from dem import Apparatus
from dem.apparatus import DOOR_BLOCKS
from dem.rods import FloatArray

OLDER_MATERIALS = Path(__file__).with_name("older-materials.json")
"""The lowered door with `measured`, `round` and `stand-in`. It is not in `maps/`, so no formula is rated on it."""


def judgement(series: CoverSeries, index: int, tolerances: Tolerances) -> Judgement:
    """What one cover says of the door and the blocks. It needs two beds at some cover, for the intervals."""
    cover = series.covers[index]
    quantities = {"door_pressure": _interval(series.door[index], cover)}
    fields = {}
    if not cover.apparatus.is_graded(series.rods.material):
        fields["pressure"] = _base_pressure(series, index, tolerances)
        if cover.apparatus.direction == "down":
            quantities["side_pressure"] = _interval(series.blocks[index][ON_DOOR], cover)
    return Judgement(
        quantities,
        label=series.rods.title,
        withheld=series.door_withheld(cover),
        band=tolerances["door_pressure"],
        fields=fields,
    )


def _interval(load: SampleMean, cover: CoverBeds) -> Interval:
    pressure = load.times(cover.overburden)
    return Interval(float(f"{pressure.low:.6g}"), float(f"{pressure.high:.6g}"))


def _base_pressure(series: CoverSeries, index: int, tolerances: Tolerances) -> Profile:
    """The blocks' pressures, from the door's centre to the last that is judged."""
    cover = series.covers[index]
    width = cover.apparatus.door_width / DOOR_BLOCKS
    pressures = [load.times(cover.overburden) for load in series.blocks[index][: series.judged_blocks.stop]]
    errors = [float(f"{pressure.half_width:.4g}") for pressure in pressures]
    return Profile(
        places=[float(f"{(block + 0.5) * width:.9g}") for block in range(len(pressures))],
        values=[float(f"{pressure.mean:.6g}") for pressure in pressures],
        error=max(errors),
        errors=errors,
        width=width,
        band=tolerances["block_pressure"],
    )


def saved_map(
    all_series: Sequence[CoverSeries], tolerances: Tolerances, left_out: Mapping[str, Sequence[str]]
) -> SavedMap | None:
    """Every cover that has an interval, with each bed's loads. `left_out` names the beds that failed each check."""
    problem = find_problem("trapdoor")
    judged_cases = []
    for series in all_series:
        # A formula that meets these points must be given the ground that the rods really are.
        angle = series.friction_angle if same_ground(series.true_angle, series.friction_angle) else series.true_angle
        for index, cover in enumerate(series.covers):
            if not series.door[index].freedom:
                continue
            box = cover.apparatus
            ground = {"unit_weight": series.rods.material.unit_weight, "friction_angle": angle}
            door = {"width": box.door_width, "cover": round(box.cover, 9), "direction": box.direction}
            case = problem.case_of(ground | door)
            result = judgement(replace(series, friction_angle=angle), index, tolerances)
            result = replace(result, details=_details(series, cover))
            judged_cases.append(JudgedCase(problem, case, problem.judge("dem"), result))
    return map_of(judged_cases, left_out) if judged_cases else None


def _details(series: CoverSeries, cover: CoverBeds) -> dict[str, Any]:
    """All that `_cover` needs to build the cover again."""
    box = cover.apparatus
    return {
        "material": series.rods.name,
        "biaxial": series.biaxial and list(series.biaxial),
        "box": {"box_width": box.box_width, "travel": box.travel, "far_scale": box.far_scale},
        "door_loads": _row(cover.door_loads, 5),
        "door_history": _row(cover.door_history, 3),
        "block_loads": {name: [_row(row, 3) for row in rows] for name, rows in cover.windows.items()},
    }


def _row(loads: FloatArray, digits: int) -> str:
    return " ".join(f"{load:.{digits}f}" for load in loads)


def _cover(inputs: Mapping[str, Any], details: Mapping[str, Any]) -> CoverBeds:
    door = {"cover": inputs["door.cover"], "door_width": inputs["door.width"], "direction": inputs["door.direction"]}
    box = Apparatus(**door, **details["box"])
    return CoverBeds(
        box,
        overburden=inputs["ground.unit_weight"] * box.cover,
        door_loads=np.array(details["door_loads"].split(), float),
        door_history=np.array(details["door_history"].split(), float),
        windows={name: np.array([row.split() for row in rows], float) for name, rows in details["block_loads"].items()},
    )


def series_in(saved: SavedMap, friction_angle: float) -> list[CoverSeries]:
    """Each material of a campaign, to be set against formulas that take this angle."""
    covers: dict[str, list[CoverBeds]] = {}
    angles = {}
    for point in saved.points:
        name = point.details["material"]
        covers.setdefault(name, []).append(_cover({**saved.inputs, **point.inputs}, point.details))
        angles[name] = point.details["biaxial"] and tuple(point.details["biaxial"])
    return [
        CoverSeries(named_rods(name), covers[name], friction_angle, stands_for_tests=True, biaxial=angles[name])
        for name in covers
    ]


@cache
def older_campaign() -> SavedMap:
    return read_map(OLDER_MATERIALS)


def campaigns(direction: str) -> list[SavedMap]:
    """Every saved campaign with a door that moves this way, the current one first."""
    if direction == "up":
        return [saved_maps("trapdoor")["adachi-rising"]]
    return [saved_maps("trapdoor")["adachi-campaign"], older_campaign()]


def saved_series(direction: str, friction_angle: float) -> list[CoverSeries]:
    """Every material of those campaigns."""
    return [series for campaign in campaigns(direction) for series in series_in(campaign, friction_angle)]


def unsound_beds(rods: ChosenRods) -> list[str]:
    """A sentence for each saved bed of these rods over a lowered door that is in none of their means."""
    return [
        f"The saved bed '{bed}' failed the check '{check}', and is left out of every mean."
        for campaign in campaigns("down")
        for check, beds in campaign.left_out.items()
        if check.startswith(rods.label)
        for bed in beds
    ]
