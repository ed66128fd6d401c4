"""Kiyama's closed form against the FEM, all round the lining and along radial lines through lining and ground."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from pydantic import Field

from benchmarks.core.case import Section
from benchmarks.core.findings import Comparison, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure
from benchmarks.core.solution import Solution
from benchmarks.core.study import Study
from benchmarks.problems._shared.comparisons import furthest_off, renamed
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import (
    AGAINST_FEM,
    ANGLES,
    RING_QUANTITIES,
    STIFFNESSES,
    field_difference,
    scale_of,
    unit_of,
)
from benchmarks.problems.lining.figures import ANGLE_LABEL, Curves, comparison_figure, profile_figure
from benchmarks.problems.lining.formulas import KIYAMA, closed_form
from benchmarks.problems.lining.judge import GROUND_RADII, RAY_ANGLES, detailed_plan, ray_radii
from benchmarks.problems.lining.studies import _fem_user_mesh
from benchmarks.problems.lining.studies._against_fem import (
    in_words,
    ring_curves,
    scales_of,
    with_diameter_change,
    with_diameter_error,
)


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
    findings = Findings(())
    rings = []
    rays = []
    rows = []
    for interface, result in results.items():
        varied = case.forced("lining.interface", interface)
        label = interface if len(results) > 1 else ""
        ring = ring_curves(label, varied.arguments(), ANGLES, result["ring"])
        rings.append(ring)
        if case.departures():
            comparisons = _validations(varied, ring, result["errors"])
        else:
            comparisons = _verifications(varied, ring, result)
            rays += _ray_curves(label, varied, result)
        solution = KIYAMA.solve(varied)
        rows += _quantity_rows(interface, solution, result)
        findings += Findings(
            comparisons=[renamed(comparison, f"{label} {comparison.name}".strip()) for comparison in comparisons],
            statements=[_sentence(interface, furthest_off(comparisons), result)],
            warnings=[*solution.warnings, *result["warnings"]],
        )
    columns = ["interface", "quantity", "closed form", "FEM", "FEM's estimated error", "unit"]
    table = Table(name="quantities", caption="Both models' quantities, in SI.", columns=columns, rows=rows)
    return findings + Findings((), figures=_figures(rings, rays), tables=[table])


def _sentence(interface: str, worst: Comparison, result: Result) -> str:
    return (
        f"With {interface.replace('-', ' ')}, the closed form and the FEM differ most in the {in_words(worst.name)}, "
        f"by {abs(worst.error):.2g} of its scale. The FEM has {result['unknowns']:,} unknowns, and estimates its own "
        f"error at {result['relative_error']:.2g}."
    )


def _quantity_rows(interface: str, solution: Solution, result: Result) -> list[list[Any]]:
    closed = {name: quantity.value for name, quantity in solution.quantities.items()}
    return [
        [interface, name, closed.get(name), value, result["errors"].get(name), unit_of(name)]
        for name, value in result["quantities"].items()
    ]


def _verifications(case: LiningCase, ring: Curves, result: Result) -> list[Comparison]:
    """Both solve the same equations, so every field must match: round the ring, in the ground and in the lining."""
    arguments = case.arguments()
    opening = closed_form(case)
    model = {name: values for name, values in ring.model.items() if name in ring.closed}
    closed = dict(ring.closed)
    if not case.ovaling:
        model |= {name: result["quantities"][name] for name in STIFFNESSES}
        closed |= {name: getattr(opening, name) for name in STIFFNESSES}
    for part, radii in ray_radii(arguments).items():
        fields = getattr(opening, part)(radius=radii, angle=RAY_ANGLES)
        model |= {f"{part} {name}": values for name, values in result[part].items()}
        closed |= {f"{part} {name}": getattr(fields, name) for name in result[part]}
    comparisons = []
    for name, values in model.items():
        if name in ("lining radial_stress", "lining shear_stress"):
            # In a thin ring these are a minute part of the stress, and are known no better than the rest of it.
            scale, _ = scale_of(name, closed["lining hoop_stress"], arguments)
            scale_name = "peak hoop stress"
        else:
            scale, scale_name = scale_of(name, closed[name], arguments)
        comparisons.append(
            verify(
                name,
                value=values,
                reference=closed[name],
                scale=scale,
                scale_name=scale_name,
                unit=unit_of(name),
                tolerance=case.tolerances["fields"],
            )
        )
    return comparisons


def _validations(case: LiningCase, ring: Curves, errors: Mapping[str, float]) -> list[Comparison]:
    """The FEM has physics that the closed form lacks, so the two need only agree within a band."""
    model, closed = ring.model, ring.closed
    names = [name for name in RING_QUANTITIES if name in model]
    if case.ground.axis_depth:
        model, closed = with_diameter_change(model), with_diameter_change(closed)
        errors = with_diameter_error(errors)
        names.remove("wall_displacement")
        names.append("diameter_change")
    band = case.tolerances["idealisation"]
    return [field_difference(name, model[name], closed[name], errors[name], case.arguments(), band) for name in names]


def _ray_curves(label: str, case: LiningCase, result: Result) -> list[Curves]:
    """The ground's fields along the two radial lines on which they are largest."""
    arguments = case.arguments()
    closed = vars(closed_form(case).ground(radius=ray_radii(arguments)["ground"], angle=RAY_ANGLES))
    scales = scales_of(closed, arguments)
    curves = []
    for angle in (45, 135) if case.ovaling else (0, 90):
        ray = RAY_ANGLES.searchsorted(angle)
        closed_ray = {name: values[:, ray] for name, values in closed.items()}
        model_ray = {name: np.asarray(result["ground"][name])[:, ray] for name in closed}
        curves.append(Curves(f"{label} at {angle}°".strip(), GROUND_RADII, closed_ray, model_ray, scales))
    return curves


def _figures(rings: list[Curves], rays: list[Curves]) -> list[Figure]:
    """Both models round the ring; then both in the ground, or else all the fields of the FEM alone."""
    if not rings:
        return []
    caption = "All round the lining. The differences are FEM minus closed form."
    figures = [comparison_figure("ring", caption, ("thrust", "moment", "wall_displacement"), rings, ANGLE_LABEL)]
    if rays:
        caption = "In the ground, along radial lines at these angles from the crown."
        fields = ("radial_stress", "hoop_stress", "radial_displacement")
        return [*figures, comparison_figure("ground", caption, fields, rays, "radius / b")]
    for ring in rings:
        figures.append(profile_figure(ring.model).model_copy(update={"name": f"fem {ring.label}".strip()}))
    return figures


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["fields"],
    title="Lined tunnel: closed form against FEM",
    source="Kiyama, Fujimura, Nishimura and Ikezoe, JSCE (received 1996), eqs 2-39",
    basis=AGAINST_FEM,
)
