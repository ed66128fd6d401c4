"""The closed forms of any shaft case, against polygons of forces and a search of their own."""

import math
from collections.abc import Mapping
from functools import partial

import numpy as np
from scipy.integrate import tanhsinh

from analytic import shaft
from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Comparison, Findings, verify
from benchmarks.core.job import Result
from benchmarks.core.plots import comparison_panels, side_by_side
from benchmarks.core.study import Study
from benchmarks.problems.shaft.case import Bolts, ShaftCase, stage_depths, wall_inputs
from benchmarks.problems.shaft.formulas import bolted_ring, closed_values, details, least_length, stage_table
from benchmarks.problems.shaft.statics import cone_thrust, ring_safety

_MOST_STAGES = 12


def _or_jaky(ratio: float | None, angle: float) -> float:
    return 1 - math.sin(math.radians(angle)) if ratio is None else ratio


def _thrust(case: ShaftCase, radius: float, depth: float, friction: float, wall: float) -> float:
    hoop = _or_jaky(case.ground.hoop_ratio, friction)
    return cone_thrust(
        radius=radius, depth=depth, unit_weight=case.ground.unit_weight, friction=friction, wall=wall, hoop=hoop
    )


def _ring(case: ShaftCase, bolts: Bolts, depth: float, length: float) -> tuple[float, float]:
    """Ph and Fs."""
    ground = case.ground
    residual = ground.friction_angle if ground.residual_friction_angle is None else ground.residual_friction_angle
    wall = residual if bolts.wall_friction_angle is None else bolts.wall_friction_angle
    thrust = _thrust(case, case.shaft.radius + length, depth, residual, wall)
    if not thrust:
        return 0.0, math.inf
    return thrust, ring_safety(
        radius=case.shaft.radius,
        length=length,
        depth=depth,
        unit_weight=ground.unit_weight,
        cohesion=ground.cohesion,
        plan=bolts.plan_angle,
        peak=ground.friction_angle,
        wall=wall,
        lateral=_or_jaky(bolts.lateral_ratio, ground.friction_angle),
        thrust=thrust,
    )


def _bolt_checks(case: ShaftCase, bolts: Bolts) -> list[Comparison]:
    depths = stage_depths(case)[:: -math.ceil(case.shaft.stages / _MOST_STAGES)]
    ring = bolted_ring(case, bolts, depths)
    least = least_length(case, bolts, depths)
    check = partial(verify, tolerance=case.tolerances["statics"])
    comparisons = []
    if np.isfinite(ring.ring_thrust).all():
        thrusts, factors = np.transpose([_ring(case, bolts, depth, bolts.effective_length) for depth in depths])
        scale = thrusts.max() or case.ground.unit_weight * case.shaft.radius**2
        comparisons.append(
            check("ring thrust", value=ring.ring_thrust, reference=thrusts, scale=scale, scale_name="peak", unit="N/m")
        )
        if (loaded := thrusts > 0).any():
            value, reference = ring.safety_factor[loaded], factors[loaded]
            comparisons.append(
                check(
                    "safety factor",
                    value=value,
                    reference=reference,
                    scale=np.maximum(reference, 1),
                    scale_name="Fs, at least 1",
                )
            )
    needed = [
        (depth, length) for depth, length in zip(depths, least.effective_length, strict=True) if 0 < length < math.inf
    ]
    if needed:
        reached, target = [_ring(case, bolts, *pair)[1] for pair in needed], bolts.target_safety_factor
        comparisons.append(
            check("Fs at the least length", value=reached, reference=target, scale=target, scale_name="target")
        )
    return comparisons


def assess(case: ShaftCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    inputs, depth, warnings = wall_inputs(case), case.shaft.depth, closed_values(case)[1]
    depths = np.linspace(0, depth, 25)
    wall = shaft.prater(**inputs, depth=depths)
    if np.isinf(wall.thrust).any():
        return Findings([], ["The thrust has no bound, so there is nothing to compare."], warnings=warnings)
    thrusts = np.array([_thrust(case, case.shaft.radius, level, case.ground.friction_angle, 0) for level in depths])
    peak = thrusts.max() or case.ground.unit_weight * case.shaft.radius**2
    check = partial(verify, scale=peak, scale_name="peak", unit="N/m", tolerance=case.tolerances["statics"])
    valid = np.flatnonzero(wall.in_range)
    summed = tanhsinh(
        lambda level: shaft.prater(**inputs, depth=np.abs(level)).pressure, 0, depths[valid], rtol=1e-11, minlevel=5
    )
    comparisons = [
        check("wall thrust", value=wall.thrust, reference=thrusts),
        check("integral of the pressure", value=summed.integral, reference=thrusts[valid]),
    ]
    pair = comparison_panels(
        x=depths,
        reference=wall.thrust / 1e3,
        model=thrusts / 1e3,
        scale=peak / 1e3,
        x_label="depth [m]",
        y_label="thrust on a smooth wall [kN/m]",
        difference_label="difference / peak",
        model_label="polygons of forces",
    )
    figures = [
        side_by_side("thrust", "Prater's thrust against a numerical search over cones.", [pair]),
        *details(case).figures,
    ]
    limit = shaft.limit_depth(radius=1, friction_angle=case.ground.friction_angle, hoop_ratio=case.ground.hoop_ratio)
    statements, tables = [], []
    if np.isfinite(limit):
        statements.append(f"Prater's range ends at h/r = {limit:.2f}; this shaft has {depth / case.shaft.radius:.2f}.")
    if case.bolts:
        comparisons += _bolt_checks(case, case.bolts)
        tables.append(stage_table(case, case.bolts))
    return Findings(comparisons, statements, figures, tables, warnings)


STUDY = Study(
    assess=assess,
    tolerances=["statics"],
    title="Shaft closed forms against their statics",
    source="Nishimura, Yamamoto and Konda, eqs 7-13, after Prater",
    basis=Basis("coding", "the formula", "its own statics"),
)
