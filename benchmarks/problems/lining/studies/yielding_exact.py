"""The model of ground that yields, against three known answers.

Strong ground must give the elastic FEM's answers, an even stress those of the ground reaction's FEM, and unlined
clay Galin's ellipse.
"""

import math
from collections.abc import Mapping
from itertools import product
from typing import Any, Literal

import numpy as np
from pydantic import Field

from benchmarks.core.case import Angle, Number, Section
from benchmarks.core.findings import Basis, Comparison, Findings, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Line
from benchmarks.core.study import Study
from benchmarks.problems._shared.water import WATER_UNIT_WEIGHT
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import ANGLES, unit_of
from benchmarks.problems.lining.judge import run_fem
from benchmarks.problems.lining.yielding import LABEL, run_yielding, zone_figure, zone_of

_STRONG = 1e6
"""A cohesion, in vertical stresses, under which nothing yields."""
_ELASTIC_FIELDS = ("thrust", "moment", "wall_displacement")
_RADII = ("plastic_radius_crown", "plastic_radius_springline")


class Settings(Section):
    interfaces: list[Literal["no-slip", "full-slip"]] = Field(default_factory=list)
    """Of the strong ground; by default the case's."""
    depths: list[Number] = Field(default_factory=list)
    """In radii. The strong ground is also solved under a surface at these, with the water table at the crown."""
    dilation_angles: list[Angle] = Field(default_factory=list)
    releases: list[Number] = Field(default_factory=list)
    """With the dilation angles, under an even stress; by default the case's."""
    galin: list[tuple[Number, Number]] = Field(default=[(3.8, 0.2)])
    """The mean stress over the clay's strength c, and β = (σv − σh)/2c."""


def strong_ground(*, arguments: dict[str, Any]) -> Result:
    strength = {"friction_angle": 0.0, "cohesion": _STRONG * arguments["vertical_stress"]}
    model = run_yielding(arguments | strength, None)
    return {"model": model.ring(angle=ANGLES), "elastic": run_fem(arguments, {}, estimate=False).ring(angle=ANGLES)}


def even_stress(*, arguments: dict[str, Any]) -> Result:
    from fem.ground_reaction import Lining, MohrCoulomb, Opening, excavate

    ring = Lining(
        thickness=arguments["thickness"],
        modulus=arguments["lining_modulus"],
        poisson_ratio=arguments["lining_poisson_ratio"],
        release=arguments["release"],
    )
    opening = Opening(
        radius=arguments["outer_radius"],
        initial_stress=arguments["vertical_stress"],
        modulus=arguments["ground_modulus"],
        poisson_ratio=arguments["ground_poisson_ratio"],
        strength=MohrCoulomb(friction_angle=arguments["friction_angle"], cohesion=arguments["cohesion"]),
        dilation_angle=arguments["dilation_angle"],
        lining=ring,
    )
    line = excavate(opening)
    expected = {
        "thrust": line.support_pressure.value * opening.radius,
        "wall_displacement": line.wall_displacement.value,
        "plastic_radius": line.plastic_radius.value,
    }
    quantities = run_yielding(arguments, None).quantities
    model = {name: [quantities[f"{name}_crown"], quantities[f"{name}_springline"]] for name in expected}
    return {"model": model, "expected": expected}


def unlined_clay(*, arguments: dict[str, Any]) -> Result:
    result = run_yielding(arguments, None)
    return {"radii": [result.quantities[name] for name in _RADII], "zone": zone_of(result)}


def _strong_cases(case: LiningCase, settings: Settings) -> dict[str, dict[str, Any]]:
    arguments = case.arguments()
    radius = arguments["outer_radius"]
    places: dict[str, dict[str, float]] = {"deep": {}}
    for depth in settings.depths:
        water = {"water_depth": (depth - 1) * radius, "water_unit_weight": WATER_UNIT_WEIGHT}
        weight = {"axis_depth": depth * radius, "vertical_stress": 2 * WATER_UNIT_WEIGHT * depth * radius}
        places[f"{depth:g} radii deep under water"] = water | weight
    return {
        f"strong ground, {place}, {interface}": arguments | places[place] | {"interface": interface}
        for place, interface in product(places, settings.interfaces or [case.lining.interface])
    }


