"""A file of cases that another tool has answered. Its rows are the sample, in any order."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.core import units
from benchmarks.core.case import Case, match_name
from benchmarks.core.errors import InputError
from benchmarks.core.problem import Problem
from benchmarks.core.readings import Columns, Conventions, Meaning
from benchmarks.core.text import plain, squash
from benchmarks.files.body import listed
from benchmarks.files.columns import columns_of
from benchmarks.files.header import open_table
from benchmarks.files.headings import Dialect, Heading, NoHeaderError
from benchmarks.tasks.checking.notation import IGNORE, Notation, Term
from benchmarks.tasks.checking.ranges import Ranges, outside
from benchmarks.tasks.checking.vocabulary import Vocabulary, units_of


@dataclass(frozen=True)
class Answered:
    """One case and its answers, by their places; None is the place of a row that has none."""

    case: Case
    row: int
    answers: dict[float | None, Mapping[str, float]]


@dataclass(frozen=True)
class Filled:
    vocabulary: Vocabulary
    problem: Problem
    cases: Sequence[Answered]
    returned: Sequence[Term]
    notes: Sequence[str]


def _read(path: Path, vocabulary: Vocabulary, terms: Sequence[Term], dialect: Dialect) -> tuple[Columns, list[Term]]:
    """The file's columns in SI, and the units that its answers were given in."""
    dimensions, choices = vocabulary.outputs | vocabulary.inputs, vocabulary.space.choices
    # MATLAB and R turn "thrust [kN/m]" into thrust_kN_m_ and thrust..kN.m., which still say which unit is meant.
    mangled = {
        squash(f"{name} {unit}"): (name, unit)
        for name, kind in dimensions.items()
        for unit in units_of(kind)
        if squash(unit)
    }
    meanings = {
        name: Meaning(
            kind,
            [text for text, (own, _) in mangled.items() if own == name],
            optional=True,
            choices=choices.get(name, ()),
        )
        for name, kind in dimensions.items()
    }
    dialect = replace(dialect, names={term.symbol: term.key for term in terms if term.symbol})
    try:
        sheet = open_table(path, meanings, dialect)
    except NoHeaderError as error:
        raise InputError(
            f"{error}. Write the cases with --write-cases, or say what a heading means with --arg HEADING=KEY:UNIT. "
            f"Known: {', '.join(dimensions)}"
        ) from error
    symbols, by_key, headings = {t.symbol: t.key for t in terms}, {t.key: t.unit for t in terms}, {}
    for index, found in sheet.headings.items():
        name = symbols.get(re.split(r"[\[(]", plain(found.text))[0].strip(), found.name)
        unit = by_key.get(name) or found.unit or mangled.get(squash(found.text), ("", ""))[1]
        headings[index] = Heading(found.text, name, unit)
    columns = columns_of(
        replace(sheet, headings={i: h for i, h in headings.items() if h.name != IGNORE}), meanings, dialect
    )
    answers = [h for h in headings.values() if h.name in columns.values and h.name not in vocabulary.inputs]
    factors = [
        units.factor(h.unit, dimensions[h.name]) if units.fits(h.unit, dimensions[h.name]) else 1 for h in answers
    ]
    return columns, [Term(h.name, h.name, h.unit, factor) for h, factor in zip(answers, factors, strict=True)]


