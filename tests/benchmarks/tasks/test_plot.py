import csv
import io
import os
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import rcParams
from matplotlib.figure import Figure as Canvas
from PIL import Image

import tunnelcheck as tc
from benchmarks.core import plots
from benchmarks.core.findings import Findings
from benchmarks.report.publish import results_from

ROOT = Path(__file__).parents[3]
ANGLES = np.linspace(0, 90, 7)


def pair(label):
    curve = 1000 + 10 * ANGLES
    names = {"x_label": "angle [deg]", "y_label": label, "difference_label": "difference"}
    return plots.comparison_panels(x=ANGLES, reference=curve, model=curve + 1, scale=1, **names, model_label="k = 1")


RING = plots.side_by_side("ring", "Round the ring.", [pair("thrust [kN/m]"), pair("moment [kN·m/m]"), pair("N [kN]")])


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    results, _ = results_from("My tunnel", "", Findings((), figures=[RING]))
    (tmp_path / "results.json").write_text(results.model_dump_json(), encoding="utf-8")
    return tmp_path


def svg_texts(path):
    return {"".join(t.itertext()).strip(): t.get("style", "") for t in ElementTree.parse(path).findall(".//{*}text")}


def rows_of(drawing):
    return list(csv.DictReader(io.StringIO(drawing.csv())))


def test_the_width_is_exact_in_every_format_whatever_the_style(tunnelcheck, folder):
    Path("mine.mplstyle").write_text(
        "savefig.bbox: tight  # crops\npdf.fonttype: 3\nsvg.fonttype: path\nfont.size: 14\naxes.labelsize: 20\n"
        'font.family: serif\ngrid.color: "#123456"\naxes.prop_cycle: cycler(color=["abcdef"])\nbackend: pgf\n'
    )
    before = rcParams["font.size"]
    files = [part for ending in ("pdf", "svg", "png") for part in ("--out", f"f.{ending}")]
    options = ["--panel", 1, "--width", "85mm", "--font-size", 7, "--style", "mine.mplstyle", "--dpi", 300]
    assert tunnelcheck("plot", folder, "ring", *options, *files).code == 0
    pdf, svg, png = Path("f.pdf").read_bytes(), Path("f.svg").read_text(encoding="utf-8"), Image.open("f.png")
    assert float(re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", pdf)[1]) == pytest.approx(85 / 25.4 * 72)
    assert b"/CIDFontType2" in pdf and b"/Type3" not in pdf and b"Serif" in pdf
    assert float(re.search(r'width="([\d.]+)pt"', svg)[1]) == pytest.approx(85 / 25.4 * 72)
    assert "#123456" in svg and "#abcdef" in svg
    assert png.width == 1004 and 25.4 * png.width / png.info["dpi"][0] == pytest.approx(85, abs=0.01)
    texts = svg_texts("f.svg")
    assert {"thrust [kN/m]", "angle [deg]", "closed form"} <= set(texts) and all("7px" in s for s in texts.values())
    assert rcParams["font.size"] == before


def test_the_figures_are_listed_and_found_by_any_of_their_names(tunnelcheck, folder):
    listed = tunnelcheck("plot", folder).stdout
    assert "my-tunnel-ring: Round the ring." in listed and "2  moment [kN·m/m] against angle [deg]" in listed
    for name in ("ring", "my-tunnel-ring", "figures/my-tunnel-ring.png"):
        assert tc.plot(folder / "results.json", name).data.caption == RING.caption
    assert list(tc.plot(folder)) == ["my-tunnel-ring"] and len(list(folder.iterdir())) == 1


def test_units_convert_the_numbers_with_the_label_and_a_shared_axis_too():
    rows = rows_of(tc.plot(tc.Drawing(RING), unit=["MN/m", "rad", "MN"]))
    last = {(row["panel"], row["y_label"]): (float(row["x"]), float(row["y"])) for row in rows if row["kind"] == "line"}
    assert last["1", "thrust [MN/m]"] == last["3", "N [MN]"] == pytest.approx((np.pi / 2, 1.9), rel=1e-5)
    assert last["2", "moment [kN·m/m]"][1] == 1900 and {row["x_label"] for row in rows} == {"angle [rad]"}


def test_units_convert_a_colour_scale_and_a_drawing():
    colors = plots.Colors(label="stress [kPa]", limits=(0, 2000))
    layers = [
        plots.Map(x=[1, 2], y=[3], values=[[500, 1500]], colors=colors, contours=[1000]),
        plots.Discs(x=[1], y=[2], radius=[0.5]),
        plots.Segments(ends=[(0, 1, 2, 3)]),
    ]
    panel = plots.Panel(layers=layers, x_label="x [m]", y_label="y [m]", equal=True, x_limits=(0, 4))
    (panel,) = tc.plot(tc.Drawing(plots.Figure(name="f", caption="", panels=[panel])), unit=["MPa", "cm"]).data.panels
    cells, discs, segments = panel.layers
    assert (cells.values, cells.contours, cells.colors.limits, cells.x) == ([[0.5, 1.5]], [1], (0, 2), [100, 200])
    assert (discs.radius, segments.ends, panel.x_limits) == ([50], [[0, 100, 200, 300]], (0, 400))


def test_labels(tunnelcheck, folder):
    labels = ["--label", "thrust=N", "--label", "k = 1=FEM, k = 1", "--label", "closed form=", "--x-label", r"$\theta$"]
    options = ["--panel", 1, "--panel", 4, "--unit", "MN/m", "--letters", "--out", "f.svg"]
    assert tunnelcheck("plot", folder, "ring", *labels, *options).code == 0
    texts = svg_texts("f.svg")
    assert {"N [MN/m]", "FEM, k = 1", "θ", "(a)", "difference"} <= set(texts) and "closed form" not in texts


def test_a_figure_draws_on_the_users_axes():
    drawing, canvas = tc.Drawing(RING), Canvas()
    axes = canvas.add_subplot(title="mine")
    axes.plot([0, 90], [0, 1], label="gauges")
    drawing.draw(axes, panel=2)
    assert (axes.get_title(), axes.get_xlabel(), axes.get_ylabel()) == ("mine", "angle [deg]", "moment [kN·m/m]")
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["gauges", "closed form", "k = 1"]
    assert axes.lines[1].get_ydata()[-1] == 1900 and canvas.axes == [axes]
    grid = Canvas().subplots(2, 3)
    drawing.draw(grid)
    assert [each.get_ylabel() for each in grid[:, 2]] == ["N [kN]", "difference"]
    with pytest.raises(tc.InputError, match="panels 1 to 6"):
        drawing.draw(axes, panel=0)


def test_a_notebook_shows_figures(folder):
    assert Image.open(io.BytesIO(tc.plot(folder, "ring", panel=1, width="2 in")._repr_png_())).width == 260
    with pytest.raises(KeyError, match="Did you mean 'my-tunnel-ring'"):
        tc.plot(folder)["my-tunel-ring"]


def test_only_an_unedited_export_is_replaced(tunnelcheck, folder):
    command = ["plot", folder, "ring", "--panel", 4, "--out", "f.svg"]
    assert tunnelcheck(*command).code == tunnelcheck(*command, "--title", "Again").code == 0
    edited = Path("f.svg").read_bytes().replace(b"Again", b"Mine")
    Path("f.svg").write_bytes(edited)
    run = tunnelcheck(*command)
    assert run.code == 2 and "edited since" in run.stderr and Path("f.svg").read_bytes() == edited


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["rnig"], "Did you mean 'ring'"),
        (["ring", "--panel", 7], "panels 1 to 6"),
        (["ring", "--width", "85"], "has no unit"),
        (["ring", "--width", "85 kPa"], "not the unit of a length"),
        (["ring", "--width", "85m"], "20 mm to 2 m"),
        (["ring", "--font-size", "0"], "3 to 72"),
        (["ring", "--panel", 1, "--width", "20mm", "--font-size", 20], "does not fit"),
        (["ring", "--unit", "MPa"], "Its units: kN/m"),
        (["ring", "--label", "thrsut=N"], "Did you mean 'thrust [kN/m]'"),
        (["ring", "--panel", 1, "--y-label", "N (MN/m)"], "add --unit MN/m"),
        (["ring", "--y-label", "N"], "unlike panels"),
        (["ring", "--x-label", r"$\nonsense$"], "cannot be set"),
        (["ring", "--style", "missing.mplstyle"], "no such file"),
        (["ring", "--style", "results.json"], "line 1"),
        (["ring", "--panel", "1.5"], "panels 1 to 6"),
        (["ring", "--dpi", "nan"], "--dpi"),
        (["ring", "--label", "thrust"], "OLD=NEW"),
        (["ring", "--out", "f.docx"], ".pdf, .svg, .png or .csv"),
    ],
)
def test_bad_input_writes_nothing(tunnelcheck, folder, options, cause):
    run = tunnelcheck("plot", folder, *options)
    assert run.code == 2 and cause in run.stderr and len(list(folder.iterdir())) == 1
    names = ["labels" if flag == "--label" else flag[2:].replace("-", "_") for flag in options[1::2]]
    with pytest.raises(tc.InputError, match=re.escape(cause)):
        tc.plot(folder, options[0], **({"out": "f.pdf"} | dict(zip(names, options[2::2], strict=True))))


