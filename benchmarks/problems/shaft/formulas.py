"""The shaft's formulas."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analytic import shaft
from benchmarks.core.findings import Table
from benchmarks.core.formula import Formula
from benchmarks.core.plots import Figure, Layer, Level, Line, Panel
from benchmarks.core.solution import Details, Solution, finite
from benchmarks.problems.shaft.case import Bolts, ShaftCase, ring_inputs, stage_depths, wall_inputs
from benchmarks.problems.shaft.limit import COLLAPSE

Values = dict[str, tuple[Any, str]]
"""Each quantity's value and unit, by its name."""

_UNJUDGED = (
    "No numerical model judges the bolted ring's thrust, safety factor or least length, so they are unchecked here. "
    "Their only evidence is the paper's model tests, some of which collapsed where the method says that they stand: "
    "see `tunnelcheck run nishimura`."
)
_DRAINED = "bolts hold back no water, so it is for a shaft above the water table"


def _no_ring(case: ShaftCase) -> str | None:
    """Why Nishimura's ring does not apply, if it does not."""
    if case.bolts is None:
        return "it needs a [bolts] table"
    return _DRAINED if case.water_pressure else None


def bolted_ring(case: ShaftCase, bolts: Bolts, depth: ArrayLike) -> shaft.BoltedRing:
    """The ring that the case's bolts bind, when the shaft has reached these depths."""
    return shaft.bolted_ring(**ring_inputs(case, bolts), depth=depth, effective_length=bolts.effective_length)


def least_length(case: ShaftCase, bolts: Bolts, depth: ArrayLike, *, on_the_way_down: bool = False) -> shaft.BoltLength:
    """The shortest bolts that give the target safety factor: at these depths, or all the way down to them."""
    return shaft.least_bolt_length(
        **ring_inputs(case, bolts),
        depth=depth,
        safety_factor=bolts.target_safety_factor,
        dead_length=bolts.dead_length or 0,
        on_the_way_down=on_the_way_down,
    )


def _wall_values(case: ShaftCase) -> tuple[Values, list[str]]:
    """Prater's load on the unbolted wall at full depth, and its warnings."""
    wall = shaft.prater(**wall_inputs(case), depth=case.shaft.depth)
    depth = case.shaft.depth
    values: Values = {"wall_thrust": (wall.thrust, "N/m"), "wall_pressure": (wall.pressure, "Pa")}
    if case.is_wet:
        water = COLLAPSE.water(case)
        values = {
            "wall_thrust": (wall.thrust + water, "N/m"),
            "wall_pressure": (wall.pressure + case.profile.water_on_wall(depth, depth), "Pa"),
            "water_force": (water, "N/m"),
        }
    return values, list(wall.warnings)


def _ring_values(case: ShaftCase, bolts: Bolts) -> tuple[Values, list[str]]:
    """The bolted ring at full depth with the least length of its bolts, and the warnings."""
    depth = case.shaft.depth
    ring = bolted_ring(case, bolts, depth)
    least = least_length(case, bolts, depth, on_the_way_down=True)
    values: Values = {"ring_thrust": (ring.ring_thrust, "N/m"), "safety_factor": (ring.safety_factor, "")}
    warnings = [*ring.warnings, *least.warnings, *_weaker_stage_warnings(case, bolts)]
    if not least.in_range:
        return values, [*warnings, "The least length is left out: Prater's range ends above the base of this shaft."]
    values["least_effective_length"] = (least.effective_length, "m")
    if bolts.dead_length is not None:
        values["least_bolt_length"] = (least.bolt_length, "m")
    if least.depth is not None and least.depth < 0.95 * depth:
        warnings.append(f"The least length is that needed on the way down, at {least.depth:.3g} m.")
    return values, warnings


def _ignored_inputs(case: ShaftCase) -> list[str]:
    """A warning for each input of the case that the formulas ignore."""
    warnings = []
    ground = case.averaged().ground
    if ground.cohesion:
        warnings.append("Prater's cone ignores cohesion: it acts only on the base of a bolted ring.")
    if ground.surcharge:
        warnings.append("Prater's cone and the bolted ring ignore the surcharge, which adds to the thrust.")
    return [*warnings, *case.formula_warnings()]


def closed_values(case: ShaftCase) -> tuple[Values, list[str]]:
    """The quantities that apply to the case, with their units, and the warnings."""
    values, warnings = _wall_values(case)
    warnings += _ignored_inputs(case)
    if case.bolts and case.water_pressure:
        warnings.append(f"Nishimura's ring is left out: {_DRAINED}.")
    elif case.bolts:
        ring_values, ring_warnings = _ring_values(case, case.bolts)
        values |= ring_values
        warnings += ring_warnings
    return values, list(dict.fromkeys(warnings))


def overview(case: ShaftCase) -> Solution:
    """Prater's load and, if the case has bolts, Nishimura's ring."""
    values, warnings = closed_values(case)
    if _no_ring(case) is None:
        warnings.append(_UNJUDGED)
    return Solution(finite(values), warnings, lambda: details(case))


