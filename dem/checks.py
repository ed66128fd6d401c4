"""Refusals of impossible input."""

import math


def require(name: str, value: float, low: float, high: float = math.inf, *, above: bool = False) -> None:
    """Refuse a value that is not finite or lies outside [low, high]; with `above`, `low` itself too."""
    if not (math.isfinite(value) and low <= value <= high) or (above and value == low):
        floor = f"above {low:g}" if above else f"at least {low:g}"
        ceiling = f" and at most {high:g}" if math.isfinite(high) else ""
        raise ValueError(f"{name} is {value:g}, and must be {floor}{ceiling}")


def require_whole(name: str, value: int, low: int, high: float = math.inf) -> None:
    """The same for a whole number."""
    require(name, value, low, high)
    if value != int(value):
        raise ValueError(f"{name} is {value:g}, and must be a whole number")
