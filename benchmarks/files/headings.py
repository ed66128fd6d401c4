"""Which row of a data file is its header, and what each heading means."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from benchmarks.core import units
from benchmarks.core.case import match_name
from benchmarks.core.console import shell_word
from benchmarks.core.errors import InputError, shorten, unknown
from benchmarks.core.numbers import DecimalMark, is_number
from benchmarks.core.options import Pairs, pairs
from benchmarks.core.readings import Meaning
from benchmarks.core.text import plain, squash
from benchmarks.files.cells import HEADER_ROWS, Cell, Row, cell_at
from benchmarks.files.frames import TableSource

IGNORE = "ignore"
_BRACKETED = re.compile(r"(.*?)[\[({【〔](.*)[\])}】〕]")
_BEFORE_A_UNIT = re.compile(r"\s+in\s+|[\s_,:/]+")
_LONGEST_HEADING = 120


class NoHeaderError(InputError):
    """A file that was read, but has no row of known headings."""


@dataclass(frozen=True)
class Dialect:
    """What the user says about a file, where the file does not say it."""

    units: Mapping[str, str] = field(default_factory=dict)
    """The unit of a column, by its heading, its number or its meaning."""
    names: Mapping[str, str] = field(default_factory=dict)
    """The meaning of a column, by its heading or by its number from 1."""
    decimal: DecimalMark | None = None
    encoding: str | None = None
    sheet: str | None = None
    option: str = "--column"
    """The option of the running command that takes HEADING=MEANING:UNIT, for messages to name."""

    def advice(self, heading: str, meaning: str, unit: str = "") -> str:
        """The option that gives a heading this meaning, ready to paste."""
        setting = f"{heading}={meaning}:{unit}" if unit else f"{heading}={meaning}"
        return f"{self.option} {shell_word(setting)}"


def decimal_mark(option: str | None) -> DecimalMark | None:
    """The mark that --decimal names."""
    if not option:
        return None
    return "." if match_name(option, ["point", "comma"], "--decimal") == "point" else ","


def dialect_of(
    *, unit: Pairs | None, column: Pairs | None, decimal: str | None, encoding: str | None, sheet: str | None
) -> Dialect:
    """What the options of these names say. A `column` may give a unit after its meaning, as in "radius:m"."""
    stated_units = pairs("--unit", unit)
    names = {}
    for heading, setting in pairs("--column", column).items():
        name, _, its_unit = (part.strip() for part in setting.partition(":"))
        names[heading] = name
        if its_unit and squash(name) != IGNORE and stated_units.setdefault(name, its_unit) != its_unit:
            raise InputError(f"{name} is given different units: {stated_units[name]} and {its_unit}")
    return Dialect(stated_units, names, decimal_mark(decimal), encoding, None if sheet is None else str(sheet))


@dataclass(frozen=True)
class Heading:
    """A heading as it is written, the meaning that it is read as, and its unit."""

    text: str
    name: str
    unit: str
    symbol_of: Sequence[str] = ()
    """The meanings that papers write in this way, until its unit settles which one it is."""
    by_symbol: bool = False
    """Its `name` rests on a symbol alone."""
    unit_fits: bool = False
    """Its unit is that of the meanings in `symbol_of`."""


@dataclass(frozen=True)
class KnownHeadings:
    """The headings that may stand in a file."""

    meanings: Mapping[str, Meaning]
    names: Mapping[str, str]
    """Each squashed heading with its meaning."""
    symbols: Mapping[str, Sequence[str]]
    """Each squashed symbol with all its meanings."""

    def read(self, cell: Cell) -> Heading | None:
        """A heading such as "Thrust [kN/m]", "M (kNm/m)", "thrust, kN/m" or "thrust_kN_per_m"."""
        if not isinstance(cell, str) or len(cell) > _LONGEST_HEADING:
            return None
        for spelling, unit in _names_and_units(cell):
            name = self.names.get(squash(spelling))
            symbol_of = self.symbols.get(_squash_symbol(spelling), ())
            if name:
                return Heading(cell, name, unit, symbol_of)
            if symbol_of and (not has_unit(unit) or self.fitting(symbol_of, unit)):
                return Heading(cell, symbol_of[0], unit, symbol_of, by_symbol=True)
        return None

    def in_row(self, cells: Sequence[Cell]) -> dict[int, Heading]:
        """The known headings of a row by their places."""
        return {index: heading for index, cell in enumerate(cells) if (heading := self.read(cell))}

    def fitting(self, names: Sequence[str], unit: str) -> list[str]:
        """Those meanings that a column in this unit may have."""
        if has_unit(unit):
            return [name for name in names if units.fits(unit, self.meanings[name].dimension)]
        return [name for name in names if self.meanings[name].dimension.bare]

    def settled(self, heading: Heading, unit: str) -> Heading:
        """The heading with only those meanings that its unit allows. A name that fits comes before any symbol."""
        if not heading.symbol_of:
            return heading
        if not heading.by_symbol and self.fitting([heading.name], unit):
            return replace(heading, symbol_of=())
        if fitting := self.fitting(heading.symbol_of, unit):
            return replace(heading, name=fitting[0], symbol_of=fitting, by_symbol=True, unit_fits=True)
        if has_unit(unit) and not heading.by_symbol:
            return replace(heading, symbol_of=())
        return replace(heading, symbol_of=list(dict.fromkeys([heading.name, *heading.symbol_of])))


def known_headings(meanings: Mapping[str, Meaning], dialect: Dialect) -> KnownHeadings:
    """The meanings' own headings, and above them those that the user has named."""
    names = {squash(alias): name for name, meaning in meanings.items() for alias in (name, *meaning.aliases)}
    symbols: dict[str, list[str]] = {}
    for name, meaning in meanings.items():
        for symbol in {*map(_squash_symbol, meaning.symbols)}:
            symbols.setdefault(symbol, []).append(name)
    stated = {}
    for heading, name in dialect.names.items():
        if squash(name) not in (*names, IGNORE):
            raise InputError(f"{dialect.option}: {unknown('meaning', name, [*meanings, IGNORE])}")
        # A heading's own unit still counts, so it is known by the name before its brackets.
        spelling = re.split(r"[\[(]", plain(heading))[0]
        stated[squash(spelling) or squash(heading)] = names.get(squash(name), IGNORE)
        symbols.pop(_squash_symbol(spelling), None)
    return KnownHeadings(meanings, {text: name for text, name in (names | stated).items() if name != IGNORE}, symbols)


