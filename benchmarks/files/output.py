"""An output folder, in which nothing of the user's is ever overwritten or deleted."""

import codecs
import csv
import hashlib
import io
import itertools
import os
import re
import sys
import time
import uuid
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from benchmarks.core.errors import InputError
from benchmarks.files.lock import locked

LEDGER = "written-by-tunnelcheck.txt"
_HEADING = "# The files that tunnelcheck wrote here, each after the digest of its content. It overwrites no others.\n"
_PAUSES_BEFORE_REPLACING_AGAIN = (0.05, 0.2, 0.75)


def write_atomically(path: Path, content: bytes) -> None:
    """Write the whole file or leave it as it was, whatever stops the program."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        with partial.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        _replace(partial, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        partial.unlink(missing_ok=True)


def _replace(partial: Path, path: Path) -> None:
    """Windows cannot replace a file that is open, as one is for a moment in a virus scanner, or for long in Excel."""
    for pause in _PAUSES_BEFORE_REPLACING_AGAIN:
        try:
            partial.replace(path)
        except PermissionError:
            time.sleep(pause)
        else:
            return
    try:
        partial.replace(path)
    except PermissionError as error:
        advice = "if another program has the file open, close it there and run the command again"
        raise PermissionError(error.errno, f"{error.strerror} ({advice})") from error


def _digest(content: bytes) -> str:
    # Git on Windows changes line endings, which is no edit by the user.
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def _read_ledger(folder: Path) -> dict[str, set[str]]:
    """The digests of what we wrote under each name. A name has two while it is being replaced."""
    path = folder / LEDGER
    if not path.exists():
        return {}
    text = path.read_text(encoding="utf-8", errors="replace")
    if not text.startswith(_HEADING):
        raise InputError(f"{path} was not written by tunnelcheck; move it, or choose another folder with --out")
    ledger: dict[str, set[str]] = {}
    for line in text.splitlines()[1:]:
        digest, _, name = line.partition(" ")
        ledger.setdefault(name, set()).add(digest)
    return ledger


def written_files(folder: Path) -> list[str]:
    """The names of the files that tunnelcheck has written in a folder."""
    return list(_read_ledger(folder))


def _write_ledger(folder: Path, ledger: Mapping[str, set[str]]) -> None:
    lines = [f"{digest} {name}\n" for name in sorted(ledger) for digest in sorted(ledger[name])]
    write_atomically(folder / LEDGER, "".join([_HEADING, *lines]).encode())


def claim(folder: Path, names: Iterable[str]) -> None:
    """Make the folder, and refuse it if any of these files there is not ours."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot use {folder} as the output folder: {error.strerror}") from error
    if not os.access(folder, os.W_OK):
        raise InputError(f"cannot use {folder} as the output folder: it is not writable")
    with locked(folder):
        _refuse_others_files(folder, names)


def _refuse_others_files(folder: Path, names: Iterable[str]) -> None:
    ledger = _read_ledger(folder)
    for name in names:
        path = folder / name
        if not path.resolve().is_relative_to(folder.resolve()):
            raise InputError(f"{path} leads outside the output folder; choose another folder with --out")
        in_the_way = path.parent if path.parent.is_file() else path
        if path.is_dir() or (in_the_way.exists() and name not in ledger):
            raise InputError(
                f"{in_the_way} was not written by tunnelcheck and will not be overwritten; "
                "move it, or choose another folder with --out"
            )


def _set_aside(paths: Collection[Path], word: str) -> list[Path]:
    """Rename files to NAME-word-N, with one number for all, so that it shows which belong together."""
    numbered = ([path.with_stem(f"{path.stem}-{word}-{number}") for path in paths] for number in itertools.count(1))
    free = next(copies for copies in numbered if not any(copy.exists() for copy in copies))
    return [path.rename(copy) for path, copy in zip(paths, free, strict=True)]


def write_files(folder: Path, files: Mapping[str, bytes], *, keep_earlier: Collection[str] = ()) -> None:
    """Write files by their names within the folder. One of ours that has been edited since is first set aside.

    So is one that `keep_earlier` names, unless it holds what is now written.
    """
    claim(folder, ())
    with locked(folder):
        _refuse_others_files(folder, files)
        ledger = _read_ledger(folder)
        new = {name: _digest(content) for name, content in files.items()}
        present = {name: _digest((folder / name).read_bytes()) for name in files if (folder / name).exists()}
        edited = [name for name in present if present[name] not in ledger[name]]
        for name in edited:
            (aside,) = _set_aside([folder / name], "edited")
            print(f"{folder / name} had been edited; it is kept as {aside.name}", file=sys.stderr)
        earlier = [
            name for name in present if name in keep_earlier and name not in edited and present[name] != new[name]
        ]
        if kept := _set_aside([folder / name for name in earlier], "earlier"):
            print(f"The earlier results are kept as {', '.join(path.name for path in kept)}", file=sys.stderr)
        # Until all are written, both the old and the new content are ours.
        _write_ledger(folder, ledger | {name: {digest, *ledger.get(name, ())} for name, digest in new.items()})
        for name, content in files.items():
            write_atomically(folder / name, content)
        _write_ledger(folder, ledger | {name: {digest} for name, digest in new.items()})


def csv_text(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """A table as CSV, in which no text can become a spreadsheet's formula."""
    stream = io.StringIO()
    csv.writer(stream).writerows([_never_a_formula(cell) for cell in row] for row in (columns, *rows))
    return stream.getvalue()


def csv_bytes(columns: Sequence[str], rows: Iterable[Sequence[Any]], *, read_by_heading: bool = False) -> bytes:
    """A CSV file in UTF-8. Unless it is all ASCII it starts with a byte-order mark, or Excel would show φ as Ï†.

    A program that expects no mark takes it for part of the first heading. So where the headings are fixed, and
    programs `read_by_heading`, a marked file has its first column again as its last.
    """
    rows = list(rows)
    text = csv_text(columns, rows)
    if text.isascii():
        return text.encode()
    if read_by_heading:
        text = csv_text([*columns, columns[0]], ([*row, row[0]] for row in rows))
    return codecs.BOM_UTF8 + text.encode()


def _never_a_formula(cell: Any) -> Any:
    if isinstance(cell, str) and re.match(r"[\t\r]|\s*[=+\-@]", cell):
        return f"'{cell}"
    return cell
