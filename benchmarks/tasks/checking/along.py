"""A formula's field beside a judge's, place by place: round the ring, or along the base."""

from dataclasses import dataclass, replace

import numpy as np

from benchmarks.core.case import Tolerance
from benchmarks.core.judge import Interval, Profile
from benchmarks.core.problem import Measure
from benchmarks.core.readings import Array
from benchmarks.core.terms import Field
from benchmarks.tasks.checking.legacy_answer import Pairing, Point

_STEPS_IN_A_BLOCK = 16


@dataclass(frozen=True, kw_only=True)
class Along(Pairing):
    """A whole field, which its worst place speaks for."""

    places: Array
    values: Array
    judged: Array
    errors: Array
    index: int
    field_scale: tuple[float, str]

    @property
    def interval(self) -> Interval:
        middle, error = float(self.judged[self.index]), float(self.errors[self.index])
        return Interval(middle - error, middle + error)

    @property
    def measure(self) -> Measure:
        return self.point.problem.fields[self.quantity]

    @property
    def named_scale(self) -> tuple[float, str]:
        return self.field_scale

    @property
    def band(self) -> Tolerance:
        return self.stated or self.point.judgement.fields[self.quantity].band or super().band

    @property
    def unsafe(self) -> bool | None:
        """A design takes a field's peak, wherever that lies."""
        if self.point.judgement.withheld or not self.measure.demand(self.point.case):
            return None
        return bool(np.abs(self.values).max() < (np.abs(self.judged) - self.errors).max() - self.allowed)

    def at(self, index: int) -> "Along":
        return replace(self, index=index, value=float(self.values[index]))


def sampled(field: Field, profile: Profile) -> tuple[Array, Array]:
    """A formula's field at the judge's places, or its mean over each of the judge's blocks."""
    places = np.asarray(profile.places, dtype=float)
    if not profile.width:
        return places, np.asarray(field(places), dtype=float)
    within = profile.width * ((np.arange(_STEPS_IN_A_BLOCK) + 0.5) / _STEPS_IN_A_BLOCK - 0.5)
    return places, np.asarray(field(places[:, None] + within), dtype=float).mean(axis=1)


def _judge_at(point: Point, profile: Profile, places: Array) -> tuple[Array, Array]:
    """The judge's values and their errors; NaN where it has none."""
    own, line = np.asarray(profile.places, dtype=float), point.problem.terms.line
    nearest = np.abs(places[:, None] - own).argmin(axis=1)
    values = np.where(np.isclose(places, own[nearest], atol=1e-9), np.take(profile.values, nearest), np.nan)
    if np.isnan(values).any() and point.judgement.exact and line and line.between:
        values = line.between(profile, places)
    return values, np.broadcast_to(profile.errors or profile.error, own.shape)[nearest]


def along(point: Point, name: str, places: Array, values: Array, band: Tolerance | None) -> Along | None:
    """The field at those of the places where both the formula and the judge have a value, if there are any."""
    judgement, rule = point.judgement, point.problem.fields[name].scale
    if not (profile := judgement.fields.get(name)):
        return None
    judged, errors = _judge_at(point, profile, places)
    if not (both := ~np.isnan(values + judged)).any():
        return None
    places, values, judged, errors = places[both], values[both], judged[both], errors[both]
    peak = float(np.abs(profile.values).max())
    scale = rule(point.case, {name: peak}) if rule else (peak or 1.0, "field's peak")
    gaps = np.abs(values - judged)
    arrays = {"places": places, "values": values, "judged": judged, "errors": errors}
    index = int(np.argmax(gaps - errors))
    worst = Along(point, name, float(values[index]), judgement.exact, band, index=index, field_scale=scale, **arrays)
    # Where no place is surely outside the band, the verdict is that of the place which is least surely inside it.
    return worst if judgement.exact or worst.verdict == "DIFFERS" else worst.at(int(np.argmax(gaps + errors)))
