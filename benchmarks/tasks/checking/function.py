"""A user's function: calling it in its own notation, and giving its results in ours."""

import math
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from benchmarks.core.case import Case
from benchmarks.core.errors import FormulaError, InputError, shorten
from benchmarks.core.readings import Array, Conventions
from benchmarks.core.solution import Quantity, Solution
from benchmarks.tasks.checking.notation import IGNORE, Notation, Term
from benchmarks.tasks.checking.returned import ResultReader, as_number
from benchmarks.tasks.checking.vocabulary import Vocabulary

_MOST_FAULTS_NAMED = 3


@dataclass(frozen=True)
class UserFunction:
    """A function with the meaning of its arguments and of its results."""

    call: Callable[..., Any]
    name: str
    vocabulary: Vocabulary
    notation: Notation
    inputs: Sequence[Term]
    needed: Collection[str]
    """The keys that it names and has no default for."""
    optional: Collection[str] = ()
    """Keys beyond the sample space's own for which it has a default, which stands unless a case sets the key."""

    @cached_property
    def outputs(self) -> list[Term]:
        """What the user said that it returns."""
        return self.notation.outputs(self.vocabulary)

    @cached_property
    def conventions(self) -> Conventions:
        return self.notation.conventions(self.vocabulary)

    @cached_property
    def keys(self) -> list[str]:
        """Those of the case that it is given."""
        return [term.key for term in self.inputs if term.key and term.key != self.vocabulary.line_key]

    @cached_property
    def gives_fields(self) -> bool:
        """Whether it takes the angle or the position, and so gives fields."""
        return any(term.key == self.vocabulary.line_key for term in self.inputs)

    @cached_property
    def reader(self) -> ResultReader:
        return ResultReader(self.vocabulary, self.outputs, self.gives_fields)

    @cached_property
    def _needed_arguments(self) -> list[str]:
        return sorted(self.vocabulary.roots(self.needed) & self.vocabulary.sampled)

    def factor_of(self, term: Term) -> float:
        """From the function's value to ours, with its sign."""
        return -term.factor if term.key in self.conventions.negated else term.factor

    def lacking_argument(self, case: Case) -> str | None:
        """An argument that it needs, and that this case does not have."""
        arguments = self.vocabulary.arguments_of(case)
        return next((key for key in self._needed_arguments if arguments[key] is None), None)

    def solve(self, case: Case) -> Solution:
        """What it returns, in SI and in our conventions. A field is NaN where the function returns None."""
        problem = self.vocabulary.problem
        calls = _Calls(self, case)
        results = calls.results()
        if not self.gives_fields:
            self._refuse_fields(results)
        values = self.vocabulary.quantities(case, results, calls.result)
        quantities = {name: Quantity(value, problem.quantities[name].unit) for name, value in values.items()}
        names = dict.fromkeys([*results, *(term.key for term in self.outputs)]) if self.gives_fields else {}
        fields = {name: partial(calls.field, name) for name in names if name in problem.fields}
        return Solution(quantities, fields=fields, leaves_places_out=True)

    def results(self, case: Case) -> dict[str, float]:
        """What one call returns, by our names and in SI. A field's value is that at the start of its line."""
        return _Calls(self, case).results()

    def _refuse_fields(self, names: Collection[str]) -> None:
        vocabulary = self.vocabulary
        for name in names:
            if name in vocabulary.problem.fields and name not in vocabulary.problem.terms.substitutes:
                advice = f"Add --arg SYMBOL={vocabulary.line_key}:UNIT"
                if at_one_place := [quantity for quantity in vocabulary.outputs if quantity.startswith(f"{name}_")]:
                    advice += f", or return one of {', '.join(at_one_place)}"
                raise InputError(
                    f"{name} varies with the {vocabulary.line_key}, which the function does not take. {advice}"
                )

    def rescaled(self, symbols: Collection[str], scale: float) -> "UserFunction":
        """The same, but given `scale` times as much for some of its arguments."""
        inputs = [replace(term, factor=term.factor / scale) if term.symbol in symbols else term for term in self.inputs]
        return replace(self, inputs=inputs)

    def with_meaning(self, symbol: str, key: str) -> "UserFunction":
        """The same, but given another key for one of its arguments."""
        return replace(self, inputs=[replace(term, key=key) if term.symbol == symbol else term for term in self.inputs])


@dataclass(frozen=True)
class _Calls:
    """A function's calls in one case. None is made twice, since one call gives all its fields at a place."""

    function: UserFunction
    case: Case
    _results: dict[tuple[Any, ...], dict[str, float]] = field(default_factory=dict)

    @cached_property
    def _arguments(self) -> Mapping[str, Any]:
        return self.function.vocabulary.arguments_of(self.case)

    @cached_property
    def _values(self) -> dict[str, Any]:
        return self.function.vocabulary.values(self.case, self._arguments, self.function.keys)

    @cached_property
    def _left_to_default(self) -> set[str]:
        given = self.case.keys_given() if self.function.optional else ()
        return {key for key in self.function.optional if self.function.vocabulary.space.arguments.get(key) not in given}

    def results(self, **changes: float) -> dict[str, float]:
        """By our names and in SI, with some arguments or the place changed."""
        if not self.function.gives_fields:
            changes.pop(str(self.function.vocabulary.line_key), None)
        asked = tuple(changes.items())
        if asked not in self._results:
            self._results[asked] = self._read(self._call(self._keywords(changes)))
        return self._results[asked]

    def result(self, name: str, **changes: float) -> float:
        return self.results(**changes).get(name, math.nan)

    def field(self, name: str, places: Array) -> Array:
        key = str(self.function.vocabulary.line_key)
        values = [self.result(name, **{key: place}) for place in np.ravel(places).astype(float).tolist()]
        return np.reshape(values, np.shape(places))

    def _keywords(self, changes: Mapping[str, float]) -> dict[str, Any]:
        """The case in the function's own symbols, units and conventions."""
        function = self.function
        vocabulary = function.vocabulary
        line = vocabulary.problem.terms.line
        values = self._values
        if changes.keys() - {vocabulary.line_key}:
            values = vocabulary.values(self.case, {**self._arguments, **changes}, function.keys)
        keywords = {}
        for term in function.inputs:
            if term.key in self._left_to_default and term.key not in changes:
                continue
            value = values.get(term.key, term.constant)
            if line and term.key == line.name:
                value = line.written(self.case, changes.get(line.name, 0.0), function.conventions)
            factor = function.factor_of(term)
            keywords[term.symbol] = value if value is None or factor == 1 else value / factor
        return keywords

    def _call(self, keywords: Mapping[str, Any]) -> object:
        try:
            # What it prints must not end up among our JSON.
            with redirect_stdout(sys.stderr), np.errstate(all="ignore"):
                return self.function.call(**keywords)
        except (Exception, SystemExit) as error:
            raise FormulaError(self.function.name, f"raised {type(error).__name__}: {error}") from error

    def _read(self, returned: object) -> dict[str, float]:
        function = self.function
        results = {}
        faults = []
        for term, value in function.reader.parts(returned):
            # Among stated outputs, None says that the function does not cover this one here.
            if term.key == IGNORE or (value is None and function.outputs):
                continue
            results[term.key] = as_number(value) * function.factor_of(term)
            if not math.isfinite(results[term.key]):
                faults.append(f"{term.symbol} = {shorten(value.item() if isinstance(value, np.generic) else value)}")
        if faults:
            raise FormulaError(function.name, f"returned {', '.join(faults[:_MOST_FAULTS_NAMED])}")
        return results
