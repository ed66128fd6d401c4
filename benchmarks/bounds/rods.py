"""The rod campaign's door pressures, as they ship with the package."""

import json
from dataclasses import dataclass
from pathlib import Path

CAMPAIGN = Path(__file__).parent.parent / "data" / "summaries" / "adachi-campaign.json"


@dataclass(frozen=True)
class RodPoint:
    """The door's pressure over γD at one H/D, with its interval."""

    cover: float
    pressure: float
    low: float
    high: float
    fitted: bool


@dataclass(frozen=True)
class Rods:
    """One material, with the friction angle that its biaxial tests gave."""

    name: str
    friction_angle: float
    points: tuple[RodPoint, ...]


def saved_rods(direction: str) -> list[Rods]:
    """The materials that were tried with a door moving this way; none if the campaign has not been saved."""
    if not CAMPAIGN.is_file():
        return []
    summary = json.loads(CAMPAIGN.read_text(encoding="utf-8"))
    stress = summary["inputs"]["unit_weight"] * summary["inputs"]["door_width"]
    found = []
    for name, material in summary["materials"].items():
        points = tuple(
            RodPoint(
                round(float(run["cover_ratio"]), 6),
                run["door_pressure"] / stress,
                run["low"] / stress,
                run["high"] / stress,
                fitted=direction == "down" and run["cover_ratio"] == material["fitted_cover_ratio"],
            )
            for run in material["covers"]
            if run["direction"] == direction
        )
        if points:
            angle = round(float(material["biaxial_friction_angle"]), 1)
            found.append(Rods(f"{name} rods ({material['basis']})", angle, points))
    return found
