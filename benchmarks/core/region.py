"""Simple descriptions of a part of some cases, by conditions on their parameters."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Place = Mapping[str, Any]
"""A case's parameters by their symbols: numbers, or choices as text."""

_RELATIONS = {"=": operator.eq, "≤": operator.le, "≥": operator.ge, "<": operator.lt, ">": operator.gt}
_MOST_THRESHOLDS = 12
# Among hundreds of candidate conditions one always fits by chance, so each must add this much to be believed.
_GAIN_PER_CONDITION = 1.15
_FEWEST_CASES = 4
# In a large sample a handful of cases can always be fenced in, which shows nothing.
_LEAST_SHARE = 0.03


@dataclass(frozen=True)
class Condition:
    """Such as φ ≥ 25, or interface = "no-slip"."""

    parameter: str
    relation: Literal["=", "≤", "≥", "<", ">"]
    value: Any

    def holds(self, place: Place) -> bool:
        value = place.get(self.parameter)
        return value is not None and bool(_RELATIONS[self.relation](value, self.value))


@dataclass(frozen=True)
class Region:
    """Conditions that all hold, and how many of the cases meet them."""

    conditions: Sequence[Condition]
    count: int

    def holds(self, place: Place) -> bool:
        return all(condition.holds(place) for condition in self.conditions)


def values_taken(places: Sequence[Place]) -> dict[str, list[Any]]:
    """For each parameter, its distinct values in order."""
    parameters = dict.fromkeys(parameter for place in places for parameter in place)
    return {name: sorted({place[name] for place in places if name in place}) for name in parameters}


def is_choice(value: Any) -> bool:
    return isinstance(value, str | bool)


def largest_region(places: Sequence[Place], good: Sequence[bool]) -> Region | None:
    """The region of up to three conditions that holds the most cases, all of them good. None if all or none are."""
    if all(good) or not any(good):
        return None
    # Of two conditions that pick the same cases the first is kept, and the narrower claim comes first.
    candidates: dict[bytes, Condition | None] = {np.ones(len(places), dtype=bool).tobytes(): None}
    for condition, mask in _conditions(places):
        candidates.setdefault(mask.tobytes(), condition)
    conditions = list(candidates.values())
    masks = np.array([np.frombuffer(mask, dtype=bool) for mask in candidates], dtype=np.float32)
    is_good = np.array(good)
    cost = _GAIN_PER_CONDITION ** np.minimum(np.arange(len(masks)), 1)
    fewest = max(_FEWEST_CASES, _LEAST_SHARE * len(places))
    best, best_score = None, 0.0
    for first, within in enumerate(masks > 0):
        # The product of two masks counts the cases that meet both conditions.
        good_masks = masks[first:, within & is_good]
        bad_masks = masks[first:, within & ~is_good]
        counts = good_masks @ good_masks.T
        clean = (bad_masks @ bad_masks.T == 0) & (counts >= fewest)
        pair_cost = np.outer(cost[first:], cost[first:])
        scores = np.where(clean, counts / (cost[first] * pair_cost), 0)
        second, third = np.unravel_index(np.argmax(scores), scores.shape)
        if scores[second, third] > best_score:
            chosen = [conditions[index] for index in sorted({first, first + int(second), first + int(third)})]
            best = Region([condition for condition in chosen if condition], int(counts[second, third]))
            best_score = float(scores[second, third])
    return best


def enclosing_region(places: Sequence[Place], picked: Sequence[bool]) -> Region | None:
    """Up to three conditions that every picked case meets, and as few others as can be. None if nothing narrows it."""
    inside = [place for place, is_picked in zip(places, picked, strict=True) if is_picked]
    if not inside:
        return None
    everywhere = values_taken(places)
    candidates = [
        condition
        for parameter, values in values_taken(inside).items()
        for condition in _bounds(parameter, values[0], values[-1], everywhere[parameter])
        if all(map(condition.holds, inside))
    ]
    chosen: list[Condition] = []
    remaining = list(places)
    while candidates and len(chosen) < 3:
        condition = min(candidates, key=lambda candidate: sum(map(candidate.holds, remaining)))
        narrowed = list(filter(condition.holds, remaining))
        if len(narrowed) * _GAIN_PER_CONDITION > len(remaining):
            break
        chosen.append(condition)
        remaining = narrowed
    return Region(chosen, len(remaining)) if chosen else None


def _bounds(parameter: str, low: Any, high: Any, values: Sequence[Any]) -> list[Condition]:
    """Each bound reaches out to the next value that was tried, since nothing is known of those between."""
    if is_choice(low):
        return [Condition(parameter, "=", low)]
    above = [value for value in values if value > high]
    below = [value for value in values if value < low]
    bounds = [Condition(parameter, "<", _rounded(value, math.ceil)) for value in above[:1]]
    return bounds + [Condition(parameter, ">", _rounded(value, math.floor)) for value in below[-1:]]


def _conditions(places: Sequence[Place]) -> Iterator[tuple[Condition, NDArray[np.bool_]]]:
    """The conditions worth trying, each with the places that meet it."""
    for parameter, values in values_taken(places).items():
        if is_choice(values[0]):
            conditions = [Condition(parameter, "=", value) for value in values]
            column = np.array([place.get(parameter) for place in places], dtype=object)
        else:
            edges = sorted({values[round(index)] for index in np.linspace(0, len(values) - 1, _MOST_THRESHOLDS)})
            conditions = [_at_most(parameter, edge, values) for edge in edges]
            conditions += [_at_least(parameter, edge, values) for edge in reversed(edges)]
            column = np.array([place.get(parameter, np.nan) for place in places], dtype=float)
        for condition in conditions:
            yield condition, _RELATIONS[condition.relation](column, condition.value)


def _at_most(parameter: str, edge: float, values: Sequence[float]) -> Condition:
    if edge == values[0]:
        return Condition(parameter, "=", edge)
    return Condition(parameter, "≤", _rounded(edge, math.ceil))


def _at_least(parameter: str, edge: float, values: Sequence[float]) -> Condition:
    if edge == values[-1]:
        return Condition(parameter, "=", edge)
    return Condition(parameter, "≥", _rounded(edge, math.floor))


def _rounded(value: float, direction: Callable[[float], int]) -> float:
    """To three digits. A condition is tested as it is printed, and is rounded so as to keep its edge case."""
    if not value:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(abs(value))) - 2)
    return float(f"{direction(round(value / step, 6)) * step:.3g}")
