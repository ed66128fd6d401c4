"""A table of cases that another tool has answered. Its rows are the sample, in any order."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.problem import Problem
from benchmarks.core.readings import Conventions
from benchmarks.files.body import listed
from benchmarks.files.frames import TableSource
from benchmarks.files.headings import Dialect
from benchmarks.report.wording import measure
from benchmarks.tasks.checking.notation import Notation, Term
from benchmarks.tasks.checking.ranges import Ranges, outside
from benchmarks.tasks.checking.roots import roots
from benchmarks.tasks.checking.table_columns import read_columns
from benchmarks.tasks.checking.vocabulary import Vocabulary

_ANY_SIZE = (0.0, *np.geomspace(1e-9, 1e15, 49).tolist())


@dataclass(frozen=True)
class FilledCase:
    """One case, the first row that holds it, and its answers by their places. None is the place of a plain row."""

    case: Case
    row: int
    answers: dict[float | None, Mapping[str, float]]


@dataclass(frozen=True)
class FilledTable:
    problem: Problem
    """With the extensions that its columns name."""
    cases: Sequence[FilledCase]
    """Those of rows that were left empty have no answers."""
    returned: Sequence[Term]
    missing_columns: Sequence[str]
    """The parameters that it leaves to their defaults."""
    notes: Sequence[str]


def read_filled(
    source: TableSource, vocabulary: Vocabulary, notation: Notation, wanted: Ranges, dialect: Dialect
) -> FilledTable:
    """The rows within the ranges. A range of one value stands for a column that the table does not have."""
    table = read_columns(source, vocabulary, notation, dialect)
    conventions = notation.conventions(vocabulary)
    columns = {name: -cells if name in conventions.negated else cells for name, cells in table.columns.values.items()}
    notes = list(table.columns.notes)
    # MATLAB reads an empty column as NaN, and writes it back so.
    returned = [term for term in table.answers if np.isfinite(columns[term.key]).any()]
    if unfilled := [term.key for term in table.answers if term not in returned]:
        notes.append(f"columns with no number, so not checked: {', '.join(unfilled)}")
    if not returned:
        known = ", ".join(name for name in vocabulary.outputs if name not in vocabulary.inputs)
        reasons = "; ".join([f"{source} holds no answer: fill in a column of {known}", *notes])
        raise InputError(f"{reasons}. {table.advice}".rstrip())
    constants = {key: span[0] for key, span in wanted.items() if len(set(span)) == 1 and key not in columns}
    reader = _RowReader(source, vocabulary, conventions, wanted, constants, [term.key for term in returned])
    try:
        for index, row in enumerate(table.columns.rows):
            reader.read(row, {name: float(cells[index]) for name, cells in columns.items()})
    except InputError as error:
        raise InputError(f"{error}. {table.advice}" if table.advice else str(error)) from error
    cases = reader.cases()
    if not any(filled.answers for filled in cases):
        raise InputError(f"no row of {source} with an answer lies within the ranges")
    arguments = [vocabulary.arguments_of(filled.case) for filled in cases]
    given = reader.given_arguments
    problem = vocabulary.widened(given, {key: {case[key] for case in arguments} for key in given})
    missing = _missing_columns(vocabulary, given, arguments)
    notes += [f"{remark}: {listed(rows)}" for remark, rows in reader.remarks.items()]
    notes += [_missing_note(vocabulary, parameter, arguments) for parameter in missing]
    if missing and table.advice:
        notes.append(table.advice)
    return FilledTable(problem, cases, returned, missing, notes)


class _RowReader:
    """Gathers a table's rows into cases, and notes the rows that are not what they seem."""

    def __init__(
        self,
        source: TableSource,
        vocabulary: Vocabulary,
        conventions: Conventions,
        wanted: Ranges,
        constants: Mapping[str, Any],
        answer_names: Sequence[str],
    ) -> None:
        self._source = source
        self._vocabulary = vocabulary
        self._conventions = conventions
        self._wanted = wanted
        self._constants = constants
        self._answer_names = answer_names
        self._cases: dict[tuple[Any, ...], FilledCase] = {}
        self.remarks: dict[str, list[int]] = defaultdict(list)
        self.given_arguments: set[str] = set()

    def cases(self) -> list[FilledCase]:
        return list(self._cases.values())

    def read(self, row: int, cells: Mapping[str, float]) -> None:
        vocabulary = self._vocabulary
        answers = {name: cells[name] for name in self._answer_names if not math.isnan(cells[name])}
        inputs = {key: cell for key, cell in cells.items() if key in vocabulary.inputs and key != vocabulary.line_key}
        given = _arguments(vocabulary, inputs, self._constants)
        if not answers:
            self.remarks["rows with no answer, so not checked"].append(row)
        try:
            case = _case(vocabulary, given)
            place = _place(vocabulary, case, cells, self._conventions)
        except InputError as error:
            # A row that was never answered may be a heading or a total, and is no case at all.
            if not answers:
                return
            raise InputError(f"{self._source}, row {row}: {error}") from error
        arguments = vocabulary.arguments_of(case)
        if outside(vocabulary.values(case, arguments, self._wanted), self._wanted):
            if answers:
                self.remarks["rows outside the ranges, so not checked"].append(row)
            return
        self.given_arguments |= {*given, *(inputs.keys() & vocabulary.space.arguments.keys())}
        filled = self._cases.setdefault((0, *arguments.values()), FilledCase(case, row, {}))
        if not answers:
            return
        for doubt in _doubts(vocabulary, case, inputs):
            self.remarks[doubt].append(row)
        # The rows of one field are one case. A second answer at the same place is a case of its own.
        copy = 0
        while place in filled.answers:
            copy += 1
            filled = self._cases.setdefault((copy, *arguments.values()), FilledCase(case, row, {}))
        filled.answers[place] = answers


