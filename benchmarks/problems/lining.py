"""A lined tunnel in elastic ground: Kiyama's closed form, and the FEM on its own mesh or on a user's."""

import math
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from analytic import lining
from benchmarks.problem import Details, Problem, Quantity, Solution
from benchmarks.problems._lining_case import LiningCase
from benchmarks.problems._lining_fields import closed_quantities, depth_warnings, ring_fields, unit_of
from benchmarks.problems._lining_figures import estimate_table, profile_figure, profile_table
from benchmarks.sketches.lining import sketch

if TYPE_CHECKING:
    from fem.lining import LiningResult, Settings

__all__ = ["PROBLEM", "LiningCase", "closed_form", "closed_quantities", "ring_fields"]

ANGLES = np.arange(0.0, 361.0, 5.0)


def closed_form(case: LiningCase) -> lining.LinedOpening:
    return lining.solve(**case.arguments())


def closed_form_warnings(arguments: Mapping[str, Any], axis_depth: float | None) -> list[str]:
    return [*lining.solve(**arguments).warnings, *depth_warnings(axis_depth, arguments["outer_radius"])]


def with_units(values: Mapping[str, float]) -> dict[str, Quantity]:
    return {name: Quantity(value, unit_of(name)) for name, value in values.items()}


def solve_analytic(case: LiningCase) -> Solution:
    opening = closed_form(case)
    # Only a support stiffness can be infinite, and then the closed form warns of it.
    values = {name: value for name, value in closed_quantities(opening).items() if not math.isinf(value)}

    def details() -> Details:
        profile = {"angle": ANGLES, **ring_fields(opening, ANGLES)}
        return Details(profiles=[profile_table(profile)], figures=[profile_figure(profile)])

    warnings = [*opening.warnings, *depth_warnings(case.ground.axis_depth, case.shape()["outer_radius"])]
    return Solution(with_units(values), warnings, details)


def fem_settings(arguments: Mapping[str, Any], changes: Mapping[str, Any]) -> "Settings":
    """The settings that suit the case, with these changes."""
    from fem.lining import Settings

    suited = Settings.suited_to(shallow="axis_depth" in arguments, opening=not arguments.get("tension", True))
    return replace(suited, **changes)


def run_fem(arguments: Mapping[str, Any], settings: Mapping[str, Any], *, estimate: bool = True) -> "LiningResult":
    """The built-in model, with these changes to the settings that suit the case."""
    from fem import lining

    return lining.solve(**arguments, settings=fem_settings(arguments, settings), estimate=estimate)


def solve_fem(case: LiningCase) -> Solution:
    if case.mesh:
        from benchmarks.problems._lining_mesh import solve_on_mesh

        return solve_on_mesh(case)
    arguments, changes = case.arguments() | case.departures(), case.fem.model_dump(exclude_none=True)
    result = run_fem(arguments, changes)

    def details() -> Details:
        profile = {"angle": ANGLES, **result.ring(angle=ANGLES)}
        tables = [profile_table(profile), estimate_table(result.quantities, result.errors)]
        settings = asdict(fem_settings(arguments, changes))
        return Details(tables, [profile_figure(profile)], {"fields.vtu": result.vtu()}, settings)

    summary = {"estimated_error": result.relative_error} if result.relative_error is not None else {}
    return Solution(with_units({**result.quantities, **summary}), result.warnings, details)


PROBLEM = Problem(case=LiningCase, models={"analytic": solve_analytic, "fem": solve_fem}, sketch=sketch)
