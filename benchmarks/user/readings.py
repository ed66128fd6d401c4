"""What the columns of a user's data mean, and the closed form's value for each of their rows."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytic import trapdoor
from benchmarks.case import Case
from benchmarks.errors import InputError
from benchmarks.problem import solve
from benchmarks.problems._lining_fields import scale_of
from benchmarks.problems.lining import LiningCase, closed_form
from benchmarks.problems.trapdoor import TrapdoorCase, door_load, redistribution
from benchmarks.reading import units
from benchmarks.reading.columns import Columns
from benchmarks.reading.headings import Meaning

Array = NDArray[np.float64]

ANGLE_ORIGINS = {"crown": 0.0, "springline": 90.0, "invert": 180.0, "left-springline": 270.0}
COMPRESSIVE = ("thrust", "contact_pressure", "inner_hoop_stress", "outer_hoop_stress", "pressure", "load")

_MESH_SIZE = {"mesh_size": Meaning(units.LENGTH, ("element size",))}
_LINING = {
    "angle": Meaning(units.ANGLE, ("theta", "θ", "angle from crown", "position", "角度")),
    "thrust": Meaning(units.LINE_FORCE, ("N", "T", "axial force", "normal force", "hoop force", "thrust N", "軸力")),
    "moment": Meaning(units.LINE_MOMENT, ("M", "bending moment", "moment M", "曲げモーメント", "モーメント")),
    "shear": Meaning(units.LINE_FORCE, ("Q", "V", "shear force", "せん断力")),
    "contact_pressure": Meaning(units.STRESS, ("pressure", "radial stress", "earth pressure", "土圧")),
    "contact_shear": Meaning(units.STRESS, ("shear stress",)),
    "inner_hoop_stress": Meaning(units.STRESS),
    "outer_hoop_stress": Meaning(units.STRESS),
    "wall_displacement": Meaning(units.LENGTH, ("displacement", "radial displacement", "u", "ur", "変位")),
}
_DOOR = {
    "position": Meaning(units.LENGTH, ("x", "distance", "位置")),
    "cover": Meaning(units.LENGTH, ("H", "depth", "sand depth", "overburden", "土被り")),
    "cover_ratio": Meaning(units.RATIO, ("H/D",)),
    "width": Meaning(units.LENGTH, ("D", "door width", "diameter", "door diameter")),
    "pressure": Meaning(
        units.STRESS, ("base pressure", "door pressure", "earth pressure", "vertical stress", "σv", "σz", "土圧")
    ),
}
_SLICE_FORMULAS = {"down": "Terzaghi's load", "up": "Tamura's load"}
_LOAD_HEADINGS = ("door load", "least load", "force", "荷重")


@dataclass(frozen=True)
class Conventions:
    """How the data were written down."""

    angle_origin: str = "crown"
    anticlockwise: bool = False
    from_edge: bool = False
    block_width: float | None = None
    negated: frozenset[str] = frozenset()
    formula: str = "terzaghi"


@dataclass(frozen=True)
class Reading:
    """One column in the project's conventions, against `x`, with the closed form there and as a curve."""

    name: str
    unit: str
    x: Array
    x_name: str
    x_unit: str
    values: Array
    reference: Array
    scale: Array
    scale_name: str
    curve: tuple[Array, Array]
    formula: str
    warnings: Sequence[str]

    @property
    def errors(self) -> Array:
        return (self.values - self.reference) / self.scale


def meanings_for(case: Case) -> dict[str, Meaning]:
    """The columns that data for this case may have."""
    if isinstance(case, LiningCase):
        return _LINING | _MESH_SIZE
    if isinstance(case, TrapdoorCase):
        load = Meaning(units.FORCE if case.door.shape == "circle" else units.LINE_FORCE, _LOAD_HEADINGS)
        return _DOOR | {"load": load} | _MESH_SIZE
    raise InputError(f"compare takes a lining or a trapdoor case; this is a {case.problem or 'study'}")


def readings_of(case: Case, data: Columns, conventions: Conventions) -> list[Reading]:
    """Each measured column of one file beside the closed form."""
    values = {name: -column if name in conventions.negated else column for name, column in data.values.items()}
    try:
        if isinstance(case, LiningCase):
            found = list(_around_the_lining(case, values, conventions))
        else:
            assert isinstance(case, TrapdoorCase)
            along = _along_the_base if "position" in values else _against_cover
            found = list(along(case, values, conventions, data))
    except ValueError as error:
        raise InputError(f"{data.path}: {error}") from error
    if not found:
        raise InputError(f"{data.path} has no column to compare: it has only {', '.join(values)}")
    return found


def _around_the_lining(case: LiningCase, values: Mapping[str, Array], conventions: Conventions) -> Iterator[Reading]:
    if "angle" not in values:
        raise InputError("there is no column of angle")
    turn = -1 if conventions.anticlockwise else 1
    angle = ANGLE_ORIGINS[conventions.angle_origin] + turn * values["angle"]
    opening, whole = closed_form(case), np.arange(0.0, 180.0, 45.0)
    warnings = solve(case, "analytic").warnings
    fine = np.linspace(min(angle.min(), 0), max(angle.max(), 90), 181)
    for name in (name for name in _LINING if name in values and name != "angle"):
        field = getattr(opening, name)
        scale, scale_name = scale_of(name, field(angle=whole), case.arguments())
        axis = angle, "angle from the crown", "deg"
        unit, scales = _LINING[name].dimension.unit, np.full_like(angle, scale)
        yield Reading(
            name,
            unit,
            *axis,
            values[name],
            field(angle=angle),
            scales,
            scale_name,
            (fine, field(angle=fine)),
            "Kiyama's solution",
            warnings,
        )


