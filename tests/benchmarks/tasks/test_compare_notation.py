"""Everyday notation in a table of data: papers' symbols, columns by number, and data frames."""

import ast
import re
from pathlib import Path

import numpy as np
import pytest

import tunnelcheck as tc
from benchmarks.problems import template_path

INPUTS = Path(__file__).parent / "inputs"
ROCK = INPUTS / "rock.toml"
SAND = INPUTS / "sand.toml"
DOOR = INPUTS / "door.toml"
BY_NUMBER = {1: "radius:m", 2: "wall_displacement:mm"}


@pytest.fixture
def compare(tmp_path):
    def run(case, content, **options):
        (tmp_path / "data.txt").write_text(content, encoding="utf-8")
        return tc.compare(case, tmp_path / "data.txt", **options)

    return run


def points(report):
    """The place, the datum and the formula's value of every point."""
    return np.array([row[4:7] for row in report.tables["points"].rows])


@pytest.mark.parametrize(
    ("case", "table", "changes", "quantity"),
    [
        (SAND, "C/D,support pressure [kPa]\n0.1,5", {"face.cover": 0.6}, "support_pressure"),
        (SAND, "C/D [-],p [kPa]\n0.1,5", {"face.cover": 0.6}, "support_pressure"),
        (SAND, "C [m],c [kPa],P [kN/m]\n1,2,5", {"face.cover": 1, "ground.cohesion": 2e3}, "support_force"),
        (SAND, "C,gamma,σT\nm,kN/m3,kPa\n1,20,5", {"face.cover": 1, "ground.unit_weight": 2e4}, "support_pressure"),
        (SAND, "Cover C (m),D_m,p_kPa\n1,4,5", {"face.cover": 1, "face.height": 4}, "support_pressure"),
        (
            SAND,
            "cu/γD,ϕ' [°],p [kPa]\n0.05,20,5",
            {"ground.cohesion": 4800, "ground.friction_angle": 20},
            "support_pressure",
        ),
        (
            DOOR,
            "C/D,phi [deg],pressure [kPa]\n2,40,1",
            {"door.cover": 0.2, "ground.friction_angle": 40},
            "door_pressure",
        ),
        (template_path("lining"), "t [mm],Mmax [kNm/m]\n200,50", {"lining.thickness": 0.2}, "moment_most"),
        (DOOR, "C [mm],W [mm],p [kPa]\n300,200,1", {"door.cover": 0.3, "door.width": 0.2}, "door_pressure"),
        (
            template_path("shaft"),
            "D [m],H/D,thrust [kN/m]\n4,3,100",
            {"shaft.radius": 2, "shaft.depth": 12},
            "wall_thrust",
        ),
    ],
    ids=range(10),
)
def test_a_unit_settles_a_symbol(compare, case, table, changes, quantity):
    (answer,) = compare(case, table).answers
    assert answer.value == pytest.approx(tc.solve(tc.load(case).changed(changes)).quantities[quantity].value)


@pytest.mark.parametrize(
    ("case", "table", "meanings"),
    [
        (SAND, "C,support pressure [kPa]\n1,5", "could be ground.cohesion or face.cover"),
        (DOOR, "B [m],H [m],p [kPa]\n4,8,56", "could be door.width or half_width"),
        (DOOR, "H/B,p [kPa]\n4,1", "could be cover_ratio or cover/half_width"),
    ],
)
def test_two_meanings_are_both_listed_and_the_options_offered_work(compare, case, table, meanings):
    with pytest.raises(tc.InputError, match=meanings) as raised:
        compare(case, table)
    offered = re.findall(r"--column '?([^'=]+=[\w./:]+)", str(raised.value))[:2]
    first, second = (compare(case, table, column=option).answers[0].value for option in offered)
    assert first != second


def test_a_symbol_in_another_unit_or_in_none_is_named_and_left(compare):
    report = compare(SAND, "cover [m],g [m/s2],q,support pressure [kPa]\n6,9.8,3,5")
    assert report.answers[0].value == tc.solve(SAND).quantities["support_pressure"].value
    assert "g [m/s2], q" in report.warnings[0] and "q=ground.surcharge:kPa" in report.warnings[1]


def test_a_bad_cell_under_a_symbol_is_refused_and_not_taken_for_its_unit(compare):
    with pytest.raises(tc.InputError, match="row 2: 'NaN' is not a number"):
        compare(SAND, "C/D,phi,p [kPa]\nNaN,30,5\n1,30,6")


