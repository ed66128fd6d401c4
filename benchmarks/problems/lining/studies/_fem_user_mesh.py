"""The default study on a user's mesh: how far it is from the closed form, or for another shape, the lining's forces."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from benchmarks.core.findings import Basis, Findings, verify
from benchmarks.core.job import Result
from benchmarks.problems._shared.comparisons import furthest_off
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import (
    field_difference,
)
from benchmarks.problems.lining.figures import (
    ANGLE_LABEL,
    comparison_figure,
    estimate_table,
    profile_figure,
    profile_table,
)
from benchmarks.problems.lining.formulas import closed_form_warnings
from benchmarks.problems.lining.mesh import compared_fields
from benchmarks.problems.lining.mesh_figures import forces_figure, mesh_figure
from benchmarks.problems.lining.studies._against_fem import in_words, ring_curves

_FAR_ENOUGH = 30.0
"""The distance of the outer boundary, in radii, from which it no longer matters."""


def assess(case: LiningCase, results: Mapping[str, Result]) -> Findings:
    """`results` holds a solution of the mesh for each interface."""
    findings = Findings(())
    for interface, result in results.items():
        solved = _one_interface(case, interface, result)
        findings += _prefixed(solved, f"{interface} ") if len(results) > 1 else solved
    if results:
        first = next(iter(results.values()))
        findings += Findings((), figures=[mesh_figure(first["drawing"])])
    return replace(findings, statements=list(dict.fromkeys(findings.statements)))


def _prefixed(findings: Findings, prefix: str) -> Findings:
    """With the prefix on the name of each comparison, figure and table."""

    def with_prefix(items: Sequence[Any]) -> list[Any]:
        return [item.model_copy(update={"name": prefix + item.name}) for item in items]

    return replace(
        findings,
        comparisons=with_prefix(findings.comparisons),
        figures=with_prefix(findings.figures),
        tables=with_prefix(findings.tables),
    )


def _one_interface(case: LiningCase, interface: str, result: Result) -> Findings:
    profile = result["profile"]
    tolerance = case.tolerances["equilibrium"]
    equilibrium = verify("equilibrium", value=result["imbalance"], tolerance=tolerance, basis=Basis("self", "FEM"))
    # The check is of a direct solver. In ground that yields, Newton's method gives no result unless it is in balance.
    findings = Findings([] if case.ground.has_strength else [equilibrium], result["statements"])
    if result["outer_radius"]:
        findings += _against_closed_form(case, interface, result)
    else:
        statement = "Its lining is not a circular ring, so no closed form applies."
        findings += Findings((), [statement], [profile_figure(profile, "distance")])
    return findings + Findings(
        comparisons=(),
        figures=[forces_figure(profile, result["drawing"]["lining"])],
        tables=[estimate_table(result["quantities"], result["errors"]), profile_table(profile)],
        warnings=result["warnings"],
    )


def _against_closed_form(case: LiningCase, interface: str, result: Result) -> Findings:
    """The mesh's own error is the thing measured here, so it is no uncertainty of the difference."""
    shape = {"outer_radius": result["outer_radius"], "thickness": result["thickness"]}
    arguments = case.physics() | shape | {"interface": interface}
    ring = ring_curves("", arguments, result["profile"]["angle"], result["profile"])
    band = case.tolerances["idealisation" if case.departures() else "mesh"]
    comparisons = [
        field_difference(name, ring.model[name], ring.closed[name], 0.0, arguments, band)
        for name in compared_fields(case)
    ]
    worst = furthest_off(comparisons)
    reach = result["boundary_distance"] / result["outer_radius"]
    statements = [
        f"Its lining is a circular ring of outer radius {result['outer_radius']:.5g} m and thickness"
        f" {result['thickness']:.4g} m, and its outer boundary comes within {reach:.3g} radii of the axis.",
        f"With {interface.replace('-', ' ')}, the mesh and the closed form differ most in the {in_words(worst.name)},"
        f" by {100 * abs(worst.error):.2f} % of its peak.",
    ]
    if reach < _FAR_ENOUGH and not case.ground.axis_depth:
        statements.append("A boundary so near causes a difference that finer cells will not remove.")
    fields = ("thrust", "moment", "inner_hoop_stress")
    figure = comparison_figure("ring", "The mesh against the closed form.", fields, [ring], ANGLE_LABEL)
    return Findings(comparisons, statements, [figure], warnings=closed_form_warnings(arguments, case.ground.axis_depth))
