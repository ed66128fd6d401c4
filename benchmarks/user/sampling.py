"""The lining cases that `check` tries: a seeded, space-filling sample, and the ends of every range."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from benchmarks.case import match_name
from benchmarks.errors import InputError, shorten
from benchmarks.reading import units
from benchmarks.reading.text import squash
from benchmarks.reading.units import Dimension

DEFAULT_SAMPLES = 160
MOST_SAMPLES = 20_000
CHOICES = {"interface": ("no-slip", "full-slip"), "loading": ("excavation", "external")}
ARGUMENTS = (
    *("outer_radius", "thickness", "ground_modulus", "ground_poisson_ratio", "lining_modulus", "lining_poisson_ratio"),
    *("vertical_stress", "lateral_ratio", "release", "interface", "loading"),
)


@dataclass(frozen=True)
class Range:
    """The values that one parameter is sampled from, and the bounds of those that it can have."""

    label: str
    low: float
    high: float
    bounds: tuple[float, float] = (1e-12, 1e15)
    log: bool = True
    dimension: Dimension = units.RATIO

    def at(self, share: float) -> float:
        """The value at a share of the way through, to four digits so that a case is easy to retype."""
        if share in (0, 1):
            return self.high if share else self.low
        value = self.low * (self.high / self.low) ** share if self.log else self.low + (self.high - self.low) * share
        return min(max(float(f"{value:.4g}"), self.low), self.high)


RANGES = {
    "thickness_ratio": Range("t/b", 0.001, 0.7, bounds=(1e-5, 0.99)),
    "modulus_ratio": Range("Ē/E", 0.1, 1e4, bounds=(1e-6, 1e9)),
    "lateral_ratio": Range("k", 0, 3, bounds=(0, 100), log=False),
    "ground_poisson_ratio": Range("ground ν", 0, 0.49, bounds=(0, 0.5), log=False),
    "lining_poisson_ratio": Range("lining ν", 0, 0.45, bounds=(0, 0.499), log=False),
    "release": Range("release", 0, 0.9, bounds=(0, 1), log=False),
    "outer_radius": Range("b", 0.8, 12, dimension=units.LENGTH),
    "ground_modulus": Range("E", 1e7, 2e10, dimension=units.STRESS),
    "vertical_stress": Range("p", 5e4, 2e7, dimension=units.STRESS),
}
# A range of either of these takes the place of its ratio's.
_ABSOLUTE = {
    "thickness": ("thickness_ratio", Range("t", 0, 0, dimension=units.LENGTH)),
    "lining_modulus": ("modulus_ratio", Range("Ē", 0, 0, dimension=units.STRESS)),
}
_ALIASES = {
    "tb": "thickness_ratio",
    "k": "lateral_ratio",
    "groundyoungsmodulus": "ground_modulus",
    "liningyoungsmodulus": "lining_modulus",
}


def parse_ends(key: str, given: Any, dimension: Dimension) -> tuple[float, float]:
    """The ends of "FROM:TO", of a pair, or of one value. Text needs its unit; a number from Python is in SI."""
    ends = given.split(":") if isinstance(given, str) else list(given) if isinstance(given, Sequence) else [given]
    if len(ends) not in (1, 2):
        raise InputError(f"the range of {key} must be FROM:TO, got {shorten(given)}")
    try:
        values = [units.parse_value(end, dimension if isinstance(end, str) else units.RATIO) for end in ends]
    except InputError as error:
        raise InputError(f"the range of {key}: {error}") from error
    if values[0] > values[-1]:
        raise InputError(f"the range of {key} must rise from FROM to TO, got {shorten(given)}")
    return values[0], values[-1]


def range_key(written: str, known: Sequence[str]) -> str:
    """The parameter that a key names, with or without its case-file table."""
    for spelling in (squash(written), squash(written.rpartition(".")[2])):
        for name in known:
            if squash(_ALIASES.get(spelling, spelling)) == squash(name):
                return name
    return match_name(written, list(known), "range key")


@dataclass(frozen=True)
class Space:
    """The ranges and choices to sample."""

    ranges: Mapping[str, Range]
    choices: Mapping[str, Sequence[str]]


def space_of(changes: Mapping[str, Any]) -> Space:
    """The default space with the user's changes."""
    ranges = dict(RANGES)
    choices: dict[str, Sequence[str]] = dict(CHOICES)
    for written, given in changes.items():
        key = range_key(written, [*RANGES, *_ABSOLUTE, *CHOICES])
        if key in CHOICES:
            picked = given.split(":") if isinstance(given, str) else given
            choices[key] = tuple(dict.fromkeys(match_name(choice, list(CHOICES[key]), key) for choice in picked))
            continue
        replaced, default = _ABSOLUTE[key] if key in _ABSOLUTE else (key, RANGES[key])
        low, high = parse_ends(key, given, default.dimension)
        if low < default.bounds[0] or high > default.bounds[1]:
            raise InputError("the range of {} must lie within {:g} to {:g}, got {}".format(key, *default.bounds, given))
        if replaced != key:
            ranges.pop(replaced, None)
        ranges[key] = replace(default, low=low, high=high)
    if {"thickness", "thickness_ratio"} <= set(ranges) or {"lining_modulus", "modulus_ratio"} <= set(ranges):
        raise InputError("give a range for thickness or lining_modulus, or for its ratio, but not for both")
    if "thickness" in ranges and ranges["thickness"].high >= ranges["outer_radius"].low:
        raise InputError(
            f"the range of thickness must stay below that of outer_radius, from {ranges['outer_radius'].low:g} m"
        )
    if ranges["release"].low > 0:
        if "excavation" not in choices["loading"]:
            raise InputError('the range of release must start at 0 with loading "external"')
        choices["loading"] = ("excavation",)
    return Space(ranges, choices)


