"""The trapdoor's formulas."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from analytic import trapdoor
from benchmarks.core.findings import Table
from benchmarks.core.formula import Coefficient, Formula
from benchmarks.core.plots import Figure, Level, Line, Panel
from benchmarks.core.solution import Details, Solution, finite
from benchmarks.problems.trapdoor.case import TrapdoorCase, column_inputs


def door_load(case: TrapdoorCase, **changes: Any) -> trapdoor.DoorLoad:
    """Terzaghi's load on a lowered door, or Tamura's on a rising one."""
    if not case.is_dry_and_uniform:
        return _door_by_door(_layered_column, case, changes)
    formula = trapdoor.terzaghi if case.door.direction == "down" else trapdoor.tamura
    return formula(**column_inputs(case) | changes, shape=case.door.shape)


def _layered_column(case: TrapdoorCase) -> tuple[float, tuple[str, ...]]:
    """The total pressure of the sliding column, layer by layer, and its warnings."""
    door = case.door
    rising = door.direction == "up"
    pressure = case.profile.column_pressure(
        depth=door.cover,
        radius=door.width / (4 if door.shape == "circle" else 2),
        lateral_ratio=case.ground.lateral_ratio_above,
        rising=rising,
    )
    if rising:
        # Tamura's warnings are of his coefficient and of the size of the result, which the means show as well.
        return pressure, door_load(case.averaged()).warnings
    stands = door.cover > 0 and pressure <= case.water_pressure
    return pressure, ("Cohesion holds the ground above the door by this formula.",) if stands else ()


def _door_by_door(
    pressure_of: Callable[[TrapdoorCase], tuple[float, tuple[str, ...]]], case: TrapdoorCase, changes: Mapping[str, Any]
) -> trapdoor.DoorLoad:
    """A load in layered or wet ground, where each width and cover in `changes` meets other layers and other water."""
    widths, covers = np.broadcast_arrays(changes.get("width", case.door.width), changes.get("cover", case.door.cover))
    loads = [
        pressure_of(case.forced("door.width", float(width)).forced("door.cover", float(cover)))
        for width, cover in zip(widths.flat, covers.flat, strict=True)
    ]
    pressures = np.reshape([pressure for pressure, _ in loads], widths.shape)
    areas = np.pi / 4 * widths**2 if case.door.shape == "circle" else widths
    warnings = tuple(dict.fromkeys(warning for _, warnings in loads for warning in warnings))
    return trapdoor.DoorLoad(pressures, pressures * areas, warnings)


def _with_means(load: Callable[..., trapdoor.DoorLoad]) -> Callable[..., trapdoor.DoorLoad]:
    """A load for dry, uniform ground, applied to any other through its means and with the water added."""

    def total(case: TrapdoorCase) -> tuple[float, tuple[str, ...]]:
        effective = load(case.averaged())
        return float(effective.pressure) + case.water_pressure, effective.warnings

    def general(case: TrapdoorCase, **changes: Any) -> trapdoor.DoorLoad:
        return load(case, **changes) if case.is_dry_and_uniform else _door_by_door(total, case, changes)

    return general


def redistribution(case: TrapdoorCase, **changes: Any) -> trapdoor.Redistribution:
    """Kikumoto's pressure along the base, for a lowered strip, less any water."""
    inputs: dict[str, Any] = column_inputs(case) | {"lateral_ratio_beside": case.ground.lateral_ratio_beside} | changes
    return trapdoor.kikumoto(**inputs)


def closed_values(case: TrapdoorCase) -> tuple[dict[str, tuple[Any, str]], tuple[str, ...]]:
    """The quantities that apply to the case, with their units, and the warnings."""
    door = case.door
    ground = case.ground
    load = door_load(case)
    values = {"door_pressure": (load.pressure, "Pa")}
    warnings = load.warnings
    if not case.is_dry_and_uniform:
        return values | _water(case), warnings + case.formula_warnings(averages=False)
    if _is_lowered_strip(case):
        base = redistribution(case)
        values["edge_pressure"] = (base.edge_pressure, "Pa")
        values["decay_length"] = (base.decay_length, "m")
        warnings = base.warnings
    if door.direction == "down":
        arch = trapdoor.geostatic_arch(
            width=door.width, cover=door.cover, unit_weight=ground.unit_weight, friction_angle=ground.friction_angle
        )
        values["arch_height"] = (arch.height, "m")
        warnings += arch.warnings
    return values, warnings + case.formula_warnings()


