"""The likely cause of a formula's errors. A mistake is named only if undoing it mends them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from benchmarks.core.readings import Array
from benchmarks.tasks.checking import remedies
from benchmarks.tasks.checking.along import Along
from benchmarks.tasks.checking.function import Function
from benchmarks.tasks.checking.judging import QUICK_SECONDS, seconds_for
from benchmarks.tasks.checking.legacy_answer import Pairing, Point
from benchmarks.tasks.checking.notation import Term
from benchmarks.tasks.checking.points import SLOW_SECONDS
from benchmarks.tasks.checking.remedies import Remedy
from benchmarks.tasks.checking.trial import Trial, missed
from benchmarks.tasks.checking.vocabulary import Vocabulary

_PROBES = 3
_MOST_FAILING, _MOST_PASSING = 24, 12
_MOST_FOR_A_MEDIAN = 64
_FEWEST = 5
"""Cases, for a factor that is fitted to them or for a rule that goes by their median."""
_MENDED, _BROKEN = 0.9, 0.05
_LEFT, _LEFT_BY_A_FIT = 0.25, 0.1
_AS_GOOD = 3
_CLEAR = 0.2
"""The share of its scale from which a judge's value is fit to divide by."""
_FAR, _NEAR, _FARTHEST = math.log(30), math.log(3), math.log(1e3)


@dataclass(frozen=True)
class Cause:
    """A remedy that works, and in how many of the failing cases that it was tried on the miss remains."""

    remedy: Remedy
    left: float
    remaining: int
    tried: int
    ratio: float | None = None
    """The formula's median ratio to the judge once a gross mistake is undone."""


def _error(pairing: Pairing | None) -> float:
    """How far outside the judge's interval a value lies. No value, or one far beyond its size, counts as that size."""
    if pairing is None or not math.isfinite(pairing.value):
        return 1.0
    return min(max(pairing.interval.low - pairing.value, pairing.value - pairing.interval.high, 0) / pairing.size, 1.0)


def _fails(pairing: Pairing | None) -> bool:
    return pairing is None or not math.isfinite(pairing.value) or missed(pairing)


def _clear(trial: Trial, name: str) -> tuple[Array, Array]:
    """The formula's values, with their own signs, and the judge's, wherever those are clearly not zero."""
    pairing = trial.pairing(name)
    if isinstance(pairing, Along):
        own = np.abs(pairing.judged) >= _CLEAR * pairing.scale
        return pairing.values[own], pairing.judged[own]
    if name not in trial.point.scales:
        return np.array([np.nan]), np.array([1.0])
    middle = trial.point.judgement.quantities[name].middle
    count = int(abs(middle) >= _CLEAR * trial.point.scales[name][0])
    return np.full(count, trial.reply.values.get(name, np.nan)), np.full(count, middle)


def _pooled(trials: Sequence[Trial], name: str) -> tuple[Array, Array]:
    values, judged = zip(*(_clear(trial, name) for trial in trials), strict=True)
    return np.concatenate(values), np.concatenate(judged)


def _distances(values: Array, judged: Array) -> Array:
    """|ln(ratio)|, by which a thousandth is as far off as a thousandfold, and the wrong sign is as far as can be."""
    with np.errstate(all="ignore"):
        return np.fmin(np.abs(np.log(values / judged)), _FARTHEST)


def _rank_correlation(first: Array, second: Array) -> float:
    ranks = [np.argsort(np.argsort(np.nan_to_num(each))) for each in (first, second)]
    return float(np.corrcoef(np.array(ranks, dtype=float))[0, 1])