def _arguments(vocabulary: Vocabulary, inputs: Mapping[str, float], constants: Mapping[str, Any]) -> dict[str, Any]:
    """A row's arguments: those that it gives, and those that follow from its other keys, such as a diameter."""
    choices = vocabulary.space.choices
    values = {
        key: choices[key][int(cell)] if key in choices else float(f"{cell:.15g}")
        for key, cell in inputs.items()
        if math.isfinite(cell)
    }
    arguments = {key: value for key, value in values.items() if key in vocabulary.space.arguments}
    _add_what_follows(vocabulary, values, arguments)
    arguments = {key: value for key, value in constants.items() if key in vocabulary.space.arguments} | arguments
    _add_what_follows(vocabulary, {**constants, **values}, arguments)
    return arguments


def _add_what_follows(vocabulary: Vocabulary, values: Mapping[str, Any], arguments: dict[str, Any]) -> None:
    """Each other key gives an argument, once that is the only one of its parts which is not known."""
    others = [key for key in values if key not in vocabulary.space.arguments and not vocabulary.needs_case(key)]
    for key in others * len(others):
        unknown = vocabulary.roots([key]) - arguments.keys()
        if len(unknown) == 1:
            (argument,) = unknown
            error = partial(_error_of, vocabulary, arguments, key, values[key], argument)
            root = next(roots(error, _ANY_SIZE, tolerance=1e-14 * abs(values[key])), None)
            if root is not None:
                arguments[argument] = float(f"{root:.13g}")


def _error_of(
    vocabulary: Vocabulary, arguments: Mapping[str, Any], key: str, wanted: float, argument: str, value: float
) -> float:
    result = vocabulary.value(key, {**arguments, argument: value})
    return math.nan if result is None else result - wanted


def _case(vocabulary: Vocabulary, arguments: Mapping[str, Any]) -> Case:
    try:
        return replace(vocabulary.problem, space=vocabulary.space).case_of(arguments)
    except InputError as error:
        # The user wrote columns, and not the keys of a case file.
        message = str(error).replace("\n", "; ")
        for name, key in vocabulary.space.arguments.items():
            message = message.replace(f"the key '{key}'", f"a value for {name}").replace(f"{key}:", f"{name}:")
        raise InputError(message) from error


def _place(vocabulary: Vocabulary, case: Case, cells: Mapping[str, float], conventions: Conventions) -> float | None:
    terms = vocabulary.problem.terms
    if terms.line and math.isfinite(written := cells.get(terms.line.name, math.nan)):
        return terms.line.read(case, written, conventions)
    for name in vocabulary.problem.fields:
        if name not in terms.substitutes and math.isfinite(cells.get(name, math.nan)):
            raise InputError(f"{name} varies with the {vocabulary.line_key}, and the row gives none")
    return None


def _doubts(vocabulary: Vocabulary, case: Case, inputs: Mapping[str, float]) -> Iterator[str]:
    """Where a row does not show the case that it was read as."""
    for key, value in vocabulary.values(case, vocabulary.arguments_of(case), inputs).items():
        if value is not None and not math.isfinite(inputs[key]):
            yield f"rows whose {key} is empty, and is taken from the rest or as its default"
        elif isinstance(value, float) and not math.isclose(inputs[key], value, rel_tol=1e-4):
            yield f"rows whose {key} does not follow from the other columns, which are the case"


def _missing_columns(vocabulary: Vocabulary, given: set[str], cases: Sequence[Mapping[str, Any]]) -> list[str]:
    """The parameters that a sample would vary, and that the table's cases have only by default."""
    space = vocabulary.problem.space
    varied = [name for name, span in space.ranges.items() if span.low < span.high]
    # A choice that the other columns imply, such as the failure criterion, is not missing.
    varied += [name for name in space.choices if name not in space.defaults]
    return [
        parameter
        for parameter in varied
        if (key := vocabulary.argument_of(parameter)) not in given and any(case[key] is not None for case in cases)
    ]


def _missing_note(vocabulary: Vocabulary, parameter: str, cases: Sequence[Mapping[str, Any]]) -> str:
    key = vocabulary.argument_of(parameter)
    defaults = {case[key] for case in cases} - {None}
    if len(defaults) > 1:
        return f"The column {key} is missing, and was taken from the other columns."
    (default,) = defaults
    value = measure(default, vocabulary.inputs[key].unit) if default else "0"
    return f"The column {key} is missing, and was taken as {value}."
