"""Units in an engineer's spellings, in any letter case.

The factors are a table, which the tests hold against Pint's. Pint itself takes longer to load than all the rest of a
closed-form `solve`, reads "pa" as a pico-year, and evaluates arithmetic, so that "9**9**9 m" would hang it.
"""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from benchmarks.core.errors import InputError, shorten
from benchmarks.core.numbers import NUMBER, built_in, parse_number
from benchmarks.core.text import plain


class _Unit(NamedTuple):
    """A size in SI, and the powers of length, mass, time and angle."""

    size: float
    powers: tuple[int, ...] = (0, 0, 0, 0)

    def times(self, other: "_Unit", exponent: int = 1) -> "_Unit":
        powers = tuple(first + exponent * second for first, second in zip(self.powers, other.powers, strict=True))
        return _Unit(self.size * other.size**exponent, powers)


_GRAVITY = 9.80665
_INCH = 0.0254
_FOOT = 0.3048
_POUND = 0.45359237 * _GRAVITY
_SIZES: dict[tuple[int, ...], dict[str, float]] = {
    (1, 0, 0, 0): {
        "meter m metre metres meters": 1,
        "kilometer km": 1e3,
        "decimeter dm": 0.1,
        "centimeter cm centimetre centimetres centimeters": 0.01,
        "millimeter mm millimetre millimetres millimeters": 1e-3,
        "micron um μm microns": 1e-6,
        "inch in inches": _INCH,
        "foot ft feet": _FOOT,
        "yd": 3 * _FOOT,
    },
    (1, 1, -2, 0): {
        "newton n newtons": 1,
        "kilonewton kn kilonewtons": 1e3,
        "meganewton mn meganewtons": 1e6,
        "giganewton gn": 1e9,
        "gf": 1e-3 * _GRAVITY,
        "kgf kp": _GRAVITY,
        "tf tonf": 1e3 * _GRAVITY,
        "lbf lb lbs": _POUND,
        "kip kips": 1e3 * _POUND,
    },
    (-1, 1, -2, 0): {
        "pascal pa pascals": 1,
        "hectopascal hpa": 100,
        "kilopascal kpa kilopascals": 1e3,
        "megapascal mpa megapascals": 1e6,
        "gigapascal gpa gigapascals": 1e9,
        "bar": 1e5,
        "atm": 101325,
        "psi": _POUND / _INCH**2,
        "ksi": 1e3 * _POUND / _INCH**2,
        "psf": _POUND / _FOOT**2,
        "ksf": 1e3 * _POUND / _FOOT**2,
    },
    (-2, 1, -2, 0): {"pcf": _POUND / _FOOT**3},
    (0, 1, 0, 0): {"gram g": 1e-3, "kilogram kg": 1, "tonne t tonnes mg": 1e3},
    (0, 0, 1, 0): {"second s sec": 1, "millisecond ms": 1e-3, "minute min": 60},
    (0, 0, 0, 1): {"degree ° deg degrees 度": math.pi / 180, "radian rad radians": 1},
    (0, 0, 0, 0): {"%": 0.01},
}
_SYMBOLS = {
    spelling: _Unit(size, powers)
    for powers, sizes in _SIZES.items()
    for spellings, size in sizes.items()
    for spelling in spellings.split()
}
_FORCES = ("n", "kn", "mn", "tf", "kgf", "lbf", "kip")
_LENGTHS = ("m", "cm", "mm", "ft", "in")
_MOMENTS = {force + length: (force, length) for force in _FORCES for length in _LENGTHS}
_FACTOR = re.compile(r"([^\W\d_]+|[°%])(?:\s*(?:\^|\*\*)\s*)?(-?[1-4](?!\d))?[\s*·⋅・.×-]*")
_POWER_OF_TEN = re.compile(r"[x×*]? ?(?:10\^([+-]?\d\d?)|10(-\d\d?)|1[eE]([+-]?\d\d?)) ?[x×*·]? ?(?=[^\W\d])")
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
STRESS_GRADIENT = Dimension("a stress per length", "Pa/m", "kPa/m")
FORCE = Dimension("a force", "N", "kN")
LINE_FORCE = Dimension("a force per length", "N/m", "kN/m")
LINE_MOMENT = Dimension("a moment per length", "N*m/m", "kNm/m")
SPEED = Dimension("a speed", "m/s", "mm/s")
TIME = Dimension("a time", "s", "ms")
DENSITY = Dimension("a density", "kg/m3", "g/cm3")
ANGLE = Dimension("an angle", "deg", "deg", bare=True)
RATIO = Dimension("a plain number", "", "", bare=True)


def _parse(unit: str) -> _Unit:
    text = re.sub(r"\bper\b", "/", plain(unit), flags=re.IGNORECASE).replace("∕", "/").replace("⁄", "/").strip()
    product = _Unit(1.0)
    # "k N/m": a prefix that has come loose from its unit.
    text = re.sub(r"\b([kKcC]) (?=[^\W\d])", r"\1", text)
    if not text:
        return product
    if len(text) > _LONGEST:
        raise InputError(f"{shorten(unit)} is not a unit (longer than {_LONGEST} characters)")
    if scaled := _POWER_OF_TEN.match(text):
        product = _Unit(10.0 ** int("".join(scaled.groups(""))))
        text = text[scaled.end() :]
    for index, part in enumerate(text.split("/")):
        part = part.strip(" ()")
        if not part or _FACTOR.sub("", part):
            raise InputError(f"{shorten(unit)} is not a unit")
        for symbol, power in _FACTOR.findall(part):
            *front, last = _MOMENTS.get(symbol.casefold(), [symbol.casefold()])
            # A slip of the shift key here would be a factor of 1e9 either way.
            if symbol in ("mPa", "mN", "mg") or (front and symbol.startswith("mN")):
                raise InputError(f"'{symbol}' is ambiguous: write 'M{symbol[1:]}' for mega, or use '{symbol[1:]}'")
            if last not in _SYMBOLS:
                raise InputError(f"unknown unit {shorten(symbol)}")
            # In kNm-3 the power is the metre's alone.
            for name, exponent in [*((name, 1) for name in front), (last, int(power or 1))]:
                product = product.times(_SYMBOLS[name], -exponent if index else exponent)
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
    if given.powers != wanted.powers:
        weighs = given.times(_parse("m/s2")).powers == wanted.powers
        hint = "; it is a mass, and its weight is written gf, kgf or tf" if weighs else ""
        such_as = f" such as {dimension.example}" if dimension.example else ""
        raise InputError(f"{shorten(unit)} is not the unit of {dimension.name}{such_as}{hint}")
    return float(f"{given.size / wanted.size:.15g}")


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
    value = built_in(value)
    if isinstance(value, Fraction | Decimal):
        value = float(value)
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
    if unit in ("Pa", "Pa/m") or unit.startswith("N"):
        return value / 1e3, "k" + unit.replace("*", "·")
    return value, unit
