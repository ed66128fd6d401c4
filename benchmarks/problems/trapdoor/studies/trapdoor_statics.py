"""The closed forms of any trapdoor case against their own statics."""

import math
from collections.abc import Mapping
from functools import partial

import numpy as np
from scipy.integrate import quad

from analytic import trapdoor
from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Comparison, Findings, verify
from benchmarks.core.job import Result
from benchmarks.core.plots import Figure
from benchmarks.core.study import Study
from benchmarks.problems._limit.case import unless_dry_and_uniform
from benchmarks.problems._shared.column import column_pressure
from benchmarks.problems._shared.comparisons import depth_panels
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.formulas import closed_values, details, door_load, redistribution

# A rising door's pressure is checked until it has grown by exp(40), far past any meaning.
_MOST_GROWTH = 40


def integrated(case: TrapdoorCase, depths: np.ndarray) -> np.ndarray:
    """The mean pressure above the door by numerical integration."""
    return column_pressure(
        depths,
        width=case.door.width,
        lateral_ratio=case.ground.lateral_ratio_above,
        circle=case.door.shape == "circle",
        rising=case.door.direction == "up",
        **case.ground.model_dump(include={"unit_weight", "friction_angle", "cohesion", "surcharge"}),
    )


def _checked_depth(case: TrapdoorCase) -> float:
    """The whole cover, unless the pressure over a rising door grows too fast for that."""
    if case.door.direction == "down":
        return case.door.cover
    friction = case.ground.lateral_ratio_above * math.tan(math.radians(case.ground.friction_angle))
    growth = 4 * friction * case.door.cover / case.door.width
    return case.door.cover / max(1, growth / _MOST_GROWTH)


def _mean_of_tamuras_distribution(case: TrapdoorCase, cover: float, peak: float) -> float:
    """The mean pressure across a rising strip, by quadrature."""
    width = case.door.width
    ground = case.ground.model_dump(include={"unit_weight", "friction_angle", "lateral_ratio_above"})

    def pressure(share: float) -> np.ndarray:
        return trapdoor.tamura_distribution(width=width, cover=cover, position=share * width / 2, **ground)

    # The excess gathers at the edge when friction is low.
    breaks = 1 - np.geomspace(1e-11, 0.1, 11)
    return quad(pressure, 0, 1, points=breaks, epsabs=1e-11 * peak)[0]


def check_closed_form(case: TrapdoorCase) -> Findings:
    """The slice equation integrated numerically, and the balance of the distributions."""
    door = case.door
    ground = case.ground
    bottom = _checked_depth(case)
    depths = np.unique(bottom * np.linspace(0, 1, 49))
    closed = door_load(case, cover=depths).pressure
    numerical = integrated(case, depths)
    peak = numerical.max() or ground.unit_weight * door.width
    check = partial(verify, scale=peak, scale_name="peak", unit="Pa", tolerance=case.tolerances["statics"])
    comparisons = [check("slice equation", value=closed, reference=numerical)]
    if door.shape == "strip" and door.direction == "down":
        comparisons.append(shed_load_balance(case, numerical[-1]))
    elif door.shape == "strip" and bottom > 0 and not ground.cohesion and not ground.surcharge:
        mean = _mean_of_tamuras_distribution(case, bottom, peak)
        comparisons.append(check("mean of Tamura's distribution", value=mean, reference=numerical[-1]))
    panels = depth_panels(
        depths,
        closed,
        numerical,
        peak,
        y_label="mean pressure above the door [kPa]",
        numerical_label="slice equation, integrated",
    )
    figure = Figure(name="slices", caption="The closed form against its slice equation.", panels=panels, share_x=True)
    _, warnings = closed_values(case)
    return Findings(comparisons, figures=[*details(case).figures, figure], warnings=warnings)


def shed_load_balance(case: TrapdoorCase, door_pressure: float, zone_width: float = math.inf) -> Comparison:
    """What the sides gain, by quadrature, against what the door has lost."""
    base = redistribution(case, zone_width=zone_width)
    width = case.door.width
    overburden = case.ground.unit_weight * case.door.cover + case.ground.surcharge
    scale = width * (overburden or case.ground.unit_weight * width)

    def excess(distance: float) -> np.ndarray:
        return base.pressure_beside(distance=distance) - overburden

    if base.decay_length:
        reach = min(40 * float(base.decay_length), zone_width)
        gain = quad(excess, 0, reach, epsabs=1e-11 * scale)[0]
    else:
        # The whole excess is then a line load on the door's edge, which no quadrature finds.
        gain = width * float(base.mean_pressure(start=width / 2, end=3 * width / 2) - overburden)
    return verify(
        "force balance",
        value=2 * gain,
        reference=width * (overburden - door_pressure),
        scale=scale,
        scale_name="D (γH + q)",
        unit="N/m",
        tolerance=case.tolerances["statics"],
    )


def assess(case: TrapdoorCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    return check_closed_form(case)


STUDY = Study(
    assess=assess,
    tolerances=["statics"],
    title="Trapdoor closed forms against their statics",
    source="Kikumoto, Kimura, Kishida and Tamura, eqs 1-28",
    basis=Basis("coding", "the formula", "its own statics"),
    declines=unless_dry_and_uniform,
)
