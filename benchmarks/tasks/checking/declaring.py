"""The decorator that makes a user's function a formula like any of ours."""

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar, cast

from benchmarks.core.case import Case
from benchmarks.core.errors import FormulaError, InputError, shorten
from benchmarks.core.formula import Formula
from benchmarks.core.solution import Quantity, Solution
from benchmarks.core.terms import Field
from benchmarks.problems import find_problem
from benchmarks.tasks.checking.function import FaultError, Function, bind
from benchmarks.tasks.checking.notation import Notation, Returns
from benchmarks.tasks.checking.ranges import outside, read_ranges
from benchmarks.tasks.checking.vocabulary import Vocabulary

Decorated = TypeVar("Decorated", bound=Callable[..., Any])


def formula(
    problem: str,
    *,
    args: Mapping[str, str | float] | None = None,
    returns: Returns = (),
    only: Mapping[str, Any] | None = None,
    sign: str | None = None,
    flip: str | Sequence[str] = (),
    angle_origin: str | None = None,
    angle_direction: str | None = None,
    position_origin: str | None = None,
    name: str | None = None,
    exact: bool = False,
) -> Callable[[Decorated], Decorated]:
    """Say what a function's symbols mean, so that it can stand wherever the name of a formula does.

    `args` maps each symbol to "KEY" or "KEY:UNIT". `returns` is "QUANTITY:UNIT" for a number, a list of these for a
    tuple, or a dict of them by a returned dict's keys. `only` holds the cases that it claims, as the `ranges` of
    `check` do. The conventions are those of `compare`. `run` passes or fails an `exact` formula, and holds any other
    to a band. The function can still be called as before.
    """
    if not isinstance(problem, str):
        raise InputError(f'name the problem, as in @formula("lining"); got {shorten(problem)}')
    vocabulary = Vocabulary(find_problem(problem))
    notation = Notation(args or {}, returns, only or {}, sign, flip, angle_origin, angle_direction, position_origin)

    def declare(call: Decorated) -> Decorated:
        @functools.wraps(call)
        def declared(*arguments: Any, **keywords: Any) -> Any:
            return call(*arguments, **keywords)

        function = function_of(call, name or getattr(call, "__name__", "formula"), vocabulary, notation)
        vars(declared).update(formula=formula_of(function, exact=exact), declaration=function)
        return cast("Decorated", declared)

    return declare


def function_of(
    call: Callable[..., Any],
    name: str,
    vocabulary: Vocabulary,
    notation: Notation,
    ranges: Mapping[str, Any] | None = None,
) -> Function:
    """The function, with the further arguments that its own claims or the `ranges` name."""
    wanted = read_ranges(vocabulary, notation.only) | read_ranges(vocabulary, ranges or {})
    return bind(call, name, vocabulary, notation, vocabulary.widened(wanted, wanted).space.arguments)


def formula_of(function: Function, *, exact: bool = False) -> Formula:
    vocabulary, name = function.vocabulary, function.name
    problem, claims = vocabulary.problem, read_ranges(vocabulary, function.notation.only)

    def declines(case: Case) -> str | None:
        if lacking := function.lacks(case):
            return f"it takes {lacking}, which this case does not have"
        missed = outside(vocabulary.values(case, vocabulary.space.arguments_of(case), claims), claims)
        return missed and f"it is only for {missed}"

    def named_in_errors(call: Callable[..., Any]) -> Callable[..., Any]:
        def guarded(*arguments: Any) -> Any:
            try:
                return call(*arguments)
            except FaultError as error:
                raise FormulaError(name, str(error)) from error

        return guarded

    def solve(case: Case) -> Solution:
        values, found = named_in_errors(function.answer)(case)
        fields: dict[str, Field] = {key: named_in_errors(field) for key, field in found.items()}
        line = problem.terms.line
        values = {**(line.summary(case, fields) if line else {}), **values}
        # A peak that no judge is asked for has the unit of its field.
        units = {key: vocabulary.outputs.get(key) or vocabulary.outputs[key.rpartition("_")[0]] for key in values}
        quantities = {key: Quantity(value, units[key].unit) for key, value in values.items() if not math.isnan(value)}
        return Solution(quantities, fields=fields)

    arguments = tuple(vocabulary.roots(function.keys))
    return Formula(name, solve, declines=declines, exact=exact, arguments=arguments, problem=problem.name)
