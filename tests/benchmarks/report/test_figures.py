import io
from itertools import combinations

import numpy as np
import pytest
from matplotlib.text import Text
from PIL import Image

from benchmarks.core import plots
from benchmarks.core.figure_guard import figures_or_warning
from benchmarks.core.findings import Findings
from benchmarks.files.results import load_results
from benchmarks.report.figure_data import COLUMNS, data_rows
from benchmarks.report.figures import render
from benchmarks.report.figures.layout import lay_out
from benchmarks.report.figures.style import styled
from benchmarks.report.publish import publish_findings

X = np.linspace(1, 2, 5)
LAYERS = [
    plots.Line(x=X, y=[1, 2, np.nan, 2, 1], label=r"$\not_math{$"),
    plots.Markers(x=X, y=X, low=X - 0.1, high=X + 0.1, label="_points"),
    plots.Band(x=X, low=1, high=X),
    plots.Level(x=1.5),
    plots.Polygons(outlines=[[(1, 1), (2, 1), (2, 2)]], hatch="//", label="block"),
    plots.Discs(x=X, y=X, radius=0.1, values=X, colors=plots.Colors(label="$ each $", centre=1)),
    plots.Segments(ends=[(1, 1, 2, 2), (1, 2, 2, 1)], width=[1, 3]),
    plots.Arrows(ends=[(1, 1, 2, 2)], both=True),
    plots.Text(x=1.5, y=1.5, text="$a^$ 地山"),
    plots.Map(x=X, y=X, values=np.outer(X, X), contours=[2], cell_format=".1f", colors=plots.Colors(log=True)),
    plots.Mesh(x=[1, 2, 2], y=[1, 1, 2], triangles=[(0, 1, 2)], values=[0, 1, 2], edges=True),
]


def test_every_layer_is_drawn_from_its_saved_form():
    frames = [[plots.Panel(layers=[layer], x_limits=(0, 3), y_limits=(0, 3), axes=False)] for layer in LAYERS]
    figure = plots.Figure(name="all", caption="", panels=[plots.Panel(layers=LAYERS, title="$5$$")], frames=frames)
    files = render(plots.Figure.model_validate_json(figure.model_dump_json()))
    assert files["pdf"].startswith(b"%PDF") and Image.open(io.BytesIO(files["png"])).width > 1000
    animation = Image.open(io.BytesIO(files["gif"]))
    assert animation.n_frames == len(LAYERS)
    for frame in range(len(LAYERS)):
        animation.seek(frame)
        assert np.ptp(np.asarray(animation.convert("L"))) > 20


def test_every_layer_has_its_numbers_in_the_table():
    figure = plots.Figure(name="all", caption="", panels=[plots.Panel(layers=LAYERS)])
    rows = [dict(zip(COLUMNS, row, strict=True)) for row in data_rows(figure)]

    def of(kind, *columns):
        return [tuple(row[column] for column in columns) for row in rows if row["kind"] == kind]

    assert {row["kind"] for row in rows} == {layer.kind for layer in LAYERS}
    assert of("line", "x", "y")[1:3] == [(1.25, 2), (1.5, None)] and of("markers", "low", "high")[0] == (0.9, 1.1)
    assert of("segments", "part", "x", "y", "size") == [(1, 1, 1, 1), (1, 2, 2, 1), (2, 1, 2, 3), (2, 2, 1, 3)]
    assert of("map", "x", "y", "value")[9] == (2, 1.25, 2.5) and of("level", "x", "y") == [(1.5, None)]


LONG = "a long label that cannot stand on one line of a narrow column [kN·m/m]"
NAMES = list(enumerate(["einstein-schwartz", "kiyama", "curtis", "wang", "park", "penzien"]))
CROWDED = {
    "stacks": plots.side_by_side(
        "f",
        "",
        4
        * [
            plots.comparison_panels(
                x=1e4 * X,
                reference=X,
                model=X + 1e-9,
                scale=1,
                x_label=LONG,
                y_label=LONG,
                difference_label="difference / scale",
                title=LONG,
                model_label=LONG,
            )
        ],
    ).panels,
    "maps": 2
    * [
        plots.Panel(
            layers=[
                plots.Map(x=X, y=X, values=1e3 * np.outer(X, X), cell_format=".4f", colors=plots.Colors(label=LONG))
            ],
            x_log=True,
            title=LONG,
        )
    ],
    "names": [
        plots.Panel(layers=[plots.Markers(x=range(6), y=10.0 ** -np.arange(0, 18, 3))], x_ticks=NAMES, y_log=True)
    ],
    "notes": [
        plots.Panel(
            layers=[LAYERS[4], *(plots.Text(x=x, y=1.5, text="γ = 20 kN/m³") for x in (1, 1.1, 2.1))],
            equal=True,
            axes=False,
        )
    ],
}


@pytest.mark.parametrize("kind", CROWDED)
def test_at_85_mm_all_text_is_legible_apart_and_on_the_page(kind, monkeypatch):
    panels, drawn, draw = CROWDED[kind], [], Text.draw
    figure = plots.Figure(name="f", caption="", panels=panels, columns=4, share_x=kind == "stacks")

    def record(text, renderer):
        if text.get_visible() and text.get_text():
            drawn.append((text.get_fontsize(), text.get_window_extent(renderer).padded(-0.5)))
        draw(text, renderer)

    monkeypatch.setattr(Text, "draw", record)
    with styled({"font.size": 8}):
        canvas, notes = lay_out(figure, 85 / 25.4, None, 150)
        canvas.canvas.draw()
    assert len(drawn) >= 3 and bool(notes) == (kind == "maps")
    assert all(size >= 7 and canvas.bbox.contains(*box.p0) and canvas.bbox.contains(*box.p1) for size, box in drawn)
    assert not any(first.overlaps(second) for (_, first), (_, second) in combinations(drawn, 2))


