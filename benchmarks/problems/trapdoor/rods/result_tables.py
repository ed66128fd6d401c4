"""A series in tables."""

from collections.abc import Sequence

import numpy as np

from benchmarks.core.findings import Table
from benchmarks.problems.trapdoor.rods.back_analysis import ratio_above, ratio_beside
from benchmarks.problems.trapdoor.rods.formulas import DoorFormulas
from benchmarks.problems.trapdoor.rods.observations import Observations, door_drift, first_block_shares
from benchmarks.problems.trapdoor.rods.series import CoverBeds, CoverSeries
from benchmarks.problems.trapdoor.rods.statements import door_errors
from benchmarks.problems.trapdoor.rods.statistics import error_span, span_text


def load_table(all_series: Sequence[CoverSeries], formulas: DoorFormulas) -> Table:
    rows = []
    for series in all_series:
        drifts = door_drift(series, formulas)
        for index, cover in enumerate(series.covers):
            row = [
                series.rods.label,
                cover.ratio,
                1e3 * cover.apparatus.box_width,
                cover.count,
                series.door[index].text(),
                round(float(formulas.door(cover.ratio)), 3),
                drifts[index].text(2),
                series.walls[index].text(2),
                ratio_above(series, formulas, [index]).text(),
            ]
            if not formulas.rising:
                row.append(ratio_beside(series, formulas, [index]).text())
            rows.append(row)
    columns = ["material", "H/D", "box [mm]", "beds", "door / γH", f"{formulas.name} / γH", "late drift"]
    columns += ["gain at the wall / γH", "Kh"]
    if not formulas.rising:
        columns.append("Ks")
    caption = (
        "The door load and the back-calculated ratios, with 90 % intervals. The late drift is the change from halfway "
        f"to the last quarter of the travel, over {formulas.name}'s load."
    )
    return Table(name="loads", caption=caption, columns=columns, rows=rows)


def block_table(all_series: Sequence[CoverSeries], formulas: DoorFormulas) -> Table:
    rows = []
    for series in all_series:
        for cover, loads in zip(series.covers, series.blocks, strict=True):
            means = formulas.blocks(cover.ratio, cover.edges)
            cells = [f"{loads[block].text(2)} ({means[block]:.2f})" for block in series.judged_blocks]
            rows.append([series.rods.label, cover.ratio, *cells])
    edges = 1e3 * all_series[0].covers[0].edges
    spans = [f"{edges[block]:g} to {edges[block + 1]:g} mm" for block in all_series[0].judged_blocks]
    caption = f"Block loads over γH, by distance from the door's centre, with {formulas.profile_name} in brackets."
    return Table(name="blocks", caption=caption, columns=["material", "H/D", *spans], rows=rows)


def observation_table(series: CoverSeries, observed: Observations, formulas: DoorFormulas, name: str) -> Table:
    """Each of Adachi's observations in plain words, beside what the rods do."""
    halfway = 500 * series.covers[0].apparatus.travel
    rows = [
        (f"1. The loads are steady after {halfway:g} mm of travel", _steadiness(series, formulas, observed)),
        (f"2. The door's load follows Terzaghi with Kh = {formulas.above:g}", _door(series, formulas)),
        (f"3. The load beside it follows Kikumoto's eq. 28 with Ks = {formulas.beside:.2f}", _blocks(series, formulas)),
        ("4. Deeper cover spreads the door's lost load wider", _widening(series)),
    ]
    return Table(
        name=name,
        caption=f"Adachi's four observations against the {series.rods.title}. Each has its worst cover's verdict.",
        columns=["In Adachi's tests", "In the model", "Verdict"],
        rows=[[*row, verdict] for row, verdict in zip(rows, observed.verdicts, strict=True)],
    )


def _steadiness(series: CoverSeries, formulas: DoorFormulas, observed: Observations) -> str:
    drifts = [drift.mean for drift in door_drift(series, formulas)]
    _, blocks = observed.steady
    return (
        f"After that the door's load changes by {error_span(drifts)}, and the load beside it by "
        f"{100 * abs(blocks.error):.0f} % of the overburden."
    )


def _door(series: CoverSeries, formulas: DoorFormulas) -> str:
    errors = door_errors(series, formulas)[series.tested]
    furthest = series.covers[series.tested[int(np.abs(errors).argmax())]]
    covers = f"H/D {span_text(series.ratios[series.tested], 'g')}"
    text = f"It is {error_span(errors)} from Terzaghi's over {covers}, and furthest at {furthest.name}."
    fitted = [cover.name for cover in series.covers if series.is_fitted(cover)]
    return f"{text} The fitted cover, {fitted[0]}, does not count." if fitted else text


def _blocks(series: CoverSeries, formulas: DoorFormulas) -> str:
    def errors(cover: CoverBeds) -> np.ndarray:
        return (cover.block_loads().mean(axis=0) - formulas.blocks(cover.ratio, cover.edges))[series.judged_blocks]

    covers = [cover for cover in series.covers if not series.blocks_withheld(cover)]
    if not covers:
        return series.blocks_withheld(series.covers[0])
    furthest = max(covers, key=lambda cover: np.abs(errors(cover)).max())
    return (
        f"It differs by {span_text([100 * errors(cover) for cover in covers], '+z.0f')} % of the overburden "
        f"over H/D {span_text([cover.ratio for cover in covers], 'g')}, and most at {furthest.name}."
    )


def _widening(series: CoverSeries) -> str:
    shallowest, deepest = series.covers[0], series.covers[-1]
    return (
        f"The strips next to the door take {100 * first_block_shares(shallowest).mean():.0f} % of that load at "
        f"{shallowest.name}, and {100 * first_block_shares(deepest).mean():.0f} % at {deepest.name}."
    )


def older_table(all_series: Sequence[CoverSeries], formulas: DoorFormulas) -> Table:
    """The materials that were tried before, each in a row."""
    rows = []
    for series in all_series:
        material = series.rods.material
        rows.append(
            [
                series.rods.label,
                f"{material.sides}-sided" if material.sides else "round",
                material.friction,
                material.rolling_resistance,
                series.true_angle,
                error_span(door_errors(series, formulas)[series.tested]),
                error_span([drift.mean for drift in door_drift(series, formulas)]),
            ]
        )
    columns = ["material", "shape", "friction", "rolling resistance", "biaxial φ [deg]", "door against Terzaghi"]
    caption = (
        f"The older materials, all laid loosely to a solid fraction of {all_series[0].rods.material.solid_fraction:g}, "
        "from their saved campaign. The late drift is the change in the door load after half of the travel."
    )
    return Table(name="older-materials", caption=caption, columns=[*columns, "late drift"], rows=rows)
