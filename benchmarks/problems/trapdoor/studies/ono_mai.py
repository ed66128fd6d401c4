"""Ono and Mai's calculated tables and their arch. The units are theirs: gram-force and centimetres."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from analytic import trapdoor
from benchmarks.core.case import Angle, Section
from benchmarks.core.findings import Basis, Findings, Table, validate, verify
from benchmarks.core.job import Result
from benchmarks.core.plots import Figure, Layer, Level, Line, Markers, Panel
from benchmarks.core.study import Study
from benchmarks.files.published import published
from benchmarks.problems.trapdoor.case import TrapdoorCase

_GRAM_FORCE_PER_CUBIC_CENTIMETRE = 9806.65
STRIP_WIDTH = 10


class Settings(Section):
    loosened_friction_angle: Angle = 20


class CalculatedTable(NamedTuple):
    """One of the authors' tables of calculated loads on circular doors, with our value of each cell."""

    number: int
    widths: np.ndarray
    depths: np.ndarray
    printed: np.ndarray
    ours: np.ndarray
    notes: np.ndarray

    @property
    def sound(self) -> np.ndarray:
        """The cells with no note of a fault."""
        return self.notes == ""


def sand_weight(case: TrapdoorCase) -> float:
    """The ground's unit weight in gram-force per cubic centimetre."""
    return case.ground.unit_weight / _GRAM_FORCE_PER_CUBIC_CENTIMETRE


def strip_loads() -> np.ndarray:
    """The measured loads per length of a strip, from the difference between a 15 cm door and a 10 cm one."""
    table = published("ono-mai-strip")
    doors = trapdoor.two_doors(
        long_load=table["load_15cm_door_gf"], short_load=table["load_10cm_door_gf"], long_length=15, short_length=10
    )
    return doors.load_per_length


def by_diameter(layers: list[Layer], x_label: str = "door diameter [cm]", **options: Any) -> Panel:
    """A panel against the door's diameter, on a logarithmic axis."""
    ticks = [(size, str(size)) for size in (4, 6, 10, 20, 45, 60)]
    return Panel(layers=layers, x_log=True, x_ticks=ticks, x_label=x_label, **options)


def _calculated_table(
    case: TrapdoorCase, settings: Settings, number: int, formula: Callable[..., trapdoor.DoorLoad]
) -> CalculatedTable:
    table = published(f"ono-mai-table{number}")
    widths = table["door_diameter_cm"]
    depths = table["sand_depth_cm"]
    angle = table.get("friction_angle_deg", settings.loosened_friction_angle)
    ours = formula(width=widths, cover=depths, unit_weight=sand_weight(case), friction_angle=angle, shape="circle").load
    return CalculatedTable(number, widths, depths, table["load_gf"], ours, table["note"])


def _table_panel(table: CalculatedTable, method: str) -> Panel:
    percents = 100 * (table.printed / table.ours - 1)
    sound = table.sound
    layers: list[Layer] = [
        Level(y=0),
        Markers(x=table.widths[sound], y=percents[sound], label="cell", color=0),
        Markers(x=table.widths[~sound], y=percents[~sound], label="faulty cell, no verdict", color=1, symbol="x"),
    ]
    return by_diameter(layers, title=f"Table {table.number}: {method}", y_label="(table − formula) / formula [%]")


def _check_tables(case: TrapdoorCase, settings: Settings) -> Findings:
    """Tables 7 and 8 against their formulas."""
    friction = _calculated_table(case, settings, 7, trapdoor.friction_theory)
    arch = _calculated_table(case, settings, 8, trapdoor.geostatic_arch)

    def sound_cells(table: CalculatedTable) -> dict[str, Any]:
        ours = table.ours[table.sound]
        return {"value": table.printed[table.sound], "reference": ours, "scale": ours, "scale_name": "formula"}

    comparisons = [
        verify("Table 7", **sound_cells(friction), tolerance=case.tolerances["table"]),
        validate("Table 8", **sound_cells(arch), band=case.tolerances["chart"]),
    ]
    faulty_cells = Table(
        name="faulty-cells",
        caption="Cells of the transcribed tables that get no verdict.",
        columns=["table", "diameter [cm]", "depth [cm]", "cell [gf]", "formula [gf]", "note"],
        rows=[
            [
                table.number,
                table.widths[row],
                table.depths[row],
                table.printed[row],
                round(table.ours[row]),
                table.notes[row],
            ]
            for table in (friction, arch)
            for row in np.flatnonzero(~table.sound)
        ],
    )
    panels = [_table_panel(friction, "friction theory"), _table_panel(arch, "geostatic arch")]
    caption = "The formulas against the authors' own calculated loads."
    figure = Figure(name="tables", caption=caption, panels=panels, columns=2)
    return Findings(comparisons, figures=[figure], tables=[faulty_cells])


