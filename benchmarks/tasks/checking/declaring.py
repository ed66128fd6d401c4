"""The decorator that makes a user's function a formula like any of ours."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar, cast

from benchmarks.core.errors import InputError, shorten
from benchmarks.problems import find_problem
from benchmarks.tasks.checking.function_formula import formula_of
from benchmarks.tasks.checking.notation import Notation, Returns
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