def test_python_takes_numpy_values_and_the_command_lines_texts():
    ring = tc.Drawing(RING)
    plain = tc.plot(ring, panel=[1, 4], font_size=7.3, dpi=300, unit="MN/m", labels={"k = 1": "FEM"})
    numpys = {"panel": np.array([1, 4]), "font_size": np.float32(7.3), "dpi": np.int64(300), "unit": np.array(["MN/m"])}
    assert tc.plot(ring, **numpys, labels={np.str_("k = 1"): np.str_("FEM")}) == plain
    assert tc.plot(ring, panel=["1", "4"], font_size="7.3 pt", dpi="300", unit="MN/m", labels="k = 1=FEM") == plain


@pytest.mark.parametrize(
    "option",
    [{"unit": 5}, {"labels": {1: "a"}}, {"title": 5}, {"style": 5}, {"style": "nope"}, {"out": 5}, {"panel": True}],
)
def test_python_refuses_a_value_of_the_wrong_kind_at_once(option):
    with pytest.raises(tc.InputError, match=f"--{next(iter(option)).removesuffix('s')}"):
        tc.plot(tc.Drawing(RING), **option)


def test_the_releases_results_are_drawn(tunnelcheck, tmp_path):
    stored = ROOT / "tests/released/format-1"
    assert tunnelcheck("plot", stored, "layers", "--width", "85mm", "--out", tmp_path / "f.svg").code == 0
    assert svg_texts(tmp_path / "f.svg")


@pytest.mark.parametrize(("asked", "kept"), [("module://matplotlib_inline.backend_inline", None), ("svg", "svg")])
def test_an_inherited_backend_stops_nothing_and_is_left_alone(asked, kept):
    script = (
        "import os, benchmarks.report.figures, matplotlib, sys;"
        "print(os.environ['MPLBACKEND'], dict.get(matplotlib.rcParams, 'backend'), 'matplotlib.pyplot' in sys.modules)"
    )
    environment = os.environ | {"MPLBACKEND": asked}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment, cwd=ROOT, text=True).split()
    assert printed[0] == asked and printed[-1] == "False" and kept in (None, printed[1])
