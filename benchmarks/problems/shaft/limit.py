"""Limit analysis as the shaft's judge."""

import math

from analytic.shaft import prater
from benchmarks.core.job import Result
from benchmarks.core.plots import Layer, Line, Panel
from benchmarks.problems._limit.judge import Collapse
from benchmarks.problems._limit.pictures import mechanism_panels, window
from benchmarks.problems.shaft.case import ShaftCase, wall_inputs

_HEAVE_FRICTION_ANGLE = 20
"""In ground weaker than this, or under water, the floor may heave."""


def _notes(case: ShaftCase) -> list[str]:
    notes = []
    if case.bolts is not None:
        notes.append(
            "Limit analysis leaves out the bolts: it bounds the thrust on a smooth wall in ground without them."
        )
    floor = case.profile.between(case.shaft.depth, case.shaft.depth + case.shaft.radius)
    if min(slab.friction_angle for slab in floor) < _HEAVE_FRICTION_ANGLE or case.water_pressure:
        notes.append("The ground rests on a rigid base at the level of the floor, so heave of the floor is not judged.")
    return notes


def _geometry(case: ShaftCase) -> dict[str, float]:
    return case.shaft.model_dump(include={"radius", "depth"})


def _panels(case: ShaftCase, mechanism: Result, title: str) -> list[Panel]:
    """The mechanism and the mesh, in units of the lesser of the radius and the depth."""
    length = min(case.shaft.radius, case.shaft.depth)
    wall = case.shaft.radius / length
    top = case.shaft.depth / length
    lines: list[Layer] = [Line(x=[wall, wall], y=[0, top], label="wall", color="black", dashes="solid", width=3)]
    cone = prater(**wall_inputs(case), depth=case.shaft.depth)
    rim = wall
    if 0 < cone.thrust < math.inf:
        rim += top / math.tan(math.radians(cone.cone_angle))
        lines.append(Line(x=[wall, rim], y=[0, top], label="Prater's cone", color=0, dashes="solid", width=1.8))
    low, high = window(mechanism, [(wall, 0), (rim, top)])
    return mechanism_panels(mechanism, low, high, lines, title, "r" if wall == 1 else "h")


COLLAPSE = Collapse(
    quantity="wall_thrust",
    unit="N/m",
    shape="shaft",
    geometry=_geometry,
    panels=_panels,
    notes=_notes,
    body=lambda case: "an axisymmetric shaft with a smooth wall",
)