def test_fortrans_bare_columns():
    report = tc.compare(ROCK, INPUTS / "bare.txt", column=["1=radius:m", "2=wall_displacement:m"], solver=True)
    assert points(report)[:, 1] == pytest.approx([-0.01, -0.005, -0.0025]) and not report.failed
    with pytest.raises(tc.InputError, match=r"has no header: .* --column 1=MEANING:UNIT"):
        tc.compare(ROCK, INPUTS / "bare.txt")


@pytest.mark.parametrize(
    "table",
    [
        "2,-10\n4,-5",
        "2;-10,0\n4;-5,0",
        "2,0 -10,0\n4,0 -5,0",
        "2\t-10\t1\n4\t-5\t2",
        "Output of my program\n\n  2.0D0  -1.0D1\n  4.0D0  -5.0D0",
        "# r u\n2 -10\n4 -5",
        "where,how far\n2,-10\n4,-5",
        "```\n2,-10\n4,-5\n```",
        "3,n/a\n2,-10\n4,-5",
    ],
    ids=range(9),
)
def test_columns_by_number(compare, table):
    assert points(compare(ROCK, table, column=BY_NUMBER))[:, :2].tolist() == [[2, -0.01], [4, -0.005]]


def test_a_number_beside_a_header_or_in_one(compare):
    assert points(compare(ROCK, "r [m],G7 [mm]\n2,-10", column={2: "wall_displacement"}))[0, 1] == -0.01
    assert points(compare(ROCK, "r [m],1,2\n2,0,-10", column={2: "wall_displacement:mm"}))[0, 1] == -0.01
    with pytest.raises(tc.InputError, match="different units"):
        compare(ROCK, "m,m\n2,-10", column=BY_NUMBER)
    with pytest.raises(tc.InputError, match="are numbered from 1 to 2"):
        compare(ROCK, "2,-10", column={0: "radius:m", 1: "wall_displacement:mm"})


class Frame:
    """The least that a library's data frame offers."""

    def __init__(self, columns):
        self.columns = list(columns)
        self.cells = columns

    def __getitem__(self, label):
        return self.cells[label]


COLUMNS = {"r [m]": np.array([2, 3, 4]), "u [mm]": np.array([-10, np.nan, -5], dtype=np.float32)}


@pytest.mark.parametrize(
    ("frame", "column"),
    [
        (COLUMNS, None),
        (Frame(COLUMNS), None),
        (Frame({("r", "m"): [2, 3, 4], ("u", "mm"): ["-10", None, -5]}), None),
        (np.rec.fromarrays(list(COLUMNS.values()), names=["radius_m", "u_mm"]), None),
        (np.column_stack(list(COLUMNS.values())), BY_NUMBER),
    ],
    ids=range(5),
)
def test_a_data_frame(frame, column):
    report = tc.compare(ROCK, frame, column=column)
    assert points(report)[:, :2].tolist() == [[2, -0.01], [4, -0.005]]
    assert "no reading in row 2" in report.warnings[0]


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        (3, "expected the path"),
        ({"r [m]": [2], "u [mm]": [1, 2]}, "differ in length"),
        (np.ones(3), "rows and columns"),
    ],
)
def test_what_is_no_table(frame, cause):
    with pytest.raises(tc.InputError, match=cause):
        tc.compare(ROCK, frame)


@pytest.mark.parametrize(
    ("command", "sources"),
    [
        (
            "compare",
            ["tasks/comparing/*.py", "problems/*/data.py", "files/head*.py", "files/columns.py", "files/work*.py"],
        ),
        ("sweep", ["tasks/sweeping/*.py"]),
    ],
)
def test_every_option_that_a_message_names_exists(tunnelcheck, monkeypatch, command, sources):
    monkeypatch.setenv("COLUMNS", "200")
    root = Path(tc.__file__).parent / "benchmarks"
    trees = [ast.parse(path.read_text(encoding="utf-8")) for pattern in sources for path in root.glob(pattern)]
    texts = [node.value for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Constant)]
    named = set(re.findall(r"--[a-z][a-z-]+", " ".join(map(str, texts))))
    assert named and named <= set(re.findall(r"--[a-z][a-z-]+", tunnelcheck(command, "--help").stdout))
