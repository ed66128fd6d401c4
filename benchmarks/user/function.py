"""A user's function: loading it, calling it with the arguments that it names, and reading its answer."""

import importlib.util
import inspect
import math
import re
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from importlib.machinery import SourceFileLoader
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.case import Tolerance
from benchmarks.errors import InputError, shorten, unknown
from benchmarks.findings import Comparison, verify
from benchmarks.reading.text import squash

Inputs = Mapping[str, Any]


@dataclass(frozen=True)
class Answer:
    """The quantities of one call. One that is no finite number is NaN, and `fault` says what went wrong."""

    values: Mapping[str, float]
    fault: str = ""


def load_function(target: str) -> Callable[..., Any]:
    """The function that "FILE.py:FUNCTION" names. The file is run, as Python would run it."""
    file, _, name = target.rpartition(":")
    if not file or not name.isidentifier():
        raise InputError(f"{shorten(target)} must name a file and a function in it, as mine.py:thrust")
    path = Path(file)
    if not path.is_file():
        raise InputError(f"there is no file {path}")
    # Under a name of its own, and last on the path, a user's fem.py cannot stand in for our package.
    loader = SourceFileLoader("_checked_by_tunnelcheck", str(path))
    spec = importlib.util.spec_from_loader(loader.name, loader)
    assert spec is not None
    module = sys.modules[loader.name] = importlib.util.module_from_spec(spec)
    module.__file__ = str(path.resolve())
    sys.path.append(str(path.resolve().parent))
    try:
        with redirect_stdout(sys.stderr):
            # Compiled afresh: Python's cache misses an edit of the same size within the same second.
            exec(loader.source_to_code(path.read_bytes(), str(path)), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(f"{path} cannot be imported: {type(error).__name__}: {error}") from error
    functions = [key for key, value in vars(module).items() if callable(value) and not key.startswith("_")]
    if not callable(getattr(module, name, None)):
        raise InputError(f"{path}: {unknown('function', name, functions)}")
    return getattr(module, name)


@dataclass(frozen=True)
class Formula:
    """A function with the arguments that it takes and the quantities that it may return."""

    function: Callable[..., Any]
    arguments: tuple[str, ...]
    quantities: tuple[str, ...]

    def __call__(self, inputs: Inputs) -> Answer:
        try:
            with redirect_stdout(sys.stderr), np.errstate(all="ignore"):
                returned = self.function(**{name: inputs[name] for name in self.arguments})
        except (Exception, SystemExit) as error:
            return Answer({}, f"raised {type(error).__name__}: {error}")
        if not isinstance(returned, Mapping):
            example = f'{{"{self.quantities[0]}": value}}'
            raise InputError(f"the function must return a dict of quantities, as {example}; got {shorten(returned)}")
        known = {squash(name): name for name in self.quantities}
        values, faults = {}, []
        for key, value in returned.items():
            if squash(str(key)) not in known:
                raise InputError(f"the function returned an {unknown('quantity', key, self.quantities)}")
            number = values[known[squash(str(key))]] = _as_number(value)
            if math.isnan(number):
                faults.append(f"{key} = {shorten(value.item() if isinstance(value, np.generic) else value)}")
        return Answer(values, f"returned {', '.join(faults[:3])}" if faults else "")


def _as_number(value: Any) -> float:
    if isinstance(value, str | bytes | bool):
        return math.nan
    try:
        number = float(np.asarray(value).item())
    except (TypeError, ValueError, OverflowError):
        return math.nan
    return number if math.isfinite(number) else math.nan


def formula_of(function: Callable[..., Any], arguments: Collection[str], quantities: Collection[str]) -> Formula:
    """Match a function's signature with the problem's arguments."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError) as error:
        raise InputError(f"cannot tell which arguments the function takes: {error}") from error
    taken = []
    for parameter in parameters:
        if parameter.kind is parameter.VAR_KEYWORD:
            taken = list(arguments)
        elif parameter.name in arguments and parameter.kind is not parameter.POSITIONAL_ONLY:
            taken.append(parameter.name)
        elif parameter.name in arguments:
            raise InputError(f"the function's argument '{parameter.name}' must be open to a call by keyword")
        elif parameter.default is parameter.empty and parameter.kind is not parameter.VAR_POSITIONAL:
            raise InputError(f"the function takes an {unknown('argument', parameter.name, arguments)}")
    return Formula(function, tuple(taken), tuple(quantities))


def inputs_text(inputs: Inputs) -> str:
    """Inputs as they would stand in a call."""
    return ", ".join(f"{key}={value!r}" for key, value in inputs.items())


def call_faults(calls: Sequence[tuple[Inputs, Answer]]) -> tuple[Comparison, list[str]]:
    """The check that every call gave finite numbers, and a sentence with the inputs of each kind that did not."""
    faulty = [(inputs, answer.fault) for inputs, answer in calls if answer.fault]
    kinds: dict[str, list[tuple[Inputs, str]]] = {}
    for inputs, fault in faulty:
        kinds.setdefault(re.split("[:=]", fault)[0], []).append((inputs, fault))
    sentences = [
        f"The function {own[0][1]} for {inputs_text(own[0][0])} ({len(own)} of {len(calls)} cases are like this)."
        for own in list(kinds.values())[:5]
    ]
    none = Tolerance(value=0, reason="Every case is possible input, so every call must give finite numbers.")
    return verify("calls that raise or give NaN", value=len(faulty), tolerance=none, side="at most"), sentences