def _prater(case: ShaftCase) -> Solution:
    return overview(case.model_copy(update={"bolts": None}))


def _nishimura(case: ShaftCase) -> Solution:
    assert case.bolts is not None, "the formula declines a case without bolts"
    values, ring_warnings = _ring_values(case, case.bolts)
    warnings = list(dict.fromkeys([*_ignored_inputs(case), *ring_warnings, _UNJUDGED]))
    return Solution(finite(values), warnings, lambda: details(case))


def _weaker_stage_warnings(case: ShaftCase, bolts: Bolts) -> list[str]:
    """The quantities are those at full depth, so warn if an earlier stage is less safe."""
    depths = stage_depths(case)
    factors = bolted_ring(case, bolts, depths).safety_factor
    worst = int(np.argmin(factors))
    if factors[worst] >= factors[-1] * (1 - 1e-9):
        return []
    return [f"Stage {worst + 1} is less safe than full depth: Fs = {factors[worst]:.3g} at {depths[worst]:.4g} m."]


def details(case: ShaftCase) -> Details:
    """The wall's load with depth, and the ring at every stage."""
    depth = np.linspace(0, case.shaft.depth, 61)
    wall = shaft.prater(**wall_inputs(case), depth=depth)
    profiles = [
        Table(
            name="wall-load",
            caption="Prater's load on an unbolted smooth wall, less any water.",
            columns=["depth [m]", "thrust [kN/m]", "pressure [kPa]", "cone angle [deg]"],
            rows=np.column_stack([depth, wall.thrust / 1e3, wall.pressure / 1e3, wall.cone_angle]),
        )
    ]
    marks = [] if wall.in_range.all() else [Level(y=depth[np.argmin(wall.in_range)], label="end of Prater's range")]
    panels = [
        depth_panel(depth, wall.thrust / 1e3, "thrust on a smooth wall [kN/m]", *marks),
        depth_panel(depth, wall.pressure / 1e3, "pressure on a smooth wall [kPa]", *marks),
    ]
    if case.bolts and not case.water_pressure:
        profiles.append(stage_table(case, case.bolts))
        # The safety factor grows without limit toward the surface, so the top tenth is left out.
        panels += _ring_panels(case, case.bolts, depth[6:])
    caption = "The shaft as the excavation deepens."
    if not case.is_dry_and_uniform:
        caption += " The ground has its means over the full depth, and the water's load is left out."
    figure = Figure(name="with-depth", caption=caption, panels=panels, columns=2)
    return Details(profiles=profiles, figures=[figure])


def _ring_panels(case: ShaftCase, bolts: Bolts, depth: np.ndarray) -> list[Panel]:
    """The ring's safety factor and the least length of its bolts, against depth."""
    least = least_length(case, bolts, depth)
    lengths = np.where(least.in_range, least.effective_length, np.nan)
    target = Level(x=bolts.target_safety_factor, label="target", color=1, dashes="dashed")
    given = Level(x=bolts.effective_length, label="the case's bolts", color=0, dashes="dashdot")
    return [
        depth_panel(depth, bolted_ring(case, bolts, depth).safety_factor, "safety factor of the ring", target),
        depth_panel(depth, lengths, "least effective length at this depth [m]", given),
    ]


def stage_table(case: ShaftCase, bolts: Bolts) -> Table:
    """The bolted ring at the end of each stage."""
    depths = stage_depths(case)
    ring = bolted_ring(case, bolts, depths)
    least = least_length(case, bolts, depths)
    lengths = np.where(least.in_range, least.effective_length.astype(object), "")
    columns = (depths, ring.ring_thrust / 1e3, ring.safety_factor, lengths)
    return Table(
        name="stages",
        caption="The bolted ring at the end of each stage. Beyond Prater's range it has no least length.",
        columns=["stage", "depth [m]", "ring thrust [kN/m]", "safety factor", "least effective length [m]"],
        rows=list(zip(range(1, depths.size + 1), *columns, strict=True)),
    )


def depth_panel(depth: np.ndarray, values: np.ndarray, label: str, *others: Layer) -> Panel:
    """A closed form against depth, which runs down the page."""
    shown = np.isfinite(values)
    curve = Line(x=values[shown], y=depth[shown], label="closed form", color="black")
    return Panel(layers=[curve, *others], x_label=label, y_label="depth [m]", y_limits=(1.03 * depth[-1] or 1, 0))


_SOURCE = "Nishimura, Yamamoto and Konda, JSCE (received 1990)"

FORMULAS = (
    Formula("prater", _prater, "Prater's thrust", f"Prater, as given by {_SOURCE}, eqs 7 and 8"),
    Formula(
        "nishimura",
        _nishimura,
        "Nishimura's bolted ring",
        f"{_SOURCE}, eqs 9-13",
        declines=_no_ring,
    ),
)
