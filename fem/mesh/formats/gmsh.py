"""Gmsh's formats 2.2 and 4.1, as text or binary.

meshio is not used: in 4.1 it keeps one group of each entity and loses a reversed one, without a word, and it refuses
partitioned and parametric files.
"""

import re
import warnings
from collections import defaultdict
from dataclasses import replace

import numpy as np

from fem.arrays import FloatArray, IndexArray
from fem.mesh.formats.text import decoded
from fem.mesh.source import Block, Group, Source, check_declared, concatenated, gather, positions

# Gmsh's number for a kind of cell: its name, its dimension and how many nodes it has.
_KINDS = {
    15: ("vertex", 0, 1),
    1: ("line", 1, 2),
    8: ("line3", 1, 3),
    2: ("triangle", 2, 3),
    9: ("triangle6", 2, 6),
    3: ("quad", 2, 4),
    16: ("quad8", 2, 8),
    10: ("quad9", 2, 9),
}
_SOLIDS = {4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19}
_NAME = re.compile(r'^[ \t]*(\d)[ \t]+-?(\d+)[ \t]+"?(.*?)"?[ \t]*$', re.MULTILINE)

Key = tuple[int, int]
"""A dimension and a tag. Entities and physical groups are both numbered apart in each dimension."""
Members = dict[Key, list[IndexArray]]


class _Numbers:
    """The numbers of one section, taken in order as "int", "size" or "float"."""

    def __init__(self, name: str, body: bytes, types: dict[str, str] | None) -> None:
        """`types` holds numpy's type for each kind of number in a binary file, and is None for a text file."""
        self.name = name
        self.types = types
        self._body = body
        self._at = 0
        if types is None:
            try:
                with warnings.catch_warnings(action="error", category=DeprecationWarning):
                    self._values = np.fromstring(body, sep=" ") if body.strip() else np.zeros(0)
            except (ValueError, DeprecationWarning) as error:
                raise self.fault("holds text that is not a number") from error

    def fault(self, what: str = "is shorter than it says") -> ValueError:
        return ValueError(f"the gmsh file is damaged: its ${self.name} section {what}")

    def take(self, kind: str, count: int) -> np.ndarray:
        if self.types is not None:
            values = self.records(self.types[kind], count)
        else:
            values = self._values[self._at : self._at + count]
            self._at += count
            if count < 0 or values.size < count:
                raise self.fault()
            if kind != "float" and not ((np.abs(values) < 2**53).all() and (values == values.round()).all()):
                raise self.fault("has a fraction in place of a whole number")
        return values.astype(float if kind == "float" else np.intp)

    def records(self, layout: str, count: int) -> np.ndarray:
        """Binary records of this numpy layout."""
        start = self._at
        self._at += count * np.dtype(layout).itemsize
        if count < 0 or self._at > len(self._body):
            raise self.fault()
        return np.frombuffer(self._body, layout, count, start)

    def one(self, kind: str) -> int:
        return int(self.take(kind, 1)[0])

    def counted(self) -> list[int]:
        """A count, and then that many whole numbers."""
        return self.take("int", self.one("size")).tolist()

    def heading(self, what: str) -> int:
        """The count that opens a section of format 2.2, which is text even in a binary file."""
        if self.types is None:
            count = self.one("int")
        elif line := re.match(rb"\s*(\d{1,30})\r?\n", self._body):
            count = int(line[1])
            self._at = line.end()
        else:
            raise self.fault("has no count")
        check_declared(what, count)
        return count

    def left(self) -> int:
        """How many numbers remain, if they are all "int"."""
        return self._values.size - self._at if self.types is None else (len(self._body) - self._at) // 4

    def finish(self) -> None:
        if self.left():
            raise self.fault("is longer than it says")


