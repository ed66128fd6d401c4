"""Finds the subcommands, and turns errors into messages and exit statuses."""

import importlib
import io
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated

import typer

from benchmarks import problems
from benchmarks.core.errors import InputError

_INTERRUPTED = 130
_SPEED = {"benchmarks.speed": Path(__file__).parents[1] / "speed"}


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib import metadata

        print(f"tunnelcheck {metadata.version('tunnelcheck')}")
        raise typer.Exit


def _main_options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Verify the closed forms of tunnel engineering against independent numerical models.

    Exit status: 0 nothing failed, 1 a check failed or a job crashed, 2 bad input.
    """


def _folders() -> dict[str, Path]:
    """The packages that hold commands: this one, and each problem's own."""
    folders = {str(__package__): Path(__file__).parent}
    for package, folder in problems.packages().items():
        folders[f"{package}.commands"] = folder / "commands"
    return folders


def _group(packages: Mapping[str, Path], wanted: Sequence[str]) -> typer.Typer:
    """The commands of some packages: only the one that is asked for, if any is, since each costs its imports."""
    group = typer.Typer(
        add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    modules = {
        path.stem.rstrip("_").replace("_", "-"): f"{package}.{path.stem}"
        for package, folder in packages.items()
        for path in folder.glob("[!_]*.py")
    }
    for name in [name for name in wanted if name in modules] or sorted(modules):
        group.command(name)(importlib.import_module(modules[name]).command)
    return group


def _write_utf_8() -> None:
    """A file or pipe on Windows has a code page without Greek letters, and a redirected case file must be UTF-8."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and stream.encoding.lower() != "utf-8":
            # A file's name may hold what no encoding has, and the message that quotes it must still print.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def dispatch(arguments: list[str]) -> None:
    """Run the command that the arguments name, and exit with its status."""
    _write_utf_8()
    app = _group(_folders(), arguments[:1])
    app.callback()(_main_options)
    timing = _group(_SPEED, arguments[1:2]) if arguments[:1] == ["speed"] else typer.Typer()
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