def _overburden(case: TrapdoorCase, cover: Any, width: Any) -> Any:
    """γH with any surcharge, but never so small that a door at the surface has no scale."""
    return np.maximum(case.ground.unit_weight * cover + case.ground.surcharge, 0.05 * case.ground.unit_weight * width)


def _along_the_base(
    case: TrapdoorCase, values: Mapping[str, Array], conventions: Conventions, data: Columns
) -> Iterator[Reading]:
    if others := [name for name in ("cover", "cover_ratio", "width", "load") if name in values]:
        raise InputError(f"pressure against position takes its door from the case file; remove {', '.join(others)}")
    if conventions.formula == "arch":
        raise InputError("--formula arch gives a door's load against cover, not pressure against position")
    if "pressure" not in values:
        return
    lowered = case.door.direction == "down"
    half, block = case.door.width / 2, conventions.block_width
    position = values["position"] + (half if conventions.from_edge else 0)
    pressure, mean = _base_pressure(case)
    reference = mean(position - block / 2, position + block / 2) if block else pressure(position)
    jumps = [edge * side for edge in (half, half * (1 - 1e-5)) for side in (-1, 1)]
    fine = np.union1d(np.linspace(position.min(), position.max(), 200), np.clip(jumps, position.min(), position.max()))
    scale = np.full_like(position, _overburden(case, case.door.cover, case.door.width))
    source = ("Kikumoto's distribution", redistribution(case).warnings) if lowered else ("Tamura's distribution", ())
    axis = position, "position from the door's centre", "m"
    yield Reading("pressure", "Pa", *axis, values["pressure"], reference, scale, "γH", (fine, pressure(fine)), *source)


def _base_pressure(case: TrapdoorCase) -> tuple[Callable[[Array], Array], Callable[[Array, Array], Array]]:
    """The pressure at positions, and its mean between them."""
    if case.door.shape != "strip":
        raise InputError("the papers give no distribution of pressure around a circular door")
    if case.door.direction == "down":
        base = redistribution(case)
        return lambda x: base.pressure(position=x), lambda start, end: base.mean_pressure(start=start, end=end)
    if case.ground.cohesion or case.ground.surcharge:
        raise InputError("Tamura's distribution over a rising door has no cohesion or surcharge")
    inputs = case.ground.model_dump(include={"unit_weight", "friction_angle", "lateral_ratio_above"})
    nodes, weights = np.polynomial.legendre.leggauss(40)

    def pressure(x: Array) -> Array:
        return trapdoor.tamura_distribution(width=case.door.width, cover=case.door.cover, position=x, **inputs)

    return pressure, lambda start, end: pressure(start[:, None] + np.outer(end - start, (nodes + 1) / 2)) @ weights / 2


def _against_cover(
    case: TrapdoorCase, values: Mapping[str, Array], conventions: Conventions, data: Columns
) -> Iterator[Reading]:
    if "cover" not in values and "cover_ratio" not in values:
        raise InputError("there is no column of position, cover or cover_ratio")
    for name in (name for name in ("width", "cover", "cover_ratio") if name in values):
        impossible = values[name] <= 0 if name == "width" else values[name] < 0
        if impossible.any():
            raise InputError(
                f"row {data.rows[int(impossible.argmax())]}: a {name} of {values[name][impossible][0]:g} is impossible"
            )
    width = values.get("width", np.full(len(data.rows), case.door.width))
    cover = values["cover"] if "cover" in values else values["cover_ratio"] * width
    ratio = cover / width
    fine = np.linspace(0, 1.05 * ratio.max(), 200)
    load, curve = _door(case, conventions, width, cover), _door(case, conventions, width[0], fine * width[0])
    area = np.pi / 4 * width**2 if case.door.shape == "circle" else width
    overburden, axis = _overburden(case, cover, width), (ratio, "cover / width", "")
    formula = "the geostatic arch" if conventions.formula == "arch" else _SLICE_FORMULAS[case.door.direction]
    source = formula, load.warnings
    if "pressure" in values:
        line = fine, curve.pressure
        yield Reading("pressure", "Pa", *axis, values["pressure"], load.pressure, overburden, "γH", line, *source)
    if "load" in values:
        unit, line = meanings_for(case)["load"].dimension.unit, (fine, curve.load)
        yield Reading("load", unit, *axis, values["load"], load.load, overburden * area, "γH × area", line, *source)


def _door(case: TrapdoorCase, conventions: Conventions, width: Any, cover: Any) -> trapdoor.DoorLoad:
    if conventions.formula == "terzaghi":
        return door_load(case, width=width, cover=cover)
    if case.door.direction == "up" or case.ground.cohesion or case.ground.surcharge:
        raise InputError("the geostatic arch is for a lowered door, without cohesion or surcharge")
    ground = case.ground.model_dump(include={"unit_weight", "friction_angle"})
    return trapdoor.geostatic_arch(width=width, cover=cover, shape=case.door.shape, **ground)


def made_comparable(reading: Reading, data: Columns) -> Reading:
    """For plotting doors of several widths on one curve: everything as a share of its own γH."""
    if np.ptp(data.values.get("width", 0)) == 0:
        return reading
    x, y = reading.curve
    # The curve is that of the first row's door.
    per_cover = reading.scale[0] / max(reading.x[0], 0.05)
    return replace(
        reading,
        name=f"{reading.name} / ({reading.scale_name})",
        unit="",
        values=reading.values / reading.scale,
        reference=reading.reference / reading.scale,
        scale=np.ones_like(reading.scale),
        curve=(x[x >= 0.05], y[x >= 0.05] / (per_cover * x[x >= 0.05])),
    )
