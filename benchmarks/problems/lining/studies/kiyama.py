"""Kiyama's parameter studies, with the FEM as markers, and what the paper says of them."""

from collections.abc import Mapping
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from analytic import lining
from benchmarks.core.case import Section, Tolerance
from benchmarks.core.findings import Basis, Comparison, Findings, validate, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Layer, Level, Line, Markers, Panel
from benchmarks.core.study import Study
from benchmarks.problems._shared.sketching import DASHES
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import STIFFNESSES
from benchmarks.problems.lining.judge import run_fem

_CASES = list(product(("external", "excavation"), ("full-slip", "no-slip")))
"""The paper's four cases, each a loading and an interface."""
_RADIUS_RATIOS = (0.9, 0.98)
"""The lining's inner radius over its outer, a/b."""
_ANGLES = np.linspace(0, 90, 46)
_STIFFNESS_LABELS = ("total, KT", "lining, KL", "ground, KE")
_ITS_PAPER = Basis("coding", "Kiyama", "its paper")


class Sweep(NamedTuple):
    """One panel of support stiffnesses: the input that varies, where the FEM marks it, and the other inputs."""

    title: str
    varied: str
    curve: np.ndarray
    marked: list[float]
    fixed: dict[str, Any]


# What a sweep varies, along its curve and at its markers.
_WHOLE = ("radius_ratio", np.linspace(0, 1, 51), [0.1, 0.4, 0.7, 0.95])
_THIN = ("radius_ratio", np.linspace(0.9, 1, 51), [0.9, 0.93, 0.96, 0.99])
_STIFF = ("modulus_ratio", np.geomspace(1, 1000, 51), [1.0, 10.0, 100.0, 1000.0])
_ALIKE = {"modulus_ratio": 1, "ground_poisson_ratio": 0.2, "lining_poisson_ratio": 0.2}
_SWEEPS = [
    Sweep("Ē = E, ν = 0.2, external", *_WHOLE, _ALIKE | {"loading": "external"}),
    Sweep("Ē/E = 10, ν = 0.4", *_THIN, {"modulus_ratio": 10, "ground_poisson_ratio": 0.4}),
    Sweep("Ē/E = 100, ν = 0.4", *_THIN, {"modulus_ratio": 100, "ground_poisson_ratio": 0.4}),
    Sweep("Ē = E, ν = 0.2", *_WHOLE, _ALIKE),
    Sweep("a/b = 0.95, ν = 0.2", *_STIFF, {"radius_ratio": 0.95, "ground_poisson_ratio": 0.2}),
    Sweep("a/b = 0.95, ν = 0.4", *_STIFF, {"radius_ratio": 0.95, "ground_poisson_ratio": 0.4}),
]


def _arguments(case: LiningCase, radius_ratio: Any, modulus_ratio: Any = None, **changes: Any) -> dict[str, Any]:
    """The case's arguments with the paper's ratios a/b and Ē/E, which may be arrays."""
    arguments = case.arguments() | changes
    arguments["thickness"] = arguments["outer_radius"] * (1 - np.asarray(radius_ratio))
    if modulus_ratio is not None:
        arguments["lining_modulus"] = arguments["ground_modulus"] * np.asarray(modulus_ratio)
    return arguments


def _faces(arguments: Mapping[str, Any]) -> np.ndarray:
    """The radii of the lining's inner and outer faces, as a column."""
    return np.c_[[arguments["outer_radius"] - arguments["thickness"], arguments["outer_radius"]]]


def hoop_stresses(*, arguments: dict[str, Any]) -> Result:
    fields = run_fem(arguments, {}, estimate=False).lining(radius=_faces(arguments), angle=_ANGLES)
    return {"hoop_stress": fields["hoop_stress"]}


def support_stiffnesses(*, points: list[dict[str, Any]]) -> Result:
    solved = [run_fem(arguments, {}, estimate=False).quantities for arguments in points]
    return {"values": [[quantities[name] for quantities in solved] for name in STIFFNESSES]}


def plan(case: LiningCase, settings: Section) -> dict[str, Job]:
    jobs = {}
    for ratio, (loading, interface) in product(_RADIUS_RATIOS, _CASES):
        arguments = _arguments(case, ratio, loading=loading, interface=interface)
        jobs[f"{ratio} {loading} {interface}"] = Job(hoop_stresses, {"arguments": arguments})
    for sweep in _SWEEPS:
        points = [_arguments(case, **sweep.fixed, **{sweep.varied: value}) for value in sweep.marked]
        jobs[sweep.title] = Job(support_stiffnesses, {"points": points}, seconds=0.2)
    return jobs


