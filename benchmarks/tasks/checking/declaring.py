"""The decorator that makes a user's function a formula like any of ours."""

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar, cast

from benchmarks.core.case import Case
from benchmarks.core.errors import InputError, shorten
from benchmarks.core.formula import Formula
from benchmarks.core.solution import Quantity, Solution
from benchmarks.problems import find_problem
from benchmarks.tasks.checking.function import UserFunction
from benchmarks.tasks.checking.notation import Notation, Returns
from benchmarks.tasks.checking.ranges import outside, read_ranges
from benchmarks.tasks.checking.signature import bind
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
    notation = Notation.of(args, returns, only, sign, flip, angle_origin, angle_direction, position_origin)

    def declare(call: Decorated) -> Decorated:
        @functools.wraps(call)
        def declared(*arguments: Any, **keywords: Any) -> Any:
            return call(*arguments, **keywords)

        function = bind(call, name or getattr(call, "__name__", "formula"), vocabulary, notation)
        vars(declared).update(formula=replace(formula_of(function), exact=exact), declaration=function)
        return cast("Decorated", declared)

    return declare


def formula_of(function: UserFunction, *, field_values: bool = True) -> Formula:
    """The function as a formula, which also gives the quantities that follow from its fields.

    Without `field_values` it gives only those that combine several fields, such as the fibre stress. A field that is
    compared at every place needs no second verdict at the crown.
    """
    vocabulary = function.vocabulary
    claims = read_ranges(vocabulary, function.notation.only)
    line = vocabulary.problem.terms.line

    def declines(case: Case) -> str | None:
        if lacking := function.lacking_argument(case):
            return f"it takes {lacking}, which this case does not have"
        missed = outside(vocabulary.values(case, vocabulary.space.arguments_of(case), claims), claims)
        return missed and f"it is only for {missed}"

    def solve(case: Case) -> Solution:
        solution = function.solve(case)
        if unseen := vocabulary.problem.terms.unseen(case, {*function.keys, *vocabulary.roots(function.keys)}):
            solution = replace(solution, warnings=[*solution.warnings, f"{function.name} {unseen}."])
        if not line or len(solution.fields) < (1 if field_values else 2):
            return solution
        quantities = {}
        for name, value in line.summary(case, solution.fields).items():
            field_name = name.rpartition("_")[0]
            if not math.isnan(value) and (field_values or field_name not in solution.fields):
                # A peak that no judge is asked for has the unit of its field.
                dimension = vocabulary.outputs.get(name) or vocabulary.outputs[field_name]
                quantities[name] = Quantity(value, dimension.unit)
        return replace(solution, quantities={**quantities, **solution.quantities})

    arguments = tuple(vocabulary.roots(function.keys))
    return Formula(function.name, solve, declines=declines, arguments=arguments, problem=vocabulary.problem.name)
