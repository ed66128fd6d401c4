"""What a lining case shows beyond its answers: the fields inside the lining and the ground, and figures."""

import math
from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from pydantic import Field

from benchmarks.core.case import Section
from benchmarks.core.evaluation import evaluate
from benchmarks.core.findings import Answer, Comparison, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.plots import Figure
from benchmarks.core.solution import Solution
from benchmarks.core.study import Study
from benchmarks.problems import find_problem
from benchmarks.problems._shared.comparisons import furthest_off, renamed
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import (
    AGAINST_FEM,
    ANGLES,
    field_difference,
    scale_of,
    unit_of,
    worst_errors,
)
from benchmarks.problems.lining.figures import ANGLE_LABEL, Curves, comparison_figure, profile_figure
from benchmarks.problems.lining.formulas import KIYAMA, closed_form
from benchmarks.problems.lining.judge import FEM, GROUND_RADII, RAY_ANGLES, detailed_plan, ray_radii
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
        comparisons = []
        if not case.departures():
            comparisons = _check_inner_fields(varied, result)
            findings += Findings(statements=[_inner_fields_sentence(interface, comparisons)])
            comparisons.append(_check_whole_ring(varied, ring))
            rays += _ray_curves(label, varied, result)
        elif case.ground.axis_depth:
            comparisons = [_check_diameter_change(varied, ring, result["errors"])]
        solution = KIYAMA.solve(varied)
        rows += _quantity_rows(interface, solution, result)
        findings += Findings(
            comparisons=[renamed(comparison, f"{label} {comparison.name}".strip()) for comparison in comparisons],
            warnings=[*solution.warnings, *result["warnings"]],
        )
        if interface != case.lining.interface:
            findings += Findings(answers=_answers(varied, results))
    table = Table(
        name="quantities",
        caption="Both models' quantities.",
        columns=["interface", "quantity", "closed form", "FEM", "FEM's estimated error", "unit"],
        rows=rows,
        in_row_unit=["closed form", "FEM", "FEM's estimated error"],
    )
    return findings + Findings(figures=_figures(rings, rays), tables=[table])


def _answers(case: LiningCase, results: Mapping[str, Result]) -> list[Answer]:
    """Kiyama's answers with another interface than the case file's, for which `run` gives none."""
    judged = JudgedCase(find_problem("lining"), case, FEM, FEM.measure(case, results), label=case.lining.interface)
    return evaluate([KIYAMA], [judged], name=case.name).answers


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


def _check_whole_ring(case: LiningCase, ring: Curves) -> Comparison:
    """One check of every field, at three times as many angles as the answers have and to the case's own tolerance."""
    closed = {name: values for name, values in ring.closed.items() if name in ring.model}
    errors = worst_errors(ring.model, closed, case.arguments())
    return verify("whole ring", value=list(errors.values()), scale_name="peak", tolerance=case.tolerances["fields"])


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


def _check_diameter_change(case: LiningCase, ring: Curves, errors: Mapping[str, float]) -> Comparison:
    """Under a surface the answers leave out the wall's displacement, and this stands in for it."""
    name = "diameter_change"
    model = with_diameter_change(ring.model)[name]
    closed = with_diameter_change(ring.closed)[name]
    error = with_diameter_error(errors)[name]
    return field_difference(name, model, closed, error, case.arguments(), case.tolerances["idealisation"])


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
