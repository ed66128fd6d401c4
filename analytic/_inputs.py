"""Checks that every closed form applies to its arguments, and the wording of its warnings."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import wraps
from typing import ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray = NDArray[np.float64]
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Range:
    """An interval, with its two brackets as in mathematics. An open infinite end means "finite"."""

    low: float
    high: float
    brackets: str

    def holds(self, values: FloatArray) -> NDArray[np.bool_]:
        above = values >= self.low if self.brackets[0] == "[" else values > self.low
        return above & (values <= self.high if self.brackets[1] == "]" else values < self.high)

    def __str__(self) -> str:
        return f"{self.brackets[0]}{self.low:g}, {self.high:g}{self.brackets[1]}"


FINITE = Range(-math.inf, math.inf, "()")
POSITIVE = Range(0, math.inf, "()")
NON_NEGATIVE = Range(0, math.inf, "[)")
SHARE = Range(0, 1, "[]")
POISSON = Range(-1, 0.5, "(]")
ACUTE = Range(0, 90, "[)")


def checked(**arguments: tuple[ArrayLike, Range]) -> tuple[FloatArray, ...]:
    """Copies of the arguments as float arrays of one shape, each checked against its range."""
    arrays = {name: _numbers(name, value, allowed) for name, (value, allowed) in arguments.items()}
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise ValueError(f"these shapes do not broadcast together: {shapes}") from None


def _numbers(name: str, value: ArrayLike, allowed: Range) -> FloatArray:
    # numpy would drop a Pint quantity's unit, a mask or an imaginary part and carry on.
    if hasattr(value, "magnitude") or np.ma.is_masked(value):
        raise ValueError(f"{name} must be plain numbers in {allowed}, without a unit or a mask; got {value!r}")
    try:
        given = np.asarray(value)
        if given.dtype.kind not in "iufO" or value is None:
            raise TypeError
        array = given.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be a real number in {allowed}, or an array of them; got {value!r}") from None
    require(allowed.holds(array), name, array, f"in {allowed}")
    return array


def require(valid: NDArray[np.bool_], name: str, values: FloatArray, allowed: str, *limits: FloatArray) -> None:
    """Refuse the first value that is not valid. Each "{}" of `allowed` shows one of `limits` at that place."""
    if valid.all():
        return
    index = np.unravel_index(np.argmin(valid), valid.shape)
    value, *ends = (f"{np.broadcast_to(array, valid.shape)[index]:.12g}" for array in (values, *limits))
    place = f" at index {', '.join(map(str, index))}" if index else ""
    raise ValueError(f"{name} must be {allowed.format(*ends)}; got {value}{place}")


def choose(name: str, value: str, options: Mapping[str, _Result]) -> _Result:
    """What the named option stands for."""
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be {' or '.join(map(repr, options))}; got {value!r}")
    return options[value]


def unit_steps(points: int, cases: FloatArray) -> FloatArray:
    """Even steps from 0 to 1, along a new first axis that broadcasts against `cases`."""
    if not isinstance(points, int | np.integer) or points < 2:
        raise ValueError(f"points must be a whole number of at least 2; got {points!r}")
    return np.linspace(0, 1, points).reshape(-1, *[1] * np.ndim(cases))


def warning(applies: ArrayLike, message: str) -> tuple[str, ...]:
    """The message if it applies anywhere, with the number of cases for an array."""
    count, size = np.count_nonzero(applies), np.size(applies)
    if not count:
        return ()
    return (f"{message} ({count} of {size} cases)." if size > 1 else f"{message}.",)


def never_nan(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Turn an overflow, which would end as a silent NaN or infinity, into an error."""

    @wraps(function)
    def guarded(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        try:
            with np.errstate(over="raise", invalid="raise", divide="raise", under="ignore"):
                return function(*args, **kwargs)
        except FloatingPointError as error:
            raise ValueError(
                f"{function.__name__}: these arguments take the result beyond the range of floating point ({error})"
            ) from None

    return guarded
