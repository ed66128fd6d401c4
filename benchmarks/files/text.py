"""Bytes to text: the one place that knows about encodings."""

import codecs
import re
from pathlib import Path

from benchmarks.core.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, *, limit: int, what: str) -> bytes:
    """Read a file, refusing one past `limit` bytes before it takes the memory."""
    try:
        with path.open("rb") as stream:
            content = stream.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read the {what} {path}: {error.strerror}") from error
    if len(content) > limit:
        raise InputError(f"{path} is larger than the limit of {limit / 1e6:g} MB for a {what}")
    return content


def read_text(path: Path, *, limit: int, what: str, encoding: str | None = None) -> str:
    """Read a text file in UTF-8, UTF-16, UTF-32, Shift-JIS or Windows-1252, with any line ending."""
    content = read_bytes(path, limit=limit, what=what)
    encoding = encoding or _encoding(content)
    try:
        text = content.decode(encoding)
    except (UnicodeError, LookupError) as error:
        raise InputError(f"{path} is not text in the encoding {encoding}; save it as UTF-8 ({error})") from error
    # DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"{path} is a binary file, not a {what}")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _encoding(content: bytes) -> str:
    """That of the byte-order mark, or else the likeliest one in which the content is valid."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if content.count(0) > len(content) / 5:
        return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    if _decodes(content, "utf-8"):
        return "utf-8"
    if _decodes(content, "cp932") and (_looks_japanese(content.decode("cp932")) or not _decodes(content, "cp1252")):
        return "cp932"
    return "cp1252"


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _looks_japanese(text: str) -> bool:
    # Western text misread as Shift-JIS gives lone kanji inside words, or half-width kana for ° and ².
    symbols = "[\u0391-\u03c9\u2212\u3000-\u30ff\u3300-\u33ff\uff01-\uff5e°×]"
    kanji = "[\u4e00-\u9fff]"
    return bool(re.search(f"{symbols}|{kanji}{{2}}|(?<![A-Za-z]){kanji}(?![A-Za-z])", text))
