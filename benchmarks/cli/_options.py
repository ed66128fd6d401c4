"""Options that several commands share."""

import sys
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

if TYPE_CHECKING:
    from benchmarks.core.results import Results


Jobs = Annotated[int | None, typer.Option(help="Processes to use; by default one for each core.")]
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
