"""The tables of a case file, as people save it."""

import re
import tomllib
from pathlib import Path
from typing import Any

from benchmarks.core.errors import InputError, shorten
from benchmarks.core.text import plain
from benchmarks.files.text import read_text

CASE_FILE_BYTES = 1_000_000
_SPACED_KEY = re.compile(r"^(\s*\[?\s*)([A-Za-z][\w' -]{0,60}\w)(?=\s*=|\s*\]\s*(?:#|$))")


def read_toml(path: Path) -> dict[str, Any]:
    """The tables of a TOML file, which may have passed through a word processor."""
    text = read_text(path, limit=CASE_FILE_BYTES, what="case file")
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError):
        lines = [_mended(line) for line in text.split("\n")]
    try:
        return tomllib.loads("\n".join(lines))
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        line = lines[int(place[1]) - 1] if place else "\n".join(lines).rstrip().rpartition("\n")[2]
        raise InputError(
            f"{path}: not valid TOML: {error}: {shorten(line.strip())}. "
            'Each key stands once; a value with a unit goes in quotes, as "48 MPa"; decimals take a point.'
        ) from error


def _mended(line: str) -> str:
    """The line with plain quotes and dashes, and with underscores for the spaces in its key."""
    # A line that is valid as it stands keeps its own typography: it may hold a title or a file name.
    try:
        tomllib.loads(line)
    except (ValueError, RecursionError):
        return _SPACED_KEY.sub(lambda key: key[1] + re.sub("[' ]+", "_", key[2]), plain(line)[:10_000])
    return line