def read_filled(
    path: Path,
    vocabulary: Vocabulary,
    notation: Notation,
    wanted: Ranges,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Filled:
    """The rows within the ranges that hold an answer."""
    mark: Any = decimal and {"point": ".", "comma": ","}[match_name(decimal, ["point", "comma"], "--decimal")]
    terms = [term for term in (*notation.inputs(vocabulary), *notation.outputs(vocabulary)) if term.key]
    columns, returned = _read(
        path, vocabulary, terms, Dialect(decimal=mark, encoding=encoding, sheet=sheet, option="--arg")
    )
    conventions, notes = notation.conventions(vocabulary), list(columns.notes)
    values = {name: -own if name in conventions.negated else own for name, own in columns.values.items()}
    # MATLAB reads an empty column as NaN, and writes it back so.
    if unfilled := [term.key for term in returned if not np.isfinite(values[term.key]).any()]:
        notes.append(f"columns with no number, so not checked: {', '.join(unfilled)}")
    if not (returned := [term for term in returned if term.key not in unfilled]):
        known = ", ".join(name for name in vocabulary.outputs if name not in vocabulary.inputs)
        raise InputError("; ".join([f"{path} holds no answer: fill in a column of {known}", *notes]))
    cases: dict[tuple[Any, ...], Answered] = {}
    remarks = defaultdict(list)
    for index, row in enumerate(columns.rows):
        cells = {name: float(column[index]) for name, column in values.items()}
        answers = {term.key: cells[term.key] for term in returned if not math.isnan(cells[term.key])}
        inputs = {key: cell for key, cell in cells.items() if key in vocabulary.inputs}
        if not answers:
            remarks["rows with no answer, so not checked"].append(row)
            continue
        case = _case(vocabulary, inputs, f"{path}, row {row}")
        arguments = vocabulary.space.arguments_of(case)
        if outside(vocabulary.values(case, arguments, wanted), wanted):
            remarks["rows outside the ranges, so not checked"].append(row)
            continue
        for doubt in _doubts(vocabulary, case, inputs):
            remarks[doubt].append(row)
        place, copy = _place(vocabulary, case, cells, conventions, f"{path}, row {row}"), 0
        # The rows of one field are one case. A second answer at the same place is a case of its own.
        while place in (own := cases.setdefault((copy, *arguments.values()), Answered(case, row, {}))).answers:
            copy += 1
        own.answers[place] = answers
    if not cases:
        raise InputError(f"no row of {path} with an answer lies within the ranges")
    every = [vocabulary.space.arguments_of(each.case) for each in cases.values()]
    named = [key for key in values if key in vocabulary.space.arguments]
    problem = vocabulary.widened(named, {key: {own[key] for own in every} for key in named})
    notes += [f"{kind}: {listed(rows)}" for kind, rows in remarks.items()]
    return Filled(vocabulary, problem, list(cases.values()), returned, notes)


def _doubts(vocabulary: Vocabulary, case: Case, inputs: Mapping[str, float]) -> Iterator[str]:
    """Where a row does not show the case that it was read as."""
    keys = [key for key in inputs if key != vocabulary.place]
    for key, value in vocabulary.values(case, vocabulary.space.arguments_of(case), keys).items():
        if value is not None and not math.isfinite(inputs[key]):
            yield f"rows whose {key} is empty, and is taken from the rest or as its default"
        elif isinstance(value, float) and not math.isclose(inputs[key], value, rel_tol=1e-4):
            yield f"rows whose {key} does not follow from the other columns, which are the case"


def _place(
    vocabulary: Vocabulary, case: Case, cells: Mapping[str, float], conventions: Conventions, where: str
) -> float | None:
    terms = vocabulary.problem.terms
    if terms.line and math.isfinite(written := cells.get(terms.line.name, math.nan)):
        return terms.line.read(case, written, conventions)
    for name in vocabulary.problem.fields:
        if name not in terms.substitutes and math.isfinite(cells.get(name, math.nan)):
            raise InputError(f"{where}: {name} varies with the {vocabulary.place}, and the row gives none")
    return None


def _case(vocabulary: Vocabulary, given: Mapping[str, float], where: str) -> Case:
    space = vocabulary.space
    arguments = {
        key: space.choices[key][int(value)] if key in space.choices else float(f"{value:.15g}")
        for key, value in given.items()
        if key in space.arguments and math.isfinite(value)
    }
    try:
        return replace(vocabulary.problem, space=space).case_of(arguments)
    except InputError as error:
        message = str(error)
        for name, key in space.arguments.items():
            message = message.replace(f"the key '{key}'", f"a value for {name}").replace(f"{key}:", f"{name}:")
        raise InputError(f"{where}: {message}") from error
