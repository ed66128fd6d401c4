"""`tunnelcheck speed limit`."""

import time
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

_FILL = {"thickness": 4.0, "unit_weight": 19.0, "friction_angle": 33.0}
_CLAY = {"unit_weight": 18.0, "friction_angle": 0.0, "cohesion": 40.0, "cohesion_gradient": 1.5}
_SAND = {"unit_weight": 20.0, "friction_angle": 32.0, "cohesion": 2.0}
_WET = {"cover": 12.0, "water_depth": 2.0, "water_unit_weight": 9.81}
_TUNNEL_IN_CLAY = {"diameter": 6.0, **_WET, **_CLAY, "saturated_unit_weight": 20.0, "layers": [_FILL]}
_FACE_IN_SAND = {"height": 6.0, **_WET, **_SAND, "layers": [_FILL, _CLAY | {"thickness": 6.0}]}
REAL_GROUND: dict[str, dict[str, Any]] = {
    "tunnel, φ 30°": {"diameter": 1.0, "cover": 4.0, "friction_angle": 30.0},
    "tunnel in wet clay under fill": _TUNNEL_IN_CLAY,
    "face in wet sand, under clay and fill": _FACE_IN_SAND,
    "face half in that clay": _FACE_IN_SAND | {"layers": [_FILL, _CLAY | {"thickness": 11.0}]},
    "strength factor of that tunnel at 130 kPa": _TUNNEL_IN_CLAY | {"provided_pressure": 130.0},
    "strength factor of that face in sand at 160 kPa": _FACE_IN_SAND | {"provided_pressure": 160.0},
}
"""The bored tunnel, and designs in layers under water, in metres and kilonewtons."""
_PROBLEMS = {"height": "face", "width": "trapdoor", "radius": "shaft", "diameter": "tunnel"}
"""Each problem, by the argument that gives its size."""


def _solve(arguments: dict[str, Any], target: float) -> tuple[float, int]:
    """The bracket that is reached on the load, or on the strength factor if there is a pressure, and the triangles."""
    from fem import limit

    problem: Any = next(problem for size, problem in _PROBLEMS.items() if size in arguments)
    arguments = {"unit_weight": 1.0, **arguments, "bracket": target}
    if "provided_pressure" in arguments:
        factor = limit.bound_strength_factor(problem, **arguments)
        return factor.bracket, factor.elements
    bounds = getattr(limit, f"bound_{problem}")(**arguments)
    return bounds.bracket, bounds.steps[-1].elements


def _timed_row(name: str, arguments: dict[str, Any], target: float) -> list[str]:
    """Bound one case to the target bracket, and give its row of the table."""
    from threadpoolctl import threadpool_limits

    import fem.limit  # noqa: F401  # Loading it is no part of any case's time.
    from benchmarks.problems._limit.jobs import STRENGTH_BRACKETS

    if "provided_pressure" in arguments:
        target = min(STRENGTH_BRACKETS * target, 1)
    with threadpool_limits(1):
        wall_start = time.perf_counter()
        processor_start = time.process_time()
        reached, elements = _solve(arguments, target)
        seconds = [f"{time.perf_counter() - wall_start:.1f}", f"{time.process_time() - processor_start:.1f}"]
    return [name, f"{100 * target:g}", f"{100 * reached:.2f}", str(elements), *seconds]


def command(
    bracket: Annotated[
        float | None, typer.Option(min=1e-4, max=1, help="The target; by default the model's, and then 1 %.")
    ] = None,
    nearly_standing: Annotated[bool, typer.Option(help="Time only the ground that nearly stands.")] = False,
    real_ground: Annotated[bool, typer.Option(help="Time only the tunnel, layers, water and strength factor.")] = False,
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
    if not (nearly_standing or real_ground):
        rows += [_timed_row(name, arguments, target) for name, arguments in CASES.items() for target in targets]
    if real_ground or not nearly_standing:
        rows += [_timed_row(name, arguments, targets[0]) for name, arguments in REAL_GROUND.items()]
    # The hardest ground is timed too, so that the table does not show the easy cases alone.
    if nearly_standing or not real_ground:
        rows += [_timed_row(name, arguments, targets[0]) for name, arguments in NEARLY_STANDING.items()]
    columns = ["case", "target [%]", "bracket [%]", "triangles", "time [s]", "CPU [s]"]
    caption = "Both bounds, over all meshes. In dry sand the cover is 4 times the opening, and a shaft 20 radii deep."
    table = Table(name="times", caption=caption, columns=columns, rows=rows)
    publish_table("speed-limit", "Speed of limit analysis", table, out)
