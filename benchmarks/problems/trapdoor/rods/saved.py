"""The rod campaign's loads, as they ship with the package."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmarks.core.judge import Profile
from benchmarks.core.saved_map import MapPoint, SavedMap
from benchmarks.problems import default_tolerances, find_problem, saved_maps
from benchmarks.problems.trapdoor.rods.series import Cover, Series, same_ground
from benchmarks.problems.trapdoor.rods.setup import named_rods
from dem import Apparatus
from dem.apparatus import DOOR_BLOCKS

Angles = Mapping[str, tuple[float, float]]
"""The biaxial friction and dilation angles of materials, by name."""

_CAMPAIGNS = {"down": "adachi-campaign", "up": "adachi-rising"}


@dataclass(frozen=True)
class RodPoint:
    """The door's pressure over γD at one H/D, with its interval."""

    cover: float
    fitted: bool
    pressure: float
    low: float
    high: float


@dataclass(frozen=True)
class Rods:
    """One material, with the friction angle that its biaxial tests gave."""

    name: str
    friction_angle: float
    points: tuple[RodPoint, ...]


def _runs(direction: str) -> list[Mapping[str, Any]]:
    saved = saved_maps("trapdoor").get(_CAMPAIGNS[direction])
    return [point.details for point in saved.points] if saved else []


def unsound_beds() -> list[str]:
    """A sentence for each bed of the lowered door's campaign that is in none of its means."""
    return [
        f"The bed '{bed}' failed the check '{check}', and is left out of every mean."
        for check, beds in saved_maps("trapdoor")[_CAMPAIGNS["down"]].left_out.items()
        for bed in beds
    ]


def saved_rods(direction: str) -> list[Rods]:
    """The materials that were tried with a door moving this way; none if the campaign has not been saved."""
    measured = {run["model"]: run["biaxial_friction_angle"] for run in _runs("down")}
    found: dict[tuple[str, float], list[RodPoint]] = {}
    for run in _runs(direction):
        inputs = run["inputs"]
        # Without a biaxial test, the rods stand for the friction angle of their case.
        angle = run["biaxial_friction_angle"] or measured.get(run["model"]) or inputs["friction_angle"]
        loads = (run[key] / (inputs["unit_weight"] * inputs["width"]) for key in ("value", "low", "high"))
        point = RodPoint(round(inputs["cover"] / inputs["width"], 6), run["fitted"], *loads)
        found.setdefault((run["model"], round(float(angle), 1)), []).append(point)
    return [Rods(name, angle, tuple(points)) for (name, angle), points in found.items()]


def summary(all_series: Sequence[Series], angles: Angles, left_out: Mapping[str, list[str]]) -> SavedMap:
    """Each cover's mean door pressure with its interval, each bed's loads, and the beds that failed each check."""
    points = []
    for series in all_series:
        rods = series.rods
        friction, dilation = angles.get(rods.name, (None, None))
        # A formula that meets this point must be given the ground that the rods really are.
        angle = friction or rods.friction_angle or series.friction_angle
        angle = series.friction_angle if same_ground(angle, series.friction_angle) else angle
        for cover, load in zip(series.covers, series.door, strict=True):
            box = cover.apparatus
            ground = {"unit_weight": rods.material.unit_weight, "friction_angle": angle}
            door = {"width": box.door_width, "direction": box.direction, "cover": round(box.cover, 9)}
            ends = {"value": load.mean, "low": load.low, "high": load.high}
            point = {
                "model": f"{rods.name} rods ({rods.basis})",
                "inputs": ground | door,
                "quantity": "door_pressure",
                **{name: round(share * cover.overburden, 1) for name, share in ends.items()},
                "fitted": series.is_fitted(cover),
                "material": rods.name,
                "basis": rods.basis,
                "biaxial_friction_angle": friction,
                "biaxial_dilation_angle": dilation,
                "seeds": cover.count,
                "box": {"box_width": box.box_width, "travel": box.travel, "far_scale": box.far_scale},
                "door_loads": _row(cover.door_loads, 5),
                "block_loads": {name: [_row(row, 3) for row in rows] for name, rows in cover.windows.items()},
            }
            points += [point] if load.freedom else []
    return _as_map(points, left_out)


def _as_map(runs: Sequence[Mapping[str, Any]], left_out: Mapping[str, list[str]]) -> SavedMap:
    points = [
        MapPoint(
            inputs=find_problem("trapdoor").space.keys_of(run["inputs"]),
            quantities={"door_pressure": (run["low"], run["high"])},
            label=run["model"],
            withheld="the material was fitted here" if run["fitted"] else "",
            fields=base_pressure(run),
            details=run,
        )
        for run in runs
    ]
    return SavedMap(format_version=1, problem="trapdoor", judge="dem", inputs={}, left_out=left_out, points=points)


def _row(loads: np.ndarray, digits: int) -> str:
    """One line of the file, where a list would take a line for each number."""
    return " ".join(f"{load:.{digits}f}" for load in loads)


def _cover(run: Mapping[str, Any]) -> Cover:
    inputs = run["inputs"]
    box = Apparatus(cover=inputs["cover"], door_width=inputs["width"], direction=inputs["direction"], **run["box"])
    windows = {name: np.array([row.split() for row in rows], float) for name, rows in run["block_loads"].items()}
    return Cover(box, inputs["unit_weight"] * box.cover, np.array(run["door_loads"].split(), float), windows)


def saved_campaign(friction_angle: float) -> tuple[list[Series], Angles]:
    """Adachi's lowered door as it was saved, to be set against formulas that take this angle."""
    covers: dict[str, list[Cover]] = {}
    angles = {}
    for run in _runs("down"):
        covers.setdefault(run["material"], []).append(_cover(run))
        angles[run["material"]] = run["biaxial_friction_angle"], run["biaxial_dilation_angle"]
    every = [Series(named_rods(name), own, friction_angle, stands_for_tests=True) for name, own in covers.items()]
    return every, angles


def base_pressure(point: Mapping[str, Any]) -> dict[str, Profile]:
    """The loads of a saved point's blocks, from the door's centre to the last that is judged. Only rods have any."""
    if "block_loads" not in point:
        return {}
    cover = _cover(point)
    series = Series(named_rods(point["material"]), [cover], point["inputs"]["friction_angle"])
    loads, width = series.blocks[0][: series.judged_blocks.stop], cover.apparatus.door_width / DOOR_BLOCKS
    errors = [cover.overburden * load.half_width for load in loads]
    profile = Profile(
        places=[(block + 0.5) * width for block in range(len(loads))],
        values=[cover.overburden * load.mean for load in loads],
        error=max(errors),
        errors=errors,
        width=width,
        band=default_tolerances("trapdoor")["block_pressure"],
    )
    return {"pressure": profile}
