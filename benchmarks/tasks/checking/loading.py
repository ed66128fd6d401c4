"""Finding the formula that a user means: one of our names, a function, or "FILE.py:FUNCTION"."""

import importlib.util
import inspect
import sys
from collections.abc import Callable, Mapping
from contextlib import redirect_stdout
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

from benchmarks.core.case import match_name
from benchmarks.core.errors import InputError, shorten, unknown
from benchmarks.core.formula import Formula
from benchmarks.core.problem import Problem
from benchmarks.problems import find_problem, problem_names
from benchmarks.tasks.checking.function import UserFunction
from benchmarks.tasks.checking.notation import Notation
from benchmarks.tasks.checking.signature import bind
from benchmarks.tasks.checking.vocabulary import Vocabulary


def _is_python_file(target: str) -> bool:
    return target.casefold().endswith(".py")


def names_a_function(target: str) -> bool:
    return ":" in target or _is_python_file(target)


def names_a_table(target: str) -> bool:
    """Whether it is a file of cases. A name of ours has no dot, and on Windows a path may have a colon."""
    if _is_python_file(target):
        return False
    return Path(target).suffix[1:].isalnum() and not target.rpartition(":")[2].isidentifier()


def named_problem(name: str | None, what: str) -> Problem:
    """The problem of `--problem`. `what` ends the sentence that asks for it."""
    if name is None:
        raise InputError(f"say which problem {what}, with --problem: {', '.join(problem_names())}")
    return find_problem(name)


def our_formula(name: str, problem_name: str | None) -> tuple[Problem, Formula]:
    formulas: dict[str, tuple[Problem, Formula]] = {}
    # Each problem costs its imports, so the search ends at the first that has the name.
    for problem in map(find_problem, [problem_name] if problem_name else problem_names()):
        formulas |= {formula.name: (problem, formula) for formula in problem.formulas}
        if name in formulas:
            break
    return formulas[match_name(name, list(formulas), "formula")]


def user_function(
    given: Callable[..., Any] | str, problem_name: str | None, notation: Notation, ranges: Mapping[str, Any]
) -> UserFunction:
    """A function or "FILE.py:FUNCTION". The `notation` adds to any that its decorator states."""
    call = load_function(given) if isinstance(given, str) else given
    declared: UserFunction | None = getattr(call, "declaration", None)
    if declared:
        declared_for = declared.vocabulary.problem.name
        if problem_name and find_problem(problem_name).name != declared_for:
            raise InputError(f"{declared.name} is declared for the {declared_for}, not for the {problem_name}")
        return bind(call, declared.name, declared.vocabulary, notation.over(declared.notation), ranges)
    name = getattr(call, "__name__", "formula")
    if isinstance(given, str) and not _is_python_file(given):
        name = given.rpartition(":")[2]
    return bind(call, name, Vocabulary(named_problem(problem_name, "the function solves")), notation, ranges)


def load_function(target: str) -> Callable[..., Any]:
    """The function that "FILE.py:FUNCTION" names, or a file's only one. The file is run, as Python would run it."""
    if _is_python_file(target):
        module = _run_file(Path(target))
        return getattr(module, _only_function(module, Path(target)))
    file, _, name = target.rpartition(":")
    if not file or not name.isidentifier():
        raise InputError(f"{shorten(target)} must name a file and a function in it, as mine.py:thrust")
    module = _run_file(Path(file))
    if not callable(getattr(module, name, None)):
        raise InputError(f"{Path(file)}: {unknown('function', name, _public_callables(module))}")
    return getattr(module, name)


def _run_file(path: Path) -> ModuleType:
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
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    except (Exception, SystemExit) as error:
        raise InputError(f"{path} cannot be imported: {type(error).__name__}: {error}") from error
    return module


def _public_callables(module: ModuleType) -> dict[str, Callable[..., Any]]:
    return {name: value for name, value in vars(module).items() if callable(value) and not name.startswith("_")}


def _only_function(module: ModuleType, path: Path) -> str:
    """The name of the one that is declared a formula, or else of the one that the file defines."""
    defined = {name: value for name, value in _public_callables(module).items() if inspect.getmodule(value) is module}
    declared = [name for name, value in defined.items() if hasattr(value, "declaration")]
    # A class beside a function is the record that the function returns.
    functions = [name for name, value in defined.items() if not inspect.isclass(value)]
    names = declared or functions or list(defined)
    if len(names) != 1:
        raise InputError(f"name a function in {path}, as {path}:FUNCTION. It has {', '.join(names) or 'none'}")
    return names[0]
