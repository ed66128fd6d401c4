"""A door that moves under a layer of ground."""

import math
from typing import Any, Literal

import numpy as np
from pydantic import Field

from analytic import trapdoor
from benchmarks.bounds.table import LimitTable
from benchmarks.case import Angle, Case, Length, Number, Section, Stress, UnitWeight
from benchmarks.findings import Table
from benchmarks.plots import Figure, Level, Line, Panel
from benchmarks.problem import Details, Problem, Quantity, Solution, lazy
from benchmarks.rods.table import DemTable
from benchmarks.sketches.trapdoor import sketch


class Ground(Section):
    unit_weight: UnitWeight = Field(gt=0)
    friction_angle: Angle = Field(ge=0, lt=90)
    cohesion: Stress = Field(0.0, ge=0)
    surcharge: Stress = Field(0.0, ge=0)
    lateral_ratio_above: Number = Field(1.0, ge=0)
    lateral_ratio_beside: Number | None = Field(None, gt=0)


class Door(Section):
    width: Length = Field(gt=0)
    cover: Length = Field(ge=0)
    shape: Literal["strip", "circle"] = "strip"
    direction: Literal["down", "up"] = "down"
    travel: Length = Field(0.002, gt=0)


class TrapdoorCase(Case):
    ground: Ground
    door: Door
    dem: DemTable | None = None
    limit: LimitTable = LimitTable()


def column_inputs(case: TrapdoorCase) -> dict[str, Any]:
    """The arguments that `terzaghi`, `tamura` and `kikumoto` share."""
    return {"width": case.door.width, "cover": case.door.cover} | case.ground.model_dump(
        exclude={"lateral_ratio_beside"}
    )


def door_load(case: TrapdoorCase, **changes: Any) -> trapdoor.DoorLoad:
    """Terzaghi's load on a lowered door, or Tamura's on a rising one."""
    formula = trapdoor.terzaghi if case.door.direction == "down" else trapdoor.tamura
    return formula(**column_inputs(case) | changes, shape=case.door.shape)


def redistribution(case: TrapdoorCase, **changes: Any) -> trapdoor.Redistribution:
    """Kikumoto's pressure along the base, for a lowered strip."""
    inputs = column_inputs(case) | case.ground.model_dump() | changes
    return trapdoor.kikumoto(**inputs)


def closed_values(case: TrapdoorCase) -> tuple[dict[str, tuple[Any, str]], tuple[str, ...]]:
    """The quantities that apply to the case, with their units, and the warnings."""
    door, ground, load = case.door, case.ground, door_load(case)
    values, warnings = {"door_pressure": (load.pressure, "Pa")}, load.warnings
    if door.direction == "down":
        if door.shape == "strip":
            base = redistribution(case)
            values |= {"edge_pressure": (base.edge_pressure, "Pa"), "decay_length": (base.decay_length, "m")}
            warnings = base.warnings
        arch = trapdoor.geostatic_arch(
            width=door.width, cover=door.cover, unit_weight=ground.unit_weight, friction_angle=ground.friction_angle
        )
        values["arch_height"], warnings = (arch.height, "m"), warnings + arch.warnings
    return values, warnings


def solve_analytic(case: TrapdoorCase) -> Solution:
    values, warnings = closed_values(case)
    quantities = {name: Quantity(float(value), unit) for name, (value, unit) in values.items() if not math.isinf(value)}
    return Solution(quantities, warnings, lambda: details(case))


def base_profile(case: TrapdoorCase) -> tuple[np.ndarray, np.ndarray]:
    """Position from the door's centre and pressure on the base, as far as the closed forms reach."""
    door, ground, half = case.door, case.ground, case.door.width / 2
    on_door = np.linspace(-half, half, 81)
    if door.shape == "strip" and door.direction == "down":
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
    initial = case.ground.surcharge + case.ground.unit_weight * depth
    along, down = np.isfinite(pressure), np.isfinite(column)
    profiles = [
        Table(
            name="base-pressure",
            caption="Pressure on the base, against position from the door's centre.",
            columns=["position [m]", "pressure [kPa]"],
            rows=np.column_stack([position, pressure / 1e3])[along],
        ),
        Table(
            name="column-pressure",
            caption="Mean vertical pressure in the column above the door.",
            columns=["depth [m]", "pressure [kPa]"],
            rows=np.column_stack([depth, column / 1e3])[down],
        ),
    ]
    base = Panel(
        layers=[
            Line(x=position[along], y=pressure[along] / 1e3, label="closed form", color="black"),
            Level(y=initial[-1] / 1e3, label="before the door moves", dashes="dashed"),
        ],
        x_label="position from the door's centre [m]",
        y_label="pressure on the base [kPa]",
    )
    above = Panel(
        layers=[
            Line(x=column[down] / 1e3, y=depth[down], label="closed form", color="black"),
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


PROBLEM = Problem(
    case=TrapdoorCase,
    models={
        "analytic": solve_analytic,
        "dem": lazy("benchmarks.rods.solve:solve"),
        "limit": lazy("benchmarks.bounds.solve:solve_trapdoor"),
    },
    sketch=sketch,
)
