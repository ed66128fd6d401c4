"""Text for a console that may not be UTF-8, and words for a shell that may be that of Windows."""

import codecs
import io
import re
import shlex
import sys
import unicodedata
from os import PathLike, fspath

_SPELL_OUT = "tunnelcheck-spell-out"
_SYMBOLS = {
    **dict.fromkeys("−–—‐─━⁻", "-"),
    **dict.fromkeys("·⋅", "*"),
    **dict.fromkeys("′‘’", "'"),
    **dict.fromkeys("“”", '"'),
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "±": "+/-",
    "×": "x",
    "→": "->",
    "°": " deg",
    "√": "sqrt",
    "∞": "infinity",
    "∂": "d",
    "\u0304": "bar",
    "λ": "lambda",
    "Λ": "Lambda",
}


def _spelled_out(character: str) -> str:
    """An ASCII form of a character: "phi" for φ, "<=" for ≤, "Ebar" for Ē, and otherwise Python's escape."""
    if character.isascii():
        return character
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].capitalize()
    parts = unicodedata.normalize("NFKD", character)
    if parts != character:
        return "".join(_spelled_out(part) for part in parts if part in _SYMBOLS or not unicodedata.combining(part))
    return character.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str | bytes, int]:
    """An error handler for `codecs`, which replaces the first thing that an encoding lacks."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, start = error.object, error.start
    # Python keeps the undecodable bytes of a file's name as these surrogates, and they go out as they came in.
    if "\udc80" <= text[start] <= "\udcff":
        return bytes([ord(text[start]) - 0xDC00]), start + 1
    # 10⁴ must not become 104.
    if power := re.compile("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+").match(text, start):
        return "^" + "".join(map(_spelled_out, power[0])), power.end()
    return _spelled_out(text[start]), start + 1


def spell_out_what_cannot_be_printed() -> None:
    """Make `print` write φ as "phi" where it would raise `UnicodeEncodeError`, as under a legacy code page.

    The encoding stays as it is, and so does any other way of handling errors that the user has chosen.
    """
    stream = sys.stdout
    # Windows gives a redirected stream "surrogateescape", which refuses Greek letters just as "strict" does.
    if not isinstance(stream, io.TextIOWrapper) or stream.errors not in ("strict", "surrogateescape"):
        return
    if not codecs.lookup(stream.encoding).name.startswith("utf"):
        codecs.register_error(_SPELL_OUT, _spell_out)
        stream.reconfigure(errors=_SPELL_OUT)


def shell_word(word: str | PathLike[str]) -> str:
    """One word of a command that the user may paste, quoted if their shell needs it."""
    text = fspath(word)
    if sys.platform != "win32":
        return shlex.quote(text)
    # cmd.exe knows no single quotes. Double ones serve it and PowerShell alike, and a backslash needs none.
    return text if re.fullmatch(r"[\w\\/.:=+-]+", text) else f'"{text}"'
