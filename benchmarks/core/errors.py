"""The error that stands for bad input, and the wording that its messages share."""

import re
from collections.abc import Iterable

_SHORTEST_WORD = 3
"""A shorter word is a symbol, and `mi` is no slip for `mb`."""
_MOST_SUGGESTED = 3


class InputError(ValueError):
    """Input that cannot be used. The command line prints the message and exits with status 2."""


class FormulaError(InputError):
    """A formula raised, or gave something that is not a finite number. Before a judge that is a FAIL."""

    def __init__(self, formula: str, fault: str) -> None:
        super().__init__(f"the formula {formula} {fault}")
        self.fault = fault


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """Say that `name` is not one of `known`, and which of them it may be a misspelling of.

    A name that merely resembles another is never suggested, since it is often another quantity.

    >>> unknown("key", "young_modulos", ["youngs_modulus"])
    "unknown key 'young_modulos'. Did you mean 'youngs_modulus'? Known: youngs_modulus."
    >>> unknown("key", "bulk_modulus", ["youngs_modulus"])
    "unknown key 'bulk_modulus'. Known: youngs_modulus."
    """
    names = list(known)
    meant = [f"'{candidate}'" for candidate in misspelt(name, names)]
    hint = f" Did you mean {' or '.join(meant)}?" if 0 < len(meant) <= _MOST_SUGGESTED else ""
    return f"unknown {what} {shorten(name)}.{hint} Known: {', '.join(names) or 'none'}."


def misspelt(name: object, known: Iterable[str]) -> list[str]:
    """Those of `known` that `name` may be a misspelling of."""
    return [candidate for candidate in known if _is_misspelling(str(name), candidate)]


def _is_misspelling(written: str, name: str) -> bool:
    """Whether each written word is the name's, but for a slip. The name's table, prefix or unit may be left out."""
    words = _words(written)
    without_unit = name.partition("[")[0]
    for form in (name, without_unit, re.split(r"[.-]", without_unit)[-1]):
        wanted = _words(form)
        if len(words) == len(wanted) and all(map(_is_slip, words, wanted)):
            return True
        if len(words) == 1 and _is_one_letter_off(words[0], "".join(wanted)):
            return True
    return False


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.casefold().replace("'", ""))


def _is_slip(written: str, word: str) -> bool:
    cut_short = len(written) >= _SHORTEST_WORD and word.startswith(written)
    return written == word or cut_short or _is_one_letter_off(written, word)


def _is_one_letter_off(written: str, word: str) -> bool:
    """One letter is added, lost, changed or moved; not the first, for `weight` is no slip for `height`."""
    if min(len(written), len(word)) < _SHORTEST_WORD or abs(len(written) - len(word)) > 1 or written[0] != word[0]:
        return False
    if {written, word} == {"phi", "psi"}:
        return False
    return not _less_one_letter(written).isdisjoint(_less_one_letter(word))


def _less_one_letter(word: str) -> set[str]:
    """The word itself, and the word without each of its letters."""
    return {word[:index] + word[index + 1 :] for index in range(len(word) + 1)}


def shorten(value: object) -> str:
    """Quote a user's value in a message without flooding the screen."""
    text = repr(value)
    return text if len(text) <= 90 else f"{text[:87]}..."
