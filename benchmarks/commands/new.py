"""`tunnelcheck new`."""

from typing import Annotated

import typer


def command(problem: Annotated[str, typer.Argument(help="lining, trapdoor, face or shaft.")]) -> None:
    """Print a commented case file that runs as it is."""
    from benchmarks.problem import template_path

    print(template_path(problem).read_text(encoding="utf-8"), end="")
