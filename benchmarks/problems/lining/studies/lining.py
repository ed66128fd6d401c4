"""Kiyama's closed form against the FEM, all round the lining and along radial lines through lining and ground."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from pydantic import Field

from analytic import lining
from benchmarks.core.case import Section
from benchmarks.core.findings import Comparison, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure
from benchmarks.core.study import Study
from benchmarks.problems.lining import fields as named
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import ANGLES
from benchmarks.problems.lining.figures import ANGLE_LABEL, Curves, comparison_figure, profile_figure
from benchmarks.problems.lining.formulas import KIYAMA
from benchmarks.problems.lining.judge import GROUND_RADII, RAY_ANGLES, detailed_plan, ray_radii
from benchmarks.problems.lining.studies import _fem_user_mesh


class Settings(Section):
    interfaces: list[Literal["no-slip", "full-slip"]] = Field(default_factory=list)
    """Those to compare; by default the case's own."""


def plan(case: LiningCase, settings: Settings) -> dict[str, Job]:
    """The judge's job for each interface. That of the case's own interface is shared with the verdicts."""
    jobs: dict[str, Job] = {}
    for interface in settings.interfaces or [case.lining.interface]:
        jobs |= detailed_plan(case.forced("lining.interface", interface))
    return jobs


def assess(case: LiningCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    if case.mesh:
        return _fem_user_mesh.assess(case, results)
    comparisons, statements, warnings, rows, rings, rays = [], [], [], [], [], []
    for interface, result in results.items():
        arguments: dict[str, Any] = case.arguments() | {"interface": interface}
        opening, label = lining.solve(**arguments), interface if len(results) > 1 else ""
        ring = named.ring_fields(opening, ANGLES)
        rings.append(Curves(label, ANGLES, ring, result["ring"], _scales(ring, arguments)))
        if case.departures():
            found = _validations(case, arguments, ring, result)
        else:
            found = _verifications(case, arguments, opening, result)
            rays += _rays(label, arguments, opening, result)
        comparisons += [each.model_copy(update={"name": f"{label} {each.name}".strip()}) for each in found]
        worst = max(found, key=lambda each: np.nan_to_num(abs(each.error), nan=np.inf))
        statements.append(
            f"With {interface}, the largest difference at any one place is {abs(worst.error):.2g} of the scale, in"
            f" {worst.name}. The FEM has {result['unknowns']:,} unknowns, and estimates its own error at"
            f" {result['relative_error']:.2g}."
        )
        solution = KIYAMA.solve(case.forced("lining.interface", interface))
        warnings += [*solution.warnings, *result["warnings"]]
        closed = {name: quantity.value for name, quantity in solution.quantities.items()}
        rows += [
            [interface, name, closed.get(name), value, result["errors"].get(name), named.unit_of(name)]
            for name, value in result["quantities"].items()
        ]
    columns = ["interface", "quantity", "closed form", "FEM", "FEM's estimated error", "unit"]
    table = Table(name="quantities", caption="Both models' quantities, in SI.", columns=columns, rows=rows)
    return Findings(comparisons, statements, _figures(rings, rays), [table], list(dict.fromkeys(warnings)))


def _scales(fields: named.Fields, arguments: Mapping[str, Any]) -> dict[str, float]:
    return {name: named.scale_of(name, values, arguments)[0] for name, values in fields.items()}


def _verifications(
    case: LiningCase, arguments: Mapping[str, Any], opening: lining.LinedOpening, result: Result
) -> list[Comparison]:
    closed = named.ring_fields(opening, ANGLES)
    pairs = {name: (values, closed[name]) for name, values in result["ring"].items() if name in closed}
    pairs |= {
        name: (result["quantities"][name], getattr(opening, name)) for name in named.STIFFNESSES if not case.ovaling
    }
    for part, radius in ray_radii(arguments).items():
        field = getattr(opening, part)(radius=radius, angle=RAY_ANGLES)
        pairs |= {f"{part} {name}": (values, getattr(field, name)) for name, values in result[part].items()}
    found = []
    for name, (value, reference) in pairs.items():
        scale, scale_name = named.scale_of(name, reference, arguments)
        if name in ("lining radial_stress", "lining shear_stress"):
            # In a thin ring these are a minute part of the stress, and are known no better than the rest of it.
            scale, scale_name = named.scale_of(name, pairs["lining hoop_stress"][1], arguments)[0], "peak hoop stress"
        measure = {"scale": scale, "scale_name": scale_name, "unit": named.unit_of(name)}
        found.append(verify(name, value=value, reference=reference, tolerance=case.tolerances["fields"], **measure))  # type: ignore[arg-type]
    return found


def _validations(
    case: LiningCase, arguments: Mapping[str, Any], ring: named.Fields, result: Result
) -> list[Comparison]:
    """The physics differs. Under a surface only diameter changes count, since displacement depends on the domain."""
    pairs = {name: (result["ring"][name], ring[name]) for name in named.RING_QUANTITIES if name in result["ring"]}
    errors = dict(result["errors"])
    if case.ground.axis_depth:
        model, closed = map(named.diameter_change, pairs.pop("wall_displacement"))
        pairs["diameter_change"], errors["diameter_change"] = (model, closed), 2 * errors["wall_displacement"]
    return [
        named.field_difference(name, value, reference, errors[name], arguments, case.tolerances["idealisation"])
        for name, (value, reference) in pairs.items()
    ]


def _rays(label: str, arguments: Mapping[str, Any], opening: lining.LinedOpening, result: Result) -> list[Curves]:
    closed = vars(opening.ground(radius=ray_radii(arguments)["ground"], angle=RAY_ANGLES))
    curves = []
    for angle in (45, 135) if arguments["loading"] == "ovaling" else (0, 90):
        column = RAY_ANGLES.searchsorted(angle)
        sides = [{name: np.asarray(side[name])[:, column] for name in closed} for side in (closed, result["ground"])]
        curves.append(Curves(f"{label} at {angle}°".strip(), GROUND_RADII, *sides, _scales(closed, arguments)))  # type: ignore[call-arg,arg-type]
    return curves


def _figures(rings: list[Curves], rays: list[Curves]) -> list[Figure]:
    if not rings:
        return []
    caption = "All round the lining. The differences are FEM minus closed form."
    figures = [comparison_figure("ring", caption, ("thrust", "moment", "wall_displacement"), rings, ANGLE_LABEL)]
    if rays:
        caption = "In the ground, along radial lines at these angles from the crown."
        fields = ("radial_stress", "hoop_stress", "radial_displacement")
        return [*figures, comparison_figure("ground", caption, fields, rays, "radius / b")]
    return figures + [
        profile_figure({"angle": ANGLES, **ring.model}).model_copy(update={"name": f"fem {ring.label}".strip()})
        for ring in rings
    ]


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["fields"],
    title="Lined tunnel: closed form against FEM",
    source="Kiyama, Fujimura, Nishimura and Ikezoe, JSCE (received 1996), eqs 2-39",
    basis=named.AGAINST_FEM,
)
