"""The default study on a user's mesh: how far it is from the closed form, or for another shape, the lining's forces."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from analytic import lining
from benchmarks.errors import InputError
from benchmarks.findings import Comparison, Findings, verify
from benchmarks.job import Job, Result
from benchmarks.plots import Figure
from benchmarks.problems import _lining_fields as named
from benchmarks.problems import _lining_figures as drawn
from benchmarks.problems._lining_mesh import compared_fields, drawn_cells, forces_figure, mesh_inputs, solve_file
from benchmarks.problems.lining import LiningCase, closed_form_warnings

_FAR_ENOUGH = 30.0


def solve_mesh(*, digest: str, **inputs: Any) -> Result:
    """`digest` only tells the job's saved result from that of an earlier version of the file."""
    try:
        tunnel, result, warnings = solve_file(**inputs)
    except ValueError as error:
        raise InputError(str(error)) from error
    return {
        **{key: getattr(result, key) for key in ("quantities", "errors", "profile", "unknowns", "imbalance")},
        **{key: getattr(tunnel, key) for key in ("outer_radius", "thickness", "extent", "boundary_distance")},
        "warnings": warnings,
        "cells": drawn_cells(result),
        "files": {f"{inputs['solving']['interface']}.vtu": result.vtu()},
    }


def plan(case: LiningCase, interfaces: Sequence[str]) -> dict[str, Job]:
    from fem.mesh.files import digest_of

    inputs = mesh_inputs(case)
    path = Path(inputs["reading"]["path"])
    try:
        inputs["digest"] = digest_of(path)
    except ValueError as error:
        raise InputError(f"mesh.file {path} cannot be used: {error}") from error
    seconds = 0.5 + path.stat().st_size / 3e5
    return {
        interface: Job(solve_mesh, inputs | {"solving": inputs["solving"] | {"interface": interface}}, seconds)
        for interface in interfaces
    }


def assess(case: LiningCase, results: Mapping[str, Result]) -> Findings:
    comparisons, statements, figures, tables, warnings = [], [], [], [], []
    for interface, result in results.items():
        profile, tolerance = result["profile"], case.tolerances["equilibrium"]
        found = [verify("equilibrium", value=result["imbalance"], tolerance=tolerance)]
        statements.append(f"The mesh is a {result['extent']} model with {result['unknowns']:,} unknowns.")
        if result["outer_radius"]:
            arguments = (
                case.physics() | {key: result[key] for key in ("outer_radius", "thickness")} | {"interface": interface}
            )
            differences, sentences, figure = _against_closed_form(case, arguments, result)
            found, statements = found + differences, statements + sentences
            warnings += closed_form_warnings(arguments, case.ground.axis_depth)
        else:
            statements.append("Its lining is not a circular ring, so no closed form applies.")
            figure = drawn.profile_figure(profile, "distance")

        def labelled(items: Sequence[Any], prefix: str = f"{interface} " if len(results) > 1 else "") -> list[Any]:
            return [item.model_copy(update={"name": prefix + item.name}) for item in items]

        comparisons += labelled(found)
        figures += labelled([figure, forces_figure(profile, result["cells"])])
        tables += labelled([drawn.estimate_table(result["quantities"], result["errors"]), drawn.profile_table(profile)])
        warnings += result["warnings"]
    return Findings(comparisons, list(dict.fromkeys(statements)), figures, tables, list(dict.fromkeys(warnings)))


def _against_closed_form(
    case: LiningCase, arguments: dict[str, Any], result: Result
) -> tuple[list[Comparison], list[str], Figure]:
    """The mesh's own error is the thing measured here, so it is no uncertainty of the difference."""
    profile, band = result["profile"], case.tolerances["idealisation" if case.departures() else "mesh"]
    closed = named.ring_fields(lining.solve(**arguments), profile["angle"])
    found = [
        named.difference(name, profile[name], closed[name], 0.0, arguments, band) for name in compared_fields(case)
    ]
    worst, reach = max(found, key=lambda each: abs(each.error)), result["boundary_distance"] / result["outer_radius"]
    sentences = [
        f"Its lining is a circular ring of outer radius {result['outer_radius']:.5g} m and thickness"
        f" {result['thickness']:.4g} m, and its outer boundary comes within {reach:.3g} radii of the axis.",
        f"With {arguments['interface']} it is furthest from the closed form in {worst.name}:"
        f" {worst.error:+.2%} of the peak.",
    ]
    if reach < _FAR_ENOUGH and not case.ground.axis_depth:
        sentences.append("A boundary so near causes a difference that finer cells will not remove.")
    scales = {name: named.scale_of(name, values, arguments)[0] for name, values in closed.items()}
    curves = [drawn.Curves("", profile["angle"], closed, profile, scales)]
    fields, caption = ("thrust", "moment", "inner_hoop_stress"), "The mesh against the closed form."
    return found, sentences, drawn.comparison_figure("ring", caption, fields, curves, drawn.ANGLE_LABEL)
