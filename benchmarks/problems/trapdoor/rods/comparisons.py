"""The rods' loads against the formulas, and the checks on a series' boxes."""

from benchmarks.core.case import Tolerance
from benchmarks.core.findings import Basis, Comparison, verify
from benchmarks.problems.trapdoor.rods.formulas import DoorFormulas
from benchmarks.problems.trapdoor.rods.series import CoverSeries
from benchmarks.problems.trapdoor.rods.verdicts import SELF_CHECK, Tolerances, compare_mean
from benchmarks.report.wording import worst_comparison

WALL = Tolerance(value=0.05, reason="A share of γH. A wall that carries more holds in the zone that takes up the load.")
_EVEN = Tolerance(value=0.05, reason="A share of γH, and a third of a block's band. Eq. 28 starts from an even load.")


def _basis(series: CoverSeries, formula: str) -> Basis:
    if series.stands_for_tests:
        return Basis("measurement", "rods", f"{formula}, for Adachi's tests")
    return Basis("model", formula, "rods", swapped=True)


def door_comparisons(series: CoverSeries, formulas: DoorFormulas, tolerances: Tolerances) -> list[Comparison]:
    """The door load at each cover."""
    references = formulas.door(series.ratios) * [cover.overburden for cover in series.covers]
    return [
        compare_mean(
            f"{series.rods.label}: door, {cover.name}",
            load.times(cover.overburden),
            reference=reference,
            scale=reference,
            scale_name=formulas.name,
            unit="Pa",
            band=tolerances["door_pressure"],
            withheld=series.door_withheld(cover),
            note=f"The mean of {cover.count} beds.",
            basis=_basis(series, formulas.name),
        )
        for cover, load, reference in zip(series.covers, series.door, references, strict=True)
    ]


def block_comparisons(series: CoverSeries, formulas: DoorFormulas, tolerances: Tolerances) -> list[Comparison]:
    """The worst of the judged blocks at each cover."""
    comparisons = []
    for cover, loads in zip(series.covers, series.blocks, strict=True):
        references = formulas.blocks(cover.ratio, cover.edges) * cover.overburden
        by_block = [
            compare_mean(
                f"{series.rods.label}: blocks, {cover.name}",
                loads[block].times(cover.overburden),
                reference=references[block],
                scale=cover.overburden,
                scale_name="γH",
                unit="Pa",
                band=tolerances["block_pressure"],
                withheld=series.blocks_withheld(cover),
                note=f"The worst of {len(series.judged_blocks)} blocks against {formulas.profile_name}: "
                f"number {block + 1} from the door's centre.",
                basis=_basis(series, formulas.profile_name),
            )
            for block in series.judged_blocks
        ]
        comparisons.append(worst_comparison(by_block))
    return comparisons


def wall_gain(series: CoverSeries) -> Comparison:
    """Whether the box is wide enough, at its worst cover."""
    by_cover = [
        compare_mean(
            f"{series.rods.label}: load gained at the wall",
            gain,
            reference=0.0,
            scale=1.0,
            scale_name="γH",
            band=WALL,
            note=f"The worst is {cover.name}.",
            basis=SELF_CHECK,
        )
        for cover, gain in zip(series.covers, series.walls, strict=True)
    ]
    return worst_comparison(by_cover)


def even_at_rest(series: CoverSeries) -> Comparison:
    """Whether the judged blocks carry the overburden before the door moves, at the worst cover."""
    return verify(
        f"{series.rods.label}: even load at rest",
        value=[cover.block_loads("rest")[:, series.judged_blocks].mean() for cover in series.covers],
        reference=1.0,
        scale_name="γH",
        tolerance=_EVEN,
        note="The mean over the beds of the blocks that are judged, at each cover.",
        basis=SELF_CHECK,
    )
