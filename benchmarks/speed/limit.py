"""`tunnelcheck speed limit`."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

_FACE = {"height": 1.0, "cover": 4.0}
_DOOR = {"width": 1.0, "cover": 4.0}
_CIRCLE = {**_DOOR, "shape": "circle"}
_SHAFT = {"radius": 1.0, "depth": 20.0}
CASES: dict[str, dict[str, Any]] = {
    "face, φ 20°": {**_FACE, "friction_angle": 20.0},
    "face, φ 40°": {**_FACE, "friction_angle": 40.0},
    "door down, φ 20°": {**_DOOR, "friction_angle": 20.0},
    "door up, φ 40°": {**_DOOR, "friction_angle": 40.0, "direction": "up"},
    "circle down, φ 20°": {**_CIRCLE, "friction_angle": 20.0},
    "circle up, φ 40°": {**_CIRCLE, "friction_angle": 40.0, "direction": "up"},
    "shaft, φ 20°": {**_SHAFT, "friction_angle": 20.0},
    "shaft, φ 40°": {**_SHAFT, "friction_angle": 40.0},
}
"""Sand, at the corners of the usual range: a cover of 4 heights or widths, or a depth of 20 radii."""
NEARLY_STANDING: dict[str, dict[str, Any]] = {
    "face, φ 20°, c/γH 0.19": {**_FACE, "friction_angle": 20.0, "cohesion": 0.19},
    "door down, φ 20°, c/γD 0.3": {**_DOOR, "friction_angle": 20.0, "cohesion": 0.3},
}
"""The hardest ground: its load is a small difference of large terms."""


def _timed_row(name: str, arguments: dict[str, Any], target: float) -> list[str]:
    """Bound one case to the target bracket, and give its row of the table."""
    from threadpoolctl import threadpool_limits

    from fem.limit import bound_face, bound_shaft, bound_trapdoor

    bound: Callable[..., Any] = bound_trapdoor
    if "height" in arguments:
        bound = bound_face
    elif "radius" in arguments:
        bound = bound_shaft
    with threadpool_limits(1):
        wall_start = time.perf_counter()
        processor_start = time.process_time()
        bounds = bound(**arguments, unit_weight=1.0, bracket=target)
        seconds = [f"{time.perf_counter() - wall_start:.1f}", f"{time.process_time() - processor_start:.1f}"]
    return [name, f"{100 * target:g}", f"{100 * bounds.bracket:.2f}", str(bounds.steps[-1].elements), *seconds]


def command(
    bracket: Annotated[
        float | None, typer.Option(min=1e-4, max=1, help="The target; by default the model's, and then 1 %.")
    ] = None,
    nearly_standing: Annotated[bool, typer.Option(help="Time only the ground that nearly stands.")] = False,
    out: Annotated[Path, typer.Option(help="Write the table here.")] = Path("results/latest/speed-limit"),
) -> None:
    """Time limit analysis at the corners of its usual range, with the two bounds on two cores."""
    from benchmarks.core.findings import Table
    from benchmarks.files.output import claim
    from benchmarks.files.results import REPORT_FILES
    from benchmarks.problems._limit.table import LimitTable
    from benchmarks.speed._table import publish_table

    claim(out, REPORT_FILES)
    targets = [bracket] if bracket else [LimitTable().bracket, 0.01]
    rows = []
    if not nearly_standing:
        rows += [_timed_row(name, arguments, target) for name, arguments in CASES.items() for target in targets]
    # The hardest ground is always timed, so that the table does not show the easy cases alone.
    rows += [_timed_row(name, arguments, targets[0]) for name, arguments in NEARLY_STANDING.items()]
    columns = ["case", "target [%]", "bracket [%]", "triangles", "time [s]", "CPU [s]"]
    caption = "Both bounds, over all meshes. Faces and doors have a cover of 4, and shafts a depth of 20 radii."
    table = Table(name="times", caption=caption, columns=columns, rows=rows)
    publish_table("speed-limit", "Speed of limit analysis", table, out)