def _water(case: TrapdoorCase) -> dict[str, tuple[Any, str]]:
    return {"water_pressure": (case.water_pressure, "Pa")} if case.is_wet else {}


def _is_lowered_strip(case: TrapdoorCase) -> bool:
    return case.door.shape == "strip" and case.door.direction == "down"


def overview(case: TrapdoorCase) -> Solution:
    """The door's load and, where they apply, the pressure beside the door and the height of the arch."""
    values, warnings = closed_values(case)
    return Solution(finite(values), warnings, lambda: details(case))


def base_profile(case: TrapdoorCase) -> tuple[np.ndarray, np.ndarray]:
    """Position from the door's centre and pressure on the base, as far as the closed forms reach."""
    door = case.door
    ground = case.ground
    half = door.width / 2
    on_door = np.linspace(-half, half, 81)
    if not case.is_dry_and_uniform:
        return on_door, np.full_like(on_door, door_load(case).pressure)
    if _is_lowered_strip(case):
        base = redistribution(case)
        beside = half + np.linspace(0, 1, 80) ** 2 * max(6 * float(base.decay_length), door.width)
        # The pressure jumps at the edge, so the door's own points stop just short of it.
        position = np.concatenate([-beside[::-1], on_door[::4] * (1 - 1e-5), beside])
        return position, base.pressure(position=position)
    if door.shape == "strip" and not ground.cohesion and not ground.surcharge:
        inputs = {key: value for key, value in column_inputs(case).items() if key not in ("cohesion", "surcharge")}
        return on_door, trapdoor.tamura_distribution(**inputs, position=on_door)
    return on_door, np.full_like(on_door, door_load(case).pressure)


def details(case: TrapdoorCase) -> Details:
    """The pressure along the base, and down the column above the door."""
    position, pressure = base_profile(case)
    depth = np.linspace(0, case.door.cover, 61)
    column = door_load(case, cover=depth).pressure
    initial = np.vectorize(case.profile.overburden)(depth)
    finite_base = np.isfinite(pressure)
    finite_column = np.isfinite(column)
    profiles = [
        Table(
            name="base-pressure",
            caption="Pressure on the base, against position from the door's centre.",
            columns=["position [m]", "pressure [kPa]"],
            rows=np.column_stack([position, pressure / 1e3])[finite_base],
        ),
        Table(
            name="column-pressure",
            caption="Mean vertical pressure in the column above the door.",
            columns=["depth [m]", "pressure [kPa]"],
            rows=np.column_stack([depth, column / 1e3])[finite_column],
        ),
    ]
    base = Panel(
        layers=[
            Line(x=position[finite_base], y=pressure[finite_base] / 1e3, label="closed form", color="black"),
            Level(y=initial[-1] / 1e3, label="before the door moves", dashes="dashed"),
        ],
        x_label="position from the door's centre [m]",
        y_label="pressure on the base [kPa]",
    )
    above = Panel(
        layers=[
            Line(x=column[finite_column] / 1e3, y=depth[finite_column], label="closed form", color="black"),
            Line(x=initial / 1e3, y=depth, label="before the door moves", color="grey", dashes="dashed", width=0.9),
        ],
        x_label="mean vertical pressure above the door [kPa]",
        y_label="depth [m]",
        y_limits=(case.door.cover or 1, 0),
    )
    caption = "Pressure along the base, and down the column above the door."
    return Details(
        profiles=profiles, figures=[Figure(name="pressure", caption=caption, panels=[base, above], columns=2)]
    )


def _load_in_sand(formula: Callable[..., trapdoor.DoorLoad], case: TrapdoorCase, **changes: Any) -> trapdoor.DoorLoad:
    """The load by a formula that knows neither cohesion nor surcharge."""
    door = case.door.model_dump(include={"width", "cover", "shape"})
    ground = case.ground.model_dump(include={"unit_weight", "friction_angle"})
    return formula(**door | ground | changes)


def _wedge_load(case: TrapdoorCase, **changes: Any) -> trapdoor.DoorLoad:
    door = case.door.model_dump(include={"width", "cover", "shape", "direction"}) | changes
    return trapdoor.rigid_wedge(**door, unit_weight=case.ground.unit_weight, slip_angle=case.ground.friction_angle)