def read_gmsh(content: bytes) -> Source:
    header = re.search(rb"\$MeshFormat\s+([\d.]+)\s+([01])\s+([48])\s+", content)
    if header is None or not header[1].startswith((b"2", b"4.1")):
        raise ValueError("its version of the Gmsh format is not 2.2 or 4.1: set Mesh.MshFileVersion and save it again")
    order = ">" if content[header.end() :][:4] == b"\0\0\0\1" else "<"
    types = {"int": f"{order}i4", "size": f"{order}i{int(header[3])}", "float": f"{order}f8"}
    bodies = _sections(content)

    def section(name: str) -> _Numbers:
        if name not in bodies:
            raise ValueError(f"the gmsh file has no ${name} section: it is cut short, or was saved before meshing")
        return _Numbers(name, bodies[name], types if header[2] == b"1" else None)

    if header[1].startswith(b"4"):
        labels, points = _nodes(section("Nodes"))
        entities: dict[Key, set[int]] = {}
        for name in {"Entities", "PartitionedEntities"} & bodies.keys():
            entities |= _entities(section(name))
        blocks, members = _elements(section("Elements"), entities)
    else:
        labels, points = _old_nodes(section("ParametricNodes" if "ParametricNodes" in bodies else "Nodes"))
        blocks, members = _old_elements(section("Elements"))
    if np.unique(labels).size != labels.size:
        raise ValueError("a node number is used twice")
    indices = positions(labels, concatenated(nodes for _, nodes in blocks))
    pieces = np.split(indices, np.cumsum([nodes.size for _, nodes in blocks]))
    blocks = [(kind, piece.reshape(nodes.shape)) for (kind, nodes), piece in zip(blocks, pieces, strict=False)]

    rows = re.findall(_NAME, decoded(bodies.get("PhysicalNames", b"")))
    names = {(int(dimension), int(tag)): (name,) for dimension, tag, name in rows if name}
    groups = [
        Group((*names.get(key, ()), str(key[1]), f"gmsh:physical={key[1]}"), concatenated(places))
        for key, places in sorted(members.items())
    ]
    source = gather(points, blocks, groups)
    if any(tag for _, tag in members):
        return source
    lost = "Format 2.2 loses its groups under Mesh.SaveAll: turn that off, or save as 4.1"
    return replace(source, advice=lost if names else "Put its surfaces into physical groups in Gmsh")


def _sections(content: bytes) -> dict[str, bytes]:
    """The body of each section by its name."""
    bodies = {}
    openings = re.compile(rb"\$(\w+)[ \t]*(\r\n|\r|\n)")
    at = 0
    while opening := openings.search(content, at):
        name = opening[1].decode()
        end = content.find(b"$End" + opening[1], opening.end())
        if end < 0:
            raise ValueError(f"the gmsh file is cut short: its ${name} section has no end")
        if name in bodies and name in ("Nodes", "Elements"):
            raise ValueError(f"it has several ${name} sections: open it in Gmsh and save it as one mesh")
        bodies[name] = content[opening.end() : end]
        at = end + len(b"$End")
    return bodies


def _kind(number: int) -> tuple[str, int, int]:
    if number in _SOLIDS:
        raise ValueError(f"it has 3-D cells (Gmsh's type {number}), but the model is a plane section")
    if number not in _KINDS:
        raise ValueError(
            f"it has cells of Gmsh's type {number}, but the model takes linear or quadratic triangles and"
            " quadrilaterals: set Mesh.ElementOrder to 1 or 2"
        )
    return _KINDS[number]


def _entities(numbers: _Numbers) -> dict[Key, set[int]]:
    """The physical groups of each entity. A minus sign says only that the group runs the other way along it."""
    partitioned = numbers.name == "PartitionedEntities"
    groups = {}
    if partitioned:
        numbers.one("size")
        numbers.take("int", 2 * numbers.one("size"))  # The ghost entities.
    for dimension, count in enumerate(numbers.take("size", 4)):
        for _ in range(count):
            tag = numbers.one("int")
            parent_dimension = dimension
            if partitioned:
                parent_dimension = numbers.take("int", 2)[0]
                numbers.counted()  # Its partitions.
            numbers.take("float", 6 if dimension else 3)
            physical = {abs(group) for group in numbers.counted()}
            # A cut between partitions carries the tags of the surface that it cuts, which are no tags of lines.
            groups[dimension, tag] = physical if parent_dimension == dimension else set()
            if dimension:
                numbers.counted()  # Its boundary.
    return groups


