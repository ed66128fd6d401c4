"""The FEM as the lining's judge, on its own mesh or on a user's."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.core.errors import InputError
from benchmarks.core.figure_guard import figures_or_warning
from benchmarks.core.job import Job, Result
from benchmarks.core.judge import Interval, Judge, Judgement
from benchmarks.core.plots import Figure
from benchmarks.core.profile import Profile
from benchmarks.core.solution import Details, Solution
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import (
    ANGLES,
    FIBRE_STRESS,
    RING_UNITS,
    STIFFNESSES,
    fibre_stress,
    fibre_stress_of,
    field_of,
    peaked_fields,
    peaks_of,
    with_units,
)
from benchmarks.problems.lining.figures import estimate_table, profile_figure, profile_table
from benchmarks.problems.lining.mesh import mesh_jobs, mesh_quantities, solve_on_mesh
from benchmarks.problems.lining.yielding import (
    LABEL,
    VERSION,
    failure_of,
    run_yielding,
    seconds_of,
    warnings_for_verdicts,
    zone_figure,
    zone_of,
)
from benchmarks.running.progress import status

if TYPE_CHECKING:
    from fem.lining import LiningResult
    from fem.yielding import YieldingResult

_JUDGED_ANGLES = np.arange(0.0, 360.0, 15.0)
# Under a surface, beside a gap, or in ground that yields, a peak may lie at any angle.
_FINE_ANGLES = np.arange(0.0, 180.1, 0.25)
RAY_ANGLES = np.arange(0.0, 360.0, 22.5)
"""The radial lines along which a detailed job gives the fields in the ground and the lining."""
GROUND_RADII = np.geomspace(1, 6, 25)
"""The points on each of those lines in the ground, in outer radii."""
_LINING_DEPTHS = np.linspace(0, 1, 5)


def run_fem(arguments: Mapping[str, Any], settings: Mapping[str, Any], *, estimate: bool = True) -> "LiningResult":
    """The built-in model, with these changes to the settings that suit the case. With none, it chooses its own."""
    from fem import lining

    suited = lining.Settings.suited_to(shallow="axis_depth" in arguments, opening=not arguments.get("tension", True))
    try:
        return lining.solve(**arguments, settings=replace(suited, **settings) if settings else None, estimate=estimate)
    except ValueError as error:
        raise InputError(str(error)) from error


def _quantities(result: "LiningResult | YieldingResult", arguments: Mapping[str, Any]) -> dict[str, float]:
    """The model's quantities, followed by the peaks of its fields."""
    angles = _FINE_ANGLES if arguments.keys() & {"axis_depth", "tension", "cohesion"} else ANGLES
    profile = _profile(result, angles)
    peaks = peaks_of(profile, peaked_fields(arguments["loading"])) | fibre_stress_of(profile, arguments["thickness"])
    return {name: value for name, value in result.quantities.items() if name not in peaks} | peaks


def _profile(result: "LiningResult | YieldingResult", angles: ArrayLike) -> dict[str, Any]:
    return {"angle": angles, **result.ring(angle=angles)}


def _error_of(quantity: str, errors: Mapping[str, float], thickness: float) -> float:
    """The model's estimate for a quantity, or else for the fields that it is read from."""
    if quantity == FIBRE_STRESS:
        return fibre_stress(errors.get("thrust", 0.0), errors.get("moment", 0.0), thickness)
    return errors.get(quantity, errors.get(field_of(quantity), 0.0))


def summary_of(result: "LiningResult | YieldingResult", arguments: Mapping[str, Any], angles: ArrayLike) -> Result:
    """A solution as a job's result, with its ring at these angles."""
    quantities = _quantities(result, arguments)
    peaks = [name for name in quantities if name.endswith("_most")]
    peak_errors = {name: _error_of(name, result.errors, arguments["thickness"]) for name in peaks}
    return {
        "relative_error": result.relative_error,
        "unknowns": result.unknowns,
        "warnings": result.warnings,
        "quantities": quantities,
        "errors": {**result.errors, **peak_errors},
        "profile": _profile(result, angles),
    }