def _even_cases(case: LiningCase, settings: Settings) -> dict[str, dict[str, Any]]:
    arguments = case.arguments() | case.ground.strength() | {"lateral_ratio": 1.0}
    dilations = settings.dilation_angles or [arguments["dilation_angle"]]
    return {
        f"k = 1, ψ {dilation:g}°, release {release:g}": arguments | {"dilation_angle": dilation, "release": release}
        for dilation, release in product(dilations, settings.releases or [arguments["release"]])
    }


def _galin_name(overload: float, unevenness: float) -> str:
    return f"Galin, p/c {overload:g}, β {unevenness:g}"


def _galin_cases(case: LiningCase, settings: Settings) -> dict[str, dict[str, Any]]:
    """The clay is incompressible, so that the stress along the tunnel stays between the other two."""
    arguments = case.arguments() | {"thickness": 0.0, "ground_poisson_ratio": 0.5, "friction_angle": 0.0}
    return {
        _galin_name(overload, unevenness): arguments
        | {
            "cohesion": arguments["vertical_stress"] / (overload + unevenness),
            "lateral_ratio": (overload - unevenness) / (overload + unevenness),
        }
        for overload, unevenness in settings.galin
    }


def plan(case: LiningCase, settings: Settings) -> dict[str, Job]:
    if not case.ground.has_strength or case.ground.axis_depth or case.ground.water_pressure:
        raise ValueError("this study starts from a deep tunnel in dry ground that has a strength")
    kinds = {strong_ground: _strong_cases, even_stress: _even_cases, unlined_clay: _galin_cases}
    return {
        name: Job(function, {"arguments": arguments}, seconds=1.5)
        for function, cases in kinds.items()
        for name, arguments in cases(case, settings).items()
    }


def galin_half_axes(radius: float, overload: float, unevenness: float) -> tuple[float, float]:
    """At the crown and at the springline: r (1 ∓ β), with r = a exp(p/2c − 1/2)."""
    mean = radius * math.exp((overload - 1) / 2)
    return mean * (1 - unevenness), mean * (1 + unevenness)


def _compared(name: str, field: str, value: Any, reference: Any, case: LiningCase, kind: str) -> Comparison:
    judge = {"elastic": "elastic FEM", "even": "ground reaction's FEM", "galin": "Galin's solution"}[kind]
    return verify(
        f"{name}: {field}",
        value=value,
        reference=reference,
        scale=np.abs(reference).max() if kind == "elastic" else np.abs(reference),
        scale_name="peak" if kind == "elastic" else "known value",
        tolerance=case.tolerances[kind],
        unit=unit_of(field),
        basis=Basis("self", LABEL, judge),
    )


def _galin_figure(name: str, zone: Mapping[str, Any], half_axes: tuple[float, float]) -> Figure:
    angle = np.linspace(0, np.pi / 2, 46)
    crown, springline = half_axes
    ellipse = Line(x=springline * np.sin(angle), y=crown * np.cos(angle), label="Galin's ellipse", color="black")
    (panel,) = zone_figure(zone).panels
    panel = panel.model_copy(update={"layers": [*panel.layers, ellipse]})
    return Figure(name="galin", caption=f"{name}: the FEM's yielded zone in unlined clay.", panels=[panel])


def assess(case: LiningCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    comparisons = []
    for name in (name for name in _strong_cases(case, settings) if name in results):
        model, elastic = results[name]["model"], results[name]["elastic"]
        comparisons += [
            _compared(name, field, model[field], elastic[field], case, "elastic") for field in _ELASTIC_FIELDS
        ]
    for name in (name for name in _even_cases(case, settings) if name in results):
        model, expected = results[name]["model"], results[name]["expected"]
        comparisons += [_compared(name, field, model[field], expected[field], case, "even") for field in expected]
    figures = []
    for overload, unevenness in settings.galin:
        if (name := _galin_name(overload, unevenness)) in results:
            half_axes = galin_half_axes(case.shape()["outer_radius"], overload, unevenness)
            comparisons.append(_compared(name, "plastic_radius", results[name]["radii"], half_axes, case, "galin"))
            figures = [_galin_figure(name, results[name]["zone"], half_axes)]
    return Findings(comparisons, figures=figures)


STUDY = Study(
    plan=plan, assess=assess, settings=Settings, tolerances=["elastic", "even", "galin"], basis=Basis("self", LABEL)
)