def _check_two_doors(case: TrapdoorCase) -> Findings:
    """The strip's loads, and the heights of the arches that weigh as much, against Table 6."""
    table = published("ono-mai-strip")
    heights = trapdoor.arch_height_from_load(load=strip_loads(), width=STRIP_WIDTH, unit_weight=sand_weight(case))
    printed = np.array([table["load_per_length_gf_per_cm"], table["arch_height_cm"]])
    comparison = verify(
        "two doors, Table 6",
        value=[strip_loads(), heights],
        reference=printed,
        scale=printed,
        scale_name="cell",
        tolerance=case.tolerances["table"],
    )
    return Findings([comparison])


def _outline_panel(exact: trapdoor.Arch, ellipse: trapdoor.Arch) -> Panel:
    parabola = trapdoor.willmann(width=2, unit_weight=1, centre_settlement=exact.height, edge_settlement=0, bulking=1)
    arches = {"exact curve": exact, "ellipse": ellipse, "Willmann's parabola of equal height": parabola}
    lines = []
    for label, arch in arches.items():
        across, up = arch.outline()
        lines.append(Line(x=np.r_[-across[::-1], across], y=np.r_[up[::-1], up], label=label))
    return Panel(layers=lines, title="Arches under t = 2r", x_label="x / r", y_label="height / r", equal=True)


def _check_arch(case: TrapdoorCase, settings: Settings) -> Findings:
    """The exact curve against its own statics, and the ellipse against it. Lengths are over the half-width r."""
    angle = settings.loosened_friction_angle
    covers = np.geomspace(0.5, 20, 60)
    arch = partial(trapdoor.geostatic_arch, width=2, unit_weight=1, friction_angle=angle)
    exact = arch(cover=covers, curve="exact")
    # Each springing carries half the weight above the arch, and that is α times the horizontal thrust at the crown.
    springings = np.tan(np.radians(45 - angle / 2)) * (covers**2 - (covers - exact.height) ** 2)
    balance = verify(
        "balance of the exact arch",
        value=exact.load + springings,
        reference=2 * covers,
        scale=2 * covers,
        scale_name="γ D t",
        tolerance=case.tolerances["statics"],
    )
    percents = 100 * (arch(cover=covers).height / exact.height - 1)
    error_panel = Panel(
        layers=[Line(x=covers, y=percents, color=1, dashes="dashed")],
        x_log=True,
        x_label="t / r",
        y_label="error in the ellipse's height [%]",
    )
    panels = [_outline_panel(arch(cover=2, curve="exact"), arch(cover=2)), error_panel]
    figure = Figure(name="arches", caption=f"The geostatic arch at φ = {angle:g}°.", panels=panels, columns=2)
    worst = np.argmax(np.abs(percents))
    statement = (
        f"The ellipse that stands in for the exact arch is at worst {abs(percents[worst]):.1f} % too "
        f"{'high' if percents[worst] > 0 else 'low'}, under a cover of about {covers[worst]:.1f} times half the "
        "door's width."
    )
    return Findings([balance], [statement], [figure])


def assess(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    return _check_two_doors(case) + _check_tables(case, settings) + _check_arch(case, settings)


STUDY = Study(
    assess=assess,
    settings=Settings,
    tolerances=["statics", "table", "chart"],
    basis=Basis("coding", "Ono and Mai", "their paper or statics"),
)
