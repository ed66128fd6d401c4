"""The mesh of an Abaqus input file. meshio's reader lacks the plane-strain elements, and parts and instances."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from fem.mesh.source import MOST_NODES, Source

_PLANE = re.compile(r"(?:CPEG|CPE|CPS|M3D|DC2D|S|STRI)(\d)[A-Z0-9]*")
_KINDS = {3: "triangle", 6: "triangle6", 4: "quad", 8: "quad8", 9: "quad9"}
_LINE = re.compile(r"(?:T[23]D([23])|B[23]([12]))[A-Z]*")
_UNSUPPORTED = ("include", "ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy", "system")

Rows = list[list[str]]


def _sections(text: str) -> Iterator[tuple[str, dict[str, str], Rows]]:
    """Each keyword with its options and its rows of data."""
    text = re.sub(r"^[ \t]*\*\*.*\n?", "", text, flags=re.MULTILINE)
    for section in re.split(r"^[ \t]*\*", text, flags=re.MULTILINE)[1:]:
        head, *lines = section.split("\n")
        while head.rstrip().endswith(",") and lines and "=" in lines[0]:
            head += lines.pop(0)
        keyword, *options = head.split(",")
        pairs = (option.partition("=") for option in options)
        named = {key.strip().casefold(): value.strip().strip('"') for key, _, value in pairs}
        rows = [[word.strip() for word in line.rstrip(", \t").split(",")] for line in lines if line.strip(", \t")]
        yield keyword.strip().casefold(), named, rows


def _kind(name: str) -> tuple[str, int]:
    if (plane := _PLANE.fullmatch(name)) and int(plane[1]) in _KINDS:
        return _KINDS[int(plane[1])], int(plane[1])
    if line := _LINE.fullmatch(name):
        size = int(line[1]) if line[1] else int(line[2]) + 1
        return ("line", 2) if size == 2 else ("line3", 3)
    cause = "3-D" if name.startswith(("C3D", "DC3D")) else "axisymmetric" if name.startswith("CAX") else "unsupported"
    raise ValueError(f"it has {cause} cells ({name}), but the model takes CPE3, CPE4, CPE6, CPE8 and their like")


def _number(word: str) -> float:
    return float(word.casefold().replace("d", "e") or 0)


def _members(rows: Rows, options: dict[str, str], sets: dict[str, list[int]]) -> list[int]:
    if "generate" in options:
        spans = [range(int(row[0]), int(row[1]) + 1, int(row[2]) if row[2:] else 1) for row in rows]
    else:
        words = (word.strip('"').casefold() for row in rows for word in row if word)
        spans = [sets[word] if word in sets else [int(word)] for word in words]  # type: ignore[misc]
    if sum(map(len, spans)) > 8 * MOST_NODES:
        raise ValueError(f"a set has more than {8 * MOST_NODES:,} members")
    return [member for span in spans for member in span]


def read_abaqus(text: str) -> Source:
    """One part, or a flat file. An instance's translation is of no account, since the model is centred."""
    nodes: dict[int, list[float]] = {}
    blocks: list[tuple[str, np.ndarray]] = []
    sets: dict[str, dict[str, list[int]]] = {"nset": defaultdict(list), "elset": defaultdict(list)}
    instances, in_assembly, in_instance = 0, False, False
    for keyword, options, rows in _sections(text):
        if (keyword in _UNSUPPORTED and (keyword != "system" or rows)) or "input" in options:
            raise ValueError(f"*{keyword.upper()} is not supported as it is used here: write every node and cell out")
        in_assembly = keyword == "assembly" or (in_assembly and keyword != "end assembly")
        in_instance = keyword == "instance" or (in_instance and keyword != "end instance")
        instances += keyword == "instance"
        if instances > 1:
            raise ValueError("it has several instances, whose parts are not joined: merge them into one part")
        if keyword == "instance" and len(rows) > 1:
            raise ValueError("its instance is rotated: draw the part with y upward")
        kind = _kind(options.get("type", "").upper()) if keyword == "element" else None
        try:
            # The assembly's own nodes are reference points, numbered apart from the part's.
            if keyword == "node" and (in_instance or not in_assembly):
                before = len(nodes)
                nodes |= {int(row[0]): [*map(_number, row[1:4]), 0.0, 0.0][:3] for row in rows}
                if len(nodes) != before + len(rows) or any(len(row) < 3 for row in rows):
                    raise ValueError("a node has no y, or its number is used twice, as by parts that are not joined")
                sets["nset"][options.get("nset", "").casefold()] += [int(row[0]) for row in rows]
            elif kind:
                table = np.array([word for row in rows for word in row], dtype=np.intp).reshape(-1, kind[1] + 1)
                blocks.append((kind[0], table))
                sets["elset"][options.get("elset", "").casefold()] += table[:, 0].tolist()
            elif keyword in sets:
                sets[keyword][options.get(keyword, "").casefold()] += _members(rows, options, sets[keyword])
        except (ValueError, IndexError, OverflowError) as error:
            raise ValueError(f"a *{keyword.upper()} section cannot be read: {str(error)[:120]}") from error
    return _numbered(nodes, blocks, sets)


def _numbered(
    nodes: dict[int, list[float]], blocks: list[tuple[str, np.ndarray]], sets: dict[str, dict[str, list[int]]]
) -> Source:
    """From the file's labels to positions."""
    if not nodes or not blocks:
        raise ValueError("it has no *NODE or no *ELEMENT section")
    position = {label: index for index, label in enumerate(nodes)}
    labels = np.concatenate([table[:, 0] for _, table in blocks])
    if np.unique(labels).size != labels.size:
        raise ValueError("an element number is used twice")
    place = np.vectorize(lambda label: position.get(label, -1), otypes=[np.intp])
    return Source(
        points=np.array(list(nodes.values())),
        blocks=[(kind, place(table[:, 1:])) for kind, table in blocks],
        groups={name: np.flatnonzero(np.isin(labels, members)) for name, members in sets["elset"].items() if name},
        node_sets={name: place(members) for name, members in sets["nset"].items() if name},
    )
