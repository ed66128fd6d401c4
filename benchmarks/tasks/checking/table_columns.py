"""The columns of a filled table: which are inputs and which are answers, and what to say of those that are unknown."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from benchmarks.core import units
from benchmarks.core.errors import InputError
from benchmarks.core.readings import Columns, Meaning
from benchmarks.core.text import plain, squash
from benchmarks.core.units import Dimension
from benchmarks.files.cells import HEADER_ROWS, Cell
from benchmarks.files.columns import columns_of
from benchmarks.files.frames import TableSource
from benchmarks.files.grid import read_grid
from benchmarks.files.header import open_table
from benchmarks.files.headings import Dialect, Heading, NoHeaderError, is_numeric
from benchmarks.tasks.checking.guesses import guess_meanings, options_for
from benchmarks.tasks.checking.notation import IGNORE, Notation, Term, read_term
from benchmarks.tasks.checking.vocabulary import Vocabulary, units_of


@dataclass(frozen=True)
class TableColumns:
    columns: Columns
    answers: Sequence[Term]
    """The columns that hold answers, with the units that they were given in."""
    advice: str
    """The options that would read its other columns, if their headings suggest any."""


def with_answer_columns(notation: Notation, vocabulary: Vocabulary) -> Notation:
    """In a table, `--arg` names any column. Those that are no inputs are moved to where a function's would stand."""
    known = _known(vocabulary)
    args = {}
    returns = list(notation.returns)
    for heading, meaning in notation.args.items():
        key = IGNORE if squash(meaning) == IGNORE else read_term("--arg", heading, meaning, known, vocabulary).key
        if key not in vocabulary.inputs:
            returns.append(f"{heading}={meaning}")
        else:
            args[heading] = meaning
    return replace(notation, args=args, returns=returns)


def read_columns(source: TableSource, vocabulary: Vocabulary, notation: Notation, dialect: Dialect) -> TableColumns:
    """The table's columns in SI."""
    known = _known(vocabulary)
    terms = [*notation.inputs(vocabulary), *notation.outputs(vocabulary)]
    # MATLAB and R turn "thrust [kN/m]" into thrust_kN_m_ and thrust..kN.m., which still say which unit is meant.
    mangled = {
        name: {squash(f"{name} {unit}"): unit for unit in units_of(known[name]) if squash(unit)} for name in known
    }
    meanings = {
        name: Meaning(dimension, list(mangled[name]), optional=True, choices=vocabulary.space.choices.get(name, ()))
        for name, dimension in known.items()
    }
    dialect = replace(dialect, names={term.symbol: term.key for term in terms})
    try:
        table = open_table(source, meanings, dialect)
    except NoHeaderError as error:
        header = _likeliest_header(source, vocabulary, dialect)
        advice = _advice(header, vocabulary, ()) or (
            "Write the cases with --write-cases, or say what each column is with --arg HEADING=KEY:UNIT, or by its "
            "number with --arg 1=KEY:UNIT."
        )
        raise InputError(f"{error}. {advice} Known: {', '.join(known)}.") from error
    headings = {index: _as_stated(heading, terms, mangled) for index, heading in table.headings.items()}
    headings = {index: heading for index, heading in headings.items() if heading.name != IGNORE}
    columns = columns_of(replace(table, headings=headings), meanings, dialect)
    answers = []
    for heading in headings.values():
        if heading.name in columns.values and heading.name not in vocabulary.inputs:
            dimension = known[heading.name]
            factor = units.factor(heading.unit, dimension) if units.fits(heading.unit, dimension) else 1.0
            answers.append(Term(heading.name, heading.name, heading.unit, factor))
    stated = {_without_unit(term.symbol) for term in terms}
    unread = [cell for index, cell in enumerate(table.header[1]) if index not in headings]
    unread = [cell for cell in unread if _without_unit(str(cell)) not in stated]
    return TableColumns(columns, answers, _advice(unread, vocabulary, [h.name for h in headings.values()]))


def _known(vocabulary: Vocabulary) -> dict[str, Dimension]:
    return vocabulary.inputs | vocabulary.outputs


def _without_unit(heading: str) -> str:
    return re.split(r"[\[(]", plain(heading))[0].strip()


def _as_stated(heading: Heading, terms: Sequence[Term], mangled: Mapping[str, Mapping[str, str]]) -> Heading:
    """The heading with the meaning and the unit that an option gives it. Letter case tells c from C."""
    names = {_without_unit(term.symbol): term.key for term in terms}
    name = names.get(_without_unit(heading.text), heading.name)
    stated_units = {term.key: term.unit for term in terms}
    unit = stated_units.get(name) or heading.unit or mangled.get(name, {}).get(squash(heading.text), "")
    return Heading(heading.text, name, unit)


def _likeliest_header(source: TableSource, vocabulary: Vocabulary, dialect: Dialect) -> Sequence[Cell]:
    """The row with the most cells that look like some key's symbol."""

    @cache
    def is_symbol(cell: Cell) -> bool:
        return not is_numeric(cell) and bool(guess_meanings([str(cell)], _known(vocabulary), vocabulary)[0].keys)

    def score(cells: Sequence[Cell]) -> int:
        return sum(map(is_symbol, cells))

    rows = read_grid(source, score, encoding=dialect.encoding, sheet=dialect.sheet).rows[:HEADER_ROWS]
    return max((cells for _, cells in rows), key=score, default=())


def _advice(cells: Sequence[Cell], vocabulary: Vocabulary, taken: Collection[str]) -> str:
    """Papers do not agree whether B is a door's width or half of it, so a symbol is read only when the user says so."""
    headings = list(dict.fromkeys(str(cell) for cell in cells if cell != "" and not is_numeric(cell)))
    guesses = guess_meanings(headings, _known(vocabulary), vocabulary, taken)
    unguessed = [guess.symbol for guess in guesses if not guess.keys]
    guesses = [replace(guess, symbol=_without_unit(guess.symbol)) for guess in guesses if guess.keys]
    if not guesses:
        return ""
    advice = f"To read its own headings, add{options_for('--arg', guesses, _known(vocabulary))}"
    return f"{advice} There is no guess at {', '.join(unguessed)}." if unguessed else advice
