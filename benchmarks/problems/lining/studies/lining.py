"""What a lining case shows beyond its answers: the fields inside the lining and the ground, and figures."""

import math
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
    ring_curves,
    scales_of,
    with_diameter_change,
    with_diameter_error,
)
from benchmarks.report.sentences import tiny_share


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
    # Where yielding ground gave no answer, the formulas' gaps say why.
    results = {interface: result for interface, result in results.items() if "failure" not in result}
    if case.mesh:
        return _fem_user_mesh.assess(case, results)
    findings = Findings()
    rings = []
    rays = []
    rows = []
    for interface, result in results.items():
        varied = case.forced("lining.interface", interface)
        label = interface if len(results) > 1 else ""
        ring = ring_curves(label, varied.arguments(), ANGLES, result["ring"])
        rings.append(ring)
        if case.departures():
            comparisons = _compare_ring(varied, ring, result["errors"])
        else:
            inner_fields = _check_inner_fields(varied, result)
            findings += Findings(statements=[_inner_fields_sentence(interface, inner_fields)])
            comparisons = [*_check_ring(varied, ring, result), *inner_fields]
            rays += _ray_curves(label, varied, result)
        solution = KIYAMA.solve(varied)
        rows += _quantity_rows(interface, solution, result)
        findings += Findings(
            comparisons=[renamed(comparison, f"{label} {comparison.name}".strip()) for comparison in comparisons],
            warnings=[*solution.warnings, *result["warnings"]],
        )
    table = Table(
        name="quantities",
        caption="Both models' quantities.",
        columns=["interface", "quantity", "closed form", "FEM", "FEM's estimated error", "unit"],
        rows=rows,
        in_row_unit=["closed form", "FEM", "FEM's estimated error"],
    )
    return findings + Findings(figures=_figures(rings, rays), tables=[table])


def _inner_fields_sentence(interface: str, comparisons: list[Comparison]) -> str:
    error = abs(furthest_off(comparisons).error)
    size = tiny_share(error) if math.isfinite(error) else "no number"
    return (
        f"With {interface.replace('-', ' ')}, the stresses and displacements inside the lining and the ground differ "
        f"between Kiyama's solution and the FEM by at most {size} of their peaks."
    )


def _quantity_rows(interface: str, solution: Solution, result: Result) -> list[list[Any]]:
    closed = {name: quantity.value for name, quantity in solution.quantities.items()}
    return [
        [interface, name, closed.get(name), value, result["errors"].get(name), unit_of(name)]
        for name, value in result["quantities"].items()
    ]


def _check_ring(case: LiningCase, ring: Curves, result: Result) -> list[Comparison]:
    """Each field at three times as many angles as the answers have, and to the case's own tolerance."""
    pairs = {name: (values, ring.closed[name]) for name, values in ring.model.items() if name in ring.closed}
    if not (case.ovaling or case.ground.water_pressure):
        pairs |= {name: (result["quantities"][name], getattr(closed_form(case), name)) for name in STIFFNESSES}
    comparisons = []
    for name, (model, closed) in pairs.items():
        scale, scale_name = scale_of(name, closed, case.arguments())
        comparisons.append(
            verify(
                name,
                value=model,
                reference=closed,
                scale=scale,
                scale_name=scale_name,
                unit=unit_of(name),
                tolerance=case.tolerances["fields"],
            )
        )
    return comparisons


def _check_inner_fields(case: LiningCase, result: Result) -> list[Comparison]:
    """Both models solve the same equations, so their fields must match along radial lines through lining and ground."""
    arguments = case.arguments()
    comparisons = []
    for part, radii in ray_radii(arguments).items():
        closed = vars(getattr(closed_form(case), part)(radius=radii, angle=RAY_ANGLES))
        for name, values in result[part].items():
            if part == "lining" and name in ("radial_stress", "shear_stress"):
                # In a thin ring these are a minute part of the stress, and are known no better than the rest of it.
                scale, _ = scale_of(name, closed["hoop_stress"], arguments)
                scale_name = "peak hoop stress"
            else:
                scale, scale_name = scale_of(name, closed[name], arguments)
            comparisons.append(
                verify(
                    f"{part} {name}",
                    value=values,
                    reference=closed[name],
                    scale=scale,
                    scale_name=scale_name,
                    unit=unit_of(name),
                    tolerance=case.tolerances["fields"],
                )
            )
    return comparisons


def _compare_ring(case: LiningCase, ring: Curves, errors: Mapping[str, float]) -> list[Comparison]:
    """The physics differs. Under a surface the wall's displacement depends on the domain, so diameters are compared."""
    names = [name for name in RING_QUANTITIES if name in ring.model]
    model, closed = ring.model, ring.closed
    if case.ground.axis_depth:
        names[names.index("wall_displacement")] = "diameter_change"
        model, closed = with_diameter_change(model), with_diameter_change(closed)
        errors = with_diameter_error(errors)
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
    caption = "All round the lining. The differences are closed form minus FEM."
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