@dataclass(frozen=True)
class _Inquiry:
    """One quantity's trials, in an order that spreads any first few over the whole sample."""

    name: str
    failing: Sequence[Trial]
    passing: Sequence[Trial]
    undone: dict[tuple[int, int], Trial | None] = field(repr=False)
    """By remedy and trial, for all quantities: one call or one solution gives them all."""

    def _undo(self, remedy: Remedy, trial: Trial) -> Trial | None:
        if not remedy.costly:
            return remedy.undo(trial)
        if (key := (id(remedy), id(trial))) not in self.undone:
            self.undone[key] = remedy.undo(trial)
        return self.undone[key]

    def _pairs(self, remedy: Remedy, trials: Sequence[Trial]) -> Iterator[tuple[Pairing | None, Pairing | None]]:
        for trial in trials:
            if after := self._undo(remedy, trial):
                yield trial.pairings.get(self.name), after.pairing(self.name)

    def mended_by(self, remedy: Remedy) -> Cause | None:
        """It brings the failing cases within the band, removes most of the error, and leaves the rest passing."""
        probes = zip(range(_PROBES), self._pairs(remedy, self.failing[:_MOST_FAILING]), strict=False)
        if all(_fails(after) for _, (_, after) in probes):
            return None
        failing: list[tuple[Pairing | None, Pairing | None]] = []
        tried = self.failing[: _MOST_FAILING if remedy.costly else None]
        remaining = 0
        for pair in self._pairs(remedy, tried):
            failing.append(pair)
            if (remaining := remaining + _fails(pair[1])) > (1 - _MENDED) * len(tried):
                return None
        passing = list(self._pairs(remedy, self.passing[: _MOST_PASSING if remedy.costly else None]))
        before, after = (sum(_error(pair[side]) for pair in failing) for side in (0, 1))
        all_before, all_after = (sum(_error(pair[side]) for pair in failing + passing) for side in (0, 1))
        if (
            remaining > (1 - _MENDED) * len(failing)
            or sum(_fails(pair[1]) for pair in passing) > _BROKEN * len(passing)
            or after > (_LEFT_BY_A_FIT if remedy.fitted else _LEFT) * before
            or all_after > all_before / 2
            or (remedy.fitted and len(failing) < _FEWEST)
        ):
            return None
        return Cause(remedy, after / before, remaining, len(failing))

    @cached_property
    def _sample(self) -> tuple[Sequence[Trial], Sequence[Trial], Array]:
        """Failing and passing trials in their proportion, and how far from the judge those all are."""
        share = _MOST_FOR_A_MEDIAN / (len(self.failing) + len(self.passing))
        failing, passing = (own[: math.ceil(share * len(own))] for own in (self.failing, self.passing))
        return failing, passing, _distances(*_pooled([*failing, *passing], self.name))

    def dwarfed_by(self, remedy: Remedy) -> Cause | None:
        """A rough formula misses the band anyway. Undoing a gross mistake brings it from far off to near the judge."""
        failing, passing, before = self._sample
        if before.size < _FEWEST or (remedy.gross != "angle" and np.median(before) < _FAR):
            return None
        probes = [self._undo(remedy, trial) or trial for trial in failing[:_MOST_PASSING]]
        near = _distances(*_pooled(probes, self.name)) <= _NEAR
        if 4 * near.sum() < near.size:
            return None
        undone = [self._undo(remedy, trial) or trial for trial in (*failing, *passing)]
        values, judged = _pooled(undone, self.name)
        after, fails = _distances(values, judged), [_fails(trial.pairing(self.name)) for trial in undone]
        if (
            np.median(after) > _NEAR
            or after.mean() > before.mean() / 2
            # A wrong formula can come near the judge by chance, but it will not rise and fall with it.
            or _rank_correlation(values, judged) < 0.5
        ):
            return None
        ratio = float(np.nanmedian(values / judged))
        return Cause(remedy, float(after.mean()), sum(fails[: len(failing)]), len(failing), ratio)


def _stages(
    vocabulary: Vocabulary, trials: Sequence[Trial], function: Function | None, filled: bool
) -> list[list[Remedy]]:
    """The remedies that are the same for every quantity, cheapest first."""
    point = trials[0].point
    seconds = seconds_for(point.problem, point.case) if point.judge.seconds < SLOW_SECONDS else math.inf
    return [
        list(remedies.of_arguments(function) if function else remedies.of_places(vocabulary) if filled else ()),
        remedies.of_physics(vocabulary.space.mistakes if seconds < SLOW_SECONDS else ()),
        list(remedies.of_columns(vocabulary)) if filled and seconds < QUICK_SECONDS else [],
    ]


