"""Single files that the user names, which may replace an earlier export and nothing else.

A PDF or SVG carries the digest of its own content, so that one that has since been edited is known.
"""

import codecs
import hashlib
import re
from pathlib import Path

from benchmarks.core.errors import InputError
from benchmarks.files.output import write_atomically

SEAL = f"tunnelcheck plot {'0' * 16}"
"""What a picture's metadata should give as its maker."""

_SEALED = re.compile(rb"tunnelcheck plot [0-9a-f]{16}")
_PNG = b"\x89PNG"
_CSV_HEADINGS = b"panel,title,layer,kind,series,"


def _sealed(content: bytes) -> bytes:
    """The content with its own digest in place of that in its seal."""
    # A PNG has checksums of its own, and is not edited in place.
    if content.startswith(_PNG):
        return content
    digest = hashlib.sha256(_SEALED.sub(b"", content).replace(b"\r\n", b"\n")).hexdigest()[:16]
    return _SEALED.sub(f"tunnelcheck plot {digest}".encode(), content)


def _is_an_export(content: bytes) -> bool:
    if content.removeprefix(codecs.BOM_UTF8).startswith(_CSV_HEADINGS):
        return True
    return bool(_SEALED.search(content)) and _sealed(content) == content


def claim_export(path: Path) -> None:
    """Refuse a path that holds anything but an earlier export."""
    try:
        present = path.read_bytes() if path.exists() else b""
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
    if present and not _is_an_export(present):
        raise InputError(
            f"{path} was not written by `tunnelcheck plot`, or has been edited since, and will not be overwritten; "
            "move it, or choose another file with --out"
        )


def write_export(path: Path, content: bytes) -> None:
    """Seal a file and write it, unless something else than an earlier export is in its place."""
    claim_export(path)
    try:
        write_atomically(path, _sealed(content))
    except (FileExistsError, NotADirectoryError, PermissionError) as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
