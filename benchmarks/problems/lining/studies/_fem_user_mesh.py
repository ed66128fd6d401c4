"""The default study on a user's mesh: how far it is from the closed form, or for another shape, the lining's forces."""

from collections.abc import Mapping, Sequence
from typing import Any

from analytic import lining
from benchmarks.core.findings import Basis, Comparison, Findings, verify
from benchmarks.core.job import Result
from benchmarks.core.plots import Figure
from benchmarks.problems.lining import fields as named
from benchmarks.problems.lining import figures as drawn
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.formulas import closed_form_warnings
from benchmarks.problems.lining.mesh import compared_fields
from benchmarks.problems.lining.mesh_figures import forces_figure, mesh_figure

_FAR_ENOUGH = 30.0


def assess(case: LiningCase, results: Mapping[str, Result]) -> Findings:
    comparisons, statements, figures, tables, warnings = [], [], [], [], []
    for interface, result in results.items():
        profile, tolerance = result["profile"], case.tolerances["equilibrium"]
        found = [verify("equilibrium", basis=Basis("self", "FEM"), value=result["imbalance"], tolerance=tolerance)]
        statements += result["statements"]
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
        figures += labelled([figure, forces_figure(profile, result["drawing"]["lining"])])
        tables += labelled([drawn.estimate_table(result["quantities"], result["errors"]), drawn.profile_table(profile)])
        warnings += result["warnings"]
    figures += [mesh_figure(result["drawing"]) for result in list(results.values())[:1]]
    return Findings(comparisons, list(dict.fromkeys(statements)), figures, tables, list(dict.fromkeys(warnings)))


def _against_closed_form(
    case: LiningCase, arguments: dict[str, Any], result: Result
) -> tuple[list[Comparison], list[str], Figure]:
    """The mesh's own error is the thing measured here, so it is no uncertainty of the difference."""
    profile, band = result["profile"], case.tolerances["idealisation" if case.departures() else "mesh"]
    closed = named.ring_fields(lining.solve(**arguments), profile["angle"])
    found = [
        named.field_difference(name, profile[name], closed[name], 0.0, arguments, band)
        for name in compared_fields(case)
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
