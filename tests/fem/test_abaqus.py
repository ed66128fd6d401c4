"""Abaqus decks: instances, scoped sets, included files and keywords that move nodes."""

import numpy as np
import pytest

from benchmarks.problems.lining.studies._fem_plain_meshes import ring_mesh
from fem import mesh
from fem.mesh.files import digest_of

POINTS, (LINING, GROUND) = ring_mesh(kind="quad8", sectors=3, radius=3, thickness=0.45, reach=4)
FAR = np.flatnonzero(np.hypot(*POINTS.T) > 11.99) + 1
NAMED = {"ground": "rock", "lining": "liner"}


def nodes(points=POINTS, options=""):
    return f"*Node{options}\n" + "".join(f"{i + 1}, {x!r}, {y!r}\n" for i, (x, y) in enumerate(points.tolist()))


def cells(block, name, first=1):
    rows = (", ".join(map(str, [first + i, *row + 1])) + "\n" for i, row in enumerate(block.nodes))
    return f"*Element, type=CPE8R, elset={name}\n" + "".join(rows)


def numbers(values):
    return ", ".join(map(str, values)) + "\n"


def part(name, body):
    return f"*Part, name={name}\n{body}*End Part\n"


def instance(name, of, placing=""):
    return f"*Instance, name={name}, part={of}\n{placing}*End Instance\n"


def assembly(*items):
    return "*Assembly, name=Assembly\n" + "".join(items) + "*End Assembly\n"


CELLS = cells(LINING, "liner") + cells(GROUND, "rock", 101)
FLAT = nodes() + CELLS


@pytest.fixture
def solve(tmp_path, physics):
    def deck(text, **groups):
        (tmp_path / "deck.inp").write_text(text)
        return mesh.solve(mesh=mesh.read(tmp_path / "deck.inp", **NAMED | groups), **physics, estimate=False)

    return deck


@pytest.fixture
def same(solve):
    """Whether a deck gives the answer of the flat one, which is held if the deck is."""

    def compare(text, **groups):
        held = {"outer_boundary": "far"} if "outer_boundary" in groups else {}
        expected = solve(f"{FLAT}*Nset, nset=far\n{numbers(FAR)}", **held).quantities
        found = solve(text, **groups).quantities
        return {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-7)

    return compare


@pytest.mark.parametrize(
    "groups",
    [
        {"ground": "Soil-1.Set-1", "lining": "ring-1.set-1"},
        {"ground": "Soil.Set-1", "lining": "Assembly.Ring-1.Set-1"},
        {"ground": "Soil-1", "lining": "Ring"},
        {"ground": "by number", "lining": "by name"},
    ],
)
def test_each_part_has_its_own_names_and_numbers(same, groups):
    """The lining is drawn elsewhere and lying down, and its instance puts it in place."""
    drawn = POINTS @ [[0, -1], [1, 0]] - [7, 2]
    parts = part("Soil", nodes() + cells(GROUND, "Set-1")) + part("Ring", nodes(drawn) + cells(LINING, "Set-1"))
    placed = instance("Soil-1", "Soil") + instance("Ring-1", "Ring", "7., 2., 0.\n0., 0., 0., 0., 0., 1., 90.\n")
    sets = f'*Elset, elset="by number", instance=Soil-1, generate\n1, {len(GROUND.nodes)}, 1\n'
    sets += '*Elset, elset="by name"\nRing-1.Set-1\n'
    assert same(parts + part("Unused", FLAT) + assembly(placed, sets), **groups)


def test_a_part_that_is_placed_twice_makes_a_half_model(solve):
    text = part("P", FLAT) + assembly(instance("A", "P"), instance("B", "P", "0, 0, 0\n0, 0, 0, 0, 1, 0, 180\n"))
    quarter = solve(FLAT).profile["wall_displacement"]
    for ground in ("rock", ["A.rock", "B.rock"]):
        half = solve(text, ground=ground).profile["wall_displacement"]
        assert half == pytest.approx([*quarter[:0:-1], *quarter], rel=1e-9)
    with pytest.raises(ValueError, match=r"neither ground nor lining.*B\.rock"):
        solve(text, ground="A.rock")


def test_a_name_of_two_parts_is_refused(solve):
    parts = part("Soil", nodes() + cells(GROUND, "Set-1")) + part("Ring", nodes() + cells(LINING, "Set-1"))
    with pytest.raises(ValueError, match=r"more than one group. Say which: 'Soil.Set-1' or 'Ring.Set-1'"):
        solve(parts + assembly(instance("S", "Soil"), instance("R", "Ring")), ground="Set-1", lining="R.Set-1")


def test_instances_that_do_not_meet_node_for_node_are_refused(solve):
    parts = part("Soil", nodes() + cells(GROUND, "rock")) + part("Ring", nodes(0.99 * POINTS) + cells(LINING, "liner"))
    with pytest.raises(ValueError, match="must meet node for node"):
        solve(parts + assembly(instance("S", "Soil"), instance("R", "Ring")))


def test_an_instance_may_hold_its_own_mesh_beside_a_reference_point(same):
    assert same(part("P", "") + assembly(instance("I", "P", FLAT), "*Node\n1, 0., 0., 5.\n*Nset, nset=RP\n1,\n"))


