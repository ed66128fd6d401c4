"""Numbers as people type them."""

import math
import re
from collections.abc import Mapping
from os import PathLike, fspath
from typing import Any, Literal

from benchmarks.core.errors import InputError, shorten
from benchmarks.core.text import plain

DecimalMark = Literal[".", ","]

NUMBER = r"[+-]?\s?(?:\d(?:[\d.,]|[ '_](?=\d{3}(?!\d)))*|[.,]\d+)(?:[eEdD][+-]?\d+|\s?[x×*]\s?10\^[+-]?\d+)?"
_EXPONENT = re.compile(r"[eEdD]|\s?[x×*]\s?10\^")
_GROUPED = r"[1-9]\d{0,2}(?:%s\d{3})+"


def built_in(value: Any) -> Any:
    """A value from a script as a file would hold it: numpy's numbers and arrays as Python's, and a path as text."""
    if type(value) in (float, int, str, bool):
        return value
    if isinstance(value, Mapping):
        return {key: built_in(item) for key, item in value.items()}
    if isinstance(value, list | range) or (hasattr(value, "tolist") and getattr(value, "ndim", 0) > 0):
        return [built_in(item) for item in value]
    if type(value) is tuple:
        return tuple(map(built_in, value))
    if hasattr(value, "tolist"):
        number = value.tolist()
        # A single-precision 0.3 is meant as 0.3, not as 0.30000001192.
        return float(str(value)) if isinstance(number, float) else number
    return fspath(value) if isinstance(value, PathLike) else value


def is_number(text: str) -> bool:
    """Whether the text has the shape of a number."""
    return len(text) < 100 and re.fullmatch(NUMBER, plain(text).strip()) is not None


def shown_mark(text: str) -> DecimalMark | None:
    """The decimal mark that a number proves: none for 1250, and none for 1,250 or 1.250, which could be either."""
    digits, *exponent = _EXPONENT.split(plain(text).strip().lstrip("+- "))
    marks = re.findall("[.,]", digits)
    if not marks or (len(marks) == 1 and not exponent and re.fullmatch(_GROUPED % "[.,]", digits)):
        return None
    grouping = len(marks) > 1 and len(set(marks)) == 1
    return "," if (marks[-1] == ",") != grouping else "."


def parse_number(text: str, mark: DecimalMark | None = None) -> float:
    """Read a finite number. Without a known decimal `mark`, 1,250 is refused and 1.250 is one and a quarter."""
    if not is_number(text):
        raise InputError(f"{shorten(text)} is not a number")
    cleaned = plain(text).strip()
    mark = mark or shown_mark(text)
    if mark is None and "," in cleaned:
        raise InputError(
            f"{shorten(text)} is ambiguous: write {cleaned.replace(',', '')} or {cleaned.replace(',', '.')}"
        )
    mark = mark or "."
    digits, *exponent = _EXPONENT.split(cleaned)
    whole, _, fraction = re.sub("[ '_]", "", digits).partition(mark)
    grouping = "," if mark == "." else "."
    if not re.fullmatch(rf"[+-]?(?:\d*|{_GROUPED % re.escape(grouping)})", whole) or re.search(r"\D", fraction):
        raise InputError(f"{shorten(text)} is not a number with the decimal mark '{mark}'")
    value = float(f"{whole.replace(grouping, '')}.{fraction}e{exponent[0] if exponent else 0}")
    if not math.isfinite(value):
        raise InputError(f"{shorten(text)} is too large to compute with")
    return value
