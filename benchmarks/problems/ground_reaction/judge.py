"""The elastoplastic FEM as the judge of the ground's curve."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from analytic.ground_reaction import LARGE_STRAIN, SMALL_STRAIN
from benchmarks.core.case import validate
from benchmarks.core.errors import InputError
from benchmarks.core.job import Job, Result
from benchmarks.core.judge import Interval, Judge, Judgement
from benchmarks.core.solution import Details, Quantity, Solution
from benchmarks.problems.ground_reaction.case import GroundReactionCase
from benchmarks.problems.ground_reaction.figures import figures
from benchmarks.problems.ground_reaction.state import REACH, UNITS, State, quantity_names

if TYPE_CHECKING:
    from fem.ground_reaction import Opening

SECONDS = 0.35
JOB = "excavation"
_PROFILE_POINTS = 32


def _opening(case: GroundReactionCase) -> "Opening":
    """The case as the model takes it."""
    from fem.ground_reaction import HoekBrown, Lining, MohrCoulomb, Opening

    ground = case.ground
    criterion = MohrCoulomb if ground.kind == "mohr-coulomb" else HoekBrown
    ring = None
    if lining := case.lining:
        ring = Lining(modulus=lining.youngs_modulus, **lining.model_dump(exclude={"youngs_modulus"}))
    return Opening(
        radius=case.opening.radius,
        initial_stress=ground.initial_stress,
        modulus=ground.youngs_modulus,
        poisson_ratio=ground.poisson_ratio,
        strength=criterion(**ground.strength()),
        dilation_angle=ground.dilation_angle,
        support_pressure=case.opening.support_pressure,
        lining=ring,
    )


def excavation(*, tables: Mapping[str, Any], whole_curve: bool = True) -> Result:
    """One case. A lining stops the wall, so the `whole_curve` of its ground takes a second run without it."""
    from fem.ground_reaction import NotConvergedError, excavate

    case = validate(GroundReactionCase, tables, si=True)
    opening = _opening(case)
    try:
        result = excavate(opening)
    except NotConvergedError as error:
        raise InputError(str(error)) from error
    curve = result.curve
    pressure_at_placing = opening.initial_stress - opening.unlined_unloading
    placed = curve.wall_displacement[np.abs(curve.support_pressure - pressure_at_placing).argmin()]
    if opening.lining and whole_curve:
        # Ground that only its lining holds keeps the part of the curve that it has passed along.
        with suppress(NotConvergedError):
            least = case.least_pressure(result.support_pressure.value)
            curve = excavate(replace(opening, lining=None, support_pressure=least)).curve
    wanted_radii = np.geomspace(opening.radius, REACH * result.plastic_radius.value, _PROFILE_POINTS)
    shown = np.unique(np.searchsorted(result.profile.radius, wanted_radii).clip(min=1) - 1)
    return {
        "values": {name: getattr(result, name).value for name in UNITS},
        "errors": {name: getattr(result, name).error for name in UNITS},
        "axial_yield": result.axial_yield,
        "placed": placed,
        "curve": vars(curve),
        "profile": {name: values[shown] for name, values in vars(result.profile).items()},
    }


def model_state(result: Result) -> State:
    """A job's result in the shape that the closed form's has."""
    curve = {name: np.array(values) for name, values in result["curve"].items()}
    profile = {name: np.array(values) for name, values in result["profile"].items()}
    return State(result["values"], result["placed"], curve, profile)


def _warnings(case: GroundReactionCase, result: Result) -> list[str]:
    convergence = -result["values"]["wall_displacement"]
    return [f"{LARGE_STRAIN}."] if convergence > SMALL_STRAIN * case.opening.radius else []


def _solve(case: GroundReactionCase) -> Solution:
    return _solution(case, excavation(tables=case.tables(), whole_curve=False))


def _solution(case: GroundReactionCase, result: Result) -> Solution:
    def details() -> Details:
        state = model_state(excavation(tables=case.tables()) if case.lining else result)
        return Details(state.tables(), figures(case, model=state))

    values = result["values"]
    quantities = {name: Quantity(values[name], UNITS[name]) for name in quantity_names(lined=bool(case.lining))}
    error = result["errors"]["wall_displacement"] / (abs(values["wall_displacement"]) or 1)
    return Solution(quantities | {"estimated_error": Quantity(error, "")}, _warnings(case, result), details)


def _plan(case: GroundReactionCase) -> dict[str, Job]:
    tables = {name: table for name, table in case.tables().items() if name in ("ground", "opening", "lining")}
    return {JOB: Job(excavation, {"tables": tables}, seconds=SECONDS * (2 if case.lining else 1))}


def _measure(case: GroundReactionCase, results: Mapping[str, Result]) -> Judgement:
    result = results[JOB]
    values = result["values"]
    errors = result["errors"]
    names = quantity_names(lined=bool(case.lining))
    # At a corner of the yield surface the model has left the equations that the closed forms solve.
    return Judgement(
        {name: Interval(values[name] - errors[name], values[name] + errors[name]) for name in names},
        exact=not result["axial_yield"],
        warnings=_warnings(case, result),
        solution=lambda: _solution(case, result),
    )


FEM = Judge(
    "fem",
    "FEM",
    plan=_plan,
    measure=_measure,
    solve=_solve,
    assumptions="plane strain under an even stress, in dry, perfectly plastic ground with small strains",
    seconds=SECONDS,
)