def solve_fem(case: LiningCase) -> Solution:
    """The FEM's answer to a case, for `solve --model fem`."""
    if case.mesh:
        return solve_on_mesh(case)
    arguments = case.arguments() | case.departures()
    if case.ground.has_strength:
        with status("Ground that yields") as show:
            yielded = run_yielding(arguments, case.fem.sectors, show)
        return _with_details(case, yielded, {"unknowns": yielded.unknowns}, lambda: [zone_figure(zone_of(yielded))])
    result = run_fem(arguments, case.fem.model_dump(exclude_none=True))
    return _with_details(
        case, result, {key: value for key, value in asdict(result.settings).items() if value is not None}
    )


def _with_details(
    case: LiningCase,
    result: "LiningResult | YieldingResult",
    settings: Mapping[str, Any],
    first_figures: Callable[[], list[Figure]] = list,
) -> Solution:
    """A model's solution, with the tables, figures and fields that `solve --out` writes."""
    summary = summary_of(result, case.arguments() | case.departures(), ANGLES)

    def details() -> Details:
        return Details(
            profiles=[profile_table(summary["profile"]), estimate_table(summary["quantities"], summary["errors"])],
            figures=[*first_figures(), profile_figure(summary["profile"])],
            files={"fields.vtu": result.vtu()},
            settings=settings,
        )

    return replace(_solution(case, summary), details=details)


def _solution(case: LiningCase, result: Result) -> Solution:
    """The quantities of `solve`, from a job's result."""
    if case.mesh:
        return Solution(mesh_quantities(case, result), result["warnings"])
    quantities = with_units({**result["quantities"], "estimated_error": result["relative_error"]})
    return Solution(quantities, result["warnings"])


def lining_quantities(*, arguments: dict[str, Any], settings: dict[str, int]) -> Result:
    """The job of one case among many: only what a verdict needs."""
    return summary_of(run_fem(arguments, settings), arguments, _JUDGED_ANGLES)


