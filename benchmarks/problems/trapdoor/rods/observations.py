"""The rods against the four things that Adachi's tests showed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from benchmarks.core.case import Tolerance
from benchmarks.core.findings import Basis, Comparison, validate
from benchmarks.problems.trapdoor.rods.comparisons import block_comparisons, door_comparisons
from benchmarks.problems.trapdoor.rods.formulas import DoorFormulas
from benchmarks.problems.trapdoor.rods.series import ON_DOOR, CoverBeds, CoverSeries
from benchmarks.problems.trapdoor.rods.statistics import DerivedValue, SampleMean, plausible_means, pooled, slope
from benchmarks.problems.trapdoor.rods.verdicts import Tolerances, compare_mean
from benchmarks.report.wording import worst_comparison, worst_verdict
from dem.rods import FloatArray

RIVALS_ABOVE = (0.47, 2.0)
RIVALS_BESIDE = (1.0, 2.0)
"""The other values of Kh and of Ks that Kikumoto et al. tried."""

_SIGN_ONLY = Tolerance(value=0, reason="The observation states a direction and no size.")
_OBSERVED = Basis("measurement", "rods", "Adachi's observation")


@dataclass(frozen=True)
class Observations:
    """The comparisons behind each observation. All of them must agree for it to agree."""

    steady: Sequence[Comparison]
    door: Sequence[Comparison]
    blocks: Sequence[Comparison]
    widening: Sequence[Comparison]

    @property
    def comparisons(self) -> list[Comparison]:
        return [*self.steady, *self.door, *self.blocks, *self.widening]

    @property
    def verdicts(self) -> list[str]:
        """The worst of each observation."""
        groups = (self.steady, self.door, self.blocks, self.widening)
        return [worst_verdict(comparisons) or "no verdict" for comparisons in groups]


def observe(series: CoverSeries, formulas: DoorFormulas, tolerances: Tolerances) -> Observations:
    return Observations(
        steady=[_steady_door(series, formulas, tolerances), _steady_blocks(series, tolerances)],
        door=[
            *door_comparisons(series, formulas, tolerances),
            _best_above(series, formulas),
            worst_comparison(nearest_above(series, formulas)),
        ],
        blocks=[*block_comparisons(series, formulas, tolerances), _nearest_beside(series, formulas)],
        widening=[_widening(series)],
    )


def _late_change(cover: CoverBeds) -> FloatArray:
    return cover.block_loads("end") - cover.block_loads("halfway")


def door_drift(series: CoverSeries, formulas: DoorFormulas) -> list[SampleMean]:
    """How the door load changes from halfway to the last quarter of the travel, as a share of the formula's."""
    changes = [_late_change(cover)[:, :ON_DOOR].mean(axis=1) / formulas.door(cover.ratio) for cover in series.covers]
    return pooled(changes)


def _steady(
    name: str, change: SampleMean, cover: CoverBeds, band: Tolerance, scale_name: str, withheld: str = ""
) -> Comparison:
    return compare_mean(
        name,
        change,
        reference=0.0,
        scale=1.0,
        scale_name=scale_name,
        band=band,
        withheld=withheld,
        note=f"The change from halfway to the last quarter of the travel. The worst is {cover.name}.",
        basis=_OBSERVED,
    )


def _steady_door(series: CoverSeries, formulas: DoorFormulas, tolerances: Tolerances) -> Comparison:
    """Observation 1 for the door, at its worst cover."""
    name = f"{series.rods.label}: 1, steady door"
    drifts = zip(series.covers, door_drift(series, formulas), strict=True)
    return worst_comparison(
        [_steady(name, drift, cover, tolerances["door_pressure"], formulas.name) for cover, drift in drifts]
    )


def _steady_blocks(series: CoverSeries, tolerances: Tolerances) -> Comparison:
    """Observation 1 for the blocks beside it, at the worst block and cover."""
    name = f"{series.rods.label}: 1, steady blocks"
    comparisons = [
        _steady(name, changes[block], cover, tolerances["block_pressure"], "γH", series.blocks_withheld(cover))
        for cover, changes in zip(series.covers, series.by_block(_late_change), strict=True)
        for block in series.judged_blocks
    ]
    return worst_comparison(comparisons)


