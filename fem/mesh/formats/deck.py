"""An Abaqus input deck as keywords with their options and data, with the files that it includes put in place."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from fem.mesh.formats.text import check_bytes, content_of, decoded, without_mark
from fem.mesh.source import MOST_DECLARED, check_declared

OPTIONS = {
    "include": ("input",),
    "node": ("input", "nset", "system"),
    "element": ("input", "elset", "type"),
    "nset": ("nset", "elset", "generate", "instance", "internal", "unsorted"),
    "elset": ("elset", "generate", "instance", "internal", "unsorted"),
    "part": ("name",),
    "instance": ("name", "part"),
}
"""The keywords that make the mesh, and the options of each that are understood."""
SURFACE_OPTIONS = ("name", "type", "internal", "trim")
"""A surface with any other option is left out."""
UNSUPPORTED = (
    *("ngen", "nfill", "ncopy", "elgen", "elcopy", "import", "symmetricmodelgeneration"),
    *("nmap", "adjust", "imperfection", "parametershapevariation"),
)
"""The keywords that make or move nodes or cells in ways that are not followed."""
_KEYWORDS = (
    *OPTIONS,
    *UNSUPPORTED,
    *("system", "surface", "assembly", "endpart", "endinstance", "endassembly", "step"),
    # This one is not read. It is here so that it is not taken for *PARAMETER SHAPE VARIATION cut short.
    "parameter",
)
_MOST_FILES = 1000
_OPTIONS_WITHOUT_VALUES = ("generate", "internal", "unsorted")


@dataclass(frozen=True)
class Section:
    keyword: str
    """In lower case and without spaces, which Abaqus ignores."""
    options: dict[str, str]
    lines: list[str]

    def rows(self) -> list[list[str]]:
        return [_words(line.rstrip(", \t")) for line in self.lines]


@dataclass
class Deck:
    files: list[Path]
    sections: list[Section] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    size: int = 0
    line_count: int = 0
    inclusions: int = 0


def read_deck(path: Path) -> Deck:
    deck = Deck([path])
    _add(deck, [path.resolve()])
    return deck


def _add(deck: Deck, chain: list[Path]) -> None:
    """Add the last of a chain of files, each of which includes the next."""
    text = decoded(without_mark(content_of(chain[-1])))
    deck.size += len(text)
    deck.line_count += text.count("\n")
    check_bytes(deck.size)
    check_declared("lines", deck.line_count, 2 * MOST_DECLARED)
    for section in _sections(text):
        if section.keyword not in ("", "include"):
            deck.sections.append(Section(section.keyword, section.options, []))
        if section.keyword == "include" or (section.keyword in ("node", "element") and "input" in section.options):
            _include(deck, chain, section)
        # Data go on from one file to the next, under the last keyword.
        if deck.sections:
            deck.sections[-1].lines.extend(section.lines)


def _include(deck: Deck, chain: list[Path], section: Section) -> None:
    """Add the file that the section names as its `input`."""
    name = section.options.get("input", "")
    folder = deck.files[0].absolute().parent.resolve()
    # Abaqus looks in the folder that it is run from. Decks written on Windows part their paths by backslashes.
    tried = [(start / name.replace("\\", "/")).resolve() for start in (folder, chain[-1].parent)]
    inside = [path for path in tried if path.is_relative_to(folder)]
    path = next((path for path in inside if path.is_file()), None)
    reference = f"*{section.keyword.upper()} names {name!r}, which"
    if path is None:
        fault = f"{reference} is {'not in' if inside else 'outside'} the deck's folder"
        if not any(earlier.keyword in ("endassembly", "step") for earlier in deck.sections):
            raise ValueError(f"{fault}: put it there, and name it from there")
        deck.notes.append(f"{fault}. It comes after the mesh, and is not read")
    elif path in chain:
        raise ValueError(f"{reference} includes itself")
    else:
        deck.inclusions += 1
        check_declared("included files", deck.inclusions, _MOST_FILES)
        if path not in deck.files:
            deck.files.append(path)
        _add(deck, [*chain, path])


def _sections(text: str) -> Iterator[Section]:
    """The first has no keyword: it is any data that the file starts with."""
    text = re.sub(r"^[ \t]*\*\*.*\n?", "", text, flags=re.MULTILINE)
    for part in re.split(r"^[ \t]*\*", "*\n" + text, flags=re.MULTILINE)[1:]:
        head, *lines = part.split("\n")
        lines = [line for line in lines if line.strip(", \t\x1a")]
        while head.rstrip().endswith(",") and lines and _holds_options(lines[0]):
            head += lines.pop(0)
        written, *words = _words(head)
        keyword = _keyword(written)
        known = SURFACE_OPTIONS if keyword == "surface" else OPTIONS.get(keyword, ())
        pairs = [word.partition("=") for word in words if word]
        yield Section(keyword, {in_full(key, known): value.strip() for key, _, value in pairs}, lines)


def _holds_options(line: str) -> bool:
    """Whether the line after a keyword's trailing comma goes on with its options. Some programs put data there."""
    return "=" in line or in_full(_words(line)[0], _OPTIONS_WITHOUT_VALUES) in _OPTIONS_WITHOUT_VALUES


def _compact(written: str) -> str:
    return "".join(written.casefold().split())


def in_full(written: str, known: Collection[str]) -> str:
    """Abaqus takes a name by any start of it that is not another's. Any other name comes back as it is, compacted."""
    start = _compact(written)
    meanings = [name for name in known if name.startswith(start)]
    return meanings[0] if start and len(meanings) == 1 else start


def _keyword(written: str) -> str:
    """The keyword in full, if it is one that bears on the mesh."""
    start = _compact(written)
    meanings = sorted((name for name in _KEYWORDS if name.startswith(start)), key=len)
    if not start or not meanings:
        return start
    if all(name.startswith(meanings[0]) for name in meanings):
        return meanings[0]
    listed = " or ".join(f"*{name.upper()}" for name in meanings)
    raise ValueError(f"*{written.upper()} could mean {listed}: write the keyword out")


def _words(line: str) -> list[str]:
    """Parted by the commas that are outside quotation marks."""
    if '"' not in line:
        return [word.strip() for word in line.split(",")]
    return [word.replace('"', "").strip() for word in re.findall(r'(?:"[^"]*"|[^,])+', line)]
