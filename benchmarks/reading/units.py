"""Units in an engineer's spellings.

Pint converts, but never sees a user's expression: its parser evaluates arithmetic, so "9**9**9 m" would hang it.
It also reads "mpa" as nothing and "pa" as a pico-year, so each symbol is looked up here first, in any letter case.
"""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from benchmarks.errors import InputError, shorten
from benchmarks.reading.numbers import NUMBER, parse_number
from benchmarks.reading.text import plain

_SPELLINGS = {
    "meter": "m metre metres meter meters",
    "kilometer": "km",
    "decimeter": "dm",
    "centimeter": "cm centimetre centimetres centimeter centimeters",
    "millimeter": "mm millimetre millimetres millimeter millimeters",
    "micrometer": "um μm micron microns",
    "inch": "in inch inches",
    "foot": "ft foot feet",
    "yard": "yd",
    "newton": "n newton newtons",
    "kilonewton": "kn kilonewton kilonewtons",
    "meganewton": "mn meganewton meganewtons",
    "giganewton": "gn",
    "force_gram": "gf",
    "force_kilogram": "kgf kp",
    "force_metric_ton": "tf tonf",
    "force_pound": "lbf lb lbs",
    "kip": "kip kips",
    "pascal": "pa pascal pascals",
    "hectopascal": "hpa",
    "kilopascal": "kpa kilopascal kilopascals",
    "megapascal": "mpa megapascal megapascals",
    "gigapascal": "gpa gigapascal gigapascals",
    "bar": "bar",
    "atmosphere": "atm",
    "psi": "psi",
    "ksi": "ksi",
    "force_pound / foot ** 2": "psf",
    "kip / foot ** 2": "ksf",
    "force_pound / foot ** 3": "pcf",
    "gram": "g",
    "kilogram": "kg",
    "metric_ton": "t tonne tonnes",
    "second": "s sec",
    "millisecond": "ms",
    "minute": "min",
    "degree": "° deg degree degrees 度",
    "radian": "rad radian radians",
    "percent": "%",
}
_SYMBOLS = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_FORCES, _LENGTHS = ("n", "kn", "mn", "tf", "kgf", "lbf", "kip"), ("m", "cm", "mm", "ft", "in")
_SYMBOLS |= {f + m: f"{_SYMBOLS[f]} * {_SYMBOLS[m]}" for f in _FORCES for m in _LENGTHS}
_FACTOR = re.compile(r"([^\W\d_]+|[°%])(?:\s*(?:\^|\*\*)\s*)?(-?[1-4](?!\d))?[\s*·⋅・.×-]*")
_LONGEST = 60
# Formulas raise lengths to the fourth power, which must neither overflow nor vanish.
_LARGEST = 1e30


@dataclass(frozen=True)
class Dimension:
    """A kind of value: its name in messages, the unit that the program holds it in, and one to show people."""

    name: str
    unit: str
    example: str
    bare: bool = False
    """Whether a number without a unit is taken as it stands."""