def _nearer(name: str, misfits: Sequence[FloatArray], scale_name: str, note: str, withheld: str = "") -> Comparison:
    """Whether the first misfit is less than all the others. Each is on the rows of `plausible_means`."""
    stated, *rivals = misfits
    value, low, high = DerivedValue.of(stated - np.min(rivals, axis=0))
    has_interval = math.isfinite(low)
    return validate(
        name,
        value=value,
        reference=0.0,
        scale=1.0,
        scale_name=scale_name,
        band=_SIGN_ONLY if has_interval and not withheld else None,
        interval=(low, high) if has_interval else None,
        side="at most",
        note=f"{note} {withheld}".strip(),
        basis=_OBSERVED,
    )


def _root_mean_square(rows: FloatArray) -> FloatArray:
    return np.sqrt(np.mean(rows**2, axis=1))


def _best_above(series: CoverSeries, formulas: DoorFormulas) -> Comparison:
    """Observation 2's second half: whether the case's Kh fits the door loads better than both of its rivals."""
    loads = np.maximum(plausible_means([series.door[index] for index in series.tested]), 1e-6)
    ratios = series.ratios[series.tested]
    misfits = [_root_mean_square(np.log(loads / formulas.door(ratios, kh))) for kh in (formulas.above, *RIVALS_ABOVE)]
    note = "The root-mean-square logarithmic misfit over the covers, less that of the better of Kh 0.47 and 2."
    return _nearer(f"{series.rods.label}: 2, Kh {formulas.above:g} fits best", misfits, "1", note)


def nearest_above(series: CoverSeries, formulas: DoorFormulas) -> list[Comparison]:
    """The same cover by cover: the load's distance from the case's Kh, less that from the nearer rival."""
    name = f"{series.rods.label}: 2, nearest Kh {formulas.above:g} at every cover"
    comparisons = []
    for index in series.tested:
        cover = series.covers[index]
        loads = plausible_means([series.door[index]])[:, 0]
        misfits = [np.abs(loads - formulas.door(cover.ratio, kh)) for kh in (formulas.above, *RIVALS_ABOVE)]
        note = f"The distance from that curve, less that from the nearer of Kh 0.47 and 2. The worst is {cover.name}."
        comparisons.append(_nearer(name, misfits, "γH", note))
    return comparisons


def _nearest_beside(series: CoverSeries, formulas: DoorFormulas) -> Comparison:
    """The paper's own test of eq. 28: at H/D 1, whether the case's Ks fits the blocks better than both its rivals."""
    index = int(np.abs(series.ratios - 1).argmin())
    cover = series.covers[index]
    loads = plausible_means([series.blocks[index][block] for block in series.judged_blocks])
    misfits = [
        _root_mean_square(loads - formulas.blocks(cover.ratio, cover.edges, ks)[series.judged_blocks])
        for ks in (formulas.beside, *RIVALS_BESIDE)
    ]
    name = f"{series.rods.label}: 3, nearest Ks {formulas.beside:.2f} at {cover.name}"
    note = "The root-mean-square misfit of the blocks beside the door, less that of the better of Ks 1 and 2."
    return _nearer(name, misfits, "γH", note, series.blocks_withheld(cover))


def first_block_shares(cover: CoverBeds) -> FloatArray:
    """Of the load that the door lost in each bed, the share that the nearest blocks took up."""
    loads = cover.block_loads()
    return (loads[:, ON_DOOR] - 1) / (ON_DOOR * (1 - loads[:, :ON_DOOR].mean(axis=1)))


def _widening(series: CoverSeries) -> Comparison:
    """Observation 4. The wider the zone, the less of the load falls on its first block, whatever the box's width."""
    doublings = np.concatenate([np.full(cover.count, np.log2(cover.ratio)) for cover in series.covers])
    shares = np.concatenate([first_block_shares(cover) for cover in series.covers])
    return compare_mean(
        f"{series.rods.label}: 4, zone widens",
        slope(doublings, shares),
        reference=0.0,
        scale=1.0,
        scale_name="1",
        band=_SIGN_ONLY,
        side="at most",
        withheld=next(filter(None, map(series.blocks_withheld, series.covers)), ""),
        note="The change in the first block's share of the lost load for each doubling of the cover.",
        basis=_OBSERVED,
    )
