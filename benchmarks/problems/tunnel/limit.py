"""Limit analysis as the bored tunnel's judge."""

import numpy as np

from benchmarks.core.job import Result
from benchmarks.core.plots import Layer, Line, Panel, Polygons
from benchmarks.problems._limit.judge import Collapse
from benchmarks.problems._limit.pictures import mechanism_panels, window
from benchmarks.problems.tunnel.case import TunnelCase
from benchmarks.problems.tunnel.formulas import half_width


def _geometry(case: TunnelCase) -> dict[str, float]:
    return case.tunnel.model_dump(include={"diameter", "cover"})


def _panels(case: TunnelCase, mechanism: Result, title: str) -> list[Panel]:
    """The mechanism and the mesh of the right half of a tunnel, in units of its diameter."""
    width = half_width(case) / case.tunnel.diameter
    surface = 1 + case.tunnel.cover / case.tunnel.diameter
    angles = np.linspace(0, np.pi, 33)
    drawing: list[Layer] = [
        Polygons(outlines=[np.column_stack([np.sin(angles), 1 + np.cos(angles)]) / 2], fill="light"),
        Line(x=[0, width, width], y=[1, 1, surface], label="loosened column", color=0, width=1.8),
    ]
    low, high = window(mechanism, [(0, 0), (width, 1.3)])
    return mechanism_panels(mechanism, low, high, drawing, title, "D")


COLLAPSE = Collapse(
    quantity="support_pressure",
    unit="Pa",
    shape="tunnel",
    geometry=_geometry,
    panels=_panels,
    body=lambda case: "an unlined length of tunnel in plane strain, far from its face",
)
