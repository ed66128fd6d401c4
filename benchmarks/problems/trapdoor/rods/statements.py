"""A series in sentences."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from benchmarks.problems.trapdoor.rods.back_analysis import ratio_above, ratio_beside
from benchmarks.problems.trapdoor.rods.comparisons import WALL
from benchmarks.problems.trapdoor.rods.formulas import DoorFormulas
from benchmarks.problems.trapdoor.rods.observations import Observations, nearest_above
from benchmarks.problems.trapdoor.rods.series import CoverSeries
from benchmarks.problems.trapdoor.rods.setup import same_ground
from benchmarks.problems.trapdoor.rods.statistics import error_span, span_text
from dem import Material
from dem.grading import TRUE_HALF_WIDTH
from dem.rods import FloatArray

FORMULAS_STAND_FOR_DATA = (
    "Adachi's measured points are not available. The rods are compared with the four observations that Kikumoto et "
    "al. report from those tests, and with the formulas that they found to match them."
)


def scope_statement(all_series: Sequence[CoverSeries]) -> str:
    """How many beds there are, and how large."""
    covers = [cover for series in all_series for cover in series.covers]
    beds = [bed for cover in covers for bed in cover.beds]
    solvers = " and ".join(sorted({bed["contact_solver"] for bed in beds}))
    return (
        f"{len(beds)} sound beds of {span_text([bed['rod_count'] for bed in beds], ',')} rods, with "
        f"{span_text([cover.count for cover in covers], 'd')} at each cover, in a box "
        f"{span_text([1e3 * cover.apparatus.box_width for cover in covers], 'g')} mm wide (pymunk's {solvers} solver). "
        "Intervals are 90 %, from the scatter between seeds pooled over the covers."
    ) + "".join(map(_grading_statement, all_series))


def _grading_statement(series: CoverSeries) -> str:
    graded = [cover for cover in series.covers if cover.apparatus.is_graded(series.rods.material)]
    if not graded:
        return ""
    return (
        f" At H/D {', '.join(f'{cover.ratio:g}' for cover in graded)} the {series.rods.name} rods have their size to "
        f"{TRUE_HALF_WIDTH:g} door widths from the door's centre, and grow to "
        f"{max(cover.apparatus.far_scale for cover in graded):g} times that beyond."
    )


def door_errors(series: CoverSeries, formulas: DoorFormulas) -> FloatArray:
    """Each cover's mean door load over the formula's, less one."""
    return series.door_means / formulas.door(series.ratios) - 1


def door_statement(series: CoverSeries, formulas: DoorFormulas, band: float) -> str:
    """The door load against the formula's, and the lateral ratios that it implies."""
    errors = door_errors(series, formulas)
    by_cover = ", ".join(
        f"{100 * error:+z.0f} % at {cover.name}{' (fitted)' if series.is_fitted(cover) else ''}"
        for error, cover in zip(errors, series.covers, strict=True)
    )
    text = f"{series.rods.label}: the mean door pressure differs from {formulas.name}'s by {by_cover}."
    tested = series.tested
    if not tested:
        return text
    if len(tested) > 1:
        inside = int(np.sum(np.abs(errors[tested]) <= band))
        text += f" It is within {100 * band:g} % at {inside} of the {len(tested)} covers that test it."
    if series.stands_for_tests:
        verdicts = [comparison.verdict for comparison in nearest_above(series, formulas)]
        text += (
            f" It is clearly nearer Kh = {formulas.above:g} than 0.47 or 2 at {verdicts.count('AGREES')} of them, and "
            f"clearly nearer one of those at {verdicts.count('DIFFERS')}."
        )
    text += f" The loads imply Kh = {ratio_above(series, formulas, tested).text()}"
    if formulas.rising:
        return f"{text}."
    return f"{text} and Ks = {ratio_beside(series, formulas, tested).text()}."


def observation_statement(series: CoverSeries, observed: Observations) -> str:
    verdicts = ", ".join(f"{number} {verdict}" for number, verdict in enumerate(observed.verdicts, start=1))
    return f"{series.rods.label} against Adachi's four observations: {verdicts}."


def headline(series: CoverSeries, observed: Observations, formulas: DoorFormulas) -> str:
    """The campaign in a few sentences, for a reader who has seen nothing else of it."""
    fitted = [cover.name for cover in series.covers if series.is_fitted(cover)]
    origin = f"fitted to {formulas.name}'s door load at {fitted[0]}" if fitted else "set without any door load"
    errors = door_errors(series, formulas)[series.tested]
    return (
        "Adachi lowered a door of width D under a cover H of aluminium rods. His measured points are not available, "
        f"so the formulas that matched them stand in. A model of the rods, {origin}, reproduces "
        f"{observed.verdicts.count('AGREES')} of the 4 things that he found. At the {len(errors)} covers that test it, "
        f"its door load is {error_span(errors)} from {formulas.name}'s. Its friction angle is "
        f"{series.true_angle:.0f}°, against his {formulas.friction_angle:g}°."
    )


def wall_warnings(series: CoverSeries) -> list[str]:
    """Where the block at the wall has clearly gained or lost load, so that the box is too narrow."""
    gains = zip(series.covers, series.walls, strict=True)
    narrow = [f"{gain.text(2)} γH at {cover.name}" for cover, gain in gains if max(gain.low, -gain.high) > WALL.value]
    if not narrow:
        return []
    return [
        f"{series.rods.label}: the load on the block at the wall changes by {', '.join(narrow)}. The loaded zone "
        "reaches the wall, and the block loads may differ in a wider box."
    ]


def conflicts(series: CoverSeries, formulas: DoorFormulas) -> list[str]:
    """Where rods that stand for Adachi's are not what the paper says that his were."""
    rods = series.rods
    statements = []
    if not same_ground(series.true_angle, formulas.friction_angle):
        at_true_angle = replace(formulas, friction_angle=series.true_angle)
        statements.append(
            f"{rods.label}: the rods' biaxial φ is {series.true_angle:g}°, against the paper's "
            f"{formulas.friction_angle:g}°. With that φ in {formulas.name}'s formula they differ from it by "
            f"{error_span(door_errors(series, at_true_angle))}, and imply Kh = "
            f"{ratio_above(series, at_true_angle, series.tested).text()}. That tests the formula, and not the rods."
        )
    if rods.material.densest:
        statements.append(
            f"{rods.label}: the rods are packed to a solid fraction of {rods.material.solid_fraction:g}, where the "
            f"paper's unit weight implies {Material.solid_fraction:g}. They are made lighter, so that the bed keeps "
            "that unit weight."
        )
    return statements
