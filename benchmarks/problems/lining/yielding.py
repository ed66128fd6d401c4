"""The FEM in ground that yields: how it is run, how it may fail, and the picture of its yielded zone."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from benchmarks.core.job import Result
from benchmarks.core.plots import Figure, Layer, Panel, Polygons, Segments
from benchmarks.problems.lining.case import LiningCase

if TYPE_CHECKING:
    from fem.yielding import NotConvergedError, YieldingResult

VERSION = "yielding 1"
"""Raise it when a change of `fem.yielding` changes its answers, so that the saved long jobs are run again."""
LABEL = "FEM in yielding ground"
_VIEW = 1.3
"""The picture reaches this many times as far as the yield."""
_LEAST_VIEW, _MOST_VIEW = 2.0, 12.0
"""In radii. Under a surface, ground that is on the point of yielding may do so far from the tunnel."""


def run_yielding(
    arguments: Mapping[str, Any], sectors: int | None, progress: Callable[[str], None] | None = None
) -> "YieldingResult":
    from fem import yielding

    return yielding.solve(**arguments, sectors=sectors, progress=progress)


def seconds_of(case: LiningCase) -> float:
    """A rough run time."""
    return 12.0 if case.ground.axis_depth else 4.0


def failure_of(error: "NotConvergedError") -> Result:
    """A job's result where the model found no answer. Ground that collapses adds the release that it bore."""
    from fem.yielding import CollapseError

    if isinstance(error, CollapseError):
        return {"failure": str(error), "release_reached": error.release}
    return {"failure": str(error)}


def warnings_for_verdicts(warnings: Sequence[str]) -> list[str]:
    """A verdict's interval holds the model's error, and a small moment's error alone would warn in most cases."""
    from fem.lining.quantities import LARGE_ERROR

    return [warning for warning in warnings if not warning.startswith(LARGE_ERROR)]


def zone_of(result: "YieldingResult") -> dict[str, Any]:
    """What `zone_figure` needs, as JSON values."""
    sides = result.boundaries()
    opening = sides["opening"]
    size = float(np.abs(opening).max())
    yielded = [outline for outline in result.yielded_zone() if np.abs(outline).max(axis=1).min() < _MOST_VIEW * size]
    shown = _VIEW * np.concatenate([np.zeros((1, 2)), *yielded])
    low = np.clip(shown.min(axis=0), -_MOST_VIEW * size, -_LEAST_VIEW * size)
    high = np.clip(shown.max(axis=0), _LEAST_VIEW * size, _MOST_VIEW * size)
    corners = np.concatenate(list(sides.values())).reshape(-1, 2)
    return {
        "yielded": [outline.tolist() for outline in yielded],
        "lining": [cell for block in result.lining_cells() for cell in block.tolist()],
        "sides": np.concatenate([ends for name, ends in sides.items() if name != "symmetry"]).reshape(-1, 4),
        "low": np.maximum(corners.min(axis=0), low),
        "high": np.minimum(corners.max(axis=0), high),
    }


def zone_figure(zone: Mapping[str, Any]) -> Figure:
    """The part of the ground that is meshed, near the tunnel."""
    layers: list[Layer] = []
    if zone["yielded"]:
        layers.append(Polygons(outlines=zone["yielded"], fill=1, edge=1, width=0.4, label="yielded ground"))
    if zone["lining"]:
        layers.append(Polygons(outlines=zone["lining"], fill="lining", edge="lining", width=0.4, label="lining"))
    layers.append(Segments(ends=zone["sides"], color="black", width=0.7))
    margin = 0.03 * float(np.max(np.subtract(zone["high"], zone["low"])))
    x_limits, y_limits = ((low - margin, high + margin) for low, high in zip(zone["low"], zone["high"], strict=True))
    panel = Panel(
        layers=layers, x_label="x [m]", y_label="y [m]", x_limits=x_limits, y_limits=y_limits, equal=True, height=1.35
    )
    caption = (
        "The ground that has yielded at any time of the excavation" if zone["yielded"] else "No ground has yielded"
    )
    return Figure(name="yielded zone", caption=f"{caption}. Distances are from the tunnel's axis.", panels=[panel])
