"""Matching the arguments in a function's signature with a problem's keys."""

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

from benchmarks.core.errors import InputError, shorten, unknown
from benchmarks.tasks.checking.function import UserFunction
from benchmarks.tasks.checking.guesses import guess_meanings, misspelling_hints, options_for
from benchmarks.tasks.checking.notation import Notation, Term
from benchmarks.tasks.checking.ranges import read_ranges
from benchmarks.tasks.checking.vocabulary import Vocabulary


def bind(
    call: Callable[..., Any],
    name: str,
    vocabulary: Vocabulary,
    notation: Notation,
    ranges: Mapping[str, Any] | None = None,
) -> UserFunction:
    """The function with a meaning for each argument. Any slip in its notation is refused here, before any work."""
    parameters, takes_any_keyword = _parameters(call)
    inputs = {term.symbol: term for term in notation.inputs(vocabulary)}
    needed = {term.key for term in inputs.values() if term.key}
    _check_stated(inputs, parameters, takes_any_keyword=takes_any_keyword)
    optional = set()
    unknown_symbols = []
    for symbol, parameter in parameters.items():
        if symbol in inputs:
            continue
        is_required = parameter.default is parameter.empty
        if is_required and symbol not in vocabulary.inputs:
            unknown_symbols.append(symbol)
        elif is_required:
            inputs[symbol] = Term(symbol, symbol)
            needed.add(symbol)
        elif symbol in (*vocabulary.space.arguments, vocabulary.line_key):
            inputs[symbol] = Term(symbol, symbol)
            if symbol not in vocabulary.problem.space.arguments:
                optional.add(symbol)
    if unknown_symbols:
        raise InputError(_unknown_arguments(unknown_symbols, vocabulary, [term.key for term in inputs.values()]))
    # `**kwargs` gets the usual arguments, and any others that the function's claims or the ranges name.
    named = read_ranges(vocabulary, notation.only) | read_ranges(vocabulary, ranges or {})
    if takes_any_keyword:
        inputs = {key: Term(key, key) for key in vocabulary.widened(named, named).space.arguments} | inputs
    notation.outputs(vocabulary)
    notation.conventions(vocabulary)
    return UserFunction(call, name, vocabulary, notation, list(inputs.values()), needed, optional)


def _parameters(call: Callable[..., Any]) -> tuple[dict[str, inspect.Parameter], bool]:
    """Those that have a name, and whether there is a `**kwargs`."""
    try:
        parameters = inspect.signature(call).parameters
    except (TypeError, ValueError) as error:
        raise InputError(f"cannot tell which arguments the function takes: {error}") from error
    variadic = (inspect.Parameter.VAR_KEYWORD, inspect.Parameter.VAR_POSITIONAL)
    named = {name: parameter for name, parameter in parameters.items() if parameter.kind not in variadic}
    return named, any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values())


def _check_stated(
    stated: Collection[str], parameters: Mapping[str, inspect.Parameter], *, takes_any_keyword: bool
) -> None:
    """Each symbol that was stated, and each that has no default, must be one that a call can give by keyword."""
    for symbol in stated:
        if symbol not in parameters and not takes_any_keyword:
            missing = unknown("argument", symbol, parameters).removeprefix("unknown ")
            raise InputError(f"--arg: the function has no {missing}")
    for symbol, parameter in parameters.items():
        if parameter.kind is parameter.POSITIONAL_ONLY and (parameter.default is parameter.empty or symbol in stated):
            raise InputError(f"the function's argument '{symbol}' must be open to a call by keyword")


def _unknown_arguments(symbols: Sequence[str], vocabulary: Vocabulary, taken: Collection[str]) -> str:
    known = vocabulary.inputs
    guesses = guess_meanings(symbols, known, vocabulary, taken)
    what = "an unknown argument" if len(symbols) == 1 else "unknown arguments"
    return (
        f"the function takes {what} {', '.join(map(shorten, symbols))}.{misspelling_hints(guesses)} Add"
        f"{options_for('--arg', guesses, known)} A number may stand for a key. In Python the same go in `args`. "
        f"Keys: {', '.join(known)}."
    )
