"""The FEM under refinement of its cells (h) and of its order (p), and Richardson's extrapolation."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.polynomial.legendre import leggauss

from analytic import lining
from benchmarks.core.case import Section
from benchmarks.core.convergence import observed_order, richardson
from benchmarks.core.findings import Basis, Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Layer, Line, Markers, Panel
from benchmarks.core.study import Study
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import (
    ANGLES,
    RING_QUANTITIES,
    Fields,
    closed_quantities,
    ring_fields,
    worst_errors,
)
from benchmarks.problems.lining.formulas import closed_form
from benchmarks.problems.lining.judge import run_fem
from benchmarks.problems.lining.studies._against_fem import in_words

if TYPE_CHECKING:
    from fem.lining import LiningResult

_ELEMENTS = {"linear": 1, "quadratic": 2}
_SUBDIVISIONS = (2, 4, 8, 16)
_SIZES = [90 / (2 * count) for count in _SUBDIVISIONS]
"""The angle that a cell spans, in degrees."""
_ORDERS = tuple(range(2, 11))
_NORMS = {"displacement": 1, "energy": 0}
"""How far each norm's theoretical order exceeds the element's."""
_EXTRAPOLATED = ("thrust_springline", "moment_crown", "wall_displacement_crown")
_SYMBOLS: Any = ("o", "s", "^")
_NORM_REACH = 10.0
"""The norms cover the ground out to about this many radii: over all of it, |u|² has no integral."""


def _gauss_rule(edges: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The points and weights of three Gauss points in each cell between these edges."""
    points, weights = leggauss(3)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + points)).ravel(), (half * weights).ravel()


def _norm_integrands(field: Fields, modulus: float, poisson: float) -> np.ndarray:
    """The integrands of the two norms: |u|², and twice the strain energy."""
    radial, hoop, shear = field["radial_stress"], field["hoop_stress"], field["shear_stress"]
    energy = (1 + poisson) / modulus * (radial**2 + hoop**2 + 2 * shear**2 - poisson * (radial + hoop) ** 2)
    return np.array([field["radial_displacement"] ** 2 + field["tangential_displacement"] ** 2, energy])


def _relative_errors(result: "LiningResult", arguments: Mapping[str, Any], reach: float) -> np.ndarray:
    """The error in each of the two norms, over the lining and the ground out to the radius `reach`."""
    opening = lining.solve(**arguments)
    wall = arguments["outer_radius"]
    edge_radii, edge_angles = result.cell_edges
    edges = {
        "lining": edge_radii[edge_radii <= wall * (1 + 1e-12)],
        "ground": edge_radii[(edge_radii >= wall * (1 - 1e-12)) & (edge_radii < reach)],
    }
    angle, angle_weight = _gauss_rule(edge_angles)
    error_squares = np.zeros(2)
    exact_squares = np.zeros(2)
    for part, radii in edges.items():
        radius, radius_weight = (values[:, None] for values in _gauss_rule(radii))
        exact = vars(getattr(opening, part)(radius=radius, angle=angle))
        model = getattr(result, part)(radius=radius, angle=angle)
        error = {name: values - exact[name] for name, values in model.items()}
        elastic = arguments[f"{part}_modulus"], arguments[f"{part}_poisson_ratio"]
        area = radius * radius_weight * angle_weight
        error_squares += (_norm_integrands(error, *elastic) * area).sum(axis=(1, 2))
        exact_squares += (_norm_integrands(exact, *elastic) * area).sum(axis=(1, 2))
    return np.sqrt(error_squares / exact_squares)


def refine_cells(*, arguments: dict[str, Any], order: int) -> Result:
    """The quantities, and the relative error in each norm, on finer and finer meshes."""
    settings = {"order": order, "sectors": 2, "rings": 5, "outer_distance": 1e5}
    results = [run_fem(arguments, settings | {"subdivisions": count}, estimate=False) for count in _SUBDIVISIONS]
    # An edge of the coarsest mesh is an edge of them all.
    radii, _ = results[0].cell_edges
    reach = radii[radii < _NORM_REACH * arguments["outer_radius"]][-1] * (1 + 1e-9)
    displacement, energy = np.transpose([_relative_errors(result, arguments, reach) for result in results])
    return {"quantities": [result.quantities for result in results], "displacement": displacement, "energy": energy}


def raise_order(*, arguments: dict[str, Any]) -> Result:
    """The ring on the default mesh at each polynomial order."""
    results = [run_fem(arguments, {"order": order}, estimate=False) for order in _ORDERS]
    return {
        "rings": [result.ring(angle=ANGLES) for result in results],
        "unknowns": [result.unknowns for result in results],
    }


def plan(case: LiningCase, settings: Section) -> dict[str, Job]:
    inputs = {"arguments": case.arguments()}
    jobs = {name: Job(refine_cells, inputs | {"order": order}, seconds=0.6) for name, order in _ELEMENTS.items()}
    return jobs | {"order": Job(raise_order, inputs, seconds=0.3)}


