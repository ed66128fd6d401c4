"""One quantity's misses, and whether undoing a mistake mends them."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from benchmarks.core.evaluation import Trial
from benchmarks.core.field_pairing import FieldPairing
from benchmarks.core.pairing import Pairing
from benchmarks.core.readings import Array

_PROBES = 3
_MOST_FOR_A_MEDIAN = 64
_FEWEST_CASES = 5
"""For a factor that is fitted to them, or for a rule that goes by their median."""
_SHARE_MENDED = 0.9
_SHARE_BROKEN = 0.05
_ERROR_LEFT = 0.25
_ERROR_LEFT_BY_A_FIT = 0.1
_ERROR_LEFT_BY_A_FIT_TO_OTHER_EQUATIONS = 0.02
"""Other equations, such as those of a round face, differ from the judge's by a nearly constant factor too."""
_CLEAR_OF_ZERO = 0.2
"""The share of its scale from which a judge's value is fit to divide by."""
_FAR = math.log(30)
_NEAR = math.log(3)
_FARTHEST = math.log(1e3)


@dataclass(frozen=True)
class Cause:
    """What is wrong with a formula, and how well that explains one quantity's misses."""

    words: str
    option: str = ""
    """What tells `check` that it was meant so."""
    is_fitted: bool = False
    """It holds a number that was chosen to fit, and so needs more proof."""
    is_subtle: bool = False
    """It may change the result as little as an approximation does, so that under a band it needs more proof too."""
    is_rounding: bool = False
    factor: float | None = None
    """What undoing it multiplies the result by, if that is all that it does."""
    alternative: str = ""
    """Its words after an "or", where another cause of its kind fits as well."""
    error_left: float = 0.0
    """The share of the error that undoing it leaves."""
    misses_left: int = 0
    misses_tried: int = 0
    ratio: float | None = None
    """The formula's median ratio to the judge once a gross mistake is undone."""


@dataclass(frozen=True)
class Correction:
    """`undo` gives a trial as it would be without the mistake, or None if there is no telling."""

    cause: Cause
    undo: Callable[[Trial], Trial | None]
    gross: Literal["size", "sign", "angle"] | None = None
    """Its kind, if it is a mistake that dwarfs even a rough formula's own error."""
    most_trials: int | None = None
    """How many failing trials it is worth trying on, where it calls the function or the judge again."""
    _undone: dict[int, Trial | None] = field(default_factory=dict, repr=False, compare=False)

    def undone(self, trial: Trial) -> Trial | None:
        """Each trial is corrected once, since one call or one solution gives all its quantities."""
        if id(trial) not in self._undone:
            self._undone[id(trial)] = self.undo(trial)
        return self._undone[id(trial)]


def is_miss(pairing: Pairing | None) -> bool:
    """No value at all is a miss too."""
    return pairing is None or pairing.verdict in ("FAIL", "DIFFERS")


def _error(pairing: Pairing | None) -> float:
    """How far outside the judge's interval a value lies. No value, or one far beyond its size, counts as that size."""
    if pairing is None:
        return 1.0
    distance = max(pairing.interval.low - pairing.value, pairing.value - pairing.interval.high)
    distance -= pairing.formula.rounding.get(pairing.quantity, 0.0)
    return min(max(distance, 0.0) / pairing.size, 1.0)


def judge_values(pairing: Pairing) -> Array:
    """At every place of a field, or the one value of a quantity."""
    return pairing.judge_values if isinstance(pairing, FieldPairing) else np.array([pairing.interval.middle])


