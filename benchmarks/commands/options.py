"""Options that several commands share."""

from collections.abc import Sequence

from benchmarks.errors import InputError, shorten
from benchmarks.reading import units
from benchmarks.reading.numbers import is_number


def pairs(flag: str, options: Sequence[str] | None) -> dict[str, str]:
    """Repeated KEY=VALUE options."""
    found = {}
    for option in options or ():
        key, _, value = (part.strip() for part in option.rpartition("="))
        if not key or not value:
            raise InputError(f"{flag} must be KEY=VALUE, got {shorten(option)}")
        if key in found:
            raise InputError(f"{flag} gives {shorten(key)} twice")
        found[key] = value
    return found


def read_band(text: str | None) -> float | None:
    """A --band, given as a share or in per cent."""
    try:
        band = None if text is None else units.parse_value(text, units.RATIO)
    except InputError as error:
        raise InputError(f"--band: {error}") from error
    if band is not None and band <= 0:
        raise InputError(f"--band must be a positive share of the scale, such as 0.05 or 5%; got {text}")
    if band is not None and band >= 1 and is_number(str(text)):
        raise InputError(f"--band {text} would allow {100 * band:g} % of the scale; write {text}% or {100 * band:g}%")
    return band