def sample(space: Space, *, count: int, seed: int) -> list[dict[str, Any]]:
    """`count` cases that fill the space, then each range's ends in turn, then corners of the whole space."""
    from scipy.stats import qmc

    if not 1 <= count <= MOST_SAMPLES:
        raise InputError(f"samples must be from 1 to the limit of {MOST_SAMPLES:,}, got {count}")
    if seed < 0:
        raise InputError(f"seed must be 0 or more, got {seed}")
    keys = list(space.ranges)
    kinds = list(itertools.product(*space.choices.values()))
    generator = np.random.default_rng(seed)
    rows = []
    for index, kind in enumerate(kinds):
        inside = qmc.LatinHypercube(len(keys), rng=generator).random(len(range(index, count, len(kinds))))
        faces = generator.random((2 * len(keys), len(keys)))
        faces[np.arange(2 * len(keys)), np.repeat(np.arange(len(keys)), 2)] = np.tile([0, 1], len(keys))
        corners = qmc.Sobol(len(keys), rng=generator).random_base2(3).round()
        # Most formulas are written for no release, so that end gets a third of the cases.
        inside[::3, keys.index("release")] = 0
        rows += [(kind, shares) for shares in (*inside, *faces, *corners)]
    cases = [_case(space, dict(zip(space.choices, kind, strict=True)), shares) for kind, shares in rows]
    return list({tuple(case.values()): case for case in cases}.values())


def _case(space: Space, kind: Mapping[str, str], shares: Sequence[float]) -> dict[str, Any]:
    ranges = zip(space.ranges.items(), shares, strict=True)
    case: dict[str, Any] = {key: float(span.at(float(share))) for (key, span), share in ranges} | dict(kind)
    if "thickness" not in case:
        case["thickness"] = float(f"{case['thickness_ratio'] * case['outer_radius']:.12g}")
    if "lining_modulus" not in case:
        case["lining_modulus"] = float(f"{case['modulus_ratio'] * case['ground_modulus']:.12g}")
    if case["loading"] == "external":
        case["release"] = 0.0
    return case
