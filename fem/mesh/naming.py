"""Which of a file's groups a name means. A name that could mean two things is refused."""

import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np

from fem.mesh.source import Group, Holding, Source

_MOST_LISTED = 40


def find(source: Source, key: str, name: str | int, wanted: Sequence[Holding]) -> tuple[Group, list[str]]:
    """The group that holds one of the wanted things, the first for choice, and a note of any that it hides."""
    groups = [group for group in source.groups if group.holds in wanted]
    ranked = [(rank, wanted.index(group.holds), group) for group in groups if (rank := _rank(group, str(name)))]
    if not ranked:
        raise ValueError(f"{key} is {name!r}, but {_why_not(source, key, str(name), wanted)}")
    best = min(candidate[:2] for candidate in ranked)
    first, *rivals = (group for *rank, group in ranked if tuple(rank) == best)
    if any(not _same(first, rival) for rival in rivals):
        choices = " or ".join(_own_name(group, groups) for group in (first, *rivals))
        raise ValueError(f"{key} is {name!r}, which is the name of more than one group. Say which: {choices}")
    hidden = [g for rank, _, g in ranked if best[0] <= 2 < rank and not _same(first, g)]
    others = " or ".join(_own_name(group, groups) for group in hidden)
    return first, [f"{key} is {name!r}, which is taken as the assembly's set and not as {others}"] if hidden else []


def listed(groups: Iterable[Group]) -> str:
    names = {name for group in groups for name in group.names if not name.startswith("gmsh:")}
    # Abaqus/CAE's own sets start with an underscore.
    shown = sorted(names, key=lambda name: (name.startswith("_"), name.casefold()))
    return ", ".join(shown[:_MOST_LISTED]) + ("..." if shown[_MOST_LISTED:] else "") or "none"


def _loose(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())


def _rank(group: Group, name: str) -> int:
    """1 for the best match and 0 for none. A name matches in any case or spacing, but just its spelling is better."""
    tests = [
        test
        for names in (group.names, group.other_names)
        for test in (name in names, _loose(name) in map(_loose, names))
    ]
    return tests.index(True) + 1 if any(tests) else 0


def _same(first: Group, second: Group) -> bool:
    return np.array_equal(first.members, second.members)


def _own_name(group: Group, groups: Sequence[Group]) -> str:
    """A name that means this group and no other."""
    taken = {name for other in groups if other.holds == group.holds and not _same(other, group) for name in _all(other)}
    return repr(next((name for name in _all(group) if name not in taken), _all(group)[0]))


def _all(group: Group) -> tuple[str, ...]:
    return (*group.names, *group.other_names)


def _why_not(source: Source, key: str, name: str, wanted: Sequence[Holding]) -> str:
    lines = [group for group in source.groups if group.holds == "sides" and _rank(group, name)]
    has = listed(group for group in source.groups if group.holds in wanted)
    if lines and key == "lining":
        return (
            f"that group is {len(lines[0].members):,} lines or beam elements, and the model has no beams. Mesh the"
            " lining through its thickness with 2-D cells that meet the ground's node for node, or for a circle leave"
            f" the mesh out and give the radius and thickness. The groups of 2-D cells are: {has}"
        )
    what = "2-D cells" if "cells" in wanted else "lines or nodes"
    return f"it has no such group of {what}. It has: {has}" + (f". {source.advice}" if source.advice else "")
