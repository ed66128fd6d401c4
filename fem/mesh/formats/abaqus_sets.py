"""Abaqus's sets and surfaces. Each instance has its own names and numbers, and so has the assembly."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fem.arrays import IndexArray
from fem.mesh.formats.deck import SURFACE_OPTIONS, Section, in_full
from fem.mesh.source import MOST_DECLARED, Block, Group, Holding, concatenated, positions

_HOLDS: dict[str, Holding] = {"elset": "cells", "nset": "nodes", "surface": "sides", "node surface": "nodes"}
_NUMBERED_BY_GMSH = re.compile(r"Physical(?:Point|Line|Curve|Surface)(\d+)")


@dataclass(frozen=True)
class Scope:
    """An instance, or with no name the assembly. Its sets hold places among all the deck's nodes or cells."""

    name: str
    part: str
    labels: dict[str, IndexArray]
    starts: dict[str, int]
    sets: dict[tuple[str, str], IndexArray] = field(default_factory=dict)
    spellings: dict[str, str] = field(default_factory=dict)

    def find(self, kind: str, labels: IndexArray) -> IndexArray:
        """Abaqus passes over a number that nothing has, as in a generated range with gaps."""
        indices = positions(self.labels[kind], labels)
        return self.starts[kind] + indices[indices >= 0]

    def add(self, kind: str, name: str, members: IndexArray) -> None:
        if name:
            key = kind, name.casefold()
            self.spellings.setdefault(key[1], name)
            both = concatenated([self.sets.get(key, members[:0]), members])
            self.sets[key] = both if kind == "surface" else np.unique(both)


def read_sets(section: Section, scope: Scope, instances: Sequence[Scope], blocks: Sequence[Block]) -> None:
    """Add one *NSET, *ELSET or *SURFACE to its scope, from which these instances can be seen."""
    kind = section.keyword
    options = section.options
    rows = section.rows()
    if kind == "surface":
        _read_surface(section, scope, instances, blocks)
        return
    within = scope
    if "instance" in options and instances:
        within = _instance(options["instance"], instances)
    elif len(instances) == 1 and scope.labels["nset"].size == 0:
        within = instances[0]
    if "generate" in options:
        spans = [range(int(row[0]), int(row[1]) + 1, int(row[2]) if row[2:] else 1) for row in rows]
        if sum(map(len, spans)) > 2 * MOST_DECLARED:
            raise ValueError(f"a set has more than {2 * MOST_DECLARED:,} members")
        members = within.find(kind, concatenated(np.arange(span.start, span.stop, span.step) for span in spans))
    else:
        seen = [within] if "instance" in options else [scope, within]
        members = _members(kind, [word for row in rows for word in row if word], seen, instances)
    if kind == "nset" and "elset" in options:
        cells = _members("elset", [options["elset"]], [scope, within], instances)
        members = concatenated([members, *(nodes for _, nodes in _chosen(blocks, cells))])
    scope.add(kind, options.get(kind, ""), members)


def _instance(name: str, instances: Sequence[Scope]) -> Scope:
    for instance in instances:
        if instance.name.casefold() == name.casefold():
            return instance
    raise ValueError(f"there is no instance {name}")


def _members(kind: str, words: Sequence[str], seen: Sequence[Scope], instances: Sequence[Scope]) -> IndexArray:
    """Each word is a set of a scope that is seen, a number of the last of them, or either after "Instance."."""
    sets = []
    numbers = []
    elsewhere = defaultdict(list)
    for word in words:
        if word.isdecimal():
            numbers.append(int(word))
        elif owners := [scope for scope in seen if (kind, word.casefold()) in scope.sets]:
            sets.append(owners[0].sets[kind, word.casefold()])
        elif "." in word and instances:
            *_, instance, last = word.split(".")
            elsewhere[instance].append(last)
        else:
            raise ValueError(f"there is no set {word} before it")
    sets += [_members(kind, listed, [_instance(name, instances)], []) for name, listed in elsewhere.items()]
    return concatenated([*sets, seen[-1].find(kind, np.array(numbers, dtype=np.intp))])


def _chosen(blocks: Sequence[Block], cells: IndexArray) -> list[Block]:
    """The blocks with only these cells, which are counted through all of them."""
    starts = np.cumsum([0, *(len(nodes) for _, nodes in blocks)])
    spans = zip(blocks, starts, starts[1:], strict=False)
    return [(kind, nodes[cells[(cells >= start) & (cells < end)] - start]) for (kind, nodes), start, end in spans]


def _read_surface(section: Section, scope: Scope, instances: Sequence[Scope], blocks: Sequence[Block]) -> None:
    """A surface that cannot be followed is left out, since most serve loads and contact, which are not read."""
    name = section.options.get("name", "")
    kind = in_full(section.options.get("type", "element"), ("element", "node"))
    by_face = defaultdict(list)
    for word, face, *_ in ([*row, ""] for row in section.rows()):
        by_face[face.upper() if kind == "element" else ""].append(word)
    if kind not in ("element", "node") or section.options.keys() - set(SURFACE_OPTIONS):
        return
    try:
        set_kind = "nset" if kind == "node" else "elset"
        members = {face: _members(set_kind, words, [scope], instances) for face, words in by_face.items()}
    except ValueError:
        return
    if kind == "node":
        scope.add("node surface", name, concatenated(members.values()))
        return
    for face, cells in members.items():
        for shape, nodes in _chosen(blocks, cells):
            corners = 2 if shape.startswith("line") else 3 if shape.startswith("triangle") else 4
            # With no face named, every side counts, and those that lie on the boundary are the surface.
            for side in [int(face[1]) - 1] if re.fullmatch(r"[SE][1-4]", face) else range(corners):
                scope.add("surface", name, nodes[:, [side % corners, (side + 1) % corners]])


def groups_of(scopes: Sequence[Scope]) -> list[Group]:
    """As in Abaqus, a bare name is the assembly's, and "Instance.Set" an instance's.

    Failing those, a bare name or "Part.Set" is that set in every instance of the part, and an instance or a part by
    itself is all its cells.
    """
    groups = []
    in_parts = defaultdict(list)

    def group(names: tuple[str, ...], others: tuple[str, ...], kind: str, members: IndexArray) -> Group:
        return Group(names, members.reshape(-1, 2) if kind == "surface" else members, _HOLDS[kind], others)

    for scope in scopes:
        for (kind, key), members in scope.sets.items():
            name = scope.spellings[key]
            full = f"{scope.name}.{name}" if scope.name else name
            groups.append(group((full,), (f"Assembly.{full}", *_NUMBERED_BY_GMSH.findall(name)), kind, members))
            if scope.name:
                in_parts[kind, (name, f"{scope.part}.{name}")].append(members)
        if scope.name:
            cells = scope.find("elset", scope.labels["elset"])
            groups.append(group((), (scope.name,), "elset", cells))
            in_parts["elset", (scope.part, "")].append(cells)
    return groups + [group((), names, kind, concatenated(members)) for (kind, names), members in in_parts.items()]
