"""The lateral ratios Kh and Ks with which the formulas would give the rods' loads."""

from collections.abc import Sequence

import numpy as np

from benchmarks.problems.trapdoor.rods.formulas import DoorFormulas
from benchmarks.problems.trapdoor.rods.series import CoverSeries
from benchmarks.problems.trapdoor.rods.statistics import DerivedValue, plausible_means
from dem.rods import FloatArray

LATERAL_RATIOS = np.geomspace(0.02, 10, 600)
"""The ratios tried. A result at either end means "this or beyond"."""


def _best_ratio(measured: FloatArray, predicted: FloatArray) -> DerivedValue:
    """For each row of `measured`, the ratio whose row of `predicted` is nearest by least squares."""
    misfit = np.sum(predicted**2, axis=1) - 2 * measured @ predicted.T
    return DerivedValue.of(LATERAL_RATIOS[misfit.argmin(axis=1)])


def ratio_above(series: CoverSeries, formulas: DoorFormulas, covers: Sequence[int]) -> DerivedValue:
    """Kh from the door loads at some of the covers, weighing their relative errors alike."""
    loads = plausible_means([series.door[index] for index in covers])
    with np.errstate(over="ignore"):
        predicted = formulas.door(series.ratios[list(covers)], above=_finite_ratios(series, formulas)[:, None])
    return _best_ratio(np.log(np.maximum(loads, 1e-6)), np.log(predicted))


def _finite_ratios(series: CoverSeries, formulas: DoorFormulas) -> FloatArray:
    """The ratios, held below where Tamura's exponential would overflow."""
    exponent = 2 * np.tan(np.radians(formulas.friction_angle)) * series.ratios.max()
    return np.minimum(LATERAL_RATIOS, 300 / max(exponent, 1)) if formulas.rising else LATERAL_RATIOS


def ratio_beside(series: CoverSeries, formulas: DoorFormulas, covers: Sequence[int]) -> DerivedValue:
    """Ks from the blocks beside the door. It sets only the shape, so the load that they share is the rods' own."""
    blocks = list(series.judged_blocks)
    loads = plausible_means([series.blocks[index][block] for index in covers for block in blocks])
    shapes = []
    for index in covers:
        cover = series.covers[index]
        excess = formulas.blocks(cover.ratio, cover.edges, beside=LATERAL_RATIOS[:, None])[:, blocks] - 1
        shapes.append(excess * (1 - series.door[index].mean) / (1 - formulas.door(cover.ratio)))
    return _best_ratio(loads - 1, np.hstack(shapes))