def likely_causes(
    vocabulary: Vocabulary,
    trials: Sequence[Trial],
    returned: Sequence[Term],
    function: Function | None,
    *,
    filled: bool,
) -> dict[str, Cause | None]:
    """For each quantity that misses, the mistake that explains it. `returned` says in what terms each was given."""
    spread = [trials[index] for index in np.argsort(np.arange(len(trials)) * 0.618 % 1)]
    spread = [trial for trial in spread if not trial.point.judgement.withheld]
    undone: dict[tuple[int, int], Trial | None] = {}
    stages, found = _stages(vocabulary, trials, function, filled), {}
    for name in dict.fromkeys(miss.quantity for trial in trials for miss in trial.misses):
        own = [trial for trial in spread if name in trial.pairings or trial.reply.fault]
        # Judges of different physics need not agree with one another, so one of them speaks.
        first = min((trial.point for trial in own if name in trial.pairings), key=_standing)
        own = [trial for trial in own if _standing(trial.point) == _standing(first)]
        failing, passing = ([t for t in own if _fails(t.pairings.get(name)) == side] for side in (True, False))
        inquiry = _Inquiry(name, failing, passing, undone)
        found[name] = _causes(vocabulary, inquiry, _term_for(vocabulary, name, returned), stages) if failing else []
    # Of causes that fit alike, the one that explains the most quantities is the likeliest.
    counts = [cause.remedy.words for own in found.values() for cause in own]
    best = {
        name: max(own, key=lambda cause: (not cause.remedy.fitted, counts.count(cause.remedy.words)), default=None)
        for name, own in found.items()
    }
    named = [cause.remedy for cause in best.values() if cause and not cause.remedy.fitted]
    return {name: cause and _inherited(cause, named) for name, cause in best.items()}


def _inherited(cause: Cause, named: Sequence[Remedy]) -> Cause:
    """A bare factor that equals another quantity's named one is that mistake, carried through the formula."""
    for remedy in named if cause.remedy.fitted else ():
        if remedy.factor and math.isclose(remedy.factor, cause.remedy.factor or 0, rel_tol=1e-3):
            return replace(cause, remedy=replace(cause.remedy, words=remedy.words))
    return cause


def _term_for(vocabulary: Vocabulary, name: str, returned: Sequence[Term]) -> Term:
    """What was returned for a quantity: itself, or what stands in its place."""
    standing_in = [key for key, each in vocabulary.problem.terms.substitutes.items() if each.quantity == name]
    return next((term for key in (name, *standing_in) for term in returned if term.key == key), Term(name, name))


def _standing(point: Point) -> tuple[int, bool]:
    return [judge.name for judge in point.problem.judges].index(point.judge.name), not point.judgement.exact


def _causes(
    vocabulary: Vocabulary, inquiry: _Inquiry, returned: Term, stages: Sequence[Sequence[Remedy]]
) -> list[Cause]:
    """The causes that fit about as well as the best, in the order of their likelihood."""
    values, judged = _pooled(inquiry.failing, inquiry.name)
    ratios = (values / judged)[np.isfinite(values) & (values != 0)]
    own = list(remedies.of_result(vocabulary, inquiry.name, returned, float(np.median(ratios)) if ratios.size else 0))
    causes: list[Cause] = []
    for stage in (own, *stages):
        causes += filter(None, map(inquiry.mended_by, stage))
        if any(not cause.remedy.fitted or cause.left < 1e-3 for cause in causes):
            break
    # A factor fitted to a rough formula takes in that formula's own error, and would hide a unit.
    if all(cause.remedy.fitted for cause in causes):
        gross = [cause for remedy in (*own, *stages[0]) if remedy.gross and (cause := inquiry.dwarfed_by(remedy))]
        if gross:
            return [cause for cause in gross if cause.left <= 1.2 * min(each.left for each in gross)]
    return [cause for cause in causes if cause.left <= _AS_GOOD * min(each.left for each in causes) + 1e-4]