def axes_of(*layers, **panel):
    figure = plots.Figure(name="f", caption="", panels=[plots.Panel(layers=layers, y_label="y", **panel)])
    list(data_rows(figure))
    with styled({"font.size": 8}):
        canvas, _ = lay_out(figure, 85 / 25.4, None, 50)
        canvas.canvas.draw()
    return canvas.axes[0]


def tick_numbers(axis):
    return [float(label.get_text().replace("−", "-")) for label in axis.get_ticklabels()]


BAR = plots.Colors(label="speed")
EMPTY = [
    plots.Line(x=[], y=[]),
    plots.Line(x=X, y=np.nan * X),
    plots.Markers(x=[], y=[], low=[], high=[]),
    plots.Band(x=[], low=[], high=[]),
    plots.Polygons(outlines=[], values=[], colors=BAR),
    plots.Discs(x=[], y=[], radius=[], values=[]),
    plots.Segments(ends=[], width=[], values=[]),
    plots.Arrows(ends=[]),
    plots.Text(x=np.nan, y=1, text="nowhere"),
    plots.Map(x=[], y=[], values=[], cell_format=".1f", contours=[1]),
    plots.Mesh(x=[], y=[], triangles=[], values=[]),
]


@pytest.mark.parametrize("scales", [{}, {"x_log": True, "y_log": True}, {"equal": True}])
def test_a_panel_with_nothing_to_draw_says_so(scales):
    assert [text.get_text() for text in axes_of(*EMPTY, **scales).texts] == ["no data"]


def test_a_figure_may_have_no_panels():
    assert render(plots.Figure(name="f", caption="", panels=[]))["pdf"].startswith(b"%PDF")


@pytest.mark.parametrize("y", [[0, 0, 0], [-0.0], [7, 7], [-3, -2], [1e3, 1e3 + 0.01]])
@pytest.mark.parametrize("log", [False, True])
def test_flat_or_negative_data_is_in_view_between_distinct_ticks(y, log):
    axes = axes_of(plots.Line(x=range(len(y)), y=y), y_log=log, y_limits=(y[0], y[0]))
    low, high = axes.get_ylim()
    ticks = tick_numbers(axes.yaxis)
    assert low < min(y) <= max(y) < high and len(set(ticks)) == len(ticks) > 1
    assert (axes.get_yscale() == "log") == (log and y[0] > 0)
    assert (axes.lines[0].get_marker() == ".") == (len(y) == 1)


def test_a_log_axis_counts_the_points_that_it_cannot_show():
    axes = axes_of(plots.Markers(x=X, y=[1, 10, 0, -1, 100]), y_log=True, y_limits=(0, 200))
    assert axes.get_yscale() == "log" and " ".join(axes.get_ylabel().split()) == "y (2 at ≤ 0 not shown)"


@pytest.mark.parametrize(("colors", "shade"), [({}, 0), ({"log": True}, 0), ({"centre": 0}, 0.5)])
def test_a_field_of_zeros_has_its_neutral_colour(colors, shade):
    cells = plots.Map(x=[0, 1], y=[1], values=[[0, 0]], contours=[0], colors=plots.Colors(label="speed", **colors))
    axes = axes_of(cells, plots.Arrows(ends=40 * [(1, 1, 1, 1)]), x_log=True)
    (field,) = axes.collections
    assert field.norm(0) == shade and axes.get_xscale() == "linear"


def test_zero_has_no_sign():
    cells = plots.Map(x=[-1, 0], y=[1], values=[[-0.26, -0.01]], cell_format=".1f")
    axes = axes_of(cells, x_ticks=[(-1, "-1"), (0, "-0")], y_limits=(-1e-17, 2))
    assert [text.get_text() for text in axes.texts] == ["-0.3", "0.0"]
    assert [label.get_text() for label in axes.get_xticklabels()] == ["-1", "0"]
    assert float(axes.get_yticklabels()[0].get_text()) == 0


def test_a_figure_that_cannot_be_drawn_costs_only_itself(tmp_path, capsys):
    def figure(name, y):
        return plots.Figure(name=name, caption="", panels=[plots.Panel(layers=[plots.Line(x=X, y=y)])])

    findings = Findings(statements=["It stands."], figures=[figure("ragged", [1, 2]), figure("sound", X)])
    findings += figures_or_warning("mechanism", lambda: [figure("mechanism", X[[9]])])
    publish_findings("door", "A door", findings, tmp_path)
    assert {path.name for path in (tmp_path / "figures").iterdir()} == {
        f"door-sound.{e}" for e in ("png", "pdf", "csv")
    }
    assert len(load_results(tmp_path).benchmarks[0].figures) == 2
    warning = "The figure door-ragged could not be drawn (ValueError: "
    assert warning in capsys.readouterr().err
    for name in ("report.html", "report.md"):
        text = (tmp_path / name).read_text(encoding="utf-8")
        assert warning in text and "mechanism could not be drawn (IndexError: " in text
        assert "It stands." in text and "door-sound.png" in text and "door-ragged.png" not in text