@pytest.mark.parametrize(
    "boundary",
    [
        f"*Nset, nset=held, instance=I\n{numbers(FAR)}",
        "*Nset, nset=held\n" + numbers(f"I.{node}" for node in FAR),
        f"*Elset, elset=_last, internal, instance=I, generate\n{98 + len(GROUND.nodes)}, {100 + len(GROUND.nodes)}\n"
        "*Surface, type=ELEMENT, name=held\n_last, S2\n",
    ],
    ids=["numbers", "instance.number", "surface"],
)
def test_a_boundary_is_a_node_set_or_a_surface(same, boundary):
    assert same(part("P", FLAT) + assembly(instance("I", "P"), boundary), outer_boundary="held")


@pytest.mark.parametrize(
    "boundary",
    [
        f"*Nse, ns=held, ins=I\n{numbers(FAR)}",
        f"*Nse, ns=far, ins=I\n{numbers(FAR)}*Surf, ty=NO, na=held\nfar\n",
        f"*Els, el=last, ins=I,\ngen\n{98 + len(GROUND.nodes)}, {100 + len(GROUND.nodes)}\n"
        "*Surf, ty=ELEM, na=held, int\nlast, S2\n",
    ],
    ids=["node set", "node surface", "element surface"],
)
def test_keywords_options_and_values_may_be_cut_short(same, tmp_path, boundary):
    (tmp_path / "cells.inp").write_text(CELLS.replace("*Element, type", "*Elem, ty").replace("elset", "els"))
    moved = nodes(POINTS - [3, 0]).replace("*Node", "*Nod")
    text = f"*Param\nb = 3\n*Part, na=P\n{moved}*Incl, inp=cells.inp\n*End Pa\n"
    text += f"*Assem, na=A\n*Inst, na=I, pa=P\n3, 0\n*End Inst\n{boundary}*End Ass\n*Node Print\nU\n*El Print\nS\n"
    assert same(text, outer_boundary="held")


def test_cylindrical_coordinates_are_obeyed(same):
    polar = np.column_stack([np.hypot(*POINTS.T), np.degrees(np.arctan2(*POINTS.T[::-1]))])
    assert same(nodes(polar, ", SYSTEM=C") + CELLS)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (nodes(options=", system=S") + CELLS, "SYSTEM=S"),
        ("*System\n1., 0., 0., 1., 1., 0.\n" + FLAT, r"\*SYSTEM"),
        (FLAT + "*Nmap, nset=all, type=scale\n0, 0, 0\n2, 1, 1\n", r"\*NMAP"),
        ("*SYST\n1, 2, 0\n" + FLAT, r"\*SYSTEM"),
        (FLAT + "*NMA, ns=all, ty=scale\n0, 0, 0\n2, 1, 1\n", r"\*NMAP"),
        (FLAT + "*El Co, shift=100\n", r"\*ELCOPY"),
        (FLAT + "*Parameter Shape\n", "PARAMETERSHAPEVARIATION"),
        (FLAT + "*Imp\n", r"could mean \*IMPORT or \*IMPERFECTION"),
        (nodes(options=", sys=S") + CELLS, "SYSTEM=S"),
        (FLAT + "*Ngen\n1, 9\n", r"\*NGEN"),
        (FLAT.replace("type=CPE8R", "type=CPE8R, offset=3"), r"\*ELEMENT with OFFSET"),
        ("*Node\n1, <radius>, 0\n" + CELLS, r"\*PARAMETER"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_what_would_move_nodes_is_refused_by_name(solve, text, named):
    with pytest.raises(ValueError, match=named):
        solve(text)


def test_included_files_are_read_and_digested(same, tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/nodes.txt").write_text(nodes().removeprefix("*Node\n"))
    (tmp_path / "parts/all cells.inp").write_text(CELLS)
    (tmp_path / "parts/mesh.inp").write_text('*Node, input=parts\\nodes.txt\n*INCLUDE,\n INPUT="all cells.inp"\n')
    assert same("*Heading\n*Include, input=parts/mesh.inp\n")
    before = digest_of(tmp_path / "deck.inp")
    (tmp_path / "parts/nodes.txt").write_text(nodes(2 * POINTS).removeprefix("*Node\n"))
    assert digest_of(tmp_path / "deck.inp") != before


def test_an_include_stays_within_the_decks_folder(tmp_path):
    (tmp_path / "inner").mkdir()
    (tmp_path / "mesh.inp").write_text(FLAT)
    for name, cause in (
        ("../mesh.inp", "outside the deck's folder"),
        (tmp_path / "mesh.inp", "outside the deck's folder"),
        ("missing.inp", "not in the deck's folder"),
        ("deck.inp", "includes itself"),
    ):
        (tmp_path / "inner/deck.inp").write_text(f"*Include, input={name}\n")
        with pytest.raises(ValueError, match=cause):
            mesh.read(tmp_path / "inner/deck.inp", **NAMED)


def test_what_is_left_out_is_said(solve):
    warnings = solve(FLAT + "*Element, type=T2D2\n900, 1, 9\n*Step\n*Include, input=loads.inp\n*End Step\n").warnings
    assert "'loads.inp', which is not in the deck's folder" in warnings[0]
    assert "1 T2D2 elements are left out" in warnings[1]
