"""Results in words and rounded numbers, the same in the terminal and in both reports."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, Protocol

from benchmarks.core.findings import Comparison, Verdict
from benchmarks.core.units import engineering

_WORST_FIRST: tuple[Verdict | None, ...] = ("FAIL", "DIFFERS", "INCONCLUSIVE", "AGREES", "PASS", None)


class HasVerdict(Protocol):
    """A comparison, an answer or a pairing."""

    @property
    def verdict(self) -> Verdict | None: ...


def number(value: Any) -> str:
    """A table's cell as text."""
    if isinstance(value, list | tuple):
        return ", ".join(f"({number(item)})" if isinstance(item, list | dict) else number(item) for item in value)
    if isinstance(value, dict):
        return ", ".join(f"{key} {number(item)}" for key, item in value.items() if number(item))
    if isinstance(value, float):
        return f"{value:.0f}" if 1e5 <= abs(value) < 1e7 else f"{value + 0:.5g}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)


def measure(value: Any, unit: str) -> str:
    """An SI value in an engineer's unit."""
    if unit and isinstance(value, float | int):
        value, unit = engineering(value, unit)
    return f"{number(value)}°" if unit == "deg" else f"{number(value)} {unit}".strip()


def amount(value: float, unit: str, like: float, *, digits: int = 4) -> tuple[str, str]:
    """A rounded value, and its unit: that in which an engineer would read `like`."""
    like = like or 1.0
    shown, shown_unit = engineering(like, unit)
    rounded = float(f"{value * shown / like:.{digits}g}")
    # Adding zero turns a negative zero into a plain one.
    return number(rounded + 0) if abs(rounded) >= 1e5 else f"{rounded + 0:g}", shown_unit


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def listed(items: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def share(value: float, *, signed: bool = False) -> str:
    """An error or a tolerance: a power of ten when it is small."""
    sign = "+" if signed else ""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    if abs(value) >= 1e-3:
        return f"{value:{sign}.3g}"
    return f"{value:{sign}.1e}".replace("e-0", "e-").replace(".0e", "e")


def error_text(comparison: Comparison) -> str:
    """The signed error, with its interval where it has one."""
    ends = [share(end, signed=True) for end in comparison.interval or ()]
    error = share(comparison.error, signed=True)
    return f"{error} [{', '.join(ends)}]" if len(set(ends)) > 1 else error


def limit_text(comparison: Comparison) -> str:
    """What the error must keep to."""
    if comparison.tolerance is None:
        return ""
    prefix = {"both": "±", "at most": "≤ +", "at least": "≥ -"}[comparison.side]
    if not comparison.tolerance:
        return {"both": "= 0", "at most": "≤ 0", "at least": "≥ 0"}[comparison.side]
    return prefix + share(comparison.tolerance)


def tally(comparisons: Iterable[HasVerdict]) -> str:
    """How many comparisons have each verdict, worst first."""
    counts = Counter(comparison.verdict for comparison in comparisons)
    return ", ".join(f"{counts[verdict]} {verdict or 'unjudged'}" for verdict in _WORST_FIRST if counts[verdict])


def worst_verdict(comparisons: Iterable[HasVerdict]) -> Verdict | None:
    """The verdict on several comparisons together."""
    return min((comparison.verdict for comparison in comparisons), key=_WORST_FIRST.index)


def _severity(comparison: Comparison) -> tuple[int, float]:
    error = {"both": abs(comparison.error), "at most": comparison.error, "at least": -comparison.error}[comparison.side]
    used = error / comparison.tolerance if comparison.tolerance else error
    return -_WORST_FIRST.index(comparison.verdict), used if math.isfinite(used) else math.inf


def worst_comparison(comparisons: Iterable[Comparison]) -> Comparison:
    """The one with the worst verdict, and among those the one that uses most of its tolerance."""
    return max(comparisons, key=_severity)