@dataclass(frozen=True)
class Misses:
    """One quantity's trials, in an order that spreads any first few over the whole sample."""

    quantity: str
    failing: Sequence[Trial]
    passing: Sequence[Trial]

    @cached_property
    def pairings(self) -> list[tuple[Trial, Pairing]]:
        """The failing trials in which the formula gave a number."""
        return [(trial, trial.pairings[self.quantity]) for trial in self.failing if self.quantity in trial.pairings]

    @cached_property
    def _probe_once(self) -> bool:
        return self.test_exactness and not any(trial.reply.fault for trial in self.failing)

    @cached_property
    def test_exactness(self) -> bool:
        return all(pairing.tests_exactness for _, pairing in self.pairings)

    def usual_ratio(self) -> float | None:
        """The median of the formula's value over the judge's, where it misses."""
        values, judged = self._pooled(self.failing)
        ratios = (values / judged)[np.isfinite(values) & (values != 0)]
        return float(np.median(ratios)) if ratios.size else None

    def mended_by(self, correction: Correction) -> Cause | None:
        """It brings the failing cases within the band, removes most of the error, and leaves the rest passing."""
        tried = self.failing[: correction.most_trials]
        # The true cause of an exact formula's misses mends every one, so the first is enough to rule one out.
        probes = itertools.islice(self._before_and_after(correction, tried), 1 if self._probe_once else _PROBES)
        if all(is_miss(after) for _, after in probes):
            return None
        failing = []
        misses_left = 0
        for before, after in self._before_and_after(correction, tried):
            failing.append((before, after))
            misses_left += is_miss(after)
            if misses_left > (1 - _SHARE_MENDED) * len(tried):
                return None
        most_passing = correction.most_trials and correction.most_trials // 2
        passing = list(self._before_and_after(correction, self.passing[:most_passing]))
        needs_more_proof = correction.cause.is_fitted or (correction.cause.is_subtle and not self.test_exactness)
        error_before = sum(_error(before) for before, _ in failing)
        error_after = sum(_error(after) for _, after in failing)
        total_before = error_before + sum(_error(before) for before, _ in passing)
        total_after = error_after + sum(_error(after) for _, after in passing)
        if (
            misses_left > (1 - _SHARE_MENDED) * len(failing)
            or sum(is_miss(after) for _, after in passing) > _SHARE_BROKEN * len(passing)
            or error_after >= (self._error_left_by_a_fit if needs_more_proof else _ERROR_LEFT) * error_before
            or total_after > total_before / 2
            or (needs_more_proof and len(failing) < _FEWEST_CASES)
        ):
            return None
        error_left = error_after / error_before
        return replace(correction.cause, error_left=error_left, misses_left=misses_left, misses_tried=len(failing))

    @property
    def _error_left_by_a_fit(self) -> float:
        same_equations = self.failing[0].judged.judgement.exact
        return _ERROR_LEFT_BY_A_FIT if same_equations else _ERROR_LEFT_BY_A_FIT_TO_OTHER_EQUATIONS

    def _before_and_after(
        self, correction: Correction, trials: Sequence[Trial]
    ) -> Iterator[tuple[Pairing | None, Pairing | None]]:
        for trial in trials:
            if corrected := correction.undone(trial):
                yield trial.pairings.get(self.quantity), corrected.pairing(self.quantity)

    def dwarfed_by(self, correction: Correction) -> Cause | None:
        """A rough formula misses the band anyway. Undoing a gross mistake brings it from far off to near the judge."""
        failing, passing = self._in_proportion
        before = self._distances_before
        if before.size < _FEWEST_CASES or (correction.gross != "angle" and np.median(before) < _FAR):
            return None
        probes = [correction.undone(trial) or trial for trial in failing[: 4 * _PROBES]]
        is_near = _distances(*self._pooled(probes)) <= _NEAR
        if 4 * is_near.sum() < is_near.size:
            return None
        corrected = [correction.undone(trial) or trial for trial in (*failing, *passing)]
        values, judged = self._pooled(corrected)
        after = _distances(values, judged)
        if (
            np.median(after) > _NEAR
            or after.mean() > before.mean() / 2
            # A wrong formula can come near the judge by chance, but it will not rise and fall with it.
            or _rank_correlation(values, judged) < 0.5
        ):
            return None
        return replace(
            correction.cause,
            error_left=float(after.mean()),
            misses_left=sum(is_miss(trial.pairing(self.quantity)) for trial in corrected[: len(failing)]),
            misses_tried=len(failing),
            ratio=float(np.nanmedian(values / judged)),
        )

    @cached_property
    def _in_proportion(self) -> tuple[Sequence[Trial], Sequence[Trial]]:
        """Enough failing and passing trials for a median."""
        share = _MOST_FOR_A_MEDIAN / (len(self.failing) + len(self.passing))
        failing = self.failing[: math.ceil(share * len(self.failing))]
        passing = self.passing[: math.ceil(share * len(self.passing))]
        return failing, passing

    @cached_property
    def _distances_before(self) -> Array:
        failing, passing = self._in_proportion
        return _distances(*self._pooled([*failing, *passing]))

    def _pooled(self, trials: Sequence[Trial]) -> tuple[Array, Array]:
        """The formula's values, before any clipping, and the judge's, wherever those are clearly not zero."""
        values: list[float] = []
        judged: list[float] = []
        for trial in trials:
            pairing = trial.pairing(self.quantity)
            if isinstance(pairing, FieldPairing):
                is_clear = np.abs(pairing.judge_values) >= _CLEAR_OF_ZERO * pairing.own_scale[0]
                values.extend(pairing.values[is_clear])
                judged.extend(pairing.judge_values[is_clear])
            elif self.quantity not in trial.judged.scales:
                values.append(math.nan)
                judged.append(1.0)
            elif abs(trial.judged.values[self.quantity]) >= _CLEAR_OF_ZERO * trial.judged.scales[self.quantity][0]:
                values.append(trial.reply.values.get(self.quantity, math.nan))
                judged.append(trial.judged.judgement.quantities[self.quantity].middle)
        return np.array(values), np.array(judged)


def _distances(values: Array, judged: Array) -> Array:
    """|ln(ratio)|, by which a thousandth is as far off as a thousandfold, and the wrong sign is as far as can be."""
    with np.errstate(all="ignore"):
        return np.fmin(np.abs(np.log(values / judged)), _FARTHEST)


def _rank_correlation(first: Array, second: Array) -> float:
    ranks = [np.argsort(np.argsort(np.nan_to_num(values))) for values in (first, second)]
    return float(np.corrcoef(np.array(ranks, dtype=float))[0, 1])
