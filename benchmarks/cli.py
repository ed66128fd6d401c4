"""The `tunnelcheck` command: finds the subcommands, and turns errors into messages and exit statuses."""

import importlib
import io
import pkgutil
import sys
from collections.abc import Sequence
from importlib import metadata
from types import ModuleType
from typing import Annotated

import typer

from benchmarks import commands, speed
from benchmarks.errors import InputError

_INTERRUPTED = 130


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"tunnelcheck {metadata.version('tunnelcheck')}")
        raise typer.Exit


def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Verify the closed forms of tunnel engineering against independent numerical models.

    Exit status: 0 nothing failed, 1 a check failed or a job crashed, 2 bad input.
    """


def _group(package: ModuleType, wanted: Sequence[str]) -> typer.Typer:
    """The commands of a package: only the one that is asked for, if any is, since each costs its imports."""
    group = typer.Typer(
        add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    modules = {m.name.strip("_").replace("_", "-"): m.name for m in pkgutil.iter_modules(package.__path__)}
    for name in [name for name in wanted if name in modules] or modules:
        module = importlib.import_module(f"{package.__name__}.{modules[name]}")
        if hasattr(module, "command"):
            group.command(name)(module.command)
    return group


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe has a code page without Greek letters.
        if isinstance(stream, io.TextIOWrapper) and stream.encoding.lower() != "utf-8":
            stream.reconfigure(encoding="utf-8")
    app = _group(commands, arguments[:1])
    app.callback()(_options)
    timing = _group(speed, arguments[1:2]) if arguments[:1] == ["speed"] else typer.Typer()
    app.add_typer(timing, name="speed", help="Time the models, against their peers where they have one.")
    try:
        app(arguments, prog_name="tunnelcheck")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    except (OSError, RuntimeError, ArithmeticError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