def assess(case: LiningCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    findings = Findings(())
    meshes = {name: results[name] for name in _ELEMENTS if name in results}
    if meshes:
        findings += _check_cell_size(case, meshes) + _check_extrapolation(case, meshes)
    if "order" in results:
        findings += _check_order(case, results["order"])
    return findings


def _check_cell_size(case: LiningCase, meshes: Mapping[str, Result]) -> Findings:
    """The error must fall with the cells' size at the order that theory gives."""
    comparisons = []
    statements = []
    panels = []
    for norm, excess in _NORMS.items():
        layers: list[Layer] = []
        phrases = []
        for color, (name, result) in enumerate(meshes.items()):
            errors = result[norm]
            theory = _ELEMENTS[name] + excess
            observed = observed_order(sizes=_SIZES, errors=errors)
            tolerance = case.tolerances["order"]
            comparisons.append(verify(f"{name} {norm} order", value=observed, reference=theory, tolerance=tolerance))
            phrases.append(f"{observed:.2f} for {name} elements (theory gives {theory})")
            slope = errors[-1] * (np.array(_SIZES) / _SIZES[-1]) ** theory
            layers.append(Line(x=_SIZES, y=slope, color=color, label=f"slope {theory}"))
            layers.append(Markers(x=_SIZES, y=errors, color=color, label=f"{name}: {observed:.2f}"))
        statements.append(f"In the {norm} norm the error falls at order {' and '.join(phrases)}.")
        panels.append(_size_panel(layers, f"error in the {norm} norm"))
    figure = Figure(name="h", caption="h-convergence, with observed and theoretical orders.", panels=panels, columns=2)
    return Findings(comparisons, statements, [figure])


def _size_panel(layers: list[Layer], label: str, title: str = "") -> Panel:
    ticks = [(size, f"{size:.3g}") for size in _SIZES]
    return Panel(
        layers=layers, x_label="cell size [°]", y_label=label, x_log=True, y_log=True, x_ticks=ticks, title=title
    )


def _check_extrapolation(case: LiningCase, meshes: Mapping[str, Result]) -> Findings:
    """The grid convergence index (GCI) must cover the finest mesh's true error, and the extrapolated value's."""
    exact = closed_quantities(closed_form(case))
    comparisons = []
    rows = []
    panels = []
    made_worse = []
    for name, result in meshes.items():
        layers: list[Layer] = []
        for color, quantity in enumerate(_EXTRAPOLATED):
            values = np.array([quantities[quantity] for quantities in result["quantities"]])
            fit = richardson(sizes=_SIZES[-3:], values=values[-3:].tolist())
            extrapolated = np.nan if fit.extrapolated is None else fit.extrapolated
            index = np.nan if fit.uncertainty is None else fit.uncertainty / abs(exact[quantity])
            errors = np.abs(values / exact[quantity] - 1)
            error_after = abs(extrapolated / exact[quantity] - 1)
            comparisons.append(
                verify(
                    f"{name} {quantity}: error over GCI",
                    value=np.array([errors[-1], error_after]) / index,
                    reference=1,
                    side="at most",
                    tolerance=case.tolerances["cover"],
                )
            )
            if not error_after < errors[-1]:
                made_worse.append(f"{quantity} with {name} elements, from {errors[-1]:.1e} to {error_after:.1e}")
            rows.append([name, quantity, fit.state, fit.order, errors[-1], index, error_after])
            layers += [
                Markers(x=_SIZES, y=errors, color=color, symbol=_SYMBOLS[color], joined=True, label=quantity),
                Markers(x=_SIZES[-1:], y=[index], color=color, symbol="_", size=14),
                Markers(x=_SIZES[-1:], y=[error_after], color=color, symbol="*", size=8, filled=True),
            ]
        panels.append(_size_panel(layers, "relative error", f"{name} elements"))
    caption = "A bar is the finest mesh's grid convergence index, and a star the error left after extrapolation."
    figure = Figure(name="richardson", caption=caption, panels=panels, columns=len(panels))
    table = Table(
        name="richardson",
        caption="Richardson's extrapolation from the three finest meshes. Errors are relative to the closed form.",
        columns=["elements", "quantity", "state", "observed order", "error", "GCI", "error after extrapolation"],
        rows=rows,
    )
    statement = f"Extrapolation lowers the error of {len(rows) - len(made_worse)} of {len(rows)} quantities."
    if made_worse:
        statement += f" It raises that of {'; and of '.join(made_worse)}."
    return Findings(comparisons, [statement], [figure], [table])


def _check_order(case: LiningCase, result: Result) -> Findings:
    """Each higher polynomial order must remove a good share of the error."""
    ring = ring_fields(closed_form(case), ANGLES)
    closed = {name: ring[name] for name in RING_QUANTITIES}
    by_order = [worst_errors(model, closed, case.arguments()) for model in result["rings"]]
    errors = {name: [of_order[name] for of_order in by_order] for name in closed}
    worst = np.max(list(errors.values()), axis=0)
    kept = worst[1:] / worst[:-1]
    comparisons = [
        verify("error kept by each higher order", value=kept, side="at most", tolerance=case.tolerances["gain"]),
        verify(
            f"error at order {_ORDERS[-1]}", value=worst[-1], scale_name="peak", tolerance=case.tolerances["fields"]
        ),
    ]
    layers = [Markers(x=_ORDERS, y=series, label=in_words(name), joined=True) for name, series in errors.items()]
    panel = Panel(layers=layers, x_label="polynomial order", y_label="largest error / peak", y_log=True)
    statement = (
        f"From order {_ORDERS[0]} ({result['unknowns'][0]:,} unknowns) to {_ORDERS[-1]} ({result['unknowns'][-1]:,})"
        f" the largest error falls from {worst[0]:.1e} to {worst[-1]:.1e} of the peak."
    )
    figure = Figure(name="p", caption="p-convergence on the default mesh.", panels=[panel])
    return Findings(comparisons, [statement], [figure])


STUDY = Study(plan=plan, assess=assess, tolerances=["order", "cover", "gain", "fields"], basis=Basis("self", "FEM"))
