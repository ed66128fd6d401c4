"""The error that stands for bad input, and the wording that its messages share."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The command line prints the message and exits with status 2."""


class FormulaError(InputError):
    """A formula raised, or gave something that is not a finite number. Before a judge that is a FAIL."""

    def __init__(self, formula: str, fault: str) -> None:
        super().__init__(f"the formula {formula} {fault}")
        self.fault = fault


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """Say that `name` is not one of `known`, and which of them is nearest."""
    names = list(known)
    nearest = get_close_matches(str(name).casefold(), names, n=1, cutoff=0.5)
    hint = f" Did you mean '{nearest[0]}'?" if nearest else ""
    return f"unknown {what} {shorten(name)}.{hint} Known: {', '.join(names) or 'none'}."


def shorten(value: object) -> str:
    """Quote a user's value in a message without flooding the screen."""
    text = repr(value)
    return text if len(text) <= 90 else f"{text[:87]}..."