LENGTH = Dimension("a length", "m", "m")
STRESS = Dimension("a stress", "Pa", "kPa")
UNIT_WEIGHT = Dimension("a unit weight", "N/m3", "kN/m3")
FORCE = Dimension("a force", "N", "kN")
LINE_FORCE = Dimension("a force per length", "N/m", "kN/m")
LINE_MOMENT = Dimension("a moment per length", "N*m/m", "kNm/m")
SPEED = Dimension("a speed", "m/s", "mm/s")
TIME = Dimension("a time", "s", "ms")
DENSITY = Dimension("a density", "kg/m3", "g/cm3")
ANGLE = Dimension("an angle", "deg", "deg", bare=True)
RATIO = Dimension("a plain number", "", "", bare=True)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _parse(unit: str) -> Any:
    text = re.sub(r"\bper\b", "/", plain(unit), flags=re.IGNORECASE).replace("∕", "/").replace("⁄", "/").strip()
    product = _registry().Quantity(1.0)
    # "k N/m": a prefix that has come loose from its unit.
    text = re.sub(r"\b([kKcC]) (?=[^\W\d])", r"\1", text)
    if not text:
        return product
    if len(text) > _LONGEST:
        raise InputError(f"{shorten(unit)} is not a unit (longer than {_LONGEST} characters)")
    for index, part in enumerate(text.split("/")):
        part = part.strip(" ()")
        if not part or _FACTOR.sub("", part):
            raise InputError(f"{shorten(unit)} is not a unit")
        for symbol, power in _FACTOR.findall(part):
            # A slip of the shift key here would be a factor of 1e9 either way.
            if symbol in ("mPa", "mN"):
                raise InputError(f"'{symbol}' is ambiguous: write 'M{symbol[1:]}' for mega, or use '{symbol[1:]}'")
            if symbol.casefold() not in _SYMBOLS:
                raise InputError(f"unknown unit {shorten(symbol)}")
            exponent = int(power or 1) * (-1 if index else 1)
            product = product * _registry().Quantity(1.0, _SYMBOLS[symbol.casefold()]) ** exponent
    return product


def is_unit(text: str) -> bool:
    """Whether the text is a unit of any dimension."""
    try:
        _parse(text)
    except InputError:
        return False
    return True


@cache
def factor(unit: str, dimension: Dimension) -> float:
    """What a value in `unit` is multiplied by to give it in the dimension's own unit."""
    given, wanted = _parse(unit), _parse(dimension.unit)
    # Root units keep radians apart from plain numbers, which Pint's dimensions do not.
    if given.to_root_units().units != wanted.to_root_units().units:
        weighs = (given * _registry().Quantity(1.0, "m/s**2")).dimensionality == wanted.dimensionality
        hint = "; it is a mass, and its weight is written gf, kgf or tf" if weighs else ""
        such_as = f" such as {dimension.example}" if dimension.example else ""
        raise InputError(f"{shorten(unit)} is not the unit of {dimension.name}{such_as}{hint}")
    return float(f"{given.to(wanted.units).magnitude:.15g}")


def fits(unit: str, dimension: Dimension) -> bool:
    """Whether the text is a unit of this dimension."""
    try:
        factor(unit, dimension)
    except InputError:
        return False
    return True


def split_value(text: str) -> tuple[float, str]:
    """The number and the unit of a text such as "21 kN/m3"."""
    match = re.fullmatch(rf"({NUMBER})\s*(\D.*)?", plain(text).strip()) if len(text) < 200 else None
    if match is None:
        raise InputError(f"{shorten(text)} is not a number followed by a unit")
    return parse_number(match[1]), match[2] or ""


def parse_value(value: object, dimension: Dimension) -> float:
    """A case file's value in the dimension's own unit."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{shorten(value)} is not {dimension.name}")
    number, unit = split_value(str(value))
    if number and not 1 / _LARGEST <= abs(number) <= _LARGEST:
        raise InputError(f"{shorten(value)} is outside the limits of {1 / _LARGEST:g} to {_LARGEST:g} in size")
    if unit:
        # Rounding makes "125 mm" and "12.5 cm" the same float, and so the same saved job.
        return parse_number(f"{number * factor(unit, dimension):.15g}", ".")
    if not dimension.bare:
        raise InputError(f'{shorten(value)} has no unit: write {dimension.name} as "{number:g} {dimension.example}"')
    return number


def engineering(value: float, unit: str) -> tuple[float, str]:
    """An SI value in the unit that an engineer would read it in."""
    if unit == "Pa" and abs(value) >= 1e9:
        return value / 1e9, "GPa"
    if unit == "Pa" and abs(value) >= 5e6:
        return value / 1e6, "MPa"
    if unit == "m" and abs(value) < 1:
        return value * 1e3, "mm"
    if unit == "Pa" or unit.startswith("N"):
        return value / 1e3, "k" + unit.replace("*", "·")
    return value, unit
