"""The cases that `check` tries: a seeded, space-filling sample, and the ends of every range."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from benchmarks.core.errors import InputError, shorten
from benchmarks.core.numbers import built_in
from benchmarks.core.readings import Array
from benchmarks.core.space import Space

DEFAULT_SAMPLES = 160
MOST_SAMPLES = 20_000

# The corners nearest to Sobol's first eight points: a row for each corner, and a column for each parameter.
_CORNERS = (
    "00000000000000000000",
    "11111111111111111111",
    "10001101111100101010",
    "01110010000011010101",
    "00110001111001010110",
    "11001110000110101001",
    "10111100000101111100",
    "01000011111010000011",
)


def read_samples(given: object) -> int | None:
    """The size of sample that --samples asks for, if it asks for any."""
    if given is None:
        return None
    count = _whole_number("samples", given)
    if not 1 <= count <= MOST_SAMPLES:
        raise InputError(f"samples must be from 1 to the limit of {MOST_SAMPLES:,}, got {count}")
    return count


def read_seed(given: object) -> int:
    seed = _whole_number("seed", given)
    if seed < 0:
        raise InputError(f"seed must be 0 or more, got {seed}")
    return seed


def _whole_number(name: str, given: object) -> int:
    number = built_in(given)
    if isinstance(number, str) and number.strip().removeprefix("-").isdecimal():
        return int(number)
    if type(number) is not int:
        raise InputError(f"{name} must be a whole number, got {shorten(number)}")
    return number


def sample(space: Space, *, count: int, seed: int) -> list[dict[str, Any]]:
    """`count` cases that fill the space, then each range's ends in turn, then corners of the whole space."""
    size = len(space.ranges)
    kinds = list(itertools.product(*space.choices.values()))
    generator = np.random.default_rng(seed)
    rows = []
    for index, kind in enumerate(kinds):
        inside = _latin_hypercube(len(range(index, count, len(kinds))), size, generator.spawn(1)[0])
        _favour_low_ends(space, inside)
        ends = generator.random((2 * size, size))
        ends[np.arange(2 * size), np.repeat(np.arange(size), 2)] = np.tile([0, 1], size)
        corners = _corners(size, generator.spawn(1)[0])
        rows += [(kind, shares) for shares in (*inside, *ends, *corners)]
    return _cases(space, rows)


def small_sample(space: Space, *, count: int, seed: int) -> list[dict[str, Any]]:
    """For a slow judge: one Latin hypercube, whose cases take the kinds in turn, and no ends."""
    generator = np.random.default_rng(seed)
    size = len(space.ranges)
    strata = generator.permuted(np.tile(np.arange(count), (size, 1)), axis=1).T
    inside = (strata + generator.random((count, size))) / count
    _favour_low_ends(space, inside)
    kinds = itertools.cycle(itertools.product(*space.choices.values()))
    return _cases(space, list(zip(kinds, inside, strict=False)))


# The next two draw what scipy.stats.qmc does from the same generator. Importing that takes a sixth of a whole check.
def _latin_hypercube(count: int, size: int, generator: np.random.Generator) -> Array:
    offsets = generator.uniform(size=(count, size))
    strata = np.array([generator.permutation(count) + 1 for _ in range(size)]).T
    return (strata - offsets) / count


def _corners(size: int, generator: np.random.Generator) -> Array:
    """Eight corners of the unit cube, with each axis turned end for end or not at random."""
    turned = generator.integers(2, size=(size, 30), dtype=np.uint32)[:, -1]
    corners = np.array([np.resize([int(digit) for digit in row], size) for row in _CORNERS])
    return (corners != turned).astype(float)


def _favour_low_ends(space: Space, shares: Array) -> None:
    """Put every third case at the low end of the ranges for which most formulas are written."""
    shares[::3, [span.often_low for span in space.ranges.values()]] = 0


def _cases(space: Space, rows: Sequence[tuple[Sequence[Any], Sequence[float]]]) -> list[dict[str, Any]]:
    cases = [_case(space, dict(zip(space.choices, kind, strict=True)), shares) for kind, shares in rows]
    return list({tuple(case.values()): case for case in cases}.values())


def _case(space: Space, kind: Mapping[str, str], shares: Sequence[float]) -> dict[str, Any]:
    """The parameters at these shares of their ranges, and the arguments that follow from the ratios among them."""
    case: dict[str, Any] = dict(kind)
    for (key, span), share in zip(space.ranges.items(), shares, strict=True):
        applies = span.only.items() <= kind.items()
        case[key] = float(span.at(float(share))) if applies else span.otherwise
    for key, span in space.ranges.items():
        if not span.ratio:
            continue
        numerator, *denominators = span.ratio
        if case[key] is None:
            case[numerator] = None
        else:
            case[numerator] = float(f"{case[key] * math.prod(case[name] for name in denominators):.12g}")
    return case