def _nodes(numbers: _Numbers) -> tuple[IndexArray, FloatArray]:
    block_count, total, _, _ = numbers.take("size", 4).tolist()
    check_declared("nodes", total)
    labels = []
    points = [np.zeros((0, 3))]
    for _ in range(block_count):
        dimension, _, parametric = numbers.take("int", 3).tolist()
        count = numbers.one("size")
        width = 3 + (dimension if parametric else 0)
        labels.append(numbers.take("size", count))
        points.append(numbers.take("float", count * width).reshape(count, width)[:, :3])
    numbers.finish()
    return concatenated(labels), np.concatenate(points)


def _elements(numbers: _Numbers, entities: dict[Key, set[int]]) -> tuple[list[Block], Members]:
    block_count, total, _, _ = numbers.take("size", 4).tolist()
    check_declared("cells", total)
    blocks = []
    members = defaultdict(list)
    start = 0
    for _ in range(block_count):
        dimension, entity, number = numbers.take("int", 3).tolist()
        count = numbers.one("size")
        kind, _, size = _kind(number)
        blocks.append((kind, numbers.take("size", count * (1 + size)).reshape(count, 1 + size)[:, 1:]))
        for tag in entities.get((dimension, entity)) or [0]:
            members[dimension, tag].append(start + np.arange(count))
        start += count
    numbers.finish()
    return blocks, members


def _old_nodes(numbers: _Numbers) -> tuple[IndexArray, FloatArray]:
    """The labels and points of format 2.2."""
    count = numbers.heading("nodes")
    if numbers.name == "ParametricNodes":
        table = np.empty((count, 4))
        for row in table:
            row[0] = numbers.one("int")
            row[1:] = numbers.take("float", 3)
            dimension = numbers.take("int", 2)[0]
            numbers.take("float", dimension % 3)
    elif numbers.types is None:
        table = numbers.take("float", 4 * count).reshape(count, 4)
    else:
        rows = numbers.records(f"{numbers.types['int']},(3,){numbers.types['float']}", count)
        table = np.column_stack([rows["f0"], rows["f1"]])
    numbers.finish()
    if not (np.abs(table[:, 0]) < 2**53).all():
        raise numbers.fault("has a node without a number")
    return table[:, 0].astype(np.intp), table[:, 1:]


def _old_elements(numbers: _Numbers) -> tuple[list[Block], Members]:
    """A text row is a number, a kind, a count of tags, the tags and the nodes. Binary rows share a heading."""
    count = numbers.heading("cells")
    values = numbers.take("int", numbers.left())
    binary = numbers.types is not None
    starts: dict[tuple[int, int], list[int]] = defaultdict(list)
    words = values.data
    at = 0
    while count > 0 and at + 3 <= values.size:
        number, rows, tags = (words[at], words[at + 1], words[at + 2]) if binary else (words[at + 1], 1, words[at + 2])
        width = binary + tags + _kind(number)[2]
        if not 0 < rows <= count or tags < 0:
            break
        starts[number, tags] += range(at + 3 + binary, at + 3 + binary + rows * width, width)
        at += 3 + rows * width
        count -= rows
    if count or at != values.size:
        raise numbers.fault("does not hold the cells that it counts")

    blocks = []
    members = defaultdict(list)
    start = 0
    for (number, tags), firsts in starts.items():
        kind, dimension, size = _kind(number)
        first = np.array(firsts)
        blocks.append((kind, values[first[:, None] + tags + np.arange(size)]))
        physical = np.abs(values[first]) if tags else np.zeros_like(first)
        for tag in np.unique(physical).tolist():
            members[dimension, tag].append(start + np.flatnonzero(physical == tag))
        start += first.size
    return blocks, members
