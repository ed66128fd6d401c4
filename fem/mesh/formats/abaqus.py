"""The mesh of an Abaqus deck: its parts, placed as its instances say. meshio's reader has neither."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.spatial.transform import Rotation

from fem.arrays import FloatArray, IndexArray
from fem.mesh.formats.abaqus_sets import Scope, groups_of, read_sets
from fem.mesh.formats.deck import OPTIONS, UNSUPPORTED, Deck, Section
from fem.mesh.source import Block, Source, check_declared, concatenated, gather, positions

_PLANE = re.compile(r"(?:CPEG|CPE|CPS|M3D|DC2D|S|STRI)(\d)[A-Z0-9]*")
_KINDS = {3: "triangle", 6: "triangle6", 4: "quad", 8: "quad8", 9: "quad9"}
_LINE = re.compile(r"(?:T[23]D([23])|B[23]([123]))[A-Z]*")
_FITTINGS = re.compile(r"MASS|ROTARYI|HEATCAP|(SPRING|DASHPOT)[12A]|CONN[23]D2|R[23]D2|RB[23]D2")
_MARKERS = ("T3D2", "T3D3")
"""What Gmsh writes for a group of curves: they mark a boundary, and are no members of the structure."""


@dataclass(frozen=True)
class _Instance:
    name: str
    part: str
    placing: Section | None = None
    sections: list[Section] = field(default_factory=list)


def read_abaqus(deck: Deck) -> Source:
    points: list[FloatArray] = []
    blocks: list[Block] = []
    scopes: list[Scope] = []
    for instance in _instances(deck.sections):
        node_start = sum(map(len, points))
        cell_start = sum(len(nodes) for _, nodes in blocks)
        labels, part_points, node_sets = _nodes(instance.sections)
        cell_labels, part_blocks, cell_sets = _elements(instance.sections)
        points.append(_placed(part_points, instance.placing))
        for kind, nodes in part_blocks:
            indices = positions(labels, nodes)
            blocks.append((kind, np.where(indices < 0, -1, node_start + indices)))
        check_declared("nodes", node_start + labels.size)
        check_declared("cells", cell_start + cell_labels.size)
        scope = Scope(
            name=instance.name,
            part=instance.part,
            labels={"nset": labels, "elset": cell_labels},
            starts={"nset": node_start, "elset": cell_start},
        )
        for kind, listed in (("nset", node_sets), ("elset", cell_sets)):
            for name, members in listed:
                scope.add(kind, name, scope.find(kind, members))
        for section in _sections_of(instance.sections, "nset", "elset", "surface"):
            with _reading(section):
                read_sets(section, scope, [] if instance.name else scopes, blocks)
        scopes.append(scope)
    if not blocks:
        raise ValueError("it has no *ELEMENT section")
    source = gather(np.concatenate(points), blocks, groups_of(scopes))
    parts = np.repeat(np.arange(len(points)), [len(of_instance) for of_instance in points])
    return replace(source, parts=parts, notes=(*deck.notes, *_left_out(deck.sections)))


def _sections_of(sections: list[Section], *keywords: str) -> list[Section]:
    return [section for section in sections if section.keyword in keywords]


def _instances(sections: list[Section]) -> list[_Instance]:
    """Each instance with its part's sections and its own. Last and nameless is the assembly, or a flat deck."""
    parts: dict[str, _Instance] = {}
    instances = []
    assembly = _Instance("", "")
    current = assembly
    for section in sections:
        _check_understood(section)
        name = section.options.get("name", "")
        if section.keyword == "part":
            current = parts[name.casefold()] = _Instance(name or "Part", name)
        elif section.keyword == "instance":
            if (part := parts.get(section.options.get("part", "").casefold())) is None:
                raise ValueError(f"the instance {name} is of a part that the deck does not have")
            current = _Instance(name or part.name, part.name, section, list(part.sections))
            instances.append(current)
        elif section.keyword in ("endpart", "endinstance", "assembly"):
            current = assembly
        else:
            current.sections.append(section)
    return [*(instances or parts.values()), assembly]


def _check_understood(section: Section) -> None:
    """Whatever makes or moves nodes is obeyed or refused, and never passed over."""
    keyword = section.keyword
    unknown = [key for key in section.options if key not in OPTIONS.get(keyword, ())]
    if keyword in UNSUPPORTED or (keyword == "system" and section.lines):
        used = f"*{keyword.upper()}"
    elif keyword in OPTIONS and unknown:
        used = f"*{keyword.upper()} with {unknown[0].upper()}"
    else:
        return
    raise ValueError(f"{used} is not supported, and it changes the mesh: write every node and cell out in x and y")


@contextmanager
def _reading(section: Section) -> Iterator[None]:
    try:
        yield
    except (ValueError, IndexError, OverflowError) as error:
        unfilled = any("<" in line for line in section.lines)
        cause = "its *PARAMETER values are not filled in" if unfilled else str(error)[:160]
        raise ValueError(f"a *{section.keyword.upper()} section cannot be read: {cause}") from error


