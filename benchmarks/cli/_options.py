"""Options that several commands share."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from benchmarks.core.errors import InputError, shorten

if TYPE_CHECKING:
    from benchmarks.core.formula import Named
    from benchmarks.core.results import Results


def pairs(flag: str, options: Sequence[str] | None) -> dict[str, str]:
    """Repeated KEY=VALUE options."""
    found = {}
    for option in options or ():
        key, _, value = (part.strip() for part in option.rpartition("="))
        if not key or not value:
            raise InputError(f"{flag} must be KEY=VALUE, got {shorten(option)}")
        if key in found:
            raise InputError(f"{flag} gives {shorten(key)} twice")
        found[key] = value
    return found


def formula_named(text: str) -> "Named":
    """One of our names as it stands, or the decorated function that "FILE.py:FUNCTION" names."""
    if ":" not in text and not text.casefold().endswith(".py"):
        return text
    from benchmarks.tasks.checking.loading import load_function

    return load_function(text)


Jobs = Annotated[int | None, typer.Option(min=1, help="Processes to use; by default one for each core.")]
Json = Annotated[bool, typer.Option("--json", help="Print only JSON, in SI units.")]
Verbose = Annotated[bool, typer.Option("--verbose", help="Print every answer and comparison.")]
Require = Annotated[
    str | None,
    typer.Option(metavar="safe|agrees", help="Exit with status 1 unless the named or default formula is so."),
]


def finish(results: "Results", requirement: str | None = None) -> NoReturn:
    """Exit with status 1 if anything failed, or if the requirement is not met."""
    from benchmarks.core.requirement import unmet

    misses = list(unmet(results, requirement)) if requirement else []
    for miss in misses:
        print(f"--require {requirement} is not met. {miss}.", file=sys.stderr)
    raise typer.Exit(int(results.failed or bool(misses)))