LOADS: dict[str, Callable[..., trapdoor.DoorLoad]] = {
    "terzaghi": door_load,
    "tamura": door_load,
    "kikumoto": door_load,
    "ono-mai": _with_means(partial(_load_in_sand, trapdoor.geostatic_arch)),
    "friction-theory": _with_means(partial(_load_in_sand, trapdoor.friction_theory)),
    "rigid-wedge": _with_means(_wedge_load),
}
"""Each formula's load on the case's door, or with `width=` and `cover=` on others."""


def _solve_load(name: str, case: TrapdoorCase) -> Solution:
    """One of `LOADS` as a solution. Only the sliding column has profiles to draw."""
    load = LOADS[name](case)
    is_column = LOADS[name] is door_load
    values = {"door_pressure": (load.pressure, "Pa")} | _water(case)
    if isinstance(load, trapdoor.Arch):
        values["arch_height"] = (load.height, "m")
    warnings = load.warnings + case.formula_warnings(averages=not is_column)
    return Solution(finite(values), warnings, partial(details, case) if is_column else None)


def _side_pressure(case: TrapdoorCase, base: trapdoor.Redistribution) -> np.ndarray:
    """The mean over the quarter of the door's width that lies next to its edge."""
    return base.mean_pressure(start=case.door.width / 2, end=0.75 * case.door.width)


def _kikumoto(case: TrapdoorCase) -> Solution:
    base = redistribution(case)
    water = case.water_pressure
    values = {
        "door_pressure": (base.door_pressure + water, "Pa"),
        **_water(case),
        "side_pressure": (_side_pressure(case, base) + water, "Pa"),
        "edge_pressure": (base.edge_pressure + water, "Pa"),
        "decay_length": (base.decay_length, "m"),
    }
    return Solution(
        finite(values),
        warnings=base.warnings + case.formula_warnings(),
        details=partial(details, case) if case.is_dry_and_uniform else None,
        fields={"pressure": lambda position: base.pressure(position=position) + water},
    )


def _only_for(direction: str = "", *, strip: bool = False, sand: bool = False) -> Callable[[TrapdoorCase], str | None]:
    """The `declines` of a formula that is only for one direction, for a strip, or for sand without surcharge."""

    def declines(case: TrapdoorCase) -> str | None:
        if direction and direction != case.door.direction:
            return f"it is for a {'lowered' if direction == 'down' else 'rising'} door"
        ground = case.averaged().ground
        if sand and (ground.cohesion or ground.surcharge):
            return "it is for ground without cohesion or surcharge"
        if strip and case.door.shape != "strip":
            return "it is for a strip"
        return None

    return declines


def _load_formula(name: str, title: str, source: str, declines: Callable[[TrapdoorCase], str | None]) -> Formula:
    return Formula(name, partial(_solve_load, name), title, source, declines)


TAMURA_RATIOS = (0.25, 0.5)
"""The range of Kh over a rising door that Kikumoto et al. quote."""
_KIKUMOTO = "Kikumoto, Kimura, Kishida and Tamura"
_ONO_MAI = "Ono and Mai (1938), chapter 7"

FORMULAS = (
    _load_formula("terzaghi", "Terzaghi's load", f"Terzaghi, as given by {_KIKUMOTO}, eqs 3 and 18", _only_for("down")),
    replace(
        _load_formula("tamura", "Tamura's load", f"{_KIKUMOTO}, eq. 5", _only_for("up")),
        coefficient=Coefficient("Kh", "ground.lateral_ratio_above", TAMURA_RATIOS),
    ),
    Formula(
        "kikumoto",
        _kikumoto,
        "Kikumoto's distribution",
        f"{_KIKUMOTO}, eq. 28",
        _only_for("down", strip=True),
        rated_on=("side_pressure",),
    ),
    _load_formula("ono-mai", "Ono and Mai's geostatic arch", _ONO_MAI, _only_for("down", sand=True)),
    _load_formula(
        "friction-theory",
        "Bierbaumer's friction theory",
        f"Bierbaumer, as given by {_ONO_MAI}",
        _only_for("down", sand=True),
    ),
    _load_formula(
        "rigid-wedge", "the rigid wedge", "The weight between slip lines at φ to the vertical", _only_for(sand=True)
    ),
)
