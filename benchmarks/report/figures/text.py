"""Measures and wraps text, in inches."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from matplotlib import cbook, rcParams
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from benchmarks.report.page import Markup

# Mathematics, and a short unit in brackets, are never broken at their spaces.
_WORD = re.compile(r"(?:\\\$|\$[^$]*\$|\[[^\]$]{1,12}\]|\S)+")
_MINUS_OF_ZERO = re.compile(r"^[-−](?=0(\.0*)?(e[-+]?\d+)?\s*[%°]?$)")
_LONG_WORD = 16


def literal(text: str) -> str:
    """Text that matplotlib will not read as mathematics, unless the user wrote it as that."""
    return str(text) if isinstance(text, Markup) else text.replace("$", r"\$")


def unsigned_zero(number: str) -> str:
    """A written number, without its minus if it has been rounded to zero."""
    return _MINUS_OF_ZERO.sub("", number)


def em() -> float:
    """The size of the font."""
    return float(rcParams["font.size"]) / 72


def font_of(size_key: Any) -> FontProperties:
    """The font at the size of a setting such as "axes.labelsize"."""
    return FontProperties(size=rcParams[size_key])


def width_of(text: str, font: FontProperties) -> float:
    return max(_line_width(line, font) for line in text.split("\n"))


def height_of(text: str, font: FontProperties) -> float:
    lines = text.split("\n") if text else []
    return sum(1.5 if cbook.is_math_text(line) else 1.22 for line in lines) * font.get_size_in_points() / 72


@lru_cache(4096)
def _line_width(line: str, font: FontProperties) -> float:
    math = cbook.is_math_text(line)
    shown = line if math else line.replace(r"\$", "$")
    return text_to_path.get_text_width_height_descent(shown, font, math)[0] / 72 if line.strip() else 0.0


def wrapped(text: str, font: FontProperties, width: float) -> str:
    """Text that is ready for matplotlib, broken between words into lines no wider than `width`."""
    lines = []
    for paragraph in text.split("\n"):
        whole = _line_width(paragraph, font)
        if whole <= width:
            lines.append(paragraph)
            continue
        words = [piece for word in _WORD.findall(paragraph) for piece in _pieces(word, font, width)]
        filled = _filled(words, font, width)
        # Lines of like length read better than a full one and a stray word.
        even = _filled(words, font, min(width, 1.2 * whole / len(filled)))
        lines += even if len(even) == len(filled) else filled
    return "\n".join(lines)


def _filled(words: Sequence[str], font: FontProperties, width: float) -> list[str]:
    """Lines that each take as many words as fit."""
    lines = [""]
    for word in words:
        if lines[-1] and _line_width(f"{lines[-1]} {word}", font) > width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
    return lines


def _pieces(word: str, font: FontProperties, width: float) -> list[str]:
    """A long name, or a sentence in a script without spaces, is cut where it must be."""
    if len(word) < _LONG_WORD or "$" in word or _line_width(word, font) <= width:
        return [word]
    cut = max(1, int(0.95 * len(word) * width / _line_width(word, font)))
    cut = max(word.rfind(mark, 0, cut) for mark in "_-/") + 1 or cut
    return [word[:cut], *_pieces(word[cut:], font, width)]