def _hoop_stress(case: LiningCase, radius_ratio: float, loading: str, interface: str) -> np.ndarray:
    """The closed form's hoop stress over p, with a row for the inner face and one for the outer."""
    arguments = _arguments(case, radius_ratio, loading=loading, interface=interface)
    fields = lining.solve(**arguments).lining(radius=_faces(arguments), angle=_ANGLES)
    return fields.hoop_stress / arguments["vertical_stress"]


def _stiffnesses(case: LiningCase, **changes: Any) -> np.ndarray:
    """The closed form's KT, KL and KE, along the first axis."""
    opening = lining.solve(**_arguments(case, **changes))
    return np.array([getattr(opening, name) for name in STIFFNESSES])


def _check_hoop_stress(case: LiningCase, results: Mapping[str, Result]) -> Findings:
    marked = slice(None, None, 5)
    columns = []
    errors = []
    for ratio in _RADIUS_RATIOS:
        inner: list[Layer] = []
        outer: list[Layer] = []
        differences: list[Layer] = [Level(y=0)]
        for color, (loading, interface) in enumerate(_CASES):
            closed = _hoop_stress(case, ratio, loading, interface)
            model = np.array(results[f"{ratio} {loading} {interface}"]["hoop_stress"]) / case.ground.axis_stress
            error = (model - closed) / np.abs(closed).max()
            errors.append(error)
            label = f"{loading}, {interface}"
            for face, layers in enumerate((inner, outer)):
                layers.append(Line(x=_ANGLES, y=closed[face], label=label, color=color, dashes=DASHES[color]))
                layers.append(Markers(x=_ANGLES[marked], y=model[face, marked], color=color))
            differences.append(Markers(x=np.tile(_ANGLES[marked], 2), y=-error[:, marked].ravel(), color=color))
        columns.append(
            [
                Panel(layers=inner, title=f"a/b = {ratio}", y_label="hoop stress, inner face / p", height=0.8),
                Panel(layers=outer, y_label="hoop stress, outer face / p", height=0.8),
                Panel(
                    layers=differences,
                    x_label="angle from the crown [deg]",
                    y_label="(formula − FEM) / peak",
                    height=0.5,
                ),
            ]
        )
    comparison = verify("hoop stress against FEM", value=errors, scale_name="peak", tolerance=case.tolerances["fields"])
    caption = "Hoop stress around the lining in the four cases: the closed form as lines, the FEM as markers."
    panels = [panel for row in zip(*columns, strict=True) for panel in row]
    figure = Figure(name="hoop-stress", caption=caption, panels=panels, columns=2, share_x=True)
    return Findings([comparison], figures=[figure])


def _sweep_panels(case: LiningCase, sweep: Sweep, closed: np.ndarray, model: np.ndarray) -> tuple[Panel, Panel]:
    """The three stiffnesses, and the differences below. `closed` and `model` are those at the sweep's markers."""
    curves = _stiffnesses(case, **sweep.fixed, **{sweep.varied: sweep.curve})
    lines = []
    markers = []
    differences: list[Layer] = [Level(y=0)]
    for row, label in enumerate(_STIFFNESS_LABELS):
        lines.append(Line(x=sweep.curve, y=curves[row], label=label, color=row, dashes=DASHES[row]))
        markers.append(Markers(x=sweep.marked, y=model[row], color=row))
        differences.append(Markers(x=sweep.marked, y=closed[row] - model[row], color=row))
    axis: dict[str, Any]
    if sweep.varied == "modulus_ratio":
        x_label = "Ē/E"
        axis = {"x_log": True, "x_limits": (0.7, 1400.0)}
    else:
        x_label = "a/b"
        margin = 0.04 * np.ptp(sweep.curve)
        axis = {"x_limits": (sweep.curve[0] - margin, 1 + margin)}
    return (
        Panel(layers=[*lines, *markers], title=sweep.title, y_label="support stiffness", height=0.8, **axis),
        Panel(layers=differences, x_label=x_label, y_label="formula − FEM", height=0.45, **axis),
    )


def _check_stiffnesses(case: LiningCase, results: Mapping[str, Result]) -> Findings:
    closed = [_stiffnesses(case, **sweep.fixed, **{sweep.varied: sweep.marked}) for sweep in _SWEEPS]
    model = [np.array(results[sweep.title]["values"]) for sweep in _SWEEPS]
    comparison = verify("stiffnesses against FEM", value=model, reference=closed, tolerance=case.tolerances["fields"])
    upper, lower = zip(*map(partial(_sweep_panels, case), _SWEEPS, closed, model), strict=True)
    caption = "Support stiffnesses, under excavation unless noted: the closed form as lines, the FEM as markers."
    panels = [*upper[:3], *lower[:3], *upper[3:], *lower[3:]]
    return Findings([comparison], figures=[Figure(name="stiffness", caption=caption, panels=panels, columns=3)])


