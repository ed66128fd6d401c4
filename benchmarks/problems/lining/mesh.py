"""A lining case on a user's mesh."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analytic import lining
from benchmarks.core import units
from benchmarks.core.errors import InputError
from benchmarks.core.job import Job, Result
from benchmarks.core.solution import Details, Quantity, Solution
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import RING_QUANTITIES, ring_fields, with_units, worst_errors
from benchmarks.problems.lining.figures import estimate_table, profile_figure, profile_table
from benchmarks.problems.lining.mesh_figures import describe_mesh, drawing_of, forces_figure, mesh_figure
from benchmarks.problems.lining.yielding import failure_of, zone_figure, zone_of
from benchmarks.running.progress import status

if TYPE_CHECKING:
    from fem.mesh import MeshResult, TunnelMesh

_SAME_SIZE = 0.01
"""A stated size may differ from the mesh's by this share."""
_YIELDING_COST = 20
"""Roughly, over that of elastic ground."""


def mesh_inputs(case: LiningCase) -> dict[str, Any]:
    """The arguments of `solve_file`, as JSON values."""
    assert case.mesh is not None
    groups = case.mesh.model_dump(exclude={"file", "unit", "support", "estimate"})
    return {
        "reading": {
            "path": str(case.resolve(case.mesh.file)),
            "unit": units.factor(case.mesh.unit, units.LENGTH),
            **groups,
        },
        "solving": case.physics() | case.departures() | case.mesh.model_dump(include={"support", "estimate"}),
        "stated": case.lining.model_dump(include={"outer_radius", "thickness"}, exclude_none=True),
    }


def _read(reading: Mapping[str, Any], digest: str | None) -> "TunnelMesh":
    """The mesh, which must have the content of this `digest` if there is one."""
    from fem import mesh
    from fem.mesh.files import content_key

    try:
        return mesh.read(**reading)
    finally:
        # After reading, so that a change meanwhile is seen. It also explains any fault of the reading.
        if digest and digest != content_key(Path(reading["path"])):
            raise ValueError(
                f"the mesh {reading['path']} is missing or is not the one that this job was planned with. Leave it"
                " unchanged during a run, and give each worker of a cluster the same files at the same path"
            )


def solve_file(
    *,
    reading: Mapping[str, Any],
    solving: Mapping[str, Any],
    stated: Mapping[str, float],
    digest: str | None = None,
    progress: Callable[[str], None] | None = None,
) -> tuple["TunnelMesh", "MeshResult", list[str]]:
    """The mesh, its solution and all the warnings. A stated size that is not the mesh's is the sign of a wrong unit."""
    from fem import mesh, yielding

    tunnel = _read(reading, digest)
    warnings = []
    for key, value in stated.items():
        measured = getattr(tunnel, key)
        if measured is None:
            warnings.append(f"The mesh's lining is not a circular ring, so lining.{key} is not used")
        elif abs(value / measured - 1) > _SAME_SIZE:
            raise ValueError(
                f"lining.{key} is {value:g} m, but {measured:.6g} m in the mesh:"
                " correct it or mesh.unit, or leave it out"
            )
    result: MeshResult
    if "cohesion" in solving:
        result = yielding.solve_mesh(mesh=tunnel, **solving, progress=progress)
    else:
        result = mesh.solve(mesh=tunnel, **solving)
    return tunnel, result, [*warnings, *result.warnings]


def _summary(tunnel: "TunnelMesh", result: "MeshResult") -> dict[str, Any]:
    """The numbers of a solved mesh."""
    solved = ("quantities", "errors", "relative_error", "profile", "unknowns", "imbalance")
    measured = ("outer_radius", "thickness", "extent", "boundary_distance")
    return {key: getattr(result, key) for key in solved} | {key: getattr(tunnel, key) for key in measured}


def _zone(result: "MeshResult") -> dict[str, Any]:
    """The entry "zone" of a job's result, if the ground has a strength."""
    from fem.yielding import YieldingResult

    return {"zone": zone_of(result)} if isinstance(result, YieldingResult) else {}


def mesh_quantities(case: LiningCase, summary: Result) -> dict[str, Quantity]:
    """What `solve` gives for a mesh: the model's quantities, its error, and its difference from the closed form."""
    values = dict(summary["quantities"])
    if summary["relative_error"] is not None:
        values["estimated_error"] = summary["relative_error"]
    if summary["outer_radius"]:
        arguments: dict[str, Any] = case.physics() | {key: summary[key] for key in ("outer_radius", "thickness")}
        closed = ring_fields(lining.solve(**arguments), summary["profile"]["angle"])
        compared = {name: closed[name] for name in compared_fields(case)}
        values["difference_from_closed_form"] = max(worst_errors(summary["profile"], compared, arguments).values())
    return with_units(values)


def solve_on_mesh(case: LiningCase) -> Solution:
    """The FEM on the case's mesh, for `solve --model fem`."""
    with status("The mesh") as show:
        tunnel, result, warnings = solve_file(**mesh_inputs(case), progress=show)

    def details() -> Details:
        drawing = drawing_of(result)
        return Details(
            profiles=[profile_table(result.profile), estimate_table(result.quantities, result.errors)],
            figures=[
                *map(zone_figure, _zone(result).values()),
                profile_figure(result.profile, "angle" if tunnel.outer_radius else "distance"),
                forces_figure(result.profile, drawing["lining"]),
                mesh_figure(drawing),
            ],
            files={"fields.vtu": result.vtu()},
        )

    quantities = mesh_quantities(case, _summary(tunnel, result))
    return Solution(quantities, warnings, details, notes=describe_mesh(tunnel, result))


def compared_fields(case: LiningCase) -> list[str]:
    """The fields to compare with the closed form's. Under a surface, displacement depends on the mesh's extent."""
    if case.ground.axis_depth:
        return [name for name in RING_QUANTITIES if name != "wall_displacement"]
    return list(RING_QUANTITIES)


def solve_mesh(*, digest: str, **inputs: Any) -> Result:
    """The job of one mesh. It is saved under `digest`, so that must be the content which is solved."""
    from fem.yielding import NotConvergedError

    try:
        tunnel, result, warnings = solve_file(**inputs, digest=digest)
    except NotConvergedError as error:
        return failure_of(error)
    except ValueError as error:
        raise InputError(str(error)) from error
    return {
        **_summary(tunnel, result),
        **_zone(result),
        "warnings": warnings,
        "statements": describe_mesh(tunnel, result),
        "drawing": drawing_of(result),
        "files": {f"{inputs['solving']['interface']}.vtu": result.vtu()},
    }


def mesh_jobs(case: LiningCase, interfaces: Sequence[str]) -> dict[str, Job]:
    """A job for each interface, keyed by the content of the mesh file."""
    from fem.mesh.files import digest_of

    inputs = mesh_inputs(case)
    path = Path(inputs["reading"]["path"])
    try:
        inputs["digest"] = digest_of(path)
    except ValueError as error:
        raise InputError(f"mesh.file {path} cannot be used: {error}") from error
    seconds = (0.5 + path.stat().st_size / 3e5) * (_YIELDING_COST if case.ground.has_strength else 1)
    return {
        interface: Job(solve_mesh, inputs | {"solving": inputs["solving"] | {"interface": interface}}, seconds)
        for interface in interfaces
    }
