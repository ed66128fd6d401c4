"""Limit analysis as the face's judge."""

from analytic.face import murayama
from benchmarks.core.job import Result
from benchmarks.core.plots import Line, Panel, Polygons
from benchmarks.problems._limit.judge import Collapse
from benchmarks.problems._limit.pictures import mechanism_panels, window
from benchmarks.problems.face.case import FaceCase, face_inputs


def _notes(case: FaceCase) -> list[str]:
    if case.face.loosening_pressure is None:
        return []
    return ["face.loosening_pressure belongs to Murayama's formula: limit analysis takes its load from the cover."]


def _geometry(case: FaceCase) -> dict[str, float]:
    return case.face.model_dump(include={"height", "cover"})


def _panels(case: FaceCase, mechanism: Result, title: str) -> list[Panel]:
    """The mechanism and the mesh of a face, in units of its height."""
    support = murayama(**face_inputs(case))
    ahead, up = (part / support.spiral.height for part in support.spiral.outline(points=30))
    low, high = window(mechanism, [(-0.1, 0), (ahead.max(), 1.2)])
    tunnel = Polygons(outlines=[[(low[0] - 1, 0), (0, 0), (0, 1), (low[0] - 1, 1)]], fill="light")
    spiral = Line(x=[0, *ahead], y=[1, *up], label="Murayama's spiral", color=0, width=1.8)
    return mechanism_panels(mechanism, low, high, [tunnel, spiral], title, "H")


COLLAPSE = Collapse(
    quantity="support_force",
    unit="N/m",
    shape="face",
    geometry=_geometry,
    panels=_panels,
    notes=_notes,
    body=lambda case: "a plane wall of unlimited width: a round face needs less",
)
