"""Guesses at what a user's symbols mean, for a message that offers the options to paste. None is acted on."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from benchmarks.core import units
from benchmarks.core.errors import misspelt, shorten
from benchmarks.core.text import plain, squash
from benchmarks.core.units import Dimension
from benchmarks.tasks.checking.notation import option
from benchmarks.tasks.checking.vocabulary import Vocabulary, units_of

# Words that say whose value a symbol is, as in r_tunnel. Any other, as in r_plastic, may make it another quantity.
_OF_THE_GROUND = frozenset({"ground", "soil", "rock", "mass", "tunnel", "opening", "door", "face", "shaft"})
_OF_THE_LINING = frozenset({"lining", "liner", "ring", "concrete", "shotcrete", "segment"})
_MOST_MEANINGS = 3


@dataclass(frozen=True)
class Guess:
    """The keys that a symbol may stand for, the likeliest first, and the unit that its own name states."""

    symbol: str
    keys: Sequence[str] = ()
    unit: str = ""
    is_misspelt: bool = False


def guess_meanings(
    symbols: Sequence[str], known: Mapping[str, Dimension], vocabulary: Vocabulary, taken: Collection[str] = ()
) -> list[Guess]:
    """A guess for each symbol. The surest are settled first, and no key is given twice or is one that is `taken`."""
    readings = {symbol: list(_readings(symbol, known, vocabulary)) for symbol in symbols}
    free = set(known) - set(taken)
    guesses: dict[str, Guess] = {}
    for round_ in zip(*readings.values(), strict=True):
        for reading in sorted(round_, key=lambda guess: len(guess.keys)):
            keys = [key for key in reading.keys if key in free]
            if reading.symbol not in guesses and 0 < len(keys) <= _MOST_MEANINGS:
                guesses[reading.symbol] = Guess(reading.symbol, keys, reading.unit, reading.is_misspelt)
                free.remove(keys[0])
    return [guesses.get(symbol, Guess(symbol)) for symbol in symbols]


def _readings(symbol: str, known: Mapping[str, Dimension], vocabulary: Vocabulary) -> Iterator[Guess]:
    """The same ways to read any symbol, the surest first. It is tried whole before a unit is parted from it."""
    name, unit = _name_and_unit(symbol, known)
    fitting = [key for key, dimension in known.items() if not unit or units.fits(unit, dimension)]
    for find in (_by_symbol, _by_symbol_in_any_case, _by_words):
        yield Guess(symbol, find(symbol, list(known), vocabulary))
        yield Guess(symbol, find(name, fitting, vocabulary), unit)
    yield Guess(symbol, _by_symbol_and_owner(name, fitting, vocabulary), unit)
    yield Guess(symbol, misspelt(name, fitting), unit, is_misspelt=True)


def _name_and_unit(symbol: str, known: Mapping[str, Dimension]) -> tuple[str, str]:
    """Such as ("gamma", "kN/m3") for gamma_kN_m3, gamma_kN_per_m3 or "gamma [kN/m3]"."""
    text = plain(symbol).strip()
    if bracketed := re.fullmatch(r"(.+?)\s*[\[(](.*)[\])]", text):
        return bracketed[1], bracketed[2].strip(" -")
    spellings = {squash(unit): unit for dimension in known.values() for unit in units_of(dimension)}
    spellings |= {"degrees": "deg", "radians": "rad", "percent": "%", "pct": "%"}
    for cut in re.finditer(r"[_\s]+", text):
        ending = re.sub(r"[_\s]per[_\s]", "", text[cut.end() :])
        if cut.start() and squash(ending) and squash(ending) in spellings:
            return text[: cut.start()], spellings[squash(ending)]
    return text, ""


def _by_symbol(name: str, keys: Sequence[str], vocabulary: Vocabulary) -> list[str]:
    """Letter case tells c from C."""
    return [key for key in keys if name == key or name.replace("_", "") in vocabulary.symbols_of(key)]


def _by_symbol_in_any_case(name: str, keys: Sequence[str], vocabulary: Vocabulary) -> list[str]:
    """E_L may as well be El."""
    return [key for key in keys if squash(name) in map(squash, [key, *vocabulary.symbols_of(key)])]


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.replace("'", ""))


def _by_words(name: str, keys: Sequence[str], vocabulary: Vocabulary) -> list[str]:
    """The keys that hold all its words, by their own name or the case file's: poisson_ratio, or youngs_modulus."""
    words = set(_words(name.casefold()))
    if all(len(word) < 4 for word in words):
        return []
    meant = []
    for key in keys:
        if words <= {*_words(key), *_words(vocabulary.space.arguments.get(key, ""))}:
            meant.append(key)
    # A ratio is not what its first word names.
    return [key for key in meant if "ratio" in words or not key.endswith("_ratio") or "poisson" in key]


def _by_symbol_and_owner(name: str, keys: Sequence[str], vocabulary: Vocabulary) -> list[str]:
    """Such as r_tunnel, E_lining or soil_cohesion."""
    words = _words(name)
    owners = {word.casefold() for word in words} & (_OF_THE_GROUND | _OF_THE_LINING)
    rest = "_".join(word for word in words if word.casefold() not in owners)
    if not owners or not rest:
        return []
    every = list(vocabulary.inputs | vocabulary.outputs)
    meant = _by_symbol(rest, every, vocabulary) or _by_symbol_in_any_case(rest, every, vocabulary)
    meant = meant or _by_words(rest, every, vocabulary)
    if owners & _OF_THE_LINING:
        of_lining = (f"lining_{key.removeprefix('ground_')}" for key in meant)
        # The ground's stiffness and strength are never the lining's, though its radius may be.
        lengths = [key for key in meant if vocabulary.inputs.get(key) == units.LENGTH]
        meant = [key for key in of_lining if key in every] or lengths
    else:
        meant = [key for key in meant if not key.startswith("lining_")]
    return [key for key in dict.fromkeys(meant) if key in keys]


def options_for(flag: str, guesses: Sequence[Guess], known: Mapping[str, Dimension]) -> str:
    """The options on a line of their own, and then what else each symbol may be."""
    options = []
    doubts = []
    for guess in guesses:
        if not guess.keys:
            options.append(option(flag, guess.symbol, "KEY" if flag == "--arg" else "QUANTITY", "UNIT"))
            continue
        key = guess.keys[0]
        options.append(option(flag, guess.symbol, key, guess.unit or known[key].unit))
        if len(guess.keys) > 1:
            doubts.append(f"{shorten(guess.symbol)} may be {' or '.join(guess.keys)}. ")
    return (
        f"\n  {' '.join(options)}\n"
        f"These are guesses: correct any meaning or unit that is not yours. {''.join(doubts)}".rstrip()
    )


def misspelling_hints(guesses: Sequence[Guess]) -> str:
    """Such as " Did you mean 'thickness'?", for each symbol that is a key with a slip in it."""
    return "".join(f" Did you mean '{guess.keys[0]}'?" for guess in guesses if guess.is_misspelt)