def _squash_symbol(symbol: str) -> str:
    """A ratio keeps its stroke, for H/r is not "hr"."""
    return "/".join(map(squash, plain(symbol).split("/")))


def _names_and_units(heading: str) -> list[tuple[str, str]]:
    """The ways to part a heading into a name and a unit, the likeliest first."""
    text = plain(heading).strip("#\"' ")
    bracketed = _BRACKETED.fullmatch(text)
    splits = [(bracketed[1], bracketed[2].strip())] if bracketed else []
    # "load N" is a load in newtons, but "thrust N" is a name and its symbol, so a whole heading comes first.
    splits.append((text, ""))
    for cut in reversed(list(_BEFORE_A_UNIT.finditer(text))):
        unit = text[cut.end() :].replace("_", " ")
        if units.is_unit(unit):
            splits.append((text[: cut.start()], unit.strip()))
    return splits


def unit_in(heading: Cell) -> str:
    """The unit in the brackets of any heading, known or not."""
    bracketed = _BRACKETED.fullmatch(plain(str(heading)).strip())
    return bracketed[2].strip() if bracketed and units.is_unit(bracketed[2]) else ""


def has_unit(text: str) -> bool:
    """Whether the place for a unit holds one. A dash or a 1 says that there is none."""
    return plain(text) not in ("", "-", "1")


def is_numeric(cell: Cell) -> bool:
    return not isinstance(cell, str) or is_number(cell)


def find_header(rows: Sequence[Row], known: KnownHeadings, fewest: int = 2) -> int | None:
    """The index of the last row of known headings before the numbers start: a title may hold such words too."""
    header = None
    places: list[int] = []
    if all(len(cells) == 1 for _, cells in rows):
        fewest = 1
    for index, (_, cells) in enumerate(rows[:HEADER_ROWS]):
        headings = known.in_row(cells)
        # Under a header, N and m are newtons and metres, not thrust and moment.
        holds_units = header is not None and all(is_unit_cell(cell_at(cells, place)) for place in places)
        if len(headings) >= fewest and not holds_units:
            header = index
            places = list(headings)
        elif header is not None and sum(is_numeric(cell_at(cells, place)) for place in places) >= fewest:
            break
    return header


def is_unit_cell(cell: Cell) -> bool:
    """Whether a cell could stand in a row of units."""
    text = str(cell).strip("[]() ")
    return plain(text) == "-" or units.is_unit(text)


def no_header(source: TableSource, rows: Sequence[Row], dialect: Dialect) -> NoHeaderError:
    """The error for a file in which no header was found, with what stands in the header's place."""
    first_data = next((index for index, (_, cells) in enumerate(rows) if any(map(is_numeric, cells))), len(rows))
    if rows and first_data == 0:
        return NoHeaderError(
            f"{source} has no header: say what its columns hold by their numbers, as {dialect.option} 1=MEANING:UNIT"
        )
    above = [" | ".join(map(str, cells)) for _, cells in rows[:first_data][-2:]]
    seen = f"; above the data stands {shorten(' / '.join(above))}" if above else ""
    return NoHeaderError(f"{source} has no header with two known columns{seen}")


def one_for_each_meaning(
    source: TableSource, headings: Mapping[int, Heading], meanings: Mapping[str, Meaning], dialect: Dialect
) -> dict[int, Heading]:
    """Beside "Thrust [kN/m]", a "T [°C]" or a bare "n" is something else."""
    kept: dict[int, Heading] = {}
    for name in dict.fromkeys(heading.name for heading in headings.values()):
        namesakes = {index: heading for index, heading in headings.items() if heading.name == name}
        fitting = {
            index: heading
            for index, heading in namesakes.items()
            if heading.unit and units.fits(heading.unit, meanings[name].dimension)
        }
        likeliest = fitting or namesakes
        if len(likeliest) > 1:
            second = list(likeliest.values())[1].text
            raise InputError(
                f"{source}, column {shorten(second)}: a second column of {name}; "
                f"drop one with {dialect.option} HEADING={IGNORE}"
            )
        kept |= likeliest
    return dict(sorted(kept.items()))
