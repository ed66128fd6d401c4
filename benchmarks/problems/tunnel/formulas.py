"""The bored tunnel's formulas. Each gives the uniform part of the pressure, and the mean water pressure is added."""

from collections.abc import Sequence

import numpy as np

from analytic import tunnel
from benchmarks.core.formula import Formula
from benchmarks.core.solution import Quantity, Solution
from benchmarks.problems.tunnel.case import TunnelCase

_STANDS = "The tunnel stands unsupported by this formula: its negative pressure is reported as zero."


def half_width(case: TunnelCase) -> float:
    """Of the loosened column, from the mean friction angle over the tunnel's height."""
    beside = case.profile.between(*case.support_depths)
    angle = np.average([slab.friction_angle for slab in beside], weights=[slab.thickness for slab in beside])
    return float(tunnel.loosening_half_width(diameter=case.tunnel.diameter, friction_angle=angle))


def _solution(case: TunnelCase, uniform: float, warnings: Sequence[str], **more: Quantity) -> Solution:
    quantities = {"support_pressure": Quantity(uniform + case.water_pressure, "Pa")}
    if case.is_wet:
        quantities["water_pressure"] = Quantity(case.water_pressure, "Pa")
    return Solution(quantities | more, warnings)


def _loosening(case: TunnelCase) -> Solution:
    """Terzaghi's column down to the crown, layer by layer, less the water that the support meets there."""
    profile = case.profile
    cover = case.tunnel.cover
    width = half_width(case)
    total = profile.column_pressure(depth=cover, radius=width, lateral_ratio=case.tunnel.lateral_ratio)
    crown = profile.between(*case.support_depths)[0]
    uniform = max(total - (profile.hydrostatic(cover) if crown.drained else 0.0), 0.0)
    warnings = list(case.formula_warnings(averages=False))
    if len({slab.friction_angle for slab in profile.between(*case.support_depths)}) > 1:
        warnings.append("The loosened column's width comes from the mean friction angle over the tunnel's height.")
    if not case.is_uniform:
        warnings.append("The loosening pressure counts the strength of the cover only, not that beside the tunnel.")
    if uniform == 0 and cover > 0:
        warnings.append(_STANDS)
    return _solution(case, uniform, warnings, loosening_half_width=Quantity(width, "m"))


def _atkinson_potts(case: TunnelCase) -> Solution:
    sand = case.averaged().ground.model_dump(include={"unit_weight", "friction_angle"})
    safe = tunnel.atkinson_potts(diameter=case.tunnel.diameter, **sand)
    wedge = tunnel.atkinson_potts_mechanism(diameter=case.tunnel.diameter, cover=case.tunnel.cover, **sand)
    more = {}
    if not wedge.warnings:
        more["wedge_pressure"] = Quantity(float(wedge.support_pressure) + case.water_pressure, "Pa")
    return _solution(case, float(safe.support_pressure), case.formula_warnings(), **more)


def _not_sand(case: TunnelCase) -> str | None:
    slabs = case.profile.between(0, case.support_depths[1])
    if case.ground.surcharge or any(slab.cohesion or slab.cohesion_gradient or not slab.drained for slab in slabs):
        return "it is for sand without cohesion or surcharge"
    return None


def _davis(case: TunnelCase) -> Solution:
    """With the total overburden at the axis, and the mean cohesion down to the invert."""
    profile = case.profile
    axis = sum(case.support_depths) / 2
    surcharge = profile.overburden(0)
    support = tunnel.davis(
        diameter=case.tunnel.diameter,
        cover=case.tunnel.cover,
        unit_weight=(profile.overburden(axis) - surcharge) / axis,
        cohesion=case.averaged().ground.cohesion,
        surcharge=surcharge,
    )
    warnings = [*support.warnings, *case.formula_warnings()]
    if any(slab.drained for slab in profile.between(0, axis)):
        warnings.append("Davis's formula ignores the friction of the layers above the clay.")
    return _solution(case, float(support.support_pressure), warnings)


def _not_clay(case: TunnelCase) -> str | None:
    if any(slab.drained for slab in case.profile.between(*case.support_depths)):
        return "it is for a tunnel in undrained clay, with a friction angle of 0"
    return None


_RECALLED = "written from memory of the source"

FORMULAS = (
    Formula(
        "loosening",
        _loosening,
        "Terzaghi's loosening pressure",
        f"Terzaghi's column as shield-tunnel practice uses it, {_RECALLED}",
    ),
    Formula(
        "atkinson-potts",
        _atkinson_potts,
        "Atkinson and Potts's pressure",
        f"Atkinson and Potts (1977), {_RECALLED}",
        _not_sand,
    ),
    Formula("davis", _davis, "Davis's pressure", f"Davis, Gunn, Mair and Seneviratne (1980), {_RECALLED}", _not_clay),
)
