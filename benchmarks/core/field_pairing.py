"""A formula's field beside a judge's, place by place: round the ring, or along the base."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.core.case import Tolerance
from benchmarks.core.formula import Formula
from benchmarks.core.judge import Interval
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.pairing import Pairing
from benchmarks.core.problem import Measure, Scale
from benchmarks.core.profile import Profile
from benchmarks.core.readings import Array
from benchmarks.core.terms import Field

_STEPS_IN_A_BLOCK = 16


@dataclass(frozen=True)
class SampledField:
    """A field that is known only at some places, as a filled table gives it."""

    places: Array
    values: Array

    def __call__(self, asked: ArrayLike) -> Array:
        """Each value speaks for the places up to halfway to the next, and as far beyond the last. NaN elsewhere."""
        distances = np.abs(np.asarray(asked)[..., None] - self.places)
        reach = np.diff(np.sort(self.places)).max(initial=0) / 2
        within_reach = distances.min(axis=-1) <= reach * (1 + 1e-9)
        return np.where(within_reach, self.values[distances.argmin(axis=-1)], np.nan)


def sample_field(field: Field, profile: Profile) -> SampledField:
    """A formula's field at the judge's places, or its mean over each of the judge's blocks."""
    places = np.asarray(profile.places, dtype=float)
    if profile.width:
        within = profile.width * ((np.arange(_STEPS_IN_A_BLOCK) + 0.5) / _STEPS_IN_A_BLOCK - 0.5)
        return SampledField(places, np.asarray(field(places[:, None] + within), dtype=float).mean(axis=1))
    if isinstance(field, SampledField):
        return field
    return SampledField(places, np.asarray(field(places), dtype=float))


@dataclass(frozen=True, kw_only=True)
class FieldPairing(Pairing):
    """A whole field, for which the place at `index` speaks."""

    places: Array
    values: Array
    judge_values: Array
    judge_errors: Array
    index: int

    @property
    def profile(self) -> Profile:
        return self.judged.judgement.fields[self.quantity]

    @property
    def interval(self) -> Interval:
        middle = float(self.judge_values[self.index])
        error = float(self.judge_errors[self.index])
        return Interval(middle - error, middle + error)

    @property
    def measure(self) -> Measure:
        return self.judged.problem.fields[self.quantity]

    @property
    def own_scale(self) -> Scale:
        peak = max(map(abs, self.profile.values))
        rule = self.measure.scale
        return rule(self.judged.case, {self.quantity: peak}) if rule else (peak or 1.0, "field's peak")

    @property
    def judge_band(self) -> Tolerance:
        return self.profile.band or super().judge_band

    @property
    def shortfall(self) -> float:
        """A design takes a field's peak, wherever that lies."""
        if self.profile.pointwise:
            return super().shortfall
        return float((np.abs(self.judge_values) - self.judge_errors).max() - np.abs(self.values).max())

    def at(self, index: int) -> "FieldPairing":
        return replace(self, index=index, value=float(self.values[index]))


def pair_field(formula: Formula, judged: JudgedCase, name: str, field: SampledField) -> FieldPairing | None:
    """The field at its worst place, of those where both formula and judge have a value. None if there are none."""
    judge_values, judge_errors = _judge_at(judged, judged.judgement.fields[name], field.places)
    shared = ~np.isnan(field.values + judge_values)
    if not shared.any():
        return None
    values = field.values[shared]
    errors = judge_errors[shared]
    distances = np.abs(values - judge_values[shared])
    surely_worst = int(np.argmax(distances - errors))
    pairing = FieldPairing(
        formula,
        judged,
        name,
        float(values[surely_worst]),
        places=field.places[shared],
        values=values,
        judge_values=judge_values[shared],
        judge_errors=errors,
        index=surely_worst,
    )
    if pairing.profile.pointwise:
        shortest = pairing.at(int(np.argmax(np.abs(pairing.judge_values) - np.abs(values))))
        if shortest.unsafe:
            return shortest
    if judged.judgement.exact or pairing.verdict == "DIFFERS":
        return pairing
    # Where no place is surely outside the band, the verdict is that of the place which is least surely inside it.
    return pairing.at(int(np.argmax(distances + errors)))


def _judge_at(judged: JudgedCase, profile: Profile, places: Array) -> tuple[Array, Array]:
    """The judge's values and their errors; NaN where it has none."""
    judge_places = np.asarray(profile.places, dtype=float)
    errors = np.broadcast_to(profile.errors or profile.error, judge_places.shape)
    if np.array_equal(places, judge_places):
        return np.asarray(profile.values, dtype=float), errors
    nearest = np.abs(places[:, None] - judge_places).argmin(axis=1)
    values = np.where(np.isclose(places, judge_places[nearest], atol=1e-9), np.take(profile.values, nearest), np.nan)
    line = judged.problem.terms.line
    if np.isnan(values).any() and judged.judgement.exact and line and line.between:
        values = line.between(profile, places)
    return values, errors[nearest]
