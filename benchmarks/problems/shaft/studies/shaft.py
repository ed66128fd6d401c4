"""The closed forms of any shaft case, against polygons of forces and a search of their own."""

import math
from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.integrate import tanhsinh

from analytic import shaft
from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Comparison, Findings, verify
from benchmarks.core.job import Result
from benchmarks.core.plots import side_by_side
from benchmarks.core.study import Study
from benchmarks.problems._limit.case import unless_dry_and_uniform
from benchmarks.problems._shared.comparisons import depth_panels
from benchmarks.problems.shaft.case import Bolts, ShaftCase, hoop_ratios, stage_depths, wall_inputs
from benchmarks.problems.shaft.formulas import bolted_ring, closed_values, details, least_length, stage_table
from benchmarks.problems.shaft.statics import cone_thrust, ring_safety

_MOST_STAGES = 12
"""Of more stages than this, only some are checked."""


class RingStatics(NamedTuple):
    """The bolted ring by polygons of forces."""

    thrust: float
    safety_factor: float


def _stated_or_at_rest(ratio: float | None, friction_angle: float) -> float:
    """A stress ratio of the case, or Jaky's if it states none."""
    return hoop_ratios(friction_angle)["K0"] if ratio is None else ratio


def _cone_thrust(case: ShaftCase, radius: float, depth: float, friction: float, wall: float) -> float:
    hoop = _stated_or_at_rest(case.ground.hoop_ratio, friction)
    return cone_thrust(
        radius=radius, depth=depth, unit_weight=case.ground.unit_weight, friction=friction, wall=wall, hoop=hoop
    )


def _thrust_scale(case: ShaftCase, thrusts: np.ndarray) -> float:
    """The largest thrust, or γr² if there is none."""
    return thrusts.max() or case.ground.unit_weight * case.shaft.radius**2


def _ring_statics(case: ShaftCase, bolts: Bolts, depth: float, length: float) -> RingStatics:
    ground = case.ground
    residual = ground.friction_angle if ground.residual_friction_angle is None else ground.residual_friction_angle
    wall = residual if bolts.wall_friction_angle is None else bolts.wall_friction_angle
    thrust = _cone_thrust(case, case.shaft.radius + length, depth, residual, wall)
    if not thrust:
        return RingStatics(thrust=0.0, safety_factor=math.inf)
    safety_factor = ring_safety(
        radius=case.shaft.radius,
        length=length,
        depth=depth,
        unit_weight=ground.unit_weight,
        cohesion=ground.cohesion,
        plan=bolts.plan_angle,
        peak=ground.friction_angle,
        wall=wall,
        lateral=_stated_or_at_rest(bolts.lateral_ratio, ground.friction_angle),
        thrust=thrust,
    )
    return RingStatics(thrust, safety_factor)


def _ring_checks(case: ShaftCase, bolts: Bolts, depths: np.ndarray) -> list[Comparison]:
    """The thrust on the case's own ring, and its safety factor."""
    ring = bolted_ring(case, bolts, depths)
    if not np.isfinite(ring.ring_thrust).all():
        return []
    check = partial(verify, tolerance=case.tolerances["statics"])
    thrusts, factors = np.transpose([_ring_statics(case, bolts, depth, bolts.effective_length) for depth in depths])
    scale = _thrust_scale(case, thrusts)
    comparisons = [
        check("ring thrust", value=ring.ring_thrust, reference=thrusts, scale=scale, scale_name="peak", unit="N/m")
    ]
    loaded = thrusts > 0
    if loaded.any():
        comparisons.append(
            check(
                "safety factor",
                value=ring.safety_factor[loaded],
                reference=factors[loaded],
                scale=np.maximum(factors[loaded], 1),
                scale_name="Fs, at least 1",
            )
        )
    return comparisons


def _least_length_checks(case: ShaftCase, bolts: Bolts, depths: np.ndarray) -> list[Comparison]:
    """Bolts of the least length must give just the target safety factor, wherever any are needed."""
    lengths = least_length(case, bolts, depths).effective_length
    reached = [
        _ring_statics(case, bolts, depth, length).safety_factor
        for depth, length in zip(depths, lengths, strict=True)
        if 0 < length < math.inf
    ]
    if not reached:
        return []
    target = bolts.target_safety_factor
    check = partial(verify, tolerance=case.tolerances["statics"])
    return [check("Fs at the least length", value=reached, reference=target, scale=target, scale_name="target")]


def check_bolts(case: ShaftCase, bolts: Bolts) -> Findings:
    """The bolted ring against its statics, from the last stage upward."""
    depths = stage_depths(case)[:: -math.ceil(case.shaft.stages / _MOST_STAGES)]
    comparisons = [*_ring_checks(case, bolts, depths), *_least_length_checks(case, bolts, depths)]
    return Findings(comparisons, tables=[stage_table(case, bolts)])


def _check_wall(case: ShaftCase, depths: np.ndarray, wall: shaft.WallLoad) -> Findings:
    """Prater's thrust, and the integral of his pressure, against a search over cones."""
    angle = case.ground.friction_angle
    thrusts = np.array([_cone_thrust(case, case.shaft.radius, depth, angle, wall=0) for depth in depths])
    peak = _thrust_scale(case, thrusts)

    def pressure(depth: np.ndarray) -> np.ndarray:
        return shaft.prater(**wall_inputs(case), depth=np.abs(depth)).pressure

    integrals = tanhsinh(pressure, 0, depths[wall.in_range], rtol=1e-11, minlevel=5).integral
    check = partial(verify, scale=peak, scale_name="peak", unit="N/m", tolerance=case.tolerances["statics"])
    comparisons = [
        check("wall thrust", value=wall.thrust, reference=thrusts),
        check("integral of the pressure", value=integrals, reference=thrusts[wall.in_range]),
    ]
    panels = depth_panels(
        depths,
        wall.thrust,
        thrusts,
        peak,
        y_label="thrust on a smooth wall [kN/m]",
        numerical_label="polygons of forces",
    )
    figure = side_by_side("thrust", "Prater's thrust against a numerical search over cones.", [panels])
    return Findings(comparisons, figures=[figure])


def describe_shaft(case: ShaftCase) -> Findings:
    """The closed forms with depth, their warnings, and the depth at which Prater's range ends."""
    limit = shaft.limit_depth(radius=1, friction_angle=case.ground.friction_angle, hoop_ratio=case.ground.hoop_ratio)
    statements = []
    if np.isfinite(limit):
        statements.append(
            f"Prater's range ends at a depth of {limit:.2f} radii, and this shaft is "
            f"{case.shaft.depth / case.shaft.radius:.2f} radii deep."
        )
    _, warnings = closed_values(case)
    return Findings((), statements, details(case).figures, warnings=warnings)


def assess(case: ShaftCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    depths = np.linspace(0, case.shaft.depth, 25)
    wall = shaft.prater(**wall_inputs(case), depth=depths)
    if np.isinf(wall.thrust).any():
        _, warnings = closed_values(case)
        return Findings([], ["The thrust has no bound, so there is nothing to compare."], warnings=warnings)
    findings = _check_wall(case, depths, wall) + describe_shaft(case)
    if case.bolts:
        findings += check_bolts(case, case.bolts)
    return findings


STUDY = Study(
    assess=assess,
    tolerances=["statics"],
    title="Shaft closed forms against their statics",
    source="Nishimura, Yamamoto and Konda, eqs 7-13, after Prater",
    basis=Basis("coding", "the formula", "its own statics"),
    declines=unless_dry_and_uniform,
)
