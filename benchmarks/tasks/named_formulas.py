"""What --formula may name, from the command line or from Python."""

from typing import Any

from benchmarks.core.formula import Named
from benchmarks.core.options import several


def formula_named(given: Named) -> Named:
    """One of our names or a function as it stands, or the decorated function that "FILE.py:FUNCTION" names."""
    if not isinstance(given, str) or (":" not in given and not given.casefold().endswith(".py")):
        return given
    from benchmarks.tasks.checking.loading import load_function

    return load_function(given)


def formulas_named(given: Any) -> list[Named]:
    """The same for an option that may be repeated."""
    return [formula_named(item) for item in several(given)]