def _against_stated(name: str, values: np.ndarray, low: Any, high: Any, *, band: Tolerance) -> Comparison:
    """A range that the paper's text states, compared by the farthest value outside it."""
    reference = np.clip(values, low, high)
    return validate(name, value=values, reference=reference, scale=1, scale_name="1", band=band, basis=_ITS_PAPER)


def _span(values: np.ndarray) -> str:
    return f"{values.min():.2f} to {values.max():.2f}"


def _check_stated_stiffnesses(case: LiningCase) -> Findings:
    """What the paper's text says of the support stiffnesses."""
    solid = _stiffnesses(case, **_ALIKE, radius_ratio=0, loading="external")
    unlined_external = _stiffnesses(case, radius_ratio=1, loading="external")
    unlined_excavated = _stiffnesses(case, radius_ratio=1, loading="excavation")
    limits = verify(
        "limits a = 0 and a = b",
        value=[*solid, *unlined_external, unlined_excavated[1]],
        reference=[1, 1, 0, *unlined_excavated, 0],
        tolerance=case.tolerances["limit"],
        basis=_ITS_PAPER,
    )
    soft_total, soft_lining, soft_ground = _stiffnesses(
        case, radius_ratio=np.linspace(0.9, 1, 11), modulus_ratio=np.c_[1:11], ground_poisson_ratio=0.4
    )
    stiff_total, _, stiff_ground = _stiffnesses(
        case, radius_ratio=np.linspace(0.9, 0.96, 7), modulus_ratio=100, ground_poisson_ratio=np.c_[[0.2, 0.4]]
    )
    stated = partial(_against_stated, band=case.tolerances["stated_stiffness"])
    stated_peaks = [0.35, 0.2]
    comparisons = [
        limits,
        stated("KE is 0.13-0.17", soft_ground, 0.13, 0.17),
        stated(
            "KT and KL reach 0.35 and 0.2", np.array([soft_total.max(), soft_lining.max()]), stated_peaks, stated_peaks
        ),
        stated("KT reaches 0.8-0.9, ν 0.2", stiff_total[0], 0.8, 0.9),
        stated("KT reaches 0.8-0.9, ν 0.4", stiff_total[1], 0.8, 0.9),
        stated("KE is about 0.1", stiff_ground, 0.1, 0.1),
    ]
    statement = (
        f"At Ē/E = 100 and a/b = 0.90 to 0.96, the total support stiffness KT is {_span(stiff_total[0])} for ν = 0.2 "
        f"and {_span(stiff_total[1])} for ν = 0.4, where the paper says 0.8 to 0.9. The ground's part KE is "
        f"{_span(stiff_ground)}, where it says about 0.1."
    )
    return Findings(comparisons, [statement])


def _check_stated_hoop_stress(case: LiningCase) -> Findings:
    """What the paper's text says of the hoop stress in a thin lining."""
    stresses = {(loading, interface): _hoop_stress(case, 0.98, loading, interface) for loading, interface in _CASES}
    side_over_crown = {key: stress[:, -1] / stress[:, 0] for key, stress in stresses.items()}
    full_slip = np.array([side_over_crown["external", "full-slip"], side_over_crown["excavation", "full-slip"]])
    excavated = side_over_crown["excavation", "no-slip"]
    external = side_over_crown["external", "no-slip"]
    every_stress = np.array(list(stresses.values()))
    stated = partial(_against_stated, band=case.tolerances["stated_ratio"])
    comparisons = [
        validate(
            "hoop stress is compressive",
            value=every_stress,
            reference=0,
            scale=every_stress.max(),
            scale_name="peak",
            side="at least",
            band=case.tolerances["limit"],
            basis=_ITS_PAPER,
        ),
        stated("side/crown is 1, full slip", full_slip, 1, 1),
        stated("side/crown is 2-3, excavation", excavated, 2, 3),
        stated("side/crown is 2-3, external", external, 2, 3),
    ]
    statement = (
        f"Without slip at a/b = 0.98, the hoop stress on a face is {_span(excavated)} times as large at the springline "
        f"as at the crown under excavation, and {_span(external)} times under external load. The paper says 2 to 3."
    )
    return Findings(comparisons, [statement])


def assess(case: LiningCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    return (
        _check_hoop_stress(case, results)
        + _check_stiffnesses(case, results)
        + _check_stated_stiffnesses(case)
        + _check_stated_hoop_stress(case)
    )


STUDY = Study(
    plan=plan,
    assess=assess,
    tolerances=["fields", "limit", "stated_stiffness", "stated_ratio"],
    basis=Basis("model", "Kiyama", "FEM", swapped=True),
)