def ray_radii(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The radii of the points on the radial lines, as a column for the ground and one for the lining if it has any."""
    radius = arguments["outer_radius"]
    radii = {"ground": radius * GROUND_RADII[:, None]}
    if arguments["thickness"]:
        radii["lining"] = radius - arguments["thickness"] * _LINING_DEPTHS[:, None]
    return radii


def solve_lining(*, arguments: dict[str, Any], departures: dict[str, Any], settings: dict[str, int]) -> Result:
    """The job of a case with a report of its own: also the whole ring, the radial lines and a file of the fields."""
    result = run_fem(arguments | departures, settings)
    summary = summary_of(result, arguments | departures, _JUDGED_ANGLES)
    summary["ring"] = _profile(result, ANGLES)
    if not departures:
        for part, radii in ray_radii(arguments).items():
            summary[part] = getattr(result, part)(radius=radii, angle=RAY_ANGLES)
    return summary | {"files": {f"{arguments['interface']}.vtu": result.vtu()}}


def yielding_lining(*, arguments: dict[str, Any], sectors: int | None, detailed: bool) -> Result:
    """The job of a case whose ground has a strength. A `detailed` one serves a report of its own."""
    from fem.yielding import NotConvergedError

    try:
        result = run_yielding(arguments, sectors)
    except NotConvergedError as error:
        return failure_of(error)
    except ValueError as error:
        raise InputError(str(error)) from error
    summary = summary_of(result, arguments, _JUDGED_ANGLES) | {"yielded": result.yielded}
    if not detailed:
        return summary
    files = {f"{arguments['interface']}.vtu": result.vtu()}
    return summary | {"ring": _profile(result, ANGLES), "zone": zone_of(result), "files": files}


def yielding_job(case: LiningCase, *, detailed: bool = False) -> Job:
    inputs = {"arguments": case.arguments() | case.departures(), "sectors": case.fem.sectors, "detailed": detailed}
    return Job(yielding_lining, inputs, seconds=seconds_of(case), version=VERSION)


def _plan(case: LiningCase) -> dict[str, Job]:
    if case.mesh:
        return mesh_jobs(case, [case.lining.interface])
    if case.ground.has_strength:
        return {case.lining.interface: yielding_job(case)}
    inputs = {"arguments": case.arguments() | case.departures(), "settings": case.fem.model_dump(exclude_none=True)}
    return {case.lining.interface: Job(lining_quantities, inputs, seconds=2 if case.departures() else 0.015)}


def detailed_plan(case: LiningCase) -> dict[str, Job]:
    """The job of a single case, which serves both the verdicts and the `lining` study."""
    if case.mesh:
        return mesh_jobs(case, [case.lining.interface])
    if case.ground.has_strength:
        return {case.lining.interface: yielding_job(case, detailed=True)}
    settings = case.fem.model_dump(exclude_none=True)
    inputs = {"arguments": case.arguments(), "departures": case.departures(), "settings": settings}
    return {case.lining.interface: Job(solve_lining, inputs, seconds=2 if case.departures() else 0.2)}


def _assumptions(*, shallow: bool, wet: bool, yields: bool) -> str:
    ground = "perfectly plastic Mohr-Coulomb ground" if yields else "elastic ground"
    ground = f"{ground} with still water" if wet else f"dry, {ground}"
    place = f"in {ground} under a free surface" if shallow else f"deep in {ground}"
    lining = "a watertight, elastic lining" if wet else "an elastic lining"
    return f"{'plane strain with small strains' if yields else 'plane strain'}, and {lining} {place}"


def _measure(case: LiningCase, results: Mapping[str, Result]) -> Judgement:
    result = results[case.lining.interface]
    ground = case.ground
    label = LABEL if ground.has_strength else ""
    if "failure" in result:
        return Judgement(failure=result["failure"], label=label)
    errors = result["errors"]
    profile = result["profile"]
    values = result["quantities"]
    solution = partial(_solution, case, result)
    findings = None
    if "zone" in result:
        findings = partial(figures_or_warning, "of the yielded zone", lambda: [zone_figure(result["zone"])])
    if case.mesh:
        if not result["outer_radius"]:
            return Judgement(refusal="the mesh's lining is not a circular ring", solution=solution, findings=findings)
        case = case.changed({f"lining.{key}": result[key] for key in ("outer_radius", "thickness")})
        values = peaks_of(profile) | fibre_stress_of(profile, result["thickness"]) | values
    # Under a surface, displacement and the stiffnesses that come from it depend on the size of the domain.
    left_out = ("wall_displacement", *STIFFNESSES) if case.ground.axis_depth else ()
    quantities = {}
    for name, value in values.items():
        if field_of(name) in left_out or name.endswith("angle") or not np.isfinite(value):
            continue
        error = _error_of(name, errors, case.lining.thickness or 0.0)
        quantities[name] = Interval(value - error, value + error)
    return Judgement(
        quantities,
        exact=not (case.departures() or case.mesh or case.fem.model_fields_set),
        label=label,
        assumptions=_assumptions(
            shallow=bool(ground.axis_depth),
            wet=bool(ground.water_pressure or ground.water_table()),
            yields=ground.has_strength,
        ),
        findings=findings,
        band=case.tolerances.get("idealisation"),
        case=case,
        fields={
            name: Profile(profile["angle"], profile[name], errors.get(name, 0.0))
            for name in RING_UNITS
            if name in profile and name not in left_out
        },
        warnings=warnings_for_verdicts(result["warnings"]) if ground.has_strength else result["warnings"],
        solution=solution,
    )


FEM = Judge(
    "fem",
    "FEM",
    plan=_plan,
    detailed_plan=detailed_plan,
    measure=_measure,
    solve=solve_fem,
    assumptions=_assumptions(shallow=False, wet=False, yields=False),
    seconds=0.015,
)
