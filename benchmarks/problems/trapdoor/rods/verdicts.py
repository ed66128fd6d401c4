"""Verdicts on noisy means, and on the soundness of the beds behind them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from benchmarks.core.case import Tolerance
from benchmarks.core.findings import Basis, Comparison, validate, verify
from benchmarks.core.job import Result
from benchmarks.problems.trapdoor.rods.setup import ChosenRods
from benchmarks.problems.trapdoor.rods.statistics import SampleMean

SOUNDNESS = ("weight_balance", "overlap", "solid_fraction")
SELF_CHECK = Basis("self", "rods")

Tolerances = Mapping[str, Tolerance]

_SETTLED = Tolerance(value=0, reason="A bed that is still moving when the door starts measures nothing.")


def soundness(rods: ChosenRods, beds: Sequence[Result], tolerances: Tolerances) -> list[Comparison]:
    """Each check at its worst over all of the beds."""
    if not beds:
        return []
    checks = [
        verify(
            f"{rods.label}: weight balance",
            value=[bed["weight_balance"] for bed in beds],
            reference=1.0,
            scale_name="weight",
            tolerance=tolerances["weight_balance"],
        ),
        overlap_check(rods.label, [bed["overlap"] for bed in beds], tolerances),
        verify(
            f"{rods.label}: solid fraction",
            value=np.concatenate([bed["solid_fractions"] for bed in beds]),
            reference=rods.material.solid_fraction,
            tolerance=tolerances["solid_fraction"],
            note="Every band of depth in every bed.",
        ),
        verify(f"{rods.label}: beds not at rest", value=sum(not bed["settled"] for bed in beds), tolerance=_SETTLED),
    ]
    return SELF_CHECK.on(checks)


def overlap_check(label: str, overlaps: Sequence[float], tolerances: Tolerances) -> Comparison:
    name = f"{label}: mean overlap"
    return verify(name, value=overlaps, scale_name="small radius", tolerance=tolerances["overlap"], side="at most")


def failed_checks(rods: ChosenRods, bed: Result, tolerances: Tolerances) -> list[Comparison]:
    """Empty for a sound bed."""
    return [check for check in soundness(rods, [bed], tolerances) if check.verdict != "PASS"]


def compare_mean(
    name: str, mean: SampleMean, *, reference: float, band: Tolerance, withheld: str = "", note: str = "", **shown: Any
) -> Comparison:
    """A mean over seeds against a reference. It gets no verdict if one is `withheld`, or without an interval.

    The other arguments are those of `validate`.
    """
    if not mean.freedom:
        withheld = withheld or "One seed gives no interval, so there is no verdict."
    return validate(
        name,
        value=mean.mean,
        reference=reference,
        band=None if withheld else band,
        interval=(mean.low - reference, mean.high - reference) if mean.freedom else None,
        note=f"{note} {withheld}".strip(),
        **shown,
    )