def _numbers(words: list[str], count: int) -> list[float]:
    """A blank is zero, and an exponent may be Fortran's."""
    return [float(word.casefold().replace("d", "e") or 0) for word in words[:count]] + [0.0] * (count - len(words))


def _nodes(sections: list[Section]) -> tuple[IndexArray, FloatArray, list[tuple[str, IndexArray]]]:
    """The labels, the points, and the sets that the sections name."""
    points = [np.zeros((0, 3))]
    sets = []
    for section in _sections_of(sections, "node"):
        rows = section.rows()
        system = section.options.get("system", "R").upper()
        if system not in ("R", "C"):
            raise ValueError(f"*NODE with SYSTEM={system} is not supported: give the nodes in x and y")
        with _reading(section):
            if short := [row[0] for row in rows if len(row) < 3]:
                raise ValueError(f"node {short[0]} has no y")
            sets.append((section.options.get("nset", ""), np.array([row[0] for row in rows], dtype=np.intp)))
            x, y, z = np.reshape([_numbers(row[1:], 3) for row in rows], (-1, 3)).T
        if system == "C":
            x, y = x * np.cos(np.radians(y)), x * np.sin(np.radians(y))
        points.append(np.column_stack([x, y, z]))
    return _labels(sets, "node"), np.concatenate(points), sets


def _elements(sections: list[Section]) -> tuple[IndexArray, list[Block], list[tuple[str, IndexArray]]]:
    """The labels, the cells by the labels of their nodes, and the sets that the sections name."""
    blocks = []
    sets = []
    for section in _sections_of(sections, "element"):
        name = section.options.get("type", "").upper()
        table = np.zeros((0, 1), dtype=np.intp)
        if not _FITTINGS.fullmatch(name):
            kind, order = _kind(name)
            with _reading(section):
                # A beam in space may name one more node, which only orients it.
                rows = [row[: 1 + len(order)] for row in section.rows()] if name[0] == "B" else section.rows()
                table = np.array([word for row in rows for word in row], dtype=np.intp).reshape(-1, 1 + len(order))
            blocks.append((kind, table[:, 1:][:, order]))
        sets.append((section.options.get("elset", ""), table[:, 0]))
    return _labels(sets, "element"), blocks, sets


def _labels(sets: list[tuple[str, IndexArray]], what: str) -> IndexArray:
    labels = concatenated(members for _, members in sets)
    distinct, counts = np.unique(labels, return_counts=True)
    if (counts > 1).any():
        raise ValueError(f"the {what} number {distinct[counts > 1][0]} is used twice")
    return labels


def _kind(name: str) -> tuple[str, list[int]]:
    """The kind of cell, and the order in which to take its nodes."""
    if (plane := _PLANE.fullmatch(name)) and int(plane[1]) in _KINDS:
        return _KINDS[int(plane[1])], list(range(int(plane[1])))
    if line := _LINE.fullmatch(name):
        return ("line3", [0, 2, 1]) if line[1] == "3" or line[2] == "2" else ("line", [0, 1])
    cause = "unsupported"
    if name.startswith(("C3D", "DC3D")):
        cause = "3-D"
    elif name.startswith("CAX"):
        cause = "axisymmetric"
    raise ValueError(f"it has {cause} cells ({name}), but the model takes CPE3, CPE4, CPE6, CPE8 and their like")


def _placed(points: FloatArray, placing: Section | None) -> FloatArray:
    """An instance is moved, and then turned by so many degrees about the line from one point to another."""
    if placing is None or not placing.lines:
        return points
    with _reading(placing):
        shift, *turns = placing.rows()
        if len(shift) > 3:
            # The deck gives a turn and no shift.
            turns = [shift]
            shift = []
        points = points + _numbers(shift, 3)
        for turn in turns:
            start, end, degrees = np.split(np.array(_numbers(turn, 7)), [3, 6])
            # An angle that has passed through single precision would open the joints and tilt a plane of symmetry.
            degrees = degrees.round() if abs(degrees - degrees.round()) < 1e-5 else degrees
            if (length := np.linalg.norm(end - start)) > 0:
                points = start + Rotation.from_rotvec((end - start) / length * degrees, True).apply(points - start)
            elif degrees:
                raise ValueError("its axis of rotation has no length")
    return points


def _left_out(sections: list[Section]) -> list[str]:
    """A note for each type of element, such as a beam or a spring, that the model does not take."""
    counts: Counter[str] = Counter()
    for section in _sections_of(sections, "element"):
        name = section.options.get("type", "").upper()
        if not _PLANE.fullmatch(name) and name not in _MARKERS:
            counts[name] += len(section.lines)
    return [f"The deck's {count:,} {name} elements are left out of the model" for name, count in counts.items()]
